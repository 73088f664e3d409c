"""The value of any one setting of a change that meets the condition of `solve`."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ssfund.core.errors import SsfundError, listed
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection, base_words, income_of
from ssfund.core.result import Result
from ssfund.fund.accounts import Accounts
from ssfund.fund.kind import has_a_fund
from ssfund.fund.outcome import Debt
from ssfund.reforms.levers.change import Change, Today
from ssfund.reforms.levers.open import OpenChange

from .search import Crossing, Search
from .solve import Goal, Problem, Solved

# The projection under the other changes and these.
Reformed = Callable[[Sequence[Change]], Projection]
# A bound that is itself excluded is approached to within this much.
_INSIDE = 0.01
# With fewer points than these to spare, a value is exact, or near enough to be called just enough.
_EXACT, _NEAR = 1e-6, 0.005


@dataclass(frozen=True)
class Answer:
    """What the search found.

    `value` is just enough, or else the best there is. `crossing` is where it was found, and
    `others` are the further places at which values start or stop being enough. `quotable` is
    the value with few digits, and `gap` the tax rise that it leaves, in points. `acts_from` is
    the position of the first year in which x makes a difference, if there is one.
    """

    value: float
    quotable: float
    gap: float
    crossing: Crossing | None
    others: Sequence[Crossing]
    low: float
    high: float
    acts_from: int | None


def find(reformed: Reformed, before: Projection, change: OpenChange, goal: Goal) -> Answer:
    """Of the values that just meet the goal, the one that departs least from current law.

    `before` is the projection without the change.
    """
    departures: dict[float, float] = {}
    errors: list[SsfundError] = []
    outcomes: list[Projection] = []

    def gap_at(value: float) -> float:
        try:
            after = reformed([change.fill(value)])
        except SsfundError as error:
            errors.append(error)
            return math.nan
        outcomes.append(after)
        departures[value] = _departure(before, after)
        return _gap(after, goal)

    search = Search(gap_at, *_range(change, before), change.is_integer)
    crossings = sorted(search.crossings(), key=lambda crossing: departures[crossing.enough])
    if not (gaps := search.valid):
        raise _why_none_is_valid(errors, change)
    low, high = min(gaps), max(gaps)
    differs = np.any(
        [_moved(outcomes[0], after) > 1e-12 * after.outgo for after in outcomes], axis=0
    )
    acts_from = int(differs.argmax()) if differs.any() else None
    if crossings:
        nearest, *others = crossings
        # Where the effect leaps over the goal, no value just meets it.
        others = [other for other in others if change.is_integer or other.spare < _NEAR]
        quotable = _quotable(nearest.enough, nearest, change)
        return Answer(nearest.enough, quotable, 0.0, nearest, others, low, high, acts_from)

    def rank(value: float) -> tuple[float, float, bool]:
        """Of values that are equally good, a small change is best, and then an end of the range."""
        return round(max(gaps[value], 0), 9), departures[value], low < value < high

    best = min(gaps, key=rank)  # none is enough, or all are
    quotable = _quotable(best, None, change)
    return Answer(best, quotable, max(gaps[best], 0), None, (), low, high, acts_from)


def refuse_too_late(after: Projection, goal: Goal, answer: Answer) -> None:
    """Refuse an x that acts only after the last year that counts, or after the fund is gone."""
    if answer.acts_from is None:
        return
    year = after.years[answer.acts_from]
    if answer.acts_from > goal.last:
        raise SsfundError(
            f"x first has an effect in {year}, after the last year that counts, "
            f"{after.years[goal.last]}",
            places=(after.name,),
            advice="start the change earlier, or raise --year",
            flags=("--year",),
        )
    accounts = Accounts.of(after)
    gone = Debt.of(after, accounts.in_debt()[: answer.acts_from])
    if gone and not goal.borrow:
        fate = "the fund is gone" if has_a_fund(after) else "income falls short"
        raise SsfundError(
            f"{fate} in {gone.first}, before x first has an effect in {year}",
            places=(after.name,),
            advice="start the change earlier, or allow debt on the way with --borrow",
            flags=("--borrow",),
        )
    falls = (accounts.fund < accounts.opening(accounts.fund))[goal.first : answer.acts_from]
    if goal.target is None and goal.steady is None and answer.gap > 0 and falls.any():
        raise SsfundError(
            f"the fund falls in {after.years[goal.first + falls.argmax()]}, before x first has an "
            f"effect in {year}",
            places=(after.name,),
            advice="count deficits from a later year with --start",
            flags=("--start",),
        )


def _range(change: OpenChange, data: Projection) -> tuple[float, float]:
    low, high = change.setting.low, change.setting.high
    if not change.is_year:
        return low + _INSIDE if change.setting.excludes_low else low, high
    low, high = max(low, data.first_year), min(high, data.last_year)
    if low > high:
        raise SsfundError(
            f"no year of {data.name}, {data.first_year}-{data.last_year}, fits in the place of x",
            advice="write the schedule's years in order",
            places=(change.place,),
        )
    return low, high


def _why_none_is_valid(errors: Sequence[SsfundError], change: OpenChange) -> SsfundError:
    """A fault that does not turn on x comes up at most values."""
    if not errors:
        return SsfundError(f"no tax rate measures the gap at any value of {change.path}")
    commonest = Counter(error.args for error in errors).most_common(1)[0][0]
    return next(error for error in errors if error.args == commonest)


def _problem(projection: Projection, goal: Goal) -> Problem:
    return Problem(Accounts.of(projection), goal, np.ones(len(projection)))


def _gap(projection: Projection, goal: Goal) -> float:
    """The level tax rise from the first year, in points, that the goal still needs."""
    return _problem(projection, goal).size(of_cut=False)


def _moved(before: Projection, after: Projection) -> Array:
    """By year, all the money that a change moves, up or down."""
    moved = np.abs(after.outgo - before.outgo) + np.abs(income_of(after) - income_of(before))
    moved += np.abs(after.interest_rate - before.interest_rate) / 100 * before.outgo
    return np.asarray(moved)


def _departure(before: Projection, after: Projection) -> float:
    """The size of a change: the value of all that it moves."""
    return float(Accounts.of(before).worth(_moved(before, after), len(before) - 1))


def solve_setting(
    before: Projection,
    after: Projection,
    change: OpenChange,
    goal: Goal,
    answer: Answer,
    is_needed: bool,
    today: Today,
) -> Result:
    """The row of `solve` for the projection `after` the answer, with the setting and its value.

    If the other changes cannot stand without this one, it `is_needed` and `before` is current law.
    """
    is_enough = answer.gap <= 0
    solved = Solved.of(after, _problem(after, goal), answer.gap, 0.0, before=_problem(before, goal))
    solved.row.update(
        setting=change.path, value=answer.value if is_enough else np.nan, best_value=answer.value
    )
    crossing, x = answer.crossing, as_pasted(answer.quotable)
    span = f"from {as_pasted(round(answer.low, 2))} to {as_pasted(round(answer.high, 2))}"
    utmost = change.setting.utmost
    if not is_enough:
        size = f"{answer.gap:.2f}" if answer.gap >= 0.005 else "under 0.01"
        more = base_words(after).tax_change("rise", size)
        aim, still = goal.describe(after.years), f"would still need {more} from {after.first_year}"
        findings = [f"No value of x {span} gives {aim}.", f"The nearest is {x}, which {still}."]
        if utmost:
            findings = [f"No value of x gives {aim}, even with {utmost}.", f"That {still}."]
    elif crossing is None:
        solved.row["binding_year"] = None
        findings = [
            f"Every value of x {'that it can take' if utmost else span} gives {solved.aim}.",
            f"So there is no one answer. The table shows the fund with an x of {x}.",
        ]
    else:
        what = change.fill(answer.quotable).sentence(before, today)
        findings = [f"x is {x}. {what}", f"That gives {solved.aim}."]
        if crossing.spare < _EXACT:
            findings.append(solved.tightest_year)
        else:
            findings += [
                f"{as_pasted(_next_short(answer.quotable, crossing, change))} is not enough.",
                f"With {x}, the year with the least to spare is {solved.row['binding_year']}.",
            ]
        if not is_needed and _gap(before, goal) <= 0:
            findings.append(
                "The condition is met without this change, so x is as far as it can go."
            )

    found = solved.result(findings)
    if answer.others:
        limits = listed(as_pasted(_quotable(c.enough, c, change)) for c in answer.others)
        found.warnings.append(
            f"The effect of x turns back, so {x} is not the only answer: the condition is also "
            f"just met at {limits}. Of these, {x} moves the least money."
        )
    if is_needed:
        found.notes.append(
            "The other changes cannot stand without this one. So any share of GDP, and the "
            "chart's fund before the change, set all of them against current law."
        )
    shown = {"value": answer.quotable if is_enough else np.nan, "best_value": answer.quotable}
    return replace(found, table_to_read=found.table.assign(**shown))


def _scale(value: float, change: OpenChange) -> int:
    """How many of the steps in which a value is quoted make one unit."""
    if change.is_integer or abs(value) >= 1000:
        return 1
    return 100 if abs(value) >= 10 else 1000


def _quotable(value: float, crossing: Crossing | None, change: OpenChange) -> float:
    """A value with few digits. It is rounded to the side that is enough."""
    if change.is_integer:
        return value
    scale = _scale(value, change)
    if crossing is None:
        return round(value * scale) / scale
    away = math.ceil if crossing.enough > crossing.short else math.floor
    # Beside a jump, even the last digits decide which side a value is on.
    return away(round(value * scale, 6) if crossing.spare < _EXACT else value * scale) / scale


def _next_short(quotable: float, crossing: Crossing, change: OpenChange) -> float:
    """The neighbour of a quoted value, on the side that is not enough."""
    step = 1 / _scale(crossing.enough, change)
    return quotable + math.copysign(step, crossing.short - crossing.enough)


def as_pasted(value: float) -> str:
    """A value as a change takes it, with no commas."""
    return f"{value:z.13g}"
