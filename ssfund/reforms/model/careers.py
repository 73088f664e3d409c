"""The AIMEs of each cohort of one kind of beneficiary, under a reform."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reforms.levers.law import UsLaw

from .awards import Awards, recent_awards, top_ups
from .economy import Economy, best_years
from .formula import Aimes, Earnings
from .pay import CountedPay, Taxes, lagged, pay_distribution

# The group of awards that each kind's benefits rest on. "own" is retirees without their top-ups.
_AWARDS_OF = {
    "own": "retired",
    "retired": "retired",
    "widow": "men",
    "disabled": "disabled",
    "survivor": "disabled",
}


@dataclass(frozen=True, eq=False)
class Careers:
    """The working lives behind one kind of benefit. `onsets` are the ages at which they end."""

    economy: Economy
    kind: str
    onsets: Array

    def earnings(self, law: UsLaw, taxes: Taxes) -> Earnings:
        """Every cohort's AIMEs under a law.

        They are those of recent awards, moved by any change to the computation years or the
        maximum.
        """
        # Most cohorts have the AIMEs of the one before, so only the others are worked out.
        is_new = np.append(True, np.diff(law.computation_years) != 0)
        if taxes.counted_pay is not None:
            is_new[taxes.counted_pay.first_row :] = True
        cohorts = np.flatnonzero(is_new)
        rows = np.cumsum(is_new) - 1

        shares = self._awards.shares
        if self.kind == "retired":
            shares = shares + top_ups(self.economy)
        aimes = Aimes(self._averaged_over(law.computation_years[cohorts]), shares)
        mean_aime = (aimes.values @ shares)[rows, None]
        if taxes.counted_pay is not None:
            aimes = self._with_counted_pay(aimes, cohorts, taxes.counted_pay)

        fall = taxes.wage_fall
        if not (fall.any() or taxes.credited.any()):
            return Earnings(aimes, rows)
        # Against a lower wage index, unchanged pay counts for more; but the bend points fall.
        return Earnings(
            aimes,
            rows,
            credit=mean_aime * self._career_mean(taxes.credited),
            aime_rise=self._career_mean(fall / (1 - fall)),
            wage_index=1 - lagged(fall)[:, None],
        )

    @property
    def _awards(self) -> Awards:
        return recent_awards(self.economy, _AWARDS_OF[self.kind])

    def _averaged_over(self, years: Array) -> Array:
        """The AIMEs if pay is averaged over each of some numbers of years: (numbers, points).

        The disabled are exempt, since their computation years are set by another rule.

            AIME(n) = AIME · (N + a · (n − N)) / n

        N is current law's number, and a the fitted share of the average that an added year earns.
        For n under N the factor is the medium earner's gain.
        """
        model = self.economy.model
        aime = self._awards.aime
        current = model.law.computation_years
        if self.kind == "disabled" or (years == current).all():
            return np.tile(aime, (len(years), 1))
        factors = (current + model.fitted["computation_years"].value * (years - current)) / years
        career = model.earners["medium"][: model.law.earliest_age]
        for fewer in np.unique(years[years < current]):
            factors[years == fewer] = best_years(career, fewer) / best_years(career, current)
        return np.asarray(np.minimum(aime * factors[:, None], self.economy.maximum_aime))

    def _with_counted_pay(self, aimes: Aimes, cohorts: Array, counted: CountedPay) -> Aimes:
        """The AIMEs of some cohorts, after a new maximum changes the pay that the formula counts.

        Each AIME is taken to go with the yearly pay of the same rank. The result has a column for
        each such pair.

            AIME′ = AIME · (1 − dropped) + mean AIME · added

        `dropped` and `added` are the career means of those fields of `CountedPay`.
        """
        pairs = _paired_by_rank(self._awards.shares, pay_distribution(self.economy.model).earners)
        shares = aimes.shares[pairs.aime] * pairs.part
        weights = self._year_weights(cohorts, counted.first_row)

        def career_means(by_year: Array) -> Array:
            # A product for each cohort. BLAS would share one large product among threads, and on a
            # busy machine they wait far longer than they work.
            means = (weights[:, None, :] @ by_year)[:, 0]
            return np.asarray(means.take(pairs.pay, axis=1))

        values = aimes.values.take(pairs.aime, axis=1)
        if counted.dropped is not None:
            values *= 1 - career_means(counted.dropped)
        if counted.added is not None:
            added = career_means(counted.added)
            # Added pay is as much for every kind, whatever weight its top-ups give the top ranks.
            with_top_ups = shares @ added[-1]
            without_top_ups = (self._awards.shares[pairs.aime] * pairs.part) @ added[-1]
            scale = without_top_ups / with_top_ups if with_top_ups and without_top_ups else 1.0
            added *= scale * (aimes.values @ aimes.shares)[:, None]
            values += added
        return Aimes(values, shares)

    @cached_property
    def _pay_shares(self) -> Array:
        """The share of a career's pay that is earned in each year: shape (years before, onsets).

        Row 0 is the last year before first eligibility.
        """
        profile = self.economy.population.earnings.sum(axis=0)
        ages = self.onsets - np.arange(1, self.onsets.max() + 1)[:, None]
        pay = np.where(ages >= 0, profile[ages], 0.0)
        pay[0] += 1e-12  # so that a career with no pay has all of its weight in its last year
        return np.asarray(pay / pay.sum(axis=0))

    def _year_weights(self, cohorts: Array, first_row: int) -> Array:
        """The share of each cohort's career pay that falls in each year: (cohorts, years).

        Both are positions in `Law.years`, and the years run from `first_row` on. Careers that end
        at different onsets are blended into one.
        """
        # Disability awards weigh the onsets. For retirees, whose onsets are a year apart, that is
        # as good as an even weight.
        awards = self.economy.model.award_dollars["disabled"][self.onsets] + 1e-9
        # The zeros stand for the years after a career and before it.
        career = np.concatenate([[0], self._pay_shares @ awards / awards.sum(), [0]])
        years_before = cohorts[:, None] - np.arange(first_row, len(self.economy.cohorts))
        return np.asarray(career.take(years_before, mode="clip"))

    def _career_mean(self, values: Array) -> Array:
        """A yearly series' mean over each working life, weighted by pay: (cohorts, onsets)."""
        length = len(self._pay_shares)
        from_zero = np.concatenate([np.zeros(length), values[:-1]])
        careers = np.lib.stride_tricks.sliding_window_view(from_zero, length)
        return np.asarray(np.ascontiguousarray(careers[:, ::-1]) @ self._pay_shares)


class _Pairs(NamedTuple):
    """Groups of people who have one point of AIME and one point of pay. Each array is by group.

    `aime` and `pay` are the positions of those points. `part` is the group's share of all who have
    that AIME.
    """

    aime: Array
    pay: Array
    part: Array


def _paired_by_rank(aime_shares: Array, earners: Array) -> _Pairs:
    """Pair the points of AIME with those of pay, taking everyone to have one rank in both.

    Both arguments are the weights of rising points. A new group starts wherever either distribution
    passes to its next point.
    """
    aime_ends = np.cumsum(aime_shares) / aime_shares.sum()
    pay_ends = np.cumsum(earners) / earners.sum()
    cuts = np.union1d(aime_ends, pay_ends)
    sizes = np.diff(cuts, prepend=0)
    middles = cuts - sizes / 2
    aime = np.minimum(np.searchsorted(aime_ends, middles), len(aime_ends) - 1)
    pay = np.minimum(np.searchsorted(pay_ends, middles), len(pay_ends) - 1)
    return _Pairs(aime, pay, sizes / np.bincount(aime, sizes)[aime])
