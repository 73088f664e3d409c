"""How each column of a table was read, for `inspect`."""

from collections.abc import Iterator
from dataclasses import replace

from ssfund.reading.tables.labels import UNITS
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from . import fund
from .base import is_percent
from .columns import FLOWS, INTEREST, RATES, Trace, ends


def traces(
    table: Table, year: int, spare: list[str], reading: fund.Reading, base: str
) -> Iterator[Trace]:
    """Each column's header, unit, and first and last values as the file has them."""
    rows = table.only(i for i, each in enumerate(table.keys) if each >= year)
    for column, (_, label) in sorted(table.columns.items(), key=lambda item: item[1][0]):
        header, name = label.forms[0] or label.text, column.partition(" ")[0]
        if column in spare:
            yield Trace("", header, note="not used")
            continue
        filled = rows.only(i for i, cell in enumerate(rows.cells(column)) if read_number(cell))
        values = rows.keys if name == "year" else replace(filled, notes=[]).read(column)[0].tolist()
        is_rate = name in (*RATES, "interest_rate", "force_of_interest") or (
            name == "interest" and reading.yields is not None
        )
        in_percent = is_rate or (name in FLOWS and is_percent(filled, column))
        unit = UNITS.get(
            label.scale or 0, "not stated" if name in ("payroll", base.lower()) else f"as {base}"
        )
        if in_percent or (label.to_percent and label.of and not label.implied):
            unit = {100.0: "fraction"}.get(label.to_percent or 1, "percent")
            unit += "" if name in INTEREST else f" of {label.of or base}"
        elif name in ("year", "cpi") or name.endswith("_factor"):
            unit = ""
        if name in FLOWS and in_percent:
            name = FLOWS[name][0]
        if name == "interest":
            name = "investment_income" if reading.yields is None else "interest_rate"
        if name == "reserve" and any("end of each year" in words for words in reading.unusual):
            name = "closing_reserve"
        yield Trace(name, header, unit, *ends(values), "named by --column" if label.given else "")
    for _, label in sorted(table.unused, key=lambda entry: entry[0]):
        yield Trace("", label.text, note="not used")
