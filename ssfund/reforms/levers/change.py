"""What every change declares, and the methods that it may fill in."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from enum import Enum, StrEnum, auto
from typing import Any, ClassVar

from ssfund.core.base import Base
from ssfund.core.errors import listed
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic
from ssfund.core.schedule import Schedule, first_step, last_step

from .effect import Effect
from .law import Law, UsLaw
from .settings import Setting, key_of

# The groups that a lever on benefits may be for, and each in words.
WHO = {
    "retired": "retired workers and their families",
    "survivors": "survivors",
    "disabled": "the disabled",
    "converted": "retirees who were once disabled",
}
# A change to new benefits has reached nearly all of outgo after this many years.
RETIREMENT_YEARS = 30
# Gives current law's value in the data's first year, by its name: a field of `CurrentLaw`,
# "maximum" or "pension_age". It is None where the data has no model with that value.
Today = Callable[[str], Any]


class Group(StrEnum):
    """The headings under which changes are offered, in their order."""

    TAXES = "Taxes"
    BENEFITS = "Benefits"
    INDEXING = "Indexing"
    AGES = "Ages"
    FUND = "The fund"
    SCORED = "Scored by SSA and others"


class Needs(Enum):
    """The model that scores a change."""

    NOTHING = auto()  # it acts on the projection's own flows
    POPULATION = auto()  # that of US law or of a country's scheme; either will do
    US_LAW = auto()
    SCHEME = auto()


class Unknown(StrEnum):
    """What a change's effect cannot be followed to. The first two values go into sentences."""

    BENEFITS = "benefits"  # a single earner's
    TAXES = "taxes"  # a single earner's
    COHORTS = "cohorts"


class Figure(Enum):
    """The part of a lever's score in which the model of US law has a known error."""

    ALL = auto()  # so every result that holds the lever
    FIRST_TEN_YEARS = auto()
    LAST_YEAR = auto()


