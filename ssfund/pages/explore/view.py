"""The page's HTML: the form, and the answer to what it holds."""

import math
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError
from ssfund.fund.funded import own_ratios
from ssfund.fund.kind import Kind
from ssfund.output.page import KeyFigure, templates
from ssfund.pages.report import brief, memo, sections
from ssfund.pages.report.figures import (
    NO_GAP,
    fund_date,
    funded_ratios,
    gap,
    share_closed,
    shortfalls,
)
from ssfund.pages.report.outlook import outlook
from ssfund.pages.report.payers import who_pays
from ssfund.pages.report.runs import NOW, REFORM, Runs
from ssfund.reforms.levers.change import Group

from . import person
from .cards import Card, Values
from .closing import the_rest
from .design import Design


class Meter(NamedTuple):
    """One bar of the gauge. `filled` is the percent of its length."""

    label: str
    words: str
    filled: float
    beside: str = ""


@cache
def _macros() -> Any:
    return templates().from_string((files(__package__) / "view.html").read_text("utf-8")).module


def form(design: Design) -> str:
    """The whole page, before any answer."""
    groups = {group: [c for c in design.cards if c.change.group is group] for group in Group}
    offered = {group: cards for group, cards in groups.items() if cards}
    worth = "the share of the gap that it closes alone"
    if design.gap < NO_GAP:
        worth = f"its effect on the actuarial balance, in percent of {design.case.loaded.base}"
    with design.reading():
        facts = memo.facts(design.runs(design.start))
    has_earners = design.case.models.has_law and design.case.loaded.fund != "DI"
    me = list(person.BOXES.values()) if has_earners else []
    return str(_macros().form(offered, Group.SCORED, worth, facts, person.TITLE, me))


def answer(design: Design, values: Values) -> str:
    """The gauge, each card's score, the verdict and its workings; or else what is wrong."""
    with design.reading():
        scores = {card.name: _score(design, card, values) for card in design.cards}
        try:
            scenario = design.scenario(values)
            runs = design.runs(scenario)
            parts = [outlook(runs, with_rise=False), who_pays(runs), sections.year_by_year(runs)]
            if runs.reforms:
                parts.insert(1, sections.scored(runs, REFORM))
            parts = person.for_me(runs, values) + parts
            side = runs.subjects[0]
            quoted = runs.done(side)
            page = _macros().answer(
                scores=scores,
                meters=_meters(runs),
                date=_date(runs, side),
                headline=brief.headline(runs),
                caveat=brief.apart(runs),
                rest=the_rest(design, scenario, values),
                warnings=runs.bearing_on(side, (text for each in quoted for text in each.warnings)),
                parts=parts,
                notes=runs.bearing_on(side, (text for each in quoted for text in each.notes)),
            )
        except SsfundError as error:
            return str(_macros().fault(scores, str(error)))
    design.latest = scenario
    return str(page)


def _score(design: Design, card: Card, values: Values) -> dict[str, str]:
    """What a card's present setting does, in words, and what it is worth alone."""
    try:
        change = card.read(values)
    except SsfundError:  # if it is on, the answer says what is wrong
        return {"words": "", "worth": "?"}
    words = (
        change.sentence(design.case.loaded, design.case.models.today) if change.declared() else ""
    )
    try:
        effect = design.effect(change)
    except SsfundError:  # it may need another change, or one more setting
        return {"words": words, "worth": "?"}
    if math.isnan(effect):
        return {"words": words, "worth": "withheld"}
    if design.gap < NO_GAP:
        return {"words": words, "worth": f"{effect:+z.2f}"}
    return {"words": words, "worth": share_closed(100 * effect / design.gap)}


def _date(runs: Runs, side: str) -> KeyFigure:
    """The gauge's last figure: the fund's date, or with no fund the last year's shortfall."""
    return shortfalls(runs, side)[-1] if runs.kind is Kind.PAY_AS_YOU_GO else fund_date(runs, side)


def _meters(runs: Runs) -> list[Meter]:
    """The gap closed over the valuation period and in its last year; or a plan's funded ratios."""
    if runs.kind is Kind.FUNDED:
        ratios = zip(funded_ratios(runs), own_ratios(runs.data), strict=True)
        return [Meter(f.label, f.value, ratio, f.beside) for f, (_, ratio) in ratios]
    period, side = runs.summary(NOW).table.iloc[0], runs.subjects[0]
    figure, label = gap(runs, side), f"Gap closed over {period['years']} years"
    if runs.is_withheld(side):
        whole = Meter(label, "withheld", 0, f"The higher yield adds {figure.value} in all")
    elif runs.gap(NOW) < NO_GAP or round(runs.closed(side)) < 0:
        whole = Meter(figure.label, figure.value, 0, figure.beside)
    elif runs.reforms:
        whole = Meter(label, figure.value, _filled(runs.closed(side)), figure.beside)
    else:
        whole = Meter(label, "0%", 0, f"The gap is {figure.value} {figure.beside}")
    label = f"Gap closed in {period['end_year']}"
    if runs.last_gap() < NO_GAP:
        return [whole, Meter(label, "no gap", 0, "under current law")]
    share = runs.scores(side).table["final_year_closed"].iloc[-1] if runs.reforms else 0.0
    return [whole, Meter(label, share_closed(share), _filled(share))]


def _filled(share: float) -> float:
    return min(max(share, 0), 100)
