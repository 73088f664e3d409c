"""A change as a switch and boxes to fill in, and those read back as a change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError, at
from ssfund.inputs.inputs import read_changes
from ssfund.reforms.levers.change import WHO, Change
from ssfund.reforms.levers.settings import Setting, key_of
from ssfund.reforms.scenario import as_typed

from .typed import one_value, several_values

# What the page's form holds, by name. A switch that is off is absent.
Values = Mapping[str, str]
_LISTS = ("numbers", "rising", "span")
_HINTS = {"credit": ", or the word formula", "rate": ", or {year: rate, …}"}


class Box(NamedTuple):
    """An input of the form: a "checkbox", which is ticked if it has a value, or "text".

    One with `choices` is a menu. The arrow keys move a number by `step`.
    """

    name: str
    label: str
    type: str
    value: str
    step: float = 0
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Card:
    """A change that can be switched on, with the values that it starts from."""

    name: str
    title: str
    about: str
    change: Change
    on: bool = False
    has_who: bool = False

    def rows(self) -> Iterator[list[Box]]:
        """Its boxes, row by row."""
        for name, declared in self.change.declared().items():
            yield from self._rows(name, declared)

    def who(self) -> list[Box]:
        """A box for each kind of beneficiary. With none ticked, it is for all."""
        if not self.has_who:
            return []
        ticked = dict.fromkeys(self.change.who, "on")
        return [
            Box(f"{self.name}.who.{kind}", words, "checkbox", ticked.get(kind, ""))
            for kind, words in WHO.items()
        ]

    def _rows(self, field: str, declared: Setting) -> list[list[Box]]:
        name, value, form = f"{self.name}.{field}", getattr(self.change, field), declared.form
        label = ", ".join(filter(None, [declared.label, declared.unit])) + _HINTS.get(form, "")
        step = {"points": 0.1, "dollars": 1000}.get(declared.unit, 1)
        if form == "schedule":
            points = [*sorted((value or {}).items()), (None, None)]
            return [
                [
                    Box(f"{name}.{row}.year", "Then in" if row else "Year", "text", _text(year), 1),
                    Box(f"{name}.{row}", label, "text", _text(size), step),
                ]
                for row, (year, size) in enumerate(points)
            ]
        if form == "switch":
            return [[Box(name, label, "checkbox", "on" if value else "")]]
        step = 0 if form in _LISTS else step
        return [[Box(name, label, "text", _text(value), step, declared.choices)]]

    def read(self, values: Values) -> Change:
        """The change as the form has it, checked by the reader of scenarios."""
        if not (settings := self.change.declared()):
            return self.change
        with at(self.title):
            typed = {key_of(name): self._typed(name, s, values) for name, s in settings.items()}
            given = {key: text for key, text in typed.items() if text}
            if "schedule" in settings and not given:
                raise SsfundError("it needs a year and a value")
        entry: dict[str, Any] = {self.change.key: given.get("schedule", given)}
        if who := [kind for kind in WHO if f"{self.name}.who.{kind}" in values]:
            entry["who"] = who
        return read_entry(as_typed(entry), self.title)

    def _typed(self, field: str, declared: Setting, values: Values) -> str:
        """One setting in a scenario's syntax, or nothing if its boxes are blank."""

        def number(box: Box) -> str:
            return one_value(str(values.get(box.name, "")), box.label, declared.unit)

        rows = self._rows(field, declared)
        if declared.form == "schedule":
            points = [(number(year), number(size)) for year, size in rows]
            if any(any(point) and not all(point) for point in points):
                raise SsfundError("each row needs both a year and a value")
            years = [year for year, _ in points if year]
            if twice := [year for year in years if years.count(year) > 1]:
                raise SsfundError(f"the year {twice[0]} is repeated")
            pairs = ", ".join(f"{year}: {size}" for year, size in points if year)
            return f"{{{pairs}}}" if pairs else ""
        ((box,),) = rows
        if declared.form == "switch":
            return "true" if box.name in values else "false"
        if declared.form in _LISTS:
            return several_values(str(values.get(box.name, "")), box.label, declared.unit)
        return number(box)


@lru_cache(maxsize=256)
def read_entry(text: str, place: str) -> Change:
    """One change in a scenario's syntax. Most of a form is the same from one edit to the next."""
    try:
        (change,) = read_changes(text, place)
    except SsfundError as error:
        raise error.but(places=(place,)) from None
    return replace(change, place=place)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    if isinstance(value, Mapping):
        return as_typed(value, _text)
    return f"{value:.15g}" if isinstance(value, float) else str(value)
