"""Who pays? An earner's taxes and benefits over a life, and the rate of return."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.errors import choice
from ssfund.core.result import Result
from ssfund.core.views import Chart, Column, Layout, Units
from ssfund.demography.model import SEXES
from ssfund.engines import lifetime as method
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Age, Flag
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import GREY, pen

from .earners import EARNERS, TURNING_65, Cohorts, comparison_and_years, for_earners


def _same_law(table: pd.DataFrame) -> bool:
    return bool((table[["taxes_change", "benefits_change"]] == 0).all(axis=None))


def _unchanged(table: pd.DataFrame) -> bool:
    return _same_law(table) and table["benefits_payable"].equals(table["benefits_payable_reformed"])


_NOW = "Current law"
_reformed = partial(Column, group="Under the reform", empty="unknown", unless=_unchanged)
_LAYOUT = Layout(
    "Lifetime taxes and benefits",
    [
        Column("earner", "Earner", names=EARNERS),
        Column("sex", "Sex", names={"male": "Man", "female": "Woman"}),
        Column("taxes", "Taxes", 0, group=_NOW),
        Column("benefits", "Benefits", 0, group=_NOW),
        Column("ratio", "Per $1\nof tax", 2, group=_NOW),
        Column("ratio_payable", "Payable\nper $1", 2, group=_NOW),
        Column("rate_of_return", "Real\nreturn\n%", 2, group=_NOW),
        _reformed("whole_tax_change", "Whole\ntax %", 1, signed=True),
        _reformed("benefits_change", "Benefits\n%", 1, signed=True),
        _reformed("ratio_reformed", "Per $1\nof tax", 2),
        _reformed("ratio_payable_reformed", "Payable\nper $1", 2),
        _reformed("rate_of_return_reformed", "Real\nreturn\n%", 2),
    ],
    keys=2,
    split=TURNING_65,
)


def answer(
    cases: Sequence[Case],
    *,
    year: Cohorts,
    claim_age: int,
    sex: str | None,
    discount: float | None,
    pay: float | None,
) -> Result:
    """The command's result for cases that are already built."""
    sexes = SEXES if sex is None else [choice("--sex", sex, SEXES)]

    def engine(case: Case) -> Result:
        found = method.lifetime(*comparison_and_years(case, year), claim_age, sexes, discount, pay)
        return for_earners(found, case)

    found = run_each(cases, engine, uses_population=True, uses_law=True)
    chart = Chart("The change in lifetime taxes and benefits", _draw_changes, 2)
    if _same_law(found.table) or found.table["benefits_change"].isna().all():
        chart = Chart(
            "Lifetime benefits for each dollar of tax, under current law", _draw_ratios, 2
        )
    return found.shown(_LAYOUT, chart)


@command('--year 2069 --change "tax_above_maximum: {start: 2027}"', plots=True, answer=answer)
def lifetime(
    data: Data = None,
    *,
    year: Cohorts = None,
    claim_age: Age = 65,
    sex: Annotated[str | None, Flag("SEX")] = None,
    discount: Annotated[float | None, Flag("PERCENT")] = None,
    pay: Annotated[float | None, Flag("DOLLARS")] = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """Expected taxes and retirement benefits from age 21, their ratio and the real rate of return.

    value = Σ flow(x) · p(21 → x + ½) · (1 + d)^(65 − x − ½)

    x is the age, p the cohort's chance of surviving and d the real discount rate.

    Args:
        year: The year of turning 65, or several; by default the 10th, 25th, 50th and 75th.
        claim_age: The age at which they claim.
        sex: male or female; by default both.
        discount: The real rate; by default the long-run real interest.
        pay: Add an earner with this yearly pay, in first-year dollars, following the wage index.

    Returns:
        earner, year, sex; taxes, benefits, ratio and rate_of_return, each also with _reformed, and
        all but the first with _payable; benefits_payable_reformed; and taxes_change and
        benefits_change, in percent; ratio_payable_reformed; and whole_tax_change, in percent
        of the whole payroll tax.
    """
    return answer(
        load_cases(data, inputs),
        year=year,
        claim_age=claim_age,
        sex=sex,
        discount=discount,
        pay=pay,
    )


def _by_earner(ax: Any, frame: pd.DataFrame, column: str) -> None:
    """A line for each cohort across the earners. The sexes are averaged."""
    means = frame.groupby(["year", "earner"], sort=False)[column].mean()
    for index, year in enumerate(frame["year"].unique()):
        values, label = means[year], f"Turning 65 in {year}"
        ax.plot(np.arange(len(values)), values, marker="o", markersize=4, label=label, **pen(index))
    names = [EARNERS[name].replace(" ", "\n") for name in values.index]
    ax.set_xticks(range(len(names)), names, fontsize=8)


def _draw_changes(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    for ax, name in zip(axes, ("taxes", "benefits"), strict=True):
        column = "whole_tax_change" if name == "taxes" else "benefits_change"
        _by_earner(ax, frame, column)
        unknown = ": unknown" if frame[column].isna().all() else ""
        if unknown:
            ax.set_yticks([])
        else:
            ax.axhline(0, color=GREY, linewidth=0.8)
        ax.set(ylabel="Change, in percent", title=f"Lifetime {name}{unknown}")


def _draw_ratios(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    for ax, column, title in zip(
        axes, ("ratio", "ratio_payable"), ("Scheduled", "Payable"), strict=True
    ):
        _by_earner(ax, frame, column)
        ax.axhline(1, color=GREY, linewidth=0.8)
        ax.set(ylabel="Benefits over taxes", title=title, ylim=(0, 1.05 * frame["ratio"].max()))
