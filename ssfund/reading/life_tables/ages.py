"""Ages as tables write them."""

import re
from typing import Any

from ssfund.reading.tables.numbers import clean, read_number

_YEARS = (
    "years?|yrs?|jahr(?:en?)?|ans?|años?|anos?|ann[io]|jaar|år|lata?|rok|лет|года?|[歳才岁歲세]"
)
_AND = "and|or|und|oder|et|ou|y|e|o|en|och|og|i|и"
_AGE = re.compile(
    rf"(?:age )?(\d{{1,3}})(?: ?(?:-|to) ?(\d{{1,3}})|"
    rf"((?: ?(?:{_YEARS}))?(?: ?\+| (?:{_AND}) \w+| ?以上| ?이상)))?(?: ?(?:{_YEARS}))?"
)


def read_age(cell: Any) -> int | None:
    """Read an age from 65, "65–66", "60 Jahre", "110+" or "100 and older"."""
    if isinstance(cell, str) and (match := _AGE.fullmatch(clean(cell).lower())):
        return int(match[1])
    reading = read_number(cell)
    if reading is None or reading.percent:
        return None
    return int(age) if (age := reading.value()).is_integer() and 0 <= age < 1000 else None


def is_open_age(cell: Any) -> bool:
    """Whether an age stands for all later ages too."""
    match = _AGE.fullmatch(clean(str(cell)).lower())
    return bool(match and match[3])
