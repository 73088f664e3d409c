"""What changes do to the long-range balance, alone and as a package."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection, base_words, income_of
from ssfund.core.remarks import Remark, Topic, on, routine
from ssfund.core.result import Result, result
from ssfund.core.views import WITHHELD
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import summary_years
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import Outcome, depletion_year, extra_interest, has_idle_yield
from ssfund.fund.shortfall import key_years, shortfall_in
from ssfund.reforms.levers.change import Change, Today
from ssfund.reforms.levers.scored import Provision

_COLUMNS = (
    *("provision", "balance_change", "final_year_change", "shortfall_closed", "depletion_year"),
    *("actuarial_balance", "what", "years_in_debt", "scored_by", "interaction", "end_year"),
    *("ten_year_change", "final_year_closed"),
)
_BUDGET_YEARS = 10


def score(
    reformed: Callable[[Sequence[Change]], Projection],
    kind: Kind,
    changes: Sequence[Change],
    package: bool,
    by_year: bool,
    today: Today,
) -> Result:
    """One row for each change and, if asked, one for all. `reformed` applies any of them."""
    baseline = reformed([])
    reforms = [(change.name, change.what(baseline, today), [change]) for change in changes]
    if package:
        reforms.append(("package", " + ".join(change.name for change in changes), list(changes)))
    before, notes, warnings, seen = Outcome.of(baseline), [], [], Counter[str]()
    together_under = reformed(changes) if package else None
    rows: list[dict[str, Any]] = []
    yearly = []
    for name, what, parts in reforms:
        by_ssa = name != "package" and isinstance(parts[0], Provision)
        row = {"provision": name, "what": what}
        rows.append(row | {"scored_by": "SSA" if by_ssa else "model"})
        try:
            projection = together_under if together_under and len(parts) > 1 else reformed(parts)
        except SsfundError as error:
            if not package:
                raise
            # An earliest age, say, may be valid only in the whole package.
            notes.append(f"{name} has no score alone: {error}.")
            continue
        seen[name] += 1
        numbered = name if seen[name] == 1 else f"{name} ({seen[name]})"
        yearly.append(_by_year(numbered, baseline, projection))
        after = Outcome.of(projection)
        rows[-1] |= _scores(before, after, yearly[-1])
        rows[-1][WITHHELD] = has_idle_yield(baseline, projection)
        if after.balance > -0.005 and len(parts) < len(changes):
            what = f"The balance after {numbered} alone"
            warnings += on(Topic.TABLE_ROW, after.debt.warnings(what))
        elif after.balance > -0.005:
            warnings += after.debt.warnings(f"The balance after {name}")
        notes += [text for text in projection.notes if text not in baseline.notes]
        # What holds of a part alone need not hold of the package, and then has the part's name.
        warnings += [
            text
            if not together_under or text in together_under.warnings
            else Remark.of(text).but(subject=f"{name} alone")
            for text in projection.warnings
            if text not in baseline.warnings
        ]
    findings = [f"Before these changes {_state(baseline, kind)}."]
    if together_under is not None or len(changes) == 1:
        after_all = together_under or reformed(changes)
        if has_idle_yield(baseline, after_all):
            findings.append(_with_idle_yield(baseline, after_all, kind))
        else:
            findings.append(f"After them {_state(after_all, kind)}.")
    if package:
        alone = sum(row.get("balance_change", np.nan) for row in rows[:-1])
        rows[-1]["interaction"] = rows[-1]["balance_change"] - alone
        if np.isfinite(alone) and not any(row.get(WITHHELD) for row in rows):
            findings.append(_interaction(alone, rows[-1]["balance_change"]))
    if by_year:
        table, whole_years = pd.concat(yearly, ignore_index=True), []
        subtitle = f"in % of {base_words(baseline).yardstick}; amounts leave out interest"
    else:
        table = pd.DataFrame(rows, columns=_COLUMNS)
        whole_years = ["depletion_year", "years_in_debt", "end_year"]
        subtitle = f"{summary_years(baseline)} years; in % of {base_words(baseline).yardstick}"
        if len(baseline) >= _BUDGET_YEARS:
            notes.append(
                routine(
                    "The ten-year change is income less outgo in "
                    f"{baseline.first_year}-{baseline.first_year + _BUDGET_YEARS - 1}, without "
                    "interest and not discounted."
                )
            )
    found = result(
        table,
        whole=whole_years,
        subtitle=subtitle,
        findings=findings,
        notes=dict.fromkeys(notes),
        warnings=dict.fromkeys(warnings),
    )
    if not by_year:
        is_withheld = [row.get(WITHHELD, False) for row in rows]
        found.table_to_read = found.table.assign(**{WITHHELD: is_withheld})
    return found


def _state(p: Projection, kind: Kind) -> str:
    balance = Outcome.of(p).balance
    return f"the balance is {balance:z.2f}{base_words(p).percent}, and {_fate(p, kind)}"


def _fate(p: Projection, kind: Kind) -> str:
    if kind is not Kind.PAY_AS_YOU_GO:
        gone = depletion_year(p)
        return f"the fund is {f'depleted in {gone}' if gone else f'not depleted by {p.last_year}'}"
    accounts = Accounts.of(p)
    if not accounts.is_short.any():
        return f"income covers outgo in every year through {p.last_year}"
    peak = key_years(accounts)[1]
    return f"the shortfall peaks at {shortfall_in(p, accounts, peak)[0]} in {p.years[peak]}"


def _with_idle_yield(before: Projection, after: Projection, kind: Kind) -> str:
    return (
        f"After them {_fate(after, kind)}. The higher yield earns {extra_interest(before, after)} "
        "more while there is a fund, and nothing after, so no share of the gap is given."
    )


def _interaction(alone: float, together: float) -> str:
    """How the package's score differs from the sum of its parts', in the digits that are shown."""
    if round(alone, 2) == round(together, 2):
        return f"Together they change the balance by {together:+z.2f}, the sum of their own scores."
    return (
        f"Together they change the balance by {together:+z.2f}. Their own scores add up to "
        f"{alone:+z.2f}, but each changes what the others act on."
    )


def _by_year(name: str, before: Projection, after: Projection) -> pd.DataFrame:
    cost, income = after.outgo - before.outgo, income_of(after) - income_of(before)
    return pd.DataFrame(
        {
            "provision": name,
            "year": before.years,
            "cost_rate_change": percent_of(cost, before.payroll),
            "income_rate_change": percent_of(income, before.payroll),
            "balance_change": percent_of(income - cost, before.payroll),
            "amount": income - cost,
        }
    )


def _scores(before: Outcome, after: Outcome, yearly: pd.DataFrame) -> dict[str, Any]:
    change = after.balance - before.balance
    final = after.final_year_balance - before.final_year_balance
    return {
        "balance_change": change,
        "final_year_change": final,
        "shortfall_closed": float(percent_of(change, -before.balance)),
        "depletion_year": after.all_debt.first,
        "actuarial_balance": after.balance,
        "years_in_debt": len(after.all_debt.years),
        "end_year": yearly["year"].iloc[-1],
        "ten_year_change": yearly["amount"][:_BUDGET_YEARS].sum(min_count=_BUDGET_YEARS),
        "final_year_closed": float(percent_of(final, -before.final_year_balance)),
    }
