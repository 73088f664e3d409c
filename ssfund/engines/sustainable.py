"""Measures of long-run imbalance: Lee and Yamagata 2000, Table 1 and appendix A."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.ledger import MID_YEAR, Array, percent_of, perpetuity
from ssfund.core.projection import MAX_YEARS, Projection, base_words, is_reformed
from ssfund.core.remarks import Remark, routine
from ssfund.core.reshape import carried_on
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import EXTENDED_YEARS, Horizon, window_warnings
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import Debt, depletion_sentence
from ssfund.fund.shortfall import NO_RISE, level_words
from ssfund.fund.spending import cut_notes

# Warn when interest exceeds growth by less than this many points.
NARROW_GAP = 0.75
_COLUMNS = (
    "tax_increase",
    "imbalance",
    "interest_rate",
    "outgo_growth",
    "payroll_growth",
    "tail_share",
)
# Years past the horizon for which the fund ratio is drawn, as in the paper's Figure 2.
_BEYOND = 25


def ffr(
    projection: Projection, kind: Kind, year: int | None, window: int, extended: Projection | None
) -> Result:
    """Each measure as a level tax rise and as a present value, with any debt on the way."""
    accounts, horizon = Accounts.of(projection), Horizon.of(projection, year, window)
    last, base = horizon.last, base_words(projection)
    stable = _infinite(projection, accounts, horizon, horizon.outgo_growth)
    flat_tax = float(accounts.rise(last, horizon.flat_ratio))
    measures = {
        "actuarial_balance": _balance(projection, accounts, last),
        "flat_fund_ratio": stable
        | {"tax_increase": flat_tax, "imbalance": flat_tax * stable["per_point"]},
        "stable": stable,
        "unstable": _infinite(projection, accounts, horizon, horizon.payroll_growth),
    }
    runs = dict.fromkeys(measures, (accounts, last))
    if extended is not None:
        runs["extended"] = Accounts.of(extended), EXTENDED_YEARS - 1
        measures["extended"] = _balance(extended, *runs["extended"])

    rows, cuts, warnings = [], [], _warnings(measures)
    for name, measure in measures.items():
        run, end = runs[name]
        fund = run.fund + measure["tax_increase"] * run.per_point
        debt = Debt.of(projection, run.in_debt(fund)[: end + 1])
        row: dict[str, Any] = {"measure": name} | {c: measure.get(c, np.nan) for c in _COLUMNS}
        if projection.gdp is not None:
            row["share_of_gdp"] = 100 * measure["imbalance"] / measure["gdp"]
        rows.append(row | debt.columns)
        what = f"The {name.replace('_', ' ')} row"
        warnings += debt.warnings(what)
        if name in ("actuarial_balance", "flat_fund_ratio"):
            cuts += cut_notes(accounts, projection.first_year, what, fund[: last + 1])
    warnings += window_warnings(
        projection, horizon, "flat fund ratio tax", lambda at: accounts.rise(last, at.flat_ratio)
    )
    warnings += window_warnings(
        projection,
        horizon,
        "unstable row",
        lambda at: _infinite(projection, accounts, at, at.payroll_growth)["tax_increase"],
    )
    warnings += horizon.warnings("" if extended is None else "The 300-year row counts it.")
    notes = [
        routine(
            "The flat fund ratio tax keeps the fund in step with outgo at the horizon. After it, "
            f"the stable row has {base.name} grow as outgo does, and the unstable row gives each "
            "its own growth."
        ),
        *cuts,
    ]
    if extended is not None:
        notes += [text for text in extended.notes if text not in projection.notes]
        warnings += [text for text in extended.warnings if text not in projection.warnings]
    if horizon.payroll_growth > horizon.outgo_growth + 1e-9 and stable["per_point"] > 0:
        notes.append(
            f"After the horizon outgo grows more slowly than {base.name}, so the unstable row in "
            "the end borrows against ever larger surpluses."
        )
    if kind is Kind.RESERVE:
        verdict = _verdict(projection, accounts, measures, horizon.year)
    else:
        verdict = [depletion_sentence(projection, accounts, kind)]
    if kind is Kind.PAY_AS_YOU_GO:
        verdict.append(level_words(projection, accounts))
        verdict.append("The rises in the table are for a scheme that is to keep a fund.")
    found = result(
        rows,
        whole=["first_debt_year"],
        subtitle=f"horizon {projection.first_year + last}; present values at the start of "
        f"{projection.first_year}",
        findings=[*verdict, horizon.describe(base)],
        notes=notes,
        warnings=warnings,
    )
    if extended is None:
        extended = carried_on(
            projection,
            min(last + 1 + _BEYOND, MAX_YEARS),
            horizon.payroll_growth,
            horizon.outgo_growth,
        )
    count = min(max(last + 1 + _BEYOND, len(projection)), len(extended))
    run = runs.get("extended", (Accounts.of(extended),))[0]
    paths = {
        "year": extended.years,
        "horizon": projection.years[last],
        "data_ends": projection.last_year,
    }
    for name, rise in (
        {"current_law": 0.0} | {n: m["tax_increase"] for n, m in measures.items()}
    ).items():
        paths[name] = percent_of(run.opening(run.fund + rise * run.per_point), run.outgo)
    return replace(found, series=pd.DataFrame(paths)[:count])


def _gdp(projection: Projection) -> Array:
    return np.full(len(projection), np.nan) if projection.gdp is None else projection.gdp


def _balance(projection: Projection, accounts: Accounts, last: int) -> dict[str, float]:
    return {
        "tax_increase": float(accounts.balancing_rise(last)),
        "imbalance": float(accounts.shortfall(last)),
        "gdp": float(accounts.worth(_gdp(projection), last)),
    }


def _infinite(
    projection: Projection, accounts: Accounts, horizon: Horizon, payroll_growth: float
) -> dict[str, float]:
    """A.6 and A.7; with payroll growing as outgo does, A.8 and A.9."""
    last, interest, outgo_growth = horizon.last, horizon.interest, horizon.outgo_growth

    def tail(flow: Any, growth: float, timing: float) -> float:
        return float(perpetuity(flow[last], growth, interest, timing))

    # The tax on benefits grows with outgo (footnote 13).
    tail_deficit = (
        tail(accounts.outgo, outgo_growth, MID_YEAR)
        - tail(accounts.benefit_tax, outgo_growth, accounts.benefit_tax_timing)
        - tail(accounts.payroll_tax, payroll_growth, accounts.tax_timing)
        - tail(accounts.subsidy, outgo_growth, MID_YEAR)
        - tail(accounts.other_income - accounts.subsidy, payroll_growth, MID_YEAR)
    )
    deficit = tail_deficit - accounts.fund[last]
    per_point = accounts.per_point[last] + tail(
        accounts.tax_base / 100, payroll_growth, accounts.tax_timing
    )
    discount = accounts.ledger.to_year_end[last]
    gdp = _gdp(projection)
    return {
        "gdp": accounts.worth(gdp, last) + tail(gdp, payroll_growth, MID_YEAR) * discount,
        "tax_increase": deficit / per_point,
        "imbalance": deficit * discount,
        "per_point": per_point * discount,
        "interest_rate": 100 * (interest - 1),
        "outgo_growth": 100 * (outgo_growth - 1),
        "payroll_growth": 100 * (payroll_growth - 1),
        # By size, so that it stays a share when a fund offsets the tail.
        "tail_share": 100 * abs(tail_deficit) / (abs(tail_deficit) + abs(accounts.fund[last]) or 1),
    }


def _verdict(
    projection: Projection, accounts: Accounts, measures: dict[str, dict[str, float]], year: int
) -> list[str]:
    """Sustainable means no debt in any year of the data, and no falling ratio at the horizon."""
    system = "the reformed system" if is_reformed(projection) else "the system"
    passes = measures["actuarial_balance"]["tax_increase"] < NO_RISE
    test = f"Through {year} {system} {'passes' if passes else 'fails'} the actuarial balance test."
    debt, flat = Debt.of(projection, accounts.in_debt()), measures["stable"]["tax_increase"]
    verdict = [f"{test} Its fund is in debt in {debt}." if debt else test]
    if np.isnan(flat):
        return verdict
    last, subject = projection.last_year, system.capitalize()
    if flat < NO_RISE and not debt:
        lasting = (
            f"{subject} is sustainable: it has no debt through {last}, and its fund keeps pace "
            f"with outgo in {year}."
        )
    else:
        rise = max(flat, float(accounts.solvency_rise(len(projection) - 1)))
        size = f"{rise:.2f}" if rise >= NO_RISE else "under 0.01"
        change = base_words(projection).tax_change("rise", size, is_reformed(projection))
        lasting = (
            f"{subject} is not sustainable. To be sustainable, with no debt through {last} and a "
            f"fund that keeps pace with outgo in {year}, it would need {change} from "
            f"{projection.first_year}."
        )
    return [*verdict, lasting]


def _warnings(measures: dict[str, dict[str, float]]) -> list[str]:
    endless = [name for name in ("stable", "unstable") if np.isnan(measures[name]["imbalance"])]
    warnings = [
        f"The {name} measure has no finite answer: growth reaches the interest rate."
        for name in endless
    ]
    if "stable" in endless:
        warnings.append(
            Remark(
                "For the same reason a flat fund ratio has no present value here and does not show "
                "sustainability.",
                advice="Try a later --year or a wider --growth-window.",
                flags=("--year", "--growth-window"),
            )
        )
        return warnings
    name = "stable" if endless else "unstable"
    fastest = max(measures[name]["outgo_growth"], measures[name]["payroll_growth"])
    gap = measures[name]["interest_rate"] - fastest
    if gap < NARROW_GAP:
        warnings.append(
            f"Interest exceeds growth by only {gap:.2f} points, so the years after the horizon "
            f"are {measures[name]['tail_share']:.0f}% of the {name} imbalance. Small changes in "
            "these rates move it a great deal."
        )
    return warnings
