"""Stage 6: outgo and the parts of income, as amounts in one unit and for every year."""

from typing import NamedTuple

import numpy as np

from ssfund.core.errors import quoted, spans
from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import MAX_AMOUNT
from ssfund.reading.grid import is_blank, is_error

from .base import is_percent
from .columns import FLOWS, RATE_OF
from .money import Money, refuse_zeros
from .series import has_gaps

# What the small flows are, very roughly, as a share of outgo; and outgo as a share of each base.
_SMALL_FLOWS = {"benefit_tax": 0.05, "other_income": 0.2}
_USUAL_COST = {"payroll": 0.15, "GDP": 0.07, "contributions": 1.0}
# A rate below this could be a fraction: that of a small flow, and that of any other.
_SMALL_FRACTION, FRACTION_OF_BASE = 0.02, 1.0


class Flows(NamedTuple):
    """`amounts` has each flow that the table gives, by its name in `FLOWS`.

    `rounding` is how far they may be off together, in each row of the table.
    """

    amounts: dict[str, Array]
    rounding: Array
    gdp: Array | None
    cpi: Array | None
    tax_base: Array | None

    @property
    def outgo(self) -> Array:
        """The one flow that every table has."""
        return self.amounts["outgo"]


def read_flows(money: Money) -> Flows:
    """The flows, and the series that few commands need."""
    table = money.table
    reader = _FlowReader(money)
    amounts = {flow: reader.read(flow) for flow in FLOWS if reader.has(flow)}
    gdp = _if_finished(money, "gdp")
    cpi = _if_finished(money, "cpi")
    tax_base = _if_finished(money, "tax_base")
    if gaps := spans(np.setdiff1d(np.arange(table.keys[0], table.keys[-1]), table.keys)):
        which = gaps if len(gaps) < 30 else f"all but the {len(table.keys)} given years"
        table.notes.append(f"Values for {which} are interpolated.")
    return Flows(amounts, reader.rounding, gdp, cpi, tax_base)


def own_tax_base(tax_base: Array | None, payroll: Array) -> Array | None:
    """A tax base that only repeats payroll is none: no change has set them apart."""
    return None if tax_base is None or np.allclose(tax_base, payroll, 1e-12, 0) else tax_base


def _if_finished(money: Money, column: str) -> Array | None:
    """A series that is left out, with a note, if it is unfinished."""
    table = money.table
    if column not in table:
        return None
    for year, cell in zip(table.keys, table.cells(column), strict=True):
        if is_blank(cell) or is_error(cell):
            what = "no value" if is_blank(cell) else quoted(cell)
            table.notes.append(f"{column} has {what} for {year}, so it is left out.")
            table.set_aside(column)
            return None
    values = money.amounts(column)
    if column != "tax_base":
        table.refuse(values < 1 / MAX_AMOUNT, column, "it must be above zero")
    return money.every_year(column, values)


