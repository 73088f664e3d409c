"""The unit that a table's titles give to the columns that state none."""

import re
from collections.abc import Sequence
from typing import Any

from .labels import GDP_WORDS, Label, plain, read_label

# The end of a title such as "Outlays as a share of GDP", but not of "Outlays reach 6% of GDP".
_AS_SHARE = re.compile(
    rf"(?:^|[^\d ] )(?:percent(?:age)?|per cent|share) (?:of )?((?:taxable )?payroll|{GDP_WORDS})$"
)


def title_unit(titles: Sequence[str], headers: Sequence[Any]) -> Label | None:
    """A part of a title that is a unit. A bare "percent" is not of payroll."""
    parts = [part for title in titles for part in re.split(r"[;:()\[\]]|[.,](?!\d)", title)]
    for part in parts:
        label = read_label(part)
        is_percent = label.to_percent and not label.is_of_gdp and plain(part).count(" ") > 1
        if label.is_unit and ((label.scale or 1) > 1 or is_percent):
            return label
    for found in filter(None, (_AS_SHARE.search(plain(part)) for part in parts)):
        unit = read_label(f"percent of {found[1]}")
        # Where some headers have this unit, the title is about those.
        own = (read_label(cell) for cell in headers if isinstance(cell, str))
        if not any(label.to_percent and label.of == unit.of for label in own):
            return unit
    return None
