"""Warnings of what is possible, but more likely a slip."""

import re

import numpy as np

from ssfund.core.errors import quoted
from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection
from ssfund.reading.tables.labels import Label
from ssfund.reading.tables.table import Table

from .words import meaning

_IN = (
    "subsid|subven|grant|transfer|contrib|cotis|cotiz|income|revenue|receipt|recette|receita|"
    "ingreso|entrate|premium|inflow|tax|appropriation|beitr|zuschuss|einnahm"
)
_OUT = (
    "expen|dépense|despesa|gasto|spesa|cost|benefit|prestation|outgo|outlay|outflow|admin|payment|"
    "refund|pension|spend|withdraw|ausgab"
)
_COMING_IN, _MOVING = re.compile(rf"\b({_IN})"), re.compile(rf"\b({_IN}|{_OUT})")
_NOT_A_FLOW = re.compile(
    r"\b(average|mean|number|index|ratio|per|gdp|required|next|balance|reserves?|assets|fund|"
    r"beneficiaries|contributors|pensioners|taxable|factor|tax rate|wages?|earnings|age)\b"
)
# Years of outgo that no real reserve reaches, and percents of each base that few costs lie outside.
_MOST_YEARS = 100
_COST_RATES = {"payroll": (1.5, 100), "GDP": (0.2, 30), "contributions": (0, np.inf)}


def unused_money(table: Table, has_income: bool) -> list[Label]:
    """The unused columns of numbers that look like money in or out."""
    return [label for c, label in table.unused if _moves_money(label, has_income) and table.seen(c)]


def _moves_money(label: Label, has_income: bool) -> bool:
    if has_income and meaning(label) == "other_income":
        return True
    words = " ".join(label.words)
    if _NOT_A_FLOW.search(words) or (not has_income and _COMING_IN.search(words)):
        return False  # with no income at all, nothing that needs it runs
    return bool(_MOVING.search(words) or (label.scale and not label.implied))


def direction(label: Label) -> str | None:
    """Whether a header's words, in a few languages, suggest income or outgo."""
    words = " ".join(label.words)
    if _NOT_A_FLOW.search(words) or not _MOVING.search(words):
        return None
    return "income" if _COMING_IN.search(words) else "outgo"


def unused_warning(labels: list[Label]) -> list[str]:
    """Name unused columns of money."""
    if not labels:
        return []
    names = ", ".join(quoted(label.text) for label in labels[:20])
    return [
        f"Not used, but it looks like money in or out: {names}. If the columns that were read do "
        "not include it, add it with --column other_income=HEADER or, with the other outgo, "
        "--column outgo=HEADER."
    ]


def reserve_warnings(p: Projection) -> list[str]:
    """Warn of a reserve in another unit than the flows."""
    years = abs(p.reserve or 0) / p.outgo[p.outgo > 0][:10].max()
    if years <= _MOST_YEARS:
        return []
    return [
        f"The reserve of {p.reserve:,.6g} is {years:,.0f} years' outgo; is it in the same unit?"
    ]


def whole_warnings(p: Projection, zero_interest: bool) -> list[str]:
    """Warn of series that make no sense as a whole, and of a slipped decimal mark or digit."""
    warnings = ["The interest rate is zero in every year."] if zero_interest else []
    paying = (p.outgo > 0) & (p.payroll > 0)
    cost_rate = float(np.median(percent_of(p.outgo, p.payroll)[paying])) if paying.any() else 15
    low, high = _COST_RATES[p.base]
    if cost_rate < low or (cost_rate > high and p.payroll[-1] > 0):
        warnings.append(
            f"Outgo is typically {cost_rate:.3g}% of {p.base}. If it is in another unit, or is "
            "itself a percent, say so in its header or with --column."
        )
    if p.income is not None and not p.income.any():
        warnings.append("Income is zero in every year.")
    elif p.income is not None and paying.any():
        times = float(np.median(p.income[paying] / p.outgo[paying]))
        if not 0.2 < times < 5:
            warnings.append(f"Income is typically {times:.3g} times outgo; are they in one unit?")
    for column in ("payroll", "outgo", "income", "benefit_tax", "gdp", "cpi"):
        values = getattr(p, column)
        before, after = (values[:-1], values[1:]) if values is not None else (np.ones(1),) * 2
        jumps = (np.minimum(before, after) > 0) & ((after > 5 * before) | (before > 5 * after))
        for index in np.flatnonzero(jumps)[:1]:
            warnings.append(
                f"{p.base if column == 'payroll' else column} jumps from {before[index]:,.6g} to "
                f"{after[index]:,.6g} in {p.first_year + index + 1}; check that cell."
            )
    return warnings
