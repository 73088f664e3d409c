"""An earner's expected taxes and retirement benefits over a life."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError, listed, number
from ssfund.core.ledger import Array, percent_of
from ssfund.core.remarks import Remark, Topic, routine
from ssfund.core.result import Result, fraction_warnings, result
from ssfund.core.words import of_all
from ssfund.demography.model import AGES, SEXES
from ssfund.fund.outcome import depletion_year
from ssfund.reforms.levers.change import Unknown
from ssfund.reforms.model.comparison import Comparison
from ssfund.reforms.model.earner import (
    FIRST_AGE,
    NAMING_AGE,
    Earner,
    steady_earner,
    typical_earners,
)
from ssfund.reforms.model.economy import Economy

from .earners import checked_pay

_AGES = np.arange(FIRST_AGE, AGES)
# From each age's mid-year, when its flows fall, to the 65th birthday.
_TO_65 = NAMING_AGE - (_AGES + 0.5)
_LEFT_OUT = (
    "Left out: disability, spouses' and survivors' benefits, the tax on benefits, and longer lives "
    "among high earners."
)


def lifetime(
    comparison: Comparison,
    years: Sequence[float],
    claim_age: int,
    sexes: Sequence[str],
    discount: float | None,
    pay: float | None,
) -> Result:
    """One row for each cohort, sex and earner."""
    economy = comparison.economy
    cohorts, claim_age = comparison.cohorts(years), comparison.claim_age(claim_age)
    if not economy.model.oasi_tax:
        raise SsfundError(
            f"the reform model {economy.model.name} has no past tax rates",
            advice="give it the key oasi",
        )
    rate = economy.population.real_interest if discount is None else discount
    growth = (1 + number("--discount", rate, -5, 20) / 100) ** _TO_65
    own_pay = {} if pay is None else {"own": checked_pay(pay)}
    quoted = cohorts[len(cohorts) // 2]
    # A tax that starts above the pay of all these earners gets one more, for the reader.
    line = comparison.line_above(list(_earners(economy, quoted, claim_age, own_pay)))
    high_pay = {} if line is None else {f"${2 * line:,.0f}": 2 * line}
    people: list[Earner] = []
    to_read: list[dict[str, Any]] = []
    for year in cohorts:
        own = list(_earners(economy, year, claim_age, own_pay | high_pay))
        flows = {earner.name: _flows(comparison, earner) for earner in own}
        alive = dict(zip(SEXES, _survival(economy, year - NAMING_AGE), strict=True))
        people += own
        to_read += [
            {"earner": name, "year": year, "sex": sex} | _values(each, alive[sex], growth)
            for sex in sexes
            for name, each in flows.items()
        ]
    rows = [row for row in to_read if row["earner"] not in high_pay]
    cohort = {r["earner"]: r for r in to_read if (r["year"], r["sex"]) == (quoted, sexes[0])}
    first = comparison.current.first_year
    found = result(
        rows,
        subtitle=f"expected from age {FIRST_AGE}, valued at {NAMING_AGE} in {first} dollars at "
        f"{rate:g}% real interest; claimed at {claim_age}",
        findings=_findings(comparison, cohort, high_pay),
        notes=_notes(comparison, cohorts, to_read),
        warnings=[
            *comparison.warnings(people, [Unknown.TAXES, Unknown.BENEFITS]),
            *_borrowing(comparison, rows),
            *fraction_warnings(discount=rate),
        ],
    )
    return replace(found, table_to_read=pd.DataFrame(to_read)) if high_pay else found


def _earners(
    economy: Economy, year: int, claim_age: int, pay: Mapping[str, float]
) -> Iterator[Earner]:
    """The typical earners, and those who are named in `pay`, whose pay follows the wage index."""
    *_, maximum = typical = list(typical_earners(economy, year, claim_age))
    yield from typical
    yield Earner(economy, "twice_maximum", maximum.born, 2 * maximum.pay)
    for name, dollars in pay.items():
        yield steady_earner(economy, name, maximum.born, claim_age, dollars)


def _survival(economy: Economy, born: int) -> Array:
    """By sex: the chance of living from the first age to the middle of each."""
    mortality, k = economy.population.mortality, economy.mortality_level(born + _AGES).T
    rates = mortality.rates[:, _AGES] * np.exp(mortality.b[:, _AGES] * k)
    alive: Array = np.exp(rates / 2 - np.cumsum(rates, axis=1))
    return alive


def _flows(comparison: Comparison, earner: Earner) -> dict[str, Array]:
    """At each age, for one who is alive, in the first year's dollars."""
    years = earner.born + _AGES
    working = earner.claim_age - FIRST_AGE
    yearly = (*comparison.taxes(earner), *comparison.taxes(earner, with_di=True))
    taxes = [np.pad(tax[FIRST_AGE:], (0, len(_AGES) - working)) for tax in yearly]
    paid = [np.pad(each, (working, 0)) for each in comparison.benefits(earner, _AGES[working:])]
    payable = comparison.payable(years)
    flows = {
        "taxes": taxes[0],
        "taxes_reformed": taxes[1],
        "whole_tax": taxes[2],
        "whole_tax_reformed": taxes[3],
        "benefits": paid[0],
        "benefits_reformed": paid[1],
        "benefits_payable": paid[0] * payable[0],
        "benefits_payable_reformed": paid[1] * payable[1],
    }
    real = comparison.deflator(years)
    return {name: flow * real for name, flow in flows.items()}


