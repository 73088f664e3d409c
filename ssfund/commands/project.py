"""The fund's operations, year by year."""

from typing import Any, Unpack

import pandas as pd

from ssfund.core.result import Result
from ssfund.core.views import YEAR, Chart, Column, Layout
from ssfund.engines import operations as method
from ssfund.inputs.command import command
from ssfund.inputs.inputs import Data, Inputs, compare
from ssfund.output.figure import COLOURS, GREY, OF_PAYROLL, pen

_LAYOUT = Layout(
    "Operations of the fund",
    [
        YEAR,
        Column("payroll", "Payroll", "money"),
        Column("income", "Income", "money"),
        Column("outgo", "Outgo", "money"),
        Column("interest", "Interest", "money"),
        Column("reserve_end", "Reserve,\nyear end", "money"),
        Column("income_rate", "Income\nrate\n%", 2),
        Column("cost_rate", "Cost\nrate\n%", 2),
        Column("fund_ratio", "Fund\nratio\n%", 0),
        Column(
            "payable",
            "Pay-\nable\n%",
            0,
            unless=lambda table: bool((table["payable"] == 100).all()),
        ),
    ],
)


@command("--constant-dollars", plots=True)
def project(
    data: Data = None, *, constant_dollars: bool = False, **inputs: Unpack[Inputs]
) -> Result:
    """The fund's operations, year by year.

    F(k) = F(k−1) · (1 + i) + Σ flow · (1 + i)^e

    F is the year-end reserve, i the yield, and e the share of the year left after each flow.

    Args:
        constant_dollars: Give amounts at the first year's prices.

    Returns:
        year, payroll, income, outgo, interest, reserve_start, reserve_end, income_rate, cost_rate
        and fund_ratio; with GDP in the data, cost_share_of_gdp; then payable, the percent of
        benefits that can be paid without debt, tax_base and tax_rate. The rest let the table be
        read back: benefit_tax, other_income, gdp and cpi where the data has them; deflator, by
        which the amounts were divided; interest_rate, tax_timing, benefit_tax_timing, base and
        other_income_follows; and, of any changes, outgo_steps, transfer_share,
        equity_share, equity_risk and phasing_in.
    """
    found = compare(
        data, inputs, lambda c: c.beside_oasi(method.project(c.projection, constant_dollars))
    )
    return found.shown(_LAYOUT, Chart("Income, cost and payable benefits", _draw))


def _draw(axes: list[Any], frame: pd.DataFrame, money: str) -> None:
    (ax,) = axes
    ax.plot(frame["year"], frame["income_rate"], label="Income rate", **pen(0))
    ax.plot(frame["year"], frame["cost_rate"], label="Cost rate", **pen(1))
    short = frame["payable"] < 100
    if short.any():
        payable = (frame["cost_rate"] * frame["payable"] / 100).where(
            short | short.shift(-1, fill_value=False)
        )
        ax.plot(frame["year"], payable, label="Payable benefits", **pen(2))
        ax.fill_between(
            frame["year"], payable, frame["cost_rate"], color=COLOURS[1], alpha=0.1, linewidth=0
        )
    for year in frame.loc[short, "year"].head(1):
        ax.axvline(year, color=GREY, linewidth=1, linestyle=":", label=f"Fund depleted, {year}")
    ax.set(xlabel="Year", ylabel=OF_PAYROLL)
