"""The engines' results under current law and under each reform, on cases that are built once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd

from ssfund.commands import score
from ssfund.commands.project import project
from ssfund.commands.simulate import simulate
from ssfund.commands.solve import solve
from ssfund.commands.solvency import solvency
from ssfund.core.errors import SsfundError
from ssfund.core.projection import Projection, base_words
from ssfund.core.remarks import Remark, Topic, has_topic
from ssfund.core.result import Result, short_names, stack
from ssfund.fund.futures import SEED, Progress
from ssfund.fund.horizon import summary_years
from ssfund.fund.outcome import gap_of, has_idle_yield
from ssfund.inputs.arguments import distinct
from ssfund.inputs.case import Case
from ssfund.inputs.command import command_of, load_scenarios
from ssfund.inputs.inputs import Data, Inputs, load_cases

NOW, REFORM = "Current law", "Reform"


@dataclass(frozen=True)
class Draws:
    """The random futures that a report draws."""

    paths: int = 1000
    seed: int = SEED
    progress: Progress | None = None


def load_reforms(data: Data, inputs: Inputs) -> list[Case]:
    """One case for each scenario. They must share one current law."""
    scenarios = load_scenarios(inputs.get("scenario"))
    scenarios = [s for s in scenarios if s.name != "current-law"] or scenarios[:1]
    first, *others = cases = load_cases(data, inputs | {"scenario": scenarios})
    if len(cases) > len(scenarios):
        raise SsfundError("a report is on one projection", advice="write one for each")
    for other in others:
        if _current_law(other) != _current_law(first):
            raise SsfundError(
                f"{first.scenario.name} and {other.scenario.name} differ in their data or "
                "assumptions, so they have no one current law",
                advice="write a report for each",
            )
    return cases


def _current_law(case: Case) -> tuple[Any, ...]:
    """All that makes a case's current law."""
    p = case.loaded
    scenario = replace(case.scenario, name="", title="", changes=(), added=(), options={})
    assumed = replace(scenario, data=(), alternative=(), fund=None, places={})
    return p.name, p.fund, p.reserve, assumed


