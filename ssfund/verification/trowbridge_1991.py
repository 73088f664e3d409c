"""Trowbridge 1991."""

from dataclasses import replace

import numpy as np

from ssfund.commands.fundratio import fundratio

from .figures import Figures, Projections


def figures(projections: Projections) -> Figures:
    """The two cases in which a roll-forward reserve equals the reserve at ratio n."""
    data = projections("tr1994")
    steady = replace(
        data,
        outgo=data.outgo[0] * 1.05 ** np.arange(len(data)),
        interest_rate=np.full(len(data), 5.0),
    )
    found: Figures = {}
    for row, projection, n in (("n = c = 1", data, 1), ("n = c = 4, i = r", steady, 4)):
        table = fundratio(projection, ratio=n)
        gap = table["rollforward_reserve"] - table["reserve_at_ratio_n"]
        found["commentary", row, "largest_difference"] = float(gap.abs().max())
    return found
