"""The fund's operations, year by year."""

from collections.abc import Sequence
from typing import Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import YEAR, Chart, Column, Layout, Units
from ssfund.engines import operations as method
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import COLOURS, GREY, pen, years_on


def _layout(base: Base) -> Layout:
    return Layout(
        "Operations of the fund",
        [
            YEAR,
            Column("payroll", base.heading, "money"),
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


def answer(cases: Sequence[Case], *, constant_dollars: bool) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        return with_each_fund(case, method.project(case.projection, constant_dollars))

    found = run_each(cases, engine)
    return found.shown(_layout(found.base), Chart("Income, cost and payable benefits", _draw))


@command("--constant-dollars", plots=True, answer=answer)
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
    return answer(load_cases(data, inputs), constant_dollars=constant_dollars)


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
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
    years_on(ax.xaxis)
    ax.set(ylabel=units.rate)
