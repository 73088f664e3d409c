"""What five typical earners get, or one person: as scheduled, as payable, and under a reform."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Remark, Topic
from ssfund.core.result import Result, Source
from ssfund.core.views import YEAR, Chart, Column, Layout, Units, same
from ssfund.engines import earners as method
from ssfund.engines import person
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Age, Flag, Year
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import COLOURS
from ssfund.reforms.model.comparison import YEARS_PAST_DATA, Comparison

EARNERS = {
    name: name.replace("_", " ").capitalize()
    for name in ("very_low", "low", "medium", "high", "maximum", "twice_maximum")
} | {"own": "Your pay"}
TURNING_65 = Column("year", cell=lambda row: f"Turning 65 in {row['year']}")
Cohorts = Annotated[int | Sequence[int] | str | None, Flag("YEARS")]
# The default cohorts turn 65 in these years of the projection.
_YEARS = (10, 25, 50, 75)
_SAME_BENEFIT, _SAME_PAYABLE = same("reformed", "scheduled"), same("reformed_payable", "payable")


def _unchanged(table: pd.DataFrame) -> bool:
    """Whether the reform leaves both what is scheduled and what is payable as they are."""
    return _SAME_BENEFIT(table) and _SAME_PAYABLE(table)


_now = partial(Column, group="Current law")
_reformed = partial(Column, group="Under the reform", empty="unknown", unless=_unchanged)
_rate = partial(Column, group="Scheduled, % of pay")
_LAYOUT = Layout(
    "Typical earners' benefits",
    [
        Column("earner", "Earner", names=EARNERS),
        _now("scheduled", "Scheduled", 0),
        _now("payable", "Payable", 0),
        _reformed("reformed", "Scheduled", 0),
        _reformed("change", "Change\n%", 1, signed=True),
        _reformed("reformed_payable", "Payable", 0),
        _rate("replacement_rate_scheduled", "Current\nlaw", 1),
        _rate("replacement_rate", "Reform", 1, unless=_unchanged),
        Column(
            "replacement_rate_payable",
            "Payable,\n% of pay",
            1,
            unless=lambda table: not _unchanged(table),
        ),
    ],
    split=TURNING_65,
)


def _person_unchanged(table: pd.DataFrame) -> bool:
    same_promise = same("monthly_reformed", "monthly_scheduled")
    return same_promise(table) and same("monthly_reformed_payable", "monthly_payable")(table)


_BY_AGE = Layout(
    "Your monthly benefit",
    [
        Column("age", "Age"),
        YEAR,
        _now("monthly_scheduled", "Promised", 0),
        _now("monthly_payable", "Payable", 0, empty="unknown"),
        _reformed("monthly_reformed", "Promised", 0, unless=_person_unchanged),
        _reformed("monthly_reformed_payable", "Payable", 0, unless=_person_unchanged),
    ],
    keys=2,
)
_LINES = {
    "monthly_scheduled": "Current law, promised",
    "monthly_payable": "Current law, payable",
    "monthly_reformed": "Reform, promised",
    "monthly_reformed_payable": "Reform, payable",
}
# Each bar of the chart: its label, and its columns of benefits and of replacement rates.
_BARS = (
    ("Current law, scheduled", "scheduled", "replacement_rate_scheduled"),
    ("Current law, payable", "payable", "replacement_rate_payable"),
    ("Reform, scheduled", "reformed", "replacement_rate"),
    ("Reform, payable", "reformed_payable", "replacement_rate_reformed_payable"),
)


def answer(cases: Sequence[Case], *, year: Cohorts, claim_age: int, age: int | None) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        return for_earners(method.earners(*comparison_and_years(case, year), claim_age, age), case)

    when = "in their first year" if age is None else f"at {age}"
    return run_each(cases, engine, uses_population=True, uses_law=True).shown(
        _LAYOUT, Chart(f"What typical earners get {when}", _draw, 2)
    )


@command('--year 2050 --change "retirement_age: {2026: 67, 2038: 69}"', plots=True, answer=answer)
def earners(
    data: Data = None,
    *,
    year: Cohorts = None,
    claim_age: Age = 65,
    age: Annotated[int | None, Flag("AGE")] = None,
    born: Year = None,
    pay: Annotated[float | None, Flag("DOLLARS")] = None,
    benefit: Annotated[float | None, Flag("DOLLARS")] = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """A year's benefit and replacement rate of the Trustees' five typical earners.

    replacement rate = benefit / the best 35 years' mean pay, wage-indexed to the year before

    Args:
        year: The year of turning 65, or several; by default the 10th, 25th, 50th and 75th.
        claim_age: The age at which they claim.
        age: The age at which the benefit is shown; by default the age at claim.
        born: Give one person's monthly benefit by age instead: their year of birth.
        pay: With --born: their yearly pay, in first-year dollars, following the wage index.
        benefit: With --born, for someone who already draws: their monthly benefit now.

    Returns:
        earner, year; scheduled, payable and reformed, at the first year's prices; change, in
        percent of scheduled; replacement_rate of the reformed benefit, replacement_rate_scheduled,
        replacement_rate_payable, reformed_payable and replacement_rate_reformed_payable. With
        `born`: age, year, monthly_scheduled, monthly_payable, monthly_reformed and
        monthly_reformed_payable.
    """
    cases = load_cases(data, inputs)
    if born is None and pay is None and benefit is None:
        return answer(cases, year=year, claim_age=claim_age, age=age)
    if year is not None:
        raise SsfundError("is for the typical earners; with --born, leave it out", about="--year")
    return one_person(cases, born=born, pay=pay, benefit=benefit, claim_age=claim_age, age=age)


def one_person(
    cases: Sequence[Case],
    *,
    born: float | None,
    pay: float | None,
    benefit: float | None,
    claim_age: int = 65,
    age: int | None = None,
) -> Result:
    """The command's result for one person, on cases that are already built."""

    def engine(case: Case) -> Result:
        if born is not None and pay is not None and benefit is None:
            found = person.with_pay(_comparison(case), born, pay, claim_age, age)
        elif born is not None and benefit is not None and pay is None:
            found = person.with_benefit(_comparison(case), born, benefit, claim_age, age)
        else:
            raise SsfundError(
                "one person needs --born, and either --pay or --benefit",
                advice="give a yearly pay, or a monthly benefit if they already draw one",
            )
        if case.loaded.fund == "OASDI":
            found.subtitle += "; as if the retirement and disability funds were one"
            statement = "Your benefit comes from OASI, the fund for retirees. DI pays the disabled."
            advice = "--fund oasi gives what OASI can pay you alone, with no further law."
            which = Remark(statement, advice=advice, flags=("--fund",), topic=Topic.EACH_FUND)
            # The disclaimer stays last.
            *answer, left_out = found.findings
            found = for_earners(replace(found, findings=answer), case)
            return replace(found, findings=[*found.findings, which, left_out])
        return for_earners(found, case)

    found = run_each(cases, engine, uses_population=True, uses_law=True)
    return found.shown(_BY_AGE, Chart("Your monthly benefit, by age", _draw_by_age))


