"""What a table's titles and footnotes say of units."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .labels import GDP_WORDS, Label, plain, read_label

# "Outlays as a share of GDP", but not "Outlays reach 6% of GDP".
_SHARE = re.compile(
    r"(|.*?[^\d ] )(?:percent(?:age)?|per cent|pct|pro[cz]ent|pourcentage|porcentaje|share(?= ))"
    rf"(?: (?:(?:of|d[aeou]|de[lrs]|van|av) |(?={GDP_WORDS}|payroll))(.+))?"
)
_LIST_COMMA = re.compile(r", (?=(\w+,? ){0,4}and )")
_NUMBERING = re.compile(r"\b(table [\d ]+|\d{4})\b")
# What a percent may be of; and whether it is just that, or only stands in for it.
_BASES = [
    (rf"(nominal |the )?({GDP_WORDS})\b", "GDP", True),
    (r"(\w+ ){0,3}(payroll|wages|wage bill|salary|salaries|earnings|pay)\b", "payroll", True),
    (r"(\w+ )?(contribution|tax|wage) base", "payroll", True),
    (r"(\w+ ){0,2}(gni|gnp|national (income|product))\b", "GDP", False),
]


class Clause(NamedTuple):
    """A part of a title that gives its `subject` a unit: money, a percent `of` a base, or both.

    It `is_exact` unless the percent is of something else, for which that base would stand in.
    """

    text: str
    subject: str
    is_money: bool
    of: str = ""
    is_exact: bool = True


def _parts(titles: Iterable[str]) -> list[str]:
    return [part for title in titles for part in re.split(r"[;:()\[\]]|[.,](?!\d)", title)]


def title_unit(titles: Iterable[str]) -> Label | None:
    """Find a part of a title that is a unit and no more. A bare "percent" is not one."""
    for part in _parts(titles):
        label = read_label(part)
        is_percent = label.to_percent and not label.is_of_gdp and plain(part).count(" ") > 1
        if label.is_unit and ((label.scale or 1) > 1 or is_percent):
            return label
    return None


def clauses(titles: Iterable[str]) -> Iterator[Clause]:
    """Yield the parts of titles that speak of a unit."""
    for part in _parts(_LIST_COMMA.sub(" ", title[:1000]) for title in titles):
        words = " ".join(_NUMBERING.sub("", plain(part)).replace("ratio to", "share of").split())
        has_unit = bool(read_label(part).scale)
        if share := _SHARE.fullmatch(words):
            of, is_exact = _base_in(share[2] or "")
            if is_exact or not words.startswith("share", share.end(1)):
                is_money = has_unit or "amounts and " in words or " and amounts" in words
                yield Clause(part.strip(), share[1], is_money, of, is_exact)
        elif has_unit:
            yield Clause(part.strip(), words, True)


def _base_in(words: str) -> tuple[str, bool]:
    """Find the base that some words name, and whether they name just that."""
    for pattern, base, is_exact in _BASES:
        if re.match(pattern, words):
            return base, is_exact
    return "payroll", False
