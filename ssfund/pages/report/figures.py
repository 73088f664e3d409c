"""The three or four figures that a reader takes away."""

import pandas as pd

from ssfund.commands.lifetime import lifetime
from ssfund.core.words import LARGEST_SHARE, of_all
from ssfund.fund.sampling import share_of
from ssfund.output.page import KeyFigure

from .payers import earner_options, quoted_cohorts
from .runs import NOW, Runs

# A gap of less than this, in percent of the base, prints as none.
NO_GAP = 0.005


def key_figures(runs: Runs, side: str) -> list[KeyFigure]:
    """The fund's date and the gap, and then the chance and the earner if the data gives them."""
    figures = [fund_date(runs, side), gap(runs, side), _chance(runs, side), _earner(runs, side)]
    known = [figure for figure in figures if figure is not None]
    return known if len(known) > 2 else [*known, _payable(runs, side)]


def fund_date(runs: Runs, side: str) -> KeyFigure:
    """When the fund runs out, beside current law's date."""
    year, now, last = runs.depletion(side), runs.depletion(NOW), runs.data.last_year
    beside = ""
    if side != NOW:
        ends = str(now) if year else f"It runs out in {now}"
        beside = f"{ends if now else 'It lasts'} under current law"
    if year is None:
        return KeyFigure("The fund lasts through", str(last), beside or "The data ends then")
    return KeyFigure("The fund runs out in", str(year), beside)


def share_closed(share: float) -> str:
    """The percent of a gap that is closed."""
    if abs(share) > LARGEST_SHARE:
        return f"over {LARGEST_SHARE}%" if share > 0 else f"under −{LARGEST_SHARE}%"
    return f"{of_all(share)}%" if round(share) >= 0 else f"−{of_all(-share)}%"


def gap(runs: Runs, side: str) -> KeyFigure:
    """The share of the gap that a reform closes, or else the gap or the surplus itself."""
    before, after = (runs.summary(each).table.iloc[0] for each in (NOW, side))
    years, balance = before["years"], after["actuarial_balance"]
    if side == NOW or -before["actuarial_balance"] < NO_GAP:
        what = "gap" if balance <= -NO_GAP else "surplus"
        return KeyFigure(
            f"The {years}-year {what} is", f"{abs(balance):.2f}%", f"of {runs.base.name}"
        )
    share = runs.scores(side).table["shortfall_closed"].iloc[-1]
    if round(share) < 0:
        label = f"The reform widens the {years}-year gap by"
        return KeyFigure(label, share_closed(-share), f"to {-balance:.2f}{runs.base.percent}")
    is_depleted = pd.notna(after["depletion_year"])
    if is_depleted and (runs.yield_change(side) > 0).any():
        beside = "Overstated: it counts a yield on a fund that is gone"
    elif balance <= -NO_GAP:
        beside = f"Still short: {-balance:.2f}{runs.base.percent}"
    elif round(balance, 9) < 0:
        beside = f"Still short by under 0.01{runs.base.percent}"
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
    taxes = row["whole_tax_change"]
    beside = f"Their payroll tax: {'unknown' if pd.isna(taxes) else _signed(taxes)}"
    label = f"Promised benefits of a medium earner turning 65 in {year}"
    return KeyFigure(label, _signed(row["benefits_change"]), beside)


def _signed(percent: float) -> str:
    if abs(percent) < 0.05:
        return "no change"
    return f"{'+' if percent > 0 else '−'}{abs(percent):.{0 if abs(percent) >= 10 else 1}f}%"


def _payable(runs: Runs, side: str) -> KeyFigure:
    payable = runs.by_year(side).set_index("year")["payable"]
    label = f"In its worst year, {payable.idxmin()}, it can pay"
    if runs.depletion(side) is None:
        label = f"Through {runs.data.last_year} it can pay"
    return KeyFigure(label, f"{of_all(payable.min())}%", "of promised benefits")
