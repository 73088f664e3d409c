"""Stage 6: outgo and the parts of income, as amounts in one unit and for every year."""

from typing import NamedTuple

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array, percent_of

from .base import is_percent
from .columns import FLOWS, RATE_OF
from .money import Money, refuse_zeros
from .series import has_gaps

PARTS_OF_INCOME = ("contributions", "other_income", "benefit_tax")
_SMALL_FLOWS = ("benefit_tax", "other_income")
# A rate below this could be a fraction: that of a small flow, and that of any other.
_SMALL_FRACTION, FRACTION_OF_BASE = 0.02, 1.0


class Flows(NamedTuple):
    """`amounts` has each flow that the table gives, by its name in `FLOWS`.

    Each has the shape (years,). `rounding`, (rows,), is how far they may be off together.
    """

    amounts: dict[str, Array]
    rounding: Array

    @property
    def outgo(self) -> Array:
        """The one flow that every table has."""
        return self.amounts["outgo"]

    def or_zero(self, flow: str) -> Array:
        """Get a flow, shape (years,), or zeros if the table lacks it."""
        return self.amounts.get(flow, np.zeros_like(self.outgo))

    @property
    def parts_of_income(self) -> Array:
        """The sum of contributions, other income and the tax on benefits."""
        return np.asarray(sum(map(self.or_zero, PARTS_OF_INCOME)))

    @property
    def beyond_parts(self) -> Array:
        """What the column of income has beyond the sum of its parts."""
        return np.asarray(np.maximum(self.amounts["income"] - self.parts_of_income, 0))


def read_flows(money: Money) -> Flows:
    """Read every flow. Each column's unit must be settled."""
    table, reader = money.table, FlowReader(money)
    given = (flow for flow in FLOWS if table.parts(flow) or RATE_OF[flow] in table)
    amounts = {flow: reader.read(flow) for flow in given}
    if gaps := spans(np.setdiff1d(np.arange(table.keys[0], table.keys[-1]), table.keys)):
        which = gaps if len(gaps) < 30 else f"all but the {len(table.keys)} given years"
        table.notes.append(f"Values for {which} are interpolated.")
    return Flows(amounts, reader.rounding)


def own_tax_base(tax_base: Array | None, payroll: Array) -> Array | None:
    """Drop a tax base that only repeats payroll. Both have the shape (years,)."""
    return None if tax_base is None or np.allclose(tax_base, payroll, 1e-12, 0) else tax_base


class FlowReader:
    """Reads one flow at a time, and adds up their `rounding`."""

    def __init__(self, money: Money) -> None:
        self.money = money
        self.table = money.table
        self.rounding: Array = np.zeros(len(money.table.keys))

    def read(self, flow: str) -> Array:
        """Read a flow, shape (years,), from its amounts or else its rates."""
        table, money, rate = self.table, self.money, RATE_OF[flow]
        columns = table.parts(flow) or [rate]
        rates: dict[str, Array] = {}
        amounts = []
        for column in columns:
            if is_percent(table, column):
                rates[column] = self._rates(flow, column, list(range(len(table.keys))))
                self.rounding += money.half_last_digit(column) / 100 * money.base_for(column)
            else:
                amounts.append(self._amounts(flow, column))
        from_rates = [each / 100 * money.base_for(column) for column, each in rates.items()]
        values = np.sum([*amounts, *from_rates], axis=0)
        has_both_forms = flow in table and rate in table
        if has_both_forms:
            self._refuse_other_rate(flow, values)
        if flow == "outgo":
            refuse_zeros(table, columns[0], values, may_start_late=True)

        if has_both_forms and has_gaps(table, values) and money.base.all():
            return money.at_rates(rate, 100 * values / money.base_for(rate))
        parts = [money.at_rates(column, each) for column, each in rates.items()]
        if amounts:
            parts.append(money.every_year(flow, np.sum(amounts, axis=0)))
        return np.asarray(np.sum(parts, axis=0))

    def _amounts(self, flow: str, column: str) -> Array:
        values = self.money.amounts(column)
        self.rounding += self.money.half_last_digit(column)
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
        """Refuse a flow whose column of rates disagrees with its amounts, shape (rows,)."""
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
