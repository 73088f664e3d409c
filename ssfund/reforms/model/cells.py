"""Each year's outgo, split by kind of beneficiary, by age and by age at first eligibility."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.model import AGES


@dataclass(frozen=True, eq=False)
class Dates:
    """When benefits are paid. The arrays broadcast to the shape (year, age, onset).

    An onset is an age at first eligibility. `year` and `cohort`, the year of first eligibility, are
    positions in `Law.years`.
    """

    year: Array
    age: Array
    cohort: Array

    def lookup(self, table: Array) -> Array:
        """Look each benefit up in a table of the shape (cohorts, onsets) or (cohorts, 1)."""
        places = self.cohort if table.shape[1] == 1 else self._cohort_and_onset
        return np.asarray(table.take(places))

    @cached_property
    def _cohort_and_onset(self) -> Array:
        """Positions in such a table once it is flattened, which is the quickest way to look up."""
        onsets = self.cohort.shape[-1]
        return np.asarray(self.cohort * onsets + np.arange(onsets))


@dataclass(frozen=True, eq=False)
class Cells:
    """One kind's shares of all outgo under current law, with the shape (year, age, onset).

    US law has the kinds "retired", "widow", "converted" (once disabled), "disabled" and "survivor".
    A country's scheme has "retired", and "other" for what it pays below its pension age.
    """

    kind: str
    ages: Array
    onsets: Array
    share: Array

    @cached_property
    def dates(self) -> Dates:
        """Each cell's dates. The first year of payment is at position `AGES` of `Law.years`."""
        year = AGES + np.arange(len(self.share))[:, None, None]
        # A widow can draw before the earliest age, and is then eligible in that very year.
        eligible_for = np.maximum(self.ages[:, None] - self.onsets, 0)
        return Dates(year=year, age=self.ages[None, :, None], cohort=year - eligible_for)


def onsets_at(age: int) -> Array:
    """The two onsets of those who become eligible at an age.

    Ages are at mid-year, so half of those of an age have their next birthday in the same year, and
    became eligible a calendar year sooner than the rest.
    """
    return np.array([age, age - 1])
