"""The layout of the Society of Actuaries' rate files: metadata, then one or more tables."""

from dataclasses import replace

from ..errors import SsfundError
from ..tables.grid import Grid, Row
from ..tables.numbers import read_number

_CORNER = "row\\column"


def _words(row: Row) -> list[str]:
    return [cell.strip().lower() if isinstance(cell, str) else "" for cell in row[:4]]


def ultimate_table(grid: Grid, notes: list[str]) -> Grid:
    """Trim such a file to its one table by attained age. Any other grid passes as it is."""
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
    header = [
        "qx" if read_number(cell) else "age" if _words([cell]) == [_CORNER] else cell
        for cell in kept.rows[0]
    ]
    return replace(kept, rows=[header, *kept.rows[1:]])


def _check_metadata(grid: Grid, rows: range) -> None:
    for row in rows:
        words = _words(grid.rows[row])
        numbers = [reading.value() for cell in grid.rows[row] if (reading := read_number(cell))]
        scaled = "scaling factor:" in words and any(numbers)
        if scaled or (any(word.endswith("axisname:") for word in words) and "age" not in words):
            raise SsfundError(
                f"{grid.name}, {grid.place(row)}: only unscaled rates by age are read"
            )
