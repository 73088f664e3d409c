"""One worker's career and benefit, by the calculation that the cells use."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import BY_FORMULA, Law

from .benefit import Benefit, Claims, Dates, People, indexing
from .economy import FIRST_AGE_AT_MAXIMUM, Economy, best_years
from .formula import Earnings, Pia, pias
from .pay import Reach, flat_credit

# A cohort is named by the year in which it turns this age, on 1 January.
NAMING_AGE = 65


@dataclass(frozen=True, eq=False)
class Earner(People):
    """`pay` is in the dollars of each year, at every age before the claim."""

    economy: Economy
    name: str
    born: int
    pay: Array

    @property
    def claim_age(self) -> int:
        """The age at which work ends and the benefit starts."""
        return len(self.pay)

    @property
    def worked(self) -> Array:
        """The year of each age's pay."""
        return self.born + np.arange(self.claim_age)

    @property
    def _eligible(self) -> int:
        return self.born + self.economy.model.law.earliest_age

    def _row(self, years: Array | int) -> Array:
        return np.asarray(years - self.economy.cohorts[0])

    def can_claim(self, law: Law) -> bool:
        """Whether the law allows a claim at that age."""
        return bool(self.claim_age >= law.earliest_age[self._row(self._eligible)])

    def taxed(self, law: Law) -> tuple[Array, Array, Array]:
        """In each year: pay under both maximums, that under the new one only, and that above."""
        maximum = self.economy.maximum(self.worked)
        reach = Reach.of(law, self._row(self.worked))
        raised, above = (
            p[:, 0] * maximum for p in reach.newly_taxed((self.pay / maximum)[:, None])
        )
        return np.minimum(self.pay, maximum) + np.minimum(raised, 0), np.maximum(raised, 0), above

    def taxes(self, law: Law) -> Array:
        """Each year's tax, both halves: OASI's part of today's, and the whole of any new one.

        A cut can take away no more than the part that is counted.
        """
        rows, (under, raised, above) = self._row(self.worked), self.taxed(law)
        model, change = self.economy.model, law.tax_rate[rows]
        counted = np.maximum(model.oasi_rate(self.worked) + change, 0)
        whole = model.law.payroll_tax + change
        own_rate = whole if law.above_rate is None else law.above_rate[rows]
        return np.asarray((counted * under + whole * raised + own_rate * above) / 100)

    def pias(self, law: Law) -> list[Pia]:
        economy, counted = self.economy, float(law.computation_years[self._row(self._eligible)])
        indexed = economy.indexed_to(self.born + economy.population.indexing_age, self.worked)
        monthly = indexed / 12 / economy.wage_index(self._eligible)
        pay, raised, above = self.taxed(law)
        added = [(raised, law.top_credit), (above, law.above_credit)]
        pay = pay + sum(more for more, credit in added if credit == BY_FORMULA)
        aime = with_more = best_years(pay * monthly, counted)
        credited = 0.0
        for more, credit in added:
            if flat_credit(credit):
                pay, before = pay + more, with_more
                with_more = best_years(pay * monthly, counted)
                credited += flat_credit(credit) * (with_more - before)
        return pias(economy, law, Earnings(np.array([[aime]]), np.ones(1), credited))

    def claims(self, law: Law, at: Dates) -> Claims:
        ages = law.retirement_age[at.cohort], law.latest_age[at.cohort]
        return Claims(paid=self.economy.model.law.claim_factor(self.claim_age, *ages))

    def benefits(self, law: Law, ages: Array) -> Array:
        """A year's benefit at each age, in the dollars of the time; NaN if it cannot be claimed."""
        if not self.can_claim(law):
            return np.full(len(ages), np.nan)
        economy, cpi, years = self.economy, self.economy.model.cpi, self.born + ages
        at = Dates(self._row(years), ages, self._row(self._eligible), np.array(0))
        monthly = Benefit(economy, law, self, at).amount(*indexing(economy, law, economy))
        # Each December's adjustment is that year's rise in prices. The last month has the next one.
        months = 11 * cpi(years - 1) + cpi(years) * law.cola[at.year]
        yearly: Array = monthly * months * economy.wage_index(self._eligible)
        return np.asarray(yearly / cpi(self._eligible - 1))


def typical_earners(economy: Economy, year: int, claim_age: int) -> Iterator[Earner]:
    """The Trustees' five, who turn `NAMING_AGE` in `year`."""
    born = year - NAMING_AGE
    ages = np.arange(claim_age)
    for name, factors in economy.model.earners.items():
        yield Earner(economy, name, born, factors[:claim_age] * economy.awi(born + ages))
    pay = np.where(ages >= FIRST_AGE_AT_MAXIMUM, economy.maximum(born + ages), 0)
    yield Earner(economy, "maximum", born, pay)
