"""The 2025 Trustees Report."""

from ssfund.demography.model import Shift

from .figures import Figures, Projections
from .trustees_2014 import effects


def figures(projections: Projections) -> Figures:
    """Its net immigration is 833 and 1,696 thousand a year, for a central 1,253."""
    return effects(projections, net_immigration=Shift(1253 - 833, 1696 - 1253))
