"""The Trustees' summary measures, and the tax rise or benefit cut for solvency."""

from collections.abc import Sequence
from typing import Annotated, Unpack

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, Column, Layout, nothing_in, payable_column
from ssfund.engines import solvency as method
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Year
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, load_cases


def answer(
    cases: Sequence[Case], *, years: int | Sequence[int] | str | None, start: int | None
) -> Result:
    """The command's result for cases that are already built."""
    periods = None if years is None else arguments.numbers("--years", years)

    def engine(case: Case) -> Result:
        return with_each_fund(case, method.solvency(case.projection, periods, start))

    found = run_each(cases, engine)
    return found.shown(_layout(found.base, borrows=bool(found.rows_to_read["years_in_debt"].any())))


@command("--start 2034", answer=answer)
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
    return answer(load_cases(data, inputs), years=years, start=start)


def _layout(base: Base, borrows: bool) -> Layout:
    rise = "Tax rise" if borrows else "Tax rise for solvency"
    return Layout(
        "Solvency",
        [
            Column("years", "Period", cell=lambda row: f"{row['years']} years"),
            Column("end_year", "Ends in"),
            Column("income_rate", f"Income rate, {base.percent}", 2),
            Column("cost_rate", f"Cost rate, {base.percent}", 2),
            Column("actuarial_balance", f"Actuarial balance, {base.percent}", 2, signed=True),
            Column("share_of_gdp", "The deficit, % of GDP", 2),
            Column("unfunded_obligation", "Unfunded obligation", "money"),
            DEPLETION,
            payable_column("payable_at_depletion", "Benefits payable then, %"),
            payable_column("payable_at_end", "Payable at the end, %"),
            Column("tax_increase", f"{rise}, {base.points}", 2),
            Column("benefit_cut", "Or benefit cut, %", 1),
            Column(
                "years_in_debt", "Years in debt with that rise", unless=nothing_in("years_in_debt")
            ),
        ],
        turned=True,
    )
