"""Five tax policies and what each leaves behind: Lee and Yamagata 2000, Tables 2 and 3."""

from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import Projection, base_words, deflator, is_reformed
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts, tax_after
from ssfund.fund.horizon import Horizon, window_warnings
from ssfund.fund.outcome import Debt
from ssfund.fund.spending import cut_notes


def policies(
    projection: Projection, year: int | None, window: int, constant_dollars: bool, by_year: bool
) -> Result:
    """One row for each policy or, with `by_year`, its path through the whole projection."""
    accounts, horizon = Accounts.of(projection), Horizon.of(projection, year, window)
    prices, words = deflator(projection, constant_dollars)
    last, tables, cuts, warnings = horizon.last, [], [], []
    for policy, (rise, fund) in _paths(accounts, horizon).items():
        tax = accounts.tax_rate + rise
        debt = Debt.of(projection, accounts.in_debt(fund)[: None if by_year else last + 1])
        what = f"The {policy.replace('_', ' ')} policy"
        if policy == "current_law" and is_reformed(projection):
            what = "The reform with no further rise"
        warnings += debt.warnings(what)
        cuts += cut_notes(accounts, projection.first_year, what, fund[: last + 1])
        if by_year:
            columns: dict[str, Any] = {
                "year": projection.years,
                "tax_rate": tax,
                "reserve_end": fund / prices,
                "fund_ratio": percent_of(accounts.opening(fund), accounts.outgo),
            }
        else:
            after = tax_after(accounts, fund[last], last, horizon.outgo_growth, horizon.interest)
            columns = {
                "tax_start": tax[:1],
                "tax_end": tax[last],
                "final_reserve": fund[last] / prices[last],
                "sustainable_tax": after,
                "increase_after": after - tax[last],
                **debt.columns,
            }
        tables.append(pd.DataFrame({"policy": policy, **columns}))

    of = "its base" if projection.base == "payroll" else projection.base
    notes = [routine(f"Tax rates are {base_words(projection).tax} alone, in percent of {of}.")]
    warnings += horizon.warnings()
    warnings += window_warnings(
        projection, horizon, "flat fund ratio tax", lambda at: accounts.rise(last, at.flat_ratio)
    )

    def further_rise(at: Horizon) -> Array:
        lasting = tax_after(accounts, accounts.fund[last], last, at.outgo_growth, at.interest)
        return np.asarray(lasting - accounts.tax_rate[last])

    if not by_year:
        warnings += window_warnings(projection, horizon, "first row's further rise", further_rise)
    if by_year and last < len(projection) - 1:
        notes.append(
            routine("After the horizon each rise stays as it is; pay-as-you-go follows cost.")
        )
    if horizon.outgo_growth >= horizon.interest:
        warnings.append(
            "Outgo grows as fast as interest at this horizon. The sustainable tax then only holds "
            "the fund ratio; no tax balances an infinite horizon."
        )
    return result(
        pd.concat(tables, ignore_index=True),
        whole=[] if by_year else ["first_debt_year"],
        subtitle="; ".join(filter(None, [f"horizon {projection.first_year + last}", words])),
        prices=words,
        findings=[
            f"The sustainable tax rests on interest of {100 * (horizon.interest - 1):.2f}% and "
            f"growth of {100 * (horizon.outgo_growth - 1):.2f}% a year."
        ],
        notes=notes + cuts,
        warnings=warnings,
    )


def _paths(accounts: Accounts, horizon: Horizon) -> dict[str, tuple[Array, Array]]:
    """Each policy's tax rise and year-end fund in every year."""
    last, count = horizon.last, len(accounts.payroll)
    level, ramp = np.ones(count), np.minimum(np.arange(count) / last, 1)
    rises = {
        "current_law": 0 * level,
        "actuarial_balance": accounts.balancing_rise(last) * level,
        "flat_fund_ratio": accounts.rise(last, horizon.flat_ratio) * level,
        "linear": accounts.rise(last, horizon.flat_ratio, accounts.raised(ramp)) * ramp,
    }
    paths = {name: (rise, accounts.fund + accounts.raised(rise)) for name, rise in rises.items()}
    return paths | {"paygo": _paygo(accounts)}


def _paygo(accounts: Accounts) -> tuple[Array, Array]:
    """Current law while the fund lasts; then the tax that ends every year at zero."""
    ledger = accounts.ledger
    gone = np.logical_or.accumulate(accounts.in_debt())
    filled = np.where(gone, -accounts.fund, 0) * ledger.to_year_end
    rise = percent_of(
        np.diff(filled, prepend=0), ledger.value(accounts.tax_base, accounts.tax_timing)
    )
    return rise, np.where(gone, 0, accounts.fund)
