"""The 2014 Trustees Report."""

from ..commands.sensitivity import sensitivity
from .figures import Figures, Projections


def figures(projections: Projections) -> Figures:
    """The effect of each assumption on the balance."""
    rows = sensitivity(projections("tr2026"))[["assumption", "change", "balance_change"]].to_numpy()
    return {("sensitivity", name, "up" if by > 0 else "down"): effect for name, by, effect in rows}
