"""Where a reform starts from, which changes its data supports, and what each is worth."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

from ssfund.core.errors import MissingSetting, SsfundError
from ssfund.core.projection import Projection, base_words
from ssfund.core.remarks import Topic, has_topic
from ssfund.fund.outcome import gap_of, has_idle_yield
from ssfund.inputs.arguments import words
from ssfund.inputs.examples import example_for
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.pages.report.runs import Draws, Runs
from ssfund.reading.files import recording
from ssfund.reading.scenarios.provisions import provision_named, provisions
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.flows import Benefits, TaxRate
from ssfund.reforms.levers.registry import CHANGES
from ssfund.reforms.levers.scored import Provision
from ssfund.reforms.scenario import Scenario, as_typed

from .cards import Card, Values

# The name of the card that the button for closing the gap fills in.
CLOSING = "closing"


class Design:
    """The inputs, read once, and a card for each change. `latest` is the last reform shown."""

    def __init__(self, data: Data, inputs: Inputs) -> None:
        with recording() as files:
            case, *others = load_cases(data, inputs)
            if others:
                raise SsfundError("explore starts from one projection and one scenario; give one")
            scenario = case.scenario
            self.start = self.latest = replace(
                scenario,
                title="" if scenario.added else scenario.title,
                fund=next(iter(words(inputs.get("fund"))), scenario.fund),
                reserve=scenario.reserve if inputs.get("reserve") is None else case.loaded.reserve,
                added=(),
            )
            self.data, self.case = data, case
            runs = self.runs(self.start)
            runs.summary(runs.subjects[0])  # what cannot run is refused before a page opens
            self._bare = self.case.with_only(())
            self._effects: dict[str, float] = {}
            self.levers, self.provisions = self._levers(), self._provisions()
        self._files = dict(files)

    @contextmanager
    def reading(self) -> Iterator[dict[str, bytes]]:
        """Inside, the user's files are as they were at the start, and are not opened again."""
        with recording() as files:
            files.update(self._files)
            yield files

    def runs(self, scenario: Scenario, draws: Draws | None = None) -> Runs:
        """The commands' results under a reform."""
        return Runs([replace(self.case, scenario=scenario)], draws)

    @property
    def cards(self) -> list[Card]:
        """Every card."""
        return [*self.levers, *self.provisions]

    def effect(self, change: Change) -> float:
        """What a change alone takes off the gap. Each setting is scored once."""
        entry = as_typed(change.written())
        if entry not in self._effects:
            self._effects[entry] = self._gain(self._bare.plus([change]))
        return self._effects[entry]

    def _gain(self, changed: Projection) -> float:
        """The fall in the gap, or NaN if that would count a yield on a fund that is gone."""
        if has_idle_yield(self._bare.projection, changed):
            return math.nan
        return self.gap - gap_of(changed, self.case.kind)

    @cached_property
    def gap(self) -> float:
        """The gap under current law."""
        return gap_of(self._bare.projection, self.case.kind)

    def scenario(self, values: Values) -> Scenario:
        """The start, with the changes that the form has on. Only the start has its title."""
        cards = (card for card in self.cards if card.name in values)
        changes = tuple(card.read(values) for card in cards)
        if [c.written() for c in changes] == [c.written() for c in self.start.changes]:
            return self.start
        return replace(self.start, name="", title="", changes=changes)

    def _levers(self) -> list[Card]:
        """The start's own changes, the others that apply here, and a tax to close the gap."""
        own = self.start.changes
        examples = (
            example_for(kind, self.case) for kind in CHANGES.values() if kind not in map(type, own)
        )
        changes = [*own, *filter(self._applies, examples)]
        has_who = self._applies(Benefits(schedule={self._first: 1}, who=("retired",)))
        cards, seen = [], Counter[str]()
        for position, change in enumerate(changes):
            # A card's name stands in the page's address, so it is one that a person can read.
            seen[change.name] += 1
            name = change.name + (f"-{seen[change.name]}" if seen[change.name] > 1 else "")
            card = self._card(name, change)
            cards.append(
                replace(card, on=position < len(own), has_who=has_who and change.takes_who)
            )
        closing = self._card(CLOSING, TaxRate(schedule={self._first: 0}))
        about = "The button under the verdict fills this in"
        return [*cards, replace(closing, title="A tax for the rest of the gap", about=about)]

    def _provisions(self) -> list[Card]:
        own = {change.name for change in self.start.changes}
        every = (provision_named(name, name) for name in provisions() if name not in own)
        applying = sorted(filter(self._applies, every), key=lambda change: change.name[0])
        return [self._card(change.name, change) for change in applying]

    @property
    def _first(self) -> int:
        return self.case.loaded.first_year

    def _card(self, name: str, change: Change) -> Card:
        title, about = change.labels(base_words(self.case.loaded))
        if isinstance(change, Provision):
            title, about = f"SSA's provision {change.name}", change.description
        return Card(name, title, about, change)

    def _applies(self, change: Change) -> bool:
        """Whether it acts on the data, or would with one more of its fields filled in."""
        try:
            changed = self._bare.plus([change])
        except MissingSetting:
            return True
        except SsfundError:
            return False
        self._effects[as_typed(change.written())] = self._gain(changed)
        return not any(has_topic(warning, Topic.IDLE_CHANGE) for warning in changed.warnings)
