"""Levers that level benefits: one PIA for all, and a cap on the COLA."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import listed
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import routine

from .benefits import BenefitLever
from .change import Figure, Group, Today
from .law import Economy, UsLaw
from .phrases import COLA_TERM
from .settings import phased_in, setting

# The lowest cap that the model is compared on.
_CHECKED_PERCENTILE = 50


@dataclass(frozen=True, kw_only=True)
class ColaCap(BenefitLever):
    key = "cola_cap"
    group = Group.INDEXING
    title = "Cap on the COLA"
    term = COLA_TERM
    about = "Limit the yearly rise of the largest benefits, in dollars"
    main = ("percentile",)
    example = "{start: 2027, percentile: 75}"
    nearest = "cola"

    start: int = setting("From December of", "year")
    percentile: float = setting("Percentile", "number", 0, 100)

    @property
    def slows_rises(self) -> bool:
        return self.percentile < 100

    def words(self, data: Projection, today: Today) -> str:
        return (
            f"From {self.start} no COLA is larger in dollars than that of the retiree at "
            f"{_percentile(self.percentile)}"
        )

    def amend_us(self, law: UsLaw) -> None:
        if self.percentile < 100:
            law.cola_cap = np.where(law.years >= self.start, 1 - self.percentile / 100, 0)

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [
            routine(
                "cola_cap compares full benefits (PIAs), so the cap moves with the age at claim "
                "as the benefit does. The percentile is among all who draw a retirement benefit "
                "that year."
            )
        ]

    def known_errors(self) -> Mapping[Figure, str]:
        return {
            Figure.FIRST_TEN_YEARS: "The first ten years' effect of cola_cap is rough: the model "
            "gives from 16% less to 4% more than the Committee for a Responsible Federal Budget."
        }

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        if 0 < self.percentile < 1:
            yield "The percentile of cola_cap is out of 100: write 75 for the 75th."
        if self.percentile < _CHECKED_PERCENTILE:
            yield (
                f"cola_cap is checked only down to the {_CHECKED_PERCENTILE}th percentile. Lower "
                "PIAs are known less well."
            )


def _percentile(number: float) -> str:
    if number % 1:
        return f"percentile {number:g}"
    ending = "th" if 11 <= number <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(int(number) % 10, "th")
    return f"the {number:g}{ending} percentile"


@dataclass(frozen=True, kw_only=True)
class FlatBenefit(BenefitLever):
    key = "flat_benefit"
    group = Group.BENEFITS
    title = "One benefit for all"
    about = "Give the newly eligible the same full benefit, whatever they earned"
    main = ("dollars",)
    example = "{start: 2027, dollars: 1995, follows: prices}"
    replaces_formula = True

    start: int = setting("From", "year")
    dollars: float = setting("Full benefit, a month", "number", 100, 10_000, "dollars")
    follows: str = setting("Follows", "choice", choices=("prices", "wages"))
    full: int | None = setting("In full from", "year", default=None)

    @property
    def slows_rises(self) -> bool:
        return self.follows == "prices"

    def words(self, data: Projection, today: Today) -> str:
        phased = "" if self.full in (None, self.start) else f", phased in by {self.full}"
        return (
            f"Those first eligible from {self.start} get one full benefit whatever they earned: "
            f"${self.dollars:,.0f} a month in {data.first_year}, rising with {self.follows}{phased}"
        )

    def settings_error(self) -> str:
        if self.full is not None and self.full < self.start:
            return f"is full in {self.full}, before its start in {self.start}"
        return ""

    def amend_us(self, law: UsLaw) -> None:
        law.flat_benefit = self.dollars
        law.flat_benefit_weight = phased_in(law.years, self.start, self.full)
        if self.follows == "prices":
            law.flat_benefit_indexing = _prices_over_wages
            law.is_indexed |= law.years >= self.start

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [
            routine(
                "Under flat_benefit the same people qualify, however few years they worked. "
                "Early and late claims and family benefits are the same shares of the PIA as now."
            )
        ]

    def known_errors(self) -> Mapping[Figure, str]:
        return {
            Figure.FIRST_TEN_YEARS: "The first ten years' saving of flat_benefit is likely too "
            "large: the model gives 9-18% more than the Congressional Budget Office."
        }

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        highest = float(law.formula(law.economy.maximum_aime))
        if self.dollars > highest:
            yield (
                f"flat_benefit is in dollars a month, and ${self.dollars:,.0f} is above today's "
                f"highest PIA, ${highest:,.0f}."
            )
        if idle := _resting_on_the_formula(law):
            yield (
                f"flat_benefit replaces the formula, so those first eligible from "
                f"{self.full or self.start} who get it are not affected by {listed(idle)}."
            )


def _prices_over_wages(economy: Economy, cohorts: Array) -> Array:
    """The factor on a flat benefit that follows prices, against one that follows wages.

    The shape is (cohorts,), or (cohorts, paths) in random futures.
    """
    # Transposed twice, so that any paths broadcast.
    return np.asarray((economy.price_index(cohorts) / economy.wage_index(cohorts).T).T)


def _resting_on_the_formula(law: UsLaw) -> list[str]:
    """The names of the law's amendments that a flat benefit undoes, as they act on the formula."""
    is_amended = {
        "formula": law.new_formula is not None,
        "price_indexing": law.price_indexing is not None,
        "computation_years": np.ptp(law.computation_years) > 0,
        "the credit for newly taxed pay": law.maximum_credit or law.threshold_credit,
    }
    return [name for name, amended in is_amended.items() if amended]
