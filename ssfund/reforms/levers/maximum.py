"""Levers on the taxable maximum: how far up the tax goes, and what the added pay earns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.schedule import Schedule, first_step, path

from .change import Change, Figure, Group, Needs, Today
from .law import BY_FORMULA, Credit, UsLaw
from .phrases import MAXIMUM_TERM, course, movement, percent
from .settings import setting, yearly

# Newly taxed pay has reached nearly every benefit after a working life and a retirement.
_LIFETIME_YEARS = 70
# The highest rate above the maximum that the model is checked on.
_CHECKED_RATE = 12.4
# The credit of the provisions on which the model's last year is known to be off.
_CHECKED_CREDIT = 15


def _credit_setting() -> Any:
    return setting("Credit on the added pay", "credit", 0, 100, "%", default=0.0)


def _maximum_today(data: Projection, today: Today) -> str:
    dollars = today("maximum")
    return f" (${round(dollars, -2):,.0f} in {data.first_year})" if dollars else ""


def _credit_words(credit: Credit) -> str:
    if credit == BY_FORMULA:
        return "earns benefits by the formula"
    return f"earns a benefit of {credit:g}% of its career average" if credit else "earns no benefit"


@dataclass(frozen=True, kw_only=True)
class OnTheMaximum(Change):
    """A lever on how far up the tax goes. Each has a `credit`."""

    needs = Needs.US_LAW
    nearest = "tax_rate"

    if TYPE_CHECKING:  # each lever declares it, so that it comes last among the settings
        credit: Credit = 0.0

    def outgo_lag(self) -> int:
        return _LIFETIME_YEARS if self.credit else 0

    def known_errors(self) -> Mapping[Figure, str]:
        if self.credit != BY_FORMULA and float(self.credit) < _CHECKED_CREDIT:
            return {}
        return {
            Figure.LAST_YEAR: f"The last year's effect of {self.key} is likely too small: with "
            "benefit credit, the model gives a sixth less than SSA."
        }


@dataclass(frozen=True, kw_only=True)
class TaxAboveMaximum(OnTheMaximum):
    key = "tax_above_maximum"
    group = Group.TAXES
    title = "Tax pay above the maximum"
    term = MAXIMUM_TERM
    about = "Tax pay that now goes untaxed: all of it, or only above a higher line"
    main = ("rate",)
    example = "{start: 2027, above: 400000}"

    start: int = setting("From", "year")
    above: float | None = setting(
        "Only above", "number", 1000, 1e12, "dollars", utmost="all pay taxed", default=None
    )
    indexed_from: int | None = setting("Follows wages from", "whole", 1951, 9999, default=None)
    rate: float | Schedule | None = setting("Its own rate", "rate", 0, 100, "%", default=None)
    credit: Credit = _credit_setting()

    def words(self, data: Projection, today: Today) -> str:
        above = ""
        if self.above:
            dollars = f"at {self.indexed_from} wages" if self.indexed_from else "not indexed"
            above = f" and above ${self.above:,.0f} ({dollars})"
        taxed = "bears the payroll tax"
        if isinstance(self.rate, Mapping):
            taxed = f"is taxed at {course(self.rate, percent)}"
        elif self.rate is not None:
            taxed = f"is taxed at {self.rate:g}%"
        pay = f"any pay above the taxable maximum{_maximum_today(data, today)}{above}"
        return f"From {self.start}, {pay} {taxed}, and {_credit_words(self.credit)}"

    def settings_error(self) -> str:
        return "has indexed_from but no above" if self.indexed_from and not self.above else ""

    def amend_us(self, law: UsLaw) -> None:
        economy = law.economy
        is_taxed = law.years >= self.start
        dollars = np.full(len(law.years), self.above or 0.0)
        if self.indexed_from:
            dollars *= economy.wage_index(law.years) / economy.wage_index(self.indexed_from)
        if self.rate is not None:
            rates = self.rate if isinstance(self.rate, Mapping) else {self.start: self.rate}
            law.surtax_rate = np.where(is_taxed, yearly(rates, law.years), 0)
            is_taxed = law.surtax_rate > 0
        law.threshold_ratio = np.where(is_taxed, dollars / economy.maximum(law.years), np.inf)
        law.threshold_credit = self.credit

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        is_overtaken = law.threshold_ratio <= law.maximum_ratio
        if self.above and is_overtaken[law.years >= self.start].all():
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

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        if law.maximum_credit and not law.raises_maximum:
            yield f"{self.key} adds no pay, so its credit does nothing. Untaxed pay earns nothing."


@dataclass(frozen=True, kw_only=True)
class TaxableShare(_NewMaximum):
    key = "taxable_share"
    group = Group.TAXES
    title = "Share of pay that is taxed"
    about = "Move the taxable maximum until a given share of all pay is under it"
    main = ("percent",)
    example = "{percent: {2026: 82.5, 2036: 90}, credit: 15}"

    percent: Schedule = setting("Share of pay", "schedule", 50, 100, "%")
    credit: Credit = _credit_setting()

    def words(self, data: Projection, today: Today) -> str:
        share = movement(self.percent, percent, data.first_year, today("taxable_share"))
        credit = _credit_words(self.credit)
        return f"The share of all pay that is taxed {share}; any added pay {credit}"

    def amend_us(self, law: UsLaw) -> None:
        ratio = law.economy.maximum_ratio_for(path(self.percent, law.years))
        law.maximum_ratio = np.where(law.years >= min(self.percent), ratio, 1)
        law.maximum_credit = self.credit


@dataclass(frozen=True, kw_only=True)
class TaxableMaximum(_NewMaximum):
    key = "taxable_maximum"
    group = Group.TAXES
    title = "Taxable maximum"
    term = MAXIMUM_TERM
    about = "Make the maximum grow faster than wages, or set it in dollars"
    main = ("dollars", "extra_growth")
    example = "{extra_growth: {2027: 2}, until_share: 90, credit: formula}"

    extra_growth: Schedule | None = setting("Faster by", "schedule", -20, 100, "%", default=None)
    dollars: Schedule | None = setting(
        "Set at", "schedule", 1000, 1e12, "dollars", utmost="no maximum", default=None
    )
    until_share: float | None = setting("Until it covers", "number", 50, 100, "%", default=None)
    credit: Credit = _credit_setting()

    def words(self, data: Projection, today: Today) -> str:
        def pace(value: float) -> str:
            if not value:
                return "as fast as wages"
            return f"{abs(value):g}% a year {'faster' if value > 0 else 'more slowly'} than wages"

        how = f"grows {course(self.extra_growth, pace)}" if self.extra_growth else "follows wages"
        if self.dollars:
            how = f"is {course(self.dollars, '${:,.0f}'.format)}, and then {how}"
        until = f", until {self.until_share:g}% of pay is under it" if self.until_share else ""
        maximum = f"The taxable maximum{_maximum_today(data, today)}"
        return f"{maximum} {how}{until}; any added pay {_credit_words(self.credit)}"

    def settings_error(self) -> str:
        if self.extra_growth is None and self.dollars is None:
            return "needs extra_growth, dollars or both"
        if self.extra_growth and self.dollars:
            grows_from = first_step(self.extra_growth)
            if grows_from <= max(self.dollars):
                return (
                    f"has dollars up to {max(self.dollars)}, so its extra_growth must start after "
                    f"that, not in {grows_from}"
                )
        return ""

    def _ratio_before_limit(self, law: UsLaw) -> Array:
        """The maximum as a multiple of current law's, as if there were no `until_share`."""
        growth = np.cumprod(1 + yearly(self.extra_growth or {}, law.years) / 100)
        if self.dollars is None:
            return growth
        dated = np.minimum(law.years, max(self.dollars))
        ratio = path(self.dollars, dated) / law.economy.maximum(dated)
        return np.where(law.years >= min(self.dollars), ratio * growth, 1)

    def amend_us(self, law: UsLaw) -> None:
        """Set the maximum in each year, as a multiple of current law's, up to any `until_share`."""
        limit = float(law.economy.maximum_ratio_for(self.until_share or 100))
        # `limit` is a ceiling for a maximum that starts below it, and a floor for one that starts
        # above. The maximum starts from today's. But if it is first set in dollars, and then grows
        # towards the limit, it starts from those dollars, and the limit holds only after them.
        start, limited_from = 1.0, law.years[0]
        if self.until_share and self.dollars and self.extra_growth:
            last = max(self.dollars)
            as_set = self.dollars[last] / float(law.economy.maximum(np.array(last)))
            towards_limit = np.sign(limit - as_set)
            if any(growth * towards_limit > 0 for growth in self.extra_growth.values()):
                start, limited_from = as_set, last + 1
        ratio = self._ratio_before_limit(law)
        stopped = np.minimum(ratio, limit) if limit >= start else np.maximum(ratio, limit)
        law.maximum_ratio = np.where(law.years >= limited_from, stopped, ratio)
        law.maximum_credit = self.credit

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        yield from super().us_range_warnings(law)
        if self.until_share and np.array_equal(self._ratio_before_limit(law), law.maximum_ratio):
            yield f"until_share does nothing: the share never reaches {self.until_share:g}%."
