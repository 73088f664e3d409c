"""pydantic types for YAML files, and its errors as one line that names the file's line."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
)

from ssfund.core.errors import SsfundError, quoted, suggestion
from ssfund.reading.tables.numbers import read_number

from .document import Document

T = TypeVar("T")


def _number(value: Any, percent_ok: bool = False) -> float:
    if value is None:
        raise ValueError("has no value; write decimals with a point and no thousands separator")
    reading = read_number(value)
    if reading is None or reading.footnote or (reading.percent and not percent_ok):
        raise ValueError(f"must be a number, not {quoted(value)}")
    if reading.is_ambiguous and "," in value:
        raise ValueError(f"{quoted(value)} is ambiguous; write it with no comma")
    return reading.value()


def _year(value: Any) -> Any:
    value = int(value) if isinstance(value, str) and re.fullmatch(r"\d{1,4}", value) else value
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 9999:
        raise ValueError("is not a year")
    return value


def _schedule(value: Any) -> Any:
    if not isinstance(value, Mapping) or not value:
        raise ValueError("must be a schedule of years and values, such as {2030: 1.0}")
    return value


def rising(values: list[float]) -> list[float]:
    if sorted(set(values)) != values:
        raise ValueError("must be in rising order")
    return values


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) else value


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Number = Annotated[float, BeforeValidator(_number)]
Rate = Annotated[float, BeforeValidator(lambda value: _number(value, percent_ok=True))]
Year = Annotated[int, BeforeValidator(_year)]
Text = Annotated[str, BeforeValidator(_text)]
OneOrMore = Annotated[list[T], BeforeValidator(_listed)]
ScheduleOf = Annotated[dict[Year, T], BeforeValidator(_schedule)]

Fertility = ScheduleOf[Annotated[Number, Field(ge=0, le=10)]]
Immigration = ScheduleOf[Annotated[Number, Field(ge=-20_000, le=20_000)]]
LifeExpectancy = ScheduleOf[Annotated[Number, Field(ge=5, le=40)]]
Factors = Annotated[list[Annotated[Rate, Field(ge=0, le=200)]], Field(min_length=1, max_length=50)]
BendPoints = Annotated[list[Annotated[Number, Field(gt=0, le=1e7)]], AfterValidator(rising)]


class Section(BaseModel):
    """A mapping that has no keys but its fields."""

    model_config = ConfigDict(extra="forbid", defer_build=True)


def validate(document: Document, kind: Any, value: Any, location: Sequence[Any] = ()) -> Any:
    """Check `value`, which stands at `location` in the document, against a type."""
    try:
        return TypeAdapter(kind).validate_python(value)
    except ValidationError as failure:
        errors = failure.errors()
    # A misspelt key also shows as a missing one; the misspelling is the better message.
    error = next((e for e in errors if e["type"] == "extra_forbidden"), errors[0])
    inner = [part for part in error["loc"] if part != "[key]"]
    path = [*location, *inner]
    if error["type"] in ("extra_forbidden", "invalid_key"):
        raise unknown_key(document, path, _keys(kind, inner[:-1]))
    if error["type"] == "missing":
        raise SsfundError(f"{document.place(path)}: the key {quoted(path[-1])} is missing")
    known = [part for depth, part in enumerate(path, 1) if tuple(path[:depth]) in document.lines]
    names = [
        str(p) for p in known or path if not (isinstance(p, int) and p < 100 and p != path[-1])
    ]
    cause = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    if error["type"] == "model_type":
        cause = "must hold lines of the form 'key: value'"
    elif error["type"] != "value_error":
        cause += f", not {quoted(error['input'])}"
    raise SsfundError(f"{document.place(path)}: {'.'.join(names)[:80]} {cause}")


def unknown_key(document: Document, path: Sequence[Any], keys: Sequence[str]) -> SsfundError:
    """The error for a key that its mapping does not have."""
    hint = suggestion(path[-1], keys)
    return SsfundError(f"{document.place(path)}: unknown key {quoted(path[-1])}; {hint}")


def _keys(kind: Any, location: Sequence[Any]) -> list[str]:
    """The keys of the section at a location."""
    section = _section_in(kind)
    for part in location:
        if section is not None and part in section.model_fields:
            section = _section_in(section.model_fields[part].annotation)
    return [] if section is None else list(section.model_fields)


def _section_in(kind: Any) -> type[Section] | None:
    if isinstance(kind, type) and issubclass(kind, Section):
        return kind
    return next(filter(None, map(_section_in, get_args(kind))), None)
