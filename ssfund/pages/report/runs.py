"""The commands' own results, under current law and under each reform."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from ssfund.commands.score import score
from ssfund.commands.simulate import simulate
from ssfund.commands.solvency import solvency
from ssfund.core.base import in_base
from ssfund.core.errors import SsfundError
from ssfund.core.result import Result, short_names, stack
from ssfund.fund.horizon import summary_years
from ssfund.inputs.arguments import distinct
from ssfund.inputs.case import Case
from ssfund.inputs.command import command_of, load_scenarios
from ssfund.inputs.funds import oasi_alone
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.reforms.scenario import Scenario

NOW, REFORM = "Current law", "Reform"
_OWN_FLAGS = {"data", "output", "paths", "seed", *Inputs.__annotations__}
_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z-]*)")


class Runs:
    """Runs each command once for each side. `random` has the arguments of the random futures."""

    def __init__(self, data: Data, inputs: Inputs, random: dict[str, Any] | None = None) -> None:
        scenarios = load_scenarios(inputs.get("scenario"))
        scenarios = [s for s in scenarios if s.name != "current-law"] or scenarios[:1]
        cases = load_cases(data, inputs | {"scenario": scenarios})
        if len(cases) > len(scenarios):
            raise SsfundError("a report is on one projection; write one for each")
        self.case, *others = cases
        for other in others:
            if _baseline(other) != _baseline(self.case):
                raise SsfundError(
                    f"{self.case.scenario.name} and {other.scenario.name} differ in their data or "
                    "assumptions, so they have no one current law; write a report for each"
                )
        changed = [case.scenario for case in cases if case.scenario.changes]
        names = short_names(distinct([s.name for s in changed])).values()
        self.reforms = dict(zip([REFORM] if len(changed) == 1 else names, changed, strict=True))
        self.sides = {NOW: replace(self.case.scenario, changes=(), added=()), **self.reforms}
        self.random = random
        self._inputs: dict[str, Any] = {k: v for k, v in inputs.items() if k != "change"}
        self._inputs["data"] = data
        self._results: dict[tuple[Any, ...], Result] = {}

    @property
    def subjects(self) -> list[str]:
        """The sides that the page is about: the reforms, or else current law."""
        return list(self.reforms) or [NOW]

    @cached_property
    def oasi(self) -> list[str]:
        """OASI's own date, which the page gives once: in its headline."""
        return [*map(for_the_page, oasi_alone(self.case.loaded, self.case.scenario))]

    def named(self, side: str, text: str) -> str:
        """Text about one side, with its name if there are several reforms."""
        return f"{side}: {text}" if len(self.reforms) > 1 else text

    def worded(self, text: str) -> str:
        """The page's own text in terms of the data's base."""
        return in_base(text, self.case.loaded.base)

    def run(self, function: Callable[..., Any], side: str, **arguments: Any) -> Result:
        """A command's result, with its words as the page has them."""
        if (key := (function, side, repr(arguments))) not in self._results:
            inputs = self._inputs | {"scenario": self.sides[side]}
            try:
                found = command_of(function).run(**inputs | arguments)
            except SsfundError as error:
                raise SsfundError(for_the_page(str(error))) from None
            said: dict[str, Any] = {k: [*map(for_the_page, v)] for k, v in found.remarks.items()}
            self._results[key] = replace(found, subtitle=for_the_page(found.subtitle), **said)
        return self._results[key]

    def done(self, side: str) -> list[Result]:
        """The results so far under one side."""
        return [found for (_, own, _), found in self._results.items() if own == side]

    def each(self, function: Callable[..., Any], **arguments: Any) -> Result:
        """Every side, with current law first."""
        return stack({s: self.run(function, s, **arguments) for s in self.sides}, "scenario")

    def summary(self, side: str) -> Result:
        """The summary measures over the valuation period, and then over any longer data."""
        p = self.case.loaded
        return self.run(solvency, side, years=sorted({summary_years(p), len(p)}))

    def scores(self, side: str) -> Result:
        """Each change of a reform alone. The last row is the whole of it."""
        if side == NOW:
            raise SsfundError("there are no changes to score")
        changes = Scenario(changes=self.sides[side].changes)
        return self.run(score, NOW, provisions=changes, by_year=False)

    def futures(self, side: str, fan: bool) -> Result:
        """The random futures' percentiles: of each measure, or of the fund by year."""
        arguments = {"fan": fan, **(self.random or {})}
        own, years = self.sides[side].options.get("simulate", {}), len(self.case.loaded)
        if years <= command_of(simulate).flags["growth_window"].default:
            arguments["growth_window"] = own.get("growth_window", years - 1)
        return self.run(simulate, side, **arguments)


def _baseline(case: Case) -> tuple[Any, ...]:
    """All that makes a case's current law."""
    own: dict[str, Any] = {"name": "", "title": "", "changes": (), "added": (), "options": {}}
    read: dict[str, Any] = {"data": (), "alternative": (), "fund": None, "places": {}}
    p = case.loaded
    return p.name, p.fund, p.reserve, replace(case.scenario, **own, **read)


def for_the_page(text: str) -> str:
    """A command's words, with the fund in percent of outgo and no flag that a report lacks.

    Advice on such a flag is dropped. If the first clause has one, it is named as in `options`.
    """
    text = re.sub(r"([\d.]+) × (?=the next year)", lambda x: f"{100 * float(x[1]):g}% of ", text)
    text = re.sub(r"^The table has no payroll.*?, so rates", "Rates", text)

    def own(flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return flag[0] if name in _OWN_FLAGS else f"the option {name}"

    first, *rest = re.split(r"(?=; |\. [A-Z])", text)
    kept = _FLAG.sub(own, first) + "".join(c for c in rest if _FLAG.sub(own, c) == c)
    return kept.removesuffix(".") + "." if text.endswith(".") else kept
