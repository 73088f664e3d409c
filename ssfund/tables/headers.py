"""Column headers: what one says about its unit, and which known column it names."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from .numbers import clean, read_year

_PERCENT = re.compile(
    r"\b(as a |as |in )?(percentage points?|percentage|percent|per cent|pct|points)"
    r"( of (taxable )?payroll| (per|a) year| p a)?\b"
)
_CURRENCY = re.compile(
    r"\b(in |of )?(current |nominal )?(us )?(dollars?|usd|euros?|eur|pounds|gbp|cad|currency)"
    r"( ([bm])\b)?\b"
)
_FRACTION = re.compile(r"\b(as a |as )?(fraction|decimal)\b")
_PER_THOUSAND = re.compile(r"\bper (1 ?000|thousand|mille)\b|^1 ?000 ?(?=q)")
_SCALE = re.compile(r"\b(in )?(trillion|billion|million|thousand|bn|bil|mn|mil|tn)s?\b")
_SCALES = {"tr": 1e12, "tn": 1e12, "b": 1e9, "m": 1e6, "th": 1e3}
_FILLER = re.compile(r"\b(oasdi|projected|annual|nominal|the|index( \d{4} 100)?$|\d{4} 100$)\b")


@dataclass(frozen=True)
class Label:
    """A header, split into its name and its unit.

    `to_percent` turns the column's numbers into percent, if the header says what they are.
    `scale` is the size of its unit of money, if the header gives it.
    """

    text: str
    words: tuple[str, ...]
    to_percent: float | None
    scale: float | None

    @property
    def squashed(self) -> str:
        """The name in lower case, with nothing between its words."""
        return "".join(self.words)


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """Split a header. Only known unit words are dropped: "Cost (% of GDP)" is not "Cost"."""
    plain = re.sub("[$€£¥]", " currency ", clean(text[:300]).lower().replace("%", " percent "))
    plain = " ".join(re.findall(r"[^\W_]+", plain))
    to_percent = None
    for pattern, factor in ((_PERCENT, 1.0), (_FRACTION, 100.0), (_PER_THOUSAND, 0.1)):
        plain, found = pattern.subn(" ", plain)
        to_percent = factor if found else to_percent
    money, size = _CURRENCY.search(plain), _SCALE.search(plain)
    unit = size[2] if size else (money and money[6]) or ""
    scale = next((value for start, value in _SCALES.items() if unit.startswith(start)), None)
    plain = " ".join(_SCALE.sub(" ", _CURRENCY.sub(" ", plain)).split())
    words = tuple(_FILLER.sub(" ", plain).split())
    return Label(" ".join(text.split()), words, to_percent, scale)


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table.

    `columns` maps each name to its synonyms, separated by commas. `key` is the column that every
    row has, and `read_key` reads its cells. `fallback` names headers that the synonyms miss.
    """

    key: str
    columns: Mapping[str, str]
    read_key: Callable[[Any], int | None] = read_year
    fallback: Callable[[Label], str | None] = field(default=lambda label: None)

    @cached_property
    def _names(self) -> dict[str, str]:
        return {
            read_label(synonym).squashed: name
            for name, synonyms in self.columns.items()
            for synonym in (name, *filter(None, synonyms.split(",")))
        }

    def exact(self, label: Label) -> str | None:
        """The column that a header names to the letter."""
        return self._names.get(label.squashed)

    def match(self, label: Label) -> str | None:
        """The column that a header names, allowing for a footnote letter or digit at its end."""
        footnoted = re.fullmatch(r"(.{3,})[a-h1-9]", label.squashed)
        return (
            self.exact(label)
            or (footnoted and self._names.get(footnoted[1]))
            or self.fallback(label)
        )

    def name_of(self, cell: Any) -> str | None:
        """The column that a cell names, if it is a header at all."""
        if not isinstance(cell, str) or not re.search(r"[^\W\d]", cell):
            return None
        return self.match(read_label(cell))
