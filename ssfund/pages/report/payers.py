"""Who pays, in brief: income or cost, which generations, and which earners."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from ssfund.commands.earners import EARNERS
from ssfund.commands.generations import generations
from ssfund.commands.lifetime import lifetime
from ssfund.core.errors import SsfundError, listed
from ssfund.core.remarks import Topic
from ssfund.core.result import UNSTATED_UNIT, Result, stack
from ssfund.core.views import Column, Layout
from ssfund.output.page import Section
from ssfund.reforms.levers.change import Change, Unknown
from ssfund.reforms.levers.scored import Provision
from ssfund.reforms.model.earner import NAMING_AGE

from .runs import NOW, REFORM, Runs, reason

_SEXES = {"male": "men", "female": "women"}
_TOP = {"maximum": "Taxable maximum", "twice_maximum": "Twice that"}


def who_pays(runs: Runs) -> Section:
    """All that the data can say of it. The rest is said to be unknown."""
    points = [runs.named(side, text) for side in runs.subjects for text in _pays(runs, side)]
    tables = _by_earner(runs)
    if tables:
        points.append("A medium earner has about the national average wage.")
    return Section("Who pays?", points=points, tables=tables)


def earner_options(runs: Runs) -> dict[str, Any]:
    """Compared reforms stand in one table, so none may choose its own earners."""
    if len(runs.reforms) <= 1:
        return {}
    return {"year": None, "sex": None, "discount": None, "pay": None, "claim_age": NAMING_AGE}


def _pays(runs: Runs, side: str) -> list[str]:
    changes = runs.sides[side].scenario.changes
    sentences = [_income_and_cost(runs, side)] if changes else []
    try:
        sentences += _by_generation(runs, side)
    except SsfundError as error:
        sentences.append(not_given("What falls on each generation", error))
    try:
        lives = runs.run(lifetime, side, **earner_options(runs))
    except SsfundError as error:
        return [*sentences, not_given("What falls on a single earner", error)]
    sentences += lives.said_on(Topic.HIGH_EARNER if changes else Topic.VERDICT)
    return [*sentences, *_unknown(changes, lives.table)] if changes else sentences


def _unknown(changes: Sequence[Change], lives: pd.DataFrame) -> list[str]:
    """Why some of the earners' figures are missing."""
    is_missing = lives[["taxes_change", "benefits_change"]].isna().any(axis=1)
    if not is_missing.any():
        return []
    if not (unknown := [change for change in changes if change.unknown_for_earners()]):
        return ["Under the reform some cannot claim so early, so their benefits are not given."]
    what = listed(each for change in unknown for each in change.unknown_for_earners())
    whose = "a single earner's" if is_missing.all() else "later earners'"
    return [f"The effect of {listed(map(_titled, unknown))} on {whose} {what} is unknown."]


def _titled(change: Change) -> str:
    """A change's name for a reader who has not seen the scenario."""
    return change.name if isinstance(change, Provision) else f"'{change.title}'"


def _income_and_cost(runs: Runs, side: str) -> str:
    before, after = (runs.summary(each).table.iloc[0] for each in (NOW, side))

    def moves(rate: str, what: str) -> str:
        old, new = f"{before[rate]:.2f}", f"{after[rate]:.2f}"
        if old == new:
            return f"leaves {what} at {old}{runs.base.percent}"
        verb = "raises" if after[rate] > before[rate] else "lowers"
        return f"{verb} {what} from {old}% to {new}{runs.base.percent}"

    income, cost = "the fund's income", "cost"
    words = (
        f"Over the {before['years']} years, the reform {moves('income_rate', income)}. "
        f"It {moves('cost_rate', cost)}."
    )
    if runs.yield_change(side).any():
        words += " A new yield moves both by discounting alone, which no member pays."
    return words


def _by_generation(runs: Runs, side: str) -> list[str]:
    found, changes = runs.run(generations, side, by_cohort=False), runs.sides[side].scenario.changes
    if names := [_titled(change) for change in changes if Unknown.COHORTS in change.unknown]:
        return [f"The effect of {listed(names)} on each generation is unknown."]
    if changes and not found.table["net_change"].iloc[:-1].any():
        return []
    words = " ".join(found.said_on(Topic.BURDEN) if changes else found.findings)
    at = ", at the reform's own yield" if runs.yield_change(side).any() else ""
    unit = "" if runs.data.unit else f", in {UNSTATED_UNIT}"
    return [f"{words} These sums are present values, or what they are worth today{at}{unit}."]


def not_given(what: str, error: SsfundError) -> str:
    """Why a figure is missing, without the way out."""
    return f"{what} is not given: {reason(error, with_advice=False)}."


def quoted_cohorts(table: pd.DataFrame) -> list[int]:
    """The cohort that `lifetime`'s findings quote, after any that comes before it."""
    years = sorted(set(table["year"]))
    return years[: len(years) // 2 + 1][-2:]


def _by_earner(runs: Runs) -> list[Result]:
    """The change in each earner's taxes and benefits, if any of it is known."""
    own = earner_options(runs)
    try:
        found = stack({s: runs.run(lifetime, s, **own) for s in runs.subjects}, "scenario")
    except SsfundError:
        return []
    table = found.rows_to_read
    if not runs.reforms or table[["taxes_change", "benefits_change"]].isna().all(axis=None):
        return []
    options = runs.sides[runs.subjects[0]].scenario.options.get("lifetime", {})
    claim_age = {**options, **own}.get("claim_age", NAMING_AGE)
    years, sex = quoted_cohorts(table), table["sex"].iloc[0]
    years = years if REFORM in runs.reforms else years[-1:]
    columns = [
        Column("earner", "Earner's pay", names=EARNERS | _TOP),
        Column("whole_tax_change", "", 1, group="Taxes", signed=True, empty="unknown"),
        Column("benefits_change", "", 1, group="Benefits", signed=True, empty="unknown"),
    ]
    layout = Layout(
        f"How the reform changes lifetime payroll tax and promised benefits, in percent, for "
        f"{_SEXES[sex]} who retire at {claim_age}",
        columns,
        across=Column("year", cell=lambda row: f"65 in\n{row['year']}"),
    )
    shown = table[table["year"].isin(years) & (table["sex"] == sex)]
    return [replace(found, table_to_read=shown, layout=layout, subtitle="", findings=[])]
