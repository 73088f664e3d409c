"""SSA's money's worth ratios, and its Statement of Social Insurance."""

from ssfund.commands.generations import generations
from ssfund.commands.lifetime import lifetime

from .figures import Figures, Projections, cells


def figures(projections: Projections) -> Figures:
    """Benefits over taxes for two cohorts, and cost and income by generation."""
    data = projections("tr2026")
    ratios = lifetime(data, year=[born + 65 for born in (1997, 2004)])
    found = cells("moneys-worth", ratios, "{earner} {sex} {year}")
    return found | cells("statement", generations(data), "{group}")
