"""Who pays, in brief: income or cost, which generations, and which earners."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from ssfund.commands.earners import EARNERS
from ssfund.commands.generations import generations
from ssfund.commands.lifetime import lifetime
from ssfund.core.errors import SsfundError, listed
from ssfund.core.ledger import percent_of
from ssfund.core.remarks import Topic
from ssfund.core.result import UNSTATED_UNIT, Result, stack
from ssfund.core.views import Column, Layout
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import summary_years
from ssfund.fund.outcome import gap_of
from ssfund.fund.spending import LARGE_EXCESS, opening_years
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
    points += _left_out(runs)
    tables = _by_earner(runs)
    if tables:
        points.append("Medium pay is about the average wage. Payable is what income covers.")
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
    """Both summarized rates at current law's yield, since no member pays for discounting."""
    yields, count = runs.projection(NOW).interest_rate, summary_years(runs.data)

    def rates(of: str) -> tuple[float, float]:
        p = replace(runs.projection(of), interest_rate=yields)
        cost = float(Accounts.of(p).summarized_cost(count - 1, runs.kind.final_fund))
        return cost - gap_of(p, runs.kind), cost

    def moves(what: str, before: float, after: float) -> str:
        old, new = f"{before:.2f}", f"{after:.2f}"
        if old == new:
            return f"leaves {what} at {old}%"
        return f"{'raises' if after > before else 'lowers'} {what} from {old}% to {new}%"

    # A large fund puts this income rate far above the one that the scheme's members know.
    is_large = opening_years(Accounts.of(runs.data)) > LARGE_EXCESS
    names = "income, with the opening fund," if is_large else "income", "cost"
    income, cost = map(moves, names, rates(NOW), rates(side))
    apart = ", apart from its yield," if runs.has_new_yield(side) else ""
    return f"Over the {count} years the reform{apart} {income} of {runs.base.name}, and {cost}."


def _by_generation(runs: Runs, side: str) -> list[str]:
    found, changes = runs.run(generations, side, by_cohort=False), runs.sides[side].scenario.changes
    if names := [_titled(change) for change in changes if Unknown.COHORTS in change.unknown]:
        return [f"The effect of {listed(names)} on each generation is unknown."]
    if changes and not found.table["net_change"].iloc[:-1].any():
        return []
    words = " ".join(found.said_on(Topic.BURDEN) if changes else found.findings)
    if runs.has_new_yield(side):
        words += " That is at the reform's own yield."
    return [words if changes else f"{words} {_on_the_sums(runs)}"]


def _on_the_sums(runs: Runs) -> str:
    return f"They are present values{'' if runs.data.unit else f', in {UNSTATED_UNIT}'}."


def _left_out(runs: Runs) -> list[str]:
    """What the sums by age are and what they leave out, said once for all the reforms."""
    found = (runs.if_possible(generations, side, by_cohort=False) for side in runs.reforms)
    said = [text for each in found if each for text in each.said_on(Topic.LEFT_OUT)]
    return [f"{text} {_on_the_sums(runs)}" for text in said[:1]]


def not_given(what: str, error: SsfundError) -> str:
    """Why a figure is missing, without the way out."""
    return f"{what} is not given: {reason(error, with_advice=False)}."


def payable_change(lives: Any) -> Any:
    """For rows of `lifetime`, the percent by which a reform changes what can be paid."""
    return percent_of(lives["benefits_payable_reformed"], lives["benefits_payable"]) - 100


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
        Column("benefits_change", "", 1, group="Promised", signed=True, empty="unknown"),
        Column("payable_change", "", 1, group="Payable", signed=True, empty="unknown"),
    ]
    layout = Layout(
        f"Percent change in lifetime payroll tax and benefits, for {_SEXES[sex]} who retire at "
        f"{claim_age}, by year of turning 65",
        columns,
        across=Column("year"),
    )
    shown = table[table["year"].isin(years) & (table["sex"] == sex)]
    shown = shown.assign(payable_change=payable_change(shown))
    return [replace(found, table_to_read=shown, layout=layout, subtitle="", findings=[])]
