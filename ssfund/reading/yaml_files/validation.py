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

# What a value must be, for each of pydantic's kinds of error.
_MUST_BE = {
    "greater_than": "greater than {gt:.15g}",
    "greater_than_equal": "greater than or equal to {ge:.15g}",
    "less_than": "less than {lt:.15g}",
    "less_than_equal": "less than or equal to {le:.15g}",
    **dict.fromkeys(["int_type", "int_parsing", "int_from_float"], "a valid integer"),
    **dict.fromkeys(["float_type", "float_parsing"], "a valid number"),
    **dict.fromkeys(["bool_type", "bool_parsing"], "true or false"),
    **dict.fromkeys(["list_type", "tuple_type"], "a valid list"),
    "finite_number": "a finite number",
    "string_type": "a valid string",
    "dict_type": "a valid dictionary",
}


class _NotASchedule(ValueError):
    """Its message is followed by an example, which may be the caller's own."""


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
        raise _NotASchedule("must be a schedule of years and values")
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


def validate(
    document: Document,
    kind: Any,
    value: Any,
    location: Sequence[Any] = (),
    *,
    with_example: bool = True,
) -> Any:
    """Check `value`, which stands at `location` in the document, against a type.

    A caller that adds an example of its own to any error turns `with_example` off.
    """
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
        raise document.error(path, f"the key {quoted(path[-1])} is missing")
    known = [part for depth, part in enumerate(path, 1) if tuple(path[:depth]) in document.lines]
    names = [
        str(p) for p in known or path if not (isinstance(p, int) and p < 100 and p != path[-1])
    ]
    raise document.error(path, f"{'.'.join(names)[:80]} {_cause(error, with_example)}")


def _cause(error: Mapping[str, Any], with_example: bool) -> str:
    """Word pydantic's error as the rest of a sentence that starts with a key."""
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":  # one of this package's own checks
        if with_example and isinstance(context["error"], _NotASchedule):
            return f"{context['error']}, such as {{2030: 1.0}}"
        return str(context["error"])
    if kind == "model_type":
        return "must hold lines of the form 'key: value'"
    if kind in _MUST_BE:
        return f"must be {_MUST_BE[kind].format_map(context)}, not {quoted(error['input'])}"
    if kind == "too_short":
        return f"must have {context['min_length']} or more values, not {quoted(error['input'])}"
    if kind == "too_long":
        return f"must have at most {context['max_length']} values, not {quoted(error['input'])}"
    return f"cannot be {quoted(error['input'])} ({error['msg']})"


def unknown_key(document: Document, path: Sequence[Any], keys: Sequence[str]) -> SsfundError:
    """Make the error for a key that its mapping does not have."""
    return document.error(path, f"unknown key {quoted(path[-1])}", suggestion(path[-1], keys))


def _keys(kind: Any, location: Sequence[Any]) -> list[str]:
    """List the keys of the section at a location."""
    section = _section_in(kind)
    for part in location:
        if section is not None and part in section.model_fields:
            section = _section_in(section.model_fields[part].annotation)
    return [] if section is None else list(section.model_fields)


def _section_in(kind: Any) -> type[Section] | None:
    if isinstance(kind, type) and issubclass(kind, Section):
        return kind
    return next(filter(None, map(_section_in, get_args(kind))), None)
