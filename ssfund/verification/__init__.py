"""Published figures beside ours."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..api import arguments
from ..api.command import command
from ..api.inputs import OneData, load_projection
from ..errors import SsfundError, choice, quoted, suggestion
from ..projection import Projection
from ..readers.bundled import bundled_rows, catalog
from ..result import result
from . import (
    hickman,
    lee_yamagata_2000,
    life_tables,
    nesbitt_1995,
    nesbitt_clark_1997,
    trowbridge_1991,
    trustees_2014,
    trustees_2026,
)
from .figures import Figures

STATUSES = ("match", "misprint", "unavailable", "differs")

_SOURCES = {
    "nesbitt-1995": nesbitt_1995.figures,
    "nesbitt-clark-1997": nesbitt_clark_1997.figures,
    "trowbridge-1991": trowbridge_1991.figures,
    "lee-yamagata-2000": lee_yamagata_2000.figures,
    "hickman": hickman.figures,
    "trustees-2026": trustees_2026.figures,
    "trustees-2014": trustees_2014.figures,
    "life-tables": life_tables.figures,
}


@command
def reproduce(
    tables: str | Sequence[str] = (),
    *,
    replace: Mapping[str, OneData] | Sequence[str] | None = None,
) -> pd.DataFrame:
    """Recompute published tables and worked examples, and set each figure beside ours.

    A figure is a `match` within its tolerance, a `misprint` if ours is that near the corrected
    figure, and `unavailable` if its source omits the inputs. Anything else `differs`.

    Args:
        tables: Papers or tables, such as "lee-yamagata" or "3.2.1"; by default all.
        replace: Projections to use for bundled ones: {"tr1994": "mine.csv"} or
            ["tr1994=mine.csv"].

    Returns:
        table, row, column, published, computed, status, tolerance and reason.
    """
    published = [
        row | {"source": source, "id": f"{source} {row['table']}"}
        for source in _SOURCES
        for row in bundled_rows(f"published/{source}.csv")
    ]
    wanted = _select(published, arguments.words(tables))
    replacements = _replacements(replace)

    def projection(name: str) -> Projection:
        return replacements.get(name) or load_projection(name)

    ours: dict[str, Figures] = {
        source: _SOURCES[source](projection)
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
    counts = ", ".join(f"{sum(r['status'] == s for r in rows):,} {s}" for s in STATUSES)
    return result(
        "reproduce",
        rows,
        findings=[f"{len(rows):,} figures: {counts}."],
        notes=dict.fromkeys(reasons),
    )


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


def _replacements(given: Mapping[str, OneData] | Sequence[str] | None) -> dict[str, Projection]:
    if not isinstance(given, Mapping):
        pairs = [str(pair).partition("=") for pair in arguments.several(given)]
        if not all(file for _, _, file in pairs):
            raise SsfundError("--replace needs a bundled name and a file: tr1994=mine.csv")
        given = {name: file for name, _, file in pairs}
    found = {}
    for asked, data in given.items():
        name = choice("--replace", asked, catalog()["projections"])
        bundled, mine = load_projection(name), load_projection(data)
        found[name] = dataclasses.replace(
            mine,
            baseline=name,
            reserve=bundled.reserve if mine.reserve is None else mine.reserve,
            tax_timing=bundled.tax_timing,
            benefit_tax_timing=bundled.benefit_tax_timing,
        )
    return found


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
    }


def summarize(figures: pd.DataFrame) -> pd.DataFrame:
    """One row for each table, with its count of each status."""
    rows = [
        {"table": table, "figures": len(part)}
        | {s: int((part["status"] == s).sum()) for s in STATUSES}
        for table, part in figures.groupby("table", sort=False)
    ]
    note = "Name a table, as in 'ssfund reproduce 3.3.1', for its figures and the reasons."
    summary = pd.DataFrame(rows)
    summary.attrs = figures.attrs | {"view": "reproduce.summary", "notes": [note]}
    return summary
