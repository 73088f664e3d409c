"""The 2026 Trustees Report."""

from ssfund.commands.population import population
from ssfund.commands.score import score
from ssfund.commands.simulate import simulate
from ssfund.commands.solvency import solvency
from ssfund.reading.scenarios.provisions import provisions

from .figures import Figures, Projections, cells, example_inputs


def figures(projections: Projections) -> Figures:
    """The 2026 report's summary, its scored provisions, its population and its simulation."""
    data = projections("tr2026")
    found = cells("summary", solvency(data), "{years} years")
    for start in (2026, 2034):
        found |= cells("summary", solvency(data, years=75, start=start), f"from {start}")
    as_levers = {name: each.as_lever for name, each in provisions().items() if each.as_lever}
    for table, changes in (("levers", as_levers), ("more-levers", example_inputs("trustees-2024"))):
        for name, change in changes.items():
            found |= cells(table, score(change, data=data).tail(1), name)
    return (
        found
        | cells("provisions", score(data=data), "{provision}")
        | cells("population", population(data), "{year}")
        | cells("simulation", simulate(data, paths=5000), "{measure}")
    )
