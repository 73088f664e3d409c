"""Check one typed reply, and turn it into a value."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ssfund.core.errors import quoted, spans
from ssfund.reading.tables.labels import stated_unit
from ssfund.reading.tables.numbers import read_number

NONE = "none"


class WrongReply(Exception):
    """What is wrong with a reply, and what to type."""


class Picked(NamedTuple):
    """The `positions` of some columns, and any `unit` that was typed after them."""

    positions: list[int]
    unit: str = ""


def word_in(reply: str, words: Sequence[str]) -> str:
    """The one word that a reply starts."""
    started = [word for word in words if reply and word.lower().startswith(reply.lower())]
    exact = [word for word in started if word.lower() == reply.lower()]
    if not exact and len(started) != 1:
        raise WrongReply(f"Type {' or '.join(words)}.")
    return (exact or started)[0]


def one_of(reply: str, allowed: Collection[int]) -> int:
    """A whole number, such as a year or a place in a list."""
    if not re.fullmatch("[0-9]{1,4}", reply) or int(reply) not in allowed:
        raise WrongReply(f"Type one of {spans(sorted(set(allowed)))}.")
    return int(reply)


def number_in(reply: str, marks: Mapping[str, str]) -> float:
    """Read an amount. One such as 1.234 is read as the file writes its own, or else refused.

    `marks` has the file's decimal mark under each separator that its numbers use.
    """
    number = read_number(reply)
    if number is None or number.footnote or abs(number.value()) > 1e40:
        raise WrongReply("Type a number, such as 0 or 1250.5.")
    mark = marks.get("," if "," in reply else ".", "")
    if number.is_ambiguous and not mark:
        small, large = sorted((number.value("."), number.value(",")), key=abs)
        raise WrongReply(f"{reply} could be two numbers. Type {large:.0f} or {small:.4f}.")
    return number.value(mark)


def percent_in(reply: str) -> float:
    """Read a yearly rate. None is in the thousands, so a point or a comma is a decimal mark."""
    if read_number(reply) is None:
        raise WrongReply("Type a percent, such as 4 or 3.5.")
    rate = number_in(reply, {".": ".", ",": ","})
    if not -20 <= rate <= 100:
        raise WrongReply("Type a percent from -20 to 100.")
    if 0 < abs(rate) < 0.2 and "%" not in reply:
        raise WrongReply(f"Type {100 * rate:g} for {100 * rate:g}%, or {rate:g}% if you mean that.")
    return rate


def columns_in(
    reply: str, listed: Collection[int], taken: Mapping[int, str], adds: bool, needed: bool
) -> Picked:
    """Columns by number, as in "3", "3+4" or "3 (millions)". `taken` has the others' roles."""
    if reply.lower() in (NONE, "no", "n", "0", "-"):
        if needed:
            raise WrongReply("This one is needed. Type its column's number.")
        return Picked([])
    bare, unit = stated_unit(reply)
    if not re.fullmatch(r"[0-9]{1,4}([ ,+]+[0-9]{1,4})*", bare):
        forms = ["a column's number", *["several, as in 3+4"] * adds, *[NONE] * (not needed)]
        raise WrongReply(f"Type {', or '.join(forms)}.")
    positions = [int(number) - 1 for number in re.findall("[0-9]+", bare)]
    for position in positions:
        if position in taken:
            raise WrongReply(
                f"Column {position + 1} is already {taken[position]}. Type b to go back."
            )
        if position not in listed:
            raise WrongReply(f"The list has no column {position + 1}. Type l to see it again.")
    if len(set(positions)) < len(positions):
        raise WrongReply(f"{quoted(reply)} has a column twice.")
    if len(positions) > 1 and not adds:
        raise WrongReply("Type one column only.")
    return Picked(positions, "" if unit is None else reply[len(bare) :].strip(" ()"))
