"""Which columns of a header give each name: the user's first, and then the best ranked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.grid import Grid

from .header import Header, list_headers
from .labels import Label, plain, read_label, stated_unit
from .schema import UNUSED, Rank, Schema, WrongColumn, position_in

# The positions of the columns that may give each name.
Claims = dict[str, list[int]]


def claims_on(grid: Grid, header: Header, schema: Schema) -> Claims:
    """List the columns that may give each name, and mark the labels that the user named."""
    named = _named_by_user(grid, header, schema)
    taken = {position for positions in named.values() for position in positions}
    named.pop(UNUSED, None)
    families = (family for family in schema.families if not named.keys().isdisjoint(family))
    closed = set(named).union(*families) - set(schema.adds)
    claims = {name: list(positions) for name, positions in named.items()}
    for position, label in enumerate(header.labels):
        name = header.names[position]
        if schema.named(label) and position != header.key:
            name = schema.match(label)  # it only resembles a header that the user named
        if name is None or position in taken or (schema.only_named and position != header.key):
            continue
        without_group = name if name in schema.columns else name.rpartition("_")[0]
        if name not in closed and without_group not in closed:
            claims.setdefault(name, []).append(position)
    if schema.key not in claims:
        key = quoted(header.labels[header.key].text)
        raise WrongColumn(
            f"cannot give another name to {key}, which holds the {schema.key}",
            advice=f"name the {schema.key} too",
            places=(grid.name,),
        )

    # A header that is read by its words gives way to any other in its family.
    firm = set(named) | {
        name
        for name, positions in claims.items()
        if any(header.ranks[position] < Rank.TOTAL_BY_WORDS for position in positions)
    }
    return {n: p for n, p in claims.items() if n in firm or firm.isdisjoint(schema.family_of(n))}


def best_claims(
    grid: Grid, header: Header, schema: Schema, name: str, positions: list[int]
) -> list[int]:
    """Choose the columns to read for a name that several may claim."""
    if name in schema.adds or header.labels[positions[0]].given:
        return positions
    rank = min(header.ranks[position] for position in positions)
    best = [position for position in positions if header.ranks[position] == rank]
    if len(best) > 1 and name.startswith("lx"):  # lx is survivors, Lx is years lived
        best = [position for position in best if "L" not in header.labels[position].text] or best
    if len(best) > 1:
        advice = f"pick one with --column {name}=HEADER"
        if schema.given is None:
            advice = "remove or rename one"
        statement = f"the columns {_both(header, best)} both give {name}"
        raise SsfundError(statement, advice=advice, places=_place(grid, header, best))
    return best


def _named_by_user(grid: Grid, header: Header, schema: Schema) -> Claims:
    named: Claims = {}
    for name, wanted in schema.given or ():
        positions = columns_headed(header, schema, name, wanted)
        if not positions:
            cause = f"no column is headed {quoted(wanted)}"
            if schema.strict or schema.only_named:
                statement = f"cannot name {name}, as {cause}; {list_headers(header.labels)}"
                raise WrongColumn(statement, (name, wanted), places=(grid.name,))
            header.notes.append(f"In this file {cause}, which was named as {name}.")
            continue
        groups = [header.groups[position] for position in positions]
        in_its_group = [p for p in positions if name.endswith(f"_{header.groups[p]}")]
        if name == UNUSED:
            named[name] = list({*named.get(name, ()), *positions})
        elif len(positions) == 1 or name == schema.key:
            named.setdefault(name, []).append(positions[0])
        elif name in schema.columns and None not in groups and len(set(groups)) == len(groups):
            for group, position in zip(groups, positions, strict=True):
                named.setdefault(f"{name}_{group}", []).append(position)
        elif len(in_its_group) == 1:
            named.setdefault(name, []).extend(in_its_group)
        else:
            raise WrongColumn(
                f"cannot name {name}, as the columns {_both(header, positions)} are both "
                f"{quoted(wanted)}",
                (name, wanted),
                advice="name the whole header, or the column's number",
                places=_place(grid, header, positions),
            )

    taken = [position for positions in named.values() for position in positions]
    for position in taken:
        label = header.labels[position]
        if taken.count(position) > 1:
            raise WrongColumn(f"cannot name {quoted(label.text)} twice", places=(grid.name,))
        header.labels[position] = replace(label, given=True)
    for name, positions in named.items():
        if len(positions) > 1 and name not in (*schema.may_add, UNUSED):
            statement = f"cannot name both {_both(header, positions)} as {name}"
            raise WrongColumn(statement, advice="keep one", places=_place(grid, header, positions))
    return named


def columns_headed(header: Header, schema: Schema, name: str, wanted: str) -> list[int]:
    """Find the columns with a header that the user gave, and give them any unit stated after it."""
    labels = header.labels
    whole, in_part, *looser = _matches(labels, wanted)
    if whole or in_part:
        return whole or in_part
    bare, unit = stated_unit(wanted)
    if unit is not None:
        looser = [*_matches(labels, bare), *looser]
    positions = next(filter(None, looser), [])
    for position in positions:
        # A bare "$" or "amount" says nothing against a header's millions.
        if unit and (unit.to_percent or (unit.scale or 1) > 1 or not labels[position].scale):
            labels[position] = labels[position].under(unit, "user")
    if not positions and name == schema.key and not labels[header.key].text:
        return [header.key]
    return positions


def _matches(labels: Sequence[Label], wanted: str) -> Iterator[list[int]]:
    """Yield the columns that match, from the strictest test to the loosest.

    The tests are: the whole header, a part of it, its words without units, and its number.
    """
    text, words = plain(wanted), read_label(wanted).words
    headed = [(c, label) for c, label in enumerate(labels) if label.text]
    yield [c for c, label in headed if text in (plain(label.text), plain(label.fullest))]
    yield [c for c, label in headed if text in map(plain, label.forms)]
    forms = enumerate(map(read_label, label.forms) for label in labels)
    yield [c for c, each in forms if words and words in (form.words for form in each)]
    yield [c for c in range(len(labels)) if c == position_in(wanted)]


def _both(header: Header, positions: Sequence[int]) -> str:
    """Quote the headers of two columns that cannot both be right."""
    return " and ".join(quoted(header.labels[position].forms[0]) for position in positions[:2])


def _place(grid: Grid, header: Header, positions: Sequence[int]) -> tuple[str]:
    """Name the place of the second of two clashing columns."""
    return (f"{grid.name}, {grid.place(header.key_row, positions[1])}",)