def _comparison(case: Case) -> Comparison:
    economy = case.models.economy(case.scenario.assumptions, len(case.loaded) + YEARS_PAST_DATA)
    return Comparison(economy, case.scenario.changes, case.current_law, case.projection)


def comparison_and_years(case: Case, year: Cohorts) -> tuple[Comparison, list[int]]:
    """Current law beside the scenario, and the cohorts that were asked for."""
    p = case.loaded
    usual = [p.first_year + min(nth, len(p)) - 1 for nth in _YEARS]
    years = usual if year is None else arguments.numbers("--year", year)
    return _comparison(case), years


def for_earners(found: Result, case: Case) -> Result:
    """A result whose amounts are a person's dollars, not the data's billions.

    Retirement benefits are OASI's, so it is told when that fund alone runs out.
    """
    p = case.loaded
    found = with_each_fund(case, found, after=len(found.findings), subject="What can be paid")
    return replace(found, sources=[Source(p.name, p.source)], money=f"{p.first_year} dollars")


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    year = frame["year"].max()
    bars = _BARS[:2] if _unchanged(frame) or frame["reformed"].isna().all() else _BARS
    last, medium = frame[frame["year"] == year], frame[frame["earner"] == "medium"]
    width = 0.8 / len(bars)
    for index, (label, benefit, rate) in enumerate(bars):
        hatch = "//" if index % 2 else ""
        style = {"width": width, "color": COLOURS[index // 2], "hatch": hatch, "edgecolor": "white"}
        shift = width * (index - (len(bars) - 1) / 2)
        axes[0].bar(np.arange(len(last)) + shift, last[rate], label=label, **style)
        axes[1].bar(np.arange(len(medium)) + shift, medium[benefit], **style)
    axes[0].set_xticks(range(len(last)), last["earner"].map(EARNERS))
    axes[0].set(ylabel="Percent of career pay", title=f"Replacement rate, turning 65 in {year}")
    axes[1].set_xticks(range(len(medium)), medium["year"], rotation=90 * (len(medium) > 10))
    axes[1].set(
        xlabel="Year of turning 65", ylabel=units.money, title="The medium earner's benefit"
    )


def _draw_by_age(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    labels = dict(_LINES)
    if _person_unchanged(frame) or frame["monthly_reformed"].isna().all():
        del labels["monthly_reformed"], labels["monthly_reformed_payable"]
    elif np.allclose(frame["monthly_reformed"], frame["monthly_scheduled"]):
        del labels["monthly_reformed"]
        labels["monthly_scheduled"] = "Promised, under either law"
    for column, label in labels.items():
        colour, is_payable = COLOURS["reformed" in column], "payable" in column
        line = "-" if is_payable else "--"
        ax.plot(frame["age"], frame[column], label=label, color=colour, linestyle=line)
    top = 1.1 * frame[list(labels)].max().max()
    ax.set(xlabel="Age", ylabel=f"A month, in {units.money}", ylim=(0, top))
