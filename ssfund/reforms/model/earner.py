"""One worker's career and benefit, by the calculation that the cells use."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import BY_FORMULA, UsLaw

from .benefit import Benefit, Claims, Indexing, by_year_and_age, colas_since_eligibility
from .cells import Dates
from .cola_cap import kept_under_cap
from .economy import FIRST_AGE_AT_MAXIMUM, Economy, best_years
from .formula import Aimes, Earnings, pia_under
from .pay import flat_credit, newly_taxed
from .retirees import flat_increase

# Earners are named by the year in which they turn this age, on 1 January.
NAMING_AGE = 65
# The age at which steady pay starts.
FIRST_AGE = 21


class _TaxedPay(NamedTuple):
    """Dollars in each year of work."""

    under_both: Array  # under current law's maximum and the new one
    raised: Array  # under the new one only
    above_threshold: Array


@dataclass(frozen=True, eq=False)
class Earner:
    """One worker. `pay` has their pay at each age from 0 to the claim, in that year's dollars."""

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
    def eligible_in(self) -> int:
        """The year of first eligibility, under current law."""
        return self.born + self.economy.model.law.earliest_age

    @property
    def _cohort(self) -> Array:
        """The position in `Law.years` of the year of first eligibility."""
        return self._rows(self.eligible_in)

    def _rows(self, years: Array | int) -> Array:
        """The positions of calendar years in `Law.years`."""
        return np.asarray(years - self.economy.cohorts[0])

    @cached_property
    def _current_maximum(self) -> Array:
        return self.economy.maximum(self.worked)

    @cached_property
    def _wage_index(self) -> Array:
        """The wage index that sets the bend points at eligibility, over that of the first year."""
        return self.economy.wage_index(self.eligible_in)

    @cached_property
    def _monthly_value(self) -> Array:
        """By age, the factor that turns a year's pay into indexed pay a month.

        The result is at the first year's wage index, as the benefit formula is.
        """
        indexing_year = self.born + self.economy.population.indexing_age
        indexed = self.economy.indexed_to(indexing_year, self.worked)
        return np.asarray(indexed / 12 / self._wage_index)

    def can_claim(self, law: UsLaw) -> bool:
        """Whether the law allows a claim at that age."""
        return bool(self.claim_age >= law.earliest_age[self._cohort])

    def _taxed_pay(self, law: UsLaw) -> _TaxedPay:
        """Split each year's pay by how the law taxes it."""
        maximum = self._current_maximum
        rows = self._rows(self.worked)
        raised, above = newly_taxed(
            self.pay / maximum, law.maximum_ratio[rows], law.effective_threshold[rows]
        )
        return _TaxedPay(
            under_both=np.minimum(self.pay, maximum) + np.minimum(raised, 0) * maximum,
            raised=np.maximum(raised, 0) * maximum,
            above_threshold=above * maximum,
        )

    def taxes(self, law: UsLaw) -> Array:
        """Each year's tax, both halves: OASI's part of today's, and the whole of any new one.

        A cut can take away no more than the part that is counted.
        """
        return self._tax(law, self.economy.model.oasi_rate(self.worked))

    def whole_tax(self, law: UsLaw) -> Array:
        """Each year's tax with DI's part too, at today's whole rate in every year."""
        return self._tax(law, self.economy.model.law.payroll_tax)

    def _tax(self, law: UsLaw, counted: Array | float) -> Array:
        """Each year's tax in dollars. Of today's rate, only `counted` points are included."""
        rows = self._rows(self.worked)
        change = law.tax_rate_change[rows]
        rate = np.maximum(counted + change, 0)
        whole_rate = self.economy.model.law.payroll_tax + change
        rate_above = whole_rate if law.surtax_rate is None else law.surtax_rate[rows]
        pay = self._taxed_pay(law)
        tax = rate * pay.under_both + whole_rate * pay.raised + rate_above * pay.above_threshold
        return np.asarray(tax / 100)

    def _earnings(self, law: UsLaw) -> Earnings:
        """The earner's AIME, and the PIA that any newly taxed pay earns at a flat factor."""

        def aime_of(pay: Array) -> float:
            return best_years(pay * self._monthly_value, float(law.computation_years[self._cohort]))

        taxed = self._taxed_pay(law)
        credits = [
            (taxed.raised, law.maximum_credit),
            (taxed.above_threshold, law.threshold_credit),
        ]
        pay = taxed.under_both + sum(new_pay for new_pay, credit in credits if credit == BY_FORMULA)
        aime = aime_of(pay)
        credited = 0.0
        for new_pay, credit in credits:
            if flat_credit(credit):
                credited += flat_credit(credit) * (aime_of(pay + new_pay) - aime_of(pay))
                pay = pay + new_pay
        return Earnings(Aimes(np.array([[aime]]), shares=np.ones(1)), credit=credited)

    def benefits(self, law: UsLaw, indexing: Indexing, ages: Array) -> Array:
        """A year's benefit at each age, in the dollars of the time; NaN if it cannot be claimed."""
        first_months, december = self._monthly(law, indexing, ages)
        return np.asarray(11 * first_months + december)

    def january_benefits(self, law: UsLaw, indexing: Indexing, ages: Array) -> Array:
        """January's benefit at each age, in the dollars of the time."""
        return np.asarray(self._monthly(law, indexing, ages)[0])

    def _monthly(self, law: UsLaw, indexing: Indexing, ages: Array) -> Array:
        """The benefit in each of the first eleven months, and in December: shape (2, ages)."""
        if not self.can_claim(law):
            return np.full((2, len(ages)), np.nan)
        model = self.economy.model
        years = self.born + ages
        dates = Dates(year=self._rows(years), age=ages, cohort=self._cohort)
        factor = model.law.claim_factor(
            self.claim_age, law.retirement_age[dates.cohort], law.latest_age[dates.cohort]
        )
        earnings = self._earnings(law)
        pia, on_rolls = pia_under(self.economy, law, earnings)
        benefit = Benefit(
            law=law,
            dates=dates,
            pia=pia,
            on_rolls=on_rolls,
            claims=Claims(factor=factor),
            in_payment=colas_since_eligibility(law, dates) * by_year_and_age(law, dates),
        )
        # Rows for the first eleven months and for December, before that December's COLA.
        monthly = np.tile(benefit.amount(indexing), (2, 1))
        if law.cola_cap is not None:
            kept = kept_under_cap(self.economy, law, law, earnings, longevity_share=1.0)
            monthly *= kept[[dates.year, dates.year + 1], dates.cohort]
        if increase := flat_increase(self.economy, law, law, benefit):
            monthly += increase.amount(indexing)
        # Each December's adjustment is that year's rise in prices. The last month has the next one.
        prices = [model.cpi(years - 1), model.cpi(years) * law.cola[dates.year]]
        return np.asarray(monthly * prices * self._wage_index / model.cpi(self.eligible_in - 1))


def steady_earner(economy: Economy, name: str, born: int, claim_age: int, pay: float) -> Earner:
    """Someone whose yearly pay is that much in the first year, and follows the wage index."""
    ages = np.arange(claim_age)
    wages = economy.awi(born + ages) / economy.awi(economy.years[0])
    return Earner(economy, name, born, pay * wages * (ages >= FIRST_AGE))


def typical_earners(economy: Economy, year: int, claim_age: int) -> Iterator[Earner]:
    """The Trustees' five, who turn `NAMING_AGE` in `year`."""
    born = year - NAMING_AGE
    ages = np.arange(claim_age)
    awi = economy.awi(born + ages)
    for name, factors in economy.model.earners.items():
        yield Earner(economy, name, born, factors[:claim_age] * awi)
    pay = np.where(ages >= FIRST_AGE_AT_MAXIMUM, economy.maximum(born + ages), 0)
    yield Earner(economy, "maximum", born, pay)
