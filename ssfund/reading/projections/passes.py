"""Read a table by its exact headers, and by their words only for what those do not give."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ssfund.core.errors import MissingColumn, SsfundError, quoted
from ssfund.core.projection import Projection
from ssfund.reading.grid import is_blank, is_error
from ssfund.reading.tables.locate import NoTable
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.schema import RESPELT, SECOND_CHOICE, Schema
from ssfund.reading.tables.table import Table

from . import saved
from .columns import INTEREST, SCHEMA, How, Loaded, Trace
from .propose import PERHAPS, Unread, proposed, unread
from .table import from_table
from .words import meaning

_EXTRAS = (
    "other_income",
    "other_income_rate",
    "total_income",
    "investment_income",
    "closing_reserve",
)

Find = Callable[[Schema], Table]


def from_source(find: Find, name: str, how: How) -> list[Loaded]:
    """The projection in the table that `find` finds with a schema. A saved one may hold several."""
    exact = SCHEMA.naming(how.columns, how.strict)
    loose = replace(exact, loose=meaning)
    try:
        table = find(exact)
    except NoTable:
        return [_read(_find_or_propose(find, loose, how), name, how)]
    if saved.is_saved(table):
        return [saved.read(part, own, how) for own, part in saved.compared(table, name).items()]
    return [_by_names_then_words(table, partial(find, loose), name, how)]


def _by_names_then_words(
    table: Table, by_words: Callable[[], Table], name: str, how: How
) -> Loaded:
    if not any(meaning(label) for _, label in table.unused):
        return _read(table, name, how)
    if not _stands_alone(table, how):
        return _read(by_words(), name, how)
    try:
        loaded = _read(table, name, how)
    except SsfundError:
        with suppress(SsfundError):
            return _read(by_words(), name, how)
        raise
    p = loaded.projection
    if not _is_whole(p, how):
        with suppress(SsfundError):
            fuller = _read(by_words(), name, how)
            if _only_adds(p, fuller.projection):
                return fuller
    return loaded


def _stands_alone(table: Table, how: How) -> bool:
    """Whether the exact headers give payroll, outgo and interest."""
    needs = [("payroll", "tax_base"), ("outgo", "cost_rate")]
    return all(
        any(column in table for column in forms)
        for forms in (needs if how.interest is not None else [*needs, INTEREST])
    )


def _only_adds(p: Projection, fuller: Projection) -> bool:
    return all(
        getattr(p, fact) is None or np.array_equal(getattr(p, fact), getattr(fuller, fact))
        for fact in ("first_year", "payroll", "outgo", "interest_rate", "income", "reserve")
    )


def _read(table: Table, name: str, how: How) -> Loaded:
    try:
        loaded = from_table(table.copied(), name, how)
    except MissingColumn as error:
        raise unread(error, table) from None
    except SsfundError as error:
        return _without_extras(table, name, how, error)
    p = loaded.projection
    if _is_whole(p, how) and (p.base == "payroll" or "payroll" in table):
        return loaded
    flags = proposed(table)
    for flag in (f for f in flags.values() if "payroll=" in f and p.base != "payroll"):
        warning = f"A column that was not used may be payroll. If it is, add {flag}."
        p = replace(p, warnings=(*p.warnings, warning))
    # A command that needs what is missing passes these on in its refusal.
    notes = {label.text: PERHAPS + flags[index] for index, label in table.unused if index in flags}
    traces = (t._replace(note=notes.get(t.header, t.note)) for t in loaded.traces)
    return Loaded(p, tuple(traces))


def _without_extras(table: Table, name: str, how: How, error: SsfundError) -> Loaded:
    """The projection without a column that cannot be read, if it is whole without it."""
    extras = [column for column in table.columns if _is_extra(table, column)][:8]
    for left_out in [*([column] for column in extras), extras] if extras else ():
        rest = table.copied()
        for column in left_out:
            del rest.columns[column]
        headers = " and ".join(quoted(table.label(column).text) for column in left_out)
        cause = str(error).removeprefix(table.name).lstrip(",: ")
        rest.warnings.append(f"Not used in any year: {headers}. The cause: {cause}.")
        with suppress(SsfundError):
            p, traces = from_table(rest, name, how)
            if _is_whole(p, how) and p.base == "payroll":
                unused = (Trace("", table.label(c).text, note="not used") for c in left_out)
                return Loaded(p, (*traces, *unused))
    raise error


def _is_extra(table: Table, column: str) -> bool:
    """Whether a table may have a column for reasons of its own. An error value is never so."""
    label, cells, name = table.label(column), table.cells(column), column.partition(" ")[0]
    if label.given or name == "year" or any(map(is_error, cells)):
        return False
    if name.startswith("other_income") and not {"income", "income_rate"} & table.columns.keys():
        # It adds to contributions, so a mistyped number in a finished column must be mended.
        slips = (re.search(r"\d", str(cell)) for cell in cells if not read_number(cell))
        return any(map(is_blank, cells)) or not any(map(read_number, cells)) or not any(slips)
    return name in _EXTRAS or SCHEMA.rank(label) in (RESPELT, SECOND_CHOICE)


def _is_whole(p: Projection, how: How) -> bool:
    return p.income is not None and (p.reserve is not None or how.reserve is not None)


def _find_or_propose(find: Find, schema: Schema, how: How) -> Table:
    try:
        return find(schema)
    except NoTable as error:
        if not error.key or "year" in dict(how.columns):
            raise
        refusal: NoTable | Unread = error
        with suppress(SsfundError):
            table = find(schema.naming([("year", error.key), *how.columns], how.strict))
            refusal = unread(error, table, with_key=True)
        raise refusal from None
