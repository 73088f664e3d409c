"""Which generations pay and draw, and which bear a reform."""

from collections.abc import Sequence
from typing import Annotated, Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.remarks import Remark, Topic, routine
from ssfund.core.result import Result
from ssfund.core.views import Chart, Column, Layout, Units
from ssfund.demography.cohorts import forecast_for
from ssfund.engines import generations as method
from ssfund.fund.outcome import has_idle_yield
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import COLOURS, GREY, years_on

_NAMES = {"state": "The state", "total": "Total"}
# Where a model knows no pension age, the retired are the Statement's.
_RETIRED_FROM = 62


def _unchanged(table: pd.DataFrame) -> bool:
    return bool((table["net_change"] == 0).all())


def _layout(by_cohort: bool) -> Layout:
    columns = [
        Column("group", "Born in" if by_cohort else "Who", names=_NAMES),
        Column("income", "They\npay", "money", empty="unknown"),
        Column("cost", "They\ndraw", "money", empty="unknown"),
        Column("net", "Net to\nthe fund", "money", signed=True, empty="unknown"),
        Column("net_current_law", "Under\ncurrent law", "money", signed=True, unless=_unchanged),
        Column(
            "net_change", "They\nbear", "money", signed=True, empty="unknown", unless=_unchanged
        ),
    ]
    if by_cohort:
        columns.append(Column("cut_short", "Cut short by\nthe horizon", cell=_cut_short))
    return Layout("Cost and income by generation", columns)


def _cut_short(row: Any) -> str:
    return "yes" if row["cut_short"] and row["group"] != "total" else ""


def answer(cases: Sequence[Case], *, years: int | None, by_cohort: bool) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        # Tax that only passes between the funds is no one's burden, so both sides have it.
        moves = [change for change in case.scenario.changes if change.name == "reallocate"]
        sides = case.with_only(moves).projection, case.projection, case.scenario.changes
        found = method.generations(*sides, *_by_age(case), years, by_cohort)
        if case.models.scores_levers and not case.models.has_law:
            _add_run_off_remarks(found, case)
        if has_idle_yield(case.current_law, case.projection):
            withheld = "No obligation is quoted, as it counts a yield on a fund that is gone."
            found.findings = [withheld, *found.said_on(Topic.BURDEN, Topic.LEFT_OUT)]
        if moves:
            found.notes.append("No generation bears reallocate, so current law has it here too.")
        return found

    chart = Chart("Each generation's net payment to the fund", _draw, 1, {"by_cohort": True})
    found = run_each(cases, engine, uses_population=True, uses_law=True)
    return found.shown(_layout(by_cohort), chart)


@command(
    '--by-cohort --change "cola: {2027: -0.3}"', views=["by_cohort"], plots=True, answer=answer
)
def generations(
    data: Data = None,
    *,
    years: Annotated[int | None, Flag("YEARS")] = None,
    by_cohort: bool = False,
    **inputs: Unpack[Inputs],
) -> Result:
    """The present value of income and cost for the retired, the working and future members.

    closed group's obligation = the first two groups' cost − their income − the reserve

    Args:
        years: The valuation period; by default 75 years, or all of shorter data.
        by_cohort: Give a row for each ten years of birth.

    Returns:
        group, income, cost, net, net_change (what the group bears), net_current_law, cut_short,
        open_group_obligation, closed_group_obligation, and other_income and other_income_change:
        the part of income, and of the change, that is the state's. The last row is the total.
    """

    return answer(load_cases(data, inputs), years=years, by_cohort=by_cohort)


def _by_age(case: Case) -> tuple[tuple[method.ByAge, method.ByAge], int]:
    """The weights before and after the changes, and the age from which people are retired."""
    assumptions, count, fund = case.scenario.assumptions, len(case.loaded), case.loaded.fund
    if not (case.models.scores_levers or case.levers):
        population = case.models.population
        pay, outgo = forecast_for(population, assumptions, count).flows_by_age()
        return (same := method.ByAge(pay, outgo, outgo), same), _RETIRED_FROM
    now, after = (case.models.reform(levers, assumptions, count) for levers in ((), case.levers))
    pay = now.outlook.forecast.flows_by_age()[0]
    retired_from = int(np.ceil(now.outlook.earliest_age))
    before, later = (method.ByAge(pay, r.by_age(fund), r.taxed_by_age(fund)) for r in (now, after))
    if case.models.has_law:
        return (before, later), retired_from
    from ssfund.reforms.model.scheme import run_off

    outgo = case.current_law.outgo
    in_payment = outgo[0] * run_off(now.outlook, retired_from)
    return method.with_run_off(before, later, in_payment, outgo, retired_from), retired_from


def _add_run_off_remarks(found: Result, case: Case) -> None:
    """Say how a scheme's pensions in payment are run off, and warn if their rises are a guess."""
    model = case.models.population
    note = "Pensions that are already paid follow their indexation and deaths."
    found.notes.append(routine(f"{note} The rest of outgo goes to younger people."))
    is_given = not model.country or "central.inflation" in model.origin.given
    if case.loaded.cpi is None and not is_given and model.wage_indexation < 1:
        statement = (
            f"{case.loaded.name} has no price index, so the pensions that are already paid are "
            f"indexed at inflation of {model.inflation:z.2f}% a year. With less, the oldest group "
            "draws less."
        )
        advice = "Give the valuation's own rate as central.inflation in the population."
        found.warnings.append(Remark(statement, advice=advice, topic=Topic.BURDEN))


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    rows = frame[frame["group"] != "total"]
    is_change = not _unchanged(rows) and rows["net_change"].notna().all()
    column = "net_change" if is_change else "net_current_law"
    decades = rows["group"].str[:4].astype(int)
    for is_cut, label, hatch in (
        (False, "Counted to the end of life", ""),
        (True, "Cut short by the horizon", "//"),
    ):
        own = rows["cut_short"] == is_cut
        style = {"color": COLOURS[5 if is_cut else 0], "hatch": hatch, "edgecolor": "white"}
        ax.bar(decades[own] + 5, rows.loc[own, column], width=9, label=label, **style)
    ax.axhline(0, color=GREY, linewidth=0.8)
    title = (
        "What they bear of the change" if is_change else "Taxes less benefits, under current law"
    )
    years_on(ax.xaxis, "Year of birth")
    ax.set(ylabel=units.money, title=title)
