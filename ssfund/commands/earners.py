"""What five typical earners get: as scheduled, as payable, and under a reform."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.result import Result, Source
from ssfund.core.views import Chart, Column, Layout, Units, same
from ssfund.engines import earners as method
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Age, Flag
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
_BENEFIT, _RATE = "Benefit", "Replacement rate, %"
_UNCHANGED = same("reformed", "scheduled")
_LAYOUT = Layout(
    "Typical earners",
    [
        Column("earner", "Earner", names=EARNERS),
        Column("scheduled", "Scheduled", 0, group=_BENEFIT),
        Column("payable", "Payable", 0, group=_BENEFIT),
        Column("reformed", "Reformed", 0, group=_BENEFIT, empty="unknown", unless=_UNCHANGED),
        Column("change", "Change\n%", 1, signed=True, unless=_UNCHANGED),
        Column("replacement_rate_scheduled", "Scheduled", 1, group=_RATE),
        Column("replacement_rate_payable", "Payable", 1, group=_RATE),
        Column("replacement_rate", "Reformed", 1, group=_RATE, unless=_UNCHANGED),
    ],
    split=TURNING_65,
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
    **inputs: Unpack[Inputs],
) -> Result:
    """A year's benefit and replacement rate of the Trustees' five typical earners.

    replacement rate = benefit / the best 35 years' mean pay, wage-indexed to the year before

    Args:
        year: The year of turning 65, or several; by default the 10th, 25th, 50th and 75th.
        claim_age: The age at which they claim.
        age: The age at which the benefit is shown; by default the age at claim.

    Returns:
        earner, year; scheduled, payable and reformed, at the first year's prices; change, in
        percent of scheduled; replacement_rate of the reformed benefit, replacement_rate_scheduled,
        replacement_rate_payable and reformed_payable.
    """

    return answer(load_cases(data, inputs), year=year, claim_age=claim_age, age=age)


def comparison_and_years(case: Case, year: Cohorts) -> tuple[Comparison, list[int]]:
    """Current law beside the scenario, and the cohorts that were asked for."""
    p, scenario = case.loaded, case.scenario
    economy = case.models.economy(scenario.assumptions, len(p) + YEARS_PAST_DATA)
    usual = [p.first_year + min(nth, len(p)) - 1 for nth in _YEARS]
    years = usual if year is None else arguments.numbers("--year", year)
    return Comparison(economy, scenario.changes, case.current_law, case.projection), years


def for_earners(found: Result, case: Case) -> Result:
    """A result whose amounts are a person's dollars, not the data's billions."""
    p = case.loaded
    return replace(found, sources=[Source(p.name, p.source)], money=f"{p.first_year} dollars")


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    year = frame["year"].max()
    rates = ("replacement_rate_scheduled", "replacement_rate_payable", "replacement_rate")
    kinds = ("scheduled", "payable", "reformed")[
        : 2 if _UNCHANGED(frame) or frame["reformed"].isna().all() else 3
    ]
    last, medium = frame[frame["year"] == year], frame[frame["earner"] == "medium"]
    for index, (kind, hatch) in enumerate(zip(kinds, ("", "//", ".."), strict=False)):
        style = {"width": 0.27, "color": COLOURS[index], "hatch": hatch, "edgecolor": "white"}
        shift = 0.27 * (index - (len(kinds) - 1) / 2)
        axes[0].bar(
            np.arange(len(last)) + shift, last[rates[index]], label=kind.capitalize(), **style
        )
        axes[1].bar(np.arange(len(medium)) + shift, medium[kind], **style)
    axes[0].set_xticks(range(len(last)), last["earner"].map(EARNERS))
    axes[0].set(ylabel="Percent of career pay", title=f"Replacement rate, turning 65 in {year}")
    axes[1].set_xticks(range(len(medium)), medium["year"], rotation=90 * (len(medium) > 10))
    axes[1].set(
        xlabel="Year of turning 65", ylabel=units.money, title="The medium earner's benefit"
    )
