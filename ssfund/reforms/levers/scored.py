"""Changes that someone else has scored: SSA's provisions, and users' tables of rates."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import SINGLE_FUNDS, Projection, payroll_tax_of
from ssfund.core.schedule import Schedule, first_step, last_step

from .change import RETIREMENT_YEARS, Change, Group, Today, Unknown
from .effect import Effect
from .settings import yearly

# A score is rounded to 0.01, which swamps one year's growth in it.
_TREND_YEARS = 10


def _smoothed(factors: Array) -> Array:
    """Smooth yearly factors, so that each year grows at the mean rate of the last ten."""
    earlier = np.append(np.ones(_TREND_YEARS), factors)[:-_TREND_YEARS]
    return np.cumprod((factors / earlier) ** (1 / _TREND_YEARS))


@dataclass(frozen=True, kw_only=True)
class RateChanges(Change):
    """Changes to the cost and income rates, in points of payroll.

    `benefit_tax` is the part of `income` that is tax on benefits.
    """

    key = "rates"
    group = Group.SCORED
    title = "A table of rates"
    about = "Changes in the cost and income rates that someone else has scored"
    splits_by_fund = False
    stacks = True
    unknown = (Unknown.BENEFITS, Unknown.TAXES, Unknown.COHORTS)

    file: str
    cost: Schedule
    income: Schedule
    benefit_tax: Schedule
    read_notes: tuple[str, ...] = ()
    read_warnings: tuple[str, ...] = ()

    def written(self) -> dict[str, Any]:
        return {self.key: self.file}

    def dates(self) -> Iterator[int]:
        for schedule in (self.cost, self.income, self.benefit_tax):
            yield from schedule

    def words(self, data: Projection, today: Today) -> str:
        return f"The cost and income rates change as in {self.file}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(
            added_cost=yearly(self.cost, projection.years),
            added_income=yearly(self.income, projection.years),
            added_benefit_tax=yearly(self.benefit_tax, projection.years),
        )

    def phase_in_end(self) -> int:
        return max(map(last_step, (self.cost, self.income, self.benefit_tax)))

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return list(self.read_notes)

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        return list(self.read_warnings)


@dataclass(frozen=True, kw_only=True)
class Provision(Change):
    """A reform as its actuaries scored it, alone, against one baseline.

    `cost` and `income` are in points of payroll. `income_is` says what the change in income comes
    from: "benefit_tax", "tax_rate", "tax_base" or "other_income". It `excludes` the changes that
    set the same thing, its `lever`. In law it `follows` "longevity", "wages" or neither, though
    its score is fixed. It is `by_formula` if its cost comes from the PIA that pay earns. `as_lever`
    is the same change in a scenario's syntax, if a lever can make it.
    """

    key = "provision"
    group = Group.SCORED
    title = "A provision"
    about = "A change as SSA's actuaries scored it"
    splits_by_fund = False
    unknown = (Unknown.BENEFITS, Unknown.TAXES, Unknown.COHORTS)

    code: str
    description: str
    lever: str
    baseline: str
    cost: Schedule
    income: Schedule
    income_is: str
    excludes: tuple[str, ...]
    follows: str
    by_formula: bool
    as_lever: str

    @property
    def name(self) -> str:
        return self.code

    @property
    def subject(self) -> str:
        return self.lever

    @property
    def indexes_benefits(self) -> bool:
        """Whether it indexes benefits, so that in law its effect never stops growing."""
        return bool(self.follows) and self.income_is == "benefit_tax"

    @property
    def slows_rises(self) -> bool:
        return ("cola" in self.excludes or self.indexes_benefits) and min(self.cost.values()) < 0

    @property
    def credits_new_pay(self) -> bool:
        """Whether pay that it newly taxes runs through the benefit formula."""
        return self.by_formula and self.income_is == "tax_base"

    def written(self) -> dict[str, Any]:
        return {self.key: self.code}

    def words(self, data: Projection, today: Today) -> str:
        return self.description

    def sentence(self, data: Projection, today: Today) -> str:
        return f"SSA's provision {self.name}: {self.description}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        """The score as factors on its own baseline's flows, so that it compounds with others.

            outgo = 1 + cost / cost rate

        `cost` is its score, and the cost rate is the baseline's. The tax on benefits follows outgo,
        unless the change in income is that tax. What is left of that change goes by `income_is`.
        """
        if loaded.baseline != self.baseline:
            raise SsfundError(
                f"{self.name} was scored for {self.baseline} (intermediate, OASDI), "
                f"not for {loaded.name}",
                advice=self._way_out(loaded),
            )
        years = np.minimum(projection.years, loaded.last_year)

        def rate_of(flow: Array) -> Array:
            rates: Array = percent_of(flow, loaded.payroll)[years - loaded.first_year]
            return rates

        income = yearly(self.income, years)
        outgo = 1 + yearly(self.cost, years) / rate_of(loaded.outgo)
        benefit_tax_rate = rate_of(loaded.tax_on_benefits)
        if self.income_is == "benefit_tax":
            percent = np.nan_to_num(percent_of(income, benefit_tax_rate))
            benefit_tax = np.maximum(1 + percent / 100, 0)
        else:
            benefit_tax = outgo
        rest = income - benefit_tax_rate * (benefit_tax - 1)

        on_benefits = Effect(outgo=outgo, benefit_tax=benefit_tax)
        if self.income_is == "tax_base":
            return replace(on_benefits, tax_base=1 + rest / rate_of(payroll_tax_of(loaded)))
        if self.income_is == "other_income":
            return replace(on_benefits, other_income=rest)
        if self.income_is == "tax_rate":
            return replace(on_benefits, tax_rate=rest)
        trend = _smoothed(outgo) if self.indexes_benefits else 1.0
        return replace(on_benefits, trend=trend, added_income=rest)

    def _way_out(self, data: Projection) -> str:
        """How to score the same change on data that it was not scored for."""
        if not self.as_lever:
            return f"no lever does the same, so score it on {self.baseline}"
        if data.fund not in ("OASDI", *SINGLE_FUNDS):
            return f"write it as {self.as_lever.partition(':')[0]}"
        later = ", with later years" if self.effect_start() < data.first_year else ""
        if data.first_year < (scored_in := int(self.baseline.removeprefix("tr"))):
            later = f", and give --first-year {scored_in}"
        return f'write it as the lever "{self.as_lever}"{later}'

    def effect_start(self) -> float:
        return min(map(first_step, (self.cost, self.income)))

    def phase_in_end(self) -> int:
        net = {year: self.income[year] - cost for year, cost in self.cost.items()}
        if self.indexes_benefits:
            return min(year for year, points in net.items() if points) + RETIREMENT_YEARS
        # A score never stands quite still, so it has phased in once it stays near its last value.
        last = net[max(net)]
        near = max(0.05, abs(last) / 10)
        return max((year for year, v in net.items() if abs(v - last) > near), default=0) + 1

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        if len(changed) == len(loaded) or self.indexes_benefits:
            return []
        return [f"{self._score_is_held}."]

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        if len(changed) == len(loaded) or not self.indexes_benefits:
            return []
        return [
            f"{self._score_is_held}, though in law it goes on growing. The 300-year row misses "
            f"that; to count it, write the change as the lever {self.excludes[0]}."
        ]

    @property
    def _score_is_held(self) -> str:
        ends = max(self.cost)
        return f"SSA's score of {self.name} ends in {ends}, and later years hold its share then"
