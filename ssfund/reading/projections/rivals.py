"""Warnings of columns that may be the ones to read, and of columns that do not go together."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ssfund.core.errors import quoted
from ssfund.core.remarks import Remark
from ssfund.reading.tables.labels import Label, plain
from ssfund.reading.tables.table import Column, Table

from .base import flow_columns, is_percent
from .columns import OUTGO, RESERVES, YIELDS, column_flag
from .fund import Fund
from .words import column_for, words_of

# Words that make a header the one that a fund needs, beside one without them; and why.
_TRUER = [
    (
        OUTGO,
        re.compile(r"\b(non ?interest|primary|(excl|excluding|less|net of|without) interest)\b"),
        "Interest on debt then counts twice, as the fund is charged it too.",
    ),
    (
        YIELDS,
        re.compile(r"\b(net of|after) (investment )?(fees?|expenses?|costs?)\b"),
        "A fund earns its yield after fees.",
    ),
]
_REAL = re.compile(
    r"\b(real|inflation adjusted|constant (\d{4} )?(dollars|prices|euros|pounds|currency)|"
    r"\d{4} (dollars|prices))\b"
)
_NOMINAL = re.compile(r"\b(nominal|current (dollars|prices|euros|pounds|currency))\b")


def truer_columns(table: Table) -> Iterator[tuple[Column, str]]:
    """Each unused column whose header says that it is the one to read, with a warning."""
    for family, qualifier, why in _TRUER:
        used = table.first_of(*family)
        if used is None or table.label(used).given or qualifier.search(_text(table.label(used))):
            continue
        for column in table.unused:
            rest, count = qualifier.subn("", _text(column.label))
            name = column_for(replace(column.label, words=tuple(rest.split())))
            if count and name in family and _differs(table, column, used):
                read, other = table.label(used).text, column.label.text
                warning = Remark(
                    f"{quoted(read)} was read as {used}, though {quoted(other)} is there. {why}",
                    advice=f"Use {column_flag(str(name), other)}.",
                )
                yield column, warning


def _text(label: Label) -> str:
    return " ".join(words_of(label))


def _differs(table: Table, rival: Column, used: str) -> bool:
    """Whether a column has numbers of its own, and the user did not leave it out."""
    has_numbers = bool(table.seen(rival.position))
    return (
        has_numbers and not rival.label.given and table.cells(rival.position) != table.cells(used)
    )


def rival_warnings(table: Table, is_checked: bool) -> Iterator[str]:
    """Columns that were passed over for another, whose own header leaves the choice open."""
    families: list[tuple[str, ...]] = [("payroll",), ("gdp",)]
    if not is_checked:  # the reserves bear out flows and yields, but say nothing of the base
        families += [YIELDS, RESERVES]
    for family in families:
        used = table.first_of(*family)
        if used is None:
            continue
        label = table.label(used)
        if label.given or label.squashed.endswith(used.replace("_", "")):
            continue
        rivals = [(column, column_for(column.label)) for column in table.unused]
        if used == "payroll" and "tax_base" in table:
            rivals.append((table.columns["tax_base"], "payroll"))
        for rival, name in rivals:
            if name in family and not rival.label.is_of_gdp and _differs(table, rival, used):
                yield Remark(
                    f"{quoted(label.text)} was read as {used}, though {quoted(rival.label.text)} "
                    "may be that column.",
                    advice=f"Pick one with --column {name}=HEADER.",
                )


def price_warnings(table: Table, fund: Fund, base: str) -> Iterator[str]:
    """Warn where some columns are at constant prices, and others are not said to be."""
    money = [column for column in flow_columns(table) if not is_percent(table, column)]
    money += [column for column in (base.lower(),) if column in table and column not in money]
    titles = plain(" ".join(table.titles))
    is_all_real = bool(_REAL.search(titles)) and not _NOMINAL.search(titles)
    real, others = [], []
    for column in (*money, *filter(None, [fund.interest_column])):
        label = table.label(column)
        words = f"{plain(label.fullest)} {_text(label)}"
        if _REAL.search(words) or (is_all_real and not _NOMINAL.search(words)):
            real.append(quoted(label.text))
        else:
            others.append(quoted(label.text))
    if real and others:
        yield (
            f"Real and nominal figures may be mixed: {real[0]} is in real terms, but {others[0]} "
            "is not said to be. The amounts and the yield must all be real, or all nominal."
        )
