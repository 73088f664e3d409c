"""The law for one group of beneficiaries, year by year. A lever acts by amending it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ssfund.core.ledger import Array

from .slide import Slide

# In place of a factor: newly taxed pay runs through the benefit formula in force.
BY_FORMULA = "formula"
Credit = float | str
# Stands for an infinite threshold where two are subtracted.
_HUGE = 1e9


class Outlook(Protocol):
    """What levers may ask of any population. Where it has random paths, they are the last axis."""

    def current_colas(self, years: Array) -> Array:
        """Each December's rise in a pension under current law, in percent."""

    def wage_rises(self, years: Array) -> Array:
        """The rise in wages from each year to the next, in percent."""

    @property
    def years(self) -> Array:
        """The years of payment."""

    @property
    def heads(self) -> tuple[Array, Array]:
        """The workers and the pensioners in each of those years."""

    def life_expectancy(self, years: Array) -> Array:
        """Life expectancy at current law's retirement age."""


class Economy(Outlook, Protocol):
    """What levers on US law may also ask."""

    @property
    def maximum_aime(self) -> float:
        """The AIME of a career at the maximum."""

    def real_wage(self, years: Array | int) -> Array:
        """The wage index at constant prices."""

    def wage_index(self, years: Array | int) -> Array:
        """The bend points and the maximum in those years, as multiples of the first year's."""

    def awi(self, years: Array | int) -> Array:
        """The average wage index."""

    def price_index(self, years: Array) -> Array:
        """The level in those years of a benefit that is 1 in the first year and gets every COLA."""

    def above(self, table: str, column: str, in_wages: Array) -> Array:
        """A column of one of the model's tables by income, at multiples of the average wage."""

    def maximum(self, years: Array) -> Array:
        """Current law's taxable maximum, in dollars."""

    def maximum_ratio_for(self, percent: Array | float) -> Array:
        """The maximum, as a multiple of current law's, under which that percent of pay lies."""


class Formula(NamedTuple):
    """A benefit formula. Bend points are dollars a month at the first year's wage index."""

    factors: Sequence[float]
    bend_points: Sequence[float]

    def __call__(self, aime: Array | float) -> Array:
        """The PIA."""
        edges = np.array([0, *self.bend_points, 1e12])
        amounts = np.cumsum(np.diff(edges) * np.asarray(self.factors) / 100)
        return np.asarray(np.interp(aime, edges, np.append(0, amounts)))


class Law:
    """What any scheme's law has. It starts as current law.

    Every array has one value for each of `years`, which reach back a lifetime. A cohort is those
    who first become eligible in one year.

    An indexing rule is kept as a function of the outlook, and not as an array, so that the model
    can run it again on each random path.
    """

    def __init__(self, outlook: Outlook, years: Array, pension_age: float) -> None:
        self.outlook = outlook
        self.years = years

        # By cohort
        self.at_award = self._each_year(1)  # the factor on new benefits
        self.is_indexed = np.zeros(len(years), bool)  # whether any indexing rule applies
        self.longevity_indexing: Callable[[Outlook, Array], Array] | None = None  # gives a factor

        # By the year of payment
        self.cola = self._each_year(1)  # the factor on that December's adjustment
        self.all_ages = self._each_year(1)  # the factor on every benefit
        self.old_age = self._each_year(1)  # the factor on benefits from the age `old_age_from`
        self.old_age_from = 0
        self.demographic_indexing: Callable[[Outlook, Law], Slide] | None = None
        self.slide_steps: Array | None = None  # how many it has taken, if that rule has an end
        self.pension_age = self._each_year(pension_age)  # only a country's scheme goes by it

        # By the year of work
        self.tax_rate_change = self._each_year(0)  # in points

    def _each_year(self, value: float) -> Array:
        return np.full(len(self.years), float(value))

    def _arrays(self) -> dict[str, Array]:
        """Every array by its name, so that `years_changed` sees a new one with no more work."""
        return {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}

    def years_changed(self, current: "Law") -> Array:
        """The years in which this law's difference from current law changes.

        It compares arrays only. A rule that is kept as a function or a number is not seen unless it
        sets an array too, as indexing sets `is_indexed`.
        """
        ours = self._arrays()
        theirs = current._arrays()
        unset = self._each_year(0)
        amended = np.minimum(list(ours.values()), _HUGE)
        unamended = np.minimum([theirs.get(name, unset) for name in ours], _HUGE)
        steps = np.diff(amended - unamended, prepend=0)
        years: Array = self.years[(np.abs(steps) > 1e-9).any(axis=0)]
        return years


class UsLaw(Law):
    """US law adds a benefit formula, three ages and a taxable maximum."""

    def __init__(
        self,
        economy: Economy,
        years: Array,
        *,
        formula: Formula,
        retirement_age: float,
        earliest_age: float,
        latest_age: float,
        computation_years: float,
    ) -> None:
        super().__init__(economy, years, retirement_age)
        self.economy = economy
        self.formula = formula

        # By cohort
        self.retirement_age = self._each_year(retirement_age)
        self.earliest_age = self._each_year(earliest_age)
        self.latest_age = self._each_year(latest_age)
        self.computation_years = self._each_year(computation_years)
        self.new_formula: Formula | None = None
        self.new_formula_weight = self._each_year(0)  # by the year of payment if `on_rolls`
        self.on_rolls = False
        # It gives the share of its PIA that a career at the maximum loses.
        self.price_indexing: Callable[[Economy, Array], Array] | None = None
        self.protected_percent = 100.0  # of earners, who keep wage indexing
        self.flat_benefit_weight: Array | None = None  # the formula's PIA has the rest
        self.flat_benefit = 0.0  # a PIA, in dollars a month in the first year
        # It gives the factor on that PIA at the first year's wage index, unless it follows wages.
        self.flat_benefit_indexing: Callable[[Economy, Array], Array] | None = None
        self.means_test: Array | None = None  # the share of benefits that it takes

        # By the year of payment
        self.flat_increase = self._each_year(0)  # as a share of retirees' reformed mean PIA
        # It gives the share of that increase, from the age and the years since eligibility.
        self.flat_increase_reached: Callable[[Array, Array], Array] | None = None
        self.cola_cap: Array | None = None  # the share of retirees who are above that December's
        self.investment_tax: Array | None = None  # what it brings in, in points of payroll

        # By the year of work. Both ratios are multiples of current law's maximum.
        self.maximum_ratio = self._each_year(1)
        self.maximum_credit: Credit = 0.0  # what pay earns that a higher maximum brings in
        self.threshold_ratio = self._each_year(np.inf)  # the pay above which tax starts again
        self.threshold_credit: Credit = 0.0  # what pay above the threshold earns
        self.surtax_rate: Array | None = None  # on that pay, if it does not bear the whole tax

    @property
    def effective_threshold(self) -> Array:
        """`threshold_ratio`, but never under the maximum."""
        return np.maximum(self.threshold_ratio, self.maximum_ratio)

    @property
    def raises_maximum(self) -> bool:
        """Whether the maximum is above current law's in any year."""
        return bool((self.maximum_ratio > 1).any())

    @property
    def has_threshold(self) -> bool:
        """Whether tax starts again above the maximum in any year."""
        return bool(np.isfinite(self.threshold_ratio).any())

    @property
    def credits_by_formula(self) -> bool:
        """Whether any pay above current law's maximum runs through the formula."""
        if self.maximum_credit == BY_FORMULA and self.raises_maximum:
            return True
        return self.threshold_credit == BY_FORMULA and self.has_threshold

    def _arrays(self) -> dict[str, Array]:
        return super()._arrays() | {"threshold_ratio": self.effective_threshold}
