"""A search along one setting for the values at which a gap is just closed.

The gap need not fall steadily, nor exist everywhere. So the range is scanned first, and each
crossing is then narrowed. scipy's root finders would take longer to load than the whole search.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

_SCANNED = 13
_MOST_STEPS = 80
# How often an interval is halved to find where values stop being valid, or where the gap is least.
_HALVINGS, _AT_AN_END = 12, 3
# A gap of this many points is none, and so is an interval this narrow beside its values.
_CLOSED, _NARROW = 1e-9, 1e-11


class Crossing(NamedTuple):
    """Neighbouring values, of which one is just `enough` and the other falls `short`.

    The first has points to `spare` where the gap jumps between the two.
    """

    enough: float
    short: float
    spare: float = 0.0


class Search:
    """`gap_at` is zero or less at a value that is enough, and NaN at one that is not valid."""

    def __init__(
        self, gap_at: Callable[[float], float], low: float, high: float, is_integer: bool
    ) -> None:
        self._gap_at, self._is_integer = gap_at, is_integer
        self.gaps: dict[float, float] = {}
        for value in _spread(low, high):
            self._gap(value)

    @property
    def valid(self) -> dict[float, float]:
        """The gap at each valid value that was tried, in rising order."""
        return {value: gap for value, gap in sorted(self.gaps.items()) if not math.isnan(gap)}

    def crossings(self) -> list[Crossing]:
        """Every place that was found at which values start or stop being enough."""
        if not self._brackets():
            self._find_the_edges()
        if not self._brackets() and self.valid:
            self._find_the_least_gap()
        return [self._narrowed(each.enough, each.short) for each in self._brackets()]

    def _allowed(self, value: float) -> float:
        return round(value) if self._is_integer else float(value)

    def _gap(self, value: float) -> float:
        value = self._allowed(value)
        if value not in self.gaps:
            self.gaps[value] = self._gap_at(value)
        return self.gaps[value]

    def _brackets(self) -> list[Crossing]:
        return [
            Crossing(a, b) if gap_a <= 0 else Crossing(b, a)
            for (a, gap_a), (b, gap_b) in pairwise(self.valid.items())
            if (gap_a <= 0) != (gap_b <= 0)
        ]

    def _find_the_edges(self) -> None:
        """A crossing may lie between the last valid value of the scan and the first that is not."""
        for a, b in list(pairwise(sorted(self.gaps))):
            if math.isnan(self.gaps[a]) == math.isnan(self.gaps[b]):
                continue
            valid, invalid = (b, a) if math.isnan(self.gaps[a]) else (a, b)
            for _ in range(_HALVINGS):
                middle = (valid + invalid) / 2
                if math.isnan(self._gap(middle)):
                    invalid = middle
                else:
                    valid = middle
            # An edge is most often another of the user's own numbers.
            self._gap(_roundest(valid, invalid))

    def _find_the_least_gap(self) -> None:
        """Where the effect turns back, its best value may lie between two that were scanned."""
        for step in range(_HALVINGS):
            values, gaps = list(self.valid), list(self.valid.values())
            best = gaps.index(min(gaps))
            # A best value that stays at an end of the range is that end.
            if gaps[best] <= 0 or (best in (0, len(values) - 1) and step >= _AT_AN_END):
                return
            for neighbour in values[max(best - 1, 0) : best + 2]:
                self._gap((values[best] + neighbour) / 2)

    def _narrowed(self, enough: float, short: float) -> Crossing:
        """The Illinois form of false position, which halves the weight of an end that sticks."""
        below, above, last_moved = self.gaps[enough], self.gaps[short], ""
        for _ in range(_MOST_STEPS):
            width = abs(short - enough)
            if width <= (1 if self._is_integer else _NARROW * max(abs(short), 1)):
                break
            if not self._is_integer and self.gaps[enough] > -_CLOSED:
                break
            # It aims just inside, so that the value that it ends on is enough.
            share = 0.5 if self._is_integer else (below + _CLOSED / 2) / (below - above)
            value = self._allowed(enough + (share if 0 < share < 1 else 0.5) * (short - enough))
            gap = self._gap(value)
            if gap <= 0:
                above = above / 2 if last_moved == "enough" else above
                enough, below, last_moved = value, gap, "enough"
            else:
                below = below / 2 if last_moved == "short" else below
                short, above, last_moved = value, gap, "short"
        return Crossing(enough, short, -self.gaps[enough])


def _roundest(a: float, b: float) -> float:
    """The number with the fewest digits from one value to another."""
    rounded = (float(f"{(a + b) / 2:.{digits}g}") for digits in range(1, 16))
    return next((value for value in rounded if min(a, b) <= value <= max(a, b)), a)


def _spread(low: float, high: float) -> list[float]:
    """Values across a range. A wide one is scanned more closely at its small values."""
    is_wide = high - low > 4 * min(abs(low), abs(high)) or (low < 0 < high and high - low > 50)
    if is_wide:
        inner = np.sinh(np.linspace(np.arcsinh(low), np.arcsinh(high), _SCANNED))
    else:
        inner = np.linspace(low, high, _SCANNED)
    # Round values are the ones that a sentence can quote, and zero is often current law.
    rounded = [float(f"{value:z.6g}") for value in inner[1:-1].round(9)]
    return [low, *rounded, high, *([0.0] if low < 0 < high else [])]
