"""The first page's answer to the scheme's own question: the gap, the one remedy and the risk."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ssfund.commands.project import project
from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Topic, has_topic
from ssfund.core.result import Result
from ssfund.core.views import Chart, Units
from ssfund.core.words import closes
from ssfund.fund.accounts import Accounts
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import payable_words
from ssfund.fund.sampling import share_of
from ssfund.fund.shortfall import level_words
from ssfund.fund.spending import years_of_outgo
from ssfund.output.figure import FUND_RATIO, GREY, pen, until_depleted, years_on
from ssfund.output.page import Section

from .figures import NO_GAP
from .payers import not_given
from .runs import NOW, Runs, called

_QUESTIONS = {
    Kind.RESERVE: "Does the fund last?",
    Kind.PAY_AS_YOU_GO: "What would close the shortfall?",
    Kind.FUNDED: "Does its cash last?",
}
_PAYROLL = "Payroll is all the pay that is taxed today. Outgo is what the scheme spends."


def outlook(runs: Runs, with_rise: bool = True) -> Section:
    """The sentences that answer the question, beside a chart.

    A page that has a button for the tax rise leaves its sentence out.
    """
    points = []
    for side in runs.subjects:
        own = _state(runs, side) if len(runs.reforms) <= 1 else []
        own += _rise(runs, side) if with_rise else []
        points += [runs.named(side, text) for text in (*own, *_risk(runs, side))]
    about = _PAYROLL if runs.data.base == "payroll" else ""
    return Section(_QUESTIONS[runs.kind], about, charts=[_chart(runs)], points=points)


def _state(runs: Runs, side: str) -> list[str]:
    """How the scheme stands with no further change."""
    if runs.kind is Kind.PAY_AS_YOU_GO:
        return [] if side == NOW else _gap(runs, side)[:1]
    sentences = _gap(runs, side) if runs.kind is Kind.RESERVE else _final_assets(runs, side)
    if runs.depletion(side):
        p = runs.projection(side)
        sentences.append(f"Once the fund is gone, income pays {payable_words(p, Accounts.of(p))}")
    return sentences


def _final_assets(runs: Runs, side: str) -> list[str]:
    """What a reform does to a funded plan's final assets, if its cash lasts.

    Their level is not quoted. A plan whose employer pays late has less than our roll gives it.
    """
    sentences = ["These assets are rolled from the table's flows, and may differ from its own."]
    before, after = (Accounts.of(runs.projection(each)) for each in (NOW, side))
    if side == NOW or runs.depletion(side) or not before.next_outgo[-1]:
        return sentences
    change = (after.fund[-1] - before.fund[-1]) / before.next_outgo[-1]
    size = f"{years_of_outgo(abs(change))} {'more' if change >= 0 else 'less'}"
    return [f"Under {called(side)} it ends {runs.data.last_year} with {size}.", *sentences]


def _rise(runs: Runs, side: str) -> list[str]:
    """The one remedy, with its first year, and whether the fund then keeps pace with outgo."""
    p = runs.projection(side)
    accounts = Accounts.of(p)
    if runs.kind is Kind.PAY_AS_YOU_GO:
        return [level_words(p, accounts)]
    if runs.kind is Kind.FUNDED and not runs.depletion(side):
        return []
    try:
        rise = float(runs.rise(side).table["tax_increase"][0])
    except SsfundError as error:
        return [not_given("The tax rise that would be enough", error)]
    aim = f"avoid debt and end {p.last_year} with a year's outgo"
    if rise > 0:
        size = f"{rise:.2f}" if rise >= NO_GAP else "under 0.01"
        change = runs.base.tax_change("rise", size, further=side != NOW)
        sentence = f"To {aim} takes {change} from {p.first_year}"
        sentence += (
            ", if the fund so built earns the higher yield." if runs.is_withheld(side) else "."
        )
    else:
        sentence = f"It needs no {'' if side == NOW else 'further '}rise to {aim}."
    fund, outgo = (accounts.fund + max(rise, 0) * accounts.per_point)[-2:], accounts.next_outgo[-2:]
    if fund[1] * outgo[0] < fund[0] * outgo[1] * (1 - 1e-9):
        sentence += " By then the fund is losing ground."
    return [sentence]


def _risk(runs: Runs, side: str) -> list[str]:
    if runs.draws is None:
        return []
    try:
        futures = runs.futures(side)
    except SsfundError as error:
        if runs.kind is Kind.FUNDED:
            return []
        has_fund = runs.kind is Kind.RESERVE
        what = "The chance that the fund lasts" if has_fund else "The range of the shortfall"
        return [not_given(what, error)]
    said = futures.said_on(Topic.VERDICT, Topic.BENEFIT_RISK)
    chance = runs.chance(side)
    if chance is None or len(runs.reforms) > 1 or runs.kind is Kind.PAY_AS_YOU_GO:
        return said
    sentence = (
        f"With random births, deaths, wages and interest, the {'' if side == NOW else 'reformed '}"
        f"fund lasts through {chance.year} in {share_of(chance.lasting, chance.paths)}% of "
        f"{chance.paths:,} futures."
    )
    return [sentence, *said]


def _gap(runs: Runs, side: str) -> list[str]:
    """The gap over the valuation period, in its last year, and over any longer data."""
    before, after = (runs.summary(each).table for each in (NOW, side))
    percent, end = runs.base.percent, before["end_year"][0]
    old, new = runs.gap(NOW), runs.gap(side)
    period = f"Over the {before['years'][0]} years to {end}"
    over = f"{period}, current law has no gap: its actuarial balance is {-old:+z.2f}{percent}."
    if old >= NO_GAP:
        over = f"{period}, current law falls short by {old:.2f}{percent}. That is the gap."
    last_gap = runs.last_gap()
    last = f"In {end} alone, current law's income covers its cost."
    if last_gap >= NO_GAP:
        last = f"In {end} alone, current law falls short by {last_gap:.2f}%, before interest."
    if runs.is_withheld(side):
        why = (
            "a fund that is gone earns no yield" if runs.kind is Kind.RESERVE else "it has no fund"
        )
        over += f" No share is given as closed, since {why}."
    elif side != NOW and old >= NO_GAP:
        over += f" The reform {closes(runs.closed(side), 'it')}."
    elif side != NOW:
        over += f" The reform takes it to {-new:+z.2f}%."
    if side != NOW and last_gap >= NO_GAP and not runs.is_withheld(side):
        scores = runs.scores(side)
        last += f" The reform {closes(scores.table['final_year_closed'].iloc[-1], 'that')}"
        is_low = any(has_topic(text, Topic.LAST_YEAR_ERROR) for text in scores.warnings)
        last += ", probably more." if is_low else "."
    if len(before) == 1 or runs.is_withheld(side):
        return [over, last]
    old, new = before["actuarial_balance"].iloc[-1], after["actuarial_balance"].iloc[-1]
    moves = f"is {old:+z.2f}%" if side == NOW else f"goes from {old:+z.2f}% to {new:+z.2f}%"
    whole = f"Over all {len(runs.data)} years of the data, to {runs.data.last_year}"
    return [over, last, f"{whole}, the actuarial balance {moves}."]


def _chart(runs: Runs) -> Result:
    """Every side on one panel: the fund, or with no fund its income and outgo."""
    found = runs.each(project, constant_dollars=False)
    chart = Chart("The fund while it lasts", _fund_ratio)
    if runs.kind is Kind.PAY_AS_YOU_GO:
        chart = Chart("Income against outgo", _income_and_outgo)
    rows = found.table if runs.reforms else found.table.assign(scenario=NOW)
    return replace(found, series=rows.rename(columns={"scenario": "side"}), chart=chart)


def _fund_ratio(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    for index, (side, rows) in enumerate(frame.groupby("side", sort=False)):
        ax.plot(rows["year"], until_depleted(rows["fund_ratio"]), label=side, **pen(index))
    ax.axhline(0, color=GREY, linewidth=0.8)
    years_on(ax.xaxis)
    ax.set(ylabel=FUND_RATIO, ylim=(0, None), xlim=(frame["year"].min(), frame["year"].max()))


def _income_and_outgo(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    """Current law's two rates, and each of a reform's that differs from them."""
    (ax,) = axes
    now, lines = frame[frame["side"] == NOW], {}
    for side, rows in frame.groupby("side", sort=False):
        for name, column in (("Income", "income_rate"), ("Outgo", "cost_rate")):
            if side == NOW:
                lines[name] = rows[column]
            elif not np.allclose(rows[column], now[column], equal_nan=True):
                lines[f"{name} under {called(str(side))}"] = rows[column]
    for index, (label, rates) in enumerate(lines.items()):
        ax.plot(now["year"], rates, label=label, **pen(index))
    years_on(ax.xaxis)
    ax.set(ylabel=units.rate, ylim=(0, None))
