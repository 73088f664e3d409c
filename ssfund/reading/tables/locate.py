"""The one tolerant table reader: find a table among titles, notes and empty rows."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.files import decode, display_name, read_bytes, split_selector
from ssfund.reading.grid import HEADER_ROWS, TOP_ROWS, Grid, Uncalculated, from_text, is_blank
from ssfund.reading.workbooks.book import Workbook
from ssfund.reading.workbooks.formats import open_workbook

from .header import KEY_COLUMNS, NOTE, Header, assign, header_at, listed, twins
from .labels import read_label
from .numbers import read_number
from .rows import collect_rows
from .schema import LOOSE, Schema
from .table import Table

# The most rows that are weighed as the header, so that a file full of them is soon refused.
_CANDIDATES = 8
# This many columns of a sheet are read whether they are known or not.
_NARROW = 50
_NO_HEADER = "column {}, with no header"

Prepare = Callable[[Grid], Grid]


class NoTable(SsfundError):
    """No header was found. `key` is the text, if any, over a column that rises as a key does."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


def read_table(spec: str, schema: Schema, prepare: Prepare = lambda grid: grid) -> Table:
    """Read a text file or a workbook. `spec` may end in `#sheet`; `prepare` may trim each grid."""
    path, sheet = split_selector(spec)
    content, name = read_bytes(path), display_name(path)
    if book := open_workbook(content, name):
        return workbook_table(book, sheet, schema, prepare)
    return text_table(content, name, sheet, schema, prepare)


def text_table(
    content: bytes, name: str, sheet: str, schema: Schema, prepare: Prepare = lambda grid: grid
) -> Table:
    """The table in a text file."""
    if sheet:
        raise SsfundError(f"{name}: '#{sheet}' picks a sheet, but this is not a workbook")
    text = decode(content, name, [header for _, header in schema.given or ()])
    return find_table(
        prepare(from_text(text, name, lambda cell: bool(schema.name_of(cell)))), schema
    )


def workbook_table(
    book: Workbook, sheet: str, schema: Schema, prepare: Prepare = lambda grid: grid
) -> Table:
    """The table on the named sheet, or on the only sheet that has one."""
    names = [book.sheet_named(sheet)] if sheet else book.sheet_names
    glances = {name: _glance(book, name, schema, prepare) for name in names}
    grids, scores, failures = dict[str, Grid](), dict[str, int](), []
    for name in sorted(names, key=lambda name: -glances[name][0]):
        # A sheet with half the known columns of the best one is a side table, not a rival.
        if grids and 2 * glances[name][0] <= max(scores.values()):
            break
        try:
            grids[name] = prepare(book.grid(name, width=glances[name][1]))
        except SsfundError as error:
            failures.append(error)
        else:
            scores[name] = found[1].score if (found := _locate(grids[name], schema)) else 0
    rivals = [name for name in names if 2 * scores.get(name, 0) > max(scores.values(), default=0)]
    if len(rivals) > 1:
        raise SsfundError(
            f"{book.name}: the sheets {', '.join(map(quoted, rivals[:8]))} each hold a table; "
            f"pick one, as in '{book.name}#{rivals[0]}'"
        )
    if failures and not rivals:
        raise failures[0]
    table = find_table(grids[(rivals or list(grids))[0]], schema)
    table.notes += [f"A sheet was passed over: {error}." for error in failures]
    return table


def _glance(book: Workbook, sheet: str, schema: Schema, prepare: Prepare) -> tuple[int, int | None]:
    """From a sheet's top: how many known columns it has, and how many columns reach them all."""
    try:
        top = book.grid(sheet, height=TOP_ROWS)
        found = _locate(prepare(top), schema)
    except SsfundError:
        return len(schema.known), None  # only the whole sheet can tell
    if found is None:
        return 0, None
    grid, header = found
    if grid is top and len(header.labels) > _NARROW:
        with suppress(SsfundError):
            claims = assign(grid, replace(header, labels=list(header.labels)), schema)
            return header.score, max(_NARROW, 1 + max(map(max, claims.values())))
    return header.score, None


def find_table(grid: Grid, schema: Schema) -> Table:
    """The table in a grid, whether its key runs down the side or across the top."""
    found = _locate(grid, schema)
    if found is None:
        _refuse_formulas(grid, range(len(grid.rows)), None)
        raise _no_table(grid, schema)
    grid, header = found
    columns = {}
    for name, claims in assign(grid, header, schema).items():
        for count, index in enumerate(_best(grid, header, schema, name, claims), 1):
            columns[name if count == 1 else f"{name} {count}"] = index, header.labels[index]
            if header.ranks[index] >= LOOSE and not header.labels[index].given:
                header.notes.append(f"{quoted(header.labels[index].text)} was read as {name}.")
    used = {index for index, _ in columns.values()}
    _refuse_formulas(grid, range(header.key_row, len(grid.rows)), used)
    sample = range(header.first_data_row, min(header.first_data_row + 50, len(grid.rows)))
    unused = [
        (i, replace(label, text=label.forms[0] if label.text else _NO_HEADER.format(i + 1)))
        for i, label in enumerate(header.labels)
        if i not in used and (label.text or any(not is_blank(grid.cell(r, i)) for r in sample))
    ]
    table = Table(grid, schema, columns, unused, [], [], header.titles, header.notes)
    collect_rows(table, header, schema)
    return table


