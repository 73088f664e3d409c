"""The page's HTML: the form, and the answer to what it holds."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Topic, has_topic
from ssfund.output.page import templates
from ssfund.pages.report import brief, memo, sections
from ssfund.pages.report.figures import NO_GAP, fund_date, gap, share_closed
from ssfund.pages.report.payers import who_pays
from ssfund.pages.report.runs import NOW, REFORM, Runs
from ssfund.reforms.levers.change import Group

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
    if -design.balance < NO_GAP:
        worth = f"its effect on the actuarial balance, in percent of {design.case.loaded.base}"
    with design.reading():
        facts = memo.facts(design.runs(design.start))
    return str(_macros().form(offered, Group.SCORED, worth, facts))


def answer(design: Design, values: Values) -> str:
    """The gauge, each card's score, the verdict and its workings; or else what is wrong."""
    with design.reading():
        scores = {card.name: _score(design, card, values) for card in design.cards}
        try:
            scenario = design.scenario(values)
            runs = design.runs(scenario)
            parts = [brief.lasts(runs), who_pays(runs), sections.year_by_year(runs)]
            if runs.reforms:
                parts.insert(1, sections.scored(runs, REFORM))
            quoted = runs.done(runs.subjects[0])
            page = _macros().answer(
                scores=scores,
                meters=_meters(runs),
                date=fund_date(runs, runs.subjects[0]),
                headline=brief.headline(runs),
                caveat=brief.apart(runs),
                rest=the_rest(design, scenario, values),
                warnings=_on_the_verdict(text for each in quoted for text in each.warnings),
                parts=parts,
                notes=_on_the_verdict(text for each in quoted for text in each.notes),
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
    words = change.sentence(design.case.loaded) if change.declared() else ""
    try:
        effect = design.effect(change)
    except SsfundError:  # it may need another change, or one more setting
        return {"words": words, "worth": "?"}
    if -design.balance < NO_GAP:
        return {"words": words, "worth": f"{effect:+z.2f}"}
    return {"words": words, "worth": share_closed(100 * effect / -design.balance)}


def _meters(runs: Runs) -> list[Meter]:
    """The gap closed over the valuation period, and in its last year."""
    period = runs.summary(NOW).table.iloc[0]
    shares = 0.0, 0.0
    if runs.reforms:
        scores = runs.scores(REFORM).table.iloc[-1]
        shares = scores["shortfall_closed"], scores["final_year_closed"]
    over, last = (min(max(share, 0), 100) for share in shares)
    figure = gap(runs, runs.subjects[0])
    label = f"Gap closed over {period['years']} years"
    if -period["actuarial_balance"] < NO_GAP or round(shares[0]) < 0:
        whole = Meter(figure.label, figure.value, 0, figure.beside)
    elif runs.reforms:
        whole = Meter(label, figure.value, over, figure.beside)
    else:
        whole = Meter(label, "0%", 0, f"The gap is {figure.value} {figure.beside}")
    label = f"Gap closed in {period['end_year']}"
    if runs.last_gap() < NO_GAP:
        return [whole, Meter(label, "no gap", 0, "under current law")]
    return [whole, Meter(label, share_closed(shares[1]), last)]


def _on_the_verdict(remarks: Iterable[str]) -> list[str]:
    """The page quotes only the verdict of `ffr`, so remarks on its table's rows would mislead."""
    return list(dict.fromkeys(text for text in remarks if not has_topic(text, Topic.TABLE_ROW)))
