"""Levers that turn on income other than pay and benefits. Each needs its own table of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, routine

from .benefits import BenefitLever
from .change import Change, Figure, Group, Needs, Today, Unknown
from .law import UsLaw
from .settings import setting

_OTHER_INCOME = "It turns on income other than pay and benefits, which is not known for one person."
# The rate of the provision that the tax on investment income is fitted to.
_FITTED_RATE = 12.4
# Points between the two lines of a means test.
_POINTS = 200
# Lines in the dollars of a start that is further off than this are far below what they seem.
_FAR_YEARS = 10


@dataclass(frozen=True, kw_only=True)
class InvestmentTax(Change):
    key = "investment_tax"
    group = Group.TAXES
    title = "Tax on investment income"
    about = "Tax the interest, dividends and gains of those with high incomes"
    main = ("rate",)
    example = "{start: 2028, rate: 12.4, above: 200000, above_joint: 250000}"
    needs = Needs.US_LAW
    nearest = "transfer"
    table = "investment"
    unknown = (Unknown.TAXES, Unknown.COHORTS)
    why_unknown = _OTHER_INCOME

    start: int = setting("From", "year")
    rate: float = setting("Rate", "number", 0, 50, "%")
    above: float = setting("Above an income of", "number", 0, 1e7, "dollars")
    above_joint: float | None = setting("For a couple", "number", 0, 1e7, "dollars", default=None)
    indexed_from: int | None = setting("Follows wages from", "whole", 1951, 2200, default=None)
    business: bool = setting("Also partnerships and S corporations", "switch", default=False)

    @property
    def is_nil(self) -> bool:
        return not self.rate

    def words(self, data: Projection, today: Today) -> str:
        income = "investment and business income" if self.business else "investment income"
        lines = f"${self.above:,.0f}, for a couple too"
        if self.above_joint not in (None, self.above):
            lines = f"${self.above:,.0f}, or ${self.above_joint:,.0f} for a couple"
        indexing = f"at {self.indexed_from} wages" if self.indexed_from else "not indexed"
        return (
            f"From {self.start} {income} is taxed at {self.rate:g}% where total income passes "
            f"{lines} ({indexing})"
        )

    def amend_us(self, law: UsLaw) -> None:
        """Set what the tax brings in each year, in points of payroll.

        Incomes keep their shape and grow with wages, so a fixed line reaches ever more of them.
        """
        economy = law.economy
        wage = economy.awi(self.indexed_from or law.years)
        joint = self.above if self.above_joint is None else self.above_joint
        kind = "_with_business" if self.business else ""
        base = economy.above(self.table, f"single{kind}", self.above / wage)
        base = base + economy.above(self.table, f"joint{kind}", joint / wage)
        law.investment_tax = np.where(law.years >= self.start, self.rate / 100 * base, 0)

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [
            routine("OASI and DI are taken to share investment_tax as they do the payroll tax.")
        ]

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        if 0 < self.rate < 0.2:
            yield f"The rate of investment_tax is in percent: {self.rate:g} means {self.rate:g}%."
        yield from _in_thousands(self, self.above, self.above_joint or 0)
        if self.rate > _FITTED_RATE:
            yield (
                f"investment_tax is fitted at a rate of {_FITTED_RATE}%. At {self.rate:g}% fewer "
                "gains would be realised, so its income is overstated."
            )
        if self.business:
            yield (
                "What business adds to investment_tax is unchecked: no published score was "
                "compared. It includes income that already bears the payroll tax."
            )


@dataclass(frozen=True, kw_only=True)
class MeansTest(BenefitLever):
    key = "means_test"
    group = Group.BENEFITS
    title = "Means test"
    about = "Cut the new benefits of those who have high other incomes"
    main = ("cut",)
    example = "{start: 2033, from: 60000, full: 180000, cut: 50}"
    table = "incomes"
    unknown = (Unknown.BENEFITS,)
    why_unknown = _OTHER_INCOME

    start: int = setting("From", "year")
    from_: float = setting("From an income of", "number", 0, 1e6, "dollars")
    full: float = setting("In full at", "number", 0, 2e6, "dollars")
    cut: float = setting("Cut", "number", 0, 100, "%")
    indexed_from: int | None = setting("Follows wages from", "whole", 1951, 2200, default=None)

    @property
    def is_nil(self) -> bool:
        return not self.cut

    def spares(self, eligible_in: int, lives_to: int) -> bool:
        return eligible_in < self.start

    @property
    def _wage_year(self) -> int:
        """The year in whose dollars the lines are."""
        return self.indexed_from or self.start

    def words(self, data: Projection, today: Today) -> str:
        how = (
            f"up to {self.cut:g}% of their benefit as other income rises from ${self.from_:,.0f} to"
        )
        if self.full == self.from_:
            how = f"{self.cut:g}% of their benefit once other income reaches"
        return (
            f"Those first eligible from {self.start} lose {how} ${self.full:,.0f} (twice as much "
            f"for a couple, at {self._wage_year} wages)"
        )

    def settings_error(self) -> str:
        if self.full < self.from_:
            return f"is full at ${self.full:,.0f}, under the ${self.from_:,.0f} at which it starts"
        return ""

    def amend_us(self, law: UsLaw) -> None:
        """Set the share of benefits that the test takes from each cohort.

        That is the cut times the mean of S(y), over the incomes y from one line to the other.

        S(y) is the share of benefits that goes to those with more other income than y. Incomes and
        lines both follow wages, so that share is the same in every year.
        """
        economy = law.economy
        steps = (np.arange(_POINTS) + 0.5) / _POINTS
        incomes = (self.from_ + steps * (self.full - self.from_)) / economy.awi(self._wage_year)
        percent = economy.above(self.table, "single", incomes)
        percent = percent + economy.above(self.table, "joint", 2 * incomes)
        taken = self.cut / 100 * min(percent.mean() / 100, 1)
        law.means_test = np.where(law.years >= self.start, taken, 0)

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [
            routine(
                "means_test takes the same share of reformed benefits as it would of today's. "
                "Other incomes are a survey's, without realised gains, and no one changes theirs."
            )
        ]

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        if not self.who and loaded.fund != "DI":
            return []
        return [
            "means_test gives every kind of beneficiary the same other incomes, so its effect on "
            "one kind, such as the disabled, may be far off."
        ]

    def known_errors(self) -> Mapping[Figure, str]:
        if self.is_nil:
            return {}
        return {
            Figure.ALL: "What means_test saves is likely too large, as no one avoids it in the "
            "model: it gives a quarter more than SSA for such a test."
        }

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        if 0 < self.cut <= 1:
            yield f"The cut of means_test is in percent: {self.cut:g} means {self.cut:g}%."
        yield from _in_thousands(self, self.from_, self.full)
        if self._years_off(law) > _FAR_YEARS:
            yield self._at_todays_wages(law)

    def us_notes(self, law: UsLaw) -> Iterator[str]:
        if 0 < self._years_off(law) <= _FAR_YEARS:
            yield self._at_todays_wages(law)

    def _years_off(self, law: UsLaw) -> int:
        """How far off the year of its dollars is, if the user did not choose that year."""
        if self.indexed_from or self.is_nil or not self.full:
            return 0
        return self.start - int(law.economy.years[0])

    def _at_todays_wages(self, law: UsLaw) -> Remark:
        """A remark that gives the test's two lines at the first year's wages."""
        first = int(law.economy.years[0])
        scale = float(law.economy.awi(first) / law.economy.awi(self.start))
        low, high = (f"${round(scale * line, -2):,.0f}" for line in (self.from_, self.full))
        return Remark(
            f"The lines of means_test are in the dollars of {self.start}. At {first} wages they "
            f"are {low} and {high}, so a later start makes the test harsher.",
            advice=f"Add 'indexed_from: {first}' if you meant today's dollars.",
        )


def _in_thousands(change: Change, *lines: float) -> Iterator[str]:
    """Warn of a line that looks as if it were written in thousands."""
    if small := [line for line in lines if 0 < line < 1000]:
        yield f"The lines of {change.key} are dollars a year: {small[0]:g} means ${small[0]:g}."
