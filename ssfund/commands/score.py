"""What reforms do to the balance, alone and as a package."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Remark, Topic
from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, YEAR, Chart, Column, Layout, Units, gap_column
from ssfund.engines import score as method
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command, load_scenario, load_scenarios
from ssfund.inputs.flags import Flag
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import (
    DEFAULT_DATA,
    Data,
    Inputs,
    OneChange,
    load_cases,
    read_changes,
)
from ssfund.output.figure import COLOURS, GREY, pen, years_on
from ssfund.reading.bundled import catalog, is_scenario
from ssfund.reading.scenarios import provisions as menu
from ssfund.reforms.apply import check_package, clash
from ssfund.reforms.levers.change import Change, Figure
from ssfund.reforms.scenario import Scenario, as_typed

_One = OneChange | os.PathLike[str] | Scenario
_LAYOUT = Layout(
    "What each change does to the actuarial balance",
    [
        Column("provision", "Name"),
        Column("balance_change", "Change\nin the\nbalance", 2, signed=True, discounted=True),
        Column("actuarial_balance", "Balance\nafter it", 2, signed=True, discounted=True),
        replace(gap_column("shortfall_closed", "% of\nthe gap\nclosed"), discounted=True),
        gap_column("final_year_closed", "% of the\nfinal year's\ngap closed"),
        Column("ten_year_change", "Ten-year\nchange", "money", signed=True),
        DEPLETION,
        Column("scored_by", "Scored\nby"),
        Column("what", "What it does", prose=True),
    ],
)
_BY_YEAR = Layout(
    "What each change does in each year",
    [
        YEAR,
        Column("cost_rate_change", "Cost\nrate", 2, signed=True),
        Column("income_rate_change", "Income\nrate", 2, signed=True),
        Column("balance_change", "Yearly\nbalance", 2, signed=True),
        Column("amount", "Amount", "money", signed=True),
    ],
    split=Column("provision"),
)


def answer(cases: Sequence[Case], *, changes: Sequence[Change], by_year: bool) -> Result:
    """The scores of changes, or with none of every provision, on cases that are already built."""

    def engine(case: Case) -> Result:
        if not changes:
            return with_each_fund(case, _every_provision(case, by_year))
        reformed = case.with_only([*case.scenario.changes, *changes])
        check_package(reformed.scenario.changes)
        found = method.score(
            case.plus, case.kind, changes, len(changes) > 1, by_year, case.models.today
        )
        if case.models.has_law:
            found.warnings += _errors_in_the_table(changes)
        return with_each_fund(reformed, found, after=1)

    has_levers = any(change.is_lever for change in changes)
    found = run_each(cases, engine, uses_population=has_levers, uses_law=has_levers)
    chart = Chart("What each change does to the yearly balance", _draw, 1, {"by_year": True})
    return found.shown(_BY_YEAR if by_year else _LAYOUT, chart)


def _errors_in_the_table(changes: Sequence[Change]) -> list[str]:
    """The known errors of the figures that only a score shows. Any other is the projection's."""
    errors = (item for change in changes for item in change.known_errors().items())
    topics = {Figure.FIRST_TEN_YEARS: Topic.EARLY_ERROR, Figure.LAST_YEAR: Topic.LAST_YEAR_ERROR}
    return [Remark(line, topic=topics[figure]) for figure, line in errors if figure in topics]


def _every_provision(case: Case, by_year: bool) -> Result:
    if case.loaded.baseline not in catalog()["provisions"]:
        raise SsfundError(
            "with no change to score it lists SSA's provisions, which are not for "
            f"{case.loaded.name}",
            advice='name one with no --change before it, as in: ssfund score "tax_rate: {2030: 1}"',
        )
    every = [menu.provision_named(name, "score") for name in menu.provisions()]
    open_to = [p for p in every if not any(clash(p, change) for change in case.scenario.changes)]
    if not open_to:
        raise SsfundError(f"{case.scenario.name} already sets every provision's lever")
    found = method.score(case.plus, case.kind, open_to, False, by_year, case.models.today)
    if len(open_to) < len(every):
        found.notes.append("Provisions for levers that the scenario sets are left out.")
    return found


@command('"cola: {2027: -0.3}" E2.1', views=["all", "provisions"], plots=True)
def score(
    provisions: Annotated[_One | Sequence[_One], Flag("CHANGE", positional=True)] = (),
    *,
    all: bool = False,
    by_year: bool = False,
    data: Data = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """What changes do to the actuarial balance, alone and as a package.

    interaction = the package's change in the balance − the sum of its parts'

    Args:
        provisions: Each is a provision such as E2.1, a scenario, or one change written inline.
            'ssfund list levers' and 'ssfund list provisions' have them all.
        all: Score every one of SSA's provisions alone. That is also the default.
        by_year: Give each change's effect in every year.

    Returns:
        provision, balance_change, final_year_change, shortfall_closed, depletion_year,
        actuarial_balance, what, years_in_debt, scored_by, interaction, end_year, ten_year_change
        and final_year_closed. Two or more changes add a last row, "package", which alone has an
        interaction. With `by_year`: provision, year, cost_rate_change, income_rate_change,
        balance_change and amount.
    """
    chosen, (scenario,) = list[Change](), load_scenarios(inputs.get("scenario"))
    for given in arguments.several(provisions):
        if isinstance(given, Scenario | os.PathLike) or _names_scenario(text := as_typed(given)):
            reform = load_scenario(given)
            chosen, scenario = [*chosen, *reform.changes], _baseline(scenario, reform)
        else:
            chosen += read_changes(text, "score")
    if chosen and all:
        raise SsfundError(
            "lists every provision; leave it out to score the ones named", about="--all"
        )
    cases = load_cases(data, inputs | {"scenario": scenario})
    return answer(cases, changes=chosen, by_year=by_year)


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    for index, (name, rows) in enumerate(frame.groupby("provision", sort=False)):
        # Past the colours, a line is told from its twin by its dashes.
        style = pen(index) | {"linestyle": pen(index + index // len(COLOURS))["linestyle"]}
        if name == "package":
            style = {"color": "black", "linewidth": 2.6}
        ax.plot(rows["year"], rows["balance_change"], label=name, **style)
    ax.axhline(0, color=GREY, linewidth=0.8)
    years_on(ax.xaxis)
    ax.set(ylabel=units.rate)


def _names_scenario(text: str) -> bool:
    return os.path.isfile(text) or (is_scenario(text) and ": " not in text)


def _baseline(scenario: Scenario, reform: Scenario) -> Scenario:
    """A scored scenario is scored on its own data and assumptions, if it has any."""
    if not reform.changes:
        raise SsfundError(f"{reform.name} has no changes to score; give it with --scenario instead")
    ours, theirs = (
        replace(
            s, name="", title="", changes=(), options={}, places={}, data=s.data or (DEFAULT_DATA,)
        )
        for s in (scenario, reform)
    )
    if theirs == ours or replace(theirs, data=reform.data) == Scenario():
        return scenario
    if ours != Scenario(data=(DEFAULT_DATA,)):
        raise SsfundError(
            f"{reform.name} and {scenario.name} differ in their data or assumptions, so they "
            "cannot be scored together"
        )
    return replace(theirs, name=reform.name, changes=scenario.changes, places=reform.places)
