"""Levers on the size of a benefit: how it starts, and how it moves once it is paid."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic
from ssfund.core.schedule import Schedule, path

from .change import RETIREMENT_YEARS, Change, Figure, Group, Needs, Today
from .law import Formula, Law, UsLaw
from .phrases import COLA_TERM, course, higher, movement, percent, points
from .settings import phased_in, setting, yearly

# The computation years of the provision that the model is fitted to.
_FITTED_YEARS = 40
# Hardly any career reaches this share of the AIME of one that is at the maximum in every year.
_NEAR_THE_TOP = 0.95


@dataclass(frozen=True, kw_only=True)
class BenefitLever(Change):
    """A lever that may be for some beneficiaries only, and works its way through the rolls."""

    needs = Needs.US_LAW
    takes_who = True
    nearest = "new_benefits"

    def outgo_lag(self) -> int:
        return RETIREMENT_YEARS


def _early_effect_too_large(lever: Change) -> Mapping[Figure, str]:
    return {
        Figure.FIRST_TEN_YEARS: f"The first ten years' effect of {lever.key} is likely too large: "
        "the model gives 11-22% more than SSA for such changes."
    }


@dataclass(frozen=True, kw_only=True)
class Cola(BenefitLever):
    key = "cola"
    group = Group.INDEXING
    title = "Cost-of-living adjustment"
    term = COLA_TERM
    about = "Raise or lower the yearly rise in benefits that are being paid (the COLA)"
    example = "{2027: -0.3}"
    needs = Needs.POPULATION

    schedule: Schedule = setting("Change", "schedule", -5, 5, "points")

    def words(self, data: Projection, today: Today) -> str:
        return f"Each COLA is {course(self.schedule, higher(points))}"

    def amend(self, law: Law) -> None:
        rises = law.outlook.current_colas(law.years)
        change = np.maximum(yearly(self.schedule, law.years), -np.maximum(rises, 0))
        law.cola = 1 + change / (100 + rises)

    def range_warnings(self, law: Law) -> Iterator[str]:
        room = np.maximum(law.outlook.current_colas(law.years), 0)
        capped = yearly(self.schedule, law.years) < -room - 1e-9
        if capped.any():
            yield (
                f"A COLA is never negative, so in {spans(law.years[capped])} cola takes only what "
                f"the model's is: {room[capped][0]:.3g} points in {law.years[capped][0]}."
            )


@dataclass(frozen=True, kw_only=True)
class NewBenefits(BenefitLever):
    key = "new_benefits"
    group = Group.BENEFITS
    title = "New benefits"
    about = "Raise or cut benefits only for those who become eligible later"
    example = "{2030: -5}"
    needs = Needs.POPULATION

    schedule: Schedule = setting("Change", "schedule", -100, 1000, "%", excludes_low=True)

    def words(self, data: Projection, today: Today) -> str:
        return f"Benefits for the newly eligible are {course(self.schedule, higher(percent))}"

    def known_errors(self) -> Mapping[Figure, str]:
        return _early_effect_too_large(self)

    def amend(self, law: Law) -> None:
        law.at_award = 1 + yearly(self.schedule, law.years) / 100


@dataclass(frozen=True, kw_only=True)
class OldAgeBenefits(BenefitLever):
    key = "old_age_benefits"
    group = Group.BENEFITS
    title = "Benefits in old age"
    about = "Raise or cut benefits from a given age"
    main = ("percent",)
    example = "{from_age: 85, percent: {2027: 5}}"
    needs = Needs.POPULATION

    from_age: int = setting("From age", "whole", 0, 110)
    percent: Schedule = setting("Change", "schedule", -100, 1000, "%", excludes_low=True)

    def words(self, data: Projection, today: Today) -> str:
        change = course(self.percent, higher(percent))
        return f"Benefits at age {self.from_age} and over are {change}"

    def amend(self, law: Law) -> None:
        law.old_age = 1 + yearly(self.percent, law.years) / 100
        law.old_age_from = self.from_age

    def outgo_lag(self) -> int:
        return 0


@dataclass(frozen=True, kw_only=True)
class FlatIncrease(BenefitLever):
    key = "flat_increase"
    group = Group.BENEFITS
    title = "Same increase for all"
    about = "Add one amount to every benefit, from a given age or at once"
    main = ("percent",)
    example = "{percent: {2028: 5}, ages: [81, 85]}"
    nearest = "old_age_benefits"

    percent: Schedule = setting("Of the mean full benefit", "schedule", 0, 200, "%")
    ages: Sequence[int] | None = setting("Over the ages", "span", 0, 110, default=None)
    years_eligible: Sequence[int] | None = setting(
        "Or the years since eligibility", "span", 0, 48, default=None
    )

    def words(self, data: Projection, today: Today) -> str:
        when = ""
        if span := self.ages or self.years_eligible:
            first, last = span
            steps = f"from {first}" if first == last else f"in equal steps from {first} to {last}"
            when = f", reached {steps} years {'of age' if self.ages else 'after first eligibility'}"
        size = course(self.percent, lambda value: f"{value:g}% of the mean retiree's full benefit")
        return f"Every benefit gains the same amount, which is {size}{when}"

    def settings_error(self) -> str:
        return "takes ages or years_eligible, not both" if self.ages and self.years_eligible else ""

    def amend_us(self, law: UsLaw) -> None:
        law.flat_increase = yearly(self.percent, law.years) / 100
        law.flat_increase_reached = self._reached

    def outgo_lag(self) -> int:
        return 0

    def _reached(self, age: Array, eligible_for: Array) -> Array:
        """The share of the increase that is paid at an age, so many years after eligibility."""
        first, last = self.ages or self.years_eligible or (0, 0)
        steps = (age if self.ages else eligible_for) - first + 1
        return np.asarray(np.clip(steps / (last - first + 1), 0, 1))


def _from_and_to(
    old: Sequence[float] | None, new: Sequence[float], say: Callable[[float], str]
) -> str:
    """Two lists of values: "from 90%, 32% and 15% to 94%, 32% and 15%"."""

    def in_order(values: Sequence[float]) -> str:
        *lower, top = map(say, values)
        return f"{', '.join(lower)} and {top}" if lower else top

    return f"from {in_order(old)} to {in_order(new)}" if old else f"to {in_order(new)}"


def _new_factors(old: Sequence[float] | None, new: Sequence[float]) -> str:
    """A formula's factors beside today's. If just one of three moves, it alone is said."""
    if old and len(old) == len(new) == 3:
        brackets = zip(("lowest", "middle", "top"), old, new, strict=True)
        moved = [
            f"from {a:g}% to {b:g}% in the {name} bracket" for name, a, b in brackets if a != b
        ]
        if len(moved) == 1:
            return moved[0]
    return f"{_from_and_to(old, new, percent)}, bracket by bracket"


@dataclass(frozen=True, kw_only=True)
class NewFormula(BenefitLever):
    key = "formula"
    group = Group.BENEFITS
    title = "Benefit formula"
    about = "Change how much of each bracket of career pay a benefit replaces"
    main = ("factors", "bend_points")
    example = "{factors: [90, 32, 5], start: 2028, full: 2032}"

    start: int = setting("From", "year")
    full: int | None = setting("In full from", "year", default=None)
    end: int | None = setting("Last year", "year", default=None)
    factors: Sequence[float] | None = setting(
        "Share of each bracket", "numbers", 0, 200, "%", default=None
    )
    bend_points: Sequence[float] | None = setting(
        "Ends of the brackets, a month",
        "rising",
        0,
        1e7,
        "dollars",
        excludes_low=True,
        default=None,
    )
    on_rolls: bool = setting("Also for those who already draw", "switch", default=False)

    def words(self, data: Projection, today: Today) -> str:
        parts = []
        if self.factors is not None:
            shares = _new_factors(today("factors"), self.factors)
            parts.append(f"share of pay that benefits replace goes {shares}")
        if self.bend_points:
            bends = _from_and_to(today("bend_points"), self.bend_points, "${:,.0f}".format)
            parts.append(
                f"ends of the brackets of pay go {bends} a month, at {data.first_year} wages"
            )
        phased = "" if self.full in (None, self.start) else f", phased in by {self.full}"
        whom = ", also for those who already draw" if self.on_rolls else ""
        what = ", and the ".join(parts) or "benefit formula has one bracket"
        words = f"From {self.start} the {what}"
        words += phased + whom
        if self.end is None:
            return words
        if self.on_rolls:
            return f"{words}; it lapses for everyone after {self.end}"
        return f"{words}; only those first eligible by {self.end} get it, and they keep it"

    def settings_error(self) -> str:
        if self.factors is None and self.bend_points is None:
            return "needs factors, bend_points or both"
        if self.full is not None and self.full < self.start:
            return f"is full in {self.full}, before its start in {self.start}"
        if self.end is not None and self.end < (self.full or self.start):
            when = f"it is full in {self.full}" if self.full else f"its start in {self.start}"
            return f"ends in {self.end}, before {when}"
        if self.factors and 0 < max(self.factors) < 1:
            return "has factors that look like fractions; write 90 for 90%"
        return ""

    def _formula(self, law: UsLaw) -> Formula:
        return Formula(
            tuple(self.factors or law.formula.factors),
            tuple(law.formula.bend_points if self.bend_points is None else self.bend_points),
        )

    def amend_us(self, law: UsLaw) -> None:
        formula = self._formula(law)
        if formula == law.formula:
            return
        law.new_formula = formula
        law.new_formula_weight = phased_in(law.years, self.start, self.full)
        if self.end is not None:
            law.new_formula_weight[law.years > self.end] = 0
        law.on_rolls = self.on_rolls

    def us_law_error(self, law: UsLaw) -> str:
        factors, bend_points = self._formula(law)
        if len(factors) == len(bend_points) + 1:
            return ""
        return (
            f"formula has {len(factors)} factors for {len(bend_points)} bend_points; it needs one "
            "more factor than bend points"
        )

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        highest = law.economy.maximum_aime
        beyond = [bend for bend in self.bend_points or () if bend >= _NEAR_THE_TOP * highest]
        if beyond and not law.credits_by_formula:
            does = "does nothing" if beyond[0] >= highest else "does next to nothing"
            yield Remark(
                f"No one's average pay passes ${highest:,.0f} a month, so the formula's bracket "
                f"from ${beyond[0]:,.0f} {does}.",
                advice="'credit: formula' on a lever of the maximum would reach it.",
                topic=Topic.TOP_BRACKET,
            )


@dataclass(frozen=True, kw_only=True)
class ComputationYears(BenefitLever):
    key = "computation_years"
    group = Group.BENEFITS
    title = "Years of pay that count"
    about = "Average more years of pay, or fewer, to set a benefit"
    example = "{2026: 35, 2035: 40}"

    schedule: Schedule = setting("Years", "schedule", 20, 50)

    def words(self, data: Projection, today: Today) -> str:
        years = movement(self.schedule, "{:g}".format, data.first_year, today(self.key))
        return f"The number of years of pay that set a benefit {years}"

    def known_errors(self) -> Mapping[Figure, str]:
        return _early_effect_too_large(self)

    def amend_us(self, law: UsLaw) -> None:
        law.computation_years = path(self.schedule, law.years, law.computation_years)

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        if law.computation_years.min() < law.computation_years[0]:
            yield (
                "Fewer computation_years are scored on a steady career. Real ones have more lean "
                "years to drop, so the cost is understated."
            )
        if law.computation_years.max() > _FITTED_YEARS:
            yield (
                f"What an added year earns is fitted to {_FITTED_YEARS} computation_years. Later "
                "years earn less, so the saving is understated."
            )
