"""What each assumption does to the actuarial balance, in the Trustees' manner."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection, changed_in
from ssfund.core.remarks import Topic, about, has_topic, routine
from ssfund.core.result import Result, result
from ssfund.core.schedule import Schedule, path
from ssfund.demography.cohorts import drivers_for
from ssfund.demography.leecarter import life_expectancy
from ssfund.demography.model import SEXES, Assumptions, PopulationModel
from ssfund.fund.horizon import summary_years
from ssfund.fund.outcome import Outcome

Rerun = Callable[[Assumptions], Projection]


def sensitivity(model: PopulationModel, assumptions: Assumptions, rerun: Rerun) -> Result:
    """Move each assumption down and up. `rerun` gives the projection under any assumptions."""
    model.require_scheme()
    if not model.sensitivity:
        raise SsfundError(f"the population {model.name} lists no changes under 'sensitivity'")
    projection = rerun(assumptions)
    before, rows = Outcome.of(projection), []
    floors = []
    for name, change, phase_in, changed in _cases(model, assumptions, projection, rerun):
        own = [text for text in changed.warnings if text not in projection.warnings]
        floors += about(f"{name} {change:+g}", (t for t in own if has_topic(t, Topic.FLOOR)))
        after = Outcome.of(changed)
        rows.append(
            {
                "assumption": name,
                "change": change,
                "phase_in_years": phase_in,
                "actuarial_balance": after.balance,
                "balance_change": after.balance - before.balance,
                "depletion_year": after.all_debt.first,
                "end_year": changed.last_year,
            }
        )
    warnings = before.debt.warnings("That balance") if before.balance >= 0 else []
    lowest = drivers_for(model, assumptions, len(projection)).fertility.min()
    if "fertility" in model.sensitivity and model.sensitivity["fertility"].down > lowest:
        warnings.append("The fall in fertility stops at zero, so it is smaller than its row says.")
    return result(
        rows,
        subtitle=f"{summary_years(projection)} years; population {model.name}",
        findings=[f"With no assumption moved the actuarial balance is {before.balance:.2f}."],
        warnings=warnings + floors,
        notes=[
            routine(
                "Changes are in children per woman, thousands of people a year, years of life, and "
                "points a year of real growth or interest."
            )
        ],
        whole=["depletion_year"],
    )


def _cases(
    model: PopulationModel, assumptions: Assumptions, projection: Projection, rerun: Rerun
) -> Iterator[tuple[str, float, int, Projection]]:
    years, drivers = projection.years, drivers_for(model, assumptions, len(projection))

    def schedule(values: Array) -> Schedule:
        return dict(zip(years.tolist(), values.tolist(), strict=True))

    def changed(name: str, shift: Array) -> Projection:
        if name == "real_interest":
            bonds = 100 + projection.interest_rate - changed_in(projection).equities
            moved = bonds * shift / (100 + model.real_interest)
            return replace(projection, interest_rate=projection.interest_rate + moved)
        if name == "life_expectancy_65":
            moved = life_expectancy(model.mortality, drivers.k, 65).T + shift
            by_sex = dict(zip(SEXES, map(schedule, moved), strict=True))
            return rerun(replace(assumptions, life_expectancy_65=by_sex, mortality="trustees"))
        if name == "fertility":
            births = np.maximum(drivers.fertility + shift, 0)
            return rerun(replace(assumptions, fertility=schedule(births)))
        if name == "net_immigration":
            return rerun(
                replace(assumptions, net_immigration=schedule(drivers.immigration + shift))
            )
        wages = path(assumptions.wage_growth_change, years, before=0.0) + shift
        return rerun(replace(assumptions, wage_growth_change=schedule(wages)))

    for name, by in model.sensitivity.items():
        reached = np.minimum(np.arange(1, len(years) + 1) / max(by.years, 1), 1)
        for change in (-by.down, by.up):
            yield name, change, by.years, changed(name, change * reached)
