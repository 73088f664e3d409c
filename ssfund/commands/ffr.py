"""The tax rise that lasts: flat fund ratio and infinite-horizon measures."""

from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.base import Base
from ssfund.core.remarks import about, routine
from ssfund.core.result import Result
from ssfund.core.views import YEARS_IN_DEBT, Chart, Column, Layout, Units
from ssfund.engines import sustainable as method
from ssfund.fund.horizon import EXTENDED_YEARS
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case, fixed_score_warnings, with_mortality
from ssfund.inputs.command import command
from ssfund.inputs.flags import Year, Years
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.inputs.populations import remarks_on
from ssfund.output.figure import FUND_RATIO, GREY, pen, years_on

_LATER = ("share_of_gdp", "first_debt_year", "years_in_debt", "years_in_debt_lee_carter")
_NAMES = {
    "actuarial_balance": "Actuarial balance",
    "flat_fund_ratio": "Flat fund ratio tax",
    "stable": "For ever, stable",
    "unstable": "For ever, unstable",
    "extended": "300-year projection",
}
_VALUE, _NONE = "Present value", "not finite"


def _layout(base: Base) -> Layout:
    rise = f"Tax rise, {base.points}"
    return Layout(
        "Measures of imbalance",
        [
            Column("measure", "Measure", names=_NAMES),
            Column("tax_increase", "Lives as\nassumed", 2, group=rise, empty=_NONE),
            Column(
                "tax_increase_lee_carter", "Lee-\nCarter", 2, group=rise, empty=_NONE, optional=True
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


def answer(cases: Sequence[Case], *, year: int | None, growth_window: int) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        found = _measures(case, year, growth_window)
        return with_each_fund(case, found)

    found = run_each(cases, engine, uses_population=True)
    return found.shown(_layout(found.base), Chart("The fund ratio under each tax rise", _draw))


@command("--year 2075", plots=True, answer=answer)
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

    return answer(load_cases(data, inputs), year=year, growth_window=growth_window)


def _measures(case: Case, year: int | None, growth_window: int) -> Result:
    """The measures, with those that need a population model if there is one."""
    assumptions = case.scenario.assumptions
    if not case.models.has_population:
        found = method.ffr(case.projection, case.kind, year, growth_window, None)
        found.notes.append("The 300-year row and Lee-Carter need a matching --population.")
        return found
    extended = case.under(assumptions, EXTENDED_YEARS)
    found = method.ffr(case.projection, case.kind, year, growth_window, extended)
    if year is not None:
        found.notes.append(routine("The 300-year row does not depend on the horizon."))
    if assumptions.mortality != "lee-carter":
        _add_lee_carter(found, case, year, growth_window)
    return found


def _add_lee_carter(found: Result, case: Case, year: int | None, growth_window: int) -> None:
    """Add the same measures under Lee-Carter mortality, as further columns."""
    assumptions = with_mortality(case.scenario.assumptions, "lee-carter")
    extended = case.under(assumptions, EXTENDED_YEARS)
    other = method.ffr(case.under(assumptions), case.kind, year, growth_window, extended)
    for column in ("tax_increase", "imbalance", "years_in_debt"):
        found.table[f"{column}_lee_carter"] = other.table[column].to_numpy()
    # Columns that a release lacked come after those that it had.
    later = [column for column in _LATER if column in found.table]
    found.table = found.table[[*found.table.columns.drop(later), *later]]

    tail = other.table.set_index("measure").loc["unstable"]
    notes = [
        routine(
            "Lee-Carter mortality has death rates fall at one steady pace. With it outgo grows "
            f"{tail['outgo_growth']:.2f}% and {case.loaded.base} {tail['payroll_growth']:.2f}%."
        )
    ]
    warnings = about("Lee-Carter", fixed_score_warnings(case.scenario.changes, ["longevity"]))
    if (population := case.models.population).country:
        own_notes, own_warnings = remarks_on(population, case.loaded, assumptions, random=False)
        notes += own_notes
        warnings += own_warnings
    if not np.array_equal(_troubles(found), _troubles(other)):
        warnings += about("Lee-Carter", other.warnings)
    found.notes += notes
    found.warnings += warnings


def _troubles(found: Result) -> list["pd.Series[bool]"]:
    """Which rows have no finite answer, and which rest on borrowing."""
    return [found.table["imbalance"].isna(), found.table["years_in_debt"] > 0]


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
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
    years_on(ax.xaxis)
    ax.set(
        ylabel=FUND_RATIO,
        ylim=(min(1.1 * np.fmin(flat.min(), 0), -top / 8), 1.05 * top),
    )
    ax.axhline(0, color=GREY, linewidth=0.8)