def _values(flows: dict[str, Array], alive: Array, growth: Array) -> dict[str, float]:
    worth = {name: float(flow @ (alive * growth)) for name, flow in flows.items()}
    row: dict[str, float] = {}
    for suffix, taxes in (("", "taxes"), ("_reformed", "taxes_reformed"), ("_payable", "taxes")):
        benefits = f"benefits{suffix}"
        row |= {
            taxes: worth[taxes],
            benefits: worth[benefits],
            f"ratio{suffix}": float(percent_of(worth[benefits], worth[taxes])) / 100,
            f"rate_of_return{suffix}": _rate_of_return(alive * (flows[benefits] - flows[taxes])),
        }
    row["benefits_payable_reformed"] = worth["benefits_payable_reformed"]
    for name in ("taxes", "benefits"):
        row[f"{name}_change"] = 100 * (worth[f"{name}_reformed"] / worth[name] - 1)
    payable = percent_of(worth["benefits_payable_reformed"], worth["taxes_reformed"])
    row["ratio_payable_reformed"] = float(payable) / 100
    row["whole_tax_change"] = 100 * (worth["whole_tax_reformed"] / worth["whole_tax"] - 1)
    return row


def _rate_of_return(net: Array) -> float:
    """The real rate at which taxes and benefits are worth the same, in percent.

    All the taxes come first, so there is one. It is Newton's method on the log of their ratio.
    """
    taxes, benefits = np.maximum(-net, 0), np.maximum(net, 0)
    if not (taxes.sum() > 0 and benefits.sum() > 0):
        return np.nan
    force = 0.0
    for _ in range(50):
        paid, drawn = (flow * np.exp(force * _TO_65) for flow in (taxes, benefits))
        apart = paid @ _TO_65 / paid.sum() - drawn @ _TO_65 / drawn.sum()
        force += (step := np.log(drawn.sum() / paid.sum()) / apart)
        if abs(step) < 1e-12:
            break
    return float(100 * np.expm1(force))


def _findings(
    comparison: Comparison, cohort: Mapping[str, Mapping[str, Any]], high_pay: Collection[str]
) -> list[str]:
    """Sentences on one cohort and sex, whose rows are given by earner."""
    own = cohort["own" if "own" in cohort else "medium"]
    person, they = ("man", "he") if own["sex"] == "male" else ("woman", "she")
    who = (
        f"a {person} on {'your' if 'own' in cohort else 'medium'} pay who turns 65 in {own['year']}"
    )

    def expects(scheduled: float, payable: float) -> str:
        covered = (
            "All of that" if f"{payable:.2f}" == f"{scheduled:.2f}" else f"${payable:.2f} of that"
        )
        promise = f"is promised ${scheduled:.2f} in benefits for each dollar of tax"
        return f"{promise}. {covered} can be paid."

    def changes(row: Mapping[str, Any]) -> str:
        return (
            f"lifetime payroll tax by {row['whole_tax_change']:+z.1f}% and scheduled "
            f"benefits by {row['benefits_change']:+z.1f}%"
        )

    now = f"Under current law {who} {expects(own['ratio'], own['ratio_payable'])}"
    findings: list[str] = [Remark(now, topic=Topic.VERDICT)]
    if not comparison.changes or np.isnan(own["taxes_change"] + own["benefits_change"]):
        return findings
    if not np.isnan(own["ratio_reformed"]):
        reformed = expects(own["ratio_reformed"], own["ratio_payable_reformed"])
        findings.append(f"Under the reform {they} {reformed}")
    findings.append(
        f"The reform changes that {person}'s {changes(own)}. At twice the maximum it changes "
        f"{changes(cohort['twice_maximum'])}."
    )
    for name in high_pay:
        statement = (
            "No typical earner's pay reaches the line above which the new tax starts. On pay of "
            f"{name} that follows wages, the reform changes {changes(cohort[name])}."
        )
        findings.append(Remark(statement, topic=Topic.HIGH_EARNER))
    return findings


def _notes(comparison: Comparison, cohorts: Sequence[int], rows: list[dict[str, Any]]) -> list[str]:
    notes = [
        routine(
            "Taxes are OASI's part of the payroll tax, both halves, with the whole of any change "
            f"in the tax. Its change is in percent of the whole tax, with DI's part. {_LEFT_OUT}"
        )
    ]
    if cohorts[-1] - NAMING_AGE + AGES > comparison.current.last_year:
        notes.append(
            routine(
                f"After {comparison.current.last_year} wages, prices and lives keep their trends, "
                "and the payable share of benefits is held."
            )
        )
    if comparison.moves_the_maximum:
        notes.append(
            routine(
                "Newly taxed pay bears the whole tax, DI's part too, so taxes rise by more than "
                "pay does. Pay and the wage index are current law's."
            )
        )
    idle = comparison.only_on_the_fund()
    if idle:
        notes.append(
            f"{listed(idle)} changes no retired worker's own taxes or benefits, but only what the "
            "fund can pay."
        )
    elif comparison.changes and not any(
        row["taxes_change"] or row["benefits_change"] for row in rows
    ):
        names = listed(change.name for change in comparison.changes)
        notes.append(f"{names} changes nothing for this age at claim in these cohorts.")
    return notes


def _borrowing(comparison: Comparison, rows: list[dict[str, Any]]) -> list[str]:
    short = [r for r in rows if r["benefits_payable_reformed"] < r["benefits_reformed"] * 0.9995]
    if not (comparison.changes and short):
        return []
    share = min(100 * row["benefits_payable_reformed"] / row["benefits_reformed"] for row in short)
    return [
        f"Under the reform the fund runs out in {depletion_year(comparison.reformed)}, so some "
        f"earners can be paid only {of_all(share)}% of their lifetime benefits."
    ]
