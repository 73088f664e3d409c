"""What closes the rest of the gap: no debt through the data's end, and a year's outgo then.

A pay-as-you-go scheme need only end the data with no debt.
"""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from ssfund.commands.solve import solve_for_x
from ssfund.core.errors import SsfundError
from ssfund.core.projection import base_words
from ssfund.engines.solve import Goal
from ssfund.engines.solve_setting import as_pasted
from ssfund.fund.horizon import summary_years
from ssfund.fund.kind import Kind
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.open import OpenChange, X
from ssfund.reforms.levers.settings import key_of
from ssfund.reforms.scenario import Scenario, as_typed

from .cards import Values, read_entry
from .design import CLOSING, Design

# A gap of this many points is closed.
_CLOSED = 1e-9


class TaxRise(NamedTuple):
    """The tax rise that closes the gap, and the words on its button."""

    year: int
    rise: float
    words: str


class Rest(NamedTuple):
    """Whether any of the gap is left, and the tax rise for it or why there is none to offer."""

    is_left: bool
    offer: TaxRise | str


def the_rest(design: Design, scenario: Scenario, values: Values) -> Rest:
    """What is left of the gap under a reform."""
    p, kind = design.case.loaded, design.case.kind
    year = p.first_year
    if CLOSING in values:
        year = max(year, min(design.levers[-1].read(values).dates()))

    def rise(reform: Scenario) -> float:
        runs = design.runs(reform)
        return float(runs.rise(runs.subjects[0], year).table["tax_increase"][0])

    try:
        if (needed := rise(scenario)) <= _CLOSED:
            none = "Its cash needs no rise" if kind is Kind.FUNDED else "No gap is left"
            return Rest(False, f"{none} through {p.last_year}.")
        if CLOSING in values:
            needed = rise(design.scenario({k: v for k, v in values.items() if k != CLOSING}))
    except SsfundError:
        why = f"No tax rise from {year} closes the gap with no debt through {p.last_year}."
        return Rest(True, why)
    needed = math.ceil(100 * needed - 1e-7) / 100
    further = len(scenario.changes) > (CLOSING in values)
    change = base_words(p).tax_change("rise", f"{needed:.2f}", further)
    aim = f"Close the gap through {p.last_year}"
    # The gauge then has the gap of fewer years, or a funded ratio.
    if kind.final_fund and (len(p) > summary_years(p) or kind is Kind.FUNDED):
        aim = f"End {p.last_year} with a year's outgo in the fund"
    return Rest(True, TaxRise(year, needed, f"{aim}: {change} from {year}"))


def close_with(design: Design, name: str, values: Values) -> dict[str, Any]:
    """Solve for the main setting of the card of that name.

    It gives the card's new `boxes`, if any value is enough, and the `words` to show in it.
    """
    cards = [card for card in design.cards if card.name in values]
    card = next((card for card in cards if card.name == name and card.change.declared()), None)
    if card is None:
        return {"card": name, "boxes": None, "words": ""}
    try:
        with design.reading():
            opened, setting = _with_x(card.read(values), card.title)
            changes = [opened if each is card else each.read(values) for each in cards]
            p = design.case.loaded
            goal = Goal.of(p, None, p.last_year, 1, None, no_deficit=False, borrow=False)
            if design.case.kind is Kind.PAY_AS_YOU_GO:
                goal = goal.without_a_fund
            _, answer, _ = solve_for_x(design.case.with_only(changes), opened, goal)
    except SsfundError as error:
        return {"card": name, "boxes": None, "words": f"{error}."}
    if answer.crossing is None:
        words = "No gap is left at any value of this setting."
        if answer.gap > 0:
            more = base_words(p).tax_change("rise", f"{max(answer.gap, 0.01):.2f}", further=True)
            words = (
                f"Changing only {setting} cannot close the gap. At its best, "
                f"{as_pasted(answer.quotable)}, the reform would still need {more}."
            )
        return {"card": name, "boxes": None, "words": words}
    solved = replace(card, change=opened.fill(answer.quotable))
    boxes = {box.name: box.value for row in solved.rows() for box in row if box.type == "text"}
    words = "Another value would also just close the gap." if answer.others else ""
    return {"card": name, "boxes": boxes, "words": words}


def _with_x(change: Change, place: str) -> tuple[OpenChange, str]:
    """The change with an x for its main setting, or for the last of its values; and its name."""
    given = (name for name in change.main if getattr(change, name) is not None)
    name = next(given, change.main[-1])
    value = getattr(change, name)
    setting = f"'{change.declared()[name].label}'"
    if isinstance(value, dict | list | tuple) and len(value) > 1:
        setting = f"the last value of {setting}"
    if isinstance(value, dict):
        value = value | {max(value): X}
    elif isinstance(value, list | tuple):
        value = [*value[:-1], X]
    else:
        value = X
    entry = change.written()
    entry[change.key] = value if name == "schedule" else entry[change.key] | {key_of(name): value}
    opened = read_entry(as_typed(entry), place)
    if not isinstance(opened, OpenChange):
        raise TypeError(f"{change.key} names no main setting")
    return opened, setting