@dataclass(frozen=True, kw_only=True)
class Change:
    """One entry under a scenario's `changes`, and the `place` where it was written.

    A change that needs a model, or is for some beneficiaries only, is a lever. It acts by amending
    the law. Any other change acts by its `effect` on the flows, and amends the law only so that a
    single earner can be followed.

    Two changes with one `subject` clash, unless they stack or are for different beneficiaries.
    """

    key: ClassVar[str]  # its name in a scenario
    group: ClassVar[Group]  # where `list levers` and the page put it
    title: ClassVar[str]  # a few words
    about: ClassVar[str]  # one line of explanation
    term: ClassVar[str] = ""  # a sentence that explains any term of art in its `words`
    # The setting that the page solves for: the first of these that is given, or else the last.
    main: ClassVar[tuple[str, ...]] = ("schedule",)
    example: ClassVar[str]  # a value of it, in a scenario's syntax
    needs: ClassVar[Needs] = Needs.NOTHING
    nearest: ClassVar[str] = "benefits"  # the key to suggest where its model is lacking
    takes_who: ClassVar[bool] = False
    stacks: ClassVar[bool] = False  # whether it may be given twice
    splits_by_fund: ClassVar[bool] = True  # whether it says what falls on each of OASI and DI
    replaces_formula: ClassVar[bool] = False  # whether the PIA then no longer follows from pay
    may_be_backdated: ClassVar[bool] = True  # whether it may start before the data
    table: ClassVar[str] = ""  # the optional table of the reform model that it needs
    unknown: ClassVar[tuple[Unknown, ...]] = ()
    why_unknown: ClassVar[str] = (
        "Only a change in the law's own terms can be followed to one person."
    )

    who: tuple[str, ...] = ()
    place: str = ""

    @classmethod
    def declared(cls) -> dict[str, Setting]:
        """The change's settings, by field. A `schedule` is written with no key of its own."""
        return {f.name: f.metadata["setting"] for f in fields(cls) if "setting" in f.metadata}

    @classmethod
    def labels(cls, base: Base) -> tuple[str, str]:
        """`title` and `about`, in the words of a base."""
        return cls.title, cls.about

    @property
    def name(self) -> str:
        """What tables and messages call it."""
        return self.key

    @property
    def subject(self) -> str:
        """What the change sets. Two changes with one subject clash."""
        return self.key

    @property
    def is_lever(self) -> bool:
        """Whether a model scores it."""
        return self.needs is not Needs.NOTHING or bool(self.who)

    @property
    def is_nil(self) -> bool:
        """Whether the change's size is zero. Its effect on anyone is then known to be none."""
        return False

    @property
    def slows_rises(self) -> bool:
        """Whether it lowers the yearly rise of some pensions, other than through `Law.cola`."""
        return False

    def is_for(self, group: str) -> bool:
        """Whether it applies to one of `WHO`."""
        return not self.who or group in self.who

    def unknown_for_earners(self) -> list[Unknown]:
        """Which of a retired worker's taxes and benefits cannot be worked out under the change."""
        if self.is_nil or not self.is_for("retired"):
            return []
        return [what for what in self.unknown if what is not Unknown.COHORTS]

    def spares(self, eligible_in: int, lives_to: int) -> bool:
        """Whether the dates alone show that the change misses someone with these years."""
        return min(self.dates(), default=0) > lives_to

    def written(self) -> dict[str, Any]:
        """The entry as a scenario holds it, without defaults."""
        defaults = {f.name: f.default for f in fields(self)}
        given = {
            key_of(name): value for name, value in self._values().items() if value != defaults[name]
        }
        entry = {self.key: given.get("schedule", given)}
        if self.who:
            entry["who"] = list(self.who)
        return entry

    def dates(self) -> Iterator[int]:
        """Every year in which it is said to take effect."""
        for name, declared in self.declared().items():
            value = getattr(self, name)
            if isinstance(value, Mapping):
                yield from value
            elif declared.form == "year" and value is not None:
                yield value

    def _values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.declared()}

    def _schedules(self) -> list[Schedule]:
        return [value for value in self._values().values() if isinstance(value, Mapping)]

    def what(self, data: Projection, today: Today) -> str:
        """A phrase that a reader can quote. Undated dollars are those of the data's first year.

        One that sets a level gives `today`'s too.
        """
        words = self.words(data, today)
        if not self.who:
            return words
        words += f", for {listed(WHO[group] for group in self.who)}"
        # The model counts a widow who has a benefit of her own among the retired, for all of it.
        if self.is_for("survivors") and not self.is_for("retired"):
            return f"{words}, but not on what widows get on top of their own benefit"
        if self.is_for("retired") and not self.is_for("survivors"):
            return f"{words}, and on what widows get on top of their own benefit"
        return words

    def sentence(self, data: Projection, today: Today) -> str:
        """`what`, as a whole sentence."""
        return f"{self.what(data, today)}."

    # Any change fills in `words`, and may fill in the next three.

    def words(self, data: Projection, today: Today) -> str:
        """The change in words, without whom it is for. `what` adds that."""
        raise NotImplementedError

    def settings_error(self) -> str:
        """What is wrong with its settings together, as the end of a sentence that names it."""
        return ""

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        """What a reader should know of its effect."""
        return []

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        """Why to doubt its effect."""
        return []

    # A change to the flows fills in `effect`.

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        """What it does to the flows. `loaded` is the data before any assumptions."""
        return Effect()

    def effect_start(self) -> float:
        """The first year in which a schedule of `effect` is not zero; infinite if there is none."""
        return min(map(first_step, self._schedules()), default=math.inf)

    def phase_in_end(self) -> int:
        """The last year in which `effect` is still phasing in."""
        return max(map(last_step, self._schedules()), default=0)

    # A lever on what any scheme's law has fills in `amend`.

    def amend(self, law: Law) -> None:
        """Write the change into the law."""

    def range_warnings(self, law: Law) -> Iterator[str]:
        """Warn where the change leaves the model's range, or has a setting that does nothing."""
        yield from ()

    def outgo_lag(self) -> int:
        """How many years after its last step in law the change has reached nearly all of outgo."""
        return 0

    # A lever on what only US law has fills in `amend_us`.

    def amend_us(self, law: UsLaw) -> None:
        """Write the change into US law."""
        self.amend(law)

    def us_range_warnings(self, law: UsLaw) -> Iterator[str]:
        """`range_warnings`, under US law."""
        return self.range_warnings(law)

    def us_notes(self, law: UsLaw) -> Iterator[str]:
        """Notes that need the law's own figures."""
        yield from ()

    def known_errors(self) -> Mapping[Figure, str]:
        """One line on each figure that is over a tenth from others' scores of such a change.

        docs/methods/reforms.md has the comparisons, and a test holds these lines to them.
        """
        return {}

    def us_law_error(self, law: UsLaw) -> str:
        """What is inconsistent in the law once all changes are in it; empty if nothing is."""
        return ""


def idle_warning(statement: str, advice: str = "") -> Remark:
    """A warning that a change does nothing to this data."""
    return Remark(statement, advice=advice, topic=Topic.IDLE_CHANGE)
