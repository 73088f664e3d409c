"""What every change has, and how its fields are declared."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields
from typing import Any, ClassVar, Literal, NamedTuple

from ssfund.core.base import Base
from ssfund.core.errors import listed
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic
from ssfund.core.schedule import Schedule, first_step, last_step, path

from .effect import Effect
from .law import Law

# Whom a lever on benefits may be for, and each in words.
WHO = {
    "retired": "retired workers and their families",
    "survivors": "survivors",
    "disabled": "the disabled",
    "converted": "retirees who were once disabled",
}
# A change to new benefits has reached nearly all of outgo after this many years.
RETIREMENT_YEARS = 30

# A `rate` is a number or a schedule, a `credit` a number or "formula", and a `span` two whole
# numbers. `numbers` is a list, which must rise if it is `rising`.
Form = Literal[
    "schedule", "number", "whole", "year", "numbers", "rising", "span", "rate", "credit", "switch"
]


class Field(NamedTuple):
    """What a value may be. With `above`, `low` itself is out."""

    label: str
    form: Form
    low: float = -math.inf
    high: float = math.inf
    unit: str = ""
    above: bool = False


def setting(*declared: Any, default: Any = MISSING, **named: Any) -> Any:
    """A field of a change, declared as `Field` is."""
    return field(default=default, metadata={"field": Field(*declared, **named)})


@dataclass(frozen=True, kw_only=True)
class Change:
    """One entry under a scenario's `changes`, and the `place` where it was written.

    A change that `needs` a model of the "population", of US "law" or of a country's "scheme" is a
    lever. It acts by amending the law, and has reached all of outgo `lag` years after its last
    step. Where it has no model, the `nearest` change may do.

    Any other change acts by its `effect` on the flows, and amends the law only for a single earner,
    to whom its "benefits" or "taxes" may be `unknown`, as may its effect on "cohorts".

    Two changes with one `subject` clash, unless they are for different beneficiaries.
    """

    key: ClassVar[str]
    about: ClassVar[str]
    example: ClassVar[str]
    needs: ClassVar[str] = ""
    nearest: ClassVar[str] = "benefits"
    takes_who: ClassVar[bool] = False
    stacks: ClassVar[bool] = False
    lag: ClassVar[int] = 0
    unknown: ClassVar[tuple[str, ...]] = ()

    who: tuple[str, ...] = ()
    place: str = ""

    @classmethod
    def declared(cls) -> dict[str, Field]:
        """Its own fields. One that is named `schedule` is the whole of its value."""
        return {f.name: f.metadata["field"] for f in fields(cls) if "field" in f.metadata}

    @classmethod
    def about_in(cls, base: Base) -> str:
        """`about`, in the words of a base."""
        return cls.about

    @property
    def name(self) -> str:
        """What tables and messages call it."""
        return self.key

    @property
    def subject(self) -> str:
        """What it sets."""
        return self.key

    @property
    def is_lever(self) -> bool:
        """Whether a model scores it."""
        return bool(self.needs or self.who)

    def is_for(self, kind: str) -> bool:
        """Whether it applies to one of `WHO`."""
        return not self.who or kind in self.who

    def written(self) -> dict[str, Any]:
        """The entry as a scenario holds it, without defaults."""
        defaults = {f.name: f.default for f in fields(self)}
        values = {n: v for n in self.declared() if (v := getattr(self, n)) != defaults[n]}
        entry = {self.key: values.get("schedule", values)}
        return entry | {"who": list(self.who)} if self.who else entry

    def dates(self) -> Iterator[int]:
        """Every year in which it is said to take effect."""
        for name, declared in self.declared().items():
            value = getattr(self, name)
            if isinstance(value, Mapping):
                yield from value
            elif declared.form == "year" and value is not None:
                yield value

    def what(self, data: Projection) -> str:
        """A phrase that a reader can quote. Undated dollars are those of the data's first year."""
        words = self.words(data)
        return f"{words}, for {listed(WHO[kind] for kind in self.who)}" if self.who else words

    def words(self, data: Projection) -> str:
        """The same, without `who`."""
        raise NotImplementedError

    def fault(self) -> str:
        """What is wrong with its fields together, as the end of a sentence that names it."""
        return ""

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        """What it does to the flows. `loaded` is the data before any assumptions."""
        return Effect()

    def begins(self) -> float:
        """The first year in which a schedule of `effect` is not zero."""
        values = (getattr(self, name) for name in self.declared())
        return min((first_step(v) for v in values if isinstance(v, Mapping)), default=math.inf)

    def settled(self) -> int:
        """The last year in which `effect` is still phasing in."""
        values = (getattr(self, name) for name in self.declared())
        return max((last_step(v) for v in values if isinstance(v, Mapping)), default=0)

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        """What a reader should know of its effect."""
        return []

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        """Why to doubt its effect."""
        return []

    def amend(self, law: Law) -> None:
        """Write it into the law."""

    def misfit(self, law: Law) -> str:
        """Why the law, with every amendment in, cannot stand."""
        return ""

    def doubts(self, law: Law) -> Iterator[str]:
        """Where it leaves the model's range, or has a setting that does nothing."""
        yield from ()


def idle(statement: str, advice: str = "") -> Remark:
    """A warning that a change does nothing to this data."""
    return Remark(statement, advice=advice, topic=Topic.IDLE_CHANGE)


def yearly(schedule: Schedule, years: Array) -> Array:
    """A change's schedule, which is zero before its first year."""
    return path(schedule, years, before=0.0)


def course(schedule: Schedule, form: str, unit: str = "") -> str:
    """A schedule in words. `form` formats one value, and `unit`, such as "point", follows it."""

    def written(value: float) -> str:
        plural = "" if abs(value) == 1 else "s"
        return f"{form.format(value)} {unit}{plural}" if unit else form.format(value)

    *way, (year, value) = sorted(schedule.items())
    points = ", ".join(f"{written(v)} in {y}" for y, v in way)
    last = f"{written(value)} from {year}"
    return f"{points}, moving to {last}" if way else last
