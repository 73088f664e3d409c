"""The Trustees' summary measures, and the tax rise or benefit cut for solvency."""

from collections.abc import Sequence
from typing import Annotated, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, Column, Layout, has_no_fund, nothing_in, payable_column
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
        return with_each_fund(case, method.solvency(case.projection, case.kind, periods, start))

    found = run_each(cases, engine)
    return found.shown(_layout(found.base, found.rows_to_read))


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


def _layout(base: Base, rows: pd.DataFrame) -> Layout:
    rise = "Rise that avoids all debt" if has_no_fund(rows) else "Tax rise for solvency"
    if rows["years_in_debt"].any():
        rise = "Tax rise"
    return Layout(
        "Solvency",
        [
            Column("years", "Period", cell=lambda row: f"{row['years']} years"),
            Column("end_year", "Ends in"),
            Column("income_rate", f"Income rate, {base.percent}", 2, discounted=True),
            Column("cost_rate", f"Cost rate, {base.percent}", 2, discounted=True),
            Column(
                "actuarial_balance",
                f"Actuarial balance, {base.percent}",
                2,
                signed=True,
                discounted=True,
            ),
            Column("share_of_gdp", "The deficit, % of GDP", 2, discounted=True),
            Column("unfunded_obligation", "Unfunded obligation", "money", discounted=True),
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
