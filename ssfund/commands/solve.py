"""What would it take? The tax rise, benefit cut or other setting that is enough."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.errors import SsfundError
from ssfund.core.projection import Projection, base_words
from ssfund.core.remarks import Remark, Topic
from ssfund.core.result import Result
from ssfund.core.views import Chart, Column, Layout, Units, nothing_in, same
from ssfund.engines import solve as method
from ssfund.engines.solve_setting import Answer, as_pasted, find, refuse_too_late, solve_setting
from ssfund.fund.funded import funded_words
from ssfund.fund.kind import Kind
from ssfund.inputs import arguments
from ssfund.inputs.answers import naming_headers, run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Percent, Year, Years
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import GREY, YEARS_OF_OUTGO, pen, until_depleted, years_on
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.open import OpenChange


def _has_x(table: pd.DataFrame) -> bool:
    """Whether every compared input was solved for an x."""
    return "setting" in table and bool(table["setting"].notna().all())


def _x_is_enough(table: pd.DataFrame) -> bool:
    return _has_x(table) and bool(table["value"].notna().all())


def _x_column(name: str, header: str, empty: str = "") -> Column:
    """The values of x, as they can be pasted into a change."""
    return Column(
        name,
        header,
        empty=empty,
        cell=lambda row: empty if pd.isna(row[name]) else as_pasted(row[name]),
    )


def _layout(base: Base, in_percent: bool) -> Layout:
    def fund(name: str, header: str) -> Column:
        if not in_percent:
            return Column(name, f"{header}, years of outgo", 2)
        return Column(name, f"{header}, % of the next year's outgo", 0, scale=100)

    return Layout(
        "What it would take",
        [
            Column("start_year", "From", unless=_has_x),
            Column("setting", "x stands for"),
            _x_column("value", "x", empty="none"),
            replace(
                _x_column("best_value", "The nearest value"), unless=same("value", "best_value")
            ),
            Column("tax_increase", f"{base.rise_heading}, {base.points}", 2, unless=_x_is_enough),
            Column("benefit_cut", "And benefit cut, %", 2, unless=_has_x),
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

    def goal_of(p: Projection, first: int | None) -> method.Goal:
        goal = method.Goal.of(p, first, year, target, pair, no_deficit, borrow)
        return replace(goal, in_percent=in_percent)

    # A case with an x is solved first, so that its remarks are those of the change as solved.
    results: dict[str, Result] = {}
    solved_cases = []
    for case in cases:
        asked = case
        with naming_headers(case):
            if (change := _open_change(case)) is None:
                goal = goal_of(case.projection, start)
                found = method.solve(case.projection, case.kind, goal, ramp, benefit_share)
            else:
                _refuse_sizing_flags(None if no_deficit else start, ramp, benefit_share)
                first = start or _first_date(change, case.loaded, no_deficit)
                goal = goal_of(case.loaded, first)
                case, x, found = solve_for_x(case, change, goal)
                refuse_too_late(case.projection, goal, x)
                if no_deficit and first is None:
                    found.notes.append(_counts_from_the_first_year(case.loaded))
        if case.kind is Kind.PAY_AS_YOU_GO and goal.target is not None:
            found.findings += _without_a_fund(asked, goal, ramp, benefit_share)
        if case.kind is Kind.FUNDED and found.said_on(Topic.PAID_FOR):
            verdict = "Nothing is shown to be spare, and this answer is no advice."
            found.findings.insert(0, f"{funded_words(case.loaded)} {verdict}")
        if case.loaded.fund == "OASDI":
            note = "This is for OASI and DI combined, as if tax could be moved between them."
            found.findings.append(Remark(note, topic=Topic.EACH_FUND))
        results[case.loaded.name] = found
        solved_cases.append(case)

    chart = Chart("The fund ratio before and after the change", _draw)
    found = run_each(solved_cases, lambda case: results[case.loaded.name])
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

    Write x for one number or year of any change, as in "cola: {2027: x}", to find that instead.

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
        With an x: setting, value and best_value. If no value is enough, `value` is empty, and
        tax_increase is what is still needed with best_value.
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


def _without_a_fund(case: Case, goal: method.Goal, ramp: int, benefit_share: float) -> list[str]:
    """For a pay-as-you-go scheme, the answer that builds no fund, unless that was asked for."""
    if (plain := goal.without_a_fund) == goal:
        return []
    extra = "also builds a reserve" if goal.target else "allows no borrowing on the way"
    statement = f"The scheme has no fund, and this answer {extra}."
    try:
        if change := _open_change(case):
            _, x, found = solve_for_x(case, change, plain)
            answer = f"an x of {as_pasted(x.quotable)}" if x.crossing else ""
        else:
            found = method.solve(case.projection, case.kind, plain, ramp, benefit_share)
            row, base = found.table.iloc[0], base_words(case.loaded)
            answer = method.in_words(row["tax_increase"], row["benefit_cut"], base, base.tax)
    except SsfundError:  # nothing meets that goal exactly, which its own run would explain
        answer = ""
    if answer:
        end, years = found.table["end_year"][0], found.table["years_in_debt"][0]
        borrowing = f", with debt in {years} of the years before" if years else ""
        statement += f" To end {end} with no fund and no debt takes {answer}{borrowing}."
    advice = "--target 0 --borrow asks for no fund."
    return [Remark(statement, advice=advice, flags=("--target", "--borrow"))]


def _open_change(case: Case) -> OpenChange | None:
    changes = [change for change in case.scenario.changes if isinstance(change, OpenChange)]
    if len(changes) > 1:
        raise SsfundError(
            f"x stands for {' and for '.join(change.path for change in changes)}",
            advice="solve finds one at a time, so give the rest their values",
        )
    return changes[0] if changes else None


def _refuse_sizing_flags(start: int | None, ramp: int, benefit_share: float) -> None:
    given = {"--start": start is not None, "--ramp": ramp != 1, "--benefit-share": benefit_share}
    if flag := next((flag for flag, is_given in given.items() if is_given), None):
        raise SsfundError(
            "shapes a tax rise or a benefit cut, and here x is solved for",
            about=flag,
            advice="leave it out, and write the years in the change itself",
        )


def _first_date(change: OpenChange, data: Projection, no_deficit: bool) -> int | None:
    """A fund that never falls is asked for from the change's first year, unless that is x."""
    if not no_deficit or change.first_date is None:
        return None
    return min(max(change.first_date, data.first_year), data.last_year)


def _counts_from_the_first_year(data: Projection) -> Remark:
    return Remark(
        f"x is the change's first year, so deficits count from {data.first_year}.",
        advice="Give --start to count them from a later year.",
        flags=("--start",),
    )


def solve_for_x(case: Case, change: OpenChange, goal: method.Goal) -> tuple[Case, Answer, Result]:
    """The case with the change as solved, the value that was found, and the result."""
    # The change has its own dates, so debt counts in every year.
    goal = replace(goal, counts_earlier_debt=True)

    def with_x(filled: Sequence[Change]) -> Case:
        changes = case.scenario.changes
        position = changes.index(change)
        return case.with_only([*changes[:position], *filled, *changes[position + 1 :]])

    try:
        before, is_needed = with_x([]).projection, False
    except SsfundError:
        # An earliest age, say, may be valid only beside the retirement age that x sets.
        before, is_needed = case.current_law, True
    answer = find(lambda filled: with_x(filled).projection, before, change, goal)
    solved = with_x([change.fill(answer.value)])
    after, today = solved.projection, case.models.today
    return solved, answer, solve_setting(before, after, change, goal, answer, is_needed, today)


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
