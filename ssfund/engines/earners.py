"""The first year's benefit of five typical earners, as in the Trustees' Table V.C7."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..changes.base import Change
from ..errors import listed, spans, whole
from ..fund.accounts import Accounts
from ..projection import Projection
from ..reforms.earner import NAMING_AGE, typical_earners
from ..reforms.economy import Economy, best_years
from ..reforms.reform import amended
from ..result import Result, result


def earners(
    economy: Economy,
    changes: Sequence[Change],
    current: Projection,
    reformed: Projection,
    years: Sequence[float],
    claim_age: int,
) -> Result:
    """One row for each earner and cohort. `current` is the projection before the changes."""
    law, laws = economy.model.law, [amended(economy, c, "retired") for c in ((), changes)]
    claim_age = whole("--claim-age", claim_age, law.earliest_age, law.latest_age)
    first, why = current.first_year, f"the years of {current.name}"
    cohorts = sorted({whole("--year", year, first, current.last_year, why) for year in years})
    unknown = [change.name for change in changes if "benefits" in change.unknown]

    payable, later_payable = _payable(current), _payable(reformed)
    rows: list[dict[str, Any]] = []
    for year in cohorts:
        for earner in typical_earners(economy, year, claim_age):
            claimed = earner.born + claim_age
            scheduled, after = (earner.benefits(each, np.array([claim_age]))[0] for each in laws)
            after = np.nan if unknown else after
            indexed = earner.pay * economy.awi(claimed - 1) / economy.awi(earner.worked)
            percent = 100 / best_years(indexed, law.computation_years)
            real = float(economy.model.cpi(first) / economy.model.cpi(claimed))
            share, later_share = (
                v.get(max(claimed, first), np.nan) for v in (payable, later_payable)
            )
            rows.append(
                {
                    "earner": earner.name,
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
            f"The effect of {listed(unknown)} on an earner is unknown: such a score is for "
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
    found.notes += _notes(economy, changes, cohorts, claim_age, current)
    return found


def _notes(
    economy: Economy,
    changes: Sequence[Change],
    cohorts: Sequence[int],
    claim_age: int,
    data: Projection,
) -> list[str]:
    notes = ["Payable is what current law's income covers in that year, once the fund is gone."]
    if any(hasattr(change, "credit") for change in changes):
        notes.append(
            "None of these earners has pay above today's maximum, so none gets credit for any. "
            "Their pay and the wage index are current law's."
        )
    if cohorts[0] - NAMING_AGE + economy.model.law.earliest_age <= data.first_year:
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
