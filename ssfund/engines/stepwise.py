"""m-year step-wise level percent financing: Nesbitt and Clark 1997, part I."""

from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError, listed, spans
from ssfund.core.ledger import Array
from ssfund.core.projection import (
    Projection,
    base_words,
    first_year_of,
    ledger_of,
    reserve_of,
    tax_base_of,
)
from ssfund.core.remarks import Topic, on, routine
from ssfund.core.reshape import held
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.corridor import Course, Rule, before, untaxed
from ssfund.fund.outcome import Debt
from ssfund.fund.spending import paid_for

_SIDES = ("inside", "above", "below")


def interest_test(
    obligation: float, rate: float, payroll: float, force: float
) -> tuple[float, float]:
    """A term's first contributions, and a year's interest on its obligation. Rates in percent."""
    return rate / 100 * payroll, force / 100 * obligation


def stepwise(rule: Rule, actual: Projection | None, by_year: bool, reformed: Array) -> Result:
    """One row for each term or, with `by_year`, each year-end reserve against the corridor.

    `reformed` is the experience's benefits before any review, in percent of current law's.
    """
    plan = rule.plan
    experience = plan if actual is None else actual
    _check_experience(plan, experience)
    lived = Accounts.of(untaxed(held(experience, min(len(plan), len(experience)))))
    course = rule.follow(lived)
    terms, years = _terms(rule, lived, course), plan.years[: len(course.rate)]
    yearly = {
        "year": years,
        "start_year": np.maximum.accumulate(years * course.starts),
        "level_rate": course.rate,
        "payroll": lived.payroll,
        "outgo": course.level * lived.outgo,
        "reserve_end": course.fund,
        "lower_bound": course.lower,
        "upper_bound": course.upper,
        "corridor": [_SIDES[side] for side in course.side],
        "tax_base": lived.tax_base,
    }
    findings = _findings(terms)
    if rule.benefit_share is not None:
        levels = course.level * reformed[: len(years)]
        yearly["benefit_level"] = levels
        for term in terms:
            term["benefit_level"] = levels[term["start_year"] - plan.first_year]
        findings.append(_benefit_levels(years, levels))
    findings += _given_back(rule, experience, lived, course)
    notes, warnings = rule.remarks()
    if (is_zero := course.level <= 0).any():
        warnings.append(
            f"In {spans(years[is_zero])} the cut is at its limit of 100%: no benefits are paid, "
            "and the rule would cut more if it could."
        )
    warnings += Debt.of(plan, lived.in_debt(course.fund)).warnings("This financing")
    if experience.base != plan.base:
        warnings.append(
            f"The plan's base is '{plan.base}', but that of {experience.name} is "
            f"'{experience.base}'. Unless they are one thing, the rates are wrong."
        )
    return result(
        yearly if by_year else terms,
        subtitle=rule.describe() + ("" if actual is None else f"; experience: {actual.name}"),
        findings=findings,
        notes=_notes(plan, experience, rule, terms) + notes,
        warnings=warnings,
    )


def _terms(rule: Rule, lived: Accounts, course: Course) -> list[dict[str, Any]]:
    """Each term's valuation, from what was known on its first day."""
    plan, count = rule.plan, len(course.rate)
    opening = before(course.fund, reserve_of(plan))
    payroll_seen = before(rule.seen(lived.payroll, plan.payroll))
    outgo_seen = before(rule.seen(lived.outgo, plan.outgo))
    obligation = course.level * outgo_seen * rule.owed[:count] - opening
    pv_payroll = payroll_seen * rule.term_value(plan.payroll)[:count]
    firsts, terms = np.flatnonzero(course.starts).tolist(), []
    for first, end in zip(firsts, [*firsts[1:], count], strict=True):
        cost_rate = 100 * obligation[first] / pv_payroll[first]
        payroll, force = payroll_seen[first] * plan.payroll[first], ledger_of(plan).force[first]
        contribution, interest = interest_test(obligation[first], cost_rate, payroll, 100 * force)
        terms.append(
            {
                "start_year": plan.first_year + first,
                "end_year": plan.first_year + end - 1,
                "years": min(rule.m, len(plan) - first),
                "reserve_start": opening[first],
                "obligation": obligation[first],
                "pv_payroll": pv_payroll[first],
                "cost_rate": cost_rate,
                "level_rate": course.rate[first],
                "first_contribution": contribution,
                "interest_on_obligation": interest,
                "covers_interest": bool(contribution >= interest),
                "reserve_end": course.fund[end - 1],
                "ended_by": _SIDES[course.side[end - 1]] if course.reviews[end - 1] else "term",
                "years_in_debt": int(lived.in_debt(course.fund)[first:end].sum()),
            }
        )
    return terms


