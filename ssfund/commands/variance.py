"""Means and variances of whole life insurance and annuity."""

from collections.abc import Sequence
from typing import Annotated, Any

import pandas as pd

from ssfund.core.result import Result
from ssfund.core.views import Chart, Column, Layout, Units
from ssfund.engines import variance as method
from ssfund.inputs import arguments
from ssfund.inputs.command import ScenarioLike, command
from ssfund.inputs.flags import Columns, Flag, Percent, Year
from ssfund.inputs.lives import LifeData, Sex, described, life_table
from ssfund.output.figure import pen, years_on

_NAMES = {"insurance": "Insurance", "annuity": "Annuity"}


@command("--table sult --age 40-90:10 --interest 5", plots=True)
def variance(
    table: LifeData = "ilt",
    *,
    age: Annotated[int | Sequence[int] | str, Flag("AGES")] = 65,
    interest: Percent = 6.0,
    continuous: Annotated[bool, Flag(off="discrete")] = False,
    year: Year = None,
    sex: Sex = None,
    column: Columns = None,
    scenario: ScenarioLike = None,
) -> Result:
    """Means and variances of whole life insurance and annuity (Nesbitt and Clark 1997, part II).

    Annuity by K: (²A − A²) / d²        Annuity by J: (1 + e) · ²ä − ä²

    K is the curtate lifetime, e its mean, and J the authors' survival variable. An insurance's
    variances are d² times these. T, S and δ take their places in continuous time.

    Args:
        age: One age, several, or a range such as "60-70".
        interest: The effective yearly rate, in percent.
        continuous: Pay at the moment of death, and the annuity continuously.
        year: The year to take from a file that holds several.
        sex: "male" or "female", for a table that holds both.

    Returns:
        age, benefit, mean, variance_lifetime, variance_survival, life_expectancy,
        expected_survival, criterion_left, criterion_right, turning_age, timing and
        fractional_ages.
    """
    life, _ = life_table(table, year, sex, column, scenario)
    ages = arguments.ages(age)
    every = f"{life.first_age}-{min(life.last_age, max(life.first_age + 10, 110))}"
    detail = {"age": every} if len(ages) == 1 else {}
    chart = Chart("Variances of whole life benefits by age", _draw, 2, detail)
    layout = _layout("T", "S", "2.3.5") if continuous else _layout("K", "J", "2.5.5")
    return described(method.variance(life, ages, interest, continuous), life).shown(layout, chart)


def _layout(lifetime: str, survival: str, criterion: str) -> Layout:
    columns = [
        Column("age", "Age"),
        Column("mean", "Mean", "digits"),
        Column("variance_lifetime", f"Variance\nby {lifetime}", "digits"),
        Column("variance_survival", f"Variance\nby {survival}", "digits"),
        Column("life_expectancy", f"E[{lifetime}]", 2),
        Column("expected_survival", f"E[{survival}]", 2),
        Column("criterion_left", f"{criterion}\nleft", 5),
        Column("criterion_right", f"{criterion}\nright", 5),
    ]
    title = "Whole life insurance and annuity of 1"
    return Layout(title, columns, split=Column("benefit", names=_NAMES))


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    letters = "TS" if frame["timing"].iloc[0] == "continuous" else "KJ"
    for ax, (benefit, rows) in zip(axes, frame.groupby("benefit", sort=False), strict=True):
        rows, marker = rows.sort_values("age"), "o" if len(rows) < 15 else ""
        for index, column in enumerate(("variance_lifetime", "variance_survival")):
            ax.plot(
                rows["age"], rows[column], marker=marker, label=f"By {letters[index]}", **pen(index)
            )
        years_on(ax.xaxis, "Age")
        ax.set(
            ylabel="Variance, for a benefit of 1",
            title=_NAMES[str(benefit)],
        )
