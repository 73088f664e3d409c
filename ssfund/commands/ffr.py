"""The tax rise that lasts: flat fund ratio and infinite-horizon measures."""

from typing import Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.result import Result
from ssfund.core.views import YEARS_IN_DEBT, Chart, Column, Layout
from ssfund.demography.model import Assumptions
from ssfund.engines import sustainable as method
from ssfund.fund.horizon import EXTENDED_YEARS
from ssfund.inputs.case import Case, with_mortality
from ssfund.inputs.command import command
from ssfund.inputs.flags import Year, Years
from ssfund.inputs.inputs import Data, Inputs, compare
from ssfund.inputs.populations import remarks_on
from ssfund.output.figure import FUND_RATIO, GREY, pen

_LATER = ("share_of_gdp", "first_debt_year", "years_in_debt", "years_in_debt_lee_carter")
_NAMES = {
    "actuarial_balance": "Actuarial balance",
    "flat_fund_ratio": "Flat fund ratio tax",
    "stable": "For ever, stable",
    "unstable": "For ever, unstable",
    "extended": "300-year projection",
}
_RISE, _VALUE, _NONE = "Tax rise, points", "Present value", "not finite"
_LAYOUT = Layout(
    "Measures of imbalance",
    [
        Column("measure", "Measure", names=_NAMES),
        Column("tax_increase", "Lives as\nassumed", 2, group=_RISE, empty=_NONE),
        Column(
            "tax_increase_lee_carter", "Lee-\nCarter", 2, group=_RISE, empty=_NONE, optional=True
        ),
        Column("imbalance", "Lives as\nassumed", "money", group=_VALUE, empty=_NONE),
        Column(
            "imbalance_lee_carter",
            "Lee-\nCarter",
            "money",
            group=_VALUE,
            empty=_NONE,
            optional=True,
        ),
        Column("share_of_gdp", "% of\nGDP", 2),
        Column("tail_share", "% due\nafter the\nhorizon", 0),
        YEARS_IN_DEBT,
    ],
)


@command("--year 2075", plots=True)
def ffr(
    data: Data = None, *, year: Year = None, growth_window: Years = 1, **inputs: Unpack[Inputs]
) -> Result:
    """Long-run imbalance, as a tax rise and as a present value (Lee and Yamagata, Table 1).

    The flat fund ratio tax makes F(T) = (1 + β) · F(T−1), where F is the year-end fund, T the
    horizon and β the growth of outgo there.

    Args:
        year: The horizon; by default the last year.
        growth_window: The years over which growth at the horizon is averaged.

    Returns:
        measure, tax_increase, imbalance, interest_rate, outgo_growth, payroll_growth and
        tail_share. With a population model there is also an `extended` row and, unless mortality
        is Lee-Carter's already, tax_increase_lee_carter and imbalance_lee_carter. Then come
        share_of_gdp, and the first_debt_year and years_in_debt under each rise.
    """

    def measures(case: Case, assumptions: Assumptions) -> Result:
        extended = case.under(assumptions, EXTENDED_YEARS)
        return method.ffr(case.under(assumptions), year, growth_window, extended)

    def engine(case: Case) -> Result:
        assumptions = case.scenario.assumptions
        if case.population is None:
            found = method.ffr(case.projection, year, growth_window, None)
            found.notes.append("The 300-year row and Lee-Carter need a matching --population.")
            return found
        found = measures(case, assumptions)
        if year is not None:
            found.notes.append("The 300-year row does not depend on the horizon.")
        if assumptions.mortality != "lee-carter":
            lee_carter = with_mortality(assumptions, "lee-carter")
            other = measures(case, lee_carter)
            for column in ("tax_increase", "imbalance", "years_in_debt"):
                found.table[f"{column}_lee_carter"] = other.table[column].to_numpy()
            tail = other.table.set_index("measure").loc["unstable"]
            found.notes.append(
                "Lee-Carter mortality has death rates fall at one steady pace. With it outgo "
                f"grows {tail['outgo_growth']:.2f}% and payroll {tail['payroll_growth']:.2f}%."
            )
            found.warnings += [f"Lee-Carter: {text}" for text in case.fixed_scores("longevity")]
            if case.model.country:
                notes, warnings = remarks_on(case.model, case.loaded, lee_carter, random=False)
                found.notes += notes
                found.warnings += warnings
            gaps = [
                (r.table["imbalance"].isna(), r.table["years_in_debt"] > 0) for r in (found, other)
            ]
            if not np.array_equal(gaps[0], gaps[1]):
                found.warnings += [f"Lee-Carter: {text}" for text in other.warnings]
            # Columns that a release lacked come after those that it had.
            later = [c for c in _LATER if c in found.table]
            found.table = found.table[[*found.table.columns.drop(later), *later]]
        return found

    return compare(data, inputs, lambda case: case.beside_oasi(engine(case))).shown(
        _LAYOUT, Chart("The fund ratio under each tax rise", _draw)
    )


def _draw(axes: list[Any], frame: pd.DataFrame, money: str) -> None:
    (ax,) = axes
    names = {"current_law": "No rise"} | _NAMES
    drawn = [
        name for name in names if name in frame and name != "stable" and frame[name].notna().any()
    ]
    for index, name in enumerate(drawn):
        ax.plot(frame["year"], frame[name], label=names[name], **pen(index))
    horizon, end = frame["horizon"].iloc[0], frame["data_ends"].iloc[0]
    ax.axvline(horizon, color=GREY, linewidth=1, linestyle=":", label=f"Horizon, {horizon}")
    if end < frame["year"].max():
        ax.axvspan(
            end, frame["year"].max(), color=GREY, alpha=0.08, linewidth=0, label="Past the data"
        )
    # Current law's debt and a runaway fund leave the picture, so that the rest can be told apart.
    peaks, flat = frame[drawn].max(), frame["flat_fund_ratio"]
    top = max(min(peaks.max(), 2.5 * max(flat.max(), peaks.median())), 100)
    ax.set(
        xlabel="Year",
        ylabel=FUND_RATIO,
        ylim=(min(1.1 * np.fmin(flat.min(), 0), -top / 8), 1.05 * top),
    )
    ax.axhline(0, color=GREY, linewidth=0.8)
