"""The keys of a population model file, and of a scheme in a country."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from ssfund.core.errors import SsfundError, quoted
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.yaml_files.document import Document
from ssfund.reading.yaml_files.validation import (
    Fertility,
    Immigration,
    LifeExpectancy,
    Number,
    Rate,
    ScheduleOf,
    Section,
    Text,
    Year,
    validate,
)

from .countries import known_country
from .schemes import SCHEME_FLAG

_Growth = Annotated[Rate, Field(ge=-10, le=20)]
_Age = Annotated[int, Field(ge=1, le=110)]
_Boys = Annotated[Number, Field(ge=500, le=2000)]
_Unlisted = Annotated[Rate, Field(ge=0, lt=100)]
_Bounds = tuple[Annotated[Number, Field(ge=0)], Annotated[Number, Field(ge=0)]]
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
    boys_per_1000_girls: _Boys


class _Benefits(Section):
    profile: Text
    indexing_age: _Age
    unlisted_share: _Unlisted = 0.0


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
    fertility_bounds: _Bounds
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


class _SchemeBirths(Section):
    rates: Text | None = None
    boys_per_1000_girls: _Boys | None = None


class _SchemeBenefits(Section):
    profile: Text | None = None
    indexing_age: _Age | None = None
    unlisted_share: _Unlisted | None = None


_AtBirth = ScheduleOf[Annotated[Number, Field(ge=40, le=110)]]


class _Lives(Section):
    male: LifeExpectancy | None = None
    female: LifeExpectancy | None = None
    both: LifeExpectancy | None = None


class _LivesAtBirth(Section):
    male: _AtBirth | None = None
    female: _AtBirth | None = None
    both: _AtBirth | None = None


def _by_sex(value: Any) -> Any:
    """A schedule that names no sex is for both."""
    is_by_sex = isinstance(value, dict) and any(isinstance(key, str) for key in value)
    if is_by_sex and "both" in value and len(value) > 1:
        raise ValueError("is either for both sexes or by sex")
    return value if is_by_sex else {"both": value}


class _SchemeCentral(Section):
    fertility: Fertility | None = None
    net_immigration: Immigration | None = None
    life_expectancy_0: Annotated[_LivesAtBirth | None, BeforeValidator(_by_sex)] = None
    life_expectancy_65: Annotated[_Lives | None, BeforeValidator(_by_sex)] = None
    real_wage_growth: _Growth | None = None
    real_interest: _Growth | None = None
    inflation: _Growth | None = None


class _SchemeRandom(Section):
    fertility: _Arma | None = None
    fertility_bounds: _Bounds | None = None
    real_wage_growth: _Arma | None = None
    real_interest: _Arma | None = None


def _working_ages(value: Any) -> Any:
    is_pair = isinstance(value, list) and len(value) == 2 and {*map(type, value)} == {int}
    if not (is_pair and 10 <= value[0] <= value[1] <= 90):
        raise ValueError("must be a first and a last age from 10 to 90, such as [20, 59]")
    return value


def _profile(value: Any) -> Any:
    return {"profile": value} if isinstance(value, str) else value


class _Scheme(Section):
    """A country, and whatever differs from the UN's figures and from the default profiles."""

    country: Annotated[Text, AfterValidator(known_country)]
    pension_age: _PensionAge | None = None
    indexation: _Indexation | None = None
    indexing_age: _Age | None = None
    flat_pensions: bool | None = None
    working_ages: Annotated[list[int] | None, BeforeValidator(_working_ages)] = None
    central: _SchemeCentral | None = None
    source: Text | None = None
    first_year: Year | None = None
    last_year: Year | None = None
    population: Text | None = None
    mortality: _Mortality | None = None
    births: _SchemeBirths | None = None
    immigrants: Text | None = None
    earnings: Text | None = None
    benefits: Annotated[_SchemeBenefits | None, BeforeValidator(_profile)] = None
    random: _SchemeRandom | None = None
    sensitivity: _Sensitivity | None = None


_EITHER = (
    (("working_ages",), ("earnings",)),
    (("indexing_age",), ("benefits", "indexing_age")),
    (("central", "life_expectancy_0"), ("central", "life_expectancy_65")),
)


def checked_settings(document: Document) -> dict[str, Any]:
    """The checked values of a whole model, or of a scheme in a country, as plain mappings."""
    keys = document.value.keys()
    is_whole = "country" not in keys and keys & {"first_year", "last_year", "mortality", "births"}
    if not is_whole and keys <= _Scheme.model_fields.keys() - {"country"}:
        raise SsfundError(
            f"{document.place([])}: the key 'country' is missing, as in {SCHEME_FLAG}"
        )
    file: Section = validate(document, _File if is_whole else _Scheme, document.value)
    for one, other in _EITHER:
        if one in document.lines and other in document.lines:
            raise SsfundError(
                f"{document.place(other)}: {'.'.join(one)} and {'.'.join(other)} set the same "
                "thing; give one of them"
            )
    settings = file.model_dump(exclude_none=True)
    if settings.get("flat_pensions") and "profile" in settings.get("benefits", {}):
        raise SsfundError(
            "flat_pensions and benefits.profile set the same thing",
            advice="give one of them",
            places=(document.place(["flat_pensions"]),),
        )
    return settings
