"""Recompute the published tables. Fails if any figure differs."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Annotated

from ssfund.core.errors import SsfundError, choice
from ssfund.core.projection import Projection
from ssfund.core.result import Result
from ssfund.core.views import Column, Layout
from ssfund.inputs import arguments
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.inputs.inputs import OneData, load_projection
from ssfund.reading.bundled import catalog

from .judge import judge, summarize

_FIGURES = Layout(
    "Published figures beside ours",
    [
        Column("row", "Row", prose=True),
        Column("column", "Column", prose=True),
        Column("published", "Published", "digits"),
        Column("computed", "Ours", "digits"),
        Column("status", "Status"),
        Column("kind", "Kind"),
    ],
    split=Column("table"),
    keys=2,
)
_SUMMARY = Layout(
    "Published figures, by table",
    [
        Column("table", "Table"),
        Column("match", "Match"),
        Column("misprint", "Misprint"),
        Column("unavailable", "Not\nat hand"),
        Column("differs", "Differs"),
        Column("input", "Input"),
        Column("comparison", "Other\nmodel"),
    ],
)


@command("3.4.1")
def reproduce(
    tables: Annotated[str | Sequence[str], Flag("NAME", positional=True)] = (),
    *,
    replace: Annotated[Mapping[str, OneData] | Sequence[str] | None, Flag("NAME=FILE")] = None,
    figures: Annotated[bool | None, Flag(off="summary")] = None,
) -> Result:
    """Recompute published tables and worked examples, and set each figure beside ours.

    A figure is a `match` within its tolerance, a `misprint` if ours is that near the corrected
    figure, and `unavailable` if its source omits the inputs. Anything else `differs`.

    Args:
        tables: Papers or tables, such as "lee-yamagata" or "3.2.1"; by default all.
        replace: Your projections to use for bundled ones, such as "tr1994=mine.csv".
        figures: Give every figure, or one row for each table.

    Returns:
        table, row, column, published, computed, status, tolerance, reason and kind: `recomputed`,
        an `input` beside itself, or a `comparison` with another baseline or model.
    """
    names, replacements = arguments.words(tables), _replacements(replace)
    found = judge(names, lambda name: replacements.get(name) or load_projection(name))
    summary = summarize(found).shown(_SUMMARY)
    found.digest = None if figures or names else summary
    return summary if figures is False else found.shown(_FIGURES)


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
