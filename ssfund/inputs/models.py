"""Which models go with a projection, and levers on them."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from ssfund.core.errors import SsfundError, at
from ssfund.core.projection import SINGLE_FUNDS, Projection, choices_in
from ssfund.core.remarks import Remark
from ssfund.demography import anchor
from ssfund.demography.model import Assumptions, PopulationModel
from ssfund.reading.bundled import catalog, read_once
from ssfund.reading.models.populations import settings_of
from ssfund.reading.models.schemes import SCHEME_FLAG
from ssfund.reading.models.workbook_models import (
    ReportAssumptions,
    assumptions_in,
    law_under,
    population_under,
)
from ssfund.reading.projections.trustees import workbook_of
from ssfund.reforms.levers.change import Change, Needs
from ssfund.reforms.scenario import Scenario

from .baselines import borrows_models, bundled_for, combined_baseline, modelled_years
from .populations import population_for

if TYPE_CHECKING:
    from ssfund.reforms.model.economy import Economy
    from ssfund.reforms.model.parameters import ReformModel
    from ssfund.reforms.model.reform import Reform


@dataclass(frozen=True, eq=False)
class Models:
    """The population model and the reform model behind a projection. Each is read on first use.

    They are those that the scenario names, or else the ones bundled for the data's baseline. A
    report that has none lends its own assumptions to an earlier one's. Either way they are carried
    forward to the data's first year.
    """

    data: Projection
    scenario: Scenario

    @property
    def has_population(self) -> bool:
        """Whether there is a population model."""
        return self._population_name is not None

    @property
    def has_law(self) -> bool:
        """Whether there is a reform model of US law."""
        return self._law_name is not None

    @property
    def scores_levers(self) -> bool:
        """Whether `reform` has a model to run on: of US law, or of a country's scheme."""
        return self.has_law or (self.has_population and bool(self.population.pension_age))

    @property
    def _population_name(self) -> str | None:
        if self.scenario.population:
            return self.scenario.population
        if self.scenario.reform_model:
            return self.law.population
        return None if self.data.fund in SINGLE_FUNDS else bundled_for("populations", self.data)

    @property
    def _law_name(self) -> str | None:
        """Data that is given a country's scheme no longer has its own reform model."""
        if self.scenario.reform_model:
            return self.scenario.reform_model
        own = bundled_for("reforms", self.data)
        if own and self.scenario.population and self.population.country:
            return None
        return own

    @cached_property
    def report(self) -> ReportAssumptions | None:
        """The assumptions in the data's workbook, if it lends them to the bundled models."""
        book = workbook_of(self.data)
        if not (book and borrows_models(self.data) and self.has_law) or self.scenario.reform_model:
            return None
        return assumptions_in(book, choices_in(self.data.baseline)[1])

    @cached_property
    def population(self) -> PopulationModel:
        """The population model, or a message on how to supply one."""
        if self.has_population:
            return self.people
        data = self.data
        if bundled_for("populations", data):
            raise SsfundError(
                f"{data.fund} alone has no matching population model",
                advice="only the combined funds have one, so leave out --fund",
            )
        self._refuse_early_report()
        advice = f"give its own country, pension age and indexation, as in {SCHEME_FLAG}"
        if data.first_year >= modelled_years()[0]:
            advice += f", or for US Social Security --population us{modelled_years()[0]}"
        raise SsfundError(f"{data.name} has no matching population model", advice=advice)

    @cached_property
    def people(self) -> PopulationModel:
        """The population model or, for one US fund, that of both, on which its levers rest."""
        spec = self._population_name or self.law.population
        read = partial(population_for, spec, self.data)
        # A scheme takes its economy from the data, so only the whole bundled models are kept.
        is_kept = spec in catalog()["populations"] and "country" not in settings_of(spec)[2]
        model = read_once(("population", spec), read) if is_kept else read()
        if not self.scenario.population and self.report:
            model = population_under(model, self.report)
        _refuse_earlier(self.data, f"the population {model.name}", model.first_year)
        if self.data.first_year >= model.last_year:
            raise SsfundError(
                f"the population {model.name} ends in {model.last_year}, and {self.data.name} "
                f"starts in {self.data.first_year}",
                advice="give a --population that starts with the projection",
            )
        return anchor.carried_to(model, self.data.first_year)

    @cached_property
    def law(self) -> "ReformModel":
        """The reform model, of the law and its earners, or a message on how to supply one."""
        from ssfund.reforms.model.parameters import carried_to  # only levers pay for the model

        if self._law_name is None:
            self._refuse_early_report()
            raise SsfundError(
                f"{self.data.name} has no reform model of its law and its earners",
                advice=f"for US law {self._way_to_us_law}",
            )
        model = _reform_model(self._law_name, self.data)
        if self.report:
            model = law_under(model, self.report)
        return carried_to(model, self.data.first_year)

    @property
    def _way_to_us_law(self) -> str:
        """The flags that put the data under a bundled model of US law."""
        first = modelled_years()[0]
        later = f" --first-year {first}, as that model starts then" * (self.data.first_year < first)
        return f"give --reform-model us{first}{later}"

    def _refuse_early_report(self) -> None:
        """Say so if the data has no models because its report is older than the bundled ones."""
        if workbook_of(self.data) and not self.scenario.population:
            _refuse_earlier(self.data, "ssfund's model of the United States", modelled_years()[0])

    def today(self, name: str) -> Any:
        """A value of current law in the first year, as `Today` describes it."""
        if name == "pension_age":
            return self.population.pension_age if self.has_population else None
        if not self.has_law:
            return None
        if name == "maximum":
            return float(self.law.maximum(self.data.first_year))
        return getattr(self.law.law, name)

    def economy(self, assumptions: Assumptions, years: int) -> "Economy":
        """The two models, under any assumptions."""
        from ssfund.reforms.model.build import economy_for  # only levers and earners pay for it

        return economy_for(self.people, self.law, assumptions, years)

    def reform(self, levers: Sequence[Change], assumptions: Assumptions, years: int) -> "Reform":
        """Levers on the reform model or, with none, on a country's scheme."""
        from ssfund.reforms.model.build import scheme_reform, us_reform  # only levers pay for it

        place = partial(at, levers[0].place) if levers else nullcontext
        with place():
            self._refuse_early_report()
        self._refuse_unfit(levers)
        with place():
            if self.has_law:
                return us_reform(self.economy(assumptions, years), levers)
            if self.has_population:
                self.population.require_scheme()
            if not self.scores_levers:
                raise SsfundError(
                    f"{self.data.name} has no reform model and no scheme",
                    advice=f"for US law {self._way_to_us_law}, and for another country's "
                    + SCHEME_FLAG,
                )
            if self.data.fund == "DI":
                has_own = bundled_for("reforms", self.data)
                raise SsfundError(
                    f"{self.data.name} pays the disabled, and a country's scheme describes only "
                    "pensions for old age",
                    advice="for US law, leave out --population"
                    + ("" if has_own else f" and {self._way_to_us_law}"),
                )
            return scheme_reform(self.population, levers, assumptions, years, self.data.cpi)

    def _refuse_unfit(self, levers: Sequence[Change]) -> None:
        """Refuse a lever that the data's model cannot score, and name the nearest that works."""
        for lever in levers:
            advice = f"the nearest that works here is {lever.nearest}"
            no_law = f"{self.data.name} has no reform model of that (--reform-model)"
            if self.has_law and lever.needs is Needs.SCHEME:
                statement = f"{lever.name} is for a country's scheme, and US law has three ages"
            elif not self.has_law and lever.needs is Needs.US_LAW:
                statement = f"{lever.name} is a lever of US law, and {no_law}"
            elif not self.has_law and lever.who:
                statement = f"who tells apart the beneficiaries of US law, and {no_law}"
                advice = "leave it out"
            else:
                continue
            if not (self.has_law or self.has_population):
                advice = f"if the data is US Social Security, {self._way_to_us_law}"
            raise SsfundError(statement, advice=advice, places=(lever.place,))


