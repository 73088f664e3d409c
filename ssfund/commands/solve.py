"""What would it take? The least tax rise or benefit cut that meets a condition."""

from collections.abc import Sequence
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.result import Result
from ssfund.core.views import Chart, Column, Layout, nothing_in
from ssfund.engines import solve as method
from ssfund.inputs import arguments
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Percent, Year, Years
from ssfund.inputs.inputs import Data, Inputs, compare
from ssfund.output.figure import GREY, YEARS_OF_OUTGO, pen, until_depleted

_LAYOUT = Layout(
    "What it would take",
    [
        Column("start_year", "From"),
        Column("tax_increase", "Payroll tax rise, points", 2),
        Column("benefit_cut", "And benefit cut, %", 2),
        Column("share_of_gdp", "The change, % of GDP", 2),
        Column("tax_rate", "Payroll tax at the end, %", 2),
        Column("binding_year", "Tightest year", empty="none"),
        Column("final_ratio", "Final fund, years of outgo", 2),
        Column("lowest_ratio", "Lowest fund, years of outgo", 2),
        Column("years_in_debt", "Years in debt", unless=nothing_in("years_in_debt")),
    ],
    turned=True,
)


@command(
    "--start 2030 --ramp 10 --benefit-share 40",
    views=("target", "steady", "no_deficit"),
    plots=True,
)
def solve(
    data: Data = None,
    *,
    start: Year = None,
    year: Year = None,
    target: Annotated[float | None, Flag("YEARS")] = None,
    steady: Annotated[str | Sequence[int] | None, Flag("A,B")] = None,
    no_deficit: bool = False,
    ramp: Years = 1,
    benefit_share: Percent = 0.0,
    borrow: bool = False,
    **inputs: Unpack[Inputs],
) -> Result:
    """The least change that meets a condition with no year in debt.

    x = max over t of −M(t) / M′(t)

    Each M(t) is a margin that must not be negative, such as the fund at the end of year t, and M′
    is what one unit of the change adds to it.

    Args:
        start: The first year of the change; by default the first of the data.
        year: The last year that counts; by default the 75th.
        target: The condition is this final fund, in years of the next year's outgo. Default: 1.
        steady: The condition is a fund ratio in year B no lower than in year A.
        no_deficit: The condition is a fund that never falls.
        ramp: Phase the change in by equal steps over this many years.
        benefit_share: Take this percent of the cut that would do it alone; the rest is tax.
        borrow: Allow debt on the way.

    Returns:
        One row: tax_increase and benefit_cut, which act together; tax_rate in the last year;
        binding_year; final_ratio and lowest_ratio, in years of outgo; start_year, end_year,
        tax_increase_alone, benefit_cut_alone, first_debt_year, years_in_debt and share_of_gdp.
    """
    pair = None if steady is None else arguments.numbers("--steady", steady)

    def engine(case: Case) -> Result:
        goal = method.Goal.of(case.projection, start, year, target, pair, no_deficit, borrow)
        return method.solve(case.projection, goal, ramp, benefit_share)

    chart = Chart("The fund ratio before and after the change", _draw)
    return compare(data, inputs, engine).shown(_LAYOUT, chart)


def _draw(axes: list[Any], frame: pd.DataFrame, money: str) -> None:
    (ax,) = axes
    ax.plot(frame["year"], frame["after"], label="After", **pen(0))
    ax.plot(
        frame["year"], until_depleted(frame["before"]), label="Before, until depleted", **pen(1)
    )
    for year, ratio in frame.loc[frame["binds"], ["year", "after"]].to_numpy():
        ax.plot(year, ratio, "o", color=GREY, label=f"Tightest year, {year:.0f}")
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.set(xlabel="Year", ylabel=YEARS_OF_OUTGO)
