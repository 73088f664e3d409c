"""Age groups, the dependency ratio and life expectancy."""

from dataclasses import replace
from typing import Any, Unpack

import pandas as pd

from ssfund.core.result import Result, Source, stack
from ssfund.core.views import YEAR, Chart, Column, Layout, Units
from ssfund.engines import population as method
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Year, Years
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.inputs.populations import notes_on_people
from ssfund.output.figure import pen, years_on
from ssfund.reforms.apply import check_package

_LAYOUT = Layout(
    "Population, in thousands",
    [
        YEAR,
        Column("under_20", "Under 20", 0),
        Column("age_20_64", "20-64", 0),
        Column("age_65_plus", "65 and\nover", 0),
        Column("total", "Total", 0),
        Column("dependency_ratio", "Dependency\nratio", 1),
        Column("life_expectancy_65_male", "e(65),\nmen", 1),
        Column("life_expectancy_65_female", "e(65),\nwomen", 1),
    ],
)


@command("--every 10", plots=True)
def population(
    data: Data = None, *, end: Year = None, every: Years = 1, **inputs: Unpack[Inputs]
) -> Result:
    """The population behind a projection, by the cohort-component method.

    P(x+1, t+1) = P(x, t) · survival + net immigrants

    Args:
        end: The last year, up to 300 years on; by default the projection's last.
        every: Show one year in this many.

    Returns:
        year; under_20, age_20_64, age_65_plus and total, in thousands; dependency_ratio; and
        life_expectancy_0 and life_expectancy_65, each with _male and _female.
    """

    def engine(case: Case) -> Result:
        last = case.loaded.last_year if end is None else end
        found = method.population(case.models.population, case.scenario.assumptions, last, every)
        return replace(found, sources=[Source(case.loaded.name, case.loaded.source)])

    def people(case: Case) -> Result:
        """A country's people take only their years from the projection, and need no scheme."""
        check_package(case.scenario.changes)
        if not case.models.population.country:
            return run_each([case], engine, uses_population=True)
        notes = notes_on_people(case.models.population, case.scenario.assumptions)
        found, source = (
            engine(case),
            Source(case.models.population.origin.country_name, "United Nations"),
        )
        return replace(found, notes=[*found.notes, *notes], sources=[source])

    found = stack({case.loaded.name: people(case) for case in load_cases(data, inputs)}, "data")
    return found.shown(_LAYOUT, Chart("Projected population", _draw, 2))


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    groups, ratio = axes
    labels = {"under_20": "Under 20", "age_20_64": "20-64", "age_65_plus": "65 and over"}
    for index, (column, label) in enumerate(labels.items()):
        groups.plot(frame["year"], frame[column] / 1000, label=label, **pen(index))
    years_on(groups.xaxis)
    groups.set(ylabel="Millions of people", title="Age groups", ylim=(0, None))
    ratio.plot(frame["year"], frame["dependency_ratio"], **pen(0))
    years_on(ratio.xaxis)
    ratio.set(ylabel="Aged 65 and over per 100 aged 20-64", title="Dependency ratio")
