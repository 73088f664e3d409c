"""How a change declares its settings, and a schedule's values."""

import math
from dataclasses import MISSING, field
from typing import Any, Literal, NamedTuple

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.schedule import Schedule, path

# A `rate` is a number or a schedule, a `credit` a number or "formula", and a `span` two whole
# numbers. `numbers` is a list, which must rise if it is `rising`. A `choice` is one of some words.
Form = Literal[
    "schedule",
    "number",
    "whole",
    "year",
    "numbers",
    "rising",
    "span",
    "rate",
    "credit",
    "switch",
    "choice",
]


class Setting(NamedTuple):
    """What one of a change's values may be, and its label on a page.

    A range that is in effect open has words for the end of it that raises most, its `utmost`.
    """

    label: str
    form: Form
    low: float
    high: float
    unit: str
    excludes_low: bool
    choices: tuple[str, ...]
    utmost: str = ""


def setting(
    label: str,
    form: Form,
    low: float = -math.inf,
    high: float = math.inf,
    unit: str = "",
    *,
    excludes_low: bool = False,
    choices: tuple[str, ...] = (),
    utmost: str = "",
    default: Any = MISSING,
) -> Any:
    """A dataclass field that carries its `Setting`. With no default, the user must give it."""
    declared = Setting(label, form, low, high, unit, excludes_low, choices, utmost)
    return field(default=default, metadata={"setting": declared})


def key_of(name: str) -> str:
    """A setting's key in a scenario. The field `from_` has the key "from"."""
    return name.removesuffix("_")


def yearly(schedule: Schedule, years: Array) -> Array:
    """A change's schedule, which is zero before its first year."""
    return path(schedule, years, before=0.0)


def phased_in(years: Array, start: int, full: int | None) -> Array:
    """A weight that rises in equal steps, from the first in `start` to 1 in `full`."""
    steps = (full or start) - start + 1
    return np.asarray(np.clip((years - start + 1) / steps, 0, 1))
