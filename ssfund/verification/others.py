"""The worked examples of the other papers, the Trustees' figures and the standard life tables."""

from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np

import ssfund

from ..engines.accounts import sustainable_tax
from ..engines.stepwise import interest_test
from .figures import Figures, Projections, cells, example_inputs


def nesbitt_clark(_: Projections) -> Figures:
    """The interest test of section 1.1."""
    contribution, interest = interest_test(**example_inputs("nesbitt-clark-1997"))
    return {
        ("1.1", "1995", "first_contribution"): contribution,
        ("1.1", "1995", "interest_on_obligation"): interest,
    }


def trowbridge(projections: Projections) -> Figures:
    """The two cases in which a roll-forward reserve equals the reserve at ratio n."""
    data = projections("tr1994")
    steady = replace(
        data,
        outgo=data.outgo[0] * 1.05 ** np.arange(len(data)),
        interest_rate=np.full(len(data), 5.0),
    )
    found: Figures = {}
    for row, projection, n in (("n = c = 1", data, 1), ("n = c = 4, i = r", steady, 4)):
        table = ssfund.fundratio(projection, ratio=n)
        gap = table["rollforward_reserve"] - table["reserve_at_ratio_n"]
        found["commentary", row, "largest_difference"] = float(gap.abs().max())
    return found


def lee_yamagata(_: Projections) -> Figures:
    """Equation A.14 on the printed funds of Tables 2 and 3, and the example before Figure 1."""
    given = example_inputs("lee-yamagata-2000")

    def tax(table: str, fund: float) -> float:
        note = given["tables"][table]
        growth, interest = 1 + note["growth"] / 100, 1 + given["interest"] / 100
        # The printed fund is A.14's own F, in continuous time; this is its year-end equivalent.
        rate = sustainable_tax(
            fund * growth * interest**0.5,
            payroll=note["payroll"],
            outgo=note["cost_rate"] / 100 * note["payroll"],
            benefit_tax=given["benefit_tax_rate"] / 100 * note["payroll"],
            growth=growth,
            interest=interest,
        )
        return float(rate)

    found: Figures = {}
    for table, note in given["tables"].items():
        for policy, (before, fund) in note["policies"].items():
            found[table, policy, "sustainable_tax"] = tax(table, fund)
            found[table, policy, "increase_after"] = tax(table, fund) - before
    gap, cost = tax("2", 0) - given["balancing_tax"], given["tables"]["2"]["cost_rate"]
    example = {
        "payable": 100 * (1 - gap / cost),
        "paygo_tax": tax("2", 0),
        "further_rise": gap,
        "years_left": cost / gap,
    }
    return found | {("text", "after a rise of 1.89", name): v for name, v in example.items()}


def hickman(_: Projections) -> Figures:
    """For each order of the three rates, whether each order of C, Y and B holds."""
    found: Figures = {}
    for order in permutations(("δ", "δ′", "g + h")):
        rate = dict(zip(order, (1.5, 2.5, 3.5), strict=True))
        row = ssfund.funding(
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


def trustees(projections: Projections) -> Figures:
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


def sensitivities(projections: Projections) -> Figures:
    """The effect of each assumption on the balance."""
    return {
        ("sensitivity", row["assumption"], "up" if row["change"] > 0 else "down"): row[
            "balance_change"
        ]
        for row in ssfund.sensitivity(projections("tr2026")).to_dict("records")
    }


def life_tables(_: Projections) -> Figures:
    """ä, A and ²A on the two standard tables."""
    found: Figures = {}
    for table, interest, ages in (("ilt", 6, (20, 65)), ("sult", 5, (40, 90))):
        for row in ssfund.variance(table, age=ages, interest=interest).to_dict("records"):
            found[table, f"age {row['age']}", row["benefit"]] = row["mean"]
            if row["benefit"] == "insurance":
                second = row["variance_lifetime"] + row["mean"] ** 2
                found[table, f"age {row['age']}", "second_moment"] = second
    return found
