"""Means and variances of whole life benefits: Nesbitt and Clark 1997, part II."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ssfund.core.errors import number
from ssfund.core.result import Result, fraction_warnings, result
from ssfund.demography.lifetable import FRACTIONAL_AGES, LifeTable, lifetime


def variance(table: LifeTable, ages: Sequence[int], interest: float, continuous: bool) -> Result:
    """Two rows for each age: an insurance of 1, and an annuity of 1 a year."""
    force = math.log1p(number("--interest", interest, -20, 100) / 100)
    for age in ages:
        table.check_age("--age", age)
    moments = {age: _moments(table, age, force, continuous) for age in table.ages}
    by_lifetime, by_survival = ("T", "S") if continuous else ("K", "J")
    turns = _turns(moments)
    rate = force if continuous else -math.expm1(-force)  # δ or d

    rows = []
    for age in ages:
        annuity = moments[age]
        insurance = annuity | {
            "mean": 1 - rate * annuity["mean"],
            "variance_lifetime": rate**2 * annuity["variance_lifetime"],
            "variance_survival": rate**2 * annuity["variance_survival"],
        }
        for benefit, values in (("insurance", insurance), ("annuity", annuity)):
            rows.append(
                {"age": age, "benefit": benefit}
                | values
                | {
                    "turning_age": turns[0][0] if turns else None,
                    "timing": "continuous" if continuous else "discrete",
                    "fractional_ages": "uniform",
                }
            )
    findings = [
        f"The order turns at age {age}: the variance by {by_survival} becomes "
        f"{'larger' if larger else 'smaller'} than that by {by_lifetime}."
        for age, larger in turns
    ] or ["The order of the two variances is the same at every age of the table."]
    timing = (
        "continuous: insurance at death, annuity paid continuously"
        if continuous
        else "discrete: insurance at the end of the year of death, annuity-due"
    )
    return result(
        rows,
        subtitle=f"interest {interest:g}%; {timing}; {FRACTIONAL_AGES}",
        findings=findings,
        notes=[
            f"The insurer's risk is the variance by {by_lifetime}. The variance by {by_survival} "
            "is that of the authors' own random variable."
        ],
        warnings=fraction_warnings(interest=interest) + table.closing_warnings(max(ages)),
        whole=["turning_age"],
    )


def _moments(table: LifeTable, age: int, force: float, continuous: bool) -> dict[str, Any]:
    """The annuity's moments, summed about the mean so that zero interest needs no special case."""
    life = lifetime(table, age, continuous)
    discount = np.exp(-force * life.times)
    mean, total = float(life.alive @ discount), float(life.alive.sum())
    if not continuous:
        certain = np.cumsum(discount)
    else:
        certain = -np.expm1(-force * life.times) / force if abs(force) > 1e-200 else life.times
    expectation = total if continuous else total - 1
    rate = force if continuous else -math.expm1(-force)
    return {
        "mean": mean,
        "variance_lifetime": float(life.dying @ (certain - mean) ** 2),
        "variance_survival": float(life.alive @ (total * discount - mean) ** 2) / total,
        "life_expectancy": expectation,
        "expected_survival": float(life.alive @ life.times) / total,
        "criterion_left": float(life.alive @ discount**2) / mean,
        "criterion_right": 2 / (2 + rate * expectation),
    }


def _turns(moments: dict[int, dict[str, Any]]) -> list[tuple[int, bool]]:
    """The ages at which the order changes, and whether survival's variance is then the larger."""
    order = [
        (age, row["variance_survival"] > row["variance_lifetime"])
        for age, row in moments.items()
        if not math.isclose(row["variance_survival"], row["variance_lifetime"], abs_tol=1e-14)
    ]
    return [now for before, now in pairwise(order) if now[1] != before[1]]
