"""m-year step-wise level percent financing: Nesbitt and Clark 1997, part I."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import SsfundError, number, whole
from ..fund.accounts import following_outgo
from ..fund.reserves import required_reserve
from ..ledger import Array, EndCondition, Ledger, solve
from ..projection import Projection, reserve_of
from ..result import Result, padded, result

# A term that aims at a bound of the corridor hits it only to within rounding.
_ROUNDING = 1e-9


def interest_test(
    obligation: float, rate: float, payroll: float, force: float
) -> tuple[float, float]:
    """A term's first contributions, and a year's interest on its obligation. Rates in percent."""
    return rate / 100 * payroll, force / 100 * obligation


@dataclass(frozen=True)
class _Rules:
    m: int
    target: float
    benefit_tax: bool
    review: bool


def stepwise(
    plan: Projection,
    actual: Projection | None,
    m: int,
    target: float,
    benefit_tax: bool,
    review: bool,
    by_year: bool,
) -> Result:
    """One row for each term or, with `by_year`, each year-end reserve against the corridor."""
    rules = _Rules(
        whole("--m", m, 1, len(plan), f"{plan.name} ends in {plan.last_year}"),
        number("--target", target, 0, 25, "it counts years of outgo"),
        benefit_tax,
        review,
    )
    experience = plan if actual is None else actual
    _check_experience(plan, experience)
    count = min(len(plan), len(experience))
    # At each year-end, the outgo still to come is the plan's, scaled to the year just seen.
    seen = experience.outgo[:count] / plan.outgo[:count]
    lower = seen * following_outgo(plan.outgo)[:count]
    upper = seen * padded(required_reserve(plan, 2)[1:], len(plan))[:count]

    terms, years = [], []
    first, fund = 0, reserve_of(plan)
    while first < count:
        term = _set_rate(plan, experience, rules, first, fund)
        rows = np.arange(first, min(first + term["years"], count))
        path = _run(experience, rules, rows, fund, term["level_rate"])
        side = np.select(
            [path < lower[rows] * (1 - _ROUNDING), path > upper[rows] * (1 + _ROUNDING)],
            ["below", "above"],
            "inside",
        )
        outside = np.flatnonzero(side[: term["years"] - 1] != "inside")
        reviewed = rules.review and len(outside) > 0
        length = int(outside[0]) + 1 if reviewed else len(rows)
        years += [
            {
                "year": plan.first_year + row,
                "start_year": term["start_year"],
                "level_rate": term["level_rate"],
                "payroll": experience.payroll[row],
                "outgo": experience.outgo[row],
                "reserve_end": path[offset],
                "lower_bound": lower[row],
                "upper_bound": upper[row],
                "corridor": str(side[offset]),
            }
            for offset, row in enumerate(rows[:length])
        ]
        first, fund = first + length, float(path[length - 1])
        ending = str(side[length - 1]) if reviewed else "term"
        terms.append(
            term
            | {"end_year": plan.first_year + first - 1, "reserve_end": fund, "ended_by": ending}
        )

    return result(
        years if by_year else terms,
        subtitle=f"m = {rules.m}; target {rules.target:g} × next year's outgo; tax on benefits "
        + ("counted" if benefit_tax else "left out")
        + ("" if actual is None else f"; experience: {actual.name}"),
        findings=_findings(terms),
        notes=_notes(plan, experience, rules, terms),
    )


def _check_experience(plan: Projection, actual: Projection) -> None:
    if actual.first_year != plan.first_year:
        raise SsfundError(
            f"--actual {actual.name} starts in {actual.first_year}, but the plan {plan.name} in "
            f"{plan.first_year}; they must start together"
        )
    if not 0.1 < actual.payroll[0] / plan.payroll[0] < 10:
        raise SsfundError(
            f"--actual {actual.name} has a first payroll of {actual.payroll[0]:g} against the "
            f"plan's {plan.payroll[0]:g}; give both in one unit"
        )


def _set_rate(
    plan: Projection, actual: Projection, rules: _Rules, first: int, fund: float
) -> dict[str, Any]:
    """The rate for a term that starts at position `first`, from what is known by then."""
    term = slice(first, min(first + rules.m, len(plan)))
    payroll_seen = actual.payroll[first - 1] / plan.payroll[first - 1] if first else 1.0
    outgo_seen = actual.outgo[first - 1] / plan.outgo[first - 1] if first else 1.0
    ledger = Ledger(plan.interest_rate[term])
    payroll = payroll_seen * plan.payroll[term]
    outgo = ledger.value(outgo_seen * plan.outgo[term])
    taxed = ledger.value(outgo_seen * plan.tax_on_benefits[term], plan.benefit_tax_timing)
    target = rules.target * outgo_seen * following_outgo(plan.outgo)[term][-1]

    obligation = float(outgo.sum() + target * ledger.to_year_end[-1] - fund)
    pv_payroll = float(ledger.value(payroll).sum())
    cost_rate = 100 * obligation / pv_payroll
    per_point = ledger.fund(0, ledger.value(payroll / 100, plan.tax_timing))
    unfinanced = ledger.fund(fund, rules.benefit_tax * taxed - outgo)
    contribution, interest = interest_test(obligation, cost_rate, payroll[0], 100 * ledger.force[0])
    return {
        "start_year": plan.first_year + first,
        "end_year": None,
        "years": len(payroll),
        "reserve_start": fund,
        "obligation": obligation,
        "pv_payroll": pv_payroll,
        "cost_rate": cost_rate,
        "level_rate": float(solve(unfinanced, per_point, EndCondition(target))),
        "first_contribution": contribution,
        "interest_on_obligation": interest,
        "covers_interest": bool(contribution >= interest),
    }


def _run(actual: Projection, rules: _Rules, rows: Array, fund: float, rate: float) -> Array:
    """Year-end reserves as experience has them, at a fixed rate."""
    ledger = Ledger(actual.interest_rate[rows])
    taxes = ledger.value(rate / 100 * actual.payroll[rows], actual.tax_timing)
    taxed = ledger.value(actual.tax_on_benefits[rows], actual.benefit_tax_timing)
    return ledger.fund(fund, taxes + rules.benefit_tax * taxed - ledger.value(actual.outgo[rows]))


def _findings(terms: list[dict[str, Any]]) -> list[str]:
    reviews = sum(term["ended_by"] != "term" for term in terms)
    covered = sum(term["covers_interest"] for term in terms)
    return [
        f"Terms: {len(terms)}. Cut short by a review: {reviews}. First year's contributions cover "
        f"interest on the obligation: {covered}."
    ]


def _notes(
    plan: Projection, actual: Projection, rules: _Rules, terms: list[dict[str, Any]]
) -> list[str]:
    notes = ["The corridor runs from one year's outgo to two years' discounted outgo."]
    if terms[-1]["years"] < rules.m:
        notes.append(f"Terms are shortened to end with the data, in {plan.last_year}.")
    if len(actual) < len(plan):
        notes.append(f"Experience ends in {actual.last_year}.")
    if rules.benefit_tax and plan.benefit_tax is None:
        notes.append("The data has no tax on benefits, so the level rate is all of the income.")
    if rules.review and not 1 <= rules.target < 2:
        notes.append("The target lies outside the corridor, so reviews keep it from being reached.")
    return notes
