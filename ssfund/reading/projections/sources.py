"""Projections from bundled names, users' tables and the Trustees' workbook."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ssfund.core.errors import SsfundError
from ssfund.core.projection import Projection, with_note
from ssfund.reading.bundled import DATA, bundled_name, catalog
from ssfund.reading.files import display_name, read_bytes, split_selector
from ssfund.reading.grid import from_frame
from ssfund.reading.tables.locate import find_table, read_table, text_table, workbook_table
from ssfund.reading.tables.long import widened
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.table import Table
from ssfund.reading.workbooks.formats import open_workbook

from . import trustees
from .alternatives import variant
from .columns import SCHEMA, How, Loaded
from .passes import from_source
from .table import as_asked, from_table


def read_projections(
    spec: str, alternatives: Sequence[str], funds: Sequence[str], how: How
) -> list[Loaded]:
    """The projection that `spec` names, or one for each alternative and fund of a report."""
    path, selector = split_selector(spec)
    if bundled := bundled_name(path, catalog()["projections"], "projection"):
        (main, traces), entry = _bundled(bundled), catalog()["projections"][bundled]
        choices = trustees.choices(selector, alternatives, funds)
        if "alternatives" in entry:
            return [ready_made(variant(main, entry, *each), how) for each in choices]
        if main.fund != "OASDI" or choices != [("intermediate", "oasdi")]:
            _refuse_choices(bundled, [selector] if selector else alternatives, funds)
        found = ready_made(main, how)
        return [found._replace(traces=traces) if found.projection is main else found]
    content, name = read_bytes(path), display_name(path)
    if book := open_workbook(content, name):
        is_sheet = selector.lower() in map(str.lower, book.sheet_names)
        if not is_sheet and (tables := trustees.find_tables(book)) is not None:
            choices = trustees.choices(selector, alternatives, funds)
            reports = [trustees.projection(book.name, tables, *each) for each in choices]
            if len(funds) > 1:
                reports = [replace(p, name=f"{p.name}-{p.fund.lower()}") for p in reports]
            return [ready_made(p, how) for p in reports]
    _refuse_choices(name, alternatives, funds)

    def find(schema: Schema) -> Table:
        prepare = partial(widened, schema=schema)
        if book:
            return workbook_table(book, selector, schema, prepare)
        return text_table(content, name, selector, schema, prepare)

    return [_noted(each, how) for each in from_source(find, display_name(spec), how)]


def projections_from_frame(frame: Any, how: How, name: str = "DataFrame") -> list[Loaded]:
    """The projections in a DataFrame with the columns of a file."""

    def find(schema: Schema) -> Table:
        grid = from_frame(frame, name, lambda header: schema.name_of(header) == schema.key)
        return find_table(widened(grid, schema), schema)

    return [_noted(each, how) for each in from_source(find, name, how)]


def _noted(loaded: Loaded, how: How) -> Loaded:
    if how.interest is None:
        return loaded
    note = f"Interest is {how.interest or 0:g}% a year, as given."
    return loaded._replace(projection=with_note(loaded.projection, note))


def ready_made(p: Projection, how: How) -> Loaded:
    """What the user said, applied to a projection that needs no reading."""
    if how.columns and how.strict:
        raise SsfundError(f"--column names the headers of your own table, and {p.name} needs none")
    p = as_asked(p, how)
    if how.interest is not None:
        warning = (
            f"Interest of {how.interest:g}% a year, as given, replaces the yields of {p.name}."
        )
        p = replace(p, warnings=(*p.warnings, warning))
    return Loaded(p)


def _refuse_choices(name: str, alternatives: Sequence[str], funds: Sequence[str]) -> None:
    asked = [f"--alternative {each}" for each in alternatives] + [f"--fund {f}" for f in funds]
    if asked:
        raise SsfundError(
            f"{asked[0]} needs tr2026 or the Trustees' single-year workbook as --data; {name} "
            "holds one projection"
        )


def _bundled(name: str) -> Loaded:
    entry = catalog()["projections"][name]
    projection, traces = from_table(read_table(str(DATA / entry["file"]), SCHEMA), name, How())
    facts = entry["projection"] | {"notes": tuple(entry["projection"].get("notes", ()))}
    return Loaded(replace(projection, **facts, source=entry["source"], baseline=name), traces)
