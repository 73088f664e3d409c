"""One projection as it was loaded, and what a scenario makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..demography import anchor
from ..demography.model import MORTALITY_PATHS, Assumptions, PopulationModel
from ..errors import SsfundError, choice, number
from ..projection import Projection, rescale, with_note
from ..readers.bundled import catalog
from ..readers.populations import read_population
from ..scenario.apply import apply_changes
from ..scenario.changes import Change, Scenario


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

    def under(self, assumptions: Assumptions, years: int = 0) -> Projection:
        """The projection with the population re-run first, and the changes applied after.

        With `years`, the population model first carries it on to that length.
        """
        projection = self.loaded
        if not assumptions.is_central:
            self._check_years(assumptions)
            factors = anchor.departure(self.model, assumptions, len(projection))
            note = f"Payroll and outgo are moved by the population model {self.model.name}"
            mortality = ", with Lee-Carter mortality" * (assumptions.mortality == "lee-carter")
            projection = with_note(rescale(projection, *factors), f"{note}{mortality}.")
        if years:
            projection = anchor.extend(projection, self.model, assumptions, years)
        return apply_changes(projection, self.scenario.changes, self.loaded)

    def plus(self, changes: Sequence[Change]) -> Projection:
        """The projection under the scenario and further changes."""
        scenario = replace(self.scenario, changes=(*self.scenario.changes, *changes))
        return replace(self, scenario=scenario).projection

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
