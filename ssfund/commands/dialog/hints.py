"""What a header hints at without saying it. Each hint calls for a question."""

import re

from ssfund.reading.projections.totals import may_hide_interest
from ssfund.reading.projections.words import text_of

from .columns import Columns

# For each column of a funded plan: what its header may have in it, and what a question calls it.
FUNDING_HINTS = {
    "liability": (
        re.compile(r"^(?!.*\bunfunded\b).*\b(liabilit|aal\b|obligation)"),
        "the plan's whole accrued liability",
    ),
    "funded_ratio": (re.compile(r"\bfund(ed|ing)\b"), "the plan's funded ratio"),
}


def leaves_interest_open(columns: Columns, position: int) -> bool:
    """Whether a column is suggested as income, though its header may mean interest too."""
    is_income = columns.suggested.get(position) == "income"
    return is_income and may_hide_interest(columns.label(position))


def hints_at(columns: Columns, positions: list[int], name: str) -> bool:
    """Whether the header of any of some columns may be that of a funded plan's column."""
    hint, _ = FUNDING_HINTS[name]
    return any(hint.search(text_of(columns.label(position))) for position in positions)
