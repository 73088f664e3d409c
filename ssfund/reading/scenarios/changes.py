"""The changes of a scenario, or of one line on the command line, as their fields declare them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, fields, replace
from functools import cache, partial
from typing import Annotated, Any

import pydantic

from ssfund.core.errors import SsfundError, at, choice, nearest, quoted, suggestion
from ssfund.reading.bundled import beside
from ssfund.reading.yaml_files.document import Document, parse_yaml
from ssfund.reading.yaml_files.validation import (
    Number,
    OneOrMore,
    Rate,
    ScheduleOf,
    Section,
    Text,
    Year,
    rising,
    validate,
)
from ssfund.reforms.levers.change import WHO, Change
from ssfund.reforms.levers.law import BY_FORMULA
from ssfund.reforms.levers.open import OpenChange
from ssfund.reforms.levers.registry import CHANGES
from ssfund.reforms.levers.settings import Setting, key_of

from .provisions import provision_named, read_rate_changes
from .unknowns import fixed_first_date, name_of, paths_to_x, setting_at, with_x

_KEYS = [*CHANGES, "provision", "rates", "who"]


def read_change(text: str, flag: str) -> list[Change]:
    """Read the changes in one line of a scenario's own syntax."""
    name = f"{flag} {quoted(text)}"
    document = parse_yaml(text.strip().removeprefix("- "), name, is_inline=True)
    changes = changes_in(document, "", [])
    return [replace(change, place=name) for change in changes]


def changes_in(document: Document, path: str, under: Sequence[str]) -> list[Change]:
    """Read the changes that stand under a key of the document at `path`, or at its top."""
    written = document.value.get(under[0]) if under else document.value
    if written is None:
        return []
    if not isinstance(written, list):
        return _entry(document, path, written, [*under])
    entries = (_entry(document, path, entry, [*under, n]) for n, entry in enumerate(written))
    return [change for changes in entries for change in changes]


def _entry(document: Document, path: str, entry: Any, location: list[Any]) -> list[Change]:
    if not isinstance(entry, Mapping):
        raise SsfundError(
            f"{document.place(location)}: changes must hold lines of the form 'key: value', such "
            "as 'provision: E2.1'"
        )
    changes: list[Change] = []
    for key, value in entry.items():
        own = [*location, key]
        place = document.place(own)
        if key not in _KEYS:
            advice = "'ssfund list levers' has the changes"
            if nearest(key, _KEYS):
                advice = suggestion(key, _KEYS)
            raise document.error(own, f"unknown key {quoted(key)}", advice)
        if "who" in entry and key != "who" and not (key in CHANGES and CHANGES[key].takes_who):
            raise SsfundError(f"{place}: who goes with a lever on benefits, and {key} is not one")
        if key == "provision":
            names = validate(document, OneOrMore[Text], value, own)
            with at(place):
                changes += [provision_named(name, place) for name in names]
        elif key == "rates":
            file = beside(path, validate(document, Text, value, own))
            with at(place):
                changes.append(read_rate_changes(file, place))
        elif key != "who":
            read = _open if any(paths_to_x(value)) else _declared
            changes.append(read(document, CHANGES[key], entry, location))
    if "who" in entry and not changes:
        raise SsfundError(
            f"{document.place([*location, 'who'])}: who needs a lever in the same entry, as in "
            "{cola: {2027: -0.3}, who: [retired]}"
        )
    return changes


def _open(
    document: Document, kind: type[Change], entry: Mapping[str, Any], location: list[Any]
) -> Change:
    """Build a change with an x in it. The rest is checked each time that x gets a value."""
    key, value = kind.key, entry[kind.key]
    place = document.place([*location, key])
    path, *others = paths_to_x(value)
    with at(place):
        if others:
            raise SsfundError(f"{key} has more than one x", advice="solve finds one at a time")
        setting = setting_at(kind, value, path)

    def fill(x: float) -> Change:
        return _declared(document, kind, {**entry, key: with_x(value, x)}, location)

    written = {name: entry[name] for name in (key, "who") if name in entry}
    name = name_of(key, value, path)
    first = fixed_first_date(value, setting)
    return OpenChange(
        entry=written, path=name, setting=setting, first_date=first, fill=fill, place=place
    )


