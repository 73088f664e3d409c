"""The changes of a scenario, or of one line on the command line."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ..errors import SsfundError, at, quoted
from ..scenario.changes import SCHEDULED, Change, Lever, Scheduled
from ..scenario.words import in_words
from .bundled import beside
from .provisions import provision_named, read_rate_changes
from .validation import (
    BendPoints,
    Factors,
    Number,
    OneOrMore,
    Rate,
    ScheduleOf,
    Section,
    Text,
    Year,
    validate,
)
from .yamlfile import Document, parse_yaml

_Points = ScheduleOf[Annotated[Rate, Field(ge=-100, le=100)]]
_Percents = ScheduleOf[Annotated[Rate, Field(gt=-100, le=1000)]]
_Ages = ScheduleOf[Annotated[Number, Field(ge=50, le=80)]]
_Percent = Annotated[Rate, Field(ge=0, le=100)]
_EMPTY: Any = None


class _OldAge(Section):
    from_age: Annotated[int, Field(ge=0, le=110)]
    percent: _Percents


class _Start(Section):
    start: Year


class _Formula(_Start):
    full: Year | None = None
    factors: Factors | None = None
    bend_points: BendPoints | None = None

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.factors is None and self.bend_points is None:
            raise ValueError("needs factors, bend_points or both")
        if self.full is not None and self.full < self.start:
            raise ValueError(f"is full in {self.full}, before its start in {self.start}")
        if self.factors and 0 < max(self.factors) < 1:
            raise ValueError("has factors that look like fractions; write 90 for 90%")
        return self


class _PriceIndexing(_Start):
    protect: _Percent = 0.0


class _AboveMaximum(_Start):
    above: Annotated[Number, Field(ge=1000, le=1e12)] = 0.0
    credit: _Percent = 0.0
    rate: _Percent | None = None


class _TaxableShare(Section):
    percent: ScheduleOf[Annotated[Rate, Field(ge=50, le=100)]]
    credit: _Percent = 0.0


class ChangeSection(Section):
    """One entry under `changes`."""

    tax_rate: _Points = _EMPTY
    benefits: _Percents = _EMPTY
    interest: _Points = _EMPTY
    provision: OneOrMore[Text] = _EMPTY
    rates: Text = ""
    tax_on_benefits: ScheduleOf[Annotated[Rate, Field(ge=-100, le=1000)]] = _EMPTY
    transfer: ScheduleOf[_Percent] = _EMPTY
    cola: ScheduleOf[Annotated[Rate, Field(ge=-5, le=5)]] = _EMPTY
    retirement_age: _Ages = _EMPTY
    earliest_age: _Ages = _EMPTY
    new_benefits: _Percents = _EMPTY
    old_age_benefits: _OldAge = _EMPTY
    formula: _Formula = _EMPTY
    price_indexing: _PriceIndexing = _EMPTY
    longevity_indexing: _Start = _EMPTY
    computation_years: ScheduleOf[Annotated[Number, Field(ge=20, le=50)]] = _EMPTY
    tax_above_maximum: _AboveMaximum = _EMPTY
    taxable_share: _TaxableShare = _EMPTY


def read_change(text: str, flag: str) -> list[Change]:
    """The changes in one line of a scenario's own syntax."""
    name = f"{flag} {quoted(text)}"
    try:
        document = parse_yaml(text.strip().removeprefix("- "), name)
        changes = changes_in(document, "", [validate(document, ChangeSection, document.value)], [])
    except SsfundError as error:
        raise SsfundError(str(error).replace(f"{name}, line 1", name, 1)) from None
    return [replace(change, place=name) for change in changes]


def changes_in(
    document: Document, path: str, items: list[ChangeSection], under: list[Any]
) -> list[Change]:
    """The changes that stand under a key of the document at `path`, or at its top."""
    changes: list[Change] = []
    written = document.value.get(under[0]) if under else document.value
    for index, item in enumerate(items):
        in_list = isinstance(written, list)
        for key in written[index] if in_list else written:
            place = document.place([*under, index, key] if in_list else [*under, key])
            value = getattr(item, key)
            with at(place):
                if key == "provision":
                    changes += [provision_named(name, place) for name in value]
                elif key == "rates":
                    changes.append(read_rate_changes(beside(path, value), place))
                elif key in SCHEDULED:
                    changes.append(Scheduled(key, in_words(key, value), value, place))
                else:
                    changes.append(_lever(key, value, place))
    return changes


def _lever(key: str, value: Section | Mapping[int, float], place: str) -> Lever:
    from ..reforms.levers import SETTINGS

    if isinstance(value, Mapping):
        return Lever(key, in_words(key, value), value, min(value), place)
    fields = value.model_dump()
    start = fields["start"] if "start" in fields else min(fields["percent"])
    return Lever(key, in_words(key, fields), SETTINGS[key](**fields), start, place)
