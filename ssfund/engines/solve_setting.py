"""The value of any one setting of a change that meets the condition of `solve`."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import SsfundError, listed
from ssfund.core.projection import Projection, base_words, income_of
from ssfund.core.result import Result
from ssfund.fund.accounts import Accounts
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.open import OpenChange

from .search import Crossing, Search
from .solve import Goal, Problem, Solved

# The projection under the other changes and these.
Reformed = Callable[[Sequence[Change]], Projection]
# A bound that is itself excluded is approached to within this much.
_INSIDE = 0.01


@dataclass(frozen=True)
class Answer:
    """What the search found.

    `value` is just enough, or else the best there is. `crossing` is where it was found, and
    `others` are the further places at which values start or stop being enough. `quotable` is
    the value with few digits, and `gap` the tax rise that it leaves, in points.
    """

    value: float
    quotable: float
    gap: float
    crossing: Crossing | None
    others: Sequence[Crossing]
    low: float
    high: float


def find(reformed: Reformed, before: Projection, change: OpenChange, goal: Goal) -> Answer:
    """Of the values that just meet the goal, the one that departs least from current law.

    `before` is the projection without the change.
    """
    departures: dict[float, float] = {}
    errors: list[SsfundError] = []

    def gap_at(value: float) -> float:
        try:
            after = reformed([change.fill(value)])
        except SsfundError as error:
            errors.append(error)
            return math.nan
        departures[value] = _departure(before, after)
        return _gap(after, goal)

    search = Search(gap_at, *_range(change, before), change.is_whole)
    crossings = sorted(search.crossings(), key=lambda crossing: departures[crossing.enough])
    if not (gaps := search.valid):
        raise _why_none_is_valid(errors, change)
    low, high = min(gaps), max(gaps)
    if crossings:
        nearest, *others = crossings
        quotable = _quotable(nearest.enough, nearest, change)
        return Answer(nearest.enough, quotable, 0.0, nearest, others, low, high)
    # None is enough, or all are. Of values that are equally good, the smallest change is best.
    best = min(gaps, key=lambda value: (round(max(gaps[value], 0), 9), departures[value]))
    return Answer(best, _quotable(best, None, change), max(gaps[best], 0), None, (), low, high)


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


def _departure(before: Projection, after: Projection) -> float:
    """The size of a change: the value of all that it moves, up or down."""
    moved = np.abs(after.outgo - before.outgo) + np.abs(income_of(after) - income_of(before))
    moved += np.abs(after.interest_rate - before.interest_rate) / 100 * before.outgo
    return float(Accounts.of(before).worth(moved, len(before) - 1))


def solve_setting(
    before: Projection, after: Projection, change: OpenChange, goal: Goal, answer: Answer
) -> Result:
    """The row of `solve` for the projection `after` the answer, with the setting and its value."""
    gap, is_enough = answer.gap, answer.gap <= 0
    solved = Solved.of(after, _problem(after, goal), gap, 0.0, before=_problem(before, goal))
    solved.row.update(
        setting=change.path, value=answer.value if is_enough else np.nan, best_value=answer.value
    )
    quoted = answer.quotable
    x, what = _written(quoted, change), change.fill(quoted).sentence(before)
    low, high = (_written(round(end, 2), change) for end in (answer.low, answer.high))
    tried = f"from {low} to {high}"
    aim = goal.describe(after.years)
    if not is_enough:
        more = base_words(after).tax_change("rise", f"{gap:.2f}" if gap >= 0.005 else "under 0.01")
        findings = [
            f"No value of x {tried} gives {aim}.",
            f"The nearest is {x}, which would still need {more} from {after.first_year}.",
        ]
        return solved.result(findings)
    if answer.crossing is None:
        solved.row["binding_year"] = None
        findings = [
            f"Every value of x {tried} gives {solved.aim}.",
            f"The smallest change is at {x}.",
        ]
        return solved.result(findings)

    findings = [f"x is {x}. {what}", f"That gives {solved.aim}."]
    if solved.is_tight:
        findings.append(solved.tightest_year)
    else:
        solved.row["binding_year"] = None
        findings.append(f"{_written(answer.crossing.short, change)} is not enough.")
    if _gap(before, goal) <= 0:
        findings.append("The condition is met without this change, so x is as far as it can go.")
    found = solved.result(findings)
    if answer.others:
        limits = listed(_written(_quotable(c.enough, c, change), change) for c in answer.others)
        found.warnings.append(
            f"The effect of x turns back, so {x} is not the only answer. It is the smallest "
            f"change, and the condition is also just met at {limits}."
        )
    return found


def _quotable(value: float, crossing: Crossing | None, change: OpenChange) -> float:
    """A value with few digits. It is rounded to the side that is enough."""
    if change.is_whole:
        return value
    scale = 1 if abs(value) >= 1000 else 100 if abs(value) >= 10 else 1000
    if crossing is None:
        return round(value * scale) / scale
    away = math.ceil if crossing.enough > crossing.short else math.floor
    return away(round(value * scale, 6)) / scale


def _written(value: float, change: OpenChange) -> str:
    """A year has no comma."""
    return f"{value:.0f}" if change.is_year else f"{value:z,.13g}"
