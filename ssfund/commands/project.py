"""The fund's operations, year by year."""

from collections.abc import Sequence
from typing import Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import NO_FUND, YEAR, Chart, Column, Layout, Units, has_no_fund
from ssfund.engines import operations as method
from ssfund.fund.kind import Kind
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
            Column("fund_ratio", "Fund\nratio\n%", 0, needs_fund=True),
            Column(
                "payable",
                "Pay-\nable\n%",
                0,
                unless=lambda table: bool((table["payable"] == 100).all()),
                needs_fund=True,
            ),
        ],
    )


def answer(cases: Sequence[Case], *, constant_dollars: bool) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        found = method.project(case.projection, case.kind, constant_dollars)
        if case.kind is Kind.PAY_AS_YOU_GO:
            found.series = found.table.assign(**{NO_FUND: True})
        else:
            found.series = found.table
        return with_each_fund(case, found)

    found = run_each(cases, engine)
    title = "Income, cost and payable benefits"
    chart = Chart("Income against outgo" if has_no_fund(found.rows_to_read) else title, _draw)
    return found.shown(_layout(found.base), chart)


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
        equity_share, equity_risk and phasing_in. A funded plan ends with its own
        funded_ratio_end.
    """
    return answer(load_cases(data, inputs), constant_dollars=constant_dollars)


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    ax.plot(frame["year"], frame["income_rate"], label="Income rate", **pen(0))
    ax.plot(frame["year"], frame["cost_rate"], label="Cost rate", **pen(1))
    short = frame["payable"] < 100
    shade = {"color": COLOURS[1], "alpha": 0.1, "linewidth": 0}
    if has_no_fund(frame):
        covered = frame[["income_rate", "cost_rate"]].min(axis=1)
        ax.fill_between(frame["year"], covered, frame["cost_rate"], label="Shortfall", **shade)
    elif short.any():
        payable = (frame["cost_rate"] * frame["payable"] / 100).where(
            short | short.shift(-1, fill_value=False)
        )
        ax.plot(frame["year"], payable, label="Payable benefits", **pen(2))
        ax.fill_between(frame["year"], payable, frame["cost_rate"], **shade)
        year = frame.loc[short, "year"].iloc[0]
        ax.axvline(year, color=GREY, linewidth=1, linestyle=":", label=f"Fund depleted, {year}")
    years_on(ax.xaxis)
    ax.set(ylabel=units.rate)
