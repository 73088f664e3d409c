"""The page's HTML: the form, and the answer to what it holds."""

import math
import re
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ssfund.commands.solve import solve
from ssfund.core.base import in_base
from ssfund.core.errors import SsfundError
from ssfund.output.page import templates
from ssfund.pages.report import brief, memo, sections
from ssfund.pages.report.runs import REFORM
from ssfund.reforms.scenario import Scenario

from .cards import Values
from .design import CLOSING, Design

# The page quotes only the verdict of `ffr`, so remarks on the rows of its table would mislead.
_UNSHOWN = re.compile(r"^(?!The effect of).*\b(row|Lee-Carter)\b")


class Closing(NamedTuple):
    """The tax rise that closes the gap, and the words on its button."""

    year: int
    rise: float
    words: str


@cache
def _macros() -> Any:
    return templates().from_string((files(__package__) / "view.html").read_text("utf-8")).module


def form(design: Design) -> str:
    """The whole page, before any answer."""
    with design.reading():
        return str(_macros().form(design, memo.facts(design.runs(design.start))))


def answer(design: Design, values: Values) -> str:
    """The verdict and its workings, or else only what is wrong."""
    try:
        with design.reading():
            scenario = design.scenario(values)
            runs = design.runs(scenario)
            headline, parts = brief.headline(runs), brief.brief(runs)
            if runs.reforms:
                parts.insert(-1, sections.scored(runs, REFORM))
            parts.append(sections.year_by_year(runs))
            quoted = runs.done(runs.subjects[0])
            if runs.reforms:
                quoted.append(runs.scores(REFORM))
            warnings, notes = (
                {t: None for found in quoted for t in found.remarks[kind] if not _UNSHOWN.search(t)}
                for kind in ("warnings", "notes")
            )
            closing = _closing(design, scenario, values)
    except SsfundError as error:
        return str(_macros().fault(str(error)))
    design.latest = scenario
    return str(_macros().answer(headline, closing, warnings, parts, notes))


def _closing(design: Design, scenario: Scenario, values: Values) -> Closing | str:
    """What closes the gap through the data's last year, or why there is nothing to offer."""
    p = design.case.loaded
    year = p.first_year
    if CLOSING in values:
        year = max(year, min(design.levers[-1].read(values).dates()))

    def rise(reform: Scenario) -> float:
        runs = design.runs(reform)
        goal = {"start": year, "year": p.last_year, "target": 1, "borrow": False}
        found = runs.run(solve, runs.subjects[0], ramp=1, benefit_share=0, **goal)
        return float(found.table["tax_increase"][0])

    try:
        if (needed := rise(scenario)) <= 1e-9:
            return f"No gap is left through {p.last_year}."
        if CLOSING in values:
            needed = rise(design.scenario({k: v for k, v in values.items() if k != CLOSING}))
    except SsfundError:
        return f"No tax rise from {year} closes the gap with no debt through {p.last_year}."
    needed = math.ceil(100 * needed - 1e-7) / 100
    words = f"Close the gap through {p.last_year}: a payroll tax rise of {needed:.2f} points"
    return Closing(year, needed, f"{in_base(words, p.base)} from {year}")
