"""Levers on the size of a benefit: how it starts, and how it moves once it is paid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.schedule import Schedule, path

from .change import RETIREMENT_YEARS, Change, course, setting, yearly
from .law import Economy, Formula, Law

_FITTED_YEARS = 40


@dataclass(frozen=True, kw_only=True)
class BenefitLever(Change):
    """A lever that may be for some beneficiaries only, and works its way through the rolls."""

    needs = "law"
    takes_who = True
    lag = RETIREMENT_YEARS
    nearest = "new_benefits"


@dataclass(frozen=True, kw_only=True)
class Cola(BenefitLever):
    key = "cola"
    about = "The yearly rise in benefits, in points, from that December on"
    example = "{2027: -0.3}"
    needs = "population"

    schedule: Schedule = setting("Change", "schedule", -5, 5, "points")

    def words(self, data: Projection) -> str:
        return f"Each December's COLA changes by {course(self.schedule, '{:+g}', 'point')}"

    def amend(self, law: Law) -> None:
        rises = law.economy.indexation(law.years)
        points = np.maximum(yearly(self.schedule, law.years), -np.maximum(rises, 0))
        law.cola = 1 + points / (100 + rises)

    def doubts(self, law: Law) -> Iterator[str]:
        room = np.maximum(law.economy.indexation(law.years), 0)
        if (capped := yearly(self.schedule, law.years) < -room - 1e-9).any():
            yield (
                f"A COLA is never negative, so in {spans(law.years[capped])} cola takes only what "
                f"the model's is: {room[capped][0]:.3g} points in {law.years[capped][0]}."
            )


@dataclass(frozen=True, kw_only=True)
class NewBenefits(BenefitLever):
    key = "new_benefits"
    about = "New benefits, in percent by the year of first eligibility"
    example = "{2030: -5}"
    needs = "population"

    schedule: Schedule = setting("Change", "schedule", -100, 1000, "%", above=True)

    def words(self, data: Projection) -> str:
        return f"New benefits {course(self.schedule, '{:+g}%')}, by the year of first eligibility"

    def amend(self, law: Law) -> None:
        law.at_award = 1 + yearly(self.schedule, law.years) / 100


@dataclass(frozen=True, kw_only=True)
class OldAgeBenefits(BenefitLever):
    key = "old_age_benefits"
    about = "Benefits from an age, in percent by the year of payment"
    example = "{from_age: 85, percent: {2027: 5}}"
    needs = "population"
    lag = 0

    from_age: int = setting("From age", "whole", 0, 110)
    percent: Schedule = setting("Change", "schedule", -100, 1000, "%", above=True)

    def words(self, data: Projection) -> str:
        return f"Benefits from age {self.from_age} {course(self.percent, '{:+g}%')}"

    def amend(self, law: Law) -> None:
        law.old_age, law.old_age_from = 1 + yearly(self.percent, law.years) / 100, self.from_age


@dataclass(frozen=True, kw_only=True)
class FlatIncrease(BenefitLever):
    key = "flat_increase"
    about = "One amount for all, in percent of the mean retiree's PIA, reached in equal steps"
    example = "{percent: {2028: 5}, ages: [81, 85]}"
    nearest = "old_age_benefits"
    lag = 0

    percent: Schedule = setting("Of the mean PIA", "schedule", 0, 200, "%")
    ages: Sequence[int] | None = setting("Over the ages", "span", 0, 110, default=None)
    years_eligible: Sequence[int] | None = setting(
        "Or the years since eligibility", "span", 0, 48, default=None
    )

    def words(self, data: Projection) -> str:
        when = ""
        if span := self.ages or self.years_eligible:
            first, last = span
            when = f"from {first}" if first == last else f"in equal steps from {first} to {last}"
            when = f", {when} years " + ("of age" if self.ages else "after first eligibility")
        percent = course(self.percent, "{:g}%")
        return f"A flat increase, as a share of the mean retiree's PIA: {percent}{when}"

    def fault(self) -> str:
        return "takes ages or years_eligible, not both" if self.ages and self.years_eligible else ""

    def amend(self, law: Law) -> None:
        law.flat, law.flat_steps = yearly(self.percent, law.years) / 100, self._reached

    def _reached(self, age: Array, eligible_for: Array) -> Array:
        first, last = self.ages or self.years_eligible or (0, 0)
        steps = (age if self.ages else eligible_for) - first + 1
        return np.asarray(np.clip(steps / (last - first + 1), 0, 1))


@dataclass(frozen=True, kw_only=True)
class NewFormula(BenefitLever):
    key = "formula"
    about = "A benefit formula of any number of brackets, blended in from start to full"
    example = "{factors: [90, 32, 5], start: 2028, full: 2032}"

    start: int = setting("From", "year")
    full: int | None = setting("In full from", "year", default=None)
    factors: Sequence[float] | None = setting("Factors", "numbers", 0, 200, "%", default=None)
    bend_points: Sequence[float] | None = setting(
        "Bend points, a month", "rising", 0, 1e7, "dollars", above=True, default=None
    )
    on_rolls: bool = setting("Also for those who already draw", "switch", default=False)

    def words(self, data: Projection) -> str:
        parts = []
        if self.factors is not None:
            parts.append("factors " + ", ".join(f"{factor:g}%" for factor in self.factors))
        if self.bend_points is not None:
            bends = ", ".join(f"${bend:,.10g}" for bend in self.bend_points) or "none"
            parts.append(f"bend points {bends} a month at {data.first_year} wages")
        phased = "" if self.full in (None, self.start) else f", in full from {self.full}"
        whom = ", also for those who already draw" if self.on_rolls else ""
        return f"A formula with {' and '.join(parts)} from {self.start}{phased}{whom}"

    def fault(self) -> str:
        if self.factors is None and self.bend_points is None:
            return "needs factors, bend_points or both"
        if self.full is not None and self.full < self.start:
            return f"is full in {self.full}, before its start in {self.start}"
        if self.factors and 0 < max(self.factors) < 1:
            return "has factors that look like fractions; write 90 for 90%"
        return ""

    def _formula(self, law: Law) -> Formula:
        return Formula(
            tuple(self.factors or law.formula.factors),
            tuple(law.formula.bend_points if self.bend_points is None else self.bend_points),
        )

    def amend(self, law: Law) -> None:
        if (formula := self._formula(law)) != law.formula:
            steps = (self.full or self.start) - self.start + 1
            law.new_formula = np.clip((law.years - self.start + 1) / steps, 0, 1)
            law.reformed, law.on_rolls = formula, self.on_rolls

    def misfit(self, law: Law) -> str:
        factors, bends = map(len, self._formula(law))
        if factors == bends + 1:
            return ""
        return (
            f"formula has {factors} factors for {bends} bend_points; it needs one more factor "
            "than bend points"
        )

    def doubts(self, law: Law) -> Iterator[str]:
        highest = law.economy.highest
        beyond = [bend for bend in self.bend_points or () if bend >= highest]
        if beyond and not law.credits_by_formula:
            yield (
                f"No one's average pay passes ${highest:,.0f} a month, so the formula's bracket "
                f"from ${beyond[0]:,.0f} does nothing. 'credit: formula' on a lever of the maximum "
                "would reach it."
            )


@dataclass(frozen=True, kw_only=True)
class PriceIndexing(BenefitLever):
    key = "price_indexing"
    about = "New benefits follow prices, not wages, but for earners up to a percentile"
    example = "{start: 2033, protect: 30}"

    start: int = setting("From", "year")
    protect: float = setting("Lowest earners spared", "number", 0, 100, "%", default=0.0)

    def words(self, data: Projection) -> str:
        spared = f", except for the lowest {self.protect:g}% of earners" if self.protect else ""
        return f"New benefits follow prices from {self.start}{spared}"

    def amend(self, law: Law) -> None:
        if self.protect < 100:
            law.price_indexing, law.protect = self._lost, self.protect
            law.indexed += law.years >= self.start

    def _lost(self, economy: Economy, cohorts: Array) -> Array:
        """The share of its PIA that a career at the maximum loses. The lags are SSA's."""
        base = self.start - 3
        since = np.maximum(cohorts - 2, base)
        lost: Array = 1 - economy.real_wage(np.array([base])) / economy.real_wage(since)
        return lost


