"""What changes do to the long-range balance, alone and as a package."""

from collections.abc import Callable, Sequence

import numpy as np

from ..fund.horizon import summary_years
from ..fund.outcome import Outcome
from ..projection import Projection
from ..result import Result, result
from ..scenario.changes import Provision


def score(
    reformed: Callable[[Sequence[Provision]], Projection],
    changes: Sequence[Provision],
    package: bool,
) -> Result:
    """One row for each change and, if asked, one for all. `reformed` applies any of them."""
    reforms = [(change.name, change.what, [change]) for change in changes]
    if package:
        reforms.append(("package", " + ".join(change.name for change in changes), list(changes)))
    baseline = reformed([])
    before, rows, notes, warnings = Outcome.of(baseline), [], [], []
    for name, what, parts in reforms:
        projection = reformed(parts)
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
                "depletion_year": after.debt.first,
                "actuarial_balance": after.balance,
                "what": what,
                "years_in_debt": len(after.debt.years),
            }
        )
        if after.balance > -0.005:
            warnings += after.debt.warnings(f"The balance after {name}")
        notes = [note for note in projection.notes if package and note not in baseline.notes]
    fate = f"depleted in {before.debt.first}" if before.debt else "not depleted"
    return result(
        rows,
        whole=["depletion_year"],
        subtitle=f"{summary_years(baseline)} years; provisions as scored by SSA's actuaries",
        findings=[
            f"Before these changes the balance is {before.balance:.2f} and the fund is {fate}."
        ],
        notes=notes,
        warnings=warnings,
    )
