"""What a scenario asks for, as values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..demography.model import Assumptions
from ..schedule import Schedule


@dataclass(frozen=True)
class Scheduled:
    """A `tax_rate`, `benefits` or `interest` change, and the place that asked for it."""

    kind: str
    schedule: Schedule
    place: str


@dataclass(frozen=True)
class RateChanges:
    """Changes to the cost and income rates, in points of payroll.

    `benefit_tax` is the part of `income` that is tax on benefits.
    """

    cost: Schedule
    income: Schedule
    benefit_tax: Schedule
    place: str
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Provision:
    """A reform as its actuaries scored it, alone, against one baseline.

    `cost` and `income` are in points of payroll. `income_is` says what the change in income comes
    from: "benefit_tax", "tax_rate" or "tax_base".
    """

    name: str
    what: str
    lever: str
    baseline: str
    cost: Schedule
    income: Schedule
    income_is: str
    place: str = ""


Change = Scheduled | RateChanges | Provision


@dataclass(frozen=True)
class Scenario:
    """What a scenario file asks for. File names in it are already resolved.

    `places` maps a path of keys, such as ("options", "levelrate", "m"), to its file and line.
    `added` has the changes from the command line, as they were typed.
    """

    name: str = ""
    title: str = ""
    data: tuple[str, ...] = ()
    alternative: tuple[str, ...] = ()
    fund: str | None = None
    reserve: float | None = None
    timing: Mapping[str, float] = field(default_factory=dict)
    population: str | None = None
    changes: tuple[Change, ...] = ()
    added: tuple[str, ...] = ()
    assumptions: Assumptions = field(default_factory=Assumptions)
    options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    places: Mapping[tuple[Any, ...], str] = field(default_factory=dict)
