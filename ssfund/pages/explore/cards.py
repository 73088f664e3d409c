"""A change as a switch and boxes to fill in, and those read back as a change."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError, quoted
from ssfund.inputs.inputs import read_changes
from ssfund.reforms.levers.change import WHO, Change
from ssfund.reforms.levers.settings import Setting, key_of
from ssfund.reforms.scenario import as_typed

# What the page's form holds, by name. A switch that is off is absent.
Values = Mapping[str, str]
_NUMBERS, _LISTS = ("number", "whole", "year"), ("numbers", "rising", "span")
_HINTS = {"credit": ", or the word formula", "rate": ", or {year: rate, …}"}


class Box(NamedTuple):
    """An input of the form. Its `type` is HTML's, and a checkbox is ticked if it has a value."""

    name: str
    label: str
    type: str
    value: str
    step: float = 1


@dataclass(frozen=True)
class Card:
    """A change that can be switched on, with the values that it starts from."""

    name: str
    title: str
    change: Change
    on: bool = False
    has_who: bool = False

    def rows(self) -> Iterator[list[Box]]:
        """Its boxes, row by row."""
        for name, declared in self.change.declared().items():
            yield from self._rows(name, declared)

    def who(self) -> list[Box]:
        """A box for each kind of beneficiary. With none ticked, it is for all."""
        return [
            Box(
                f"{self.name}.who.{kind}",
                words,
                "checkbox",
                "on" if kind in self.change.who else "",
            )
            for kind, words in (WHO.items() if self.has_who else ())
        ]

    def _rows(self, field: str, declared: Setting) -> list[list[Box]]:
        name, value, form = f"{self.name}.{field}", getattr(self.change, field), declared.form
        label = ", ".join(filter(None, [declared.label, declared.unit])) + _HINTS.get(form, "")
        step = {"points": 0.1, "dollars": 1000}.get(declared.unit, 1)
        if form == "schedule":
            points = [*sorted((value or {}).items()), (None, None)]
            return [
                [
                    Box(f"{name}.{row}.year", "Then in" if row else "Year", "number", _text(year)),
                    Box(f"{name}.{row}", label, "number", _text(size), step),
                ]
                for row, (year, size) in enumerate(points)
            ]
        if form == "switch":
            return [[Box(name, label, "checkbox", "on" if value else "")]]
        return [[Box(name, label, "number" if form in _NUMBERS else "text", _text(value), step)]]

    def read(self, values: Values) -> Change:
        """The change as the form has it, checked by the reader of scenarios."""
        if not (fields := self.change.declared()):
            return self.change
        typed: dict[str, Any] = {}
        for field, declared in fields.items():
            rows = self._rows(field, declared)
            if text := self._field(declared, [[self._typed(b, values) for b in r] for r in rows]):
                typed[key_of(field)] = text
        if "schedule" in fields and not typed:
            raise SsfundError(f"{self.change.key} needs a year and a value")
        entry = {self.change.key: typed.get("schedule", typed)}
        if who := [kind for kind in WHO if f"{self.name}.who.{kind}" in values]:
            entry["who"] = who
        (change,) = read_changes(as_typed(entry), "The change")
        return replace(change, place=self.change.key)

    def _typed(self, box: Box, values: Values) -> str:
        """What stands in a box. It can hold no syntax that would reach past its own field."""
        text = str(values.get(box.name, "")).strip()
        if not re.fullmatch(r"[\[{]?[\w .,:%+-]*[\]}]?", text):
            raise SsfundError(f"{self.change.key}: {quoted(text)} is no value for '{box.label}'")
        return text

    def _field(self, declared: Setting, rows: list[list[str]]) -> str:
        if declared.form == "schedule":
            if any(any(row) and not all(row) for row in rows):
                raise SsfundError(f"{self.change.key}: each row needs both a year and a value")
            points = [f"{_enclosed(year)}: {_enclosed(size)}" for year, size in rows if year]
            return "{" + ", ".join(points) + "}" if points else ""
        ((text,),) = rows
        if declared.form == "switch":
            return text and "true"
        return text and _enclosed(text, declared.form in _LISTS)


def _enclosed(text: str, is_list: bool = False) -> str:
    """Text as one value, whatever brackets it came with."""
    inner = text.strip("[]{}")
    if ":" in inner:
        return f"{{{inner}}}"
    return f"[{inner}]" if is_list or "," in inner or not inner else inner


def _text(value: Any) -> str:
    return "" if value is None else re.sub(r"\.0\b", "", as_typed(value))
