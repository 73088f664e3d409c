"""What was taken from which sheet of SSA's workbook, as `inspect` shows it."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ssfund.core.errors import listed
from ssfund.core.projection import SINGLE_FUNDS, Projection, choices_in
from ssfund.core.remarks import routine
from ssfund.core.result import Result
from ssfund.reading.models.workbook_models import Printed
from ssfund.reading.projections.trustees import TABLE_OF, workbook_of
from ssfund.reading.projections.trustees_book import Title
from ssfund.reading.tables.traces import Trace

from .baselines import modelled_years
from .case import Case
from .later_reports import depletion_checks, model_checks, remarks_on_later_data


def with_sheets(found: Result, case: Case) -> Result:
    """A result of `inspect`, with the sheet of each series and the workbook's checks on them.

    People are shown the sheets in the table. The CSV keeps its rows, so a note names them too.
    """
    p, models = case.loaded, case.models
    if (book := workbook_of(p)) is None:
        return found

    def sheet_of(column: str) -> str:
        titles = [TABLE_OF[column]]
        if column == "reserve" and p.fund in SINGLE_FUNDS:
            titles.append(Title.RATIOS)
        blocks = (block for title in titles for block in book.table(title).values())
        return listed([block.sheet for block in blocks] or ["none"])

    given = {"interest_rate": case.scenario.interest_rate is not None}
    given["reserve"] = p.reserve != case.own_reserve
    traces = [
        Trace(*row)._replace(header="" if given.get(row[0]) else f"Sheet {sheet_of(row[0])}")
        for row in found.table.itertuples(index=False)
    ]
    if models.report:
        traces += [
            _of_assumption(each, p) for own in models.report.printed.values() for each in own
        ]

    checks = list(depletion_checks(p))
    notes = _by_sheet(traces)
    warnings: list[str] = []
    if models.has_law:
        checks += model_checks(models)
        later_notes, warnings = remarks_on_later_data(models, uses_law=True)
        bundled = f"The models are the bundled ones of {choices_in(p.baseline)[0]}."
        notes += later_notes if models.report or case.scenario.reform_model else [bundled]
    elif p.first_year < (first := modelled_years()[0]):
        notes.append(
            f"The models of US law and people start in {first}. On this report, levers on US law "
            f"and the commands that need those models run only with --first-year {first}."
        )
    return replace(
        found,
        table_to_read=pd.DataFrame(traces).astype(found.table.dtypes),
        findings=[*found.findings, *(check.sentence for check in checks if check.agrees)],
        notes=[*found.notes, *notes],
        warnings=[*found.warnings, *warnings],
    )


def _of_assumption(printed: Printed, p: Projection) -> Trace:
    column, sheet, values = printed
    trace = Trace(column.what, f"Sheet {sheet}", column.unit, values[p.first_year], printed.last)
    if column.title in (Title.GROWTH, Title.INTEREST):
        return trace._replace(first=None, note="the models take its last value")
    return trace._replace(note="for the models")


def _by_sheet(traces: Sequence[Trace]) -> list[str]:
    by_sheet: dict[str, list[str]] = {}
    for trace in traces:
        if trace.header:
            by_sheet.setdefault(trace.header, []).append(trace.column)
    return [routine(f"{sheet} gives {listed(columns)}.") for sheet, columns in by_sheet.items()]
