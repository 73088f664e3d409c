"""The Trustees' summary measures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError, whole
from ssfund.core.ledger import Array, EndCondition
from ssfund.core.projection import Projection, base_words, is_reformed, position
from ssfund.core.remarks import Topic, on
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts, is_in_balance
from ssfund.fund.horizon import PERIODS
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import Debt, depletion_sentence
from ssfund.fund.shortfall import NO_RISE, level_words
from ssfund.fund.spending import paid_for


def solvency(
    projection: Projection, kind: Kind, periods: Sequence[int] | None, start: int | None
) -> Result:
    """One row of summary measures for each valuation period.

    If the longest period ends before the data does, a sentence gives the whole of the data too.
    Unless the periods were asked for, so does a further row for the reader.
    """
    accounts, count = Accounts.of(projection), len(projection)
    why = f"{projection.name} ends in {projection.last_year}"
    usual = [years for years in PERIODS if years <= count] or [count]
    asked = usual if periods is None else periods
    lengths = list(dict.fromkeys(whole("--years", years, 1, count, why) for years in asked))
    first = position(projection, "--start", start)
    if periods is None and first >= max(lengths):
        lengths.append(count)
    if first >= max(lengths):
        raise SsfundError(
            f"{start} is after the {max(lengths)}-year period",
            about="--start",
            advice="raise --years",
        )

    from_start = (np.arange(count) >= first).astype(float)
    raised, saved = accounts.raised(from_start), accounts.saved(from_start)
    too_late = Debt.of(projection, accounts.in_debt()[:first])
    notes = []

    def needed(last: int, per_unit: Array) -> float:
        if too_late:
            return float(accounts.rise(last, EndCondition(), per_unit))
        size = float(accounts.solvency_rise(last, per_unit))
        return size if np.isfinite(size) else np.nan

    def row(years: int) -> dict[str, Any]:
        rise, cut = needed(years - 1, raised), needed(years - 1, saved)
        if cut > 100:
            cut = np.nan
            notes.append(f"No benefit cut is enough for the {years}-year period.")
        fund = accounts.fund + np.nan_to_num(rise) * raised
        debt = Debt.of(projection, accounts.in_debt(fund)[:years])
        if debt and not np.isnan(rise):
            notes.append(f"With the {years}-year tax rise the fund still has to borrow in {debt}.")
        return _summary(projection, accounts, years) | {
            "tax_increase": rise,
            "benefit_cut": cut,
            "years_in_debt": len(debt.years),
            "base": projection.base,
        }

    rows = [row(years) for years in lengths]
    begin = projection.first_year + first
    findings: list[str] = [depletion_sentence(projection, accounts, kind)]
    aim = "that leaves no year of the period in debt"
    if too_late:
        aim = "that ends the period at zero, by borrowing on the way"
        gone = "Income falls short" if kind is Kind.PAY_AS_YOU_GO else "The fund is gone"
        findings.append(
            f"{gone} before {begin}, so no change from then avoids debt. The rise and the cut "
            "only repay it by the period's end."
        )
    if is_in_balance(projection):
        if any(each["actuarial_balance"] <= -0.005 for each in rows):
            findings.append(
                "The actuarial balance is below zero only because it counts a final fund of one "
                "year's outgo."
            )
    elif kind is Kind.PAY_AS_YOU_GO:
        findings.insert(1, level_words(projection, accounts))
        findings.append("The actuarial balance also counts a final fund of one year's outgo.")
    to_read = None
    if max(lengths) < count:
        all_years = row(count)
        if kind is not Kind.PAY_AS_YOU_GO:  # its level rise is for all the years
            findings.append(_whole_of_the_data(projection, all_years, begin, bool(too_late)))
        if periods is None:
            to_read = result([*rows, all_years], whole=["depletion_year"]).table
    warnings = []
    for each in rows:
        if too_late or not each["tax_increase"] < -NO_RISE:
            continue
        years, fund = each["years"], accounts.fund + each["tax_increase"] * raised
        note = (
            f"Over {years} years the rise is negative. Such a tax cut, or higher benefits, would "
            f"be paid for {paid_for(accounts, projection.first_year, fund[:years])}."
        )
        later = Debt.of(projection, accounts.in_debt(fund))
        if later and years == max(lengths):  # no column of the table then shows those years
            warnings.append(f"With the {years}-year tax cut the fund is in debt in {later}.")
        elif later:
            note += f" It would then be in debt in {later}."
        notes.append(note)
    found = result(
        rows,
        subtitle=f"the least tax rise or benefit cut from {begin} {aim}",
        findings=findings,
        notes=notes,
        warnings=on(Topic.TABLE_ROW, warnings),
        whole=["depletion_year"],
    )
    return replace(found, table_to_read=to_read)


def _whole_of_the_data(p: Projection, row: dict[str, Any], begin: int, borrows: bool) -> str:
    base, rise = base_words(p), row["tax_increase"]
    sentence = (
        f"Over all {len(p)} years of the data, to {p.last_year}, the actuarial balance is "
        f"{row['actuarial_balance']:+z.2f}{base.percent}."
    )
    if not rise >= 0.005:
        return sentence
    aim = "To repay its debt by then" if borrows else "To have no debt in any of them"
    change = base.tax_change("rise", f"{rise:.2f}", further=is_reformed(p))
    return f"{sentence} {aim}, it needs {change} from {begin}."


def _summary(projection: Projection, accounts: Accounts, years: int) -> dict[str, Any]:
    last, ledger = years - 1, accounts.ledger
    cost_rate = float(accounts.summarized_cost(last))
    balance = float(accounts.actuarial_balance(last))
    depleted = Debt.of(projection, accounts.in_debt()[:years]).first
    payable = accounts.payable()
    row = {
        "years": years,
        "income_rate": cost_rate + balance,
        "cost_rate": cost_rate,
        "actuarial_balance": balance,
        "unfunded_obligation": -accounts.fund[last] * ledger.to_year_end[last],
        "depletion_year": depleted,
        "payable_at_depletion": np.nan
        if depleted is None
        else payable[depleted - projection.first_year],
        "tax_increase": np.nan,
        "benefit_cut": np.nan,
        "end_year": projection.first_year + last,
        "payable_at_end": accounts.paid()[last],
    }
    if projection.gdp is not None:
        row["share_of_gdp"] = 100 * accounts.shortfall(last) / accounts.worth(projection.gdp, last)
    return row
