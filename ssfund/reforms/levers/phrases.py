"""A schedule as a person would say it. Each phrase is the rest of a sentence."""

from collections.abc import Callable

from ssfund.core.errors import listed
from ssfund.core.schedule import Schedule

# Of a longer schedule, only the ends and the extremes are said.
_MOST_YEARS = 5
_UNCHANGED = "unchanged"

COLA_TERM = "A COLA is the yearly cost-of-living rise in benefits."
MAXIMUM_TERM = "Pay above the taxable maximum is not taxed today."


def points(size: float) -> str:
    """A number of points."""
    return f"{size:g} point" if abs(size) == 1 else f"{size:g} points"


def percent(size: float) -> str:
    """A percent."""
    return f"{size:g}%"


def higher(size: Callable[[float], str]) -> Callable[[float], str]:
    """Make a function that words a signed change, such as "0.3 points lower", from its `size`."""

    def say(value: float) -> str:
        if not value:
            return _UNCHANGED
        return f"{size(abs(value))} {'higher' if value > 0 else 'lower'}"

    return say


def course(schedule: Schedule, say: Callable[[float], str]) -> str:
    """A schedule in words that follow "is", such as "5% lower from 2030".

    `say` words one value. Of a long schedule only the ends and the extremes are given.
    """
    first, *later = sorted(schedule)
    if not later:
        return f"{say(schedule[first])} from {first}"
    if len(schedule) > _MOST_YEARS:
        start, end = schedule[first], schedule[later[-1]]
        extremes = dict.fromkeys([min(schedule.values()), max(schedule.values())])
        beyond = [_reached(value, say) for value in extremes if value not in (start, end)]
        way = f", by way of {listed(beyond)}" if beyond else ""
        last = f"{_reached(end, say)} by {later[-1]}"
        return f"{say(start)} in {first}, moving by a schedule to {last}{way}"
    ends = [f"{_reached(schedule[year], say)} by {year}" for year in later]
    if len(later) == 1 and not schedule[first]:
        return f"{ends[0]}, in equal steps after {first}"
    if schedule[later[0]] != schedule[first]:
        return f"{say(schedule[first])} in {first}, moving to {listed(ends)}"
    if len(later) == 1:
        return f"{say(schedule[first])} from {first}"
    return f"{say(schedule[first])} in {first}-{later[0]}, moving to {listed(ends[1:])}"


def _reached(value: float, say: Callable[[float], str]) -> str:
    """A value in words that follow "moving to"."""
    return "no change" if say(value) == _UNCHANGED else say(value)


def movement(
    schedule: Schedule, say: Callable[[float], str], first_year: int, today: float | None
) -> str:
    """What a level does: "rises from 67 to 69 by 2038", or "goes from 67 to 69 in 2030".

    It is said to rise or fall only from its level `today`. From any other, a fall could be above
    current law throughout. A start in the data's `first_year` goes without saying.
    """
    start, end = min(schedule), max(schedule)
    old, new = schedule[start], schedule[end]
    if today is None or all(value == today for value in schedule.values()):
        return f"is {course(schedule, say)}"
    if len(schedule) == 1:
        return f"{'rises' if new > today else 'falls'} from {say(today)} to {say(new)} in {start}"
    if len(schedule) > 2 or old != today:
        return f"is {say(today)} today, and is to be {course(schedule, say)}"
    since = "" if start == first_year else f" in {start}"
    return f"{'rises' if new > old else 'falls'} from {say(old)}{since} to {say(new)} by {end}"
