"""Warnings of columns that may be the ones to read, and of columns that do not go together."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ssfund.core.errors import quoted
from ssfund.core.remarks import Remark
from ssfund.reading.tables.labels import GDP_WORDS, Label, plain
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Column, Table

from .base import flow_columns, is_percent
from .columns import INTEREST, OUTGO, RESERVES, YIELDS, column_flag
from .reading import Reading
from .totals import Doubt, income_doubts, name_totals
from .words import column_for, text_of
from .yields import MOST_YIELD

_NO_INTEREST = re.compile(
    r"\b(non ?interest|primary|(excl|excluding|less|net of|without) interest)\b"
)
# Words that make a header the one that a fund needs, beside one without them; and why.
_QUALIFIERS = [
    (OUTGO, _NO_INTEREST, "Interest on debt then counts twice, as the fund is charged it too."),
    (
        YIELDS,
        re.compile(r"\b(net of|after) (investment )?(fees?|expenses?|costs?)\b"),
        "A fund earns its yield after fees.",
    ),
]
_YIELD = re.compile(
    r"\b(returns?|yields?|interest|discount|(after|less|net of) fees|rendement|rendimiento|"
    r"rentabilidad)\b|rendite|zins"
)
_REAL = re.compile(
    r"\b(real|inflation adjusted|constant (\d{4} )?(dollars|prices|euros|pounds|currency)|"
    r"\d{4} (dollars|prices)|(above|over|after|less|net of|in excess of) (inflation|prices|cpi))\b"
)
# The names of a base, and the words beside them that make a header another thing.
_BASE_NAMES = {
    "payroll": re.compile(r"\b(payrolls?|wage bill)\b"),
    "gdp": re.compile(rf"\b({GDP_WORDS})\b"),
}
_NO_AMOUNT = re.compile(r"\b(tax|taxes|rates?|ratio|growth|share|per|to|index)\b")
_NOMINAL = re.compile(r"\b(nominal|current (dollars|prices|euros|pounds|currency))\b")


def header_doubts(named: Table) -> list[Doubt]:
    """List all that the headers leave in doubt, for the questions to show before an answer."""
    table = named.copied()
    name_totals(table)
    if "total_income" in table and not table.has_any("investment_income", "income"):
        table.rename("total_income", "income")
    return [
        *better_columns(table),
        *rival_columns(table, is_checked=False, has_given_yield=False),
        *income_doubts(table, earned_was_read=False),
        *_interest_on_debt(table),
    ]


def _interest_on_debt(table: Table) -> Iterator[Doubt]:
    """Doubt the interest in a budget, known by its spending without interest: it may be on debt."""
    column = table.first_of("investment_income", "interest")
    labels = table.labels.values()
    if column and any(_column_without(_NO_INTEREST, label) in OUTGO for label in labels):
        position, label = table.columns[column]
        warning = f"{quoted(label.text)} may be interest paid on debt, which no fund earns."
        yield Doubt(position, Remark(warning))


def _column_without(qualifier: re.Pattern[str], label: Label) -> str | None:
    """Find the column that a header names once a qualifier is dropped; None if it has none."""
    rest, count = qualifier.subn("", text_of(label))
    return column_for(replace(label, words=tuple(rest.split()))) if count else None


def better_columns(table: Table) -> Iterator[Doubt]:
    """Doubt a column in use where an unused one, such as "Return net of fees", is the right one."""
    for family, qualifier, why in _QUALIFIERS:
        used = table.first_of(*family)
        if used is None or table.label(used).given or qualifier.search(text_of(table.label(used))):
            continue
        for column in table.unused:
            name = _column_without(qualifier, column.label)
            if name in family and _differs(table, column, used):
                read, other = table.label(used).text, column.label.text
                warning = Remark(
                    f"{quoted(read)} was read as {used}, though {quoted(other)} is there. {why}",
                    advice=f"Use {column_flag(str(name), other)}.",
                )
                yield Doubt(table.columns[used].position, warning, column.position)


def _differs(table: Table, rival: Column, used: str) -> bool:
    """Whether a column has numbers of its own, and the user did not leave it out."""
    has_numbers = bool(table.numbers_found(rival.position))
    return (
        has_numbers and not rival.label.given and table.cells(rival.position) != table.cells(used)
    )


def rival_columns(table: Table, is_checked: bool, has_given_yield: bool) -> Iterator[Doubt]:
    """Doubt each column that was chosen over another whose header fits as well."""
    yield from _rivals_in(table, "payroll")
    yield from _rivals_in(table, "gdp")
    if is_checked:
        return  # the reserves bear out themselves and the yields, but say nothing of the base
    yield from _rivals_in(table, *RESERVES)
    if not has_given_yield:
        yield from _rival_yields(table)


def _rivals_in(table: Table, *family: str) -> Iterator[Doubt]:
    """Doubt the column in use for a family if another may be it, unless it has the exact name."""
    used = table.first_of(*family)
    if used is None:
        return
    label = table.label(used)
    if label.given or label.squashed.endswith(used.replace("_", "")):
        return
    rivals = [(column, column_for(column.label)) for column in table.unused]
    if used == "payroll" and "tax_base" in table:
        rivals.append((table.columns["tax_base"], "payroll"))
    for rival, name in rivals:
        if name in family and not rival.label.is_of_gdp and _differs(table, rival, used):
            yield _rival_doubt(table, used, rival, str(name))


def _rival_yields(table: Table) -> Iterator[Doubt]:
    """Doubt the yield in use, which may be gross, for each unused column that looks like one."""
    used = table.first_of(*INTEREST)
    if used is None or table.label(used).given:
        return
    better = [doubt.rival for doubt in better_columns(table)]
    for rival in table.unused:
        name = _as_yield(table, rival)
        if name and rival.position not in better and _differs(table, rival, used):
            yield _rival_doubt(table, used, rival, name)


def _as_yield(table: Table, column: Column) -> str | None:
    """Find the form of yield that a column may hold. A real one is no rival to a nominal one."""
    label, name = column.label, column_for(column.label)
    if name in YIELDS:
        return name
    words = text_of(label)
    is_money = name == "investment_income" or label.of or (label.scale and not label.implied)
    if is_money or not _YIELD.search(words) or _REAL.search(words) or _NO_INTEREST.search(words):
        return None
    is_small = all(abs(value) <= MOST_YIELD for value in table.numbers_found(column.position))
    return "interest_rate" if is_small else None


def _rival_doubt(table: Table, used: str, rival: Column, name: str) -> Doubt:
    position, label = table.columns[used]
    warning = Remark(
        f"{quoted(label.text)} was read as {used}, though {quoted(rival.label.text)} may be that "
        "column.",
        advice=f"Pick one with --column {name}=HEADER.",
    )
    return Doubt(position, warning, rival.position)


def namesake_warnings(table: Table, base: str) -> Iterator[Remark]:
    """Warn where another base stands in for payroll or GDP, though a left-out header has that name.

    Nothing stands in for income or the reserve: a command that needs them lists the headers.
    """
    if base == "payroll" or "payroll" in table:
        return
    for position, label in table.unused:
        words = text_of(label)
        if label.given or label.to_percent or _NO_AMOUNT.search(words):
            continue
        for name, pattern in _BASE_NAMES.items():
            if name != base.lower() and pattern.search(words) and table.has_values(position):
                yield Remark(
                    f"No column was read as {name}, though {quoted(label.text)} has that name.",
                    advice=f"If it is that column, name it with --column {name}=HEADER; if not, "
                    "leave it out with --column unused=HEADER.",
                )


def price_warnings(table: Table, reading: Reading) -> Iterator[str]:
    """Warn where some columns are at constant prices, and others are not said to be."""
    money = [column for column in flow_columns(table) if not is_percent(table, column)]
    money += [
        column for column in (reading.base.name.lower(),) if column in table and column not in money
    ]
    titles = plain(" ".join(table.titles))
    is_all_real = bool(_REAL.search(titles)) and not _NOMINAL.search(titles)
    real, others = [], []
    for column in (*money, *filter(None, [reading.interest.column])):
        label = table.label(column)
        words = f"{plain(label.fullest)} {text_of(label)}"
        if _REAL.search(words) or (is_all_real and not _NOMINAL.search(words)):
            real.append(quoted(label.text))
        else:
            others.append(quoted(label.text))
    if real and others:
        yield (
            f"Real and nominal figures may be mixed: {real[0]} is in real terms, but {others[0]} "
            "is not said to be. The amounts and the yield must all be real, or all nominal."
        )


def other_yield_warnings(table: Table, column: str | None, first_yield: float) -> Iterator[str]:
    """Warn if a column "Interest" that was passed over for `column` looks like another yield."""
    if column in (None, "interest", "interest_rate") or "interest" not in table:
        return
    first = read_number(table.cells("interest")[0])
    if first is None or table.cells("interest") == table.cells(str(column)):
        return
    if first.value() <= MOST_YIELD and abs(first.value() - first_yield) >= 1:
        used, other = quoted(table.label(str(column)).text), quoted(table.label("interest").text)
        yield (
            f"Yields are from {used}, and {other} differs; --column interest_rate=HEADER picks one."
        )
