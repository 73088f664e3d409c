"""A national scheme's valuation in one table: its rates, its dates and its balance sheet."""

from collections.abc import Sequence
from typing import Annotated, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import NO_FUND, WITHHELD, Column, Layout, Row
from ssfund.engines import valuation as method
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, load_cases

_RATES = {
    "payg_rate_first": "Pay-as-you-go rate, first year",
    "payg_rate_peak": "Pay-as-you-go rate at its peak",
    "payg_rate_last": "Pay-as-you-go rate, last year",
    "general_average_premium": "General average premium",
}
_DATES = {
    "income_short": "Income without interest first falls short",
    "total_income_short": "Income with interest first falls short",
    "reserve_peak": "The reserve at its peak",
    "reserve_exhausted": "The reserve is exhausted",
}
_PRESENT_VALUES = {
    "future_contributions": "Future contributions",
    "future_other_income": "Future other income",
    "future_outgo": "Future outgo",
    "funding_ratio": "Funding ratio, %",
}


def _value(row: Row) -> str:
    name, value = row["indicator"], row["value"]
    if pd.isna(value):
        return ""
    if name in _PRESENT_VALUES and row.get(WITHHELD) is True:
        return "withheld"
    if name in _RATES:
        return f"{value:z,.2f}"
    if name == "funding_ratio":
        return f"{value:z,.1f}"
    return f"{value:z,.0f}" if abs(value) >= 1000 else f"{value:z.4g}"


def _year(row: Row) -> str:
    if pd.notna(row["year"]):
        return str(row["year"])
    lacks_fund = row["indicator"].startswith("reserve") and pd.notna(row.get(NO_FUND))
    return "no fund" if lacks_fund else "not in the period"


def _layout(base: Base) -> Layout:
    rates = {name: f"{words}, {base.percent}" for name, words in _RATES.items()}
    names = rates | _DATES | {"reserve": "Opening reserve"} | _PRESENT_VALUES
    return Layout(
        "Actuarial valuation",
        [
            Column("indicator", "Indicator", names=names),
            Column("value", "Value", cell=_value),
            Column("year", "Year", cell=_year),
        ],
    )


def answer(cases: Sequence[Case], *, years: int | None) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        return with_each_fund(case, method.valuation(case.projection, case.kind, years))

    found = run_each(cases, engine)
    return found.shown(_layout(found.tax_base))


@command("--data jp2024", answer=answer)
def valuation(
    data: Data = None,
    *,
    years: Annotated[int | None, Flag("YEARS")] = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """What a national scheme's actuarial valuation reports, under the names that actuaries use.

    general average premium = 100 · (PV(outgo) − PV(other income) − reserve) / PV(tax base)

    funding ratio = 100 · (reserve + PV(contributions) + PV(other income)) / PV(outgo)

    Args:
        years: The valuation period; by default all the years of the data.

    Returns:
        indicator, value and year. The rates are payg_rate_first, payg_rate_peak, payg_rate_last
        and general_average_premium. The dates are income_short, total_income_short, reserve_peak
        and reserve_exhausted; one that does not come in the period has no year. The balance sheet
        is reserve, future_contributions, future_other_income, future_outgo and funding_ratio.
    """
    return answer(load_cases(data, inputs), years=years)
