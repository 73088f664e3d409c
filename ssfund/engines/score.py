"""What changes do to the long-range balance, alone and as a package."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..base import in_base
from ..changes.base import Change
from ..changes.scored import Provision
from ..errors import SsfundError
from ..fund.horizon import summary_years
from ..fund.outcome import Outcome
from ..projection import Projection
from ..result import Result, result

_COLUMNS = (
    *("provision", "balance_change", "final_year_change", "shortfall_closed", "depletion_year"),
    *("actuarial_balance", "what", "years_in_debt", "scored_by", "interaction", "end_year"),
)


def score(
    reformed: Callable[[Sequence[Change]], Projection],
    changes: Sequence[Change],
    package: bool,
) -> Result:
    """One row for each change and, if asked, one for all. `reformed` applies any of them."""
    baseline = reformed([])
    reforms = [(change.name, change.what(baseline.first_year), [change]) for change in changes]
    if package:
        reforms.append(("package", " + ".join(change.name for change in changes), list(changes)))
    before, notes, warnings = Outcome.of(baseline), [], []
    rows: list[dict[str, Any]] = []
    for name, what, parts in reforms:
        try:
            projection = reformed(parts)
        except SsfundError as error:
            if not package or len(parts) > 1:
                raise
            reformed(changes)  # An earliest age, say, may be valid only in the whole package.
            rows.append({"provision": name, "what": what, "scored_by": "model"})
            notes.append(f"{name} has no score alone: {error}.")
            continue
        after = Outcome.of(projection)
        change = after.balance - before.balance
        rows.append(
            {
                "provision": name,
                "balance_change": change,
                "final_year_change": after.final_year_balance - before.final_year_balance,
                "shortfall_closed": -100 * change / before.balance
                if before.balance < 0
                else np.nan,
                "depletion_year": after.all_debt.first,
                "actuarial_balance": after.balance,
                "what": in_base(what, baseline.base),
                "end_year": projection.last_year,
                "years_in_debt": len(after.all_debt.years),
                "scored_by": "SSA"
                if name != "package" and isinstance(parts[0], Provision)
                else "model",
            }
        )
        if after.balance > -0.005:
            warnings += after.debt.warnings(f"The balance after {name}")
        notes += [note for note in projection.notes if note not in baseline.notes]
    findings = []
    if package:
        alone = sum(row.get("balance_change", np.nan) for row in rows[:-1])
        together = rows[-1]["balance_change"]
        rows[-1]["interaction"] = together - alone
        findings += [
            f"Alone they add up to {alone:+z.2f}, and together they change the balance by "
            f"{together:+z.2f}: an interaction of {together - alone:+z.2f}."
        ] * bool(np.isfinite(alone))
    gone = before.all_debt.first
    fate = f"depleted in {gone}" if gone else f"not depleted by {baseline.last_year}"
    return result(
        pd.DataFrame(rows, columns=_COLUMNS),
        whole=["depletion_year", "years_in_debt", "end_year"],
        subtitle=f"{summary_years(baseline)} years; in % of current-law payroll",
        findings=[
            f"Before these changes the balance is {before.balance:.2f} and the fund is {fate}.",
            *findings,
        ],
        notes=dict.fromkeys(notes),
        warnings=warnings,
    )
