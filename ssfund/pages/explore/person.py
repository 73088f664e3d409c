"""The page's box for one person: their year of birth, and their pay or benefit."""

from ssfund.commands.earners import one_person
from ssfund.core.errors import SsfundError, quoted
from ssfund.core.remarks import Topic, has_topic
from ssfund.output.page import Section
from ssfund.pages.report.runs import Runs

from .cards import Box, Values
from .typed import one_value

TITLE = "What does it mean for me?"
BOXES = {
    "born": Box("me.born", "Year of birth", "text", "", 1),
    "pay": Box("me.pay", "Pay a year, dollars", "text", "", 1000),
    "benefit": Box("me.benefit", "Or benefit a month", "text", "", 100),
}


def for_me(runs: Runs, values: Values) -> list[Section]:
    """The section on the person in the boxes; none if they are empty.

    What is wrong with them is said in that section, so that the rest of the answer stands.
    """
    try:
        born, pay, benefit = (_number(box, values) for box in BOXES.values())
        if born is None and pay is None and benefit is None:
            return []
        if born is None or (pay is None) == (benefit is None):
            raise SsfundError("give a year of birth, and either a pay or a benefit")
        found = one_person([runs.sides[runs.subjects[0]]], born=born, pay=pay, benefit=benefit)
    except SsfundError as error:
        box = BOXES.get(error.about.removeprefix("--"))
        cause = f"{box.label} {error.statement}" if box else error.statement
        return [Section(TITLE, points=[f"No answer yet: {cause}."])]
    # The page's headline has the date of each fund.
    said = [text for text in found.findings if not has_topic(text, Topic.EACH_FUND)]
    unknown = [text for text in found.warnings if has_topic(text, Topic.UNKNOWN_EFFECT)]
    return [Section(TITLE, f"This is {found.subtitle}.", charts=[found], points=said + unknown)]


def _number(box: Box, values: Values) -> float | None:
    text = one_value(str(values.get(box.name, "")).removeprefix("$"), box.label, "dollars")
    try:
        return float(text) if text else None
    except ValueError:
        raise SsfundError(f"{quoted(text)} is no number for '{box.label}'") from None
