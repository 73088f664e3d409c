"""The keys of a reform model file."""

from typing import Annotated, Any

from pydantic import Field

from ssfund.reading.yaml_files.document import read_yaml
from ssfund.reading.yaml_files.validation import (
    BendPoints,
    Factors,
    Number,
    Rate,
    ScheduleOf,
    Section,
    Text,
    Year,
    validate,
)

_Age = Annotated[int, Field(ge=40, le=90)]
_Percent = Annotated[Rate, Field(ge=0, le=100)]
_Positive = Annotated[Number, Field(gt=0)]
_Groups = list[tuple[_Positive, _Positive]]


class _Law(Section):
    factors: Factors
    bend_points: BendPoints
    computation_years: Annotated[int, Field(ge=1, le=60)]
    earliest_age: _Age
    retirement_age: Annotated[Number, Field(ge=40, le=90)]
    latest_age: _Age
    first_early_years: Annotated[Number, Field(ge=0)]
    first_reduction: Annotated[Rate, Field(ge=0, le=15)]
    later_reduction: Annotated[Rate, Field(ge=0, le=15)]
    delayed_credit: _Percent
    widow_floor: _Percent
    payroll_tax: _Percent
    other_employer_tax: _Percent
    taxable_share: Annotated[Rate, Field(ge=10, lt=100)]


class _Tables(Section):
    beneficiaries: Text
    awards: Text
    pia: Text
    wages: Text
    indexes: Text
    maximum: Text
    earners: Text
    funds: Text
    incomes: Text | None = None
    investment: Text | None = None


class _Years(Section):
    beneficiaries: Year
    pia: Year
    wages: Year
    incomes: Year | None = None
    investment: Year | None = None


class _Others(Section):
    retired: _Groups
    widow: _Groups
    survivor: _Groups


class _PiaAwards(Section):
    reduced_male: _Positive
    reduced_female: _Positive
    unreduced_male: _Positive
    unreduced_female: _Positive
    disabled_male: _Positive
    disabled_female: _Positive


class _Constant(Section):
    value: Annotated[Number, Field(ge=0, le=1)]
    to: Text


class _Fitted(Section):
    retirement_age: _Constant | None = None
    computation_years: _Constant
    investment_tax: _Constant | None = None


class _Oasi(Section):
    tax: ScheduleOf[_Percent]
    benefit_tax: _Percent


class _File(Section):
    source: Text = ""
    first_year: Year
    population: Text
    law: _Law
    tables: _Tables
    years: _Years
    awards_at_retirement_age: _Age
    others: _Others
    pia_awards: _PiaAwards
    fitted: _Fitted
    aime_percentiles: dict[Annotated[Rate, Field(gt=0, lt=100)], _Positive] = Field({})
    top_ups: Annotated[Rate, Field(ge=0, le=25)] = 0.0
    oasi: _Oasi | None = None


def read_settings(path: str) -> dict[str, Any]:
    """A model file's checked values, as plain mappings."""
    document = read_yaml(path)
    file: _File = validate(document, _File, document.value)
    return file.model_dump()
