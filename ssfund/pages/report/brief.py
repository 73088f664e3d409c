"""The first page of a report, which stands alone."""

from dataclasses import replace
from typing import Any

import pandas as pd

from ssfund.commands.ffr import ffr
from ssfund.commands.project import project
from ssfund.core.errors import SsfundError
from ssfund.core.projection import is_reformed
from ssfund.core.remarks import Topic, has_topic
from ssfund.core.views import Chart, Units
from ssfund.core.words import closes
from ssfund.fund.sampling import share_of
from ssfund.inputs.funds import each_fund, other_fund_warnings
from ssfund.output.figure import FUND_RATIO, GREY, pen, until_depleted, years_on
from ssfund.output.page import Section
from ssfund.reforms.levers.scored import Provision

from .figures import NO_GAP
from .payers import not_given, who_pays
from .runs import NOW, REFORM, Runs, called

_FUNDS = "This counts two funds as one: OASI, for retirees and survivors, and DI, for the disabled."
_PAYROLL = "Payroll is all the pay that is taxed today. Outgo is what the fund spends."


def headline(runs: Runs) -> str:
    """When the fund runs out under each side, over all the years of the data."""

    def fate(side: str, verb: str = "runs") -> str:
        if (year := runs.depletion(side)) is None:
            return f"is solvent through {runs.data.last_year}, when the data ends"
        return f"{verb} out in {year}"

    if not runs.reforms:
        return f"The fund {fate(NOW)}."
    if REFORM in runs.reforms and runs.depletion(REFORM) == runs.depletion(NOW):
        return f"With the reform the fund {fate(NOW, 'still runs')}, as under current law."
    sentences = [f"With {called(side)} the fund {fate(side)}." for side in runs.reforms]
    return " ".join([*sentences, f"Under current law it {fate(NOW)}."])


def apart(runs: Runs) -> str:
    """What the headline leaves out, of OASI and DI as funds of their own. The page says it once."""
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
    """Each reform in words, whether the fund lasts, and who pays."""
    return [*(in_words(runs, side) for side in runs.reforms), lasts(runs), who_pays(runs)]


def warnings(runs: Runs) -> list[str]:
    """The warnings on the data and on the changes, which bear on every figure."""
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
        texts += [runs.named(side, text) for text in own if not has_topic(text, Topic.TABLE_ROW)]
    return list(dict.fromkeys(texts))


def in_words(runs: Runs, side: str) -> Section:
    """What a reform does, and who scored it."""
    scenario, scorers = runs.reforms[side].scenario, []
    if any(isinstance(change, Provision) for change in scenario.changes):
        scorers.append("SSA's actuaries scored each provision alone.")
    if any(change.is_lever for change in scenario.changes):
        scorers.append("These are ssfund's estimates, not those of the scheme's actuaries.")
    title = "The reform" if side == REFORM else ": ".join(filter(None, [side, scenario.title]))
    points = [change.sentence(runs.data) for change in scenario.changes]
    terms = dict.fromkeys(change.term for change in scenario.changes if change.term)
    return Section(title, " ".join([*scorers, *terms]), points=points)


def lasts(runs: Runs) -> Section:
    """The gap, the fund's end, what is still needed and the risk, beside a chart of the fund."""
    fund = runs.each(project, constant_dollars=False)
    fund = replace(
        fund,
        table=fund.table.rename(columns={"scenario": "side"}),
        chart=Chart("The fund while it lasts", _fund_ratio),
    )
    points = []
    for side in runs.subjects:
        own = [] if len(runs.reforms) > 1 else [*_gap(runs, side), *_depletion(runs, side)]
        if lasting := runs.if_possible(ffr, side):
            own += lasting.said_on(Topic.STILL_NEEDED)
        points += [runs.named(side, text) for text in (*own, *_risk(runs, side))]
    return Section(
        "Does the fund last?",
        _PAYROLL if runs.data.base == "payroll" else "",
        charts=[fund],
        points=points,
    )


def _depletion(runs: Runs, side: str) -> list[str]:
    return runs.summary(side).said_on(Topic.VERDICT) if runs.depletion(side) else []


def _risk(runs: Runs, side: str) -> list[str]:
    if runs.draws is None:
        return []
    try:
        futures = runs.futures(side)
    except SsfundError as error:
        return [not_given("The chance that the fund lasts", error)]
    chance = runs.chance(side)
    if chance is None or len(runs.reforms) > 1:
        return futures.said_on(Topic.BENEFIT_RISK)
    sentence = (
        f"Births, deaths, wages and interest may turn out otherwise. Under {called(side)} the fund "
        f"lasts through {chance.year} in {share_of(chance.lasting, chance.paths)}% of "
        f"{chance.paths:,} random futures."
    )
    return [sentence, *futures.said_on(Topic.BENEFIT_RISK)]


def _gap(runs: Runs, side: str) -> list[str]:
    """The gap over the valuation period, in its last year, and over any longer data."""
    before, after = (runs.summary(each).table for each in (NOW, side))
    percent, end = runs.base.percent, before["end_year"][0]
    old, new = before["actuarial_balance"][0], after["actuarial_balance"][0]
    period = f"Over the {before['years'][0]} years to {end}"
    has_gap = -old >= NO_GAP
    over = f"{period}, current law has no gap: its actuarial balance is {old:+z.2f}{percent}."
    if has_gap:
        over = f"{period}, current law falls short by {-old:.2f}{percent}. That is the gap."
    last_gap = runs.last_gap()
    last = f"In {end} alone, current law's income covers its cost."
    if last_gap >= NO_GAP:
        last = f"In {end} alone, current law's cost exceeds income by {last_gap:.2f}{percent}."
    if side != NOW:
        scores = runs.scores(side).table.iloc[-1]
        if has_gap:
            over += f" The reform {closes(scores['shortfall_closed'], 'it')}."
        else:
            over += f" The reform takes it to {new:+z.2f}%."
        if last_gap >= NO_GAP:
            last += f" The reform {closes(scores['final_year_closed'], 'that')}."
    if len(before) == 1:
        return [over, last]
    old, new = before["actuarial_balance"].iloc[-1], after["actuarial_balance"].iloc[-1]
    moves = f"is {old:+z.2f}%" if side == NOW else f"goes from {old:+z.2f}% to {new:+z.2f}%"
    whole = f"Over all {len(runs.data)} years of the data, to {runs.data.last_year}"
    return [over, last, f"{whole}, the actuarial balance {moves}."]


def _fund_ratio(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    sides = frame.groupby("side" if "side" in frame else lambda _: NOW, sort=False)
    for index, (side, rows) in enumerate(sides):
        ax.plot(rows["year"], until_depleted(rows["fund_ratio"]), label=side, **pen(index))
    ax.axhline(0, color=GREY, linewidth=0.8)
    years_on(ax.xaxis)
    ax.set(
        ylabel=FUND_RATIO,
        ylim=(0, None),
        xlim=(frame["year"].min(), frame["year"].max()),
    )