def _declared(
    document: Document, kind: type[Change], entry: Mapping[str, Any], location: list[Any]
) -> Change:
    """Build a change from its declared fields. `who` may stand beside it or inside it."""
    key = kind.key
    value = entry[key]
    who = entry.get("who", MISSING)
    place = document.place([*location, key])
    if kind.takes_who and isinstance(value, Mapping) and "who" in value and who is MISSING:
        who = value["who"]
        value = {name: v for name, v in value.items() if name != "who"}
    try:
        section = validate(document, _section(key), {key: value}, location, with_example=False)
        checked = section.model_dump()[key]
        if "schedule" in kind.declared():
            checked = {"schedule": checked}
        values = {name: checked[key_of(name)] for name in kind.declared()}
        with at(place):
            change = kind(**values, who=_who(who), place=place)
        if fault := change.settings_error():
            name = f"{location[0]}.{key}" if location else key
            raise SsfundError(fault, about=name, places=(place,))
    except SsfundError as error:
        example = f"for example, {key}: {kind.example}"
        raise error.but(advice=f"{error.advice}; {example}" if error.advice else example) from None
    return change


def _who(written: Any) -> tuple[str, ...]:
    if written is MISSING:
        return ()
    if not written:
        raise SsfundError(f"who needs one or more of {', '.join(WHO)}")
    named = {choice("who", w, WHO) for w in (written if isinstance(written, list) else [written])}
    return tuple(kind for kind in WHO if kind in named)


@cache
def _section(key: str) -> type[Section]:
    """Build the pydantic model of an entry that holds this change alone."""
    kind = CHANGES[key]
    defaults = {f.name: ... if f.default is MISSING else f.default for f in fields(kind)}
    parts: dict[str, Any] = {
        key_of(name): (
            _type(declared) | None if defaults[name] is None else _type(declared),
            defaults[name],
        )
        for name, declared in kind.declared().items()
    }
    own = parts.get("schedule") or (pydantic.create_model("Own", __base__=Section, **parts), ...)
    entry: dict[str, Any] = {kind.key: own}
    return pydantic.create_model("Entry", __base__=Section, **entry)


def _type(declared: Setting) -> Any:
    low: dict[str, Any] = {"gt" if declared.excludes_low else "ge": declared.low}
    bounds = pydantic.Field(**low, le=declared.high)
    plain: Any = Rate if declared.unit in ("%", "points") else Number
    number: Any = Annotated[plain, bounds]
    whole: Any = Annotated[int, bounds]
    match declared.form:
        case "schedule":
            return ScheduleOf[number]
        case "numbers":
            return Annotated[list[number], pydantic.Field(min_length=1, max_length=50)]
        case "rising":
            return Annotated[list[number], pydantic.AfterValidator(rising)]
        case "span":
            return Annotated[list[whole], pydantic.AfterValidator(_span)]
        case "rate":
            return _either(lambda v: isinstance(v, Mapping), ScheduleOf[number], number)
        case "credit":
            return _either(lambda v: v == BY_FORMULA, str, number)
        case "choice":
            return Annotated[Text, pydantic.AfterValidator(partial(_one_of, declared.choices))]
    return {"number": number, "whole": whole, "year": Year, "switch": bool}[declared.form]


def _either(is_first: Callable[[Any], bool], first: Any, second: Any) -> Any:
    """Build a type that is one of two, chosen by the value, so an error speaks of that one."""
    first_type = pydantic.TypeAdapter(first)
    second_type = pydantic.TypeAdapter(second)

    def check(value: Any) -> Any:
        return (first_type if is_first(value) else second_type).validate_python(value)

    return Annotated[Any, pydantic.AfterValidator(check)]


def _one_of(choices: Sequence[str], value: str) -> str:
    if value.lower() not in choices:
        raise ValueError(f"must be {' or '.join(choices)}, not {quoted(value)}")
    return value.lower()


def _span(values: list[int]) -> list[int]:
    if len(values) != 2 or values[0] > values[1]:
        raise ValueError("must be the first and the last, as in [81, 85]")
    return values
