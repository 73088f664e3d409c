"""Where a reform starts from, and which changes its data supports."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ssfund.core.errors import MissingSetting, SsfundError
from ssfund.core.projection import base_words
from ssfund.core.remarks import Topic, has_topic
from ssfund.inputs.arguments import words
from ssfund.inputs.inputs import Data, Inputs, load_cases, read_changes
from ssfund.pages.report.runs import Draws, Runs
from ssfund.reading.files import recording
from ssfund.reading.scenarios.provisions import provision_named, provisions
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.flows import Benefits, TaxRate
from ssfund.reforms.levers.registry import CHANGES
from ssfund.reforms.scenario import Scenario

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

    def scenario(self, values: Values) -> Scenario:
        """The start, with the changes that the form has on. Only the start has its title."""
        cards = (card for card in (*self.levers, *self.provisions) if card.name in values)
        changes = tuple(card.read(values) for card in cards)
        if [c.written() for c in changes] == [c.written() for c in self.start.changes]:
            return self.start
        return replace(self.start, name="", title="", changes=changes)

    def _levers(self) -> list[Card]:
        """The start's own changes, the others that work here, and a tax to close the gap."""
        own = self.start.changes
        examples = (self._example(key) for key in CHANGES if key not in {c.key for c in own})
        changes = [*own, *filter(self._works, examples)]
        has_who = self._works(Benefits(schedule={self._first: 1}, who=("retired",)))
        cards = [
            Card(f"c{n}", self._title(c), c, n < len(own), has_who and c.takes_who)
            for n, c in enumerate(changes)
        ]
        title = f"{base_words(self.case.loaded).rise_heading} for the rest of the gap"
        return [*cards, Card(CLOSING, title, TaxRate(schedule={self._first: 0}))]

    def _provisions(self) -> list[Card]:
        own = {change.name for change in self.start.changes}
        every = (provision_named(name, name) for name in provisions() if name not in own)
        works = sorted(filter(self._works, every), key=lambda change: change.name[0])
        return [Card(f"p{n}", self._title(change), change) for n, change in enumerate(works)]

    @property
    def _first(self) -> int:
        return self.case.loaded.first_year

    def _title(self, change: Change) -> str:
        p = self.case.loaded
        about = change.about_in(base_words(p)) if change.declared() else change.what(p)
        return f"{about} ({change.name})"

    def _example(self, key: str) -> Change:
        """A change's own example, moved in time if it would start outside the data."""
        (change,) = read_changes(f"{key}: {CHANGES[key].example}", key)
        start = min(change.dates(), default=self._first)
        shift = min(max(start, self._first), self.case.loaded.last_year) - start
        moved: dict[str, Any] = {}
        for name, declared in change.declared().items():
            if isinstance(value := getattr(change, name), Mapping):
                moved[name] = {year + shift: size for year, size in value.items()}
            elif declared.form == "year" and value is not None:
                moved[name] = value + shift
        return replace(change, place="", **moved)

    def _works(self, change: Change) -> bool:
        """Whether it acts on the data, or would with one more of its fields filled in."""
        try:
            changed = self._bare.plus([change])
        except MissingSetting:
            return True
        except SsfundError:
            return False
        return not any(has_topic(warning, Topic.IDLE_CHANGE) for warning in changed.warnings)
