"""The 2014 Trustees Report."""

from dataclasses import replace

from ssfund.demography.model import Assumptions, Shift
from ssfund.engines.sensitivity import sensitivity
from ssfund.inputs.case import Case
from ssfund.reforms.scenario import Scenario

from .figures import Figures, Projections


def effects(projections: Projections, **sizes: Shift) -> Figures:
    """The effect of each assumption on the balance. `sizes` replace those of `sensitivity`."""
    case = Case.of(projections("tr2026"), Scenario())
    population = case.models.population
    model = replace(population, sensitivity={**population.sensitivity, **sizes})
    table = sensitivity(model, Assumptions(), case.under).table
    rows = table[["assumption", "change", "balance_change"]].to_numpy()
    return {("sensitivity", name, "up" if by > 0 else "down"): effect for name, by, effect in rows}


def figures(projections: Projections) -> Figures:
    """That report's alternatives for fertility part more slowly than today's."""
    return effects(projections, fertility=Shift(0.3, 0.3, years=25))
