"""Changes to the projection's own flows. They need no model, so they work on any data."""

from dataclasses import dataclass

from ssfund.core.base import PAYROLL, Base
from ssfund.core.errors import SsfundError
from ssfund.core.projection import SINGLE_FUNDS, Projection, base_words
from ssfund.core.schedule import Schedule

from .change import Change, Group, Today, Unknown
from .effect import Effect
from .law import Law
from .phrases import course, higher, percent, points
from .settings import setting, yearly


def _one_fund_notes(change: Change, loaded: Projection) -> list[str]:
    if loaded.fund not in SINGLE_FUNDS:
        return []
    return [f"All of the {change.name} change goes to {loaded.fund}; the funds do not share it."]


@dataclass(frozen=True, kw_only=True)
class TaxRate(Change):
    key = "tax_rate"
    group = Group.TAXES
    title = "Payroll tax rate"
    about = "Raise or lower the rate, by points of taxed pay"
    example = "{2028: 0.1, 2037: 1}"
    splits_by_fund = False
    stacks = True

    schedule: Schedule = setting("Change", "schedule", -100, 100, "points")

    @classmethod
    def labels(cls, base: Base) -> tuple[str, str]:
        if base is PAYROLL:
            return cls.title, cls.about
        return "Contribution rate", f"Raise or lower contributions, by a percent of {base.name}"

    def words(self, data: Projection, today: Today) -> str:
        if base_words(data) is PAYROLL:
            rate = today("payroll_tax")
            now = f", now {rate:g}%," if rate and data.fund not in SINGLE_FUNDS else ""
            return f"The payroll tax{now} is {course(self.schedule, higher(points))}"
        size = higher(lambda value: f"{value:g}% of {data.base}")
        return f"Contributions are {course(self.schedule, size)}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(tax_rate=yearly(self.schedule, projection.years))

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return _one_fund_notes(self, loaded)

    def amend(self, law: Law) -> None:
        law.tax_rate_change += yearly(self.schedule, law.years)


@dataclass(frozen=True, kw_only=True)
class Benefits(Change):
    key = "benefits"
    group = Group.BENEFITS
    title = "All benefits"
    about = "Raise or cut every benefit, also for those who already draw one"
    example = "{2030: -5}"
    stacks = True
    takes_who = True

    schedule: Schedule = setting("Change", "schedule", -100, 1000, "%", excludes_low=True)

    def words(self, data: Projection, today: Today) -> str:
        return f"All benefits are {course(self.schedule, higher(percent))}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        factor = 1 + yearly(self.schedule, projection.years) / 100
        return Effect(outgo=factor, benefit_tax=factor)

    def amend(self, law: Law) -> None:
        law.all_ages *= 1 + yearly(self.schedule, law.years) / 100


@dataclass(frozen=True, kw_only=True)
class TaxOnBenefits(Change):
    key = "tax_on_benefits"
    group = Group.TAXES
    title = "Income tax on benefits"
    about = "Raise or lower what the income tax on benefits brings in"
    example = "{2030: 20}"
    unknown = (Unknown.TAXES,)

    schedule: Schedule = setting("Change", "schedule", -100, 1000, "%")

    def words(self, data: Projection, today: Today) -> str:
        return f"Income from the tax on benefits is {course(self.schedule, higher(percent))}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        if projection.benefit_tax is None:
            raise SsfundError(
                f"tax_on_benefits needs a benefit_tax column, and {projection.name} has none"
            )
        return Effect(benefit_tax=1 + yearly(self.schedule, projection.years) / 100)


@dataclass(frozen=True, kw_only=True)
class Transfer(Change):
    key = "transfer"
    group = Group.FUND
    title = "Transfer from the budget"
    about = "Pay in money from outside the scheme, as a percent of payroll"
    example = "{2030: 0.5}"
    splits_by_fund = False
    unknown = (Unknown.TAXES, Unknown.COHORTS)

    schedule: Schedule = setting("Transfer", "schedule", 0, 100, "%")

    @classmethod
    def labels(cls, base: Base) -> tuple[str, str]:
        return cls.title, f"Pay in money from outside the scheme, as a percent of {base.name}"

    def words(self, data: Projection, today: Today) -> str:
        size = course(self.schedule, lambda value: f"{value:g}% of {data.base}")
        return f"A transfer from outside the scheme brings in {size}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(other_income=yearly(self.schedule, projection.years))

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return _one_fund_notes(self, loaded)
