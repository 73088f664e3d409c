"""The first year's benefit of five typical earners, as in the Trustees' Table V.C7."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import spans, whole
from ..fund.accounts import Accounts
from ..ledger import Array
from ..projection import Projection
from ..reforms.claiming import ages_for
from ..reforms.earnings import reach
from ..reforms.economy import Economy
from ..reforms.formula import FIRST_AGE_AT_MAXIMUM, BenefitFormula, best_years, indexed_to
from ..reforms.levers import Levers
from ..reforms.reform import Reform, cola_index
from ..result import Result, result
from ..scenario.changes import Change, Provision, RateChanges, Scheduled
from ..schedule import path

# A cohort is named by the year in which it turns this age, on 1 January.
NAMING_AGE = 65


def earners(
    reform: Reform,
    changes: Sequence[Change],
    current: Projection,
    reformed: Projection,
    years: Sequence[float],
    claim_age: int,
) -> Result:
    """One row for each earner and cohort. `current` is the projection before the changes."""
    economy, law = reform.economy, reform.economy.model.law
    claim_age = whole("--claim-age", claim_age, law.earliest_age, law.latest_age)
    first, why = current.first_year, f"the years of {current.name}"
    cohorts = sorted({whole("--year", year, first, current.last_year, why) for year in years})
    unknown = [c.name for c in changes if isinstance(c, Provision | RateChanges)]
    across = [c.schedule for c in changes if isinstance(c, Scheduled) and c.name == "benefits"]

    payable, later_payable = _payable(current), _payable(reformed)
    rows: list[dict[str, Any]] = []
    for year in cohorts:
        born = year - NAMING_AGE
        claimed = born + claim_age
        factor = np.prod([1 + path(s, np.array([claimed]), 0.0) / 100 for s in across])
        for earner, pay in _careers(economy, born, claim_age).items():
            scheduled = _benefit(economy, Levers(), born, claim_age, pay)
            after = (
                np.nan
                if unknown
                else factor * _benefit(economy, reform.levers, born, claim_age, pay)
            )
            worked = born + np.arange(len(pay))
            indexed = pay * economy.awi(claimed - 1) / economy.awi(worked)
            percent = 100 / best_years(indexed, law.computation_years)
            real = float(economy.model.cpi(first) / economy.model.cpi(claimed))
            share, later_share = (
                v.get(max(claimed, first), np.nan) for v in (payable, later_payable)
            )
            rows.append(
                {
                    "earner": earner,
                    "year": year,
                    "scheduled": scheduled * real,
                    "payable": scheduled * real * share,
                    "reformed": after * real,
                    "change": 100 * (after / scheduled - 1),
                    "replacement_rate": after * percent,
                    "replacement_rate_scheduled": scheduled * percent,
                    "replacement_rate_payable": scheduled * percent * share,
                    "reformed_payable": after * real * later_share,
                }
            )

    found = result(
        rows, subtitle=f"first year's benefit in {first} dollars, claimed at {claim_age}"
    )
    short = {row["year"] for row in rows if row["reformed_payable"] < row["reformed"]}
    if unknown:
        found.warnings.append(
            f"The effect of {', '.join(unknown)} on an earner is unknown: such a score is for "
            "the whole system. The reformed benefit is left empty; write the change as a lever."
        )
    elif changes and short:
        found.warnings.append(
            f"The reformed fund is in debt when those who turn {NAMING_AGE} in "
            f"{spans(sorted(short))} claim, so their reformed benefit rests on borrowing."
        )
    if not unknown and (early := sorted({r["year"] for r in rows if np.isnan(r["reformed"])})):
        found.warnings.append(
            f"Under the reform those who turn {NAMING_AGE} in {spans(early)} cannot claim at "
            f"{claim_age}; raise --claim-age."
        )
    found.notes += _notes(reform, cohorts, claim_age, current)
    return found


def _notes(reform: Reform, cohorts: Sequence[int], claim_age: int, data: Projection) -> list[str]:
    notes = ["Payable is what current law's income covers in that year, once the fund is gone."]
    if reform.levers.tax_above_maximum or reform.levers.taxable_share:
        notes.append(
            "None of these earners has pay above today's maximum, so none gets credit for any. "
            "Their pay and the wage index are current law's."
        )
    if cohorts[0] - NAMING_AGE + reform.economy.model.law.earliest_age <= data.first_year:
        notes.append(
            f"Adjustments up to {data.first_year} are estimated from the yearly price index."
        )
    if cohorts[-1] - NAMING_AGE + claim_age > data.last_year:
        notes.append(
            f"After {data.last_year} wages and prices keep their growth. What is payable "
            "then is unknown."
        )
    return notes


def _payable(projection: Projection) -> dict[int, float]:
    accounts = Accounts.of(projection)
    shares = np.where(accounts.in_debt(), accounts.payable() / 100, 1.0)
    return dict(zip(projection.years.tolist(), shares.tolist(), strict=True))


def _careers(economy: Economy, born: int, claim_age: int) -> dict[str, Array]:
    """Pay at each age before the claim."""
    years, scaled = born + np.arange(claim_age), economy.model.earners
    pay = {name: factors[:claim_age] * economy.awi(years) for name, factors in scaled.items()}
    return pay | {"maximum": economy.maximum(years) * (years - born >= FIRST_AGE_AT_MAXIMUM)}


def _benefit(economy: Economy, levers: Levers, born: int, claim_age: int, pay: Array) -> float:
    """The first twelve months' benefit, in the dollars of the time; NaN if it cannot be claimed."""
    model, law = economy.model, economy.model.law
    eligible, claimed = np.array([born + law.earliest_age]), born + claim_age
    (retirement,), (earliest,) = ages_for(model, levers, eligible)
    if claim_age < earliest:
        return np.nan
    worked = born + np.arange(len(pay))
    maximum, wage_index = economy.maximum(worked), economy.wage_index(eligible)[0]
    monthly = indexed_to(economy, born + economy.population.indexing_age, worked) / 12 / wage_index
    (counted,) = path(levers.computation_years or {}, eligible, law.computation_years)
    aime = best_years(np.minimum(pay, maximum) * monthly, counted)
    credited = reach(economy, levers, worked).credited(levers, (pay / maximum)[:, None])[:, 0]
    credit = (credited * maximum * monthly).sum() / max(counted, (pay > 0).sum())

    formula = BenefitFormula(economy, levers, eligible)
    kept, rest = formula.parts(np.array([aime]))
    full = (kept[0] + (rest[0] + credit) * formula.shrinkage(economy)) * formula.longevity(economy)
    full *= wage_index * (1 + path(levers.new_benefits or {}, eligible, 0.0) / 100)
    # Each December's adjustment is that year's rise in prices. The last month has the next one.
    dates = np.array([eligible[0], claimed, claimed + 1])
    level = model.cpi(dates - 1) * cola_index(economy, levers, dates)
    benefit = (
        full[0] * law.claim_factor(claim_age, retirement) * (11 * level[1] + level[2]) / level[0]
    )
    if (old := levers.old_age_benefits) is not None and claim_age >= old.from_age:
        benefit *= 1 + path(old.percent, dates[1:2], 0.0)[0] / 100
    return float(benefit)
