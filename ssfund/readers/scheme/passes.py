"""Read a table by its exact headers, and by their words only for what those do not give."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ...errors import MissingColumn, SsfundError
from ...projection import Projection
from ...tables.locate import NoTable
from ...tables.schema import Schema
from ...tables.table import Table
from . import saved
from .columns import INTEREST, SCHEMA, How, Loaded
from .propose import PERHAPS, Unread, proposed, unread
from .table import from_table
from .words import meaning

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
    if _is_whole(loaded.projection, how):
        return loaded
    # A command that needs what is missing passes these on in its refusal.
    flags = proposed(table)
    notes = {label.text: PERHAPS + flags[index] for index, label in table.unused if index in flags}
    traces = (t._replace(note=notes.get(t.header, t.note)) for t in loaded.traces)
    return loaded._replace(traces=tuple(traces))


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