@dataclass(frozen=True, kw_only=True)
class LongevityIndexing(BenefitLever):
    key = "longevity_indexing"
    about = "New benefits shrink as life expectancy at the retirement age grows"
    example = "{start: 2036}"
    needs = "population"

    start: int = setting("From", "year")

    def words(self, data: Projection) -> str:
        return f"New benefits shrink as lives lengthen, from {self.start}"

    def amend(self, law: Law) -> None:
        law.longevity_indexing = self._factor
        law.indexed += law.years >= self.start

    def doubts(self, law: Law) -> Iterator[str]:
        if np.allclose(self._factor(law.economy, law.years), 1, rtol=0, atol=1e-9):
            yield (
                f"The model's life expectancy does not move after {self.start - 5}, so "
                "longevity_indexing changes nothing on the central path."
            )

    def _factor(self, economy: Economy, cohorts: Array) -> Array:
        """The factor that offsets longer lives. The lags are SSA's."""
        base = self.start - 5
        years, rows = np.unique(np.append(base, np.maximum(cohorts - 4, base)), return_inverse=True)
        lives = economy.life_expectancy(years)
        factor: Array = (lives[0] / lives)[rows[1:]]
        return factor


@dataclass(frozen=True, kw_only=True)
class ComputationYears(BenefitLever):
    key = "computation_years"
    about = "The years of pay in the average, by the year of first eligibility"
    example = "{2026: 35, 2035: 40}"

    schedule: Schedule = setting("Years", "schedule", 20, 50)

    def words(self, data: Projection) -> str:
        return f"Years of pay in the average: {course(self.schedule, '{:g}')}"

    def amend(self, law: Law) -> None:
        law.computation_years = path(self.schedule, law.years, law.computation_years)

    def doubts(self, law: Law) -> Iterator[str]:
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
