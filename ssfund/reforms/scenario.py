"""What a scenario asks for, as values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ssfund.demography.model import Assumptions

from .levers.change import Change


def as_typed(value: Any, scalar: Callable[[Any], str] = str) -> str:
    """A value in a scenario's syntax, on one line. `scalar` writes each number or text in it."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {as_typed(v, scalar)}" for key, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(as_typed(inner, scalar) for inner in value) + "]"
    return scalar(value)


@dataclass(frozen=True)
class Scenario:
    """What a scenario file asks for. File names in it are already resolved.

    `places` maps a path of keys, such as ("options", "levelrate", "m"), to its file and line.
    `added` has the changes from the command line, as they were typed. Without `guess`, only the
    named `columns` of a table are read.
    """

    name: str = ""
    title: str = ""
    data: tuple[str, ...] = ()
    alternative: tuple[str, ...] = ()
    fund: str | None = None
    reserve: float | None = None
    columns: tuple[tuple[str, str], ...] = ()
    guess: bool = True
    first_year: int | None = None
    interest_rate: float | None = None
    growth: float | None = None
    other_income_follows: str | None = None
    timing: Mapping[str, float] = field(default_factory=dict)
    population: str | None = None
    reform_model: str | None = None
    changes: tuple[Change, ...] = ()
    added: tuple[str, ...] = ()
    assumptions: Assumptions = field(default_factory=Assumptions)
    options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    places: Mapping[tuple[Any, ...], str] = field(default_factory=dict)
