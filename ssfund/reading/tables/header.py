"""A header is everything above a column: names, units, groups and titles, in any order."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.grid import MAX_COLUMNS, Grid, is_blank

from .labels import Label, plain, read_label, stated_unit
from .numbers import read_number
from .schema import LOOSE, LOOSER, Schema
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
    ranks: list[int] = field(default_factory=list)
    groups: list[str | None] = field(default_factory=list)

    @property
    def score(self) -> int:
        """How many known columns it has."""
        return len(set(self.names) - {None})


def header_at(grid: Grid, row: int, schema: Schema, most: int = MAX_COLUMNS) -> Header | None:
    """The header whose key is in this row, if there is one, up to its `most` first columns."""
    names = [schema.name_of(cell) for cell in grid.rows[row][:KEY_COLUMNS]]
    if schema.key in names:
        keys = {c: read_label(grid.cell(row, c)) for c, n in enumerate(names) if n == schema.key}
        key = min(keys, key=lambda c: (not schema.named(keys[c]), schema.rank(keys[c])))
    elif (
        len(set(names) - {None}) > 1
        and is_blank(grid.cell(row, 0))
        and not _key_below(grid, row, schema)
    ):
        key = 0  # an unnamed first column, as pandas writes its index
    else:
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

    width = min(max(len(grid.rows[r]) for r in (*above, row, *under)), most)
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
        passed_over = [text for text in stack[: -len(under) - 1] if text not in label.text]
        for words in (read_label(text).words for text in passed_over if name and column != key):
            if words and not schema.group_of(words):
                header.notes.append(f"{quoted(label.forms[0])} was read as {name}.")
        header.labels.append(label)
        header.names.append(name)
        header.ranks.append(rank)
        header.groups.append(group)
    header.labels[key] = replace(read_label(text := str(grid.cell(row, key))), forms=(text,))
    header.names[key], header.ranks[key] = schema.key, schema.rank(header.labels[key])
    return header


def _key_below(grid: Grid, row: int, schema: Schema) -> bool:
    return any(
        schema.name_of(cell) == schema.key for r in grid.rows[row + 1 : row + 4] for cell in r[:20]
    )


def _rows_above(grid: Grid, row: int, key: int) -> tuple[list[int], list[str]]:
    """The rows that say something of single columns, and the titles, which are about them all."""
    above, titles, touching = list[int](), list[str](), True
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
    """For each column: the text that this row has over it, and whether that is only implied."""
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
) -> tuple[Label, str | None, int]:
    """A column's label, name and rank, from its cells and those that span it, the nearest first."""
    own_row = len(stack) - under - 1
    joins = [read_label(" ".join(stack[top:])) for top in range(own_row + 1)]
    label = next((join for join in joins if schema.named(join) or schema.match(join)), joins[0])
    name = schema.named(label) or schema.match(label) or schema.loose(label)
    rank = schema.rank(label) if name else LOOSER
    spanning = [text for text, _ in reversed(over) if text not in stack]
    forms = [" ".join([*spanning, joins[0].text]), *(join.text for join in joins), stack[own_row]]

    for text, implied in over:
        if not label.has_unit and (unit := read_label(text)).has_unit:
            own, label = label, label.under(unit, "span" if implied else "header")
            label = label if implied else replace(label, text=f"{own.text} {unit.text}")
            # "% of GDP" makes it another column, where it surely applies.
            if unit.to_percent and ("of" in unit.words or unit.is_of_gdp) and not implied:
                name = schema.named(own) or (schema.loose(label) if unit.is_of_gdp else None)
                rank = LOOSER
    if overall and (not label.has_unit or (label.scale == 1 and overall.scale)):
        label = label.under(overall, "title")
    forms = list(dict.fromkeys(" ".join(form.split()) for form in forms))
    return replace(label, forms=tuple(forms)), name, rank


