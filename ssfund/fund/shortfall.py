"""How far the income of a pay-as-you-go scheme falls short, and the level rate that closes it."""

import numpy as np

from ssfund.core.errors import listed, spans
from ssfund.core.ledger import EndCondition
from ssfund.core.projection import Projection, base_words, is_reformed
from ssfund.core.words import money

from .accounts import Accounts

# Half a unit of the last digit shown: a rise that prints as 0.00 is none.
NO_RISE = 0.005


def key_years(accounts: Accounts) -> tuple[int, int, int]:
    """The positions of the first year, the year of the largest shortfall, and the last year."""
    sizes = accounts.shortfall_rate if accounts.payroll.all() else accounts.outgo - accounts.income
    # Of shortfalls that are equal but for rounding, the first is the peak.
    return 0, int(sizes.round(9).argmax()), len(sizes) - 1


def shortfall_in(p: Projection, accounts: Accounts, at: int) -> tuple[str, str]:
    """The size of one year's shortfall or surplus, and its unit: "2.00%" and "of GDP".

    A scheme that has no base in some year, as a closed one, has amounts in place of rates.
    """
    if not p.payroll.all():
        return money(abs(accounts.outgo[at] - accounts.income[at]), p.unit), ""
    return f"{abs(accounts.shortfall_rate[at]):.2f}%", f"of {p.base}"


def shortfall_words(p: Projection, accounts: Accounts) -> str:
    """The shortfall in the first year, at its peak and in the last year."""
    subject = "Under the reform income" if is_reformed(p) else "The scheme has no fund. Its income"
    is_short = accounts.is_short
    if not is_short.any():
        return f"{subject} covers outgo in every year through {p.last_year}."
    first, peak, last = key_years(accounts)
    parts: list[str] = []
    for at in sorted({first, peak, last}):
        if is_short[at]:
            size, unit = shortfall_in(p, accounts, at)
            size = f"{size} {unit}" if unit and not parts else size
            parts.append(f"{size} {'at the peak ' if at == peak else ''}in {p.years[at]}")
    words = f"{subject} falls short of outgo by {listed(parts)}."
    return words if is_short.all() else f"{words} It covers outgo in {spans(p.years[~is_short])}."


def level_rise(accounts: Accounts) -> float:
    """The level tax rise that pays for the shortfalls of all the years, and leaves no fund."""
    return float(accounts.rise(len(accounts.outgo) - 1, EndCondition()))


def level_words(p: Projection, accounts: Accounts) -> str:
    """The level rise, and how it carries money from one year to another."""
    rise, period = level_rise(accounts), f"Over the {len(p)} years to {p.last_year}"
    further = is_reformed(p)
    if not rise >= NO_RISE:
        return f"{period} taken together, no {'further ' if further else ''}rise is needed."
    change = base_words(p).tax_change("rise", f"{rise:.2f}", further)
    debts = "the shortfall and the opening debt" if accounts.reserve < 0 else "the shortfall"
    words = f"{period}, {change}, level from {p.first_year}, closes {debts}."
    fund = accounts.fund + rise * accounts.per_point
    if (in_debt := accounts.in_debt(fund)).any():
        return f"{words} It means borrowing in {spans(p.years[in_debt])}."
    if np.any(fund > 1e-9 * accounts.outgo):
        return f"{words} Its early surpluses must be saved, with interest."
    return words
