"""The keys of a population model file."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ..errors import quoted
from ..tables.numbers import read_number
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
_PensionAge = Annotated[Number, Field(ge=40, le=90)]


def _indexation(value: Any) -> float:
    """The percent of real wage growth that pensions in payment get."""
    named = {"prices": 0.0, "price": 0.0, "wages": 100.0, "wage": 100.0}
    if str(value).strip().lower() in named:
        return named[value.strip().lower()]
    reading = None if value is None else read_number(value)
    if reading is None or reading.footnote or not 0 <= reading.value() <= 100:
        raise ValueError(
            "must be prices, wages, or the percent of real wage growth that pensions get, from 0 "
            f"to 100, not {quoted(value)}"
        )
    return reading.value()


_Indexation = Annotated[float, BeforeValidator(_indexation)]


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
    up: Annotated[Number, Field(gt=0)] | None = None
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
    pension_age: _PensionAge | None = None
    indexation: _Indexation = 0.0


def read_settings(path: str) -> dict[str, Any]:
    """A model file's checked values, as plain mappings."""
    document = read_yaml(path)
    file: _File = validate(document, _File, document.value)
    return file.model_dump(exclude_none=True)
