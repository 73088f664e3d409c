"""The 2026 Trustees Report."""

from ssfund.commands.population import population
from ssfund.commands.score import score
from ssfund.commands.simulate import simulate
from ssfund.commands.solvency import solvency

from .figures import Figures, Projections, cells, example_inputs


def figures(projections: Projections) -> Figures:
    """The 2026 report's summary, its scored provisions, its population and its simulation."""
    data = projections("tr2026")
    found = cells("summary", solvency(data), "{years} years")
    for start in (2026, 2034):
        found |= cells("summary", solvency(data, years=75, start=start), f"from {start}")
    for table, inputs in (("levers", "trustees-2026"), ("more-levers", "trustees-2024")):
        for name, change in example_inputs(inputs).items():
            found |= cells(table, score(change, data=data).tail(1), name)
    return (
        found
        | cells("provisions", score(data=data), "{provision}")
        | cells("population", population(data), "{year}")
        | cells("simulation", simulate(data, paths=5000), "{measure}")
    )
