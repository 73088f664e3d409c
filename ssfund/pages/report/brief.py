"""The first page of a report, which stands alone."""

from ssfund.commands.generations import generations
from ssfund.core.projection import is_reformed
from ssfund.core.remarks import Remark, Topic
from ssfund.fund.funded import cash_caveat, funded_words
from ssfund.fund.kind import Kind
from ssfund.inputs.funds import each_fund, other_fund_warnings
from ssfund.output.page import Section
from ssfund.reforms.levers.scored import Provision

from .outlook import outlook
from .payers import who_pays
from .runs import NOW, REFORM, Runs, called

_FUNDS = "This counts two funds as one: OASI, for retirees and survivors, and DI, for the disabled."


def headline(runs: Runs) -> str:
    """The answer to the scheme's own question, over all the years of the data."""
    if runs.kind is Kind.PAY_AS_YOU_GO:
        return " ".join(runs.named(side, _verdict(runs, side)) for side in runs.subjects)
    subject, lasts = "the fund", "is solvent"
    if runs.kind is Kind.FUNDED:
        subject, lasts = "its cash", "lasts"

    def fate(side: str, verb: str = "runs") -> str:
        if (year := runs.depletion(side)) is None:
            return f"{lasts} through {runs.data.last_year}, when the data ends"
        return f"{verb} out in {year}"

    if not runs.reforms:
        sentences = [f"{subject.capitalize()} {fate(NOW)}."]
    elif REFORM in runs.reforms and runs.depletion(REFORM) == runs.depletion(NOW):
        sentences = [f"With the reform {subject} {fate(NOW, 'still runs')}, as under current law."]
    else:
        sentences = [f"With {called(side)} {subject} {fate(side)}." for side in runs.reforms]
        sentences.append(f"Under current law it {fate(NOW)}.")
    if runs.kind is Kind.FUNDED:
        sentences.insert(0, funded_words(runs.data, with_last=False))
    return " ".join(sentences)


def _verdict(runs: Runs, side: str) -> str:
    return " ".join(runs.summary(side).said_on(Topic.VERDICT))


def apart(runs: Runs) -> str:
    """What the headline leaves out: a plan's funding, or OASI and DI as funds of their own."""
    if runs.kind is Kind.FUNDED:
        return cash_caveat(runs.data)
    funds = {side: each_fund(runs.sides[side], reform=called(side)) for side in runs.subjects}
    known = {side: each for side, each in funds.items() if each is not None}
    if not known:
        others = {side: other_fund_warnings(runs.sides[side]) for side in runs.subjects}
        return " ".join(runs.named(side, text) for side in others for text in others[side])
    sentences = [_FUNDS]
    if not all(each.move for each in known.values()):
        sentences.append("The law keeps them apart.")
    for side, each in known.items():
        needs = "That needs" if len(known) == 1 else f"The result of {side} needs"
        if each.move:
            sentences.append(f"{needs} a further law, to move tax {each.move}.")
        sentences.append(each.dates)
    return " ".join(dict.fromkeys(sentences))


def brief(runs: Runs) -> list[Section]:
    """Each reform in words, the outlook, and who pays."""
    return [*(in_words(runs, side) for side in runs.reforms), outlook(runs), who_pays(runs)]


def warnings(runs: Runs) -> list[str]:
    """The warnings that bear on the first page. The others stand at the end of the report."""
    texts = []
    if is_reformed(runs.data):
        texts.append(
            f"{runs.data.name} already holds a reform. On this page, current law means that table "
            "as it stands."
        )
    for side in runs.subjects:
        own = list(runs.summary(side).warnings)
        if chance := runs.chance(side):
            own += chance.futures.warnings
        if groups := runs.if_possible(generations, side, by_cohort=False):
            quoted = (Topic.CLOSED_GROUP, Topic.BURDEN)
            own += [text for text in groups.warnings if Remark.of(text).topic in quoted]
        texts += [runs.named(side, text) for text in runs.bearing_on(side, own)]
    return list(dict.fromkeys(texts))


def in_words(runs: Runs, side: str) -> Section:
    """What a reform does, and who scored it."""
    scenario, scorers = runs.reforms[side].scenario, []
    if any(isinstance(change, Provision) for change in scenario.changes):
        scorers.append("SSA's actuaries scored each provision alone.")
    if any(change.is_lever for change in scenario.changes):
        scorers.append("These are ssfund's estimates, not those of the scheme's actuaries.")
    title = "The reform" if side == REFORM else ": ".join(filter(None, [side, scenario.title]))
    points = [
        change.sentence(runs.data, runs.sides[NOW].models.today) for change in scenario.changes
    ]
    terms = dict.fromkeys(change.term for change in scenario.changes if change.term)
    return Section(title, " ".join([*scorers, *terms]), points=points)
