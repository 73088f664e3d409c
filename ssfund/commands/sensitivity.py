"""What each assumption does to the actuarial balance."""

from collections.abc import Sequence
from typing import Any, Unpack

import pandas as pd

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, Chart, Column, Layout, Units
from ssfund.engines import sensitivity as method
from ssfund.inputs.answers import model_remarks, run_each
from ssfund.inputs.case import Case, fixed_score_warnings
from ssfund.inputs.command import command
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.inputs.populations import remarks_on
from ssfund.output.figure import COLOURS, GREY

_NAMES = {
    "fertility": "Total fertility",
    "life_expectancy_65": "Life expectancy at 65",
    "net_immigration": "Net immigration",
    "real_wage_growth": "Real wage growth",
    "real_interest": "Real interest",
}
_UNITS = {
    "fertility": "children",
    "life_expectancy_65": "years",
    "net_immigration": "thousand",
    "real_wage_growth": "points",
    "real_interest": "points",
}


def _layout(base: Base) -> Layout:
    return Layout(
        f"Sensitivity of the actuarial balance, {base.percent}",
        [
            Column("assumption", "Assumption", names=_NAMES),
            Column("change", "Change", 2, signed=True),
            Column("phase_in_years", "Years to\nphase in"),
            Column("actuarial_balance", "Balance\nafter it", 2, signed=True),
            Column("balance_change", "Effect on\nbalance", 2, signed=True),
            DEPLETION,
        ],
        keys=2,
    )


def answer(cases: Sequence[Case]) -> Result:
    """The command's result for cases that are already built."""

    def engine(case: Case) -> Result:
        population = case.models.population
        found = method.sensitivity(population, case.scenario.assumptions, case.under)
        found.warnings += fixed_score_warnings(case.scenario.changes, ["longevity", "wages"])
        # Its rows depart from the central path in migration and longevity, whatever the scenario.
        _, limits = remarks_on(population, case.loaded, population.central, random=False)
        _, own_limits = model_remarks(case, uses_population=True)
        found.warnings += [text for text in limits if text not in own_limits]
        return with_each_fund(case, found)

    chart = Chart("The assumptions, ranked by their effect on the balance", _draw)
    found = run_each(cases, engine, uses_population=True)
    return found.shown(_layout(found.base), chart)


@command("--scenario package", plots=True, answer=answer)
def sensitivity(data: Data = None, **inputs: Unpack[Inputs]) -> Result:
    """What a change down and up in each assumption does to the actuarial balance.

    Returns:
        assumption, change, phase_in_years, actuarial_balance, balance_change, depletion_year and
        end_year.
    """

    return answer(load_cases(data, inputs))


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    """Two bars for each assumption, with the widest range on top."""
    (ax,) = axes
    # Each assumption has two rows: its fall, then its rise.
    pairs = sorted(
        (rows for _, rows in frame.groupby("assumption", sort=False)),
        key=lambda rows: rows["balance_change"].abs().sum(),
    )
    for index, (label, hatch) in enumerate({"If it is lower": "//", "If it is higher": ""}.items()):
        ax.barh(
            [place + 0.18 - 0.36 * index for place in range(len(pairs))],
            [rows["balance_change"].iloc[index] for rows in pairs],
            height=0.36,
            label=label,
            color=COLOURS[1 - index],
            hatch=hatch,
            edgecolor="white",
        )
    ax.set_yticks(range(len(pairs)), [_moved(rows) for rows in pairs], fontsize=8)
    ax.grid(axis="y", visible=False)
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.set(xlabel=f"Effect, {units.base.percent}")


def _moved(rows: pd.DataFrame) -> str:
    name, (down, up) = rows["assumption"].iloc[0], rows["change"].abs()
    by = f"±{up:g}" if down == up else f"−{down:g}, +{up:g}"
    return f"{_NAMES[name]}\n{by} {_UNITS[name]}"
