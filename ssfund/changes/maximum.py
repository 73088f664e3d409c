"""Levers on the taxable maximum: how far up the tax goes, and what the added pay earns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..schedule import Schedule, path
from .base import Change, course, setting, yearly
from .law import BY_FORMULA, Credit, Law

# Newly taxed pay has reached nearly every benefit after a working life and a retirement.
_LIFE = 70


def _credit() -> Any:
    return setting("Credit on the added pay", "credit", 0, 100, "%", default=0.0)


def _earning(credit: Credit) -> str:
    if credit == BY_FORMULA:
        return "earning benefits by the formula"
    return f"earning benefits at a factor of {credit:g}%" if credit else "earning no benefit"


@dataclass(frozen=True, kw_only=True)
class _OnTheMaximum(Change):
    needs = "law"
    nearest = "tax_rate"

    @property
    def lag(self) -> int:  # type: ignore[override]
        return _LIFE if vars(self)["credit"] else 0


@dataclass(frozen=True, kw_only=True)
class TaxAboveMaximum(_OnTheMaximum):
    key = "tax_above_maximum"
    about = "A tax on pay above the maximum, or above more dollars; by default the whole tax"
    example = "{start: 2027, above: 400000}"

    start: int = setting("From", "year")
    above: float | None = setting("Only above", "number", 1000, 1e12, "dollars", default=None)
    indexed_from: int | None = setting("Follows wages from", "whole", 1951, 9999, default=None)
    rate: float | Schedule | None = setting("Its own rate", "rate", 0, 100, "%", default=None)
    credit: Credit = _credit()

    def words(self, first_year: int) -> str:
        tax, above, rates = "The payroll tax", "", ""
        if isinstance(self.rate, Mapping):
            tax, rates = "A tax", f", at {course(self.rate, '{:g}%')}"
        elif self.rate is not None:
            tax = f"A {self.rate:g}% tax"
        if self.above:
            dollars = f"at {self.indexed_from} wages" if self.indexed_from else "(not indexed)"
            above = f" and ${self.above:,.0f} {dollars}"
        earning = _earning(self.credit)
        return f"{tax} on pay above the maximum{above} from {self.start}{rates}, {earning}"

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
        # It is never under the maximum, which the model applies once every lever is in.
        threshold = dollars / economy.maximum(law.years)
        law.above, law.above_credit = np.where(taxed, threshold, np.inf), self.credit


@dataclass(frozen=True, kw_only=True)
class _NewMaximum(_OnTheMaximum):
    @property
    def subject(self) -> str:
        return "the level of the maximum"


@dataclass(frozen=True, kw_only=True)
class TaxableShare(_NewMaximum):
    key = "taxable_share"
    about = "The maximum, set so that a percent of all covered pay is under it"
    example = "{percent: {2026: 82.5, 2036: 90}, credit: 15}"

    percent: Schedule = setting("Share of pay", "schedule", 50, 100, "%")
    credit: Credit = _credit()

    def words(self, first_year: int) -> str:
        share = course(self.percent, "{:g}%")
        return f"The share of pay under the maximum: {share}, any added pay {_earning(self.credit)}"

    def amend(self, law: Law) -> None:
        top = law.economy.top_for(path(self.percent, law.years))
        law.top = np.where(law.years >= min(self.percent), top, 1)
        law.top_credit = self.credit