def _check_experience(plan: Projection, actual: Projection) -> None:
    if actual.first_year != plan.first_year:
        raise SsfundError(
            f"{actual.name} starts in {actual.first_year}, but the plan {plan.name} in "
            f"{plan.first_year}; they must start together",
            about="--actual",
            advice=f"start the plan then, with --first-year {actual.first_year}"
            * (plan.first_year < actual.first_year < plan.last_year),
        )
    if plan.fund and actual.fund and plan.fund != actual.fund:
        raise SsfundError(
            f"{actual.name} is for {actual.fund}, but the plan for {plan.fund}", about="--actual"
        )
    if "contributions" in (plan.base, actual.base) and plan.base != actual.base:
        raise SsfundError(f"{actual.name} and {plan.name} need the same base", about="--actual")
    if (year := first_year_of(actual, tax_base_of(actual) <= 0)) is not None:
        raise SsfundError(
            f"{actual.name} has no {actual.base} in {year} to set a rate on", about="--actual"
        )
    if not 0.1 < actual.payroll[0] / plan.payroll[0] < 10:
        raise SsfundError(
            f"{actual.name} starts with {base_words(plan).amount} of "
            f"{actual.payroll[0]:g} against the plan's {plan.payroll[0]:g}; give both in one unit",
            about="--actual",
        )


def _findings(terms: list[dict[str, Any]]) -> list[str]:
    reviews = sum(term["ended_by"] != "term" for term in terms)
    covered = sum(term["covers_interest"] for term in terms)
    if len(terms) == 1:
        covers = "cover" if covered else "do not cover"
        return [
            f"The rate is set once. Its first year's contributions {covers} interest on the "
            "obligation."
        ]
    return [
        f"The rate is set {len(terms)} times. A review cuts short {reviews} of those terms, and in "
        f"{covered} the first year's contributions cover interest on the obligation."
    ]


def _given_back(rule: Rule, experience: Projection, lived: Accounts, course: Course) -> list[str]:
    """What pays for a first term with a lower rate or higher benefits than the plan's own."""
    if rule.plan.income is None or experience.income is None:
        return []
    rate, own, level, gifts = course.rate[0], rule.own_rates[0], course.level[0], []
    if rate < own - 0.005:
        gifts.append(f"cuts the rate from {own:.2f}% to {rate:z.2f}%")
    if level > 1.0005:
        gifts.append(f"raises benefits by {100 * (level - 1):.1f}%")
    if not gifts:
        return []
    # Reviews cut terms short until the fund is in its corridor, so follow it to a full term's end.
    is_full_end = np.append(course.starts[1:], True) & ~course.reviews
    count = int(is_full_end.argmax()) + 1
    unchanged = Accounts.of(replace(experience, reserve=lived.reserve))
    next_outgo = course.level * lived.next_outgo
    source = paid_for(unchanged, rule.plan.first_year, course.fund[:count], next_outgo)
    return on(Topic.PAID_FOR, [f"The first term {listed(gifts)}. That is paid for {source}."])


def _benefit_levels(years: Array, levels: Array) -> str:
    lowest = int(levels.round(9).argmin())
    start = f"Benefits start at {levels[0]:.1f}% of what current law schedules"
    if f"{levels[lowest]:.1f}" == f"{levels[0]:.1f}":
        return f"{start}, and are never lower."
    return f"{start}. They reach their lowest in {years[lowest]}, at {levels[lowest]:.1f}%."


def _notes(
    plan: Projection, actual: Projection, rule: Rule, terms: list[dict[str, Any]]
) -> list[str]:
    notes = [routine("The corridor runs from one year's outgo to two years' discounted outgo.")]
    if terms[-1]["years"] < rule.m:
        notes.append(routine(f"Terms are shortened to end with the data, in {plan.last_year}."))
    if any(term["level_rate"] < 0 for term in terms):
        notes.append("A rate below zero is a refund: the fund exceeds what its term needs.")
    if len(actual) < len(plan):
        notes.append(f"Experience ends in {actual.last_year}.")
    if rule.benefit_tax and plan.benefit_tax is not None:
        tax = base_words(plan).tax
        notes.append(routine(f"level_rate is {tax} alone, as payroll_tax_rate is in levelrate."))
    elif rule.benefit_tax and plan.other_income is None:
        notes.append("The data has no tax on benefits, so the level rate is all of the income.")
    if rule.review and not 1 <= rule.target < 2:
        notes.append("The target lies outside the corridor, so reviews keep it from being reached.")
    return notes
