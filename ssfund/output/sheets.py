"""A result arranged as tables of formatted text, for the terminal and for Markdown."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ssfund.core.result import Result
from ssfund.core.views import NO_FUND, WITHHELD, Column, Layout, Row, has_no_fund

from .text import labels, one_line


@dataclass(frozen=True)
class Strip:
    """One column as it is shown. Neighbours of one `group` share a header above their own."""

    header: str
    cells: Sequence[str]
    group: str = ""
    left: bool = False
    wraps: bool = False

    @property
    def full_header(self) -> str:
        """Both headers on one line, for a format that has no spans."""
        return one_line(": ".join(filter(None, [self.group, self.header])).replace("-\n", "-"))


@dataclass(frozen=True)
class Sheet:
    """One table. Its first `keys` strips identify a row."""

    title: str
    strips: Sequence[Strip]
    keys: int


def arrange(result: Result) -> Iterator[Sheet]:
    """Lay a result out as its view asks. Compared inputs stand side by side."""
    frame, layout = result.rows_to_read, result.layout
    columns = [
        column
        for column in layout.columns
        if column.name in frame
        and (column.empty or frame[column.name].notna().any())
        and not (column.unless and column.unless(frame))
        and not (column.needs_fund and has_no_fund(frame))
    ]
    decimals = _money_decimals(frame, columns)
    rows: list[dict[Any, Any]] = frame.to_dict("records")
    for row, label in zip(rows, labels(frame), strict=True):
        row["data"] = label
        row["cells"] = {c.name: _cell(row, c, decimals) for c in columns}

    parts: dict[str, list[dict[Any, Any]]] = {}
    for row in rows:
        parts.setdefault(_cell(row, layout.split) if layout.split else "", []).append(row)
    for title, part in parts.items():
        if layout.turned:
            yield _turned(title, part, columns)
        else:
            yield _upright(title, part, columns, layout)


def _money_decimals(frame: pd.DataFrame, columns: Sequence[Column]) -> int:
    """Whole units for the Trustees' billions; more digits where a typical amount is small."""
    money = frame[[column.name for column in columns if column.style == "money"]].abs()
    typical = money.median().max() if money.size else 1000
    return next((d for d in range(9) if not 0 < typical < 10 ** (3 - d)), 9)


def _cell(row: Row, column: Column, money_decimals: int = 0) -> str:
    value, style = row[column.name], column.style
    if column.needs_fund and pd.notna(row.get(NO_FUND)):
        return "no fund"
    if column.discounted and row.get(WITHHELD) is True:
        return "withheld"
    if column.cell is not None:
        return column.cell(row)
    if pd.isna(value):
        return column.empty
    if style == "text":
        return column.names.get(value, one_line(value))
    value *= column.scale
    if style == "digits":
        return f"{value:,.6g}" if abs(value) < 1e5 else f"{value:,.0f}"
    digits = money_decimals if style == "money" else style
    return f"{value:{'+' * column.signed}z,.{digits}f}" if abs(value) < 1e15 else f"{value:.6e}"


def _turned(title: str, rows: Sequence[Row], columns: Sequence[Column]) -> Sheet:
    key, rest = columns[0], columns[1:]
    order = list(dict.fromkeys(row["cells"][key.name] for row in rows))
    compared, strips = bool(rows[0]["data"]), []
    for row in sorted(rows, key=lambda row: order.index(row["cells"][key.name])):
        cells, value = [row["cells"][column.name] for column in rest], row["cells"][key.name]
        if compared:
            strips.append(
                Strip(_folded(row["data"], cells), cells, f"{key.header} {value}".strip())
            )
        else:
            strips.append(Strip(value, cells))
    names = [column.header.replace("\n", " ") for column in rest]
    return Sheet(title, [Strip("" if compared else key.header, names, left=True), *strips], keys=1)


def _folded(label: str, cells: Sequence[str]) -> str:
    """An input's name, broken between words where it is wider than its numbers."""
    return textwrap.fill(label, max(8, *map(len, cells)), break_long_words=False)


def _upright(title: str, rows: Sequence[Row], columns: Sequence[Column], layout: Layout) -> Sheet:
    keys, values = columns[: layout.keys], columns[layout.keys :]
    series: dict[tuple[str, str], dict[tuple[Any, ...], Row]] = {}
    for row in rows:
        across = _cell(row, layout.across) if layout.across else ""
        by_key = series.setdefault((across, row["data"]), {})
        key = tuple(row["cells"][column.name] for column in keys)
        by_key[(*key, len(by_key)) if key in by_key else key] = row
    order = list(dict.fromkeys(key for by_key in series.values() for key in by_key))
    if len(series) > 1 and all(key[0].isdigit() for key in order):
        order.sort(key=lambda key: int(key[0]))

    def strip(column: Column, header: str, cells: Sequence[str], group: str = "") -> Strip:
        is_words = any(isinstance(row[column.name], str) for row in rows)
        return Strip(header, cells, group, left=is_words, wraps=column.prose)

    strips = [strip(c, c.header, [key[i] for key in order]) for i, c in enumerate(keys)]
    groups = list(dict.fromkeys(across for across, _ in series))
    for column in values:
        shown = []
        for (across, data), by_key in sorted(series.items(), key=lambda s: groups.index(s[0][0])):
            if column.optional and all(pd.isna(row[column.name]) for row in by_key.values()):
                continue
            cells = [by_key[key]["cells"][column.name] if key in by_key else "" for key in order]
            if layout.ditto:
                marks = [by_key[key][layout.ditto] if key in by_key else None for key in order]
                repeats = [i and m is not None and m == marks[i - 1] for i, m in enumerate(marks)]
                cells = ["↓" if r else cell for r, cell in zip(repeats, cells, strict=True)]
            own = Strip("\n".join(filter(None, [column.header, across])), cells, column.group)
            header, group = (
                (_folded(data, cells), own.full_header) if data else (own.header, own.group)
            )
            shown.append(strip(column, header, cells, group))
        if column.prose and all(each.cells == shown[0].cells for each in shown):
            shown = [strip(column, column.header, each.cells) for each in shown[:1]]
        strips += shown
    # A group of one column needs no second header.
    sizes = Counter(each.group for each in strips)
    alone = {c.group for c in values if c.group and sizes[c.group] == 1}
    strips = [
        replace(s, header=s.group.replace(" ", "\n"), group="") if s.group in alone else s
        for s in strips
    ]
    return Sheet(title, strips, layout.keys)
