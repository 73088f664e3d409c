"""The three or four figures that a reader takes away."""

import pandas as pd

from ssfund.commands.lifetime import lifetime
from ssfund.core.base import PAYROLL
from ssfund.core.words import LARGEST_SHARE, of_all
from ssfund.fund.accounts import Accounts, is_in_balance
from ssfund.fund.funded import own_ratios
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import extra_interest
from ssfund.fund.sampling import share_of
from ssfund.fund.shortfall import key_years, level_rise, shortfall_in
from ssfund.output.page import KeyFigure

from .payers import earner_options, payable_change, quoted_cohorts
from .runs import NOW, Runs

# A gap of less than this, in percent of the base, prints as none.
NO_GAP = 0.005


def key_figures(runs: Runs, side: str) -> list[KeyFigure]:
    """The figures that answer the scheme's own question.

    For a scheme with a reserve they are the fund's date and the gap, and then the chance and the
    earner if the data gives them.
    """
    if runs.kind is Kind.PAY_AS_YOU_GO:
        return [*shortfalls(runs, side), _level_rise(runs, side)]
    if runs.kind is Kind.FUNDED:
        return [*funded_ratios(runs), fund_date(runs, side)]
    figures = [fund_date(runs, side), gap(runs, side), _chance(runs, side), _earner(runs, side)]
    known = [figure for figure in figures if figure is not None]
    return known if len(known) > 2 else [*known, _payable(runs, side)]


def shortfalls(runs: Runs, side: str) -> list[KeyFigure]:
    """The shortfall in the first year, at its peak and in the last year, beside current law's."""
    p = runs.projection(side)
    if is_in_balance(p):
        return [KeyFigure(f"Through {p.last_year} income and outgo are", "in balance")]
    accounts = Accounts.of(p)
    first, peak, last = key_years(accounts)
    figures = []
    for at in sorted({first, peak, last}):
        size, beside = shortfall_in(p, accounts, at)
        what = "shortfall" if accounts.is_short[at] else "surplus"
        is_peak = at == peak and accounts.is_short[at]
        if side != NOW:
            beside = "; ".join(filter(None, [beside, _shortfall_now(runs, at, is_peak, what)]))
        when = "at its peak, in" if is_peak else "in"
        figures.append(KeyFigure(f"The {what} {when} {p.years[at]}", size, beside))
    return figures


def _shortfall_now(runs: Runs, at: int, is_peak: bool, what: str) -> str:
    """Current law's figure beside a reform's "shortfall" or "surplus": that year's, or its peak."""
    p = runs.projection(NOW)
    accounts = Accounts.of(p)
    if is_peak and accounts.is_short.any():
        return f"current law peaks at {shortfall_in(p, accounts, key_years(accounts)[1])[0]}"
    was = "shortfall" if accounts.is_short[at] else "surplus"
    size = shortfall_in(p, accounts, at)[0]
    return f"{size if was == what else f'a {was} of {size}'} under current law"


def _level_rise(runs: Runs, side: str) -> KeyFigure:
    sign, unit = ("", "points") if runs.base is PAYROLL else ("%", f"of {runs.base.name}")

    def size(of: str) -> str:
        rise = level_rise(Accounts.of(runs.projection(of)))
        return f"{rise:.2f}{sign}" if rise >= NO_GAP else "none"

    label = f"The {'' if side == NOW else 'further '}level rise needed from {runs.data.first_year}"
    needed = size(side)
    beside = [] if needed == "none" else [unit]
    if side != NOW:
        beside.append(f"{size(NOW)} under current law")
    return KeyFigure(label, needed, "; ".join(beside))


def funded_ratios(runs: Runs) -> list[KeyFigure]:
    """A funded plan's own ratios, which no reform moves."""
    beside = "by its own table, without any reform" if runs.reforms else "by its own table"
    return [
        KeyFigure(f"Funded ratio, end of {year}", f"{ratio:.1f}%", beside)
        for year, ratio in own_ratios(runs.data)
    ]


