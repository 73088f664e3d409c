"""Measures of long-run imbalance: Lee and Yamagata 2000, Table 1 and appendix A."""

from typing import Any

import numpy as np

from ..fund.accounts import Accounts
from ..fund.horizon import EXTENDED_YEARS, Horizon
from ..ledger import MID_YEAR, perpetuity
from ..projection import Projection
from ..result import Result, result

# Warn when interest exceeds growth by less than this many points.
NARROW_GAP = 0.75


def ffr(
    projection: Projection, year: int | None, window: int, extended: Projection | None
) -> Result:
    """Each measure as a level tax rise and as a present value."""
    accounts, horizon = Accounts.of(projection), Horizon.of(projection, year, window)
    balance = _balance(accounts, horizon.last)
    stable = _infinite(accounts, horizon, horizon.outgo_growth)
    unstable = _infinite(accounts, horizon, horizon.payroll_growth)
    flat_tax = float(accounts.rise(horizon.last, horizon.flat_ratio))
    flat = {**stable, "tax_increase": flat_tax, "imbalance": flat_tax * stable["per_point"]}
    measures = {
        "actuarial_balance": balance,
        "flat_fund_ratio": flat,
        "stable": stable,
        "unstable": unstable,
    }
    if extended is not None:
        measures["extended"] = _balance(Accounts.of(extended), EXTENDED_YEARS - 1)
    extras = ("interest_rate", "outgo_growth", "payroll_growth", "tail_share")
    rows = [
        {"measure": name, "tax_increase": row["tax_increase"], "imbalance": row["imbalance"]}
        | {extra: row.get(extra, np.nan) for extra in extras}
        for name, row in measures.items()
    ]
    return result(
        rows,
        subtitle=f"horizon {projection.first_year + horizon.last}; present values on "
        f"1 January {projection.first_year}",
        findings=[_verdict(balance["tax_increase"], stable["tax_increase"]), horizon.describe()],
        warnings=_warnings(measures),
    )


def _balance(accounts: Accounts, last: int) -> dict[str, float]:
    rise = -float(accounts.actuarial_balance(last))
    return {"tax_increase": rise, "imbalance": rise / 100 * float(accounts.payroll_value(last))}


def _infinite(accounts: Accounts, horizon: Horizon, payroll_growth: float) -> dict[str, float]:
    """A.6 and A.7; with payroll growing as outgo does, A.8 and A.9."""
    last, interest, outgo_growth = horizon.last, horizon.interest, horizon.outgo_growth

    def tail(flow: Any, growth: float, timing: float) -> float:
        return float(perpetuity(flow[last], growth, interest, timing))

    # The tax on benefits grows with outgo (footnote 13).
    tail_deficit = (
        tail(accounts.outgo, outgo_growth, MID_YEAR)
        - tail(accounts.benefit_tax, outgo_growth, accounts.benefit_tax_timing)
        - tail(accounts.payroll_tax, payroll_growth, accounts.tax_timing)
    )
    deficit = tail_deficit - accounts.fund[last]
    per_point = accounts.per_point[last] + tail(
        accounts.payroll / 100, payroll_growth, accounts.tax_timing
    )
    discount = accounts.ledger.to_year_end[last]
    return {
        "tax_increase": deficit / per_point,
        "imbalance": deficit * discount,
        "per_point": per_point * discount,
        "interest_rate": 100 * (interest - 1),
        "outgo_growth": 100 * (outgo_growth - 1),
        "payroll_growth": 100 * (payroll_growth - 1),
        # By size, so that it stays a share when a fund offsets the tail.
        "tail_share": 100 * abs(tail_deficit) / (abs(tail_deficit) + abs(accounts.fund[last]) or 1),
    }


def _verdict(to_horizon: float, for_ever: float) -> str:
    # Half a unit of the last digit shown: a rise that prints as 0.00 is none.
    passes = to_horizon < 0.005
    test = f"The system {'passes' if passes else 'fails'} the actuarial balance test"
    if np.isnan(for_ever):
        return f"{test}."
    if for_ever < 0.005:
        return f"{test} {'and' if passes else 'but'} is sustainable on the stable measure."
    link = "but" if passes else "and"
    return f"{test} {link} is not sustainable: that takes {for_ever:.2f} more points of payroll."


def _warnings(measures: dict[str, dict[str, float]]) -> list[str]:
    endless = [name for name in ("stable", "unstable") if np.isnan(measures[name]["imbalance"])]
    warnings = [
        f"The {name} measure has no finite answer: growth reaches the interest rate."
        for name in endless
    ]
    if "stable" in endless:
        warnings.append(
            "For the same reason a flat fund ratio has no present value here and does not show "
            "sustainability. Try a later --year or a wider --growth-window."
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