class Runs:
    """Each result once. A *side* is current law, or one of the reforms that stand beside it.

    With no `draws` there are no random futures.
    """

    def __init__(self, cases: Sequence[Case], draws: Draws | None = None) -> None:
        first, self.draws = cases[0], draws
        self.data = first.loaded
        self.kind = first.kind
        self.base = base_words(self.data)
        changed = [case for case in cases if case.scenario.changes]
        names = short_names(distinct([case.scenario.name for case in changed])).values()
        self.reforms = dict(zip([REFORM] if len(changed) == 1 else names, changed, strict=True))
        current_law = replace(first, scenario=replace(first.scenario, changes=(), added=()))
        self.sides = {NOW: current_law, **self.reforms}
        self._results: dict[tuple[Any, ...], Result] = {}

    @property
    def subjects(self) -> list[str]:
        """The sides that the page is about: the reforms, or else current law."""
        return list(self.reforms) or [NOW]

    def named(self, side: str, text: str) -> str:
        """Text about one side, with its name if there are several reforms."""
        return f"{side}: {text}" if len(self.reforms) > 1 else text

    def run(self, function: Callable[..., Any], side: str, **given: Any) -> Result:
        """A command's answer on one side's case, with the parts of its remarks that suit a page."""
        key = (function, side, repr(given))
        if key not in self._results:
            self._results[key] = _for_a_page(command_of(function).on(self.sides[side], **given))
        return self._results[key]

    def if_possible(self, function: Callable[..., Any], side: str, **given: Any) -> Result | None:
        """The same, or None if the data cannot support it. Its own section gives the reason."""
        try:
            return self.run(function, side, **given)
        except SsfundError:
            return None

    def done(self, side: str) -> list[Result]:
        """The results so far that are about one side."""
        return [found for (_, own, _), found in self._results.items() if own == side]

    def bearing_on(self, side: str, remarks: Iterable[str]) -> list[str]:
        """Of one side's remarks, those that bear on the first page, each once."""
        elsewhere = {Topic.TABLE_ROW, Topic.ONLY_CASH}  # the headline has the second
        elsewhere |= {Topic.EARLY_ERROR, Topic.LAST_YEAR_ERROR}  # each stands beside its figure
        # The page gives current law's obligations, or else who bears a reform.
        elsewhere.add(Topic.BURDEN if side == NOW else Topic.CLOSED_GROUP)
        if self.is_withheld(side):
            elsewhere.add(Topic.IDLE_YIELD)
        return list(dict.fromkeys(t for t in remarks if Remark.of(t).topic not in elsewhere))

    def each(self, function: Callable[..., Any], **given: Any) -> Result:
        """Every side, with current law first."""
        return stack({side: self.run(function, side, **given) for side in self.sides}, "scenario")

    def summary(self, side: str) -> Result:
        """The summary measures over the valuation period, and then over any longer data."""
        return self.run(solvency, side, years=sorted({summary_years(self.data), len(self.data)}))

    def scores(self, side: str) -> Result:
        """Each change of a reform alone. The last row is the whole of it."""
        if side == NOW:
            raise SsfundError("there are no changes to score")
        key = (score.answer, side, "")
        if key not in self._results:
            changes = self.sides[side].scenario.changes
            scores = score.answer([self.sides[NOW]], changes=changes, by_year=False)
            self._results[key] = _for_a_page(scores)
        return self._results[key]

    def futures(self, side: str) -> Result:
        """The random futures to the end of the data: each measure, and the fund to draw."""
        draws, own = self.draws or Draws(), self.sides[side].scenario.options.get("simulate", {})
        window = min(command_of(simulate).flags["growth_window"].default, len(self.data) - 1)
        return self.run(
            simulate,
            side,
            paths=draws.paths,
            seed=draws.seed,
            progress=draws.progress,
            year=own.get("year", self.data.last_year),
            growth_window=own.get("growth_window", window),
            fan=False,  # a scenario may not choose another table
            with_fan=True,
        )

    def chance(self, side: str) -> "Chance | None":
        """How often the fund lasts, if there are random futures."""
        if self.draws is None:
            return None
        try:
            futures = self.futures(side)
        except SsfundError:  # its own section gives the reason
            return None
        dates = futures.table[futures.table["measure"] == "depletion_year"].iloc[0]
        return Chance(int(dates["end_year"]), int(dates["never"]), self.draws.paths, futures)

    def depletion(self, side: str) -> int | None:
        """The year in which the fund runs out, over all the years of the data."""
        year = self.summary(side).table["depletion_year"].iloc[-1]
        return None if pd.isna(year) else int(year)

    def by_year(self, side: str) -> pd.DataFrame:
        """The fund's operations in each year, at that year's prices."""
        return self.run(project, side, constant_dollars=False).table

    def projection(self, side: str) -> Projection:
        """One side's flows."""
        return self.sides[side].projection

    def has_new_yield(self, side: str) -> bool:
        """Whether the fund's yield differs from current law's."""
        return bool(
            (self.projection(side).interest_rate != self.projection(NOW).interest_rate).any()
        )

    def is_withheld(self, side: str) -> bool:
        """Whether a side's gap is not to be given, as it counts a yield on a fund that is gone."""
        return has_idle_yield(self.projection(NOW), self.projection(side))

    def gap(self, side: str) -> float:
        """One side's gap over the valuation period, in percent of the base."""
        return gap_of(self.projection(side), self.kind)

    def closed(self, side: str) -> float:
        """The percent of current law's gap that a side closes. There must be such a gap."""
        return 100 * (1 - self.gap(side) / self.gap(NOW))

    def rise(self, side: str, start: int | None = None) -> Result:
        """The one remedy that the pages offer: the level tax rise that closes the rest of the gap.

        It avoids debt, and ends the data with a year's outgo. For a pay-as-you-go scheme it need
        only end the data with no debt.
        """
        target = self.kind.final_fund
        goal = {"start": start, "year": self.data.last_year, "target": target, "borrow": not target}
        return self.run(solve, side, ramp=1, benefit_share=0, **goal)

    def last_gap(self) -> float:
        """Current law's cost less its income in the valuation period's last year, in percent."""
        row = self.by_year(NOW).iloc[summary_years(self.data) - 1]
        return float(row["cost_rate"] - row["income_rate"])


class Chance(NamedTuple):
    """The fund lasts through `year` on `lasting` of the `paths` of those `futures`."""

    year: int
    lasting: int
    paths: int
    futures: Result


def called(side: str) -> str:
    """A side's name in a sentence."""
    return {NOW: "current law", REFORM: "the reform"}.get(side, side)


def _for_a_page(found: Result) -> Result:
    """A result with no advice on a command's own flags, which a page lacks."""

    def shown(remarks: list[str]) -> list[str]:
        # A page gives the date of each fund once, in its headline.
        kept = (Remark.of(text) for text in remarks if not has_topic(text, Topic.EACH_FUND))
        return [remark.but(advice="") if remark.flags else remark for remark in kept]

    return replace(
        found,
        findings=shown(found.findings),
        notes=shown(found.notes),
        warnings=shown(found.warnings),
    )


def reason(error: SsfundError, with_advice: bool = True) -> str:
    """Why a part is left out. A command's flag is named as a scenario's `options` would set it."""
    if error.about.startswith("--"):
        error = error.but(about=f"the option {error.about.removeprefix('--').replace('-', '_')}")
    return str(error if with_advice and not error.flags else error.but(advice=""))
