"""Cost and income by generation, as in the Statement of Social Insurance."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ssfund.core.errors import listed, spans, whole
from ssfund.core.ledger import MID_YEAR, Array, Ledger
from ssfund.core.projection import Projection, changed_in
from ssfund.core.remarks import Remark, Topic, on, routine
from ssfund.core.result import Result, result
from ssfund.core.words import money
from ssfund.demography.model import AGES
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import summary_years
from ssfund.reforms.levers.change import Change, Unknown
from ssfund.reforms.levers.maximum import OnTheMaximum

# The Statement counts everyone from this age as a member.
WORKING_AGE = 15
# A cohort that is younger than this at the horizon has much of its pension still to draw.
_PAID_UP = 95
_COLUMNS = (
    *("group", "income", "cost", "net", "net_change", "net_current_law", "cut_short"),
    *("open_group_obligation", "closed_group_obligation", "other_income", "other_income_change"),
)


class ByAge(NamedTuple):
    """Weights by year and age: of pay, of outgo, and of the tax on benefits."""

    pay: Array
    outgo: Array
    taxed: Array


class _Values(NamedTuple):
    """Present values by year and age. `state` is the part of income that members do not pay."""

    income: Array
    cost: Array
    state: Array


def with_run_off(
    before: ByAge, after: ByAge, in_payment: Array, outgo: Array, retired_from: int
) -> tuple[ByAge, ByAge]:
    """Weights under current law and a reform, by which today's pensioners get only their own.

    A scheme's `outgo` may outgrow its population model, as it does while the scheme matures. That
    growth is in new pensions. So those now `retired_from` or over get their first share of
    `in_payment`, which is the first year's outgo as it runs off, and the younger get the rest.
    Those two have the shape (years,), and the weights (years, ages).
    """
    is_retired = np.arange(AGES) - np.arange(len(outgo))[:, None] >= retired_from
    modelled = (before.outgo * is_retired).sum(axis=1) / before.outgo.sum(axis=1)
    own = np.minimum(modelled[0] * _ratio(in_payment, outgo), 1)
    retired, younger = _ratio(own, modelled), _ratio(1 - own, 1 - modelled)
    scale = np.where(is_retired, retired[:, None], younger[:, None])
    now, change = before.outgo * scale, (after.outgo - before.outgo) * scale
    # Levers are scored on the model's own weights. What that adds to a year's change, or takes
    # off it, goes to the ages that the levers reach, so that no one else seems to bear them.
    rest = (after.outgo - before.outgo - change).sum(axis=1)
    change += np.abs(change) * _ratio(rest, np.abs(change).sum(axis=1))[:, None]
    later = now + change  # a weight may fall below zero; a floor would move that part to all ages
    return ByAge(before.pay, now, now), ByAge(after.pay, later, later)


def _ratio(part: Array, whole: Array) -> Array:
    """part / whole, or 1 where there is no whole."""
    return np.asarray(np.divide(part, whole, out=np.ones(len(part)), where=whole > 1e-15))


def generations(
    current: Projection,
    reformed: Projection,
    changes: Sequence[Change],
    weights: tuple[ByAge, ByAge],
    retired_from: int,
    years: int | None,
    by_cohort: bool,
) -> Result:
    """Present values for each group or ten years of birth. `weights` has current law's first."""
    why = f"{current.name} ends in {current.last_year}"
    count = (
        summary_years(current) if years is None else whole("--years", years, 1, len(current), why)
    )
    first, end, after = current.first_year, current.first_year + count - 1, Accounts.of(reformed)
    born = first + np.arange(count)[:, None] - np.arange(AGES)
    reform = _values(reformed, after.ledger, weights[1], count)
    law = _values(current, after.ledger, weights[0], count)
    income, cost, before = reform.income, reform.cost, law.income - law.cost
    unknown = [
        change for change in changes if Unknown.COHORTS in change.unknown and not change.is_nil
    ]
    cost_known = not any(Unknown.BENEFITS in change.unknown for change in unknown)
    rounding = 1e-12 * cost.sum()

    def row(group: str, members: Array) -> dict[str, Any]:
        is_known = not unknown or group == "total"
        paid = income[members].sum() if is_known else np.nan
        drawn = cost[members].sum() if is_known or cost_known else np.nan
        net, was = paid - drawn, before[members].sum()
        state = reform.state[members].sum()
        state_change = state - law.state[members].sum()
        borne = net - was - state_change
        return {
            "group": group,
            "income": paid,
            "cost": drawn,
            "net": net,
            "net_change": 0.0 if abs(borne) < rounding else borne,
            "net_current_law": was,
            "cut_short": bool(born[members].max(initial=0) > end - _PAID_UP),
            "other_income": state,
            "other_income_change": 0.0 if abs(state_change) < rounding else state_change,
        }

    retired, member = born <= first - retired_from, born <= first - WORKING_AGE
    groups = {"retired": retired, "working": member & ~retired, "future": ~member}
    everyone = {"total": born > -np.inf}
    by_group = [row(name, members) for name, members in (groups | everyone).items()]
    if by_cohort:
        decades = np.unique(born[(income != 0) | (cost != 0) | (before != 0)] // 10 * 10)
        groups = {f"{start}-{start + 9}": born // 10 * 10 == start for start in decades}
    rows = [row(name, members) for name, members in (groups | everyone).items()]
    obligations = {
        "open_group_obligation": -rows[-1]["net"] - after.reserve,
        "closed_group_obligation": -row("", member)["net"] - after.reserve,
    }
    names = {
        "retired": f"{retired_from} or over",
        "working": f"{WORKING_AGE} to {retired_from - 1}",
        "future": f"under {WORKING_AGE} or unborn",
    }
    burden = [] if unknown else _burden(by_group, names, end, current.unit)
    state = reform.state[member].sum()
    found = result(
        pd.DataFrame([each | obligations for each in rows], columns=_COLUMNS),
        subtitle=f"present values of {first}-{end}, at the start of {first}",
        findings=[*_obligations(obligations, state, end, current.unit), *burden],
        notes=[
            routine(
                f"The groups go by age in {first}. The CSV calls them retired, working and future, "
                "though some of the oldest still work, and some younger people draw benefits."
            ),
            routine(
                f"The horizon cuts short those born after {end - _PAID_UP}: their taxes are in, "
                "but not all their benefits, so their net is no measure of what they gain or "
                f"lose. Those born after {end - retired_from} are not {retired_from} by {end}."
            ),
            *_notes(current, reformed, changes),
        ],
    )
    to_read = _with_the_state(found.table) if reform.state.any() else found.table
    labels = {group: f"Now {ages}" for group, ages in names.items()}
    found.table_to_read = to_read.assign(group=to_read["group"].replace(labels))
    if unknown:
        found.warnings.append(
            f"The effect of {listed(change.name for change in unknown)} on each generation is "
            "unknown, so only the total is given."
        )
    to_the_younger = (weights[0].outgo[:count] * ~retired).sum(axis=1)
    if (is_all := to_the_younger[2:] < 1e-12).any():
        statement = (
            f"In {spans(current.years[2:count][is_all])} today's pensions, as they are indexed, "
            "would take all of outgo or more, so younger people are given none. The population "
            "model may not describe the scheme."
        )
        found.warnings.append(Remark(statement, topic=Topic.BURDEN))
    if count < 75:
        statement = (
            f"Today's workers draw benefits after {end}, so the closed group's obligation "
            "understates what they are owed."
        )
        found.warnings.append(Remark(statement, topic=Topic.CLOSED_GROUP))
    return found


def _values(p: Projection, ledger: Ledger, weights: ByAge, count: int) -> _Values:
    """Each flow is split by age as what it follows is."""
    a = Accounts.of(p)

    def split(flow: Array, by_age: Array, timing: float = MID_YEAR) -> Array:
        shares = by_age / by_age.sum(axis=1, keepdims=True)
        return np.asarray(ledger.value(flow, timing)[:, None] * shares)[:count]

    income = (
        split(a.payroll_tax, weights.pay, a.tax_timing)
        + split(a.other_income - a.subsidy, weights.pay)
        + split(a.benefit_tax, weights.taxed, a.benefit_tax_timing)
        + split(a.subsidy, weights.outgo)
    )
    # What a change adds to other income, such as a surtax, is not the state's.
    own = a.other_income * (1 - changed_in(p).transfers)
    state = split(own - a.subsidy, weights.pay) + split(a.subsidy, weights.outgo)
    return _Values(income, split(a.outgo, weights.outgo), state)


def _with_the_state(table: pd.DataFrame) -> pd.DataFrame:
    """For a reader: what each group itself pays, and other income in a row of its own."""
    groups, total = table.iloc[:-1].copy(), table.iloc[-1:].copy()
    groups["income"] -= groups["other_income"]
    groups["net"] -= groups["other_income"]
    groups["net_current_law"] -= groups["other_income"] - groups["other_income_change"]
    paid, change = total["other_income"], total["other_income_change"]
    state = total.assign(
        group="state",
        income=paid,
        cost=0.0,
        net=paid,
        net_change=change,
        net_current_law=paid - change,
        cut_short=False,
    )
    if groups["net_change"].isna().any():  # a change that is not split may be the state's too
        state[["income", "net", "net_change"]] = np.nan
    total["net_change"] += change
    return pd.concat([groups, state, total], ignore_index=True)


def _obligations(obligations: dict[str, float], state: float, end: int, unit: str) -> list[str]:
    """Both obligations in words. `state` is what the state pays for the closed group."""

    def owed(value: float) -> str:
        size = money(abs(value), unit)
        return f"an unfunded obligation of {size}" if value >= 0 else f"a surplus of {size}"

    everyone, members = obligations.values()
    found = [f"Through {end} the open group, which is everyone, has {owed(everyone)}."]
    if not np.isnan(members):
        found.append(f"The closed group, which is today's members, has {owed(members)}.")
        if state > 0:
            found[-1] += (
                f" Without the state's {money(state, unit)}, it has {owed(members + state)}."
            )
    return found


def _burden(rows: list[dict[str, Any]], ages: dict[str, str], end: int, unit: str) -> list[str]:
    """What a change costs each group, from their rows and then the total's."""
    *groups, total = rows

    def amounts(sign: int) -> list[str]:
        own = (row for row in groups if sign * row["net_change"] > 0)
        return [
            f"{money(abs(row['net_change']), unit)} {'for' if sign > 0 else 'to'} those "
            f"{'' if index else 'now '}{ages[row['group']]}"
            for index, row in enumerate(own)
        ]

    sentences = [
        f"Through {end} the reform {verb} {listed(parts)}."
        for verb, parts in (("costs", amounts(1)), ("gives", amounts(-1)))
        if parts
    ]
    later = "Sums by age omit later years, when the youngest draw most benefits."
    left_out = on(Topic.LEFT_OUT, [later] if sentences else [])
    if state := total["other_income_change"]:
        verb = "pays" if state > 0 else "saves"
        sentences.append(f"The state {verb} {money(abs(state), unit)} in subsidy.")
    return on(Topic.BURDEN, sentences) + left_out


def _notes(current: Projection, reformed: Projection, changes: Sequence[Change]) -> list[str]:
    notes = []
    if current.other_income is not None:
        follows = "outgo" if current.other_income_follows == "outgo" else current.base
        notes.append(
            routine(
                "Other income is taken to come from the state, and no generation is said to bear "
                f"it. The obligations, and the CSV's income and net, split it as {follows} is."
            )
        )
    if not np.array_equal(current.interest_rate, reformed.interest_rate):
        notes.append(
            "Current law is valued at the scenario's interest too, so a change in the yield is in "
            "the obligations and not in any generation's change."
        )
    if any(isinstance(change, OnTheMaximum) for change in changes):
        notes.append(
            routine(
                "A tax on high pay is split by age as all pay is, though high earners are older."
            )
        )
    return notes
