"""How a table was read; with --save, questions on one of your own."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.errors import MissingColumn, SsfundError
from ssfund.core.projection import SERIES, Projection
from ssfund.core.result import Result, result
from ssfund.core.views import Column, Layout
from ssfund.inputs.arguments import several
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Year
from ssfund.inputs.inputs import Data, Inputs, OneData, compare
from ssfund.inputs.lives import LifeData, Sex, described, life_table
from ssfund.inputs.workbook_traces import with_sheets
from ssfund.reading.bundled import UnknownName
from ssfund.reading.files import spec_of
from ssfund.reading.projections.missing import IncompleteTable
from ssfund.reading.tables.locate import NoTable
from ssfund.reading.tables.schema import WrongColumn
from ssfund.reading.tables.traces import Trace

_LAYOUT = Layout(
    "How the input was read",
    [
        Column("column", "Column", cell=lambda row: row["column"] or "–"),
        Column("header", "Header in the file", prose=True),
        Column("unit", "Unit", prose=True),
        Column("first", "First", cell=lambda row: _number(row["first"])),
        Column("last", "Last", cell=lambda row: _number(row["last"])),
        Column("note", "Note", prose=True),
    ],
)


@command("--data jp2024")
def inspect(
    file: Annotated[OneData | Sequence[OneData] | None, Flag("FILE", positional=True)] = None,
    *,
    data: Data = None,
    table: Annotated[str | os.PathLike[str] | pd.DataFrame | None, Flag("NAME|FILE")] = None,
    year: Year = None,
    sex: Sex = None,
    save: Annotated[str | os.PathLike[str] | None, Flag("FILE", panel="Output")] = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """Which header became which column, in what unit, and what was left out.

    Args:
        file: A projection or a life table; whichever it reads as.
        table: A life table.
        year: The year to take from a life table that holds several.
        sex: "male" or "female", for a life table that holds both.
        save: Ask what the file leaves open, and save the answers as this .yaml scenario.

    Returns:
        column, header, unit, first, last and note. A header that was left out has no column. Of a
        table that lacks a column, it gives what could be read, with a warning.
    """
    files = several(file)
    if table is not None and (files or data is not None):
        raise SsfundError("--table is a life table and --data a projection; inspect one at a time")
    if save is not None:
        sources = [*files, *several(data), *several(table)]
        return _asked(
            sources, os.fspath(save), table is not None, {"year": year, "sex": sex, **inputs}
        )

    def life(source: LifeData) -> Result:
        return _life_table(source, year, sex, inputs)

    if table is not None:
        return life(table).shown(_LAYOUT)
    sources = [*files, *several(data)]
    try:
        if year is not None or sex is not None:
            raise SsfundError(
                "--year and --sex are for a life table; --first-year is a projection's"
            )
        return compare(sources, inputs, _projection).shown(_LAYOUT)
    except SsfundError as error:
        if len(files) == 1 and data is None and not isinstance(files[0], Projection):
            try:
                return life(files[0]).shown(_LAYOUT)
            except SsfundError as life_error:
                if _is_fault_in_life_table(life_error):
                    raise life_error from None
        if not (isinstance(error, IncompleteTable | NoTable) and error.traces) or len(sources) > 1:
            raise
        columns = _table(error.traces, "This is not yet a projection that the other commands take.")
        columns.warnings.append(str(error))
        return columns.shown(_LAYOUT)


def _asked(
    sources: Sequence[Any], target: str, is_life_table: bool, flags: Mapping[str, Any]
) -> Result:
    """The table as the answers read it. A terminal has seen its remarks by then."""
    from .dialog.interview import interview  # it loads pydantic

    if len(sources) != 1 or not isinstance(sources[0], str | os.PathLike):
        raise SsfundError("needs one file to ask about", about="--save")
    if given := [name.replace("_", "-") for name, value in flags.items() if value is not None]:
        raise SsfundError(
            "asks for all that it needs", about="--save", advice=f"leave out --{given[0]}"
        )
    answers = interview(spec_of(sources[0]), target, is_life_table)
    if isinstance(answers, str):
        read = compare(None, {"scenario": answers}, _projection)
    else:
        named = [f"{name}={header}" for name, header in answers.columns]
        read = _life_table(answers.spec, answers.year, answers.sex, {"column": named})
    read = read.shown(_LAYOUT)
    return replace(read, digest=replace(read, findings=[], notes=[], warnings=[]))


def _life_table(source: LifeData, year: Year, sex: Sex, inputs: Inputs) -> Result:
    lives, traces = life_table(source, year, sex, inputs.get("column"), inputs.get("scenario"))
    finding = f"A life table for ages {lives.first_age} to {lives.last_age}."
    return described(_table(traces, finding), lives)


def _is_fault_in_life_table(error: SsfundError) -> bool:
    """Whether the input is a life table, though one with a fault, and not something else."""
    is_other_input = isinstance(error, NoTable | MissingColumn | UnknownName)
    has_other_columns = error.about == "--column" and not isinstance(error, WrongColumn)
    return not (is_other_input or has_other_columns)


def _projection(case: Case) -> Result:
    p = case.loaded
    reserve = "no reserve" if p.reserve is None else f"a reserve of {p.reserve:,.7g}"
    finding = (
        f"The valuation year is {p.first_year}, with {reserve} at its start; the data ends in "
        f"{p.last_year}."
    )
    traces = [
        t._replace(note=t.note or "the first is the valuation year") if t.column == "year" else t
        for t in case.traces or _series(p)
    ]
    traced = {trace.column for trace in traces}
    if "interest_rate" not in traced:
        first, last = p.interest_rate[[0, -1]]
        traces.append(Trace("interest_rate", "", "percent", first, last, "as used"))
    if p.reserve is not None and not {"reserve", "opening_reserve"} & traced:
        traces.append(Trace("reserve", "", p.unit, p.reserve, None, "at the valuation date"))
    return with_sheets(_table(traces, finding), case)


def _series(p: Projection) -> Iterator[Trace]:
    """The series of a projection that comes from no single table."""
    yield Trace("year", "", "", p.first_year, p.last_year)
    for name in SERIES:
        if (values := getattr(p, name)) is not None:
            unit = {"interest_rate": "percent", "cpi": ""}.get(name, p.unit)
            yield Trace(name, "", unit, values[0], values[-1])


def _table(traces: Sequence[Trace], finding: str) -> Result:
    table = pd.DataFrame(traces).astype({"first": float, "last": float})
    return result(table, findings=[finding])


def _number(value: float) -> str:
    return "" if pd.isna(value) else f"{value:.7g}"
