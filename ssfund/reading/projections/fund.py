"""The file checks itself: its flows, rolled forward, should give its own reserves.

A table may leave three things unsaid: whether "Reserve" opens or closes a year, whether "Interest"
is a rate or an amount, and what "Income" includes. Each reading is tried, and the
usual one stands unless another fits the reserves far better.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from ssfund.core.errors import amount
from ssfund.core.ledger import Array

# Another reading must leave less than this share of the usual one's error.
_FAR_BETTER = 0.3

# Yields or amounts earned, each with words for itself if it is unusual.
Interests = list[tuple[tuple[Array | None, Array | None], str]]


@dataclass(frozen=True)
class Reading:
    """One way to read a table. Positions count from its first year.

    `reserves` has the fund at the start of some positions. There are `yields` in percent, or the
    amounts `earned`. `unusual` says how this differs from the usual reading.
    """

    reserves: Mapping[int, float]
    income: Array
    outgo: Array
    yields: Array | None
    earned: Array | None
    unusual: tuple[str, ...] = ()

    def step(self, fund: float, k: int) -> float:
        """The fund at the end of position k, from that at its start."""
        net = self.income[k] - self.outgo[k]
        if self.yields is None:
            return float(fund + net + (0 if self.earned is None else self.earned[k]))
        growth = 1 + self.yields[k] / 100
        return float(fund * growth + net * growth**0.5)

    def openings(self, first: float) -> Array:
        """The fund at the start of each year: the table's where it has one, and else rolled on."""
        funds = [first]
        for k in range(len(self.outgo) - 1):
            funds.append(self.reserves.get(k + 1, self.step(funds[-1], k)))
        return np.array(funds)

    def first_opening(self) -> float | None:
        """The fund at the very start, if need be worked back from the end of the first year."""
        if 0 in self.reserves or 1 not in self.reserves:
            return self.reserves.get(0)
        from_nothing = self.step(0, 0)
        return (self.reserves[1] - from_nothing) / (self.step(1e6, 0) - from_nothing) * 1e6

    def misses(self, slack: Array, rounding: float) -> Iterator[tuple[int, float, float, float]]:
        """For each later reserve: its position, the rolled fund, itself, and the miss in slacks."""
        for start, end in pairwise(sorted(self.reserves)):
            rolled, given = self.reserves[start], self.reserves[end]
            for k in range(start, end):
                rolled = self.step(rolled, k)
            if not (given == 0 and rolled < 0):  # a spent fund is often shown as zero
                allowed = 2.1 * rounding + slack[start:end].sum() + 1e-9 * abs(given) + 1e-300
                yield end, rolled, given, abs(rolled - given) / allowed


def readings(
    outgo: Array,
    reserves: list[tuple[Mapping[int, float], str]],
    incomes: list[tuple[Array, str]],
    interests: Interests,
) -> list[Reading]:
    """Every combination, the usual one first. Each option has words for itself if it is unusual."""
    return [
        Reading(known, income, outgo, *interest, tuple(filter(None, words)))
        for (known, a), (income, b), (interest, c) in product(reserves, incomes, interests)
        for words in [(a, b, c)]
    ]


def best_reading(candidates: list[Reading], slack: Array, rounding: float) -> Reading:
    """The reading that the table's reserves bear out."""

    def error(reading: Reading) -> float:
        misses = [miss for *_, miss in reading.misses(slack, rounding)]
        # The median, so that one mistyped reserve does not decide. Tiny errors are all as good.
        return (float(np.median(misses)) + 0.01 if misses else 1) / _FAR_BETTER ** len(
            reading.unusual
        )

    return min(candidates, key=error)


def disagreement(
    reading: Reading, slack: Array, rounding: float, first_year: int, since: int
) -> str:
    """Warn of the first reserve, after position `since`, that the flows do not lead to."""
    wrong = [miss for miss in reading.misses(slack, rounding) if miss[3] > 1 and miss[0] > since]
    if not wrong:
        return ""
    end, rolled, given, _ = wrong[0]
    more = f", and {len(wrong) - 1} later reserves differ too" if len(wrong) > 1 else ""
    return (
        f"The file's flows give a fund of {_money(rolled, given)} at the end of "
        f"{first_year + end - 1}, but its own reserves say {_money(given, rolled)}{more}. A column "
        "may be missing or misread; see 'ssfund inspect'."
    )


def _money(value: float, other: float) -> str:
    return amount(value) if amount(value) != amount(other) else f"{value:,.8g}"
