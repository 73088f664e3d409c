"""Which models go with a projection, and levers on them."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

from ssfund.core.errors import SsfundError, at
from ssfund.core.projection import SINGLE_FUNDS, Projection
from ssfund.core.remarks import Remark
from ssfund.demography.model import Assumptions, PopulationModel
from ssfund.reading.bundled import catalog, read_once
from ssfund.reading.models.populations import settings_of
from ssfund.reading.models.schemes import SCHEME_FLAG
from ssfund.reforms.levers.change import Change, Needs
from ssfund.reforms.scenario import Scenario

from .baselines import bundled_for, combined_baseline
from .populations import population_for

if TYPE_CHECKING:
    from ssfund.reforms.model.economy import Economy
    from ssfund.reforms.model.parameters import ReformModel
    from ssfund.reforms.model.reform import Reform


@dataclass(frozen=True, eq=False)
class Models:
    """The population model and the reform model behind a projection. Each is read on first use.

    They are those that the scenario names, or else the ones bundled for the data's baseline.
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
        return bundled_for("populations", self.data.baseline)

    @property
    def _law_name(self) -> str | None:
        """Data that is given a country's scheme no longer has its own reform model."""
        if self.scenario.reform_model:
            return self.scenario.reform_model
        own = bundled_for("reforms", combined_baseline(self.data))
        if own and self.scenario.population and self.population.country:
            return None
        return own

    @cached_property
    def population(self) -> PopulationModel:
        """The population model, or a message on how to supply one."""
        if self._population_name is not None:
            return self._read_population(self._population_name)
        data = self.data
        statement = f"{data.name} has no matching population model"
        advice = f"give its own country, pension age and indexation, as in {SCHEME_FLAG}"
        if bundled_for("populations", combined_baseline(data)):
            statement = f"{data.fund} alone has no matching population model"
            advice = "only the combined funds have one, so leave out --fund"
        elif self.scenario.first_year and data.source and not data.baseline:
            statement = f"from --first-year {data.first_year}, {statement}"
            advice = f"leave that flag out, or {advice}"
        raise SsfundError(statement, advice=advice)

    def _read_population(self, spec: str) -> PopulationModel:
        read = partial(population_for, spec, self.data)
        # A scheme takes its economy from the data, so only the whole bundled models are kept.
        if spec in catalog()["populations"] and "country" not in settings_of(spec)[2]:
            return read_once((spec, self.data.first_year), read)
        return read()

    @cached_property
    def law(self) -> "ReformModel":
        """The reform model, of the law and its earners, or a message on how to supply one."""
        if self._law_name is None:
            raise SsfundError(
                f"{self.data.name} has no reform model of its law and its earners",
                advice="name one with --reform-model",
            )
        return reform_model_for(self._law_name, self.data)

    def economy(self, assumptions: Assumptions, years: int) -> "Economy":
        """The two models, under any assumptions."""
        from ssfund.reforms.model.build import economy_for  # only levers and earners pay for it

        law = self.law
        # One fund has no population of its own, but its levers rest on that of both.
        people = self.population if self.has_population else self._read_population(law.population)
        return economy_for(people, law, assumptions, years)

    def reform(self, levers: Sequence[Change], assumptions: Assumptions, years: int) -> "Reform":
        """Levers on the reform model or, with none, on a country's scheme."""
        from ssfund.reforms.model.build import scheme_reform, us_reform  # only levers pay for it

        refuse_unfit(levers, self.data, self.has_law)
        with at(levers[0].place) if levers else nullcontext():
            if self.has_law:
                return us_reform(self.economy(assumptions, years), levers)
            if self.has_population:
                self.population.require_scheme()
            if not self.scores_levers:
                raise SsfundError(
                    f"{self.data.name} has no reform model and no scheme",
                    advice="for US law give --reform-model us2026, and for another country's "
                    + SCHEME_FLAG,
                )
            if self.data.fund == "DI":
                has_own = bundled_for("reforms", combined_baseline(self.data))
                raise SsfundError(
                    f"{self.data.name} pays the disabled, and a country's scheme describes only "
                    "pensions for old age",
                    advice="for US law, leave out --population"
                    + ("" if has_own else " and give --reform-model us2026"),
                )
            return scheme_reform(self.population, levers, assumptions, years, self.data.cpi)


def mismatch(model: "ReformModel", data: Projection) -> list[str]:
    """Warn of a bundled reform model that was made for another baseline than the data's."""
    theirs, ours = catalog()["reforms"].get(model.name, {}).get("baseline"), combined_baseline(data)
    if not (theirs and ours) or theirs == ours:
        return []
    warning = f"The reform model {model.name} has the wages and prices of {theirs}, not of {ours}."
    own = bundled_for("reforms", ours)
    return [Remark(warning, advice=f"Leave out --reform-model to use {own}." if own else "")]


def reform_model_for(spec: str, data: Projection) -> "ReformModel":
    """The reform model that `spec` names, if it fits the data."""
    from ssfund.reading.models.reforms import read_reform_model  # only levers pay for the model

    is_bundled = spec in catalog()["reforms"]
    model = (
        read_once(spec, lambda: read_reform_model(spec)) if is_bundled else read_reform_model(spec)
    )
    if model.first_year != data.first_year:
        raise SsfundError(
            f"the reform model {model.name} starts in {model.first_year}, but {data.name} in "
            f"{data.first_year}"
        )
    if data.fund in SINGLE_FUNDS and not model.oasi_tax:
        raise SsfundError(
            f"the reform model {model.name} is for the combined funds, and {data.name} is one of "
            "them",
            advice="give it the key oasi",
        )
    return model


def refuse_unfit(levers: Sequence[Change], data: Projection, has_law: bool) -> None:
    """Refuse a lever that the data's model cannot score, and name the nearest that works."""
    for lever in levers:
        advice = f"the nearest that works here is {lever.nearest}"
        no_law = f"{data.name} has no reform model of that (--reform-model)"
        if has_law and lever.needs is Needs.SCHEME:
            statement = f"{lever.name} is for a country's scheme, and US law has three ages"
        elif not has_law and lever.needs is Needs.US_LAW:
            statement = f"{lever.name} is a lever of US law, and {no_law}"
        elif not has_law and lever.who:
            statement = f"who tells apart the beneficiaries of US law, and {no_law}"
            advice = "leave it out"
        else:
            continue
        raise SsfundError(statement, advice=advice, places=(lever.place,))
