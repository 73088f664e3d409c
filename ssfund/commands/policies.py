"""Five tax policies, and the further rise that each leaves."""

from collections.abc import Mapping
from typing import Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import YEAR, YEARS_IN_DEBT, Chart, Column, Layout, Units
from ssfund.engines import policies as method
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Year, Years
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, compare
from ssfund.output.figure import FUND_RATIO, GREY, pen, years_on


def policy_names(is_reformed: bool) -> dict[str, str]:
    """Each policy's label. Under a reform, the one with no rise is not current law."""
    return {
        "current_law": "No further rise" if is_reformed else "Current law",
        "actuarial_balance": "Actuarial balance",
        "flat_fund_ratio": "Flat fund ratio",
        "linear": "Linear rise",
        "paygo": "Pay-as-you-go",
    }


def _layout(base: Base, names: Mapping[str, str]) -> Layout:
    return Layout(
        f"Tax policies and what they leave, {base.percent}",
        [
            Column("policy", "Policy", names=names),
            Column("tax_start", "First\nyear", 2, group="Effective tax"),
            Column("tax_end", "At\nhorizon", 2, group="Effective tax"),
            Column("final_reserve", "Fund at\nhorizon", "money"),
            Column("sustainable_tax", "Sustainable\ntax after", 2),
            Column("increase_after", "Further\nrise", 2),
            YEARS_IN_DEBT,
        ],
    )


def _by_year_layout(base: Base, names: Mapping[str, str]) -> Layout:
    return Layout(
        "Tax policies by year",
        [
            YEAR,
            Column("tax_rate", f"Effective tax,\n{base.percent}", 2),
            Column("reserve_end", "Fund, year end", "money"),
            Column("fund_ratio", "Fund ratio, %", 0),
        ],
        split=Column("policy", names=names),
    )


@command("--year 2075 --constant-dollars", views=["by_year"], plots=True)
def policies(
    data: Data = None,
    *,
    year: Year = None,
    growth_window: Years = 1,
    constant_dollars: bool = False,
    by_year: bool = False,
    **inputs: Unpack[Inputs],
) -> Result:
    """Five tax policies, and the tax that each needs after the horizon (Lee and Yamagata, Table 2).

    τ* = ((β − r) · F + C) / W        (A.14)

    F is the fund, C outgo less the tax on it, W payroll, r interest and β growth. With
    `mortality="lee-carter"` this is their Table 3.

    Args:
        year: The horizon; by default the last year.
        growth_window: The years over which growth at the horizon is averaged.
        constant_dollars: Give amounts at the first year's prices.
        by_year: Give each policy's tax, fund and fund ratio in every year.

    Returns:
        policy, tax_start, tax_end, final_reserve, sustainable_tax, increase_after,
        first_debt_year and years_in_debt. With `by_year`: policy, year, tax_rate, reserve_end
        and fund_ratio.
    """

    chart = Chart("The fund under five tax policies", _draw, 2, {"by_year": True})

    def engine(case: Case) -> Result:
        found = method.policies(case.projection, year, growth_window, constant_dollars, by_year)
        return with_each_fund(case, found, subject="This table")

    found = compare(data, inputs, engine)
    layout = _by_year_layout if by_year else _layout
    return found.shown(layout(found.tax_base, policy_names(found.is_reformed)), chart)


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    fund, ratio = axes
    for index, (policy, path) in enumerate(frame.groupby("policy", sort=False)):
        label = policy_names(units.is_reformed)[str(policy)]
        fund.plot(path["year"], path["reserve_end"], label=label, **pen(index))
        ratio.plot(path["year"], path["fund_ratio"], **pen(index))
    # Current law's debt leaves the picture, so that the other policies can be told apart.
    others = frame[frame["policy"] != "current_law"]
    for ax, column in ((fund, "reserve_end"), (ratio, "fund_ratio")):
        top = max(frame[column].max(), 0)
        ax.axhline(0, color=GREY, linewidth=0.8)
        if top > 0:
            ax.set_ylim(
                max(frame[column].min(), min(others[column].min(), -top / 2)) - top / 20, 1.05 * top
            )
    years_on(fund.xaxis)
    fund.set(ylabel=units.money, title="Fund at year end")
    years_on(ratio.xaxis)
    ratio.set(ylabel=FUND_RATIO, title="Fund ratio")