def fund_date(runs: Runs, side: str) -> KeyFigure:
    """When the fund runs out, beside current law's date."""
    year, now, last = runs.depletion(side), runs.depletion(NOW), runs.data.last_year
    beside = ""
    if side != NOW:
        ends = str(now) if year else f"It runs out in {now}"
        beside = f"{ends if now else 'It lasts'} under current law"
    subject = "Its cash" if runs.kind is Kind.FUNDED else "The fund"
    if year is None:
        return KeyFigure(f"{subject} lasts through", str(last), beside or "The data ends then")
    return KeyFigure(f"{subject} runs out in", str(year), beside)


def share_closed(share: float) -> str:
    """The percent of a gap that is closed."""
    if abs(share) > LARGEST_SHARE:
        return f"over {LARGEST_SHARE}%" if share > 0 else f"under −{LARGEST_SHARE}%"
    return f"{of_all(share)}%" if round(share) >= 0 else f"−{of_all(-share)}%"


def gap(runs: Runs, side: str) -> KeyFigure:
    """The share of the gap that a reform closes, or else the gap or the surplus itself."""
    after = runs.summary(side).table.iloc[0]
    years, balance = after["years"], -runs.gap(side)
    if runs.is_withheld(side):
        extra = extra_interest(runs.projection(NOW), runs.projection(side))
        return KeyFigure("Until then the higher yield adds", extra, "and nothing after")
    if side == NOW or runs.gap(NOW) < NO_GAP:
        what = "gap" if balance <= -NO_GAP else "surplus"
        return KeyFigure(
            f"The {years}-year {what} is", f"{abs(balance):.2f}%", f"of {runs.base.name}"
        )
    share = runs.closed(side)
    if round(share) < 0:
        label = f"The reform widens the {years}-year gap by"
        return KeyFigure(label, share_closed(-share), f"to {-balance:.2f}{runs.base.percent}")
    is_depleted = runs.kind is not Kind.PAY_AS_YOU_GO and pd.notna(after["depletion_year"])
    if round(balance, 9) < 0:
        # What is left is given once, as the further rise.
        beside = f"Gap: {runs.gap(NOW):.2f}{runs.base.percent}"
    else:
        beside = "But too late to keep the fund out of debt" if is_depleted else "No gap is left"
    label = f"Share of the {years}-year gap that the reform closes"
    return KeyFigure(label, share_closed(share), beside)


def _chance(runs: Runs, side: str) -> KeyFigure | None:
    if (chance := runs.chance(side)) is None:
        return None
    percent = 100 * chance.lasting / chance.paths
    share = f"{percent:.0f}" if 1 <= percent <= 99 else share_of(chance.lasting, chance.paths)
    label = f"The chance that it lasts through {chance.year}"
    return KeyFigure(label, f"{share}%", f"in {chance.paths:,} random futures")


def _earner(runs: Runs, side: str) -> KeyFigure | None:
    if (lives := runs.if_possible(lifetime, side, **earner_options(runs))) is None:
        return None
    year = quoted_cohorts(lives.table)[-1]
    row = lives.table[(lives.table["earner"] == "medium") & (lives.table["year"] == year)].iloc[0]
    if side == NOW:
        payable = of_all(100 * row["benefits_payable"] / row["benefits"])
        label = f"A medium earner turning 65 in {year} can be paid"
        return KeyFigure(label, f"{payable}%", "of promised lifetime benefits")
    if pd.isna(row["benefits_change"]):
        return None
    promised, payable = _signed(row["benefits_change"]), _signed(payable_change(row))
    label = f"Benefits of a medium earner turning 65 in {year}"
    beside = f"Their payroll tax: {_signed(row['whole_tax_change'])}"
    return KeyFigure(label, f"Promised: {promised}\nPayable: {payable}", beside)


def _signed(percent: float) -> str:
    if pd.isna(percent):
        return "unknown"
    if abs(percent) < 0.05:
        return "same"
    return f"{'+' if percent > 0 else '−'}{abs(percent):.{0 if abs(percent) >= 10 else 1}f}%"


def _payable(runs: Runs, side: str) -> KeyFigure:
    payable = runs.by_year(side).set_index("year")["payable"]
    label = f"In its worst year, {payable.idxmin()}, it can pay"
    if runs.depletion(side) is None:
        label = f"Through {runs.data.last_year} it can pay"
    return KeyFigure(label, f"{of_all(payable.min())}%", "of promised benefits")
