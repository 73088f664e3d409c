"""Changes to the projection's own flows. They need no model, so they work on any data."""

from dataclasses import dataclass

from ssfund.core.base import PAYROLL, Base
from ssfund.core.errors import SsfundError
from ssfund.core.projection import SINGLE_FUNDS, Projection, base_words
from ssfund.core.schedule import Schedule

from .change import Change, Unknown
from .effect import Effect
from .law import Law
from .settings import in_words, setting, yearly


def _one_fund_notes(change: Change, loaded: Projection) -> list[str]:
    if loaded.fund not in SINGLE_FUNDS:
        return []
    return [f"All of the {change.name} change goes to {loaded.fund}; the funds do not share it."]


@dataclass(frozen=True, kw_only=True)
class TaxRate(Change):
    key = "tax_rate"
    about = "The payroll tax, in points of the tax base"
    example = "{2028: 0.1, 2037: 1}"
    splits_by_fund = False
    stacks = True

    schedule: Schedule = setting("Change", "schedule", -100, 100, "points")

    @classmethod
    def about_in(cls, base: Base) -> str:
        return cls.about if base is PAYROLL else f"Contributions, in {base.points}"

    def words(self, data: Projection) -> str:
        base = base_words(data)
        return f"{base.tax_heading}, in {base.points}: {in_words(self.schedule, '{:+g}')}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(tax_rate=yearly(self.schedule, projection.years))

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return _one_fund_notes(self, loaded)

    def amend(self, law: Law) -> None:
        law.tax_rate_change += yearly(self.schedule, law.years)


@dataclass(frozen=True, kw_only=True)
class Benefits(Change):
    key = "benefits"
    about = "All benefits, in percent by year of payment. The tax on them moves too"
    example = "{2030: -5}"
    stacks = True
    takes_who = True

    schedule: Schedule = setting("Change", "schedule", -100, 1000, "%", excludes_low=True)

    def words(self, data: Projection) -> str:
        return f"All benefits {in_words(self.schedule, '{:+g}%')}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        factor = 1 + yearly(self.schedule, projection.years) / 100
        return Effect(outgo=factor, benefit_tax=factor)

    def amend(self, law: Law) -> None:
        law.all_ages *= 1 + yearly(self.schedule, law.years) / 100


@dataclass(frozen=True, kw_only=True)
class TaxOnBenefits(Change):
    key = "tax_on_benefits"
    about = "The income from taxing benefits, in percent of itself"
    example = "{2030: 20}"
    unknown = (Unknown.TAXES,)

    schedule: Schedule = setting("Change", "schedule", -100, 1000, "%")

    def words(self, data: Projection) -> str:
        return f"The tax on benefits {in_words(self.schedule, '{:+g}%')}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        if projection.benefit_tax is None:
            raise SsfundError(
                f"tax_on_benefits needs a benefit_tax column, and {projection.name} has none"
            )
        return Effect(benefit_tax=1 + yearly(self.schedule, projection.years) / 100)


@dataclass(frozen=True, kw_only=True)
class Transfer(Change):
    key = "transfer"
    about = "Income from outside the scheme, in percent of payroll"
    example = "{2030: 0.5}"
    splits_by_fund = False
    unknown = (Unknown.TAXES, Unknown.COHORTS)

    schedule: Schedule = setting("Transfer", "schedule", 0, 100, "%")

    @classmethod
    def about_in(cls, base: Base) -> str:
        return f"Income from outside the scheme, in percent of {base.name}"

    def words(self, data: Projection) -> str:
        return f"A transfer, as a share of {data.base}: {in_words(self.schedule, '{:g}%')}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(other_income=yearly(self.schedule, projection.years))

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return _one_fund_notes(self, loaded)
