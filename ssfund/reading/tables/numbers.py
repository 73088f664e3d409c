"""Numbers and years as people type them."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from typing import Any

from ssfund.reading.grid import Percent

# Superscripts go before Unicode normalization, which would turn them into digits.
_SUPERSCRIPTS = re.compile("[¹²³⁰⁴-⁹⁽⁾ªºᵃ-ᵛᶜᶠʰ-ʸⁱⁿ]+")
_SYMBOLS = re.compile(r"[*†‡§]+|(?<=[^\s$])\s*(?:\[\w{1,2}\]|\((?:\d|[a-h])\))\s*$")
_MINUS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060"))
_CURRENCY = re.compile(r"(?:US|CA|C|AU|A)?\$|[€£¥₹]|\b(?:USD|EUR|GBP|CAD|AUD|CHF|JPY)\b")
_LETTER = re.compile(r"^[a-h] ?(?=-?\d)|(?<=[\d%]) ?[a-hpr]$")
_SHAPE = re.compile(r"([-+]?) ?([\d.,' ]*\d[.,]?)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3}")
_PLAIN = re.compile(r"-?\d{1,30}(\.\d{0,30})?", re.ASCII)
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?"
_TIME = r"(?:[ t][\d:.]+ ?(?:[ap]m|z)?)?"
# Each has the year as its first group. A fiscal year such as 2026-27 has its end as the second.
_YEARS = [
    re.compile(pattern)
    for pattern in (
        r"(?:[cf]y ?|fiscal )?(\d{4})(?: ?[-/] ?(\d\d|\d{4}))?(?:年度?|년)?",
        rf"(\d{{4}})[-/.]\d\d?[-/.]\d\d?{_TIME}()",
        rf"\d\d?[-/.]\d\d?[-/.](\d{{4}}){_TIME}()",
        rf"(?:\d\d?[- .]+)?{_MONTH}[- ](?:\d\d?,? )?(\d{{4}})()",
    )
]
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True, slots=True)
class CellNumber:
    """A cell's value if the decimal mark is a point, and if it is a comma; None if invalid so."""

    with_point: float | None
    with_comma: float | None
    percent: bool = False
    footnote: bool = False

    @property
    def mark(self) -> str:
        """The decimal mark that this cell proves, if it proves one."""
        if self.with_point is None:
            return ","
        return "." if self.with_comma is None else ""

    @property
    def is_ambiguous(self) -> bool:
        """Whether the cell, such as 1,234, is a different number under each mark."""
        return not self.mark and self.with_point != self.with_comma

    def value(self, mark: str = ".") -> float:
        """Give the number. The decimal `mark` decides only an ambiguous cell."""
        value = self.with_comma if (self.mark or mark) == "," else self.with_point
        assert value is not None
        return value


def clean(text: str) -> str:
    """Drop footnote symbols from a text, and make its characters and minus signs plain."""
    text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub("", text)).translate(_MINUS)
    return " ".join(_SYMBOLS.sub("", text).replace("’", "'").split())


def read_number(cell: Any) -> CellNumber | None:
    """Read one cell, or return None if it is no number."""
    if isinstance(cell, str):
        return _read_text(cell) if len(cell) <= 80 else None
    is_real = isinstance(cell, float) or (isinstance(cell, Real) and not isinstance(cell, bool))
    if not is_real or not math.isfinite(cell):
        return None
    return CellNumber(float(cell), float(cell), percent=isinstance(cell, Percent))


@lru_cache(maxsize=4096)  # finding, reading and checking a table each meet the same cells
def _read_text(raw: str) -> CellNumber | None:
    if (plain := _PLAIN.fullmatch(raw)) and not _EITHER.fullmatch(raw.lstrip("-")):
        return CellNumber(float(raw), None if plain[1] else float(raw))
    text, letters = _LETTER.subn("", clean(raw))
    footnote = bool(letters or _SUPERSCRIPTS.search(raw) or _SYMBOLS.search(raw))
    text = _CURRENCY.sub("", text.removeprefix("'").removeprefix("=").strip('"'), count=1).strip()
    percent = text.count("%") == 1 and text.rstrip(") ").endswith("%")
    text = text.replace("%", "").strip() if percent else text
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    elif text.endswith("-"):
        text = "-" + text[:-1].strip()
    shape = _SHAPE.fullmatch(text)
    if shape is None:
        return None
    point, comma = (_with_mark(shape[1], shape[2], shape[3] or "", mark) for mark in ".,")
    return None if point is None and comma is None else CellNumber(point, comma, percent, footnote)


def _with_mark(sign: str, digits: str, exponent: str, mark: str) -> float | None:
    whole, _, fraction = digits.partition(mark)
    separators = set(re.sub(r"\d", "", whole))
    if len(separators) > 1 or (fraction and not fraction.isdigit()):
        return None
    if separators:
        whole = whole.replace(separators.pop(), "_")
        if exponent or not _GROUPED.fullmatch(whole):
            return None
    value = float(f"{sign}{whole or 0}.{fraction or 0}{exponent}")
    return value if math.isfinite(value) else None


def read_year(cell: Any) -> int | None:
    """Read a year from a number, a date, a period or a fiscal year, which is named by its start."""
    if isinstance(cell, str) and len(cell) <= 80:
        return _year_in_text(cell)
    return _year_in(cell)


@lru_cache(maxsize=4096)  # each way to find a table meets the same cells
def _year_in_text(text: str) -> int | None:
    return _year_in(text)


def _year_in(cell: Any) -> int | None:
    if isinstance(of_date := getattr(cell, "year", None), int):
        return of_date
    if isinstance(cell, str) and not _PLAIN.fullmatch(cell):
        text = re.sub(r"^fy ?'?(\d\d)$", r"20\1", clean(cell[:80]).lower())
        if match := next(filter(None, (pattern.fullmatch(text) for pattern in _YEARS)), None):
            start, end = int(match[1]), match[2]
            # Anything else, such as 2026-2050, is a span of years.
            return start if not end or end == str(start + 1)[-len(end) :] else None
    number = read_number(cell)
    if number is None or number.percent:
        return None
    # "2,026" and "2.026" can only be thousands here.
    year = max(value for value in (number.with_point, number.with_comma) if value is not None)
    return int(year) if year.is_integer() and 0 <= year <= 9999 else None
