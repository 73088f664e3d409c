"""What pays for a lower tax or higher benefits: the fund that is there, or surpluses to come."""

import numpy as np

from ssfund.core.ledger import Array, percent_of

from .accounts import Accounts

# A fund is large if it is this many years' outgo above what a rule asks for.
LARGE_EXCESS = 2.0


def years_of_outgo(years: float) -> str:
    """A fund's size in words, such as "23 years' outgo"."""
    count = _rounded(years)
    return "1 year's outgo" if count == "1" else f"{count} years' outgo"


def _rounded(years: float) -> str:
    return f"{round(years, 0 if abs(years) >= 10 else 1):z,g}"


def opening_years(accounts: Accounts) -> float:
    """The opening fund in years of the first year's outgo; NaN if that year has none."""
    return float(percent_of(accounts.reserve, accounts.outgo[0])) / 100


def paid_for(
    before: Accounts, first_year: int, fund: Array, next_outgo: Array | None = None
) -> str:
    """The words that follow "is paid for", of a change that gives money back.

    `before` is the scheme without the change. `fund` has the year-end balances with it, through
    the last year that counts, and `next_outgo` each following year's outgo if the change moves it.
    """
    last, opening = len(fund) - 1, opening_years(before)
    next_outgo = before.next_outgo if next_outgo is None else next_outgo
    ratios = np.nan_to_num(percent_of(fund, next_outgo[: last + 1]) / 100, nan=np.inf)
    lowest = int(ratios.round(9).argmin())
    if opening - max(ratios[lowest], 0) >= 1:
        end = "a debt" if round(ratios[lowest], 1) < 0 else _rounded(ratios[lowest])
        return (
            f"by running the fund down from {years_of_outgo(opening)} to {end} by "
            f"{first_year + lowest}"
        )
    otherwise = float(percent_of(before.fund[last], before.next_outgo[last])) / 100
    if not otherwise > ratios[last]:
        return "out of surpluses that would have been saved"
    return (
        f"out of surpluses that would have been saved: the fund ends {first_year + last} with "
        f"{years_of_outgo(ratios[last])}, in place of {_rounded(otherwise)}"
    )


def cut_notes(accounts: Accounts, first_year: int, what: str, fund: Array) -> list[str]:
    """Say what pays for `what`, if it leaves a smaller `fund` at the end than no change does."""
    last = len(fund) - 1
    if not fund[last] < accounts.fund[last] - 0.005 * accounts.per_point[last]:
        return []
    return [f"{what} is a cut in the tax. It is paid for {paid_for(accounts, first_year, fund)}."]
