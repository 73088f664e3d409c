"""A funded plan's own funded ratios, from its liability or from a column of ratios."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from .columns import FUNDING, RESERVES
from .money import Money
from .reading import Reading
from .reserves import Reserves
from .words import date_in, funding_meaning

# Ratios that all lie under the first are fractions. A column whose typical ratio, in percent, is
# over the second holds something else, such as a fund's unpaid bills.
_FRACTIONS_BELOW, _MOST_FUNDED = 3, 300


def with_guessed_funding(money: Money, all_rows: Table, reading: Reading) -> Reading:
    """Add an unused column that is plainly a liability, or else a funded ratio, and can be read.

    The table gets the column too. No other figure changes.
    """
    if all_rows.has_any(*FUNDING):
        return reading
    found = [(funding_meaning(c.label), c) for c in all_rows.unused if not c.label.given]
    for name, column in ((name, c) for name in FUNDING for meant, c in found if meant == name):
        fuller = replace(reading, columns={**reading.columns, name: column})
        trial = replace(all_rows.copied(), columns=dict(fuller.columns))
        with suppress(SsfundError):
            quiet = Money(trial.from_key(reading.first_year), reading.base, money.valuation_year)
            ratios = [ratio for _, ratio in funded_ratios(quiet, trial, fuller)]
            if np.median(ratios) <= _MOST_FUNDED:
                all_rows.unused.remove(column)
                all_rows.columns[name] = column
                return fuller
    return reading


def funded_ratios(money: Money, all_rows: Table, reading: Reading) -> tuple[tuple[int, float], ...]:
    """List each year with the assets in percent of the liability at its end, where both are given.

    They start at the valuation date, so with the year before the valuation year at the earliest.
    """
    name = all_rows.first_of(*FUNDING)
    if name is None:
        return ()
    closes = _closes(all_rows, name, reading)
    rows = all_rows.from_key(reading.valuation_year - closes)
    rows = rows.only(index for index, cell in enumerate(rows.cells(name)) if read_number(cell))
    years = [year if closes else year - 1 for year in rows.keys]
    header = quoted(rows.label(name).text)
    if not years:
        raise rows.error(f"{header} has no number for {name} from the valuation date on")

    if name == "funded_ratio":
        ratios = dict(zip(years, _percents(rows).tolist(), strict=True))
    else:
        opening = Reserves(money, all_rows).opening(reading.reserve_closes)
        assets = {reading.first_year + k - 1: value for k, value in opening.items()}
        owed = zip(years, _liabilities(money, rows).tolist(), strict=True)
        ratios = {year: 100 * assets[year] / v for year, v in owed if year in assets and v > 0}
        if not ratios:
            raise rows.error(
                f"the liability {header} has no reserve of the same date",
                advice="name the column of reserves, or name a funded_ratio instead",
            )
    when = "end" if closes else "start"
    rows.notes.append(f"{header} was read as {name}, at the {when} of each year.")
    return tuple(ratios.items())


def _nearest_reserve(table: Table, name: str) -> str | None:
    """Find the column of reserves that stands nearest to another column."""
    position = table.columns[name].position
    distances = {c: abs(table.columns[c].position - position) for c in RESERVES if c in table}
    return min(distances, key=distances.__getitem__, default=None)


def _closes(table: Table, name: str, reading: Reading) -> bool:
    """Whether a column is at the end of each year: as its header says, or else as the reserve."""
    if date := date_in(table.label(name)):
        return date == "end"
    reserve = _nearest_reserve(table, name)
    return reserve is None or reading.meaning(reserve) == "closing_reserve"


def _percents(rows: Table) -> Array:
    """Read a funded ratio in percent, shape (rows,), whether it is written so or as a fraction."""
    values, has_sign = rows.read("funded_ratio")
    rows.refuse(values < 0, "funded_ratio", "it must not be negative")
    label = rows.label("funded_ratio")
    factor = 100 if values.max() < _FRACTIONS_BELOW else 1.0
    if label.to_percent and label.source == "user":
        factor = label.to_percent
    return np.where(has_sign, values, factor * values)


def _liabilities(money: Money, rows: Table) -> Array:
    """Read the liability, shape (rows,), in the reserve's unit, which it has unless it says."""
    label, reserve = rows.label("liability"), _nearest_reserve(rows, "liability")
    unit = rows.label(reserve or "liability")
    if not label.has_unit or (label.implied and label.to_percent):
        rows.relabel(
            "liability",
            to_percent=unit.to_percent,
            scale=unit.scale,
            of=unit.of,
            source=unit.source,
        )
    values = money.amounts("liability", rows)
    scale = rows.label("liability").scale
    if scale and unit.scale and not money.scale:  # neither was converted to a unit of the table's
        return values * (scale / unit.scale)
    return values
