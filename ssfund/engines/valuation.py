"""The indicators of a national scheme's valuation, as the ILO and Canada give them."""

from typing import Any

import numpy as np

from ssfund.core.errors import whole
from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection, base_words, first_year_of, has_own_tax_base
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.core.words import of_all
from ssfund.fund.accounts import Accounts, is_in_balance
from ssfund.fund.kind import Kind, has_a_fund
from ssfund.fund.outcome import Debt, depletion_sentence

# An indicator's value and its year. Either may be missing.
Indicator = tuple[Any, int | None]


def valuation(p: Projection, kind: Kind, years: int | None) -> Result:
    """One row for each indicator, over the first `years` of the projection or all of it."""
    why = f"{p.name} ends in {p.last_year}"
    count = len(p) if years is None else whole("--years", years, 1, len(p), why)
    accounts, end = Accounts.of(p), p.first_year + count - 1
    rates, premium_debt = _rates(p, accounts, count)
    rows = rates | _dates(p, accounts, count) | _balance_sheet(p, accounts, count)

    premium, ratio = rows["general_average_premium"][0], rows["funding_ratio"][0]
    findings: list[str] = [depletion_sentence(p, accounts, kind)]
    if premium >= 0:
        of = "the reformed tax base" if has_own_tax_base(p) else p.base
        findings.append(
            f"Contributions at a constant {premium:.2f}% of {of} would pay for outgo through "
            f"{end}, and use up any reserve by then."
        )
    elif premium < 0:
        findings.append(f"The reserve and other income alone would pay for outgo through {end}.")
    if np.isfinite(ratio):
        findings.append(
            f"Any reserve and the income through {end} are worth {of_all(ratio)}% of the outgo "
            "through then. That funding ratio counts future members and their contributions, so "
            "it is not the funded ratio of a plan."
        )
    notes = [
        routine(f"The peak is at a year's end, so {p.first_year - 1} means the opening reserve.")
    ]
    if p.benefit_tax is not None or p.other_income is not None:
        notes.append(
            "The pay-as-you-go rate is all of outgo. The general average premium is "
            f"{base_words(p).tax} alone, after other income and any tax on benefits."
        )
    if rows["reserve_peak"][1] == end:
        notes.append(f"The reserve is still rising in {end}, so its peak may come later.")
    return result(
        [{"indicator": name, "value": value, "year": year} for name, (value, year) in rows.items()],
        whole=["year"],
        subtitle=f"{p.first_year}-{end}; present values at the start of {p.first_year}",
        findings=findings,
        notes=notes,
        warnings=premium_debt.warnings("The general average premium"),
    )


def _rates(p: Projection, a: Accounts, count: int) -> tuple[dict[str, Indicator], Debt]:
    """The rates in percent of the tax base, and the years of debt under the level one."""
    last, end = count - 1, p.first_year + count - 1
    payg = percent_of(a.outgo, a.tax_base)[:count]
    peak = int(np.nan_to_num(payg, nan=-np.inf).round(9).argmax())
    untaxed = a.fund - a.ledger.fund(0, a.ledger.value(a.payroll_tax, a.tax_timing))
    premium = float(percent_of(-untaxed[last], 100 * a.per_point[last]))
    rates: dict[str, Indicator] = {
        "payg_rate_first": (payg[0], p.first_year),
        "payg_rate_peak": (payg[peak], p.first_year + peak),
        "payg_rate_last": (payg[last], end),
        "general_average_premium": (premium, end),
    }
    return rates, Debt.of(p, a.in_debt(untaxed + premium * a.per_point)[:last])


def _dates(p: Projection, a: Accounts, count: int) -> dict[str, Indicator]:
    """The turning points of the reserve. A scheme with no fund has neither peak nor exhaustion."""
    is_short = a.is_short & (not is_in_balance(p))
    falls = is_short & (a.fund < a.opening(a.fund))
    dates: dict[str, Indicator] = {
        "income_short": (np.nan, first_year_of(p, is_short[:count])),
        "total_income_short": (np.nan, first_year_of(p, falls[:count])),
        "reserve_peak": (np.nan, None),
        "reserve_exhausted": (np.nan, None),
    }
    if has_a_fund(p):
        reserves = np.append(a.reserve, a.fund[:count])
        dates["reserve_peak"] = reserves.max(), p.first_year - 1 + int(reserves.argmax())
        dates["reserve_exhausted"] = np.nan, first_year_of(p, a.in_debt()[:count])
    return dates


def _balance_sheet(p: Projection, a: Accounts, count: int) -> dict[str, Indicator]:
    """The open group's assets and outgo, as present values."""
    end, value = p.first_year + count - 1, a.ledger.value
    contributions = value(a.payroll_tax, a.tax_timing)[:count].sum()
    other = (value(a.other_income) + value(a.benefit_tax, a.benefit_tax_timing))[:count].sum()
    outgo = value(a.outgo)[:count].sum()
    return {
        "reserve": (a.reserve, p.first_year),
        "future_contributions": (contributions, end),
        "future_other_income": (other, end),
        "future_outgo": (outgo, end),
        "funding_ratio": (float(percent_of(a.reserve + contributions + other, outgo)), end),
    }
