"""The file checks itself: its flows, rolled forward, should give its own reserves.

A table may leave three things unsaid: whether "Reserve" opens or closes a year, whether "Interest"
is a rate or an amount, and what "Income" includes. Each has a usual reading, which stands unless
another fits the reserves far better. Any other has words for what is `unusual` about it.

A position, k, counts years from the first that is read.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array

# Two rounded reserves may differ by this many halves of their last digit.
ROUNDING_ROOM = 2.1
# Each unusual reading must leave less than this share of the error without it.
_FAR_BETTER = 0.3


class ReserveReading(NamedTuple):
    """The fund at the start of some positions."""

    opening: Mapping[int, float]
    unusual: str = ""


class IncomeReading(NamedTuple):
    """All income but interest."""

    amounts: Array
    unusual: str = ""


class InterestReading(NamedTuple):
    """Either `yields` in percent, or the amounts `earned`."""

    yields: Array | None = None
    earned: Array | None = None
    unusual: str = ""


class Tolerance(NamedTuple):
    """How far the roll may be off through rounding: in each year's `flows`, and in a `reserve`."""

    flows: Array
    reserve: float


class Check(NamedTuple):
    """A reserve that is `given`, and the fund `rolled` to it. An `error` over 1 is too large."""

    position: int
    rolled: float
    given: float
    error: float


@dataclass(frozen=True)
class FundReading:
    """One way to read a table's fund."""

    outgo: Array
    reserves: ReserveReading
    income: IncomeReading
    interest: InterestReading

    @property
    def unusual(self) -> list[str]:
        """How this differs from the usual reading."""
        return [
            part.unusual for part in (self.reserves, self.income, self.interest) if part.unusual
        ]

    def step(self, fund: float, k: int) -> float:
        """The fund at the end of position k, from that at its start."""
        net = self.income.amounts[k] - self.outgo[k]
        if self.interest.yields is not None:
            growth = 1 + self.interest.yields[k] / 100
            return float(fund * growth + net * growth**0.5)
        assert self.interest.earned is not None
        return float(fund + net + self.interest.earned[k])

    def openings(self, first: float) -> Array:
        """The fund at the start of each year: the table's where it has one, and else rolled on."""
        funds = [first]
        for k in range(len(self.outgo) - 1):
            funds.append(self.reserves.opening.get(k + 1, self.step(funds[-1], k)))
        return np.array(funds)

    def first_opening(self) -> float | None:
        """The fund at the very start, if need be worked back from the end of the first year."""
        opening = self.reserves.opening
        if 0 in opening or 1 not in opening:
            return opening.get(0)
        # A step is linear in the fund, so two of them give its inverse.
        from_nothing = self.step(0, 0)
        return (opening[1] - from_nothing) / (self.step(1e6, 0) - from_nothing) * 1e6

    def checks(self, tolerance: Tolerance) -> list[Check]:
        """Each reserve but the first, against the one before it."""
        opening = self.reserves.opening
        checks = []
        for start, end in pairwise(sorted(opening)):
            rolled, given = opening[start], opening[end]
            for k in range(start, end):
                rolled = self.step(rolled, k)
            if given == 0 and rolled < 0:
                continue  # a spent fund is often shown as zero
            allowed = ROUNDING_ROOM * tolerance.reserve + tolerance.flows[start:end].sum()
            allowed = allowed + 1e-9 * abs(given) + 1e-300
            checks.append(Check(end, rolled, given, abs(rolled - given) / allowed))
        return checks


def misfit(checks: Sequence[Check]) -> float:
    """The median error, so that one mistyped reserve does not decide. Tiny ones are all as good."""
    return float(np.median([check.error for check in checks])) + 0.01 if checks else 1.0


def best_reading(readings: Sequence[FundReading], tolerance: Tolerance) -> FundReading:
    """The reading that the table's reserves bear out."""

    def score(reading: FundReading) -> float:
        return misfit(reading.checks(tolerance)) / _FAR_BETTER ** len(reading.unusual)

    return min(readings, key=score)
