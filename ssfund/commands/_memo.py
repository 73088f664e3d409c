"""The sections of a report, from the other commands' own results."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from ..api.case import Case
from ..api.command import command_of, load_scenarios
from ..api.funds import oasi_alone
from ..api.inputs import Data, Inputs, load_cases
from ..changes.scored import Provision
from ..errors import SsfundError
from ..fund.horizon import summary_years
from ..output.figure import FUND_RATIO, GREY, pen, until_depleted
from ..output.page import Page, Section
from ..output.text import sources
from ..readers.bundled import catalog
from ..result import Result, stack
from ..scenario.changes import Scenario
from ..views import Chart
from .earners import earners
from .ffr import ffr
from .project import project
from .score import score
from .sensitivity import sensitivity
from .simulate import simulate
from .solve import solve
from .solvency import solvency

_NOW, _REFORM = "Current law", "Reform"
_METHOD = (
    "Solvent means that no year ends in debt. Sustainable means solvent, with a fund ratio that "
    "does not fall at the horizon.",
    "The actuarial balance is the opening fund and income, less outgo and a final fund of one "
    "year's outgo, as present values in percent of current-law payroll.",
    "Income is payroll tax, any tax on benefits and other income. The fund earns each year's "
    "yield, and after depletion is a debt at that yield. A tax rise is in points of the tax base.",
    "The flat fund ratio and infinite-horizon measures are Lee and Yamagata's (2000). Random "
    "futures follow Lee and Tuljapurkar's design. The models supply only departures from the data.",
)


class Memo:
    """Runs the commands on current law and on the reform, and keeps all that they say."""

    def __init__(self, data: Data, inputs: Inputs) -> None:
        scenarios = load_scenarios(inputs.get("scenario"))
        scenarios = [s for s in scenarios if s.name != "current-law"] or scenarios[:1]
        case, *others = load_cases(data, inputs | {"scenario": scenarios})
        if others:
            raise SsfundError("a report is on one projection and one scenario; write one for each")
        self.case: Case = case
        self._data = data
        self._results: dict[tuple[Any, ...], Result] = {}
        self._inputs: dict[str, Any] = {k: v for k, v in inputs.items() if k != "change"}
        self.sides = {_NOW: replace(case.scenario, changes=(), added=())}
        if case.scenario.changes:
            self.sides[_REFORM] = case.scenario
        self.last = list(self.sides)[-1]

    def run(self, function: Callable[..., Any], side: str = "", **arguments: Any) -> Result:
        """A command's result, by default under the reform."""
        side = side or self.last
        if (key := (function, side, repr(arguments))) not in self._results:
            inputs = self._inputs | {"scenario": self.sides[side], "data": self._data}
            self._results[key] = command_of(function).run(**inputs | arguments)
        return self._results[key]

    def both(self, function: Callable[..., Any], **arguments: Any) -> Result:
        """The reform beside current law."""
        return stack(
            {side: self.run(function, side, **arguments) for side in self.sides}, "scenario"
        )

    def sections(self, random: dict[str, Any]) -> list[Section]:
        """Every section. Only the first two must work."""
        is_reform, p = self.last == _REFORM, self.case.projection
        summary = self.both(solvency, years=sorted({summary_years(p), len(p)}))
        goal: dict[str, Any] = (
            {} if "solve" in self.case.scenario.options else {"year": p.last_year}
        )
        yearly = self.both(project)
        funds = yearly.table.rename(columns={"scenario": "side"})
        ratio = replace(yearly, table=funds, chart=Chart("The fund", _fund_ratio))
        return [
            Section(
                "The reform beside current law" if is_reform else "The summary measures",
                "The measures that the US Trustees report, over the valuation period.",
                [replace(summary, findings=[])],
                [ratio],
            ),
            Section(
                "Year by year",
                "Once a fund is gone, only what income covers can be paid.",
                charts=[yearly],
            ),
            self._section(
                "Each change's score",
                "What each change does alone, and all together.",
                self._scores,
            ),
            self._section(
                f"What it would {'still ' * is_reform}take",
                "The least change in tax or benefits that meets this condition.",
                lambda: ([found := self.run(solve, **goal)], [found]),
            ),
            self._section(
                "What lasts",
                "A tax that balances the period can leave the fund falling fast after it.",
                lambda: ([replace(found := self.run(ffr), findings=found.findings[1:])], [found]),
            ),
            self._section(
                "Typical earners",
                "Scheduled is what current law promises, and payable what its income covers.",
                lambda: ([found := self.run(earners)], [found]),
            ),
            self._section(
                "Sensitivities",
                f"Each assumption moved down and up, under {self._which}.",
                lambda: ([self.run(sensitivity)], []),
            ),
            self._section(
                "Random futures",
                f"Fertility, mortality, wages and interest drawn at random, under {self._which}.",
                lambda: (
                    [self.run(simulate, fan=False, **random)],
                    [self.run(simulate, fan=True, **random)],
                ),
            ),
        ]

    @property
    def _which(self) -> str:
        return "the reform" if self.last == _REFORM else "current law"

    def _scores(self) -> tuple[list[Result], list[Result]]:
        if self.last == _NOW:
            raise SsfundError("there are no changes to score")
        return [self.run(score, _NOW, provisions=Scenario(changes=self.case.scenario.changes))], []

    def _section(
        self, title: str, about: str, parts: Callable[[], tuple[list[Result], list[Result]]]
    ) -> Section:
        try:
            return Section(title, about, *parts())
        except SsfundError as error:
            return Section(title, left_out=str(error).partition("; ")[0])

    def page(self, sections: list[Section], invocation: str, files: dict[str, str]) -> Page:
        """The page around its sections."""
        scenario, p = self.case.scenario, self.case.projection
        verdicts, gone, warnings = {}, [], _said(sections, "warnings")
        for side in self.sides:
            runs = [self.run(solvency, side, years=len(p), start=p.first_year)]
            with suppress(SsfundError):  # its own section gives the reason
                runs.append(self.run(ffr, side))
            year = runs[0].table["depletion_year"][0]
            gone.append(None if pd.isna(year) else int(year))
            verdicts[side] = [runs[0].findings[0], *(found.findings[0] for found in runs[1:])]
            for text in (text for found in runs for text in found.warnings):
                if not any(said.endswith(text) for said in warnings):
                    warnings.append(f"{side}, in the verdict: {text}")
        shown = [found for section in sections for found in (*section.tables, *section.charts)]
        first = replace(shown[0], scenario="")
        facts = sources(first) + [f"Changes: {'; '.join(scenario.added)}"] * bool(scenario.added)
        moved = not scenario.assumptions.is_central
        return Page(
            title=scenario.title
            or ("A reform of " if scenario.changes else "The outlook for ")
            + (p.fund or os.path.basename(p.name)),
            headline=" ".join(
                [_headline(gone, p.last_year), *oasi_alone(self.case.loaded, scenario)]
            ),
            facts=facts + ["Every figure is under the scenario's own assumptions"] * moved,
            verdicts=verdicts,
            sections=sections,
            warnings=warnings,
            notes=_said(sections, "notes"),
            method=_METHOD,
            sources=self._sources(files),
            invocation=invocation,
            digests=files,
        )

    def _sources(self, files: dict[str, str]) -> list[str]:
        p = self.case.loaded
        found = [f"{p.name}: {p.source or 'the figures of whoever made this report'}."]
        for section, kind in (("populations", "Population"), ("reforms", "Reform")):
            read = (
                e for e in catalog()[section].values() if any(f.endswith(e["file"]) for f in files)
            )
            found += [f"{kind} model: {entry['source']}." for entry in read]
        if any(isinstance(change, Provision) for change in self.case.scenario.changes):
            found.append("Provisions: SSA's Office of the Chief Actuary.")
        return found


