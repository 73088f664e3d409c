"""The page's HTML: the form, and the answer to what it holds."""

import math
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ssfund.commands.solve import solve
from ssfund.core.errors import SsfundError
from ssfund.core.projection import base_words
from ssfund.core.remarks import Topic, has_topic
from ssfund.output.page import templates
from ssfund.pages.report import brief, memo, sections
from ssfund.pages.report.runs import REFORM
from ssfund.reforms.scenario import Scenario

from .cards import Values
from .design import CLOSING, Design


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
            headline, caveat = brief.headline(runs), brief.apart(runs)
            parts = brief.brief(runs)
            if runs.reforms:
                parts.insert(-1, sections.scored(runs, REFORM))
            parts.append(sections.year_by_year(runs))
            quoted = runs.done(runs.subjects[0])
            warnings = _on_the_verdict(text for found in quoted for text in found.warnings)
            notes = _on_the_verdict(text for found in quoted for text in found.notes)
            closing = _closing(design, scenario, values)
    except SsfundError as error:
        return str(_macros().fault(str(error)))
    design.latest = scenario
    return str(_macros().answer(headline, caveat, closing, warnings, parts, notes))


def _on_the_verdict(remarks: Iterable[str]) -> list[str]:
    """The page quotes only the verdict of `ffr`, so remarks on its table's rows would mislead."""
    return list(dict.fromkeys(text for text in remarks if not has_topic(text, Topic.TABLE_ROW)))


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
    change = base_words(p).tax_change("rise", f"{needed:.2f}")
    return Closing(year, needed, f"Close the gap through {p.last_year}: {change} from {year}")
