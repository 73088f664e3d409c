"""Rows of cells, as a text file, a sheet or a DataFrame holds them."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from ssfund.core.errors import SsfundError

MAX_ROWS = 200_000
MAX_COLUMNS = 2_500
MAX_CELLS = 2_000_000
# The header must come within this many rows of the top.
HEADER_ROWS = 200
# These rows are enough to find a table, with the first of its data.
TOP_ROWS = HEADER_ROWS + 20
_DELIMITERS = ",;\t|"
_SPACES = " "
_STATED_DELIMITER = re.compile(r'\A"?sep=([,;\t|])"?[,;\t]*\n')
_ERROR = re.compile(r"#(N/?[AVDB]|[¡¿]?[A-ZÜ/0_]{3,14}[!?])|Err:\d{3}")

Row = Sequence[Any]


class Percent(float):
    """A spreadsheet cell that is formatted as a percent. Its value is the percent shown."""

    __slots__ = ()


class Scaled(float):
    """A spreadsheet cell that is shown in thousands or millions. Its value is the whole number.

    Its format, `code`, divides it by `divisor`, and may write a `unit` such as "bn" after it.
    """

    __slots__ = ("code", "divisor", "unit")
    code: str
    divisor: float
    unit: float | None


class Uncalculated(str):
    """A formula that no spreadsheet has ever worked out."""


class BlankOrZero(str):
    """A cell that shows one of the two. It is zero only where a number is needed."""


@dataclass(frozen=True)
class Grid:
    """Cells, and where each row came from. `delimiter` is empty unless the source is text.

    `merged` maps a merged cell's line and column to its last column. `hidden` holds lines, and
    `titles` and `footnotes` any words about the table that are not among its rows. A turned grid's
    first `added` rows are not in the file. `moved` has the line of each cell not on its row's.
    """

    name: str
    rows: Sequence[Row]
    lines: Sequence[int]
    delimiter: str = ""
    transposed: bool = False
    merged: Mapping[tuple[int, int], int] = field(default_factory=dict)
    hidden: frozenset[int] = frozenset()
    titles: tuple[str, ...] = ()
    footnotes: tuple[str, ...] = ()
    added: int = 0
    moved: Mapping[tuple[int, int], int] = field(default_factory=dict)

    def cell(self, row: int, column: int) -> Any:
        """Get one cell. Those past the end of a row are empty."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def text(self, row: int) -> str:
        """Join all that a row shows into one text."""
        return " ".join(str(cell) for cell in self.rows[row] if not is_blank(cell))

    def place(self, row: int, column: int = 0) -> str:
        """Name a cell's place as the user sees it."""
        word = "line" if self.delimiter else "row"
        if self.transposed:
            return f"{word} {self.lines[column]}, column {row + 1 - self.added}"
        return f"{word} {self.moved.get((row, column), self.lines[row])}"

    def only(self, rows: Sequence[int]) -> "Grid":
        """Make a grid of the given rows."""
        lines = [self.lines[row] for row in rows]
        return replace(self, rows=[self.rows[row] for row in rows], lines=lines)

    def turned(self) -> "Grid":
        """Exchange the grid's rows and columns."""
        width = max(map(len, self.rows))
        check_size(self.name, width, width * len(self.rows))
        rows = [[self.cell(r, c) for r in range(len(self.rows))] for c in range(width)]
        return replace(self, rows=rows, transposed=True, merged={})


def is_blank(cell: Any) -> bool:
    """Whether a cell shows nothing."""
    return isinstance(cell, str) and not cell.replace("\u200b", "").strip()


def is_error(cell: Any) -> bool:
    """Whether a cell shows a spreadsheet's error value, such as #N/A."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))


def check_size(name: str, rows: int, cells: int, columns: int = 0) -> None:
    """Refuse a table far beyond any real one, before it is built."""
    if rows > MAX_ROWS or cells > MAX_CELLS or columns > MAX_COLUMNS:
        raise SsfundError(
            f"{name}: the table is larger than the limit of {MAX_ROWS:,} rows, "
            f"{MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells"
        )


def delimiter_of(text: str, is_header: Callable[[str], bool]) -> str:
    """Find the delimiter that a text states, or else the one that shows the most known headers."""
    if stated := _STATED_DELIMITER.match(text):
        return stated[1]
    head = "".join(islice(io.StringIO(text[:200_000]), HEADER_ROWS))

    def known_headers(delimiter: str) -> int:
        rows = (line.split(delimiter.strip(_SPACES) or None, 60)[:60] for line in head.split("\n"))
        return sum(is_header(cell) for row in rows if len(row) > 1 for cell in row)

    scores = {delimiter: known_headers(delimiter) for delimiter in _DELIMITERS}
    best = max(_DELIMITERS, key=lambda delimiter: (scores[delimiter], head.count(delimiter)))
    is_rare = head.count(best) < head.count("\n") / 2
    if is_rare and scores[best] < 2 and known_headers(_SPACES) > scores[best]:
        return _SPACES
    return best


def from_text(text: str, name: str, delimiter: str) -> Grid:
    """Split a text into cells. A line that states its delimiter counts as empty."""
    check_size(name, text.count("\n"), 0)
    text = _STATED_DELIMITER.sub("\n", text, count=1)
    if delimiter == _SPACES:
        check_size(name, 0, sum(1 for _ in islice(re.finditer(r"\S+", text), MAX_CELLS + 1)))
        split = [line.split() for line in text.split("\n")]
        check_size(name, 0, 0, max(map(len, split)))
        return Grid(name, split, range(1, len(split) + 1), delimiter)
    check_size(name, 0, text.count(delimiter))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    swallowed_row = re.compile(rf"\n *\d[^\n]*{re.escape(delimiter)} *[-\d]")
    rows = []
    lines = []
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and any(swallowed_row.search(cell) for cell in row):
                raise csv.Error("a quotation mark is never closed")
            rows.append(row)
            lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise SsfundError(f"{name}, line {line}: {error}") from None
    # Spreadsheets pad rows with separators, so only a cell with something in it counts.
    if any(any(row[MAX_COLUMNS:]) for row in rows):
        check_size(name, 0, 0, MAX_COLUMNS + 1)
    return Grid(name, [row[:MAX_COLUMNS] for row in rows], lines, delimiter)


def from_frame(frame: Any, name: str, is_key: Callable[[Any], bool]) -> Grid:
    """Put a DataFrame's cells under its column names, with any index that is no row count."""
    check_size(name, len(frame), frame.size, frame.shape[1])
    headers = [frame.columns.get_level_values(n).tolist() for n in range(frame.columns.nlevels)]
    rows = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        keys = [c for c, header in enumerate(headers[-1]) if is_key(header)]
        values = index.tolist()
        repeats = any([row[c] for row in rows] == values for c in keys)
        counts = index.name is None and (keys or values == list(range(len(values))))
        if not (repeats or counts):
            *upper, lowest = headers
            headers = [*(["", *header] for header in upper), [index.name or "", *lowest]]
            rows = [[value, *row] for value, row in zip(values, rows, strict=True)]
    return Grid(name, [*headers, *rows], range(1 - len(headers), len(rows) + 1))
