"""A header is everything above a column: names, units, groups and titles, in any order."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise

from ssfund.core.errors import quoted
from ssfund.reading.grid import MAX_COLUMNS, Grid, is_blank

from .labels import Label, read_label
from .numbers import read_number
from .schema import Rank, Schema
from .titles import title_unit

NOTE = re.compile(r"\W*(#(?![A-Z/0]+[!?A]$)|//|(?i:(foot)?notes?|sources?)\b)")  # not #REF!
# The key must come within this many columns of the left.
KEY_COLUMNS = 100
# A name may take up this many rows, down to the one with the key.
_NAME_ROWS = 4
# Rows further up than this are titles.
_SPAN_ROWS = 8


@dataclass
class Header:
    """Each column's label, known name and group, and what stands above them all.

    `ranks` says how well each label gives its name.
    """

    labels: list[Label]
    names: list[str | None]
    key: int
    key_row: int
    first_data_row: int
    titles: list[str]
    notes: list[str] = field(default_factory=list)
    ranks: list[Rank] = field(default_factory=list)
    groups: list[str | None] = field(default_factory=list)

    @property
    def score(self) -> int:
        """How many known columns it has."""
        return len(set(self.names) - {None})


def header_at(grid: Grid, row: int, schema: Schema, most: int = MAX_COLUMNS) -> Header | None:
    """Read the header whose key is in this row, if any, up to its `most` first columns."""
    key = _key_position(grid, row, schema)
    if key is None:
        return None
    below = range(row + 1, min(row + 20, len(grid.rows)))
    first = next((r for r in below if schema.read_key(grid.cell(r, key)) is not None), None)
    if first is None:
        return None
    # Rows of units or symbols under the header belong to it; a row with numbers is data.
    under = []
    for r in range(row + 1, first):
        others = [cell for c, cell in enumerate(grid.rows[r]) if c != key and not is_blank(cell)]
        if others and all(re.fullmatch(r"\s*\(\d\d?\)\s*", str(cell)) for cell in others):
            continue  # the columns' own numbers
        if any(read_number(cell) and not read_label(str(cell)).scale for cell in others):
            first = r
            break
        if others and not NOTE.match(str(grid.cell(r, 0))):
            under.append(r)
    above, titles = _rows_above(grid, row, key)

    width = max(min(max(len(grid.rows[r]) for r in (*above, row, *under)), most), key + 1)
    header = Header([], [], key, row, first, [*grid.titles, *titles])
    covers = [_covers(grid, r, width) for r in (*under, *reversed(above))]
    overall = title_unit(header.titles)
    for column in range(width):
        stack = [str(grid.cell(r, column)) for r in (*above[1 - _NAME_ROWS :], row, *under)]
        over = [cover[column] for cover in covers if column in cover]
        label, name, rank = _column(stack, len(under), over, overall, schema)
        group = next(filter(None, (schema.group_of(read_label(t).words) for t, _ in over)), None)
        if name and group and name in schema.columns:
            name = f"{name}_{group}"
        if name and column != key and not schema.only_named:
            dropped = (text for text in stack[: -len(under) - 1] if text not in label.text)
            if any((words := read_label(t).words) and not schema.group_of(words) for t in dropped):
                header.notes.append(f"{quoted(label.forms[0])} was read as {name}.")
        header.labels.append(label)
        header.names.append(name)
        header.ranks.append(rank)
        header.groups.append(group)
    key_text = str(grid.cell(row, key))
    header.labels[key] = replace(read_label(key_text), forms=(key_text,))
    header.names[key] = schema.key
    header.ranks[key] = schema.rank(header.labels[key])
    return header


def _key_position(grid: Grid, row: int, schema: Schema) -> int | None:
    """Find where a row has the key's header: the user's own, or else the best ranked."""
    names = [schema.name_of(cell) for cell in grid.rows[row][:KEY_COLUMNS]]
    keys = {c: read_label(grid.cell(row, c)) for c, name in enumerate(names) if name == schema.key}
    if keys:
        return min(keys, key=lambda c: (not schema.named(keys[c]), schema.rank(keys[c])))
    if (position := schema.key_position) is not None:
        return position if _is_over_data(grid, row, position, schema) else None
    # An unnamed first column, as pandas writes its index. That may only count the rows, so one
    # known header is enough only if its cells say what they are, as "60 Jahre" does.
    known = len(set(names) - {None})
    is_worded = row + 1 < len(grid.rows) and not read_number(grid.cell(row + 1, 0))
    is_header = known > 1 or (known == 1 and is_worded and _is_over_data(grid, row, 0, schema))
    if is_header and is_blank(grid.cell(row, 0)) and not _key_below(grid, row, schema):
        return 0
    return None


def _key_below(grid: Grid, row: int, schema: Schema) -> bool:
    return any(
        schema.name_of(cell) == schema.key for r in grid.rows[row + 1 : row + 4] for cell in r[:20]
    )


def _is_over_data(grid: Grid, row: int, key: int, schema: Schema) -> bool:
    """Whether a row is the last above the keys to have anything beside their column."""

    def is_wide(index: int) -> bool:
        return any(c != key and not is_blank(cell) for c, cell in enumerate(grid.rows[index]))

    if not is_wide(row) or schema.read_key(grid.cell(row, key)) is not None:
        return False
    below = list(islice(filter(is_wide, range(row + 1, min(row + 20, len(grid.rows)))), 2))
    return len(below) == 2 and all(schema.read_key(grid.cell(r, key)) is not None for r in below)


def _rows_above(grid: Grid, row: int, key: int) -> tuple[list[int], list[str]]:
    """Sort the rows above a header into those on single columns, and titles on them all."""
    above: list[int] = []
    titles: list[str] = []
    touching = True
    for r in reversed(range(row)):
        cells = {c: str(cell) for c, cell in enumerate(grid.rows[r][:500]) if not is_blank(cell)}
        starts_left = bool(cells) and min(cells) <= key
        unaligned = grid.delimiter == " " and len(cells) != len(grid.rows[row])
        if starts_left and (
            len(cells) == 1 or not touching or unaligned or NOTE.match(cells[min(cells)])
        ):
            titles.insert(0, (" " if grid.delimiter == " " else ", ").join(cells.values()))
        elif cells and len(above) < _SPAN_ROWS:
            above.insert(0, r)
        touching = touching and bool(cells)
    return above, titles


def _covers(grid: Grid, row: int, width: int) -> dict[int, tuple[str, bool]]:
    """Map each column to the text that a row has over it, and whether that is only implied."""
    filled = [c for c, cell in enumerate(grid.rows[row][:width]) if not is_blank(cell)]
    covers = {}
    for start, end in pairwise([*filled, width]):
        last = grid.merged.get((grid.lines[row], start)) if grid.merged else None
        for column in range(start, end if last is None else min(last + 1, width)):
            covers[column] = str(grid.cell(row, start)), last is None and column > start
    return covers


def _column(
    stack: Sequence[str],
    under: int,
    over: Sequence[tuple[str, bool]],
    overall: Label | None,
    schema: Schema,
) -> tuple[Label, str | None, Rank]:
    """Work out a column's label, name and rank from its cells and those that span it."""
    own_row = len(stack) - under - 1
    joins = [read_label(" ".join(stack[top:])) for top in range(own_row + 1)]
    label = next((join for join in joins if schema.named(join) or schema.match(join)), joins[0])
    name = schema.column_for(label)
    rank = schema.rank(label) if name else Rank.BY_WORDS
    spanning = [text for text, _ in reversed(over) if text not in stack]
    forms = [" ".join([*spanning, joins[0].text]), *(join.text for join in joins), stack[own_row]]

    for text, implied in over:
        if label.has_unit:
            break
        unit = read_label(text)
        if unit.has_unit and implied:
            label = label.under(unit, "span")
        elif unit.has_unit:
            own = label
            label = replace(own.under(unit, "header"), text=f"{own.text} {unit.text}")
            # "% of GDP" makes it another column, where it surely applies.
            if unit.to_percent and ("of" in unit.words or unit.is_of_gdp):
                name = schema.named(own) or (schema.by_words(label) if unit.is_of_gdp else None)
                rank = Rank.BY_WORDS
    if overall and (not label.has_unit or (label.scale == 1 and overall.scale)):
        label = label.under(overall, "title")
    forms = list(dict.fromkeys(" ".join(form.split()) for form in forms))
    return replace(label, forms=tuple(forms)), name, rank


def list_headers(labels: Iterable[Label]) -> str:
    """List the headers that were found, for a refusal."""
    return f"the headers are {first_few([label.text for label in labels if label.text])}"


def first_few(texts: Sequence[str]) -> str:
    """Quote the first few texts, and say how many are left."""
    more = f" and {len(texts) - 20} more" if len(texts) > 20 else ""
    return ", ".join(map(quoted, texts[:20])) + more
