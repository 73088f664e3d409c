"""The least tax rise or benefit cut that meets a condition with no year in debt."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.base import PAYROLL, Base
from ssfund.core.errors import SsfundError, number, whole
from ssfund.core.ledger import Array, least, percent_of
from ssfund.core.projection import Projection, base_words, position
from ssfund.core.remarks import Remark, Topic, on
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import summary_years
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import Debt
from ssfund.fund.spending import paid_for

# Years of outgo by which a condition may be missed through rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Goal:
    """What the fund must do. Years are positions; `first` is that of the change.

    `target` is in years of outgo, but with `in_percent` it is worded in percent.
    """

    first: int
    last: int
    target: float | None
    steady: tuple[int, int] | None
    borrow: bool
    in_percent: bool = False
    counts_earlier_debt: bool = False

    @classmethod
    def of(
        cls,
        projection: Projection,
        start: int | None,
        year: int | None,
        target: float | None,
        steady: Sequence[float] | None,
        no_deficit: bool,
        borrow: bool,
    ) -> "Goal":
        """The goal that the flags ask for."""
        asked = {
            "--target": target is not None,
            "--steady": steady is not None,
            "--no-deficit": no_deficit,
        }
        if sum(asked.values()) > 1:
            flags = " and ".join(flag for flag, given in asked.items() if given)
            raise SsfundError(f"{flags} are different conditions; give one of them")
        first, pair = position(projection, "--start", start), None
        last = position(projection, "--year", year, default=summary_years(projection) - 1)
        if steady is not None:
            if len(steady) != 2 or steady[0] >= steady[1]:
                raise SsfundError(
                    "needs two years, the earlier first, as in 2038,2088", about="--steady"
                )
            pair = (
                position(projection, "--steady", steady[0]),
                position(projection, "--steady", steady[1]),
            )
            if year is not None and pair[1] > last:
                raise SsfundError(f"ends in {steady[1]:g}, after --year {year}", about="--steady")
            if pair[1] < first:
                raise SsfundError(
                    f"ends in {steady[1]:g}, before --start {start}", about="--steady"
                )
            last = max(last, pair[1])
        elif not no_deficit:
            target = number(
                "--target", 1 if target is None else target, 0, 25, "it counts years of outgo"
            )
        if first > last:
            raise SsfundError(
                f"{start} is after {projection.years[last]}; raise --year", about="--start"
            )
        return cls(first, last, target, pair, borrow)

    def margins(self, fund: Array, opening: Array, next_outgo: Array) -> tuple[Array, Array]:
        """Amounts that must not be negative, the condition's first, and their positions."""
        years = np.arange(self.first, self.last + 1)
        if self.target is not None:
            own, at = (fund - self.target * next_outgo)[years[-1:]], years[-1:]
        elif self.steady is not None:
            early, late = self.steady
            growth = percent_of(next_outgo[late], next_outgo[early]) / 100
            own, at = fund[[late]] - fund[early] * growth, np.array([late])
        else:
            own, at = (fund - opening)[years], years
        return np.concatenate([own, fund[self.debt_free]]), np.concatenate([at, self.debt_free])

    @property
    def without_a_fund(self) -> "Goal":
        """The goal of a pay-as-you-go scheme over the same years: only to end them with no debt."""
        return replace(self, target=0.0, steady=None, borrow=True)

    @property
    def debt_free(self) -> Array:
        """The positions of the years in which the change must keep the fund out of debt."""
        if self.borrow:
            return np.arange(0)
        return np.arange(0 if self.counts_earlier_debt else self.first, self.last + 1)

    def describe(self, years: Array, to_spare: bool = False) -> str:
        """The goal in words. A change that another year decides meets it with some `to_spare`."""
        end = years[self.last]
        if self.target is not None:
            size = f"{100 * self.target:g}% of" if self.in_percent else f"{self.target:g} ×"
            size = f"at least {size}" if to_spare else size
            aim = f"a fund of {size} the next year's outgo at the end of {end}"
        elif self.steady is not None:
            early, late = years[list(self.steady)]
            aim = f"a fund ratio in {late} no lower than in {early}"
        else:
            aim = f"a fund that never falls in {years[self.first]}-{end}"
        return aim if self.borrow else f"{aim}, with no debt through {end}"