class _FlowReader:
    """Adds up the `rounding` of what it reads. Outgo comes first, as the others' yardstick."""

    def __init__(self, money: Money) -> None:
        self.money = money
        self.table = money.table
        self.rounding: Array = np.zeros(len(money.table.keys))
        self.outgo: Array | None = None

    def has(self, flow: str) -> bool:
        return bool(self.table.parts(flow)) or RATE_OF[flow] in self.table

    def read(self, flow: str) -> Array:
        """A flow in every year, from its amounts or else its rates."""
        table, money, rate = self.table, self.money, RATE_OF[flow]
        columns = table.parts(flow) or [rate]
        rates: dict[str, Array] = {}
        amounts = []
        for column in columns:
            if is_percent(table, column) or self._takes_implied_percent(flow, column):
                rates[column] = self._rates(flow, column, list(range(len(table.keys))))
                self.rounding += money.half_digit(column) / 100 * money.base_for(column)
            else:
                amounts.append(self._amounts(flow, column))
        from_rates = [each / 100 * money.base_for(column) for column, each in rates.items()]
        values = np.sum([*amounts, *from_rates], axis=0)
        has_both_forms = flow in table and rate in table
        if has_both_forms:
            self._refuse_other_rate(flow, values)
        if flow == "outgo":
            self.outgo = values
            refuse_zeros(table, columns[0], values, may_start_late=True)

        if has_both_forms and has_gaps(table, values) and money.base.all():
            return money.at_rates(rate, 100 * values / money.base_for(rate))
        parts = [money.at_rates(column, each) for column, each in rates.items()]
        if amounts:
            parts.append(money.every_year(flow, np.sum(amounts, axis=0)))
        return np.asarray(np.sum(parts, axis=0))

    def _amounts(self, flow: str, column: str) -> Array:
        values = self.money.amounts(column)
        self.rounding += self.money.half_digit(column)
        is_alone = len(self.table.parts(flow)) == 1 and RATE_OF[flow] not in self.table
        if is_alone and flow not in _SMALL_FLOWS:
            self._refuse_out_of_scale(flow, values)
        return values

    def _rates(self, flow: str, column: str, indices: list[int]) -> Array:
        rows = self.table.only(indices)
        rates = rows.rates(
            column, _SMALL_FRACTION if flow in _SMALL_FLOWS else FRACTION_OF_BASE, gaps=True
        )
        rows.refuse((rates < 0) | (rates > 500), column, "it must be from 0 to 500% of payroll")
        base = self.money.base_for(column)[indices]
        if flow == "outgo":
            rows.refuse(base == 0, column, "with no payroll, outgo must be an amount")
        return rates

    def _refuse_other_rate(self, flow: str, values: Array) -> None:
        """A flow that has both amounts and rates must have the same of each."""
        rate, base = RATE_OF[flow], self.money.base
        indices = np.flatnonzero(base != 0).tolist()
        from_rates = self._rates(flow, rate, indices) / 100 * self.money.base_for(rate)[indices]
        # Room for a rate with one decimal and amounts with three digits.
        room = 0.01 * values[indices] + 0.0006 * base[indices]
        apart = np.abs(values[indices] - from_rates) > room
        self.table.only(indices).refuse(
            apart, flow, f"that disagrees with {rate} times payroll", advice="keep one of them"
        )

    def _refuse_out_of_scale(self, flow: str, values: Array) -> None:
        base_name = self.money.base_name
        shares = percent_of(values, self.money.base)
        shares = shares[shares > 0]
        if not len(shares):
            return
        least = 1 if np.nanmax(values) < 100 else 0.1
        # A small scheme is a tiny share of GDP, and a closing one dwarfs its contributions.
        is_tiny = shares.max() < least and base_name != "GDP"
        is_huge = shares.min() > 500 and base_name != "contributions"
        if is_tiny or is_huge:
            raise self.table.error(
                f"{flow} is {shares[0]:.3g}% of {base_name}",
                advice="give both in one unit or, if it holds percents, name the column "
                f"{RATE_OF[flow]} with --column",
            )

    def _takes_implied_percent(self, flow: str, column: str) -> bool:
        """Decide whether a percent in a title or a span is this column's, and label it so."""
        table, label = self.table, self.table.label(column)
        if not label.to_percent:
            return False
        values = table.read(column, gaps=True).values
        if not self.money.base_columns:
            applies = True
        elif label.source == "title" and RATE_OF[flow] in table and label.of:
            applies = False  # the title is about the rate beside it
        else:
            applies = self._is_nearer_as_percent(flow, column, values)
            is_small = np.nanmax(values) <= 100 and flow == "outgo"
            if not applies and is_small and label.source == "title":
                table.warnings.append(
                    f"A title speaks of percent, but {quoted(label.text)} was read as an amount; "
                    'if it is a percent, say so, as in --column "outgo=HEADER (%)".'
                )
        table.relabel(column, source="header", to_percent=label.to_percent if applies else None)
        if applies:
            of = f" of {label.of}" if label.of else ""
            table.notes.append(
                f"{quoted(label.text)} was taken to be under the unit of percent{of}."
            )
        return applies

    def _is_nearer_as_percent(self, flow: str, column: str, values: Array) -> bool:
        """Whether a column is nearer the usual size of its flow as percents than as amounts."""
        table, money, label = self.table, self.money, self.table.label(column)
        if self.outgo is None:
            usual = _USUAL_COST[money.base_name] * money.base
        else:
            usual = self.outgo * _SMALL_FLOWS.get(flow, 1)
        lacks_gdp = label.of == "GDP" and "gdp" not in table
        base = money.base if lacks_gdp else money.base_for(column)
        with np.errstate(all="ignore"):
            readings = np.array([values, values * (label.to_percent or 1) / 100 * base])
            distances = np.abs(np.log(readings / usual))
        usable = np.isfinite(distances).all(axis=0)
        if not usable.any():
            return False
        as_amount, as_percent = distances[:, usable].mean(axis=1)
        if max(as_amount, as_percent) < 1.5 * min(as_amount, as_percent) + 0.05:
            statement = (
                f"{quoted(label.text)} may or may not be under the percent unit to its left or "
                "above it"
            )
            advice = "put a unit in its own header"
            if label.source != "title":
                raise table.error(statement, advice)
            table.warnings.append(f"{statement}; {advice}.")
        return bool(as_percent < as_amount)
