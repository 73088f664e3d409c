"""Arguments that may be one value, several, or text as typed on a command line."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from ssfund.core.errors import SsfundError, quoted, whole
from ssfund.core.schedule import Schedule
from ssfund.reading.tables.numbers import read_number


def several(value: Any) -> list[Any]:
    """A list from one value or many. Text, a path and a DataFrame are each one value."""
    if value is None:
        return []
    is_one = isinstance(value, str | os.PathLike | pd.DataFrame | Mapping) or not isinstance(
        value, Iterable
    )
    return [value] if is_one else list(value)


def distinct(names: Sequence[str]) -> list[str]:
    """Names with a number after each repeat, to tell compared inputs apart."""
    counts = (names[: index + 1].count(name) for index, name in enumerate(names))
    return [name if n == 1 else f"{name} ({n})" for name, n in zip(names, counts, strict=True)]


def words(value: Any) -> list[str]:
    """Words from a list, from text with commas, or from both."""
    parts = (part.strip() for item in several(value) for part in str(item).split(","))
    return [part for part in parts if part]


def numbers(flag: str, value: Any) -> list[Any]:
    """One or more numbers: 16, [4, 8] or "4,8"."""
    found = [_number(flag, word) for word in words(value)]
    if not found:
        raise SsfundError("needs at least one number", about=flag)
    return found


def _number(flag: str, word: str) -> float:
    reading = read_number(word)
    if reading is None or reading.footnote:
        raise SsfundError(f"must be a number, not {quoted(word)}", about=flag)
    return reading.value()


def pairs(value: Any) -> list[tuple[str, str]]:
    """Columns and their headers, from "outgo=Cost", a list of those, or a mapping."""
    found = []
    for item in several(value):
        if isinstance(item, Mapping):
            found += [
                (str(name), str(h)) for name, headers in item.items() for h in several(headers)
            ]
            continue
        name, _, header = (part.strip() for part in str(item).partition("="))
        if not header:
            raise SsfundError(
                f"needs a name and a header, as in outgo=Cost, not {quoted(item)}", about="--column"
            )
        found.append((name, header))
    return found


def ages(value: Any) -> list[int]:
    """Ages from 65, "20,65", "60-70" or, in steps of ten, "20-100:10"."""
    found: list[int] = []
    for word in words(value):
        span, _, step = word.replace("–", "-").replace("..", "-").partition(":")
        low, dash, high = span.rpartition("-")
        ends = (low, high) if dash and low else (span, span)
        first, last = (whole("--age", _number("--age", end), 0, 999) for end in ends)
        if first > last:
            raise SsfundError(f"{word} runs backwards; write the lower age first", about="--age")
        found += range(
            first, last + 1, whole("--age's step", _number("--age", step or "1"), 1, 999)
        )
    if not found:
        raise SsfundError("needs an age, such as 65, or a range, such as 60-70", about="--age")
    return list(dict.fromkeys(found))


def ratio(value: float | str | Mapping[int, float]) -> float | Schedule:
    """A ratio, or a schedule of them: 1.5, "150%", {2026: 1.5, 2040: 1} or "2026:1.5,2040:1"."""
    if isinstance(value, Mapping):
        return value

    def multiple(word: str) -> float:
        return _number("--ratio", word) / (100 if word.endswith("%") else 1)

    text = str(value).strip("{} ")
    if ":" not in text:
        return multiple(text)
    schedule: dict[int, float] = {}
    for pair in words(text):
        year, colon, size = (part.strip() for part in pair.partition(":"))
        if not (colon and year.isdecimal() and len(year) <= 4) or int(year) in schedule:
            raise SsfundError(
                f"needs year:ratio pairs, each year once, not {quoted(pair)}", about="--ratio"
            )
        schedule[int(year)] = multiple(size)
    return schedule
