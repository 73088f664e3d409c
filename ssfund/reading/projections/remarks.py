"""Stage 8: what was left out or taken for granted, beside what the other stages remarked."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ssfund.core.errors import quoted, spans
from ssfund.core.projection import Projection
from ssfund.reading.tables.labels import Label
from ssfund.reading.tables.table import Table

from .columns import INTEREST, RESERVES, YIELDS, column_flag
from .fund import Fund
from .options import ReadingOptions
from .ranges import range_warnings
from .words import column_for, looks_like_flow
from .years import Years

_FISCAL_YEAR = re.compile(r"\d{4} ?[-/–] ?\d\d(\d\d)?$")
_BENEFITS_ALONE = re.compile("benefit(?!.*admin)|pension")


class Remarks(NamedTuple):
    """All of a table's. `passed_over` has the named columns that others made needless."""

    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    passed_over: list[str]


def remarks_on(
    p: Projection, table: Table, all_rows: Table, years: Years, fund: Fund, options: ReadingOptions
) -> Remarks:
    """`table` has the rows that `p` was read from, and `all_rows` any above them too."""
    passed_over = _passed_over(table, fund)
    unused_flows = _unused_flows(table, fund)
    # Those get a warning in place of the note.
    others = replace(table, unused=[c for c in table.unused if c.label not in unused_flows])
    notes = [
        *table.notes,
        *others.unused_note(passed_over),
        *_notes_on_years(p, all_rows, years, fund, options),
        *p.notes,
    ]

    warnings = list(table.warnings)
    if options.interest is None and not fund.yields.any():
        warnings.append("The interest rate is zero in every year.")
    warnings += range_warnings(p)
    warnings += _rival_warnings(table, fund.is_checked)
    if unused_flows:
        headers = ", ".join(quoted(label.text) for label in unused_flows[:20])
        warnings.append(
            f"Not used, but it looks like money in or out: {headers}. If the columns that were "
            "read do not include it, add it with --column other_income=HEADER or, with the other "
            "outgo, --column outgo=HEADER."
        )
    return Remarks(tuple(dict.fromkeys(notes)), tuple(dict.fromkeys(warnings)), passed_over)


def _passed_over(table: Table, fund: Fund) -> list[str]:
    columns = [c for c in INTEREST if c in table and c != fund.interest_column]
    if "total_income" not in table:
        return columns
    if fund.income is not None and "investment_income" in columns:
        columns.remove("investment_income")
    has_other_form = table.has_any("income_rate", "contribution_rate") or bool(
        table.parts("income") or table.parts("contributions")
    )
    if fund.income is None or has_other_form:
        columns.append("total_income")
    return columns


def _unused_flows(table: Table, fund: Fund) -> list[Label]:
    """The unused columns of numbers that look like money in or out.

    They do no harm where the file's own reserves bear the rest out. But the reserves' rounding may
    hide the cost of administration, beside outgo that is benefits alone.
    """
    outgo = " ".join(table.label("outgo").words) if "outgo" in table else ""
    if fund.is_checked and not _BENEFITS_ALONE.search(outgo):
        return []
    return [
        label
        for position, label in table.unused
        if looks_like_flow(label, fund.income is not None) and table.seen(position)
    ]


def _notes_on_years(
    p: Projection, table: Table, years: Years, fund: Fund, options: ReadingOptions
) -> Iterator[str]:
    """Notes on the valuation year, which only the user can know for sure."""
    if _FISCAL_YEAR.search(str(table.cells("year")[0])):
        yield "A fiscal year is named by the calendar year in which it starts."
    hidden = [year for year in table.hidden_keys() if year >= p.first_year]
    if hidden:
        yield f"The rows for {spans(hidden)} are hidden in the sheet, but were read."
    if options.first_year is not None:
        return
    has_few_reserves = 1 < len(fund.reading.reserves.opening) < len(p) / 3
    if p.first_year > years.first_flows:
        yield (
            f"The valuation year is {p.first_year}, from the first reserve. Earlier rows are "
            "history; --first-year sets another."
        )
    elif hidden or has_few_reserves or (p.reserve is None and options.reserve is not None):
        yield (
            f"The valuation year is {p.first_year}, the first row. If earlier rows are history, "
            "give --first-year."
        )


def _rival_warnings(table: Table, is_checked: bool) -> Iterator[str]:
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
        if used == "payroll" and "tax_base" in table and not table.label("tax_base").given:
            rivals.append((table.columns["tax_base"], "payroll"))
        for (position, rival), name in rivals:
            if name is None or name not in family or rival.is_of_gdp:
                continue
            if table.seen(position) and table.cells(position) != table.cells(used):
                yield (
                    f"{quoted(label.text)} was read as {used}, though {quoted(rival.text)} may be "
                    f"that column. Pick one, as in {column_flag(name, rival.text)}."
                )
