"""The first page of a report, which stands alone."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from ssfund.commands.ffr import ffr
from ssfund.commands.project import project
from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Topic, has_topic
from ssfund.core.result import Result, result
from ssfund.core.views import Chart, Column, Layout, Units, gap_column
from ssfund.core.words import closes
from ssfund.fund.sampling import of_paths, share_of
from ssfund.inputs.funds import each_fund
from ssfund.output.figure import FUND_RATIO, GREY, pen, until_depleted, years_on
from ssfund.output.page import Section
from ssfund.reforms.levers.scored import Provision

from .payers import not_given, who_pays
from .runs import NOW, REFORM, Draws, Runs


def headline(runs: Runs) -> str:
    """When the fund runs out under each side, over all the years of the data."""
    p = runs.data

    def depletion(side: str) -> int | None:
        year = runs.summary(side).table["depletion_year"].iloc[-1]
        return None if pd.isna(year) else int(year)

    def fate(side: str, verb: str = "runs") -> str:
        if (year := depletion(side)) is None:
            return f"is solvent through {p.last_year}, when the data ends"
        return f"{verb} out in {year}"

    if not runs.reforms:
        return f"The fund {fate(NOW)}."
    if REFORM in runs.reforms and depletion(REFORM) == depletion(NOW):
        return f"With the reform the fund {fate(NOW, 'still runs')}, as under current law."
    sentences = [f"With {called(side)} the fund {fate(side)}." for side in runs.reforms]
    return " ".join([*sentences, f"Under current law it {fate(NOW)}."])


def apart(runs: Runs) -> str:
    """What the headline leaves out, if it is on OASI and DI combined. The page says it once."""
    funds = {side: each_fund(runs.sides[side], reform=called(side)) for side in runs.subjects}
    known = {side: each for side, each in funds.items() if each is not None}
    if not known:
        return ""
    if len(known) == 1:
        return known[runs.subjects[0]].after("The reform's result" if runs.reforms else "That")
    sentences = ["These results are for OASI and DI combined, which the law keeps apart."]
    for side, each in known.items():
        sentences.append(each.dates)
        if each.move:
            sentences.append(f"So the result of {side} needs tax to be moved {each.move}.")
    return " ".join(dict.fromkeys(sentences))


def called(side: str) -> str:
    """A side's name in a sentence."""
    return {NOW: "current law", REFORM: "the reform"}.get(side, side)


def brief(runs: Runs) -> list[Section]:
    """Each reform in words, whether the fund lasts, and who pays."""
    fund = runs.each(project, constant_dollars=False)
    fund = replace(
        fund,
        table=fund.table.rename(columns={"scenario": "side"}),
        chart=Chart("The fund while it lasts", _fund_ratio),
    )
    lasts = Section("Does the fund last?", charts=[fund])
    if len(runs.reforms) > 1:
        lasts.tables = [_compared(runs)]
        for side in runs.reforms:
            with suppress(SsfundError):  # its own section gives the reason
                lasts.points = [*lasts.points, runs.named(side, runs.run(ffr, side).findings[0])]
            with suppress(SsfundError):
                lasts.points += [runs.named(side, text) for text in _benefit_risk(runs, side)]
    else:
        lasts.points = _lasts(runs, runs.subjects[0])
    return [*(_in_words(runs, side) for side in runs.reforms), lasts, who_pays(runs)]


def warnings(runs: Runs) -> list[str]:
    """The warnings on the data and on the changes, which bear on every figure."""
    said = []
    for side in runs.subjects:
        own = list(runs.summary(side).warnings)
        if runs.draws is not None:
            with suppress(SsfundError):  # the brief says that the chance is unknown
                own += runs.futures(side).warnings
        said += [runs.named(side, text) for text in own if not has_topic(text, Topic.TABLE_ROW)]
    return list(dict.fromkeys(said))


