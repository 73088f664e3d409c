"""SSA's, CRFB's and CBO's scores of a tax on investments, a means test, a cap and a flat PIA."""

import numpy as np

from ssfund.commands.score import score
from ssfund.inputs.inputs import load_projection

from .figures import Figures, Projections, cells, example_inputs

# CBO's window is of fiscal years, so it ends on 30 September of its last.
_LAST_YEAR = 2034
_WINDOW_ENDS = _LAST_YEAR + 0.75


def figures(projections: Projections) -> Figures:
    """Each as a lever on the 2026 report."""
    data = projections("tr2026")
    found: Figures = {}
    for name, change in example_inputs("other-scores").items():
        found |= cells("bills", score(change, data=data), name)
        added = load_projection(data, change=change).outgo - data.outgo
        in_window = float(added @ np.clip(_WINDOW_ENDS - data.years, 0, 1))
        found["bills", name, f"outgo_change_to_{_LAST_YEAR}"] = in_window
    return found