@dataclass(frozen=True, eq=False)
class Problem:
    """`shape` is the share of the change that is in force in each year."""

    accounts: Accounts
    goal: Goal
    shape: Array

    def after(self, rise: float, cut: float) -> tuple[Array, Array]:
        """The year-end fund, and each next year's outgo."""
        a = self.accounts
        fund = a.fund + a.raised(rise * self.shape) + a.saved(cut * self.shape)
        next_shape = np.append(self.shape[1:], self.shape[-1])
        return fund, a.next_outgo * (1 - cut / 100 * next_shape)

    def margins(self, rise: float, cut: float) -> tuple[Array, Array]:
        """The goal's margins, in years of the largest outgo so far."""
        fund, next_outgo = self.after(rise, cut)
        margins, at = self.goal.margins(fund, self.accounts.opening(fund), next_outgo)
        scale = np.maximum.accumulate(np.maximum(self.accounts.outgo, self.accounts.payroll_tax))
        return margins / np.where(scale > 0, scale, 1)[at], at

    def size(self, of_cut: bool, given_cut: float = 0.0) -> float:
        """The least rise or cut that meets the goal, or NaN if there is none.

        The fund is linear in the change, so one step solves it. Only a ratio's denominator under a
        phased cut is not, and repeating the step is then Newton's method.
        """

        def change(size: float) -> tuple[float, float]:
            return (0.0, size) if of_cut else (size, given_cut)

        x, nudge = 0.0, 1e-3
        for _ in range(50):
            margins, nudged = (self.margins(*change(size))[0] for size in (x, x + nudge))
            slopes = (nudged - margins) / nudge
            step = float(least(margins, np.where(slopes > _ROUNDING, slopes, 0)))
            if not np.isfinite(step) or (of_cut and x + step + nudge >= 100):
                return np.nan
            x += step
            if abs(step) < 1e-11 * max(1, abs(x)):
                break
        return x if self.meets(*change(x)) else np.nan

    def meets(self, rise: float, cut: float) -> bool:
        """Whether a change meets the goal."""
        return bool(self.margins(rise, cut)[0].min() >= -_ROUNDING)


def solve(
    projection: Projection, kind: Kind, goal: Goal, ramp: int, benefit_share: float
) -> Result:
    """One row: the change, the year that binds, and the fund ratio that follows."""
    accounts, years, first, last = Accounts.of(projection), projection.years, goal.first, goal.last
    ramp = whole(
        "--ramp", ramp, 1, last - first + 1, f"the years from {years[first]} to {years[last]}"
    )
    share = number("--benefit-share", benefit_share, 0, 100, "a percent: 40, not 0.4") / 100
    if (gone := Debt.of(projection, accounts.in_debt()[:first])) and not goal.borrow:
        what = "income falls short" if kind is Kind.PAY_AS_YOU_GO else "the fund is gone"
        raise SsfundError(
            f"{what} in {gone.first}, before the change starts in {years[first]}",
            places=(projection.name,),
            advice="give an earlier --start, or allow debt on the way with --borrow",
            flags=("--start", "--borrow"),
        )
    problem = Problem(accounts, goal, np.clip((np.arange(len(years)) - first + 1) / ramp, 0, 1))
    base = base_words(projection)
    ceiling = np.inf if projection.base == "contributions" else 100
    rise_alone = _payable(problem, problem.size(of_cut=False), ceiling)
    cut_alone = problem.size(of_cut=True)
    rise = (1 - share) * rise_alone if share < 1 else 0.0
    cut = share * cut_alone if share > 0 else 0.0
    if not np.isnan(rise + cut) and not problem.meets(rise, cut):
        rise = problem.size(of_cut=False, given_cut=cut)  # where the cut is not linear
    if np.isnan(rise + cut):
        tax = "payroll tax from 0 to 100%" if base is PAYROLL else "level of contributions"
        what = "benefit cut below 100%" if np.isnan(cut) else tax
        raise SsfundError(
            f"no {what} from {years[first]} gives {goal.describe(years)}",
            places=(projection.name,),
            advice="change the condition, --start, --ramp or --benefit-share",
            flags=("--start", "--ramp", "--benefit-share"),
        )

    solved = Solved.of(projection, problem, rise, cut)
    phased = f", phased in over {ramp} years," if ramp > 1 else ""
    change = in_words(rise, cut, base, base.tax)
    findings = [f"From {years[first]}, {change}{phased} gives {solved.aim}."]
    if solved.is_tight:
        findings.append(solved.tightest_year)
    elif 0 < share < 1:
        findings.append(
            "The rise and the cut are tightest in different years, so the mix has a little to "
            f"spare. {solved.row['binding_year']} comes closest."
        )
    else:
        findings.append("The condition holds even when the tax falls to zero, so no year is tight.")
        solved.row["binding_year"] = None
    is_given_back = min(rise, cut) <= -0.005
    if kind is Kind.FUNDED and is_given_back:
        what = "tax cut" if rise < 0 else "benefit rise"
        findings = [f"The {what} that is shown would leave only {solved.aim}."]
    elif not share and not np.isnan(cut_alone):
        findings.append(f"Instead, {in_words(0, cut_alone, base, 'benefits')} would do it alone.")
    solved.row.update(tax_increase_alone=rise_alone, benefit_cut_alone=cut_alone)
    found = solved.result(findings)
    if is_given_back and kind is not Kind.FUNDED:
        found.notes.insert(0, "A negative rise or cut is the most that can be given back.")
    if 0 < benefit_share < 1:
        found.warnings.append(
            f"The benefit share is in percent: {benefit_share:g} means {benefit_share:g}%."
        )
    return found


