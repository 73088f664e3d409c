"""A change's example, with dates that suit the data."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ssfund.core.errors import SsfundError
from ssfund.reforms.levers.change import Change

from .case import Case
from .inputs import read_changes


def example_for(kind: type[Change], case: Case) -> Change:
    """The example of a kind of change, moved in time if it would start outside the data.

    That of a lever on US law first moves on as far as its model was carried forward. The others
    must not, since the saved addresses of `explore` hold only what differs from the examples.
    """
    (change,) = read_changes(f"{kind.key}: {kind.example}", kind.key)
    data = case.loaded
    start = moved_start = min(change.dates(), default=data.first_year)
    if change.is_lever:
        with suppress(SsfundError):  # it has no model of US law
            moved_start += data.first_year - case.models.law.law_year
    shift = min(max(moved_start, data.first_year), data.last_year) - start
    moved: dict[str, Any] = {}
    for name, declared in change.declared().items():
        if isinstance(value := getattr(change, name), Mapping):
            moved[name] = {year + shift: size for year, size in value.items()}
        elif declared.form == "year" and value is not None:
            moved[name] = value + shift
    return replace(change, place="", **moved)
