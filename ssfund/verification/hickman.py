"""Hickman, Funding Theories for Social Insurance."""

from itertools import pairwise, permutations

from ssfund.commands.funding import funding

from .figures import Figures, Projections


def figures(_: Projections) -> Figures:
    """For each order of the three rates, whether each order of C, Y and B holds."""
    found: Figures = {}
    for order in permutations(("δ", "δ′", "g + h")):
        rate = dict(zip(order, (1.5, 2.5, 3.5), strict=True))
        row = funding(
            time_preference=rate["δ"],
            interest=rate["δ′"],
            population_growth=1,
            wage_growth=rate["g + h"] - 1,
        ).iloc[0]
        worth = {"C": row["paygo_taxes"], "Y": row["entry_age_taxes"], "B": row["benefits"]}
        for amounts in permutations(worth):
            holds = all(worth[low] < worth[high] for low, high in pairwise(amounts))
            found["cases", " < ".join(order), " < ".join(amounts)] = float(holds)
    return found
