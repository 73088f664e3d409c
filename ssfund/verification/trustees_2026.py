"""The 2026 Trustees Report."""

import ssfund

from .figures import Figures, Projections, cells


def figures(projections: Projections) -> Figures:
    """The 2026 report's summary, its scored provisions, its population and its simulation."""
    data = projections("tr2026")
    found = cells("summary", ssfund.solvency(data), "{years} years")
    for start in (2026, 2034):
        found |= cells("summary", ssfund.solvency(data, years=75, start=start), f"from {start}")
    return (
        found
        | cells("provisions", ssfund.score(data=data), "{provision}")
        | cells("population", ssfund.population(data), "{year}")
        | cells("simulation", ssfund.simulate(data, paths=5000), "{measure}")
    )
