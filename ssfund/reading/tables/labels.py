"""What a header says: a name, and a unit."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from .numbers import clean

_PERCENT = re.compile(
    r"\b(as a |as |in )?(percentage points?|percentage|percent|per cent|pct|points)"
    r"( of (?P<payroll>(taxable |covered |insurable |contributory |pensionable )?"
    r"(payroll|earnings|wages))"
    r"| (per|a) year| p a)?\b"
)
_CURRENCY = re.compile(
    r"\b(in |of )?(current |nominal )?(us |ca |c |au |a |nz )?(dollars?|euros?|pounds|yen|won|"
    r"francs"
    r"|kron[oe]r|rupees|yuan|usd|eur|gbp|cad|aud|nzd|chf|jpy|krw|cny|inr|sek|nok|dkk|pln|czk|"
    r"brl|mxn"
    r"|zar|currency)( ?(?P<letter>[bmk])\b)?\b"
)
_FRACTION = re.compile(r"\b(as a |as )?(fraction|decimal)\b")
_PER_THOUSAND = re.compile(r"\bper (1 ?000|thousand|mille)\b|^1 ?000 ?(?=q)")
_SCALES = {
    1e12: "trillion|tn|trn|兆円",
    1e9: "billion|bn|bil|milliard|mrd|mld",
    1e8: "100 million|億円",
    1e7: "crore",
    1e6: "million|mn|mil|mio",
    1e3: "thousand|(1 ?)?000",
}
_SCALE = {size: re.compile(rf"\b(in )?({words})s?\b") for size, words in _SCALES.items()}
_LETTERS = {"b": 1e9, "m": 1e6, "k": 1e3}
_FILLER = re.compile(r"\b(oasdi|projected|annual|nominal|the|index( \d{4} 100)?$|\d{4} 100$)\b")
GDP_WORDS = "gdp|gross domestic product|pib|bip|pil|bbp|pkb|ввп|国内総生産|국내총생산"
_GDP = re.compile(rf"\b({GDP_WORDS})\b")
# Words that may go with a unit.
_ABOUT_UNITS = {"all", "amounts", "are", "figures", "in", "of", "unit", "units", "value", "values"}
_STATED = re.compile(r"(.+?)\s*\(([^()]+)\)\s*")
UNITS = {1.0: "whole units", 1e3: "thousands", 1e6: "millions", 1e7: "crores"}
UNITS |= {1e8: "hundreds of millions", 1e9: "billions", 1e12: "trillions"}

UnitSource = Literal["header", "span", "title", "caption", "user"]


@dataclass(frozen=True)
class Label:
    """A header, split into its name and its unit.

    `to_percent` turns the column's numbers into percent, if the header says what they are.
    `of` is "GDP" or "payroll" if it names one as what they are a share of. `scale` is the size of
    its unit of money; a bare "$" is 1. The unit's `source` is the "header" itself, a "span" over a
    column to the left with nothing between, a "title", a "caption" that was found to apply, or the
    "user". `forms` are the ways to name the column, the fullest first. It is `given` if the user
    named it. Its numbers are read times `sign`.
    """

    text: str
    words: tuple[str, ...]
    to_percent: float | None
    scale: float | None
    of: str = ""
    source: UnitSource = "header"
    forms: tuple[str, ...] = ()
    given: bool = False
    sign: int = 1

    @property
    def fullest(self) -> str:
        """The header with all the words that span it."""
        return self.forms[0] or self.text

    @property
    def squashed(self) -> str:
        """The name in lower case, with nothing between its words."""
        return "".join(self.words)

    @property
    def has_unit(self) -> bool:
        """Whether it says percent or money."""
        return bool(self.to_percent or self.scale)

    @property
    def is_of_gdp(self) -> bool:
        """Whether it is a percent of GDP."""
        return bool(self.to_percent) and self.of == "GDP"

    @property
    def is_unit(self) -> bool:
        """Whether it is a unit and nothing else."""
        words = " ".join(self.words)
        rest = _GDP.sub("", words) if self.to_percent else words
        return self.has_unit and set(rest.split()) <= _ABOUT_UNITS

    @property
    def implied(self) -> bool:
        """Whether its unit comes from a title or a neighbour, and so may not apply to it."""
        return self.source in ("span", "title")

    def under(self, unit: "Label", source: UnitSource) -> "Label":
        """Copy the label, with another's unit."""
        return replace(
            self, to_percent=unit.to_percent, scale=unit.scale, of=unit.of or self.of, source=source
        )


def plain(text: str) -> str:
    """Reduce text to lower-case words, with signs spelt out."""
    spelt = clean(text[:300]).lower().replace("%", " percent ").replace("(m)", " million ")
    spelt = re.sub("[$€£¥₹₩]", " currency ", spelt)
    return " ".join(re.findall(r"[^\W_]+", spelt))


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """Split a header. Only known unit words are dropped: "Cost (% of GDP)" is not "Cost"."""
    rest = plain(text)
    of = ""
    if _GDP.search(rest):
        of = "GDP"
    elif any(match["payroll"] for match in _PERCENT.finditer(rest)):
        of = "payroll"

    to_percent = None
    for pattern, factor in ((_PERCENT, 1.0), (_FRACTION, 100.0), (_PER_THOUSAND, 0.1)):
        if pattern.search(rest):
            to_percent = factor
            rest = pattern.sub(" ", rest)

    scale = None
    if currency := _CURRENCY.search(rest):
        scale = _LETTERS.get(currency["letter"], 1.0)
        rest = _CURRENCY.sub(" ", rest)
    for size, pattern in _SCALE.items():
        if pattern.search(rest):
            scale = size
            rest = pattern.sub(" ", rest)
    words = tuple(_FILLER.sub(" ", " ".join(rest.split())).split())
    return Label(" ".join(text.split()), words, to_percent, scale, of)


def stated_unit(header: str) -> tuple[str, Label | None]:
    """Split what a user typed, such as "return (fraction)", into a header and a unit."""
    if match := _STATED.fullmatch(header):
        bare, unit = match.groups()
        if plain(unit) == "amount":
            return bare, read_label("")
        if plain(unit) == "per 1":
            return bare, read_label("fraction")
        if read_label(unit).is_unit:
            return bare, read_label(unit)
    return header, None
