"""The one error type, the argument checks that raise it, and the wording of messages."""

import math
import re
import shlex
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from difflib import get_close_matches
from itertools import groupby
from numbers import Real
from typing import Any, Self


class SsfundError(ValueError):
    """Input that ssfund cannot use. The message is one line: the place, the cause, the way out.

    It is made of parts, so that no caller need read or rewrite its text:

        places: about statement; advice

    `about` is the flag or key whose value is wrong, if the statement is the rest of a sentence
    that starts with it. `flags` are those that the advice names, of the command's own.
    """

    def __init__(
        self,
        statement: str = "",
        *,
        about: str = "",
        advice: str = "",
        flags: tuple[str, ...] = (),
        places: tuple[str, ...] = (),
    ) -> None:
        self.statement, self.about, self.advice = statement, about, advice
        self.flags, self.places = flags, places
        super().__init__(str(self))

    def __str__(self) -> str:
        cause = f"{self.about} {self.statement}" if self.about else str(self.statement)
        message = ": ".join([*self.places, cause])
        return f"{message}; {self.advice}" if self.advice else message

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has the same parts, whatever arguments a subclass takes."""
        return ValueError.__new__, (type(self), *self.args), vars(self)

    def but(self, **parts: Any) -> Self:
        """The same error, with other values for some of its parts."""
        if unknown := [name for name in parts if not hasattr(self, name)]:
            raise TypeError(f"an error has no part {unknown[0]!r}")
        changed = copy(self)
        vars(changed).update(parts)
        changed.args = (str(changed),)
        return changed

    def at(self, place: str) -> Self:
        """The same error, with a place before any that it has."""
        return self.but(places=(place, *self.places))


class MissingColumn(SsfundError):
    """A command needs a column that the data lacks. Whoever knows its headers adds them."""

    def __init__(self, statement: str, column: str = "", *, advice: str = "") -> None:
        super().__init__(statement, advice=advice)
        self.column = column


class MissingSetting(SsfundError):
    """A change would work on the data if one more of its own fields were filled in."""


def quoted(value: object) -> str:
    """Quote a user's text for a message, short and on one line."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def shell_word(text: str) -> str:
    """An argument as every common shell reads it alike: in double quotes, if it needs any."""
    posix = shlex.quote(text)
    return posix if posix == text or re.search(r'["$`!\\]', text) else f'"{text}"'


def amount(value: float) -> str:
    """A figure of the user's own table, for a message: whole units, or four digits."""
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
    raise SsfundError(f"{quoted(value)} is unknown", about=name, advice=suggestion(value, options))


def number(name: str, value: object, low: float, high: float, why: str = "") -> float:
    """Return `value` if it is a number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise SsfundError(f"must be a number, not {quoted(value)}", about=name)
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not low <= result <= high:
        bounds = f"from {low:.10g} to {high:.10g}" if low != high else f"{low:.10g}"
        raise SsfundError(f"must be {bounds}, not {result:.10g}{why and f' ({why})'}", about=name)
    return result


def whole(name: str, value: object, low: int, high: int, why: str = "") -> int:
    """Return `value` if it is a whole number from `low` to `high`."""
    result = number(name, value, low, high, why)
    if not result.is_integer():
        raise SsfundError(f"must be a whole number, not {result:g}", about=name)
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
        raise error.at(place) from None
