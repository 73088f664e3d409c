"""One projection as it was loaded, and what a scenario makes of it."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, cast

from ssfund.core.errors import SsfundError, at, choice, number
from ssfund.core.projection import Projection, with_note
from ssfund.core.reshape import rescale
from ssfund.core.result import Result
from ssfund.demography import anchor
from ssfund.demography.model import MORTALITY_PATHS, Assumptions, PopulationModel
from ssfund.reading.bundled import catalog
from ssfund.reading.models.populations import SCHEME_FLAG, settings_of
from ssfund.reading.projections.columns import Trace
from ssfund.reforms.apply import apply_changes
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.scored import Provision
from ssfund.reforms.scenario import Scenario

from . import models
from .funds import oasi_alone
from .populations import population_for, remarks_on

if TYPE_CHECKING:
    from ssfund.fund.futures import Futures, Progress
    from ssfund.reforms.model.economy import Economy
    from ssfund.reforms.model.parameters import ReformModel
    from ssfund.reforms.model.reform import Reform

_RESPONSIVE = {
    "longevity indexing": " The lever longevity_indexing does.",
    "the indexing of initial benefits": " The lever price_indexing does.",
}


@dataclass(frozen=True)
class Case:
    """One projection as loaded, with the scenario that applies to it and how it was read.

    `own_reserve` is the data's opening fund, before any that the user gave.
    """

    loaded: Projection
    scenario: Scenario
    traces: tuple[Trace, ...] = ()
    own_reserve: float | None = None

    @property
    def population(self) -> str | None:
        """The population that was asked for, that the reform model names, or the data's own."""
        if self.scenario.reform_model and not self.scenario.population:
            return self.reform_model.population
        return self.scenario.population or models.bundled_for("populations", self.loaded.baseline)

    @property
    def _law(self) -> str | None:
        """The reform model that was asked for, or the data's own unless it is given a scheme."""
        if self.scenario.reform_model:
            return self.scenario.reform_model
        own = models.bundled_for("reforms", models.combined_baseline(self.loaded))
        return None if own and self.scenario.population and self.model.country else own

    @cached_property
    def reform_model(self) -> "ReformModel":
        """The model of the law and its earners, or a message on how to supply one."""
        if self._law is None:
            raise SsfundError(
                f"{self.loaded.name} has no reform model of its law and its earners; name one with "
                "--reform-model"
            )
        return models.reform_model_for(self._law, self.loaded)

    def economy(self, assumptions: Assumptions, years: int) -> "Economy":
        """The two models, under any assumptions."""
        law = self.reform_model
        # One fund has no population of its own, but its levers rest on that of both.
        people = self.model if self.population else self._people(law.population)
        return cast("Economy", models.lives_of(people, law, assumptions, years))

    def reform(self, levers: Sequence[Change], assumptions: Assumptions, years: int) -> "Reform":
        """Levers on the reform model or, with none, on the population model."""
        from ssfund.reforms.model.scheme import SchemeReform  # only levers pay for it

        models.refuse_unfit(levers, self.loaded, has_law=self._law is not None)
        with at(levers[0].place) if levers else nullcontext():
            if self._law is not None:
                return models.reform_of(self.economy(assumptions, years), levers)
            if self.population is not None:
                self.model.require_scheme()
            if self.population is None or self.model.pension_age is None:
                raise SsfundError(
                    f"{self.loaded.name} has no reform model and no scheme; for US law give "
                    f"--reform-model us2026, and for another country's {SCHEME_FLAG}"
                )
            lives = models.lives_of(self.model, None, assumptions, years, self.loaded.cpi)
            return SchemeReform(lives, levers)

    @property
    def has_cells(self) -> bool:
        """Whether `reform` has a model to run on."""
        return self._law is not None or bool(self.population and self.model.pension_age)

    @property
    def levers(self) -> list[Change]:
        """The scenario's changes that a model scores."""
        return [change for change in self.scenario.changes if change.is_lever]

    def fixed_scores(self, *moving: str) -> list[str]:
        """Warn of provisions that in law would follow what is `moving`: longevity or wages."""
        return [
            f"{change.name} is a fixed score here: it does not respond to {change.follows} as the "
            f"law would.{_RESPONSIVE.get(change.lever, '')}"
            for change in self.scenario.changes
            if isinstance(change, Provision) and change.follows in moving
        ]

    def futures(
        self,
        paths: int,
        seed: int,
        workers: int | None,
        volatility: float,
        progress: "Progress | None",
    ) -> "Futures":
        """The random futures around the reformed projection."""
        from ssfund.fund.futures import Futures

        p, assumptions, response = self.projection, self.scenario.assumptions, None
        if self.levers:
            response = self.reform(self.levers, assumptions, len(p)).response(p.fund)
        return Futures(
            p, self.model, assumptions, paths, seed, workers, volatility, progress, response
        )

    def in_futures(self, found: Result) -> Result:
        """A result of random futures, with what the scenario's changes do and do not do there."""
        notes, warnings = self.model_remarks(random=True)
        found.notes += notes
        found.warnings += [*self.fixed_scores("longevity", "wages"), *warnings]
        if self.levers:
            found.notes.append(
                "Price and longevity indexing follow each path. Other levers keep their central "
                "shares of outgo and payroll."
            )
        return found

    @cached_property
    def model(self) -> PopulationModel:
        """The population model, or a message on how to supply one."""
        if self.population is None:
            way = f"give its own country, pension age and indexation, as in {SCHEME_FLAG}"
            if models.bundled_for("populations", models.combined_baseline(self.loaded)):
                way = "only the combined funds have one, so leave out --fund"
            elif self.scenario.first_year and self.loaded.source and not self.loaded.baseline:
                raise SsfundError(
                    f"from --first-year {self.loaded.first_year}, {self.loaded.name} has no "
                    f"matching population model; leave that flag out, or {way}"
                )
            raise SsfundError(f"{self.loaded.name} has no matching population model; {way}")
        return self._people(self.population)

    def _people(self, spec: str) -> PopulationModel:
        read = partial(population_for, spec, self.loaded)
        # A scheme takes its economy from the data, so only the whole bundled models are kept.
        is_whole = (
            "country" not in settings_of(spec)[2] if spec in catalog()["populations"] else False
        )
        return models.kept((spec, self.loaded.first_year), read) if is_whole else read()

    def model_remarks(self, random: bool = False) -> tuple[list[str], list[str]]:
        """The notes and warnings on each model that has been used."""
        notes, warnings = list[str](), list[str]()
        if "model" in vars(self):
            notes, warnings = remarks_on(self.model, self.loaded, self.scenario.assumptions, random)
        if "reform_model" in vars(self):
            warnings += models.mismatch(self.reform_model, self.loaded)
        return notes, warnings

    @cached_property
    def projection(self) -> Projection:
        """The projection under the scenario."""
        return self.under(self.scenario.assumptions)

    @cached_property
    def current_law(self) -> Projection:
        """The projection under the scenario's assumptions, without its changes."""
        return self.with_only(()).projection

    def with_only(self, changes: Sequence[Change]) -> "Case":
        """The same case, with these changes in place of the scenario's."""
        return replace(self, scenario=replace(self.scenario, changes=tuple(changes)))

    def under(
        self, assumptions: Assumptions, years: int = 0, more: Sequence[Change] = ()
    ) -> Projection:
        """The projection with the population re-run first, and the changes applied after.

        With `years`, the population model first carries it on to that length. `more` changes
        join the scenario's.
        """
        projection = self.loaded
        if not assumptions.is_central:
            self._check_years(assumptions)
            factors = anchor.departure(self.model, assumptions, len(projection))
            note = (
                f"Outgo and {projection.base} are moved by the population model {self.model.name}"
            )
            is_trend, moving = assumptions.mortality == "lee-carter", []
            note += ", with Lee-Carter mortality." if is_trend else "."
            projection = with_note(rescale(projection, *factors), note)
            if is_trend or assumptions.life_expectancy_65:
                moving.append("longevity")
            if assumptions.wage_growth_change:
                moving.append("wages")
            fixed = self.fixed_scores(*moving)
            projection = replace(projection, warnings=(*projection.warnings, *fixed))
        if years:
            projection = anchor.extend(projection, self.model, assumptions, years)
        model = partial(self.reform, assumptions=assumptions, years=len(projection))
        return apply_changes(projection, (*self.scenario.changes, *more), self.loaded, model)

    @property
    def given_reserve(self) -> str:
        """Words for an opening fund that replaces the data's own, if one does."""
        given, own = self.loaded.reserve, self.own_reserve
        if own is None or given is None or given == own:
            return ""
        return f"an opening fund of {given:,.7g}, in place of the data's {own:,.7g}"

    def said(self, p: Projection, kind: str) -> list[str]:
        """A projection's notes or warnings. All but the reader's are put in terms of the base."""
        return list(getattr(p, kind))

    def beside_oasi(self, found: Result) -> Result:
        """A result whose verdict is on the combined funds, with OASI's own date after it."""
        subject = "That" if found.findings else "The fund here"
        found.findings[1:1] = oasi_alone(self.loaded, self.scenario, subject)
        return found

    def plus(self, changes: Sequence[Change]) -> Projection:
        """The projection under the scenario and further changes."""
        return self.under(self.scenario.assumptions, more=changes)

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
