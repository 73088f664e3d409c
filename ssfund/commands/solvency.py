"""The Trustees' summary measures, and the tax rise or benefit cut for solvency."""

from collections.abc import Sequence
from typing import Annotated, Unpack

from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, Column, Layout, nothing_in
from ssfund.engines import solvency as method
from ssfund.inputs import arguments
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Year
from ssfund.inputs.inputs import Data, Inputs, compare


@command("--start 2034")
def solvency(
    data: Data = None,
    *,
    years: Annotated[int | Sequence[int] | str | None, Flag("YEARS")] = None,
    start: Year = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """The Trustees' summary measures, and the tax rise or benefit cut for solvency.

    balance = 100 · (reserve + PV(income) − PV(outgo) − PV(next year's outgo)) / PV(payroll)

    The rise and the cut are the least that leave no year in debt. If the fund is gone before
    `start`, they only bring it back to zero at the period's end.

    Args:
        years: The valuation periods; by default those of 25, 50 and 75 years that fit.
        start: The first year of the tax rise or benefit cut.

    Returns:
        years, income_rate, cost_rate, actuarial_balance, unfunded_obligation, depletion_year,
        payable_at_depletion, tax_increase, benefit_cut, end_year, payable_at_end, share_of_gdp if
        the data has GDP, years_in_debt under the rise, and base: what rates are a percent of.
    """
    periods = None if years is None else arguments.numbers("--years", years)
    found = compare(
        data, inputs, lambda c: c.beside_oasi(method.solvency(c.projection, periods, start))
    )
    return found.shown(_layout(borrows=bool(found.table["years_in_debt"].any())))


def _layout(borrows: bool) -> Layout:
    return Layout(
        "Solvency",
        [
            Column("years", "Period", cell=lambda row: f"{row['years']} years"),
            Column("end_year", "Ends in"),
            Column("income_rate", "Income rate, % of payroll", 2),
            Column("cost_rate", "Cost rate, % of payroll", 2),
            Column("actuarial_balance", "Actuarial balance, % of payroll", 2, signed=True),
            Column("share_of_gdp", "The deficit, % of GDP", 2),
            Column("unfunded_obligation", "Unfunded obligation", "money"),
            DEPLETION,
            Column("payable_at_depletion", "Benefits payable then, %", 0),
            Column("payable_at_end", "Payable at the end, %", 0),
            Column("tax_increase", f"Tax rise{'' if borrows else ' for solvency'}, points", 2),
            Column("benefit_cut", "Or benefit cut, %", 1),
            Column(
                "years_in_debt", "Years in debt with that rise", unless=nothing_in("years_in_debt")
            ),
        ],
        turned=True,
    )
