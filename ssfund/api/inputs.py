"""From names, files and a scenario to the projections that engines take."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, TypedDict, Unpack

import pandas as pd

from ..demography import anchor
from ..demography.model import MORTALITY_PATHS, Assumptions, PopulationModel
from ..errors import SsfundError, choice, number
from ..projection import MAX_AMOUNT, Projection, with_note
from ..readers.bundled import catalog
from ..readers.populations import read_population
from ..readers.projections import projection_from_frame, read_projections
from ..result import Result, Source, stack
from ..scenario.changes import Scenario, apply_changes, rescale
from .arguments import several, words
from .command import ScenarioLike, load_scenario
from .flags import Flag

DEFAULT_DATA = "tr2026"

OneData = str | os.PathLike[str] | pd.DataFrame | Projection
_DATA = "A projection: bundled (tr2026), a file, or - for standard input. Repeat to compare."
Data = Annotated[OneData | Sequence[OneData] | None, Flag("NAME|FILE", _DATA, panel="Input")]


class Inputs(TypedDict, total=False):
    """The keywords of every function that takes a projection. Each overrides the scenario.

    Attributes:
        scenario: A bundled scenario's name, or a YAML file.
        reserve: The fund on 1 January of the first year (for levelrate, of --start).
        alternative: "intermediate", "low" or "high", or several; for the Trustees' workbook.
        fund: "oasdi", "oasi" or "di"; for the Trustees' workbook.
        population: The population model that goes with the data: a bundled name or a file.
        mortality: "trustees" or "lee-carter"; the second re-runs the population model.
    """

    scenario: ScenarioLike
    reserve: Annotated[float | None, Flag("AMOUNT")]
    alternative: str | Sequence[str] | None
    fund: str | None
    population: Annotated[str | os.PathLike[str] | None, Flag("NAME|FILE")]
    mortality: str | None


@dataclass(frozen=True)
class Case:
    """One projection as loaded, with the scenario that applies to it."""

    loaded: Projection
    scenario: Scenario

    @property
    def population(self) -> str | None:
        """The population that was asked for, or that goes with this very baseline."""
        known = {entry["baseline"]: name for name, entry in catalog()["populations"].items()}
        return self.scenario.population or known.get(self.loaded.baseline)

    @cached_property
    def model(self) -> PopulationModel:
        """The population model, or a message on how to supply one."""
        if self.population is None:
            raise SsfundError(
                f"{self.loaded.name} has no matching population model; name one with --population "
                "or a scenario's population key"
            )
        model = read_population(self.population)
        anchor.check_match(model, self.loaded)
        return model

    @cached_property
    def projection(self) -> Projection:
        """The projection under the scenario."""
        return self.under(self.scenario.assumptions)

    def under(self, assumptions: Assumptions) -> Projection:
        """The projection with the population re-run first, and the changes applied after."""
        projection = self.loaded
        if not assumptions.is_central:
            self._check_years(assumptions)
            factors = anchor.departure(self.model, assumptions, len(projection))
            note = f"Payroll and outgo are moved by the population model {self.model.name}"
            mortality = ", with Lee-Carter mortality" * (assumptions.mortality == "lee-carter")
            projection = with_note(rescale(projection, *factors), f"{note}{mortality}.")
        return apply_changes(projection, self.scenario.changes)

    def _check_years(self, assumptions: Assumptions) -> None:
        schedules = (
            assumptions.fertility,
            assumptions.net_immigration,
            assumptions.wage_growth_change,
            *assumptions.life_expectancy_65.values(),
        )
        first, last = self.loaded.first_year, self.loaded.last_year
        for start in (min(schedule) for schedule in schedules if schedule):
            place = self.scenario.places.get(("assumptions",), "assumptions")
            number(f"{place}: a schedule's first year", start, first - 100, last)


def with_mortality(assumptions: Assumptions, mortality: str) -> Assumptions:
    """Assumptions on another mortality path. Lee-Carter's replaces any assumed life expectancy."""
    mortality = choice("--mortality", mortality, MORTALITY_PATHS)
    kept = assumptions.life_expectancy_65 if mortality == "trustees" else {}
    return replace(assumptions, mortality=mortality, life_expectancy_65=kept)


def load_cases(data: Data, inputs: Inputs) -> list[Case]:
    """One case for each projection that is to be compared."""
    for unknown in inputs.keys() - Inputs.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {unknown!r}")
    scenario = load_scenario(inputs.get("scenario"))
    if (population := inputs.get("population")) is not None:
        scenario = replace(scenario, population=os.fspath(population))
    if (mortality := inputs.get("mortality")) is not None:
        scenario = replace(scenario, assumptions=with_mortality(scenario.assumptions, mortality))
    reserve = inputs.get("reserve")
    if reserve is not None:
        reserve = number("--reserve", reserve, -MAX_AMOUNT, MAX_AMOUNT)
    reserve = scenario.reserve if reserve is None else reserve
    alternatives = tuple(words(inputs.get("alternative"))) or scenario.alternative
    fund = inputs.get("fund") or scenario.fund

    cases: list[Case] = []
    for source in several(data) or scenario.data or [DEFAULT_DATA]:
        for projection in _projections(source, alternatives, fund):
            twins = sum(case.loaded.name.split(" (")[0] == projection.name for case in cases)
            loaded = replace(
                projection,
                name=f"{projection.name} ({twins + 1})" if twins else projection.name,
                reserve=projection.reserve if reserve is None else reserve,
                **scenario.timing,  # type: ignore[arg-type]
            )
            cases.append(Case(loaded, scenario))
    return cases


def _projections(
    source: OneData, alternatives: tuple[str, ...], fund: str | None
) -> list[Projection]:
    if isinstance(source, str | os.PathLike):
        return read_projections(os.fspath(source), alternatives, fund)
    if alternatives or fund:
        raise SsfundError("alternative and fund need the Trustees' workbook as data")
    if isinstance(source, pd.DataFrame):
        return [projection_from_frame(source)]
    if not isinstance(source, Projection):
        raise TypeError(f"data must be a name, a path, a DataFrame or a Projection, not {source!r}")
    return [source]


def load_projection(data: OneData | None = None, **inputs: Unpack[Inputs]) -> Projection:
    """Read one projection, and apply a scenario to it.

    Args:
        data: A bundled name, a CSV, TSV or xlsx file, "-" for standard input, or a DataFrame.
            The default is the scenario's data, or else "tr2026".
        **inputs: scenario, reserve, alternative, fund, population and mortality.
    """
    cases = load_cases(data, inputs)
    if len(cases) > 1:
        raise SsfundError(f"expected one projection, but the inputs name {len(cases)}")
    case = cases[0]
    # A changed projection is no longer the baseline that provisions were scored for.
    return case.loaded if case.projection is case.loaded else replace(case.projection, baseline="")


def compare(data: Data, inputs: Inputs, engine: Callable[[Case], Result]) -> Result:
    """Run an engine on each case. Several are stacked, and told apart by a `data` column."""
    results = {}
    for case in load_cases(data, inputs):
        found, p = engine(case), case.projection
        results[p.name] = replace(
            found,
            notes=[*p.notes, *found.notes],
            warnings=[*p.warnings, *found.warnings],
            sources=found.sources
            or [Source(p.name, p.source, p.fund, p.unit or "the data's unit")],
        )
    return stack(results, "data")
