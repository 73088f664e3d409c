"""Changes that someone else has scored: SSA's provisions, and users' tables of rates."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection, payroll_tax_of
from ssfund.core.schedule import Schedule, last_step

from .change import RETIREMENT_YEARS, Change, yearly
from .effect import Effect

# A score is rounded to 0.01, which swamps one year's growth in it.
_TREND_YEARS = 10


@dataclass(frozen=True, kw_only=True)
class RateChanges(Change):
    """Changes to the cost and income rates, in points of payroll.

    `benefit_tax` is the part of `income` that is tax on benefits.
    """

    key = "rates"
    stacks = True
    unknown = ("benefits", "taxes", "cohorts")

    file: str
    cost: Schedule
    income: Schedule
    benefit_tax: Schedule
    read_notes: tuple[str, ...] = ()

    def written(self) -> dict[str, Any]:
        return {self.key: self.file}

    def dates(self) -> Any:
        return iter([*self.cost, *self.income, *self.benefit_tax])

    def words(self, data: Projection) -> str:
        return f"The changes in rates of {self.file}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(
            added_cost=yearly(self.cost, projection.years),
            added_income=yearly(self.income, projection.years),
            added_benefit_tax=yearly(self.benefit_tax, projection.years),
        )

    def settled(self) -> int:
        return max(map(last_step, (self.cost, self.income, self.benefit_tax)))

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return list(self.read_notes)


@dataclass(frozen=True, kw_only=True)
class Provision(Change):
    """A reform as its actuaries scored it, alone, against one baseline.

    `cost` and `income` are in points of payroll. `income_is` says what the change in income comes
    from: "benefit_tax", "tax_rate", "tax_base" or "other_income". It `excludes` the changes that
    set the same thing, its `lever`. In law it `follows` "longevity", "wages" or neither, though
    its score is fixed.
    """

    key = "provision"
    unknown = ("benefits", "taxes", "cohorts")

    code: str
    description: str
    lever: str
    baseline: str
    cost: Schedule
    income: Schedule
    income_is: str
    excludes: tuple[str, ...]
    follows: str

    @property
    def name(self) -> str:
        return self.code

    @property
    def subject(self) -> str:
        return self.lever

    @property
    def goes_on(self) -> bool:
        """Whether it indexes benefits, so that in law its effect never stops growing."""
        return bool(self.follows) and self.income_is == "benefit_tax"

    def written(self) -> dict[str, Any]:
        return {self.key: self.code}

    def words(self, data: Projection) -> str:
        return self.description

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        """Its points as shares of its own baseline's flows, so that it compounds."""
        if loaded.baseline != self.baseline:
            instead = f"; write it as {self.excludes[0]}" if self.excludes else ""
            raise SsfundError(
                f"{self.name} was scored for {self.baseline} (intermediate, OASDI), "
                f"not for {loaded.name}{instead}"
            )
        years = np.minimum(projection.years, loaded.last_year)
        cost_rate, taxed_rate, tax_rate = (
            percent_of(flow, loaded.payroll)[years - loaded.first_year]
            for flow in (loaded.outgo, loaded.tax_on_benefits, payroll_tax_of(loaded))
        )
        cost, income = yearly(self.cost, years), yearly(self.income, years)
        outgo = taxed = 1 + cost / cost_rate
        if self.income_is == "benefit_tax":
            taxed = np.maximum(1 + np.nan_to_num(percent_of(income, taxed_rate)) / 100, 0)
        rest, trend = income - taxed_rate * (taxed - 1), np.ones(len(years))
        if self.goes_on:
            earlier = np.append(np.ones(_TREND_YEARS), outgo)[:-_TREND_YEARS]
            trend = np.cumprod((outgo / earlier) ** (1 / _TREND_YEARS))
        if self.income_is == "tax_base":
            return Effect(outgo, taxed, tax_base=1 + rest / tax_rate)
        if self.income_is == "other_income":
            return Effect(outgo, taxed, other_income=rest)
        if self.income_is == "tax_rate":
            return Effect(outgo, taxed, tax_rate=rest)
        return Effect(outgo, taxed, trend=trend, added_income=rest)

    def settled(self) -> int:
        net = {year: self.income[year] - cost for year, cost in self.cost.items()}
        if self.goes_on:
            return min(year for year, points in net.items() if points) + RETIREMENT_YEARS
        # A score never stands quite still, so it has settled once it stays near its last value.
        last = net[max(net)]
        near = max(0.05, abs(last) / 10)
        return max((year for year, v in net.items() if abs(v - last) > near), default=0) + 1

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [f"{self._held}."] if len(changed) > len(loaded) and not self.goes_on else []

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        if len(changed) == len(loaded) or not self.goes_on:
            return []
        return [
            f"{self._held}, though in law it goes on growing. The 300-year row misses that; to "
            f"count it, write the change as the lever {self.excludes[0]}."
        ]

    @property
    def _held(self) -> str:
        ends = max(self.cost)
        return f"SSA's score of {self.name} ends in {ends}, and later years hold its share then"
