"""Levers by which new benefits follow prices, or the length of life."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import Projection

from .benefits import BenefitLever
from .change import Group, Needs, Today
from .law import Economy, Law, Outlook, UsLaw
from .settings import setting


@dataclass(frozen=True, kw_only=True)
class PriceIndexing(BenefitLever):
    key = "price_indexing"
    group = Group.INDEXING
    title = "Price indexing"
    about = "Let new benefits grow with prices, not with wages"
    main = ("protect",)
    example = "{start: 2033, protect: 30}"

    start: int = setting("From", "year")
    protect: float = setting("Lowest earners spared", "number", 0, 100, "%", default=0.0)

    @property
    def slows_rises(self) -> bool:
        return self.protect < 100

    def words(self, data: Projection, today: Today) -> str:
        spared = f", except for the lowest {self.protect:g}% of earners" if self.protect else ""
        return f"From {self.start} new benefits grow with prices and not with wages{spared}"

    def amend_us(self, law: UsLaw) -> None:
        if self.protect < 100:
            law.price_indexing = self._loss
            law.protected_percent = self.protect
            law.is_indexed |= law.years >= self.start

    def _loss(self, economy: Economy, cohorts: Array) -> Array:
        """The share of its PIA that a career at the maximum loses. The lags are SSA's.

            loss(c) = 1 − W(start − 3) / W(c − 2), and 0 before the start

        c is the year of first eligibility, and W the wage index at constant prices.
        """
        base_year = self.start - 3
        wage_years = np.maximum(cohorts - 2, base_year)
        loss: Array = 1 - economy.real_wage(np.array([base_year])) / economy.real_wage(wage_years)
        return loss


@dataclass(frozen=True, kw_only=True)
class LongevityIndexing(BenefitLever):
    key = "longevity_indexing"
    group = Group.INDEXING
    title = "Longevity indexing"
    about = "Shrink new benefits as people live longer"
    main = ("start",)
    example = "{start: 2036}"
    needs = Needs.POPULATION

    start: int = setting("From", "year")

    @property
    def slows_rises(self) -> bool:
        return True

    def words(self, data: Projection, today: Today) -> str:
        return f"From {self.start} new benefits shrink as people live longer"

    def amend(self, law: Law) -> None:
        law.longevity_indexing = self._factor
        law.is_indexed |= law.years >= self.start

    def range_warnings(self, law: Law) -> Iterator[str]:
        if np.allclose(self._factor(law.outlook, law.years), 1, rtol=0, atol=1e-9):
            yield (
                f"The model's life expectancy does not move after {self.start - 5}, so "
                "longevity_indexing changes nothing on the central path."
            )

    def _factor(self, outlook: Outlook, cohorts: Array) -> Array:
        """The factor that offsets longer lives. The lags are SSA's.

            factor(c) = e(start − 5) / e(c − 4), and 1 before the start

        c is the year of first eligibility, and e that year's life expectancy at retirement.
        """
        base_year = self.start - 5
        years = np.arange(base_year, max(cohorts[-1] - 4, base_year) + 1)
        expectancy = outlook.life_expectancy(years)
        factor: Array = (expectancy[0] / expectancy)[np.maximum(cohorts - 4 - base_year, 0)]
        return factor
