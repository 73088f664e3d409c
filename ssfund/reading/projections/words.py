"""What a header means by its words, where it is none of the known phrases.

Every word must be accounted for, so "Administrative costs" and "Average wages" mean nothing here.
"""

import re
from dataclasses import replace

from ssfund.reading.tables.labels import GDP_WORDS, Label

from .columns import RATE_OF, SCHEMA

_SHORT = {
    "bal": "balance",
    "beg": "start",
    "begin": "start",
    "beginning": "start",
    "boy": "start",
    "opening": "start",
    "closing": "end",
    "ended": "end",
    "ending": "end",
    "eoy": "end",
    "contr": "contribution",
    "contrib": "contribution",
    "excl": "excluding",
    "exp": "expenditure",
    "expend": "expenditure",
    "int": "interest",
    "inv": "investment",
    "invest": "investment",
    "rev": "revenue",
    "salarie": "salary",
    "tot": "total",
    "yr": "year",
}
_NEUTRAL = "all and as at for from in of on plan scheme system total year"
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DAYS = {"start": "0?1(st)?", "end": "(30|31)(th|st)?"}
_RECEIVED = "income revenue receipt inflow"
_PAID = "outgo outgoing outflow expenditure spending outlay cost disbursement benefit"
_FUND = "fund reserve asset"
_OF_FUND = f"{_FUND} balance market net pension period trust value"
_INSURED = "aggregate base bill contributory covered insurable insured pensionable taxable"
# A column; groups that each need one of their words in the header; and words that may join them.
_MEANINGS = [
    ("payroll", ["payroll"], f"{_INSURED} gross"),
    ("payroll", ["wage salary earning pay", f"{_INSURED} total"], "gross"),
    ("outgo", [_PAID], "cash fund paid payment pension"),
    ("outgo", ["pension", "paid payment"], ""),
    ("outgo", ["payment expense", "total benefit"], "benefit cash paid pension"),
    ("contributions", ["contribution"], f"{_RECEIVED} collected pension received"),
    ("income", [_RECEIVED, "excluding non", "interest investment"], ""),
    ("total_income", [_RECEIVED, "total"], "cash fund pension"),
    ("income", [_RECEIVED], "cash fund pension"),
    ("investment_income", ["interest investment", f"{_RECEIVED} earning"], "fund net"),
    (
        "interest_rate",
        ["yield rate", "yield interest return"],
        "assumed average effective expected fund investment net",
    ),
    ("interest_rate", ["return", "assumed expected"], "fund investment net"),
    ("interest", ["return", "fund investment"], "net"),
    ("opening_reserve", [f"{_FUND} balance", "start"], _OF_FUND),
    ("closing_reserve", [f"{_FUND} balance", "end"], _OF_FUND),
    ("reserve", [_FUND], _OF_FUND),
    ("gdp", ["gdp"], "current market price"),
    ("year", ["year"], "calendar end financial fiscal projection"),
]
_FUNDING_MEANINGS = [
    ("liability", ["liability liabilitie aal"], "accrued actuarial end pension start"),
    ("funded_ratio", ["funded funding", "ratio level"], "actuarial ava end market mva start value"),
]
_CAPITAL = re.compile("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WITH_RATES = ("outgo", "income", "contributions")

# Stems, in a few languages, of money that comes in and goes out; and words for what is neither.
_IN = (
    "subsid|subven|grant|transfer|contrib|cotis|cotiz|income|revenue|receipt|recette|receita|"
    "ingreso|entrate|premium|inflow|tax|appropriation|beitr|zuschuss|einnahm|"
    r"(conts?|contr|rev)\b"
)
_OUT = (
    "expen|dépense|despesa|gasto|spesa|cost|benefit|prestation|outgo|outlay|outflow|admin|payment|"
    "refund|pension|spend|withdraw|ausgab|survivor|disability|"
    r"(exp|bens?)\b"
)
_COMING_IN = re.compile(rf"\b({_IN})")
_MOVING = re.compile(rf"\b({_IN}|{_OUT})")
_NOT_A_FLOW = re.compile(
    r"\b(average|mean|number|index|ratio|per|gdp|required|next|balance|reserves?|assets|fund|"
    r"beneficiaries|contributors|pensioners|taxable|factor|tax rate|wages?|earnings|age|"
    r"normal cost)\b"
)


def column_for(label: Label) -> str | None:
    """Find the column that a header names, as a known phrase or by its words."""
    return SCHEMA.match(label) or meaning(label)


def words_of(label: Label) -> tuple[str, ...]:
    """Split a header into words, also where only a capital letter parts them."""
    parted = {
        word.lower(): _CAPITAL.sub(" ", word).lower() for word in re.findall(r"[^\W_]+", label.text)
    }
    return tuple(part for word in label.words for part in parted.get(word, word).split())


def text_of(label: Label) -> str:
    """Write a header's words in lower case, with a space between them."""
    return " ".join(words_of(label))


def says_rate(label: Label) -> bool:
    """Whether a header calls its column a rate."""
    return not {"rate", "rates"}.isdisjoint(words_of(label))


def looks_like_flow(label: Label, has_income: bool) -> bool:
    """Whether a header that was not used may be money in or out. It only leads to a warning."""
    if has_income and meaning(label) == "other_income":
        return True
    words = text_of(label)
    if _NOT_A_FLOW.search(words) or (not has_income and _COMING_IN.search(words)):
        return False  # with no income at all, nothing that needs it runs
    return bool(_MOVING.search(words) or (label.scale and not label.implied))


def meaning(label: Label) -> str | None:
    """Find the column that a header's words describe."""
    text = " ".join(label.words)
    if label.to_percent:
        text = re.sub(rf"\b(share )?(of )?({GDP_WORDS})$", "", text)
        if known := SCHEMA.match(replace(label, words=tuple(text.split()))):
            return known
    words = _stems(text)
    if column := _column(words, _MEANINGS):
        return column
    flow = _column(words - {"rate"}, _MEANINGS)
    return RATE_OF[flow] if flow in _WITH_RATES else None


def funding_meaning(label: Label) -> str | None:
    """Find whether a header names a plan's liability or its funded ratio, and which."""
    words = _stems(text_of(label))
    if label.of:
        return None  # a percent of payroll or of GDP is neither
    if label.to_percent and "funded" in words:
        words.add("ratio")
    return _column(words, _FUNDING_MEANINGS)


def date_in(label: Label) -> str:
    """Find the end of the year that a header speaks of: "start", "end" or ""."""
    return next((word for word in _DAYS if word in _stems(text_of(label))), "")


def _stems(text: str) -> set[str]:
    """Reduce a header to its words, in the singular and with short forms and dates spelt out."""
    for word, day in _DAYS.items():
        text = re.sub(rf"\b({day} {_MONTH}|{_MONTH} {day})\b", word, text)
    stems = (
        word.removesuffix("s") if word not in ("as", "gross") else word for word in text.split()
    )
    return {_SHORT.get(stem, stem) for stem in stems}


def _column(words: set[str], meanings: list[tuple[str, list[str], str]]) -> str | None:
    for name, needed, others in meanings:
        allowed = " ".join([*needed, others, _NEUTRAL]).split()
        if words.issubset(allowed) and all(words.intersection(each.split()) for each in needed):
            return name
    return None
