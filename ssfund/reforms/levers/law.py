"""The law for one kind of beneficiary, year by year. A lever's effect is to amend it."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np

from ssfund.core.ledger import Array


class Economy(Protocol):
    """What levers ask of the world. Where it has random paths, they are on the last axis."""

    def indexation(self, years: Array) -> Array:
        """Each December's rise in a pension under current law, in percent."""

    @property
    def highest(self) -> float:
        """The AIME of a career at the maximum."""

    def life_expectancy(self, years: Array) -> Array:
        """At current law's retirement age."""

    def real_wage(self, years: Array | int) -> Array:
        """The wage index at constant prices."""

    def wage_index(self, years: Array | int) -> Array:
        """What the maximum follows, as a multiple of the first year's."""

    def maximum(self, years: Array) -> Array:
        """Current law's taxable maximum."""

    def top_for(self, percent: Array | float) -> Array:
        """The maximum, as a multiple of current law's, under which that percent of pay lies."""


class Formula(NamedTuple):
    """A benefit formula. Bend points are dollars a month at the first year's wage index."""

    factors: Sequence[float]
    bend_points: Sequence[float]

    def __call__(self, aime: Array | float) -> Array:
        knots = np.array([0, *self.bend_points, 1e12])
        amounts = np.cumsum(np.diff(knots) * np.asarray(self.factors) / 100)
        return np.asarray(np.interp(aime, knots, np.append(0, amounts)))


# In place of a factor: newly taxed pay runs through the benefit formula in force.
BY_FORMULA = "formula"
Credit = float | str


def _yearly(value: float) -> Any:
    return field(init=False, metadata={"current": value})


@dataclass(eq=False)
class Law:
    """Every array has one value for each of `years`, which reach back a lifetime.

    By the year of first eligibility: the three ages, `computation_years`, the factor `at_award`,
    the weight of `new_formula` (by the year of payment if it is `on_rolls`), and whether a cohort
    is `indexed`. By the year of payment: the factors of each December's `cola`, on `all_ages` and
    for `old_age`; `flat`, a share of the mean PIA; and `pension_age`. By the year of work: the
    maximum `top` and the pay `above` which tax starts again, both in multiples of current law's
    maximum; `above_rate`, if that pay has its own; and the change in the `tax_rate`.
    """

    economy: Economy
    years: Array
    first_year: int
    formula: Formula
    retirement_age: Array
    earliest_age: Array
    latest_age: Array
    pension_age: Array
    computation_years: Array
    _: KW_ONLY

    at_award: Array = _yearly(1)
    new_formula: Array = _yearly(0)
    indexed: Array = _yearly(0)
    cola: Array = _yearly(1)
    all_ages: Array = _yearly(1)
    old_age: Array = _yearly(1)
    flat: Array = _yearly(0)
    top: Array = _yearly(1)
    above: Array = _yearly(np.inf)
    tax_rate: Array = _yearly(0)

    reformed: Formula | None = None
    on_rolls: bool = False
    price_indexing: Callable[[Economy, Array], Array] | None = None
    protect: float = 100.0
    longevity_indexing: Callable[[Economy, Array], Array] | None = None
    old_age_from: int = 0
    flat_steps: Callable[[Array, Array], Array] | None = None
    top_credit: Credit = 0.0
    above_credit: Credit = 0.0
    above_rate: Array | None = None

    def __post_init__(self) -> None:
        for name, part in self.__dataclass_fields__.items():
            if "current" in part.metadata:
                setattr(self, name, np.full(len(self.years), float(part.metadata["current"])))

    @property
    def credits_by_formula(self) -> bool:
        """Whether any pay above current law's maximum runs through the formula."""
        raised = self.top_credit == BY_FORMULA and (self.top > 1).any()
        return bool(raised or (self.above_credit == BY_FORMULA and np.isfinite(self.above).any()))

    @property
    def reach_above(self) -> Array:
        """The pay above which tax starts again, which is never under the maximum."""
        return np.maximum(self.above, self.top)

    def moves(self, current: "Law") -> Array:
        """The years in which this law steps further from, or back to, another."""
        moved = np.zeros(len(self.years), bool)
        for name, ours in vars(self).items():
            if isinstance(ours, np.ndarray):
                ours = self.reach_above if name == "above" else ours
                theirs = getattr(current, name)
                gap = np.minimum(ours, 1e9) - np.minimum(0 if theirs is None else theirs, 1e9)
                moved |= np.abs(np.diff(gap, prepend=0)) > 1e-9
        years: Array = self.years[moved]
        return years
