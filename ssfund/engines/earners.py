"""A year's benefit of five typical earners, as in the Trustees' Table V.C7."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ssfund.core.errors import number, spans, whole
from ssfund.core.ledger import Array
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.demography.model import AGES
from ssfund.reforms.levers.change import Unknown
from ssfund.reforms.model.comparison import Comparison
from ssfund.reforms.model.earner import NAMING_AGE, Earner, typical_earners
from ssfund.reforms.model.economy import best_years

# The ages at which to look for a change that grows, and by how many points it must to be said.
_LATE, _GROWS = (85, 100), 0.5


def earners(
    comparison: Comparison, years: Sequence[float], claim_age: int, age: int | None
) -> Result:
    """One row for each earner and cohort."""
    cohorts, claim_age = comparison.cohorts(years), comparison.claim_age(claim_age)
    why = "from the age at claim"
    age = claim_age if age is None else whole("--age", age, claim_age, AGES - 1, why)
    people = [e for year in cohorts for e in typical_earners(comparison.economy, year, claim_age)]
    rows = [_row(comparison, earner, age) for earner in people]
    first, last = comparison.current.first_year, comparison.current.last_year
    which = "first year's benefit" if age == claim_age else f"a year's benefit at {age},"
    found = result(
        rows,
        subtitle=f"{which} in {first} dollars, claimed at {claim_age}",
        findings=[*_medium_earner(comparison, people, age), *_growth(comparison, people, age)],
        notes=[
            routine(
                "Payable is what that law's own income covers in that year, once its fund is gone."
            )
        ],
        warnings=comparison.warnings(people, [Unknown.BENEFITS]),
    )
    short = sorted({row["year"] for row in rows if row["reformed_payable"] < row["reformed"]})
    if comparison.changes and short:
        found.warnings.append(
            f"Under the reform the fund is gone when those who turn {NAMING_AGE} in {spans(short)} "
            f"are {age}, so they can be paid only a part of their reformed benefit."
        )
    if comparison.moves_the_maximum:
        found.notes.append(
            routine(
                "None of these earners has pay above today's maximum; 'ssfund lifetime' has one "
                "who does. Their pay and the wage index are current law's."
            )
        )
    if cohorts[0] - NAMING_AGE + comparison.economy.model.law.earliest_age <= first:
        found.notes.append(
            routine(f"Adjustments up to {first} are estimated from the yearly price index.")
        )
    if cohorts[-1] - NAMING_AGE + age > last:
        found.notes.append(
            routine(
                f"After {last} wages and prices keep their growth. What is payable then is unknown."
            )
        )
    return found


def _row(comparison: Comparison, earner: Earner, age: int) -> dict[str, Any]:
    economy = comparison.economy
    claimed, paid_in = earner.born + earner.claim_age, np.array([earner.born + age])
    real = comparison.deflator(paid_in[0])
    scheduled, after = (real * each[0] for each in comparison.benefits(earner, np.array([age])))
    share, later_share = (
        each[0] if paid_in[0] <= comparison.current.last_year else np.nan
        for each in comparison.payable(paid_in)
    )
    indexed = earner.pay * economy.awi(claimed - 1) / economy.awi(earner.worked)
    pay = best_years(indexed, economy.model.law.computation_years)
    percent = 100 / (pay * comparison.deflator(claimed))
    return {
        "earner": earner.name,
        "year": earner.born + NAMING_AGE,
        "scheduled": scheduled,
        "payable": scheduled * share,
        "reformed": after,
        "change": 100 * (after / scheduled - 1),
        "replacement_rate": after * percent,
        "replacement_rate_scheduled": scheduled * percent,
        "replacement_rate_payable": scheduled * percent * share,
        "reformed_payable": after * later_share,
        "replacement_rate_reformed_payable": after * percent * later_share,
    }


def checked_pay(pay: float) -> float:
    """A yearly pay that a user gave."""
    return number("--pay", pay, 2000, 1e9, "dollars a year; less is not insured")


def first_cut(payable: Array) -> int | None:
    """The position of the first of some shares of a benefit that is less than all of it."""
    is_cut = payable < 1
    return int(is_cut.argmax()) if is_cut.any() else None


def _medium_earner(comparison: Comparison, people: Sequence[Earner], age: int) -> list[str]:
    """What each law promises and can pay, for the medium earner of the middle cohort."""
    medium = [earner for earner in people if earner.name == "medium"]
    if not medium:
        return []
    earner, data = medium[len(medium) // 2], comparison.current
    ages = np.arange(age, AGES)
    years = earner.born + ages
    real = comparison.deflator(years)
    current, reformed = (real * each for each in comparison.benefits(earner, ages))
    now, after = comparison.payable(years)

    def gets(promised: Array, share: Array) -> str:
        promise = f"promises ${promised[0]:,.0f} a year at {age}"
        cut = first_cut(share)
        if years[0] > data.last_year:
            return f"{promise}."
        if cut == 0:
            return f"{promise}, and can pay ${promised[0] * share[0]:,.0f} of that."
        if cut is None:
            until = f"through {data.last_year}" if years[-1] > data.last_year else "for life"
            return f"{promise}, and can pay in full {until}."
        return (
            f"{promise}. It can pay in full until the fund runs out in {years[cut]}, when they are "
            f"{ages[cut]}, and then ${promised[cut] * share[cut]:,.0f} of ${promised[cut]:,.0f}."
        )

    who = f"To a medium earner who turns {NAMING_AGE} in {earner.born + NAMING_AGE}"
    findings = [f"{who}, current law {gets(current, now)}"]
    if comparison.changes and not np.isnan(reformed[0]):
        findings.append(f"The reform {gets(reformed, after)}")
    return findings


def _growth(comparison: Comparison, people: list[Earner], age: int) -> list[str]:
    """Say so if the change differs in old age, for the last medium earner to whom it does."""
    if not comparison.changes:
        return []
    for late in (old for old in _LATE if old > age):
        for earner in sorted(people, key=lambda e: (e.name != "medium", -e.born)):
            before, after = comparison.benefits(earner, np.array([age, late]))
            now, then = 100 * (after / before - 1)
            if abs(then - now) >= _GROWS:
                verb = "grows" if abs(then) > abs(now) and then * now >= 0 else "shifts"
                return [
                    f"The change {verb} with age: for a {earner.name.replace('_', ' ')} earner who "
                    f"turns {NAMING_AGE} in {earner.born + NAMING_AGE} it is {now:+z.1f}% at {age} "
                    f"and {then:+z.1f}% at {late}."
                ]
    return []
