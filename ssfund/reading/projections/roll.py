"""Roll a fund through a table's flows, and compare it with the table's own reserves.

A position, k, counts years from the first that is read. Every array has the shape (years,).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array

# Two rounded reserves may differ by this many halves of their last digit.
ROUNDING_ROOM = 2.1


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
class Roll:
    """A fund's flows, and the table's reserves at the `opening` of some positions.

    `income` is all but interest. Interest is either `yields` in percent, or the amounts `earned`.
    """

    outgo: Array
    income: Array
    opening: Mapping[int, float]
    yields: Array | None = None
    earned: Array | None = None

    def without_interest(self) -> "Roll":
        """Copy the roll, with a fund that moves by income less outgo alone."""
        return Roll(self.outgo, self.income, self.opening, earned=np.zeros_like(self.outgo))

    def step(self, fund: float, k: int) -> float:
        """Roll a fund from the start of position k to its end."""
        net = self.income[k] - self.outgo[k]
        if self.yields is not None:
            growth = 1 + self.yields[k] / 100
            return float(fund * growth + net * growth**0.5)
        assert self.earned is not None
        return float(fund + net + self.earned[k])

    def openings(self, first: float) -> Array:
        """List each year's opening fund, (years,): the table's if it has one, or rolled on."""
        funds = [first]
        for k in range(len(self.outgo) - 1):
            funds.append(self.opening.get(k + 1, self.step(funds[-1], k)))
        return np.array(funds)

    def first_opening(self) -> float | None:
        """Find the first opening fund, working back from that year's end if need be."""
        opening = self.opening
        if 0 in opening or 1 not in opening:
            return opening.get(0)
        # A step is linear in the fund, so two of them give its inverse.
        from_nothing = self.step(0, 0)
        return (opening[1] - from_nothing) / (self.step(1e6, 0) - from_nothing) * 1e6

    def checks(self, tolerance: Tolerance) -> list[Check]:
        """Compare each reserve but the first with the one before it, rolled forward."""
        opening = self.opening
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
