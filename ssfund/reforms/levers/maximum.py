"""Levers on the taxable maximum: how far up the tax goes, and what the added pay earns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.schedule import Schedule, path

from .change import Change, course, setting, yearly
from .law import BY_FORMULA, Credit, Law

# Newly taxed pay has reached nearly every benefit after a working life and a retirement.
_LIFE = 70
_CHECKED_RATE = 12.4


def _credit() -> Any:
    return setting("Credit on the added pay", "credit", 0, 100, "%", default=0.0)


def _earning(credit: Credit) -> str:
    if credit == BY_FORMULA:
        return "earning benefits by the formula"
    return f"earning benefits at a factor of {credit:g}%" if credit else "earning no benefit"


@dataclass(frozen=True, kw_only=True)
class OnTheMaximum(Change):
    """A lever on how far up the tax goes. Each has a `credit`."""

    needs = "law"
    nearest = "tax_rate"

    @property
    def lag(self) -> int:  # type: ignore[override]
        return _LIFE if vars(self)["credit"] else 0


@dataclass(frozen=True, kw_only=True)
class TaxAboveMaximum(OnTheMaximum):
    key = "tax_above_maximum"
    about = "A tax on pay above the maximum, or above more dollars; by default the whole tax"
    example = "{start: 2027, above: 400000}"

    start: int = setting("From", "year")
    above: float | None = setting("Only above", "number", 1000, 1e12, "dollars", default=None)
    indexed_from: int | None = setting("Follows wages from", "whole", 1951, 9999, default=None)
    rate: float | Schedule | None = setting("Its own rate", "rate", 0, 100, "%", default=None)
    credit: Credit = _credit()

    def words(self, data: Projection) -> str:
        tax, above, rates = "The payroll tax", "", ""
        if isinstance(self.rate, Mapping):
            tax, rates = "A tax", f", at {course(self.rate, '{:g}%')}"
        elif self.rate is not None:
            tax = f"A {self.rate:g}% tax"
        if self.above:
            dollars = f"at {self.indexed_from} wages" if self.indexed_from else "(not indexed)"
            above = f" and ${self.above:,.0f} {dollars}"
        earning = _earning(self.credit)
        return f"{tax} applies to pay above the maximum{above} from {self.start}{rates}, {earning}"

    def fault(self) -> str:
        return "has indexed_from but no above" if self.indexed_from and not self.above else ""

    def amend(self, law: Law) -> None:
        economy, taxed = law.economy, law.years >= self.start
        dollars = np.full(len(law.years), self.above or 0.0)
        if self.indexed_from:
            dollars *= economy.wage_index(law.years) / economy.wage_index(self.indexed_from)
        if self.rate is not None:
            rates = self.rate if isinstance(self.rate, Mapping) else {self.start: self.rate}
            law.above_rate = np.where(taxed, yearly(rates, law.years), 0)
            taxed = law.above_rate > 0
        threshold = dollars / economy.maximum(law.years)
        law.above, law.above_credit = np.where(taxed, threshold, np.inf), self.credit

    def doubts(self, law: Law) -> Iterator[str]:
        if self.above and (law.above <= law.top)[law.years >= self.start].all():
            yield f"${self.above:,.0f} is under the maximum in every year, so above does nothing."
        rates = self.rate.values() if isinstance(self.rate, Mapping) else [self.rate or 0]
        if max(rates) > _CHECKED_RATE:
            yield (
                f"A rate of {max(rates):g}% above the maximum is beyond the {_CHECKED_RATE}% that "
                "the model is checked to. It has no avoidance, and no fall in work."
            )


@dataclass(frozen=True, kw_only=True)
class _NewMaximum(OnTheMaximum):
    @property
    def subject(self) -> str:
        return "the level of the maximum"

    def doubts(self, law: Law) -> Iterator[str]:
        if law.top_credit and (law.top <= 1).all():
            yield f"{self.key} adds no pay, so its credit does nothing. Untaxed pay earns nothing."


@dataclass(frozen=True, kw_only=True)
class TaxableShare(_NewMaximum):
    key = "taxable_share"
    about = "The maximum, set so that a percent of all covered pay is under it"
    example = "{percent: {2026: 82.5, 2036: 90}, credit: 15}"

    percent: Schedule = setting("Share of pay", "schedule", 50, 100, "%")
    credit: Credit = _credit()

    def words(self, data: Projection) -> str:
        share = course(self.percent, "{:g}%")
        return f"The share of pay under the maximum: {share}, any added pay {_earning(self.credit)}"

    def amend(self, law: Law) -> None:
        top = law.economy.top_for(path(self.percent, law.years))
        law.top = np.where(law.years >= min(self.percent), top, 1)
        law.top_credit = self.credit


@dataclass(frozen=True, kw_only=True)
class TaxableMaximum(_NewMaximum):
    key = "taxable_maximum"
    about = "The maximum, grown faster than wages or set in each year's dollars"
    example = "{extra_growth: {2027: 2}, until_share: 90, credit: formula}"

    extra_growth: Schedule | None = setting("Faster by", "schedule", -20, 100, "%", default=None)
    dollars: Schedule | None = setting("Or set at", "schedule", 1000, 1e12, "dollars", default=None)
    until_share: float | None = setting("Until it covers", "number", 50, 100, "%", default=None)
    credit: Credit = _credit()

    def words(self, data: Projection) -> str:
        how = f"moves each year against wages by {course(self.extra_growth or {0: 0}, '{:+g}%')}"
        if self.dollars:
            dollars = course(self.dollars, "${:,.0f}")
            how = f"is {dollars}, in each year's own dollars, and then follows wages"
        until = f", until {self.until_share:g}% of pay is under it" if self.until_share else ""
        return f"The maximum {how}{until}, any added pay {_earning(self.credit)}"

    def fault(self) -> str:
        if (self.extra_growth is None) == (self.dollars is None):
            return "needs either extra_growth or dollars"
        return ""

    def _wanted(self, law: Law) -> Array:
        if self.dollars is None:
            return np.cumprod(1 + yearly(self.extra_growth or {}, law.years) / 100)
        dated = np.minimum(law.years, max(self.dollars))
        top = path(self.dollars, dated) / law.economy.maximum(dated)
        return np.where(law.years >= min(self.dollars), top, 1)

    def amend(self, law: Law) -> None:
        limit = float(law.economy.top_for(self.until_share or 100))
        stop = np.minimum if limit >= 1 else np.maximum
        law.top, law.top_credit = stop(self._wanted(law), limit), self.credit

    def doubts(self, law: Law) -> Iterator[str]:
        yield from super().doubts(law)
        if self.until_share and np.array_equal(self._wanted(law), law.top):
            yield f"until_share does nothing: the share never reaches {self.until_share:g}%."
