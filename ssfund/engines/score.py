"""What scored provisions do to the long-range balance, alone and as a package."""

from collections.abc import Sequence

import numpy as np

from ..fund.horizon import summary_years
from ..fund.outcome import outcome
from ..projection import Projection
from ..result import Result, result
from ..scenario.changes import INTERACTIONS, Provision, apply_changes


def score(projection: Projection, provisions: Sequence[Provision], package: bool) -> Result:
    """One row for each provision and, if asked, one for all of them together."""
    reforms = [(p.name, p.what, apply_changes(projection, [p])) for p in provisions]
    if package:
        names = " + ".join(p.name for p in provisions)
        reforms.append(("package", names, apply_changes(projection, provisions)))
    before, rows = outcome(projection), []
    shortfall = -before["actuarial_balance"]
    for name, what, reformed in reforms:
        after = outcome(reformed)
        change = after["actuarial_balance"] + shortfall
        rows.append(
            {
                "provision": name,
                "balance_change": change,
                "final_year_change": after["final_year_balance"] - before["final_year_balance"],
                "shortfall_closed": 100 * change / shortfall if shortfall > 0 else np.nan,
                "depletion_year": after["depletion_year"],
                "actuarial_balance": after["actuarial_balance"],
                "what": what,
            }
        )
    depleted = before["depletion_year"]
    return result(
        rows,
        subtitle=f"{summary_years(projection)} years; provisions as scored by SSA's actuaries",
        findings=[
            f"Before these provisions the balance is {-shortfall:.2f} and the fund is "
            + ("not depleted." if depleted is None else f"depleted in {depleted}.")
        ],
        notes=[INTERACTIONS] if package else [],
        whole=["depletion_year"],
    )