def mismatch(model: "ReformModel", data: Projection) -> list[str]:
    """Warn of a bundled reform model that was made for another baseline than the data's."""
    theirs, ours = catalog()["reforms"].get(model.name, {}).get("baseline"), combined_baseline(data)
    if not (theirs and ours) or theirs == ours:
        return []
    warning = f"The reform model {model.name} has the wages and prices of {theirs}, not of {ours}."
    own = bundled_for("reforms", data)
    own = "the workbook's" if own and borrows_models(data) else own
    return [Remark(warning, advice=f"Leave out --reform-model to use {own}." if own else "")]


def _reform_model(spec: str, data: Projection) -> "ReformModel":
    """The reform model that `spec` names, if it fits the data."""
    from ssfund.reading.models.reforms import read_reform_model  # only levers pay for the model

    is_bundled = spec in catalog()["reforms"]
    model = (
        read_once(spec, lambda: read_reform_model(spec)) if is_bundled else read_reform_model(spec)
    )
    _refuse_earlier(data, f"the reform model {model.name}", model.first_year)
    if data.fund in SINGLE_FUNDS and not model.oasi_tax:
        raise SsfundError(
            f"the reform model {model.name} is for the combined funds, and {data.name} is one of "
            "them",
            advice="give it the key oasi",
        )
    return model


def _refuse_earlier(data: Projection, model: str, first_year: int) -> None:
    """Refuse data that starts before a model does, and say what works on it."""
    if data.first_year >= first_year:
        return
    advice = (
        "solvency, solve and the other commands that need no model do work on it, with changes to "
        "tax_rate, benefits, transfer or interest"
    )
    if first_year < data.last_year:
        advice += f". For the rest, value it from {first_year} with --first-year {first_year}"
    raise SsfundError(
        f"{model} starts in {first_year}, and cannot be carried back to {data.first_year}, when "
        f"{data.name} starts",
        advice=advice,
    )
