"""Cost and income by generation, as in the Statement of Social Insurance."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ssfund.core.errors import amount, listed, whole
from ssfund.core.ledger import MID_YEAR, Array, Ledger
from ssfund.core.projection import Projection
from ssfund.core.result import Result, result
from ssfund.demography.model import AGES
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import summary_years
from ssfund.reforms.levers.change import Change, Unknown
from ssfund.reforms.levers.maximum import OnTheMaximum

# The Statement counts everyone from this age as a member.
WORKING_AGE = 15
# A cohort that is younger than this at the horizon has much of its pension still to draw.
_PAID_UP = 95


class ByAge(NamedTuple):
    """Weights by year and age: of pay, of outgo, and of the tax on benefits."""

    pay: Array
    outgo: Array
    taxed: Array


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
    income, cost = _values(after, after.ledger, weights[1], count)
    before = np.subtract(*_values(Accounts.of(current), after.ledger, weights[0], count))
    unknown = [change for change in changes if Unknown.COHORTS in change.unknown]
    cost_known = not any(Unknown.BENEFITS in change.unknown for change in unknown)

    def row(group: str, members: Array) -> dict[str, Any]:
        is_known = not unknown or group == "total"
        paid = income[members].sum() if is_known else np.nan
        drawn = cost[members].sum() if is_known or cost_known else np.nan
        net, was = paid - drawn, before[members].sum()
        return {
            "group": group,
            "income": paid,
            "cost": drawn,
            "net": net,
            "net_change": 0.0 if abs(net - was) < 1e-12 * cost.sum() else net - was,
            "net_current_law": was,
            "cut_short": bool(born[members].max(initial=0) > end - _PAID_UP),
        }

    retired, member = born <= first - retired_from, born <= first - WORKING_AGE
    groups = {"retired": retired, "working": member & ~retired, "future": ~member}
    if by_cohort:
        decades = np.unique(born[(income != 0) | (cost != 0) | (before != 0)] // 10 * 10)
        groups = {f"{start}-{start + 9}": born // 10 * 10 == start for start in decades}
    rows = [row(name, members) for name, members in (groups | {"total": born > -np.inf}).items()]
    obligations = {
        "open_group_obligation": -rows[-1]["net"] - after.reserve,
        "closed_group_obligation": -row("", member)["net"] - after.reserve,
    }
    found = result(
        [each | obligations for each in rows],
        subtitle=f"present values of {first}-{end}, at the start of {first}",
        findings=_findings(obligations, end, rows if changes and not unknown else [], by_cohort),
        notes=[
            f"In {first} the retired are {retired_from} and over, the working are "
            f"{WORKING_AGE} to {retired_from - 1}, and future members are younger.",
            f"The horizon cuts short those born after {end - _PAID_UP}: their taxes are in, but "
            "not all their benefits, so their net is no measure of what they gain or lose. Those "
            f"born after {end - retired_from} are not {retired_from} by {end}.",
            *_notes(current, reformed, changes),
        ],
    )
    if unknown:
        found.warnings.append(
            f"The effect of {listed(change.name for change in unknown)} on each generation is "
            "unknown, so only the total is given."
        )
    if count < 75:
        found.warnings.append(
            f"Today's workers draw benefits long after {end}, so the closed group's obligation "
            f"over {count} years understates what they are owed."
        )
    return found


def _values(a: Accounts, ledger: Ledger, weights: ByAge, count: int) -> tuple[Array, Array]:
    """The value of income and of cost, by year and age. Each flow goes with what it follows."""

    def split(flow: Array, by_age: Array, timing: float = MID_YEAR) -> Array:
        shares = by_age / by_age.sum(axis=1, keepdims=True)
        return np.asarray(ledger.value(flow, timing)[:, None] * shares)[:count]

    income = (
        split(a.payroll_tax, weights.pay, a.tax_timing)
        + split(a.other_income - a.subsidy, weights.pay)
        + split(a.benefit_tax, weights.taxed, a.benefit_tax_timing)
        + split(a.subsidy, weights.outgo)
    )
    return income, split(a.outgo, weights.outgo)


def _findings(
    obligations: dict[str, float], end: int, rows: list[dict[str, Any]], by_cohort: bool
) -> list[str]:
    def owed(value: float) -> str:
        size = amount(abs(value))
        return f"an unfunded obligation of {size}" if value >= 0 else f"a surplus of {size}"

    everyone, members = obligations.values()
    found = [f"Through {end} the open group, which is everyone, has {owed(everyone)}."]
    if not np.isnan(members):
        found.append(f"The closed group, which is today's members, has {owed(members)}.")
    names = {"retired": "today's retired", "working": "today's workers", "future": "future members"}
    parts = [
        f"{names[row['group']]} {'bear' if change > 0 else 'gain'} {amount(abs(change))}"
        for row in ([] if by_cohort else rows[:-1])
        if (change := row["net_change"])
    ]
    return [*found, f"Of the change through {end}, {listed(parts)}."] if parts else found


def _notes(current: Projection, reformed: Projection, changes: Sequence[Change]) -> list[str]:
    notes = []
    if current.other_income is not None:
        follows = "outgo" if current.other_income_follows == "outgo" else current.base
        notes.append(f"Other income is split as {follows} is, though others may in fact pay it.")
    if not np.array_equal(current.interest_rate, reformed.interest_rate):
        notes.append(
            "Current law is valued at the scenario's interest too, so a change in the yield is in "
            "the obligations and not in any generation's change."
        )
    if any(isinstance(change, OnTheMaximum) for change in changes):
        notes.append(
            "A tax on high pay is split by age as all pay is, though high earners are older."
        )
    return notes
