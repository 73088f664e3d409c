"""Columns that can be taken in two ways. The usual way stands, with a warning of the other."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ssfund.core.errors import quoted
from ssfund.reading.tables.labels import Label, read_label
from ssfund.reading.tables.schema import FIRST_CHOICE
from ssfund.reading.tables.table import Table

from .columns import INTEREST, RESERVES, SCHEMA
from .words import meaning

_PART = re.compile(r"\b(of which|thereof|o w) (.+)")
_WITHOUT_INTEREST = {"non", "noninterest", "excluding", "excl", "tax"}
_INCOMES = ("income", "income_rate", "contributions", "contribution_rate")


def _name(label: Label) -> str | None:
    return SCHEMA.match(label) or meaning(label)


def _part(label: Label) -> str | None:
    """What a header such as "of which interest" is, or "" if that is unknown. Any other: None."""
    found = _PART.search(" ".join(read_label((*label.forms, label.text)[0]).words))
    return found and (_name(read_label(found[2])) or "")


def _is_net(income: Label) -> bool:
    """Whether the user or its header says that income has no interest in it."""
    return income.given or not _WITHOUT_INTEREST.isdisjoint(income.words)


def name_totals(table: Table) -> None:
    """Income that is followed by "of which interest" is total income."""
    column = next((c for c in ("total_income", "income") if c in table), None)
    if (
        column is None
        or "income 2" in table
        or (column == "income" and _is_net(table.label(column)))
    ):
        return
    labels, index = table.labels, table.columns[column][0] + 1
    while index in labels and _part(labels[index]) not in (None, "interest", "investment_income"):
        index += 1
    if index not in labels or not _part(labels[index]) or labels[index].given:
        return
    if labels[index].to_percent != table.label(column).to_percent:
        return
    table.set_aside(
        "investment_income", *(c for c in table.columns if table.columns[c][0] == index)
    )
    table.unused = [entry for entry in table.unused if entry[0] != index]
    table.columns["total_income"] = table.columns.pop(column)
    table.columns["investment_income"] = index, labels[index]


def total_as_income(table: Table) -> None:
    """With no payroll, and nothing to take from it, total income is all the income there is."""
    if "total_income" in table and table.columns.keys().isdisjoint(
        ["payroll", "investment_income", *_INCOMES]
    ):
        table.columns["income"] = table.columns.pop("total_income")


def income_doubts(table: Table, has_earned: bool) -> Iterator[str]:
    """What income may or may not include, where no reserves show it."""
    used = next((c for c in (*_INCOMES[2:], *_INCOMES[:2]) if c in table), None)
    if used is None:
        return
    label, others = (
        table.label(used),
        [*table.parts("other_income"), *table.parts("other_income_rate")],
    )
    if used.startswith("contribution"):
        if others and not label.given and SCHEMA.rank(label) == FIRST_CHOICE:
            headers = " and ".join(quoted(table.label(column).text) for column in others)
            total = "income_rate" if used.endswith("rate") else "income"
            yield (
                f"{quoted(label.text)} was taken to exclude {headers}, which was added to it. If "
                f"it is all of income, use {_flag(total, label)}; if not, {_flag(used, label)}."
            )
        return
    if _is_net(label):
        return
    earned = [each for _, each in table.unused if _is_earned(each)]
    if has_earned:
        earned.insert(0, table.label(table.require("investment_income", "interest")))
    if earned or _name(label) == "total_income":
        part = _flag("investment_income", earned[0] if earned else replace(label, text="HEADER"))
        total = f"use {_flag('total_income', label)} {part}" if used == "income" else "take it out"
        yield (
            f"{quoted(label.text)} was taken to exclude interest. If it includes it, interest "
            f"counts twice, so {total}; if not, use {_flag(used, label)}."
        )


def _is_earned(label: Label) -> bool:
    return _name(label) == "investment_income" or _part(label) in ("interest", "investment_income")


def rivals(table: Table, is_checked: bool) -> Iterator[str]:
    """Columns that were passed over for another, whose own header does not settle it."""
    # The reserves bear out flows and yields, but say nothing of the base.
    for family in [("payroll",), ("gdp",), *([] if is_checked else [INTEREST[:3], RESERVES])]:
        used = next((column for column in family if column in table), None)
        if used is None or table.label(used).given:
            continue
        label = table.label(used)
        if label.squashed.endswith(used.replace("_", "")):
            continue
        passed = [(*entry, _name(entry[1])) for entry in table.unused]
        if used == "payroll" and "tax_base" in table and not table.label("tax_base").given:
            passed.append((*table.columns["tax_base"], "payroll"))
        for index, other, name in passed:
            is_like = name in family and not other.is_of_gdp and table.seen(index)
            if name and is_like and table.cells(index) != table.cells(used):
                yield (
                    f"{quoted(label.text)} was read as {used}, though {quoted(other.text)} may be "
                    f"that column. Pick one, as in {_flag(name, other)}."
                )


def _flag(column: str, label: Label) -> str:
    return f'--column "{column}={label.text}"'