def _in_words(runs: Runs, side: str) -> Section:
    scenario = runs.reforms[side].scenario
    points, scorers = [], []
    for change in scenario.changes:
        words = change.what(runs.data).removesuffix(".")
        if isinstance(change, Provision):
            words += f" (SSA's provision {change.name})"
            scorers.append("SSA's actuaries scored each provision alone.")
        elif change.is_lever:
            scorers.append("The levers are scored by ssfund, not by the scheme's actuaries.")
        points.append(f"{words}.")
    title = "The reform" if side == REFORM else ": ".join(filter(None, [side, scenario.title]))
    return Section(title, " ".join(dict.fromkeys(scorers)), points=points)


def _lasts(runs: Runs, side: str) -> list[str]:
    summary = runs.summary(side)
    said = _gap(runs, side)
    if summary.table["depletion_year"].notna().any():
        said.append(summary.findings[0])
    with suppress(SsfundError):  # its own section gives the reason
        said.append(runs.run(ffr, side).findings[0])
    if runs.draws is not None:
        try:
            year, lasting, paths = _lasting_paths(runs, side)
            share = of_paths(lasting, paths)
            said.append(f"In random futures, the fund lasts through {year} on {share}.")
            said += _benefit_risk(runs, side)
        except SsfundError as error:
            said.append(not_given("The chance that the fund lasts", error))
    return said


def _benefit_risk(runs: Runs, side: str) -> list[str]:
    return [text for text in runs.futures(side).findings if has_topic(text, Topic.BENEFIT_RISK)]


def _lasting_paths(runs: Runs, side: str) -> tuple[int, int, int]:
    """The horizon, the paths on which the fund lasts through it, and all the paths."""
    table = runs.futures(side).table
    dates = table[table["measure"] == "depletion_year"].iloc[0]
    return int(dates["end_year"]), int(dates["never"]), (runs.draws or Draws()).paths


def _compared(runs: Runs) -> Result:
    """The same figures as a table, with a column for each reform."""
    period, rows = runs.summary(NOW).table.iloc[0], []
    for side in runs.reforms:
        rows.append({"side": side, **runs.scores(side).table.iloc[-1], "lasts": "unknown"})
        with suppress(SsfundError):  # its own section gives the reason
            year, lasting, paths = _lasting_paths(runs, side)
            share = share_of(lasting, paths)
            rows[-1]["lasts"] = f"to {year} on\n{share}% of\n{paths:,} paths"
    over = f"over the {period['years']} years to {period['end_year']}"
    columns = [
        Column("side"),
        Column("actuarial_balance", f"Actuarial balance, {runs.base.percent}", 2, signed=True),
        gap_column("shortfall_closed", "Gap closed, %", empty="no gap"),
        gap_column("final_year_closed", f"Gap closed in {period['end_year']}, %", empty="no gap"),
        Column("lasts", "In random futures it lasts", cell=lambda row: row["lasts"]),
    ]
    layout = Layout(f"Each reform, {over}", columns, turned=True)
    return result(rows).shown(layout)


def _gap(runs: Runs, side: str) -> list[str]:
    before, after = (runs.summary(each).table.iloc[0] for each in (NOW, side))
    end, balance = before["end_year"], f"{after['actuarial_balance']:+z.2f}{runs.base.percent}"
    period = f"Over the {before['years']} years to {end}"
    if side == NOW:
        return [f"{period} the actuarial balance is {balance}."]
    whole = runs.scores(side).table.iloc[-1]
    moves = f"the actuarial balance goes from {before['actuarial_balance']:+z.2f}% to {balance}"
    over, last = "current law has no gap to close", "current law's income covers its cost"
    if before["actuarial_balance"] <= -0.005:
        over = "the reform " + closes(whole["shortfall_closed"], "the gap")
    if pd.notna(whole["final_year_closed"]):
        last = "the reform " + closes(whole["final_year_closed"], "the gap between cost and income")
    return [f"{period} {over}: {moves}.", f"In {end}, the last of those years, {last}."]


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
