"""Life tables in other layouts, turned into one row for each age."""

import re
from dataclasses import replace

from ssfund.core.errors import SsfundError
from ssfund.reading.grid import HEADER_ROWS, Grid, Row, check_size, is_blank
from ssfund.reading.tables.labels import stated_unit
from ssfund.reading.tables.numbers import read_number, read_year
from ssfund.reading.tables.schema import Named

from .ages import read_age

_SELECT = re.compile(r"[qlμ]_?\(?\[x(-\d+)?\].*", re.IGNORECASE)
_ULTIMATE = re.compile(r"([ql])_?[({]?x\+(\d+)[)}]?", re.IGNORECASE)
_CORNER = "row\\column"


def _words(row: Row) -> list[str]:
    return [cell.strip().lower() if isinstance(cell, str) else "" for cell in row[:4]]


def plain_layout(grid: Grid, notes: list[str], named: Named = ()) -> Grid:
    """Reshape an SOA file, a select table or a grid of age by year. Others pass unchanged."""
    return _age_by_year(_select_columns(_soa_file(grid, notes), notes), named)


def _soa_file(grid: Grid, notes: list[str]) -> Grid:
    """Trim a Society of Actuaries file to its table by attained age."""
    starts = [index for index, row in enumerate(grid.rows[:5000]) if _CORNER in _words(row)]
    if not starts:
        return grid
    # A select table has one numbered column for each duration.
    plain = [s for s in starts if sum(bool(read_number(cell)) for cell in grid.rows[s]) == 1]
    if len(plain) != 1:
        what = "several tables by age" if plain else "only select rates, by issue age and duration"
        raise SsfundError(f"{grid.name}: it holds {what}; give one ultimate or aggregate table")
    start = plain[0]
    _check_metadata(grid, range(max((s for s in starts if s < start), default=0), start))
    if len(starts) > 1:
        notes.append("The file also holds select rates; only its ultimate table is used.")

    after = range(start + 1, len(grid.rows))
    end = next((row for row in after if "table #" in _words(grid.rows[row])), len(grid.rows))
    kept = grid.only(range(start, end))
    header = [_soa_header(cell) for cell in kept.rows[0]]
    titles = (" ".join(map(str, row)) for row in grid.rows[:20] if "table name:" in _words(row))
    return replace(kept, rows=[header, *kept.rows[1:]], titles=tuple(titles))


def _soa_header(cell: object) -> object:
    if read_number(cell):
        return "qx"
    return "age" if _words([cell]) == [_CORNER] else cell


def _check_metadata(grid: Grid, rows: range) -> None:
    for row in rows:
        words = _words(grid.rows[row])
        numbers = [reading.value() for cell in grid.rows[row] if (reading := read_number(cell))]
        scaled = "scaling factor:" in words and any(numbers)
        if scaled or (any(word.endswith("axisname:") for word in words) and "age" not in words):
            raise SsfundError(
                f"{grid.name}, {grid.place(row)}: only unscaled rates by age are read"
            )


def _select_columns(grid: Grid, notes: list[str]) -> Grid:
    """Keep the last of columns such as q[x], q[x]+1 and qx+2, at the age that it is for."""
    for top, cells in enumerate(grid.rows[:HEADER_ROWS]):
        headers = ["".join(str(cell).split()) for cell in cells[:50]]
        if any(map(_SELECT.fullmatch, headers)):
            return _ultimate_column(grid, top, headers, notes)
    return grid


def _ultimate_column(grid: Grid, top: int, headers: list[str], notes: list[str]) -> Grid:
    ultimate = [
        (c, symbol) for c, text in enumerate(headers) if (symbol := _ULTIMATE.fullmatch(text))
    ]
    ages = [c for c, text in enumerate(headers) if text.lower() in ("x", "[x]", "age")]
    if not (ultimate and ages):
        raise SsfundError(
            f"{grid.name}, {grid.place(top)}: these are select rates, by age at entry; add the "
            "ultimate column, as qx+2 is, or give an aggregate table"
        )
    column, symbol = ultimate[0]
    notes.append(f"The table is select; only its ultimate column, {symbol[0]}, is used.")
    rows: list[Row] = [*grid.rows[:top], ["age", f"{symbol[1].lower()}x"]]
    for row in range(top + 1, len(grid.rows)):
        age = read_age(grid.cell(row, ages[0]))
        if age is None:
            rows.append(grid.rows[row])
        else:
            rows.append([age + int(symbol[2]), grid.cell(row, column)])
    return replace(grid, rows=rows)


def _age_by_year(grid: Grid, named: Named) -> Grid:
    """Turn a grid of age by year, either way round, into rows of year, age and value.

    If the user `named` a year's column, only that is kept, under its own header.
    """
    for top, row in enumerate(grid.rows[:HEADER_ROWS][:-1]):
        start = next(
            (c for c, cell in enumerate(row[:6]) if read_age(cell) is not None or _is_year(cell)), 0
        )
        if not start or sum(not is_blank(cell) for cell in row[start:]) < 2:
            continue
        across = [cell for cell in row[start:] if not is_blank(cell)]
        filled = (r for r in grid.rows[top + 1 : top + HEADER_ROWS] if not all(map(is_blank, r)))
        below = next(filled, [])[:start]
        if all(map(_is_year, across)):
            down_name, across_name = "age", "year"
            down = [c for c, cell in enumerate(below) if read_age(cell) is not None]
        else:
            down_name, across_name = "year", "age"
            ages = [read_age(cell) for cell in across]
            in_order = ages == list(range(ages[0] or 0, (ages[0] or 0) + len(ages)))
            down = [c for c, cell in enumerate(below) if in_order and _is_year(cell)]
        if not down:
            continue
        body = range(top + 1, len(grid.rows))
        check_size(grid.name, len(body) * len(across), 0)
        header = [down_name if c == down[0] else cell for c, cell in enumerate(row[:start])]
        asked = [stated_unit(text)[0] for name, text in named if name not in ("age", "year")]
        years = [read_year(cell) for cell in across if _is_year(cell)]
        value = next((text for text in asked if read_year(text) in years), "value")
        kept = [
            (c, key)
            for c, key in enumerate(row)
            if c >= start and not is_blank(key) and read_year(value) in (None, read_year(key))
        ]
        rows, lines = [[*header, across_name, value]], [grid.lines[top]]
        for r in body:
            lead = [grid.cell(r, c) for c in range(start)]
            if any(read_number(cell) for cell in grid.rows[r][start:]):
                rows += [[*lead, key, grid.cell(r, c)] for c, key in kept]
                lines += [grid.lines[r]] * len(kept)
        titles = (" ".join(map(str, above)) for above in (*grid.rows[:top], row[:start]))
        return replace(grid, rows=rows, lines=lines, merged={}, titles=(*grid.titles, *titles))
    return grid


def _is_year(cell: object) -> bool:
    return (read_year(cell) or 0) >= 1000
