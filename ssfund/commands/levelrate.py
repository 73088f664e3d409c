"""Level rates over m-year terms that keep a roll-forward reserve."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.base import PAYROLL, Base
from ssfund.core.errors import at_most_one
from ssfund.core.result import Result
from ssfund.core.views import TAX_BASE, YEAR, Chart, Column, Layout, Units, payroll_column, same
from ssfund.engines import levelrate as method
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Moving, Year, Years
from ssfund.inputs.inputs import Data, Inputs, load_cases, reserves
from ssfund.output.figure import GREY, pen, years_on

_TERM = Column("m", cell=lambda row: f"m = {row['m']}")


def _layout(view: str, base: Base, tax_base: Base) -> Layout:
    if view == "by_year":
        return Layout(
            f"Level rates of all income by year, {tax_base.percent}",
            [YEAR, Column("level_rate", "", 2)],
            across=_TERM,
            ditto="start_year",
        )
    if view == "operation":
        columns = [
            YEAR,
            payroll_column(base),
            TAX_BASE,
            Column("contribution", "Level\nincome", "money"),
            Column("required_income", "Required\nincome", "money"),
            Column("excess", "Excess,\nwith\ninterest", "money"),
            Column("supplementary_fund", "Suppl.\nfund", "money"),
            Column("required_reserve", "Required\nreserve", "money"),
            Column("total_reserve", "Total\nreserve", "money"),
        ]
        return Layout("Operation of a level contribution rate", columns, split=_TERM)
    tax_alone = "Payroll\ntax alone\n%" if base is PAYROLL else "Contributions\nalone, %"
    columns = [
        Column("start_year", "Term\nfrom"),
        Column("pv_income", "Value of\nrequired\nincome", "money"),
        Column("pv_payroll", f"Value of\n{base.name}", "money"),
        Column(
            "pv_tax_base", "Value of\ntax base", "money", unless=same("pv_tax_base", "pv_payroll")
        ),
        Column("level_rate", "Level rate,\nall income\n%", 2),
        Column("rate_change", "Difference\nin rates", 2),
        Column("payroll_tax_rate", tax_alone, 2, unless=same("payroll_tax_rate", "level_rate")),
    ]
    return Layout(f"Level contribution rates, {view} terms", columns, split=_TERM)


@command("--m 16 --moving", views=["moving", "by_year", "operation"], plots=True)
def levelrate(
    data: Data = None,
    *,
    m: Annotated[int | Sequence[int] | str, Flag("YEARS")] = 16,
    n: Years = 1,
    start: Year = None,
    end: Year = None,
    moving: Moving = False,
    by_year: bool = False,
    operation: bool = False,
    **inputs: Unpack[Inputs],
) -> Result:
    """Level rates that provide the required incomes over m-year terms (Nesbitt 1995, section 3).

    ₙr(k, k+m−1) = 100 · ₙI(k, k+m−1) / W(k, k+m−1)

    ₙI and W are the values on 1 January of year k of the term's required incomes and payrolls.

    Args:
        m: The term's length in years, or several lengths.
        n: The years of outgo that the reserve holds.
        start: The first term's first year.
        end: The last year shown.
        moving: Start a term in every year.
        by_year: Give the rate in force in each year.
        operation: Give the supplementary fund in each year.
        **inputs: As elsewhere, but `reserve` is the fund on 1 January of `start`. If it is short
            of the required reserve, the shortfall joins the first term's ₙI.

    Returns:
        m, start_year, pv_income, pv_payroll, level_rate, rate_change and shortfall. `moving` adds
        required_rate, and `by_year` that and year. With `operation`: year, payroll, contribution,
        required_income, excess, supplementary_fund, required_reserve and total_reserve.
        `level_rate` is all income; every view adds payroll_tax_rate, the payroll tax alone.
    """
    views = {"moving": moving, "by_year": by_year, "operation": operation}
    at_most_one(**views)
    view = next((name for name, chosen in views.items() if chosen), "fixed")
    terms, given = arguments.numbers("--m", m), inputs.pop("reserve", None)
    cases = load_cases(data, inputs)
    on_hands = iter(reserves(given, len(cases)))

    def engine(case: Case) -> Result:
        on_hand, scenario = next(on_hands), case.scenario
        # With no income to roll it forward, a scenario's reserve can only mean its own start.
        own_start = scenario.options.get("levelrate", {}).get("start")
        if on_hand is None and case.projection.income is None and start == own_start:
            on_hand = scenario.reserve
        return method.levelrate(case.projection, terms, n, start, end, on_hand, view)

    chart = Chart("Level contribution rates and the yearly required rate", _draw)
    if moving:
        chart = Chart("Moving-term rates and the yearly required rate", _draw)
    elif view == "fixed":
        chart = replace(chart, detail={"by_year": True})
    found = run_each(cases, engine)
    return found.shown(_layout(view, found.base, found.tax_base), chart)


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    style = "steps-mid" if "year" in frame else "default"
    if "year" not in frame:
        frame = frame.assign(year=frame["start_year"])
    if "required_rate" not in frame:
        frame = frame.assign(required_rate=100 * frame["required_income"] / frame["tax_base"])
    yearly = frame.drop_duplicates("year").sort_values("year")
    ax.plot(
        yearly["year"],
        yearly["required_rate"],
        color=GREY,
        linewidth=1,
        label="Yearly required rate",
    )
    for index, (m, term) in enumerate(frame.groupby("m", sort=False)):
        ax.plot(term["year"], term["level_rate"], drawstyle=style, label=f"m = {m}", **pen(index))
    years_on(ax.xaxis)
    ax.set(ylabel=units.tax_rate)
