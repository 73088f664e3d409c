"""The 2014 Trustees Report."""

import ssfund

from .figures import Figures, Projections


def figures(projections: Projections) -> Figures:
    """The effect of each assumption on the balance."""
    return {
        ("sensitivity", row["assumption"], "up" if row["change"] > 0 else "down"): row[
            "balance_change"
        ]
        for row in ssfund.sensitivity(projections("tr2026")).to_dict("records")
    }
