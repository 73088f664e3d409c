"""A result arranged as tables of formatted text, for the terminal and for Markdown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ..result import Result
from ..views import Column, Layout, Row
from .text import one_line, short_names


@dataclass(frozen=True)
class Strip:
    """One column as it is shown. Strips of one `family` stay on one page."""

    header: str
    cells: Sequence[str]
    family: str
    left: bool = False
    wraps: bool = False


@dataclass(frozen=True)
class Sheet:
    """One table. Its first `keys` strips identify a row."""

    title: str
    strips: Sequence[Strip]
    keys: int


def arrange(result: Result) -> Iterator[Sheet]:
    """Lay a result out as its view asks. Compared inputs stand side by side."""
    frame, layout = result.table, result.layout
    columns = [
        column
        for column in layout.columns
        if column.name in frame and (column.empty or frame[column.name].notna().any())
    ]
    decimals = _money_decimals(frame, columns)
    rows: list[dict[Any, Any]] = frame.to_dict("records")
    names = short_names(frame["data"]) if "data" in frame else {}
    for row in rows:
        row["data"] = names.get(row.get("data", ""), "")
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
    if pd.isna(value):
        return column.empty
    if column.cell is not None:
        return column.cell(row)
    if style == "text":
        return column.names.get(value, one_line(value))
    if style == "digits":
        return f"{value:,.6g}" if abs(value) < 1e5 else f"{value:,.0f}"
    digits = money_decimals if style == "money" else style
    return f"{value:{'+' * column.signed}z,.{digits}f}" if abs(value) < 1e15 else f"{value:.6e}"


def _turned(title: str, rows: Sequence[dict[Any, Any]], columns: Sequence[Column]) -> Sheet:
    key, rest = columns[0], columns[1:]
    side = Strip(key.header, [c.header.replace("\n", " ") for c in rest], "", left=True)
    strips = [
        Strip(
            f"{row['data']}\n{row['cells'][key.name]}".strip(),
            [row["cells"][column.name] for column in rest],
            row["cells"][key.name],
        )
        for row in rows
    ]
    families = list(dict.fromkeys(strip.family for strip in strips))
    return Sheet(title, [side, *sorted(strips, key=lambda s: families.index(s.family))], keys=1)


def _upright(
    title: str, rows: Sequence[dict[Any, Any]], columns: Sequence[Column], layout: Layout
) -> Sheet:
    keys, values = columns[: layout.keys], columns[layout.keys :]
    series: dict[tuple[str, str], dict[tuple[str, ...], dict[Any, Any]]] = {}
    for row in rows:
        across = _cell(row, layout.across) if layout.across else ""
        key = tuple(row["cells"][column.name] for column in keys)
        series.setdefault((across, row["data"]), {})[key] = row
    order = list(dict.fromkeys(key for by_key in series.values() for key in by_key))
    if len(series) > 1 and all(key[0].isdigit() for key in order):
        order.sort(key=lambda key: int(key[0]))

    def strip(column: Column, header: str, cells: Sequence[str], family: str) -> Strip:
        is_words = isinstance(rows[0][column.name], str)
        return Strip(header, cells, family, left=is_words, wraps=column.prose)

    strips = [strip(c, c.header, [key[i] for key in order], "") for i, c in enumerate(keys)]
    groups = list(dict.fromkeys(across for across, _ in series))
    for column in values:
        for (across, data), by_key in sorted(series.items(), key=lambda s: groups.index(s[0][0])):
            cells = [by_key[key]["cells"][column.name] if key in by_key else "" for key in order]
            header = "\n".join(filter(None, [column.header, across, data]))
            shown = strip(column, header, cells, column.name + across)
            if layout.ditto:
                marks = [by_key[key][layout.ditto] if key in by_key else None for key in order]
                repeats = [i and m is not None and m == marks[i - 1] for i, m in enumerate(marks)]
                shown = replace(
                    shown, cells=["↓" if r else c for r, c in zip(repeats, cells, strict=True)]
                )
            strips.append(shown)
    return Sheet(title, strips, layout.keys)
