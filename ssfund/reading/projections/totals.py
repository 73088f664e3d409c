"""Whether a column of income has interest in it, as far as the headers tell."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ssfund.core.errors import quoted
from ssfund.core.remarks import Remark
from ssfund.reading.tables.labels import Label, read_label
from ssfund.reading.tables.schema import Rank
from ssfund.reading.tables.table import Column, Table

from .columns import CONTRIBUTIONS, SCHEMA
from .words import column_for

_OF_WHICH = re.compile(r"\b(of which|thereof|o w) (.+)")
_WITHOUT_INTEREST = {"non", "noninterest", "excluding", "excl", "tax"}
_INCOMES = ("income", "income_rate")
_EARNED = ("interest", "investment_income")


class Doubt(NamedTuple):
    """A `warning` on the column at `position`, and the position of any `rival` to it."""

    position: int
    warning: Remark
    rival: int | None = None


def _of_which(label: Label) -> Label | None:
    """Read the part that a header such as "of which interest" names."""
    fullest = label.forms[0] if label.forms else label.text
    match = _OF_WHICH.search(" ".join(read_label(fullest).words))
    return read_label(match[2]) if match else None


def _is_interest_part(label: Label) -> bool:
    part = _of_which(label)
    return part is not None and column_for(part) in _EARNED


def excludes_interest(income: Label) -> bool:
    """Whether the user or its header says that income has no interest in it."""
    return income.given or not _WITHOUT_INTEREST.isdisjoint(income.words)


def may_hide_interest(income: Label) -> bool:
    """Whether a header of income, such as "Revenue", leaves open if interest is in it.

    The plain header "income" does not, as the manual gives it a meaning.
    """
    return _WITHOUT_INTEREST.isdisjoint(income.words) and income.text != "income"


def name_totals(table: Table) -> None:
    """Tell income from total income by the columns beside it."""
    income = table.first_of("total_income", "income")
    if income is not None and (interest := _interest_within(table, income)):
        table.set_aside("investment_income")
        table.set_aside(*(n for n, c in table.columns.items() if c.position == interest.position))
        table.unused = [column for column in table.unused if column.position != interest.position]
        table.rename(income, "total_income")
        table.columns["investment_income"] = interest
    # With no payroll, and nothing to take from it, total income is all the income there is.
    is_alone = not table.has_any("payroll", "investment_income", *_INCOMES, *CONTRIBUTIONS)
    if "total_income" in table and is_alone:
        table.rename("total_income", "income")


def _interest_within(table: Table, income: str) -> Column | None:
    """Find the column "of which interest", among the parts that follow a column of income."""
    position, label = table.columns[income]
    if "income 2" in table or (income == "income" and excludes_interest(label)):
        return None
    labels = table.labels
    position += 1
    while position in labels and _of_which(part := labels[position]):
        if _is_interest_part(part):
            fits = not part.given and part.to_percent == label.to_percent
            return Column(position, part) if fits else None
        position += 1
    return None


def income_doubts(table: Table, earned_was_read: bool) -> list[Doubt]:
    """Doubt what income includes, for a table whose reserves do not show it."""
    if column := table.first_of(*CONTRIBUTIONS):
        warnings = _may_include_other_income(table, column)
    elif column := table.first_of(*_INCOMES):
        warnings = _may_include_interest(table, column, earned_was_read)
    else:
        return []
    return [Doubt(table.columns[column].position, warning) for warning in warnings]


def _may_include_other_income(table: Table, column: str) -> Iterator[Remark]:
    label = table.label(column)
    others = [*table.parts("other_income"), *table.parts("other_income_rate")]
    if others and not label.given and SCHEMA.rank(label) == Rank.FIRST_CHOICE:
        headers = " and ".join(quoted(table.label(other).text) for other in others)
        income = "income_rate" if column == "contribution_rate" else "income"
        yield Remark(
            f"{quoted(label.text)} was taken to exclude {headers}, which was added to it.",
            advice=f"If it is all of income, name it with --column {income}=HEADER; if not, with "
            f"--column {column}=HEADER.",
        )


def _may_include_interest(table: Table, column: str, earned_was_read: bool) -> Iterator[Remark]:
    label = table.label(column)
    if excludes_interest(label):
        return
    has_earned = earned_was_read or any(
        column_for(unused) == "investment_income" or _is_interest_part(unused)
        for _, unused in table.unused
    )
    if not has_earned and column_for(label) != "total_income":
        return
    way_out = "take it out"
    if column == "income":
        way_out = "name both, with --column total_income=HEADER and investment_income=HEADER"
    yield Remark(
        f"{quoted(label.text)} was taken to exclude interest. If it includes it, interest counts "
        "twice.",
        advice=f"If so, {way_out}; if not, name it with --column {column}=HEADER.",
    )