@dataclass(frozen=True)
class Solved:
    """The fund after a rise and a cut: the table's row, and what is to be said of it.

    `aim` is the goal in words. `is_tight` says that some year has nothing to spare. `source` says
    what pays for a change that gives money back, and is empty for any other.
    """

    row: dict[str, Any]
    aim: str
    is_tight: bool
    tightest_year: str
    debt: Debt
    paths: pd.DataFrame
    source: str

    @classmethod
    def of(
        cls,
        projection: Projection,
        problem: Problem,
        rise: float,
        cut: float,
        before: Problem | None = None,
    ) -> "Solved":
        """`before` is the fund without the change, if that is more than the rise and the cut."""
        goal, accounts, years = problem.goal, problem.accounts, projection.years
        first, last = goal.first, goal.last
        fund, next_outgo = problem.after(rise, cut)
        old_fund, old_next_outgo = (before or problem).after(0, 0)
        ratios = percent_of(fund, next_outgo) / 100
        ratios[np.abs(ratios) < _ROUNDING] = 0
        margins, at = problem.margins(rise, cut)
        tightest = int(np.argmax(margins <= margins.min() + _ROUNDING))
        debt = Debt.of(projection, accounts.in_debt(fund))
        row = {
            "tax_increase": rise,
            "benefit_cut": cut,
            "tax_rate": accounts.tax_rate[last] + rise,
            "binding_year": years[at[tightest]],
            "final_ratio": ratios[last],
            "lowest_ratio": np.fmin.reduce(ratios[: last + 1]),
            "start_year": years[first],
            "end_year": years[last],
            "tax_increase_alone": np.nan,
            "benefit_cut_alone": np.nan,
            **debt.through(years[last]).columns,
        }
        if projection.gdp is not None:
            discount = accounts.ledger.to_year_end[last]
            old_discount = (before or problem).accounts.ledger.to_year_end[last]
            added = fund[last] * discount - old_fund[last] * old_discount
            gdp = accounts.worth(projection.gdp * (years >= years[first]), last)
            row["share_of_gdp"] = 100 * added / gdp
        is_condition = tightest < len(margins) - len(goal.debt_free)
        why = "the condition is just met" if is_condition else "the fund just reaches zero"
        paths = {
            "year": years,
            "before": percent_of(old_fund, old_next_outgo) / 100,
            "after": ratios,
        }
        unchanged, source = (before or problem).accounts, ""
        if fund[last] < old_fund[last] - 0.005 * accounts.per_point[last]:
            source = paid_for(unchanged, projection.first_year, fund[: last + 1], next_outgo)
        return cls(
            row=row,
            aim=goal.describe(years, to_spare=not ratios[last] < (goal.target or 0) + 0.005),
            is_tight=bool(margins[tightest] < 1e-6),
            tightest_year=f"The tightest year is {row['binding_year']}, when {why}.",
            debt=debt,
            paths=pd.DataFrame(paths)[: last + 1],
            source=source,
        )

    def result(self, findings: list[str]) -> Result:
        """The row, with its remarks on debt and its chart's series."""
        end = self.row["end_year"]
        later = Debt(tuple(year for year in self.debt.years if year > end))
        warnings = self.debt.through(end).warnings("This answer")
        if later:
            statement = f"This answer stops at {end}. After it the fund is in debt in {later}."
            advice = f"--year {later.years[-1]} counts those years."
            warnings.append(Remark(statement, advice=advice, flags=("--year",)))
        if self.source:
            findings = [*findings, *on(Topic.PAID_FOR, [f"The change is paid for {self.source}."])]
        found = result(
            [self.row],
            whole=["binding_year", "first_debt_year"],
            subtitle=self.aim,
            findings=findings,
            warnings=warnings,
        )
        binds = self.paths["year"] == self.row["binding_year"]
        return replace(found, series=self.paths.assign(binds=binds))


def _payable(problem: Problem, rise: float, ceiling: float) -> float:
    """The rise, or NaN if it takes the tax past a ceiling. A cut stops at a tax of zero."""
    goal = problem.goal
    rates, shape = (
        v[goal.first : goal.last + 1] for v in (problem.accounts.tax_rate, problem.shape)
    )
    if np.isnan(rise) or (rates + rise * shape > ceiling).any():
        return np.nan
    floor = float(least(np.nan_to_num(rates, nan=np.inf), shape))
    return max(rise, floor) if problem.meets(max(rise, floor), 0) else np.nan


def in_words(rise: float, cut: float, base: Base, otherwise: str) -> str:
    """A rise and a cut as a phrase. If both are nil, it names what is `otherwise` unchanged."""
    parts = []
    if abs(rise) >= 0.005:
        parts.append(base.tax_change("rise" if rise > 0 else "cut", f"{abs(rise):.2f}"))
    if abs(cut) >= 0.005:
        parts.append(f"a benefit {'cut' if cut > 0 else 'rise'} of {abs(cut):.2f}%")
    return " with ".join(parts) or f"a change of 0.00 in {otherwise}"
