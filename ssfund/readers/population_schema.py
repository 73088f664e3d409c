"""The keys of a population model file."""

from typing import Annotated, Any

from pydantic import Field

from .validation import (
    Fertility,
    Immigration,
    LifeExpectancy,
    Number,
    Rate,
    Section,
    Text,
    Year,
    validate,
)
from .yamlfile import read_yaml

_Growth = Annotated[Rate, Field(ge=-10, le=20)]
_Age = Annotated[int, Field(ge=1, le=110)]


class _Mortality(Section):
    death_probabilities: Text
    year: Year
    lee_carter: Text


class _Births(Section):
    rates: Text
    boys_per_1000_girls: Annotated[Number, Field(ge=500, le=2000)]


class _Benefits(Section):
    profile: Text
    indexing_age: _Age
    unlisted_share: Annotated[Rate, Field(ge=0, lt=100)] = 0.0


class _BySex(Section):
    male: LifeExpectancy
    female: LifeExpectancy


class _Central(Section):
    fertility: Fertility
    net_immigration: Immigration
    life_expectancy_65: _BySex
    real_wage_growth: _Growth
    real_interest: _Growth
    inflation: _Growth


class _Arma(Section):
    ar: Annotated[Number, Field(gt=-1, lt=1)]
    ma: Annotated[Number, Field(ge=-1, le=1)] = 0.0
    sd: Annotated[Number, Field(ge=0, le=5)]


class _Random(Section):
    fertility: _Arma
    fertility_bounds: tuple[Annotated[Number, Field(ge=0)], Annotated[Number, Field(ge=0)]]
    real_wage_growth: _Arma
    real_interest: _Arma


class _Shift(Section):
    change: Annotated[Number, Field(gt=0)]
    years: Annotated[int, Field(ge=0)] = 0


class _Sensitivity(Section):
    fertility: _Shift | None = None
    life_expectancy_65: _Shift | None = None
    net_immigration: _Shift | None = None
    real_wage_growth: _Shift | None = None
    real_interest: _Shift | None = None


class _File(Section):
    source: Text = ""
    first_year: Year
    last_year: Year
    population: Text
    mortality: _Mortality
    births: _Births
    immigrants: Text
    earnings: Text
    benefits: _Benefits
    central: _Central
    random: _Random
    sensitivity: _Sensitivity | None = None


def read_settings(path: str) -> dict[str, Any]:
    """A model file's checked values, as plain mappings."""
    document = read_yaml(path)
    file: _File = validate(document, _File, document.value)
    return file.model_dump(exclude_none=True)
