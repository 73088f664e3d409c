"""Required income and reserve under n-year roll-forward financing."""

from typing import Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import TAX_BASE, YEAR, Chart, Column, Layout, Units, payroll_column
from ssfund.engines import rollforward as method
from ssfund.inputs.command import command
from ssfund.inputs.flags import Year, Years
from ssfund.inputs.inputs import Data, Inputs, compare
from ssfund.output.figure import YEARS_OF_OUTGO, pen, until_depleted, years_on


def _layout(base: Base, tax_base: Base) -> Layout:
    return Layout(
        "Roll-forward reserve financing",
        [
            YEAR,
            Column("force_of_interest", "Force of\ninterest\n%", 2),
            payroll_column(base),
            TAX_BASE,
            Column("outgo", "Outgo", "money"),
            Column("required_income", "Required\nincome", "money"),
            Column("required_rate", f"% of\n{tax_base.name}", 2),
            Column("required_reserve", "Required\nreserve", "money"),
            Column("current_law_reserve", "Fund as\nprojected", "money"),
        ],
    )


@command("--n 2 --every 4", plots=True)
def rollforward(
    data: Data = None,
    *,
    n: Years = 1,
    start: Year = None,
    end: Year = None,
    every: Years = 1,
    **inputs: Unpack[Inputs],
) -> Result:
    """Required income and reserve under n-year roll-forward financing (Nesbitt 1995, 1.1).

    ₙI(k) = O(k+n) · v(k+½, k+n+½)        ₙA(k) = Σ O(k+j) · v(k+1, k+j+½), j = 1..n

    O is outgo and v(s, t) discounts from time t to time s. ₙA is the reserve on 31 December.

    Args:
        n: The years of outgo that the reserve holds.
        start: The first year shown.
        end: The last year shown; by default the last that the data allows.
        every: Show one year in this many.

    Returns:
        year, force_of_interest, payroll, outgo, required_income, required_rate, required_reserve,
        current_law_reserve (the fund on the data's own income, after any scenario), tax_base and
        next_outgo.
    """
    chart = Chart("The projected fund against roll-forward financing", _draw)
    found = compare(data, inputs, lambda c: method.rollforward(c.projection, n, start, end, every))
    return found.shown(_layout(found.base, found.tax_base), chart)


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    outgo = frame["next_outgo"].where(frame["next_outgo"] > 0)
    ax.plot(frame["year"], frame["required_reserve"] / outgo, label="Required reserve", **pen(0))
    if frame["current_law_reserve"].notna().any():
        fund = until_depleted(frame["current_law_reserve"]) / outgo
        ax.plot(frame["year"], fund, label="Projected fund, until depleted", **pen(1))
    years_on(ax.xaxis)
    ax.set(ylabel=YEARS_OF_OUTGO, ylim=(0, 1.1 * ax.get_ylim()[1]))
