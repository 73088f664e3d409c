"""What each assumption does to the actuarial balance."""

from typing import Unpack

from ..api.case import Case
from ..api.command import command
from ..api.inputs import Data, Inputs, compare
from ..api.populations import remarks_on
from ..engines import sensitivity as method
from ..result import Result
from ..views import DEPLETION, Column, Layout

_NAMES = {
    "fertility": "Total fertility",
    "life_expectancy_65": "Life expectancy at 65",
    "net_immigration": "Net immigration",
    "real_wage_growth": "Real wage growth",
    "real_interest": "Real interest",
}
_LAYOUT = Layout(
    "Sensitivity of the actuarial balance, % of payroll",
    [
        Column("assumption", "Assumption", names=_NAMES),
        Column("change", "Change", 2, signed=True),
        Column("phase_in_years", "Over,\nyears"),
        Column("actuarial_balance", "Balance", 2, signed=True),
        Column("balance_change", "Effect", 2, signed=True),
        DEPLETION,
    ],
    keys=2,
)


@command("--scenario package")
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
        return found

    return compare(data, inputs, engine).shown(_LAYOUT)