def assign(grid: Grid, header: Header, schema: Schema) -> dict[str, list[int]]:
    """The columns that give each name. What the user named comes first."""
    named: dict[str, list[int]] = {}
    for name, wanted in schema.given or ():
        if not (found := _named(header, schema, name, wanted)):
            cause = f"no column is headed {quoted(wanted)}, as --column {name} asks"
            if schema.strict:
                raise SsfundError(f"{grid.name}: {cause}; {listed(header.labels)}")
            header.notes.append(f"In this file {cause}.")
            continue
        groups = [header.groups[column] for column in found]
        if len(found) == 1 or name == schema.key:
            named.setdefault(name, []).append(found[0])
        elif name in schema.columns and None not in groups and len(set(groups)) == len(found):
            for group, column in zip(groups, found, strict=True):
                named.setdefault(f"{name}_{group}", []).append(column)
        elif len(theirs := [c for c in found if name.endswith(f"_{header.groups[c]}")]) == 1:
            named.setdefault(name, []).extend(theirs)
        else:
            raise twins(grid, header, found, f"are both {quoted(wanted)}; name the whole header")
    taken = [column for columns in named.values() for column in columns]
    for column in taken:
        header.labels[column] = replace(header.labels[column], given=True)
    for column in (c for c in taken if taken.count(c) > 1):
        raise SsfundError(f"{grid.name}: --column names {quoted(header.labels[column].text)} twice")
    for name, columns in named.items():
        if len(columns) > 1 and name not in schema.may_add:
            raise twins(grid, header, columns, f"are both named {name} by --column; keep one")

    aside = {form for family in schema.families if named.keys() & set(family) for form in family}
    aside = (aside | named.keys()) - set(schema.adds)
    claims = {name: list(columns) for name, columns in named.items()}
    for column, label in enumerate(header.labels):
        # A header that only resembles one the user named keeps its own meaning.
        own = (
            schema.match(label)
            if schema.named(label) and column != header.key
            else header.names[column]
        )
        stem = own if own is None or own in schema.columns else own.rpartition("_")[0]
        if own and column not in taken and not {own, stem} & aside:
            claims.setdefault(own, []).append(column)
    firm = {
        name
        for name, columns in claims.items()
        if name in named or any(header.ranks[column] < LOOSE for column in columns)
    }
    return {n: c for n, c in claims.items() if n in firm or firm.isdisjoint(schema.family_of(n))}


def _named(header: Header, schema: Schema, name: str, wanted: str) -> list[int]:
    """The columns with a header that the user gave. They take any unit that is stated after it."""
    labels, (bare, unit) = header.labels, stated_unit(wanted)
    whole, in_full, *others = _candidates(labels, wanted)
    if whole or in_full:
        return whole or in_full
    found = next(filter(None, [*(_candidates(labels, bare) if unit else ()), *others]), [])
    for column in found:
        # A bare "$" or "amount" says nothing against a header's millions.
        if unit and (unit.to_percent or (unit.scale or 1) > 1 or not labels[column].scale):
            labels[column] = labels[column].under(unit, "user")
    if not found and name == schema.key and not labels[header.key].text:
        return [header.key]
    return found


def _candidates(labels: Sequence[Label], wanted: str) -> Iterator[list[int]]:
    """Columns with that very header; then with it, units aside; then the one of that number."""
    text, words = plain(wanted), read_label(wanted).words
    headed = [(c, label) for c, label in enumerate(labels) if label.text]
    yield [c for c, label in headed if text in map(plain, (label.text, *label.forms[:1]))]
    yield [c for c, label in headed if text in map(plain, label.forms)]
    forms = enumerate(map(read_label, label.forms) for label in labels)
    yield [c for c, each in forms if words and words in (form.words for form in each)]
    yield [c for c in range(len(labels)) if wanted.strip() == str(c + 1)]


def twins(grid: Grid, header: Header, columns: Sequence[int], cause: str) -> SsfundError:
    """The error for two columns that cannot both be right."""
    both = " and ".join(quoted(header.labels[c].forms[0]) for c in columns[:2])
    return SsfundError(
        f"{grid.name}, {grid.place(header.key_row, columns[1])}: the columns {both} {cause}"
    )


def listed(labels: Iterable[Label]) -> str:
    """The headers that were found, for a refusal."""
    return f"the headers are {some([label.text for label in labels if label.text])}"


def some(texts: Sequence[str]) -> str:
    """The first few texts in quotes, and how many are left."""
    more = f" and {len(texts) - 20} more" if len(texts) > 20 else ""
    return ", ".join(map(quoted, texts[:20])) + more