def _said(sections: list[Section], kind: str) -> list[str]:
    """Every remark once. One that a single section makes has that section's title."""
    where: dict[str, list[str]] = {}
    for section in sections:
        for found in (*section.tables, *section.charts):
            for text in found.remarks[kind]:
                where.setdefault(text.removeprefix(f"{_REFORM}: "), []).append(section.title)
    return [
        f"{titles[0]}: {text}" if len(set(titles)) == 1 else text for text, titles in where.items()
    ]


def _headline(gone: list[int | None], last_year: int) -> str:
    """From the years of depletion under current law and any reform."""
    before, after = gone[0], gone[-1]
    solvent = f"solvent through {last_year}, when the data ends"
    if len(gone) == 1:
        return f"The fund runs out in {after}." if after else f"The fund is {solvent}."
    now = "Under current law it " + (f"runs out in {before}." if before else f"is {solvent}.")
    if after is None and before is None:
        return f"With the reform the fund is {solvent}, as under current law."
    if after is None:
        return f"With the reform the fund is {solvent}. {now}"
    if after == before:
        return f"With the reform the fund still runs out in {after}, as under current law."
    return f"With the reform the fund runs out in {after}. {now}"


def _fund_ratio(axes: list[Any], frame: pd.DataFrame, money: str) -> None:
    (ax,) = axes
    for index, (side, rows) in enumerate(
        frame.groupby("side" if "side" in frame else lambda _: _NOW, sort=False)
    ):
        ax.plot(rows["year"], until_depleted(rows["fund_ratio"]), label=side, **pen(index))
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.set(
        xlabel="Year",
        ylabel=FUND_RATIO,
        ylim=(0, None),
        xlim=(frame["year"].min(), frame["year"].max()),
    )
