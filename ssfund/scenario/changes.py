"""What a scenario asks for, as values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..demography.model import Assumptions
from ..schedule import Schedule

# The changes that are a schedule on the projection's own flows, and so work on any data.
SCHEDULED = ("tax_rate", "benefits", "interest", "tax_on_benefits", "transfer")
# A change to new benefits has reached nearly all of outgo after this many years.
RETIREMENT_YEARS = 30


def as_typed(value: Any) -> str:
    """A value in a scenario's syntax, on one line."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {as_typed(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(as_typed, value)) + "]"
    return str(value)


@dataclass(frozen=True)
class Scheduled:
    """One of SCHEDULED. Every change has a `name`, says `what` it is, and knows its `place`."""

    name: str
    what: str
    schedule: Schedule
    place: str


@dataclass(frozen=True)
class Lever:
    """A change in the law from `start`, which the reform model scores."""

    name: str
    what: str
    setting: Any
    start: int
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
    what: str
    notes: tuple[str, ...] = ()
    name: str = "rates"


@dataclass(frozen=True)
class Provision:
    """A reform as its actuaries scored it, alone, against one baseline.

    `cost` and `income` are in points of payroll. `income_is` says what the change in income comes
    from: "benefit_tax", "tax_rate" or "tax_base". It `excludes` the levers that set the same thing.
    In law it `follows` "longevity", "wages" or neither, though its score is fixed.
    """

    name: str
    what: str
    lever: str
    baseline: str
    cost: Schedule
    income: Schedule
    income_is: str
    excludes: tuple[str, ...]
    follows: str
    place: str = ""

    @property
    def goes_on(self) -> bool:
        """Whether it indexes benefits, so that in law its effect never stops growing."""
        return bool(self.follows) and self.income_is == "benefit_tax"


Change = Scheduled | Lever | RateChanges | Provision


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
    columns: tuple[tuple[str, str], ...] = ()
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
