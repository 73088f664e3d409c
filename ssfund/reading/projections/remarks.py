"""Stage 8: what was left out or taken for granted, beside what the other stages remarked."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ssfund.core.errors import spans
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark
from ssfund.reading.tables.header import first_few
from ssfund.reading.tables.labels import Label
from ssfund.reading.tables.table import Table

from .fund import Fund
from .options import ReadingOptions
from .ranges import range_warnings
from .rivals import (
    better_columns,
    namesake_warnings,
    other_yield_warnings,
    price_warnings,
    rival_columns,
)
from .words import looks_like_flow, text_of
from .years import Years

_FISCAL_YEAR = re.compile(r"\d{4} ?[-/–] ?\d\d(\d\d)?$")
_BENEFITS_ALONE = re.compile("benefit(?!.*admin)|pension")


def with_remarks(
    p: Projection, table: Table, all_rows: Table, years: Years, fund: Fund, has_few_reserves: bool
) -> Projection:
    """Give a projection its notes and warnings.

    `table` has the rows that it was read from, and `all_rows` any above them too.
    """
    reading, options = fund.reading, fund.reading.given
    better = list(better_columns(table))
    preferred = [doubt.rival for doubt in better]
    unused_flows = _unused_flows(table, fund, but_for=preferred) if options.guess else []
    # Those get a warning in place of the note.
    others = replace(table, unused=[c for c in table.unused if c.label not in unused_flows])
    notes = [
        *table.notes,
        *others.unused_note(reading.passed_over),
        *_notes_on_years(p, all_rows, years, has_few_reserves, options),
        *p.notes,
    ]

    warnings = list(table.warnings)
    if options.interest is None and not p.interest_rate.any():
        warnings.append("The interest rate is zero in every year.")
    if options.interest is None and not fund.is_checked:
        warnings += other_yield_warnings(table, reading.interest.column, p.interest_rate[0])
    warnings += range_warnings(p)
    rivals = rival_columns(table, fund.is_checked, has_given_yield=options.interest is not None)
    warnings += [doubt.warning for doubt in (*better, *rivals)]
    warnings += price_warnings(table, reading)
    if options.guess:
        warnings += namesake_warnings(table, p.base)
    if unused_flows:
        headers = first_few([label.text for label in unused_flows])
        advice = (
            "If the columns that were read do not include it, name all the columns of that flow "
            "with --column; if they do, leave it out with --column unused=HEADER."
        )
        statement = f"Not used, but it looks like money in or out: {headers}."
        warnings.append(Remark(statement, advice=advice))
    return replace(p, notes=tuple(dict.fromkeys(notes)), warnings=tuple(dict.fromkeys(warnings)))


def _unused_flows(table: Table, fund: Fund, but_for: list[int | None]) -> list[Label]:
    """List the unused columns of numbers that look like money in or out.

    They do no harm where the file's own reserves bear the rest out. But the reserves' rounding may
    hide the cost of administration, beside outgo that is benefits alone.
    """
    outgo = " ".join(text_of(table.label(part)) for part in table.parts("outgo"))
    if fund.is_checked and not _BENEFITS_ALONE.search(outgo):
        return []
    return [
        label
        for position, label in table.unused
        if looks_like_flow(label, bool(fund.reading.income.adds))
        and not label.given
        and position not in but_for
        and table.has_values(position)
    ]


def _notes_on_years(
    p: Projection, table: Table, years: Years, has_few_reserves: bool, options: ReadingOptions
) -> Iterator[str]:
    """Note how the valuation year was chosen, since only the user can know it for sure."""
    if _FISCAL_YEAR.search(str(table.cells("year")[0])):
        yield "A fiscal year is named by the calendar year in which it starts."
    hidden = [year for year in table.hidden_keys() if year >= p.first_year]
    if hidden:
        yield f"The rows for {spans(hidden)} are hidden in the sheet, but were read."
    if options.first_year is not None:
        return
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
