"""What would it take? The least tax rise or benefit cut that meets a condition."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.remarks import Remark, Topic
from ssfund.core.result import Result
from ssfund.core.views import Chart, Column, Layout, Units, nothing_in
from ssfund.engines import solve as method
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Percent, Year, Years
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import GREY, YEARS_OF_OUTGO, pen, until_depleted, years_on


def _layout(base: Base, in_percent: bool) -> Layout:
    def fund(name: str, header: str) -> Column:
        if not in_percent:
            return Column(name, f"{header}, years of outgo", 2)
        return Column(name, f"{header}, % of the next year's outgo", 0, scale=100)

    return Layout(
        "What it would take",
        [
            Column("start_year", "From"),
            Column("tax_increase", f"{base.rise_heading}, {base.points}", 2),
            Column("benefit_cut", "And benefit cut, %", 2),
            Column("share_of_gdp", "The change, % of GDP", 2),
            Column("tax_rate", f"{base.tax_heading} at the end, %", 2),
            Column("binding_year", "Tightest year", empty="none"),
            fund("final_ratio", "Final fund"),
            fund("lowest_ratio", "Lowest fund"),
            Column("years_in_debt", "Years in debt", unless=nothing_in("years_in_debt")),
        ],
        turned=True,
    )


def answer(
    cases: Sequence[Case],
    *,
    start: int | None,
    year: int | None,
    target: float | None,
    steady: str | Sequence[int] | None,
    no_deficit: bool,
    ramp: int,
    benefit_share: float,
    borrow: bool,
    in_percent: bool = False,
) -> Result:
    """The command's result for cases that are already built.

    With `in_percent` it words the fund in percent of outgo, as the pages do, and not in years.
    """
    pair = None if steady is None else arguments.numbers("--steady", steady)

    def engine(case: Case) -> Result:
        goal = method.Goal.of(case.projection, start, year, target, pair, no_deficit, borrow)
        found = method.solve(
            case.projection, replace(goal, in_percent=in_percent), ramp, benefit_share
        )
        if case.loaded.fund == "OASDI":
            note = "This is for OASI and DI combined, as if tax could be moved between them."
            found.findings.append(Remark(note, topic=Topic.EACH_FUND))
        return found

    chart = Chart("The fund ratio before and after the change", _draw)
    found = run_each(cases, engine)
    return found.shown(_layout(found.base, in_percent), chart)


@command(
    "--start 2030 --ramp 10 --benefit-share 40",
    views=("target", "steady", "no_deficit"),
    plots=True,
    answer=answer,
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
    return answer(
        load_cases(data, inputs),
        start=start,
        year=year,
        target=target,
        steady=steady,
        no_deficit=no_deficit,
        ramp=ramp,
        benefit_share=benefit_share,
        borrow=borrow,
    )


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    ax.plot(frame["year"], frame["after"], label="After", **pen(0))
    ax.plot(
        frame["year"], until_depleted(frame["before"]), label="Before, until depleted", **pen(1)
    )
    for year, ratio in frame.loc[frame["binds"], ["year", "after"]].to_numpy():
        ax.plot(year, ratio, "o", color=GREY, label=f"Tightest year, {year:.0f}")
    ax.axhline(0, color=GREY, linewidth=0.8)
    years_on(ax.xaxis)
    ax.set(ylabel=YEARS_OF_OUTGO)
