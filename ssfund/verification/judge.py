"""Published figures beside ours."""

import math
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

import pandas as pd

from ssfund.core.errors import SsfundError, quoted, suggestion
from ssfund.core.result import Result, result
from ssfund.reading.bundled import bundled_rows

from .figures import Figures, Projections

STATUSES = ("match", "misprint", "unavailable", "differs")

# Each has a module here with its `figures`, and a file of the printed ones in data/published/.
_PAPERS = ("nesbitt-1995", "nesbitt-clark-1997", "trowbridge-1991", "lee-yamagata-2000", "hickman")
_SOURCES = (
    *_PAPERS,
    "trustees-2026",
    "trustees-2025",
    "trustees-2014",
    "ssa-accounts",
    "life-tables",
    "other-scores",
)


def judge(names: Sequence[str], projection: Projections) -> Result:
    """The figures of the named papers or tables, or of all, each with its status."""
    published = [
        row | {"source": source, "id": f"{source} {row['table']}"}
        for source in _SOURCES
        for row in bundled_rows(f"published/{source}.csv")
    ]
    wanted = _select(published, names)
    ours: dict[str, Figures] = {
        source: import_module(f".{source.replace('-', '_')}", __package__).figures(projection)
        for source in dict.fromkeys(r["source"] for r in wanted)
    }
    rows = [_judge(row, ours[row["source"]]) for row in wanted]
    reasons = (
        f"{row['table']}, {row['status']}"
        + ("" if row["status"] == "unavailable" else f" ({row['row']})")
        + f": {row['reason']}"
        for row in rows
        if row["reason"]
    )
    found = result(rows, notes=dict.fromkeys(reasons))
    count = _counts(found.table)
    found.findings += [
        "Of the figures to recompute, {match:,} match, {misprint:,} are misprints and "
        "{unavailable:,} are unavailable. Not counted: {input:,} inputs, and {comparison:,} "
        "comparisons with another baseline or model. Of all, {differs:,} differ.".format_map(count)
    ]
    return replace(found, failed=count["differs"] > 0)


def _select(published: list[dict[str, str]], names: Sequence[str]) -> list[dict[str, str]]:
    """A paper's name may be cut short. One paper followed by one of its tables means that table."""

    def fits(row: dict[str, str], name: str) -> bool:
        name = name.lower().removeprefix("table").strip() or name
        paper, _, table = name.replace(":", " ").partition(" ")
        in_paper = row["source"].startswith(paper) and table in ("", row["table"])
        return name == row["table"] or in_paper

    if len(names) == 2 and (both := [row for row in published if fits(row, " ".join(names))]):
        return both
    for name in names:
        if not any(fits(row, name) for row in published):
            known = dict.fromkeys([*_SOURCES, *(row["table"] for row in published)])
            raise SsfundError(f"no paper or table {quoted(name)}; {suggestion(name, known)}")
    return [row for row in published if not names or any(fits(row, name) for name in names)]


def _judge(row: dict[str, str], ours: Figures) -> dict[str, Any]:
    computed = ours.get((row["table"], row["row"], row["column"]), math.nan)
    tolerance, reason = float(row["tolerance"]), row["reason"]
    if math.isnan(computed):
        status = "unavailable" if row["unavailable"] else "differs"
        reason = row["unavailable"] or "The inputs do not reach this figure."
    elif abs(computed - float(row["corrected"] or row["published"])) > tolerance:
        status, reason = "differs", ""
    else:
        status = "misprint" if row["corrected"] else "match"
    return {
        "table": row["id"],
        "row": row["row"],
        "column": row["column"],
        "published": float(row["published"]),
        "computed": computed,
        "status": status,
        "tolerance": tolerance,
        "reason": reason,
        "kind": row["kind"],
    }


def _counts(figures: pd.DataFrame) -> dict[str, int]:
    """Each figure once: by its status if it is recomputed or differs, and else by its kind."""
    checked = (figures["kind"] == "recomputed") | (figures["status"] == "differs")
    counted = figures["status"].where(checked, figures["kind"])
    return {name: int((counted == name).sum()) for name in (*STATUSES, "input", "comparison")}


def summarize(figures: Result) -> Result:
    """One row for each table, with its counts."""
    tables = figures.table.groupby("table", sort=False)
    rows = [{"table": name, "figures": len(part)} | _counts(part) for name, part in tables]
    note = "Name a table, as in 'ssfund reproduce 3.3.1', for its figures and the reasons."
    return replace(figures, table=pd.DataFrame(rows), notes=[note])
