"""What each assumption does to the actuarial balance."""

from typing import Any, Unpack

import pandas as pd

from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, Chart, Column, Layout
from ssfund.engines import sensitivity as method
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.inputs import Data, Inputs, compare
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
_LAYOUT = Layout(
    "Sensitivity of the actuarial balance, % of payroll",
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


@command("--scenario package", plots=True)
def sensitivity(data: Data = None, **inputs: Unpack[Inputs]) -> Result:
    """What a change down and up in each assumption does to the actuarial balance.

    Returns:
        assumption, change, phase_in_years, actuarial_balance, balance_change, depletion_year and
        end_year.
    """

    def engine(case: Case) -> Result:
        found = method.sensitivity(case.model, case.scenario.assumptions, case.under)
        found.warnings += case.fixed_scores("longevity", "wages")
        # Its rows depart from the central path in migration and longevity, whatever the scenario.
        _, limits = remarks_on(case.model, case.loaded, case.model.central, random=False)
        found.warnings += [text for text in limits if text not in case.model_remarks()[1]]
        return case.beside_oasi(found)

    chart = Chart("The assumptions, ranked by their effect on the balance", _draw)
    return compare(data, inputs, engine).shown(_LAYOUT, chart)


def _draw(axes: list[Any], frame: pd.DataFrame, money: str) -> None:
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
    ax.set_xlabel("Effect, % of payroll")


def _moved(rows: pd.DataFrame) -> str:
    name, (down, up) = rows["assumption"].iloc[0], rows["change"].abs()
    by = f"±{up:g}" if down == up else f"−{down:g}, +{up:g}"
    return f"{_NAMES[name]}\n{by} {_UNITS[name]}"
