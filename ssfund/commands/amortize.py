"""Pay off an obligation by a level percent of a growing payroll."""

from typing import Annotated

from ssfund.core.result import Result
from ssfund.core.views import YEAR, Column, Layout
from ssfund.engines import amortize as method
from ssfund.inputs.command import ScenarioLike, command
from ssfund.inputs.flags import Amount, Flag, Moving, Percent, Years

_LAYOUT = Layout(
    "Amortization by a level percent of payroll",
    [
        YEAR,
        Column("principal_start", "Opening\nprincipal", "money"),
        Column("rate", "Rate, % of\npayroll", 3),
        Column("payment_at_year_end", "Payment,\nat year end", "money"),
        Column("interest", "Interest", "money"),
        Column("principal_end", "Closing\nprincipal", "money"),
        Column("principal_end_constant", "In constant\ndollars", "money"),
    ],
)


@command("--m 30 --moving --new-obligation 5")
def amortize(
    *,
    m: Years = 16,
    moving: Moving = False,
    interest: Percent = 6.196,
    growth: Percent = 5.0,
    obligation: Amount = 100.0,
    payroll: Amount = 100.0,
    years: Annotated[int | None, Flag("YEARS")] = None,
    new_obligation: Amount = 0.0,
    obligation_growth: Annotated[float | None, Flag("PERCENT")] = None,
    scenario: ScenarioLike = None,
) -> Result:
    """Pay off an obligation by a level percent of a growing payroll (Nesbitt 1995, appendix).

    A = r · e^(−δ/2) · W · ä(m)

    A is the obligation, r the rate and W the first payroll; ä is an annuity-due at the force δ − τ.

    Args:
        m: The term in years.
        moving: Spread what is left over a fresh m years, every year.
        interest: The force of interest δ, in percent.
        growth: The force of payroll growth τ, in percent.
        obligation: The obligation at the start.
        payroll: The first year's payroll.
        years: How many years to show.
        new_obligation: The size, at the first year's level, of an obligation that arises at the
            start of every later year.
        obligation_growth: The force at which that grows; by default τ.

    Returns:
        year, payroll, new_obligation, principal_start, rate, payment, payment_at_year_end,
        interest, principal_end, principal_end_constant, longest_term and limit_rate.
    """
    return method.amortize(
        m, moving, interest, growth, obligation, payroll, years, new_obligation, obligation_growth
    ).shown(_LAYOUT)