def _no_table(grid: Grid, schema: Schema) -> NoTable:
    lead = f"{grid.name}: found no table"
    need = f"it needs a header row with the column {schema.key!r}, and rows of numbers under it"
    for row in range(1, min(len(grid.rows), HEADER_ROWS + 1)):
        above, cells = grid.rows[row - 1][:50], grid.rows[row][:50]
        words = [
            read_label(c) for c in above if isinstance(c, str) and not read_number(c) and c.strip()
        ]
        if len(words) > 1 and sum(map(bool, map(read_number, cells))) > 1:
            for key in (c for c, cell in enumerate(above) if schema.name_of(cell) == schema.key):
                cell = quoted(grid.cell(row, key))
                cause = f"the {schema.key} {cell} on {grid.place(row)} cannot be read"
                return NoTable(f"{lead}; {cause}")
            way_out = "" if schema.given is None else f"; name it with --column {schema.key}=HEADER"
            rising = (str(c) for n, c in enumerate(above) if _rises(grid, row, n, schema))
            return NoTable(f"{lead}; {need}; {listed(words)}{way_out}", next(rising, ""))
    if len(grid.rows) > HEADER_ROWS:
        need += f", within the limit of {HEADER_ROWS} rows from the top"
    return NoTable(f"{lead}; {need}")


def _rises(grid: Grid, row: int, column: int, schema: Schema) -> bool:
    """Whether a column starts with keys that are one or five apart."""
    keys = [schema.read_key(grid.cell(r, column)) for r in range(row, len(grid.rows))[:3]]
    steps = {None if a is None or b is None else b - a for a, b in pairwise(keys)}
    return steps in ({1}, {5})


def _refuse_formulas(grid: Grid, rows: Iterable[int], columns: set[int] | None) -> None:
    for row in () if grid.delimiter else rows:
        for column, cell in enumerate(grid.rows[row]):
            if isinstance(cell, Uncalculated) and (columns is None or column in columns):
                raise SsfundError(
                    f"{grid.name}, {grid.place(row, column)}: its formulas were never calculated; "
                    "open the file in a spreadsheet, recalculate and save it"
                )


def _locate(grid: Grid, schema: Schema) -> tuple[Grid, Header] | None:
    header = _best_header(grid, schema)
    if header is None or header.score < 2:
        turned = _turn(grid, schema)
        if turned is not None and (across := _best_header(turned, schema)) and across.score > 1:
            return turned, across
    return None if header is None else (grid, header)


def _turn(grid: Grid, schema: Schema) -> Grid | None:
    """Turn a grid whose keys run across the top. A heading between its rows becomes a span."""
    for top in range(min(len(grid.rows), HEADER_ROWS)):
        row = grid.rows[top]
        keyed = [c for c, cell in enumerate(row[:20]) if schema.read_key(cell) is not None]
        if len(keyed) >= 2 and keyed[0] > 0:
            break
    else:
        return None

    def has_values(index: int) -> bool:
        cells = grid.rows[index][keyed[0] :]
        return any(read_number(cell) or isinstance(cell, Uncalculated) for cell in cells[:200])

    rows = range(top + 1, min(len(grid.rows), top + HEADER_ROWS))
    body = [r for r in rows if has_values(r) and not NOTE.match(str(grid.cell(r, 0)))]
    labelled = [c for c in range(keyed[0]) if any(schema.name_of(grid.cell(r, c)) for r in body)]
    if not labelled:
        return None
    corner = [""] * keyed[0]
    corner[labelled[0]] = dict(schema.given or ()).get(schema.key, schema.key)
    turned = [["", *corner, *row[keyed[0] :]]]
    turned += [["" if r - 1 in (top, *body) else grid.text(r - 1), *grid.rows[r]] for r in body]
    titles = (*grid.titles, *map(grid.text, range(top)), *(str(cell) for cell in row[: keyed[0]]))
    footnotes = tuple(grid.text(r) for r in rows if r > body[-1])
    kept = grid.only([top, *body])
    return replace(kept, rows=turned, titles=titles, footnotes=footnotes, added=1).turned()


def _best_header(grid: Grid, schema: Schema) -> Header | None:
    best, tried = None, 0
    for row in range(min(len(grid.rows), HEADER_ROWS)):
        if tried > _CANDIDATES or (
            best is not None and best.score > 1 and row >= best.first_data_row
        ):
            break
        header = header_at(grid, row, schema, KEY_COLUMNS)
        tried += header is not None
        if header is not None and (best is None or header.score > best.score):
            best = header
    if best is not None and len(best.labels) == KEY_COLUMNS:
        return header_at(grid, best.key_row, schema)
    return best


def _best(grid: Grid, header: Header, schema: Schema, name: str, claims: list[int]) -> list[int]:
    """The columns to read for a name that several may claim."""
    if name in schema.adds or header.labels[claims[0]].given:
        return claims
    best = [i for i in claims if header.ranks[i] == min(header.ranks[c] for c in claims)]
    if len(best) > 1 and name.startswith("lx"):  # lx is survivors, Lx is years lived
        best = [i for i in best if "L" not in header.labels[i].text] or best
    if len(best) > 1:
        flag = f"pick one with --column {name}=HEADER"
        way_out = "remove or rename one" if schema.given is None else flag
        raise twins(grid, header, best, f"both give {name}; {way_out}")
    return best
