"""The one error type, the argument checks that raise it, and the wording of messages."""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import groupby
from numbers import Real


class SsfundError(ValueError):
    """Input that ssfund cannot use. The message is one line: the place, the cause, the way out."""


class MissingColumn(SsfundError):
    """A command needs a column that the data lacks. Whoever knows its headers adds them."""

    def __init__(self, message: str, column: str = "") -> None:
        super().__init__(message)
        self.column = column


def quoted(value: object) -> str:
    """Quote a user's text for a message, short and on one line."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def amount(value: float) -> str:
    """Money for a sentence: whole units, or four digits of a small amount."""
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.4g}"


def spans(numbers: Iterable[int]) -> str:
    """Write rising years or ages as ranges: "2026-2030, 2035"."""
    runs = (
        [value for _, value in run]
        for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    )
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def listed(words: Iterable[str]) -> str:
    """Words as in a sentence, each once: "a, b and c"."""
    *most, last = dict.fromkeys(words)
    return f"{', '.join(most)} and {last}" if most else last


def nearest(word: object, choices: Iterable[str]) -> str | None:
    """The choice that a wrong word is most like, if any is near."""
    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(str(word).lower()[:100], by_lower, n=1)
    return by_lower[near[0]] if near else None


def suggestion(word: object, choices: Collection[str]) -> str:
    """Name the choice nearest to a wrong word or, if none is near, all of them."""
    near = nearest(word, choices)
    return f"did you mean '{near}'?" if near else "choose from " + ", ".join(choices)


def choice(name: str, value: object, choices: Iterable[str]) -> str:
    """Return the one of `choices` that `value` spells, in any letter case."""
    options = list(choices)
    for option in options:
        if str(value).strip().lower() == option.lower():
            return option
    raise SsfundError(f"{name} {quoted(value)} is unknown; {suggestion(value, options)}")


def number(name: str, value: object, low: float, high: float, why: str = "") -> float:
    """Return `value` if it is a number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise SsfundError(f"{name} must be a number, not {quoted(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not low <= result <= high:
        bounds = f"from {low:.10g} to {high:.10g}" if low != high else f"{low:.10g}"
        raise SsfundError(f"{name} must be {bounds}, not {result:.10g}{why and f' ({why})'}")
    return result


def whole(name: str, value: object, low: int, high: int, why: str = "") -> int:
    """Return `value` if it is a whole number from `low` to `high`."""
    result = number(name, value, low, high, why)
    if not result.is_integer():
        raise SsfundError(f"{name} must be a whole number, not {result:g}")
    return int(result)


def at_most_one(**flags: object) -> None:
    """Refuse flags that each ask for a different table."""
    given = ["--" + name.replace("_", "-") for name, value in flags.items() if value]
    if len(given) > 1:
        raise SsfundError(f"{' and '.join(given)} ask for different tables; give one of them")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place before the message of any error inside."""
    try:
        yield
    except SsfundError as error:
        raise SsfundError(f"{place}: {error}") from None
