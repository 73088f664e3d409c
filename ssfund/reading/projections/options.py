"""The ways in which a table's reserves, interest and income can be read."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from math import isclose

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from . import fund
from .base import is_percent
from .columns import RESERVES, How
from .flows import Flows
from .yields import stated_yields

# Flows that do not all come at mid-year move the fund by about this share of outgo, and
# interpolated ones by this.
_TIMING, _INTERPOLATION = 0.002, 0.01
_BEYOND = (
    "If what income has beyond its listed parts is interest, that counts twice; name only the "
    "contributions then, with --column contributions=HEADER."
)
_ON_TOP = (
    "other_income was added to income. If it is not the scheme's, remove it; if it is, name the "
    "income column with --column contributions=HEADER."
)
_INCLUDED = (
    "Income was taken to include other_income. If that comes on top, name the income column with "
    "--column contributions=HEADER."
)


def reserves(
    flows: Flows, table: Table, begin: int, top: int
) -> tuple[list[tuple[Mapping[int, float], str]], float]:
    """The ways to read the reserves by position, and half their last digit."""
    found, rounding = {}, 0.0
    for column in (column for column in RESERVES if column in table):
        cells = table.cells(column)
        first = next(i for i, cell in enumerate(cells) if not is_blank(cell))
        # Later years often have a dash or a footnote for a fund that is spent.
        rows = table.only(
            [first, *(i for i in range(first + 1, len(cells)) if read_number(cells[i]))]
        )
        for index in [i for i in range(first + 1, len(cells)) if is_error(cells[i])][:1]:
            table.warnings.append(
                f"{column} is {quoted(cells[index])} in {table.keys[index]}, which was not used."
            )
        values = flows.amounts(column, rows, signed=True)
        found[column] = dict(zip(rows.keys, values.tolist(), strict=True))
        rounding = max(
            rounding, flows.half_digit(column, rows) / flows.shown_in(rows, column).max()
        )

    def at(column: str, closing: bool) -> dict[int, float]:
        dated = found.get(column, {}).items()
        return {k: value for year, value in dated if (k := year + closing - begin) >= 0}

    dated = {c: at(c, c == "closing_reserve") for c in RESERVES[:2] if c in found}
    if dated and "reserve" in found:
        # An undated reserve may repeat the dated ones at either end of a year. If not, it opens.
        known = at("closing_reserve", True) | at("opening_reserve", False)
        as_closing = at("reserve", True)
        repeats = [
            isclose(v, known[k], abs_tol=2.1 * rounding)
            for k, v in as_closing.items()
            if k in known
        ]
        dated["reserve"] = as_closing if repeats and all(repeats) else at("reserve", False)
    if dated or not found:
        return [(_merged(table, dated, begin, rounding), "")], rounding
    if min(found["reserve"]) < top:
        return [(at("reserve", True), "")], rounding
    closing = f"{quoted(table.label('reserve').text)} is at the end of each year"
    return [(at("reserve", False), ""), (at("reserve", True), closing)], rounding


def _merged(
    table: Table, dated: Mapping[str, Mapping[int, float]], begin: int, rounding: float
) -> dict[int, float]:
    """One reserve for each position. An opening one wins, with a warning if they disagree."""
    order = [
        column for column in ("closing_reserve", "reserve", "opening_reserve") if column in dated
    ]
    for lost, kept in combinations(order, 2):
        for k in sorted(dated[lost].keys() & dated[kept].keys()):
            one, other = dated[kept][k], dated[lost][k]
            if not isclose(one, other, rel_tol=1e-6, abs_tol=2.1 * rounding):
                table.warnings.append(
                    f"{quoted(table.label(kept).text)} and {quoted(table.label(lost).text)} "
                    f"disagree on the fund at the start of {begin + k}: {one:,.7g} and "
                    f"{other:,.7g}. The first is used; --column picks one."
                )
                break
    return {k: value for column in order for k, value in dated[column].items()}


def interests(flows: Flows, form: str | None, how: How, count: int) -> fund.Interests:
    """The ways to read interest: as yields, or as amounts."""
    table = flows.table
    if form is None:
        return [((np.full(count, how.interest), None), "")]
    if form not in ("investment_income", "interest"):
        return [((stated_yields(table, form), None), "")]
    label = table.label(form)
    is_share = label.is_of_gdp and label.source != "span"
    if form == "interest" and not is_share and is_percent(table, form):
        return [((stated_yields(table, form), None), "")]
    earned = flows.filled(form, flows.amounts(form, signed=True), amount=False)
    if form == "investment_income" or is_share or (label.scale and not label.implied):
        return [((None, earned), "")]
    as_amount = (None, earned), f"{quoted(label.text)} is an amount, not a rate"
    try:
        return [((stated_yields(replace(table, warnings=[]), form), None), ""), as_amount]
    except SsfundError:
        if not any(column in table and len(table.seen(column)) > 1 for column in RESERVES):
            raise
        return [as_amount]


def incomes(
    table: Table, series: dict[str, Array], earned: Array | None
) -> tuple[list[tuple[Array, str]], list[str]]:
    """The ways to read all income but interest, and the doubts about the first of them."""
    zero = 0 * series["outgo"]
    other, taxed = series.get("other_income", zero), series.get("benefit_tax", zero)
    if "contributions" in series:
        parts = series["contributions"] + other + taxed
        rest = series.get("income", parts) - parts
        # Beside its parts, "income" is their sum, with or without interest, or has more in it.
        gaps = (0, 0 if earned is None else earned)
        if any(np.allclose(rest, gap, 0, 0.005 * parts.max()) for gap in gaps):
            return [(parts, "")], []
        table.refuse(
            np.array([rest.min() < -0.005 * parts.max()]),
            table.require("income", "income_rate"),
            "that is less than its parts",
        )
        remarks = table.warnings if np.median(rest - parts) > 0 else table.notes
        remarks.append("What income has beyond its listed parts counts as other income.")
        series["other_income"] = other + np.maximum(rest, 0)
        return [(parts + np.maximum(rest, 0), "")], [] if remarks is table.warnings else [_BEYOND]
    if "income" in series:
        income, doubts = series["income"], list[str]()
        ways = [(income, "")]
        if other.any() and (income < other + taxed).any():
            table.notes.append("Other income exceeds income, so it was taken to come on top.")
            ways, doubts = [(income + other, "")], [_ON_TOP]
        elif other.any():
            ways, doubts = (
                [*ways, (income + other, "other income comes on top of income")],
                [_INCLUDED],
            )
        if earned is not None and (income - earned >= other + taxed).all():
            ways.append((ways[0][0] - earned, "income includes investment income"))
        return ways, doubts
    if "total_income" in series and earned is not None:
        table.notes.append("Income is total income less investment income.")
        return [(series["total_income"] - earned, "")], []
    return [], []


def slack(
    flows: Flows, form: str | None, reserves: Mapping[int, float], outgo: Array, years: Array
) -> Array:
    """How far each year's roll-forward may miss through rounding."""
    table, doubt = flows.table, np.zeros(len(years))
    if form is not None and len(reserves) > 1:
        known = sorted(reserves)
        sizes = np.interp(years - years[0], known, [abs(reserves[k]) for k in known])
        half = flows.half_digit(form)
        # A yield in whole percents is more likely exact than rounded.
        in_yield = 0.02 if form.endswith("_factor") else min(half, 0.05)
        doubt = np.full(len(years), half) if form == "investment_income" else in_yield / 100 * sizes
    rounding = np.interp(years, table.keys, np.nan_to_num(flows.rounding))
    timing = np.where(np.isin(years, table.keys), _TIMING, _INTERPOLATION)
    return np.asarray(rounding + doubt + timing * outgo)
