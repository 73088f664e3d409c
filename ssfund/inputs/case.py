"""One projection as it was loaded, and what a scenario makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ssfund.core.errors import at, choice, number
from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import Projection, with_note
from ssfund.core.remarks import Remark
from ssfund.core.reshape import rescale
from ssfund.demography import anchor
from ssfund.demography.model import MORTALITY_PATHS, Assumptions
from ssfund.fund.kind import Kind, kind_of
from ssfund.reading.tables.traces import Trace
from ssfund.reforms.apply import apply_changes
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.scored import Provision
from ssfund.reforms.scenario import Scenario

from .baselines import counted_twice
from .models import Models


@dataclass(frozen=True)
class Case:
    """What an engine is run on: a projection as loaded, a scenario, and the models behind them.

    `traces` say how its table was read. `own_reserve` is the data's opening fund, before any that
    the user gave.
    """

    loaded: Projection
    scenario: Scenario
    models: Models
    traces: tuple[Trace, ...] = ()
    own_reserve: float | None = None

    @classmethod
    def of(
        cls,
        loaded: Projection,
        scenario: Scenario,
        traces: tuple[Trace, ...] = (),
        own_reserve: float | None = None,
    ) -> "Case":
        """A case with the models that its scenario names, or else the data's own."""
        return cls(loaded, scenario, Models(loaded, scenario), traces, own_reserve)

    @property
    def levers(self) -> list[Change]:
        """The scenario's changes that a model scores."""
        return [change for change in self.scenario.changes if change.is_lever]

    @cached_property
    def kind(self) -> Kind:
        """The kind of scheme. It is the data's own, under any changes and assumptions."""
        return kind_of(self.loaded)

    @cached_property
    def projection(self) -> Projection:
        """The projection under the scenario."""
        return self.under(self.scenario.assumptions)

    @cached_property
    def current_law(self) -> Projection:
        """The projection under the scenario's assumptions, without its changes."""
        return self.with_only(()).projection

    @property
    def benefit_level(self) -> Array:
        """By year, outgo in percent of current law's; 100 where that has none."""
        if not self.scenario.changes:
            return np.full(len(self.projection), 100.0)
        return np.nan_to_num(percent_of(self.projection.outgo, self.current_law.outgo), nan=100)

    def with_only(self, changes: Sequence[Change]) -> "Case":
        """The same case, with these changes in place of the scenario's."""
        return replace(self, scenario=replace(self.scenario, changes=tuple(changes)))

    def plus(self, changes: Sequence[Change]) -> Projection:
        """The projection under the scenario and further changes."""
        return self.with_only([*self.scenario.changes, *changes]).projection

    def under(self, assumptions: Assumptions, years: int = 0) -> Projection:
        """The projection with the population re-run first, and the changes applied after.

        With `years`, the population model first carries it on to that length.
        """
        projection = self.loaded if assumptions.is_central else self._moved_by(assumptions)
        if years:
            projection = anchor.extend(projection, self.models.population, assumptions, years)
        reform = partial(self.models.reform, assumptions=assumptions, years=len(projection))
        changed = apply_changes(projection, self.scenario.changes, self.loaded, reform)
        if twice := counted_twice(self.loaded, self.scenario.changes):
            return replace(changed, warnings=(*changed.warnings, *twice))
        return changed

    def _moved_by(self, assumptions: Assumptions) -> Projection:
        self._check_years(assumptions)
        population, p = self.models.population, self.loaded
        is_lee_carter = assumptions.mortality == "lee-carter"
        note = f"Outgo and {p.base} are moved by the population model {population.name}"
        note += ", with Lee-Carter mortality." if is_lee_carter else "."
        p = with_note(rescale(p, *anchor.departure(population, assumptions, len(p))), note)
        moving = []
        if is_lee_carter or assumptions.life_expectancy_65:
            moving.append("longevity")
        if assumptions.wage_growth_change:
            moving.append("wages")
        fixed = fixed_score_warnings(self.scenario.changes, moving)
        return replace(p, warnings=(*p.warnings, *fixed))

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
            with at(place):
                number("a schedule's first year", start, first - 100, last)


def with_mortality(assumptions: Assumptions, mortality: str) -> Assumptions:
    """Assumptions on another mortality path. Lee-Carter's replaces any assumed life expectancy."""
    mortality = choice("--mortality", mortality, MORTALITY_PATHS)
    kept = assumptions.life_expectancy_65 if mortality == "trustees" else {}
    return replace(assumptions, mortality=mortality, life_expectancy_65=kept)


def fixed_score_warnings(changes: Sequence[Change], moving: Sequence[str]) -> list[str]:
    """Warn of provisions that in law would follow what is `moving`: longevity or wages."""
    responsive = {
        "longevity indexing": "The lever longevity_indexing does.",
        "the indexing of initial benefits": "The lever price_indexing does.",
    }
    return [
        Remark(
            f"{change.name} is a fixed score here: it does not respond to {change.follows} as the "
            "law would.",
            advice=responsive.get(change.lever, ""),
        )
        for change in changes
        if isinstance(change, Provision) and change.follows in moving
    ]
