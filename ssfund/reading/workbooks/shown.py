"""What a spreadsheet shows of a stored value. All three workbook formats come through here.

Number formats are codes as in ECMA-376 Part 1, 18.8.31.
"""

import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from ssfund.reading.grid import Percent, Scaled

# Day 0 of each date system. The first is right from March 1900, as Excel has a 29 February 1900.
EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_LAST_DAY = 2_950_000
_RAISED = dict(zip("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
# Text in quotes, in brackets or after a backslash is only a label.
_LABELS = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*\]|[_*].')
_CURRENCY = re.compile(r"[ $€£¥().]|\b(us|usd|eur|gbp|chf|cad|aud|jpy|sek|nok|dkk|kr)\b")
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=]) *(-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?)\]")
_TESTS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "<>": operator.ne}
_TESTS |= {">": operator.gt, ">=": operator.ge}
_SUFFIXES = {1e3: "k|thousands?", 1e6: "m[mn]?|mio|millions?", 1e9: "bn?|mrd|billions?"}
_SUFFIXES |= {1e12: "tn|trn|trillions?"}
# The first mark that a format has gives its kind. Letters beside a digit's place are a label,
# unless the digits are parts of a second. The letters e and b are the year of an era.
_KINDS = {
    "percent": "%",
    "number": r"(?i)^(?!.*s\.0).*[0#?]",
    "date": r"(?i)[dmyhs]|(?<![a-z])(g*e+|bb+)(?![a-z])",
}


class _Section(NamedTuple):
    """A part of a format, for the numbers that pass its test."""

    test: tuple[str, float] | None
    kind: str
    divisor: float
    unit: float | None


def _section(code: str) -> _Section:
    bare = re.sub("(?i)general", "0", _LABELS.sub("", code))
    kind = next((kind for kind, mark in _KINDS.items() if re.search(mark, bare)), "")
    unquoted = "".join(re.findall(r"(?i)[a-z ]+(?![-+])", bare)) if kind == "number" else ""
    written = "".join(map("".join, _LABELS.findall(code))) + unquoted
    label = _CURRENCY.sub("", written.lower())
    condition, commas = _CONDITION.search(code), re.search(r"[0#](,+)[^0#]*$", bare)
    return _Section(
        (condition[1], float(condition[2])) if condition else None,
        kind,
        1000.0 ** min(len(commas[1]), 4) if commas else 1.0,
        next((size for size, words in _SUFFIXES.items() if re.fullmatch(words, label)), None),
    )


@dataclass(frozen=True)
class Style:
    """A cell's number format, whether its font is raised, and its workbook's day 0."""

    code: str = ""
    raised: bool = False
    epoch: datetime = EPOCH_1900

    @cached_property
    def _sections(self) -> list[_Section]:
        """The sections that show digits. One with a dash for zero says nothing of units."""
        sections = map(_section, _SECTION.findall(self.code))
        return [section for section in sections if section.kind] or [_section("0")]

    @cached_property
    def _scales(self) -> bool:
        return any(section.divisor > 1 or section.unit for section in self._sections)

    def number(self, value: float) -> Any:
        """Show a stored number as a percent, a date, a scaled amount, a footnote or itself."""
        if self.raised:
            return self.text(f"{value:.15g}")
        section = self._sections[0]
        if section.test:
            passed = (
                s for s in self._sections if not s.test or _TESTS[s.test[0]](value, s.test[1])
            )
            section = next(passed, section)
        if section.kind == "percent":
            return Percent(f"{100 * value:.15g}")
        if section.kind == "date" and 0 <= value < _LAST_DAY:
            moment = self.epoch + timedelta(seconds=round(86_400 * value))
            return moment if value >= 1 else moment.time()
        if not self._scales:
            return value
        scaled = Scaled(value)
        scaled.divisor, scaled.unit, scaled.code = section.divisor, section.unit, self.code
        return scaled

    def text(self, text: str) -> str:
        """Show stored text that is all in the cell's own font."""
        return joined([(text, True)]) if self.raised else text


def joined(runs: Iterable[tuple[str, bool]]) -> str:
    """Join the runs of a text. A raised run becomes a footnote mark."""
    parts = list(runs)
    # A letter on its own stays: the Trustees print one for "about zero".
    alone = all(raised or not text.strip() for text, raised in parts)

    def mark(sign: str) -> str:
        return _RAISED.get(sign, sign if alone or sign.isspace() else "*")

    return "".join("".join(map(mark, text)) if raised else text for text, raised in parts)
