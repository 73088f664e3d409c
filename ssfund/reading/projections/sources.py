"""Projections from bundled names, users' tables and the Trustees' workbook."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ssfund.core.errors import SsfundError
from ssfund.core.projection import Projection, with_note
from ssfund.reading.bundled import DATA, bundled_name, catalog
from ssfund.reading.files import display_name, split_selector
from ssfund.reading.tables.long import widened
from ssfund.reading.tables.schema import WrongColumn
from ssfund.reading.tables.sources import (
    FrameSource,
    TableSource,
    WorkbookSource,
    open_source,
    read_table,
)
from ssfund.reading.tables.survey import offering_tables

from . import saved, trustees
from .alternatives import variant
from .choice import choose_reading
from .columns import SCHEMA
from .naming import BY_WORDS, name_columns
from .options import ReadingOptions, with_options
from .saved_layout import is_saved
from .stages import Loaded, read_all_columns
from .trustees_book import as_trustees


def read_projections(
    spec: str, alternatives: Sequence[str], funds: Sequence[str], options: ReadingOptions
) -> list[Loaded]:
    """The projection that `spec` names, or one for each alternative and fund of a report."""
    path, selector = split_selector(spec)
    if bundled := bundled_name(path, catalog()["projections"], "projection"):
        return _from_catalog(bundled, selector, alternatives, funds, options)
    source = open_source(spec, options.columns)
    book = None
    if isinstance(source, WorkbookSource) and not source.book.has_sheet(selector):
        book = as_trustees(source.book)
    if book is not None:
        choices = trustees.choices(selector, alternatives, funds)
        reports = [trustees.projection(book, *each) for each in choices]
        if len(funds) > 1:
            reports = [replace(p, name=f"{p.name}-{p.fund.lower()}") for p in reports]
        return [ready_made(p, options) for p in reports]
    _refuse_choices(source.name, alternatives, funds)
    return _from_table(source, display_name(spec), options)


def projections_from_frame(frame: Any, options: ReadingOptions) -> list[Loaded]:
    """Read the projections in a DataFrame with the columns of a file."""
    source = FrameSource(frame)
    return _from_table(source, source.name, options)


def ready_made(p: Projection, options: ReadingOptions) -> Loaded:
    """The user's options, applied to a projection that needs no reading."""
    if options.columns and options.strict:
        raise WrongColumn(f"is for the headers of your own table, and {p.name} needs none")
    p = with_options(p, options)
    if options.interest is not None:
        warning = (
            f"Interest of {options.interest:g}% a year, as given, replaces the yields of {p.name}."
        )
        p = replace(p, warnings=(*p.warnings, warning))
    return Loaded(p)


def _from_table(source: TableSource, name: str, options: ReadingOptions) -> list[Loaded]:
    """Read the projection in a user's table. A saved one may hold several."""
    with offering_tables(source, name, BY_WORDS, widened):
        namings = name_columns(source, options)
        if is_saved(namings.table):
            projections = saved.read_saved(namings.table, name, options)
        elif options.guess:
            projections = [choose_reading(namings, name, options)]
        else:
            projections = [read_all_columns(namings.table, name, options)]
    if options.interest is None:
        return projections
    note = f"Interest is {options.interest:zg}% a year, as given."
    return [each._replace(projection=with_note(each.projection, note)) for each in projections]


def _from_catalog(
    name: str,
    selector: str,
    alternatives: Sequence[str],
    funds: Sequence[str],
    options: ReadingOptions,
) -> list[Loaded]:
    entry = catalog()["projections"][name]
    table = read_table(str(DATA / entry["file"]), SCHEMA)
    main, traces, *_ = read_all_columns(table, name, ReadingOptions())
    facts = entry["projection"] | {"notes": tuple(entry["projection"].get("notes", ()))}
    main = replace(main, **facts, source=entry["source"], baseline=name)

    choices = trustees.choices(selector, alternatives, funds)
    if "alternatives" in entry:
        return [ready_made(variant(main, entry, *each), options) for each in choices]
    if main.fund != "OASDI" or choices != [("intermediate", "oasdi")]:
        _refuse_choices(name, [selector] if selector else alternatives, funds)
    loaded = ready_made(main, options)
    # The traces are of the file, so they hold only if the options changed nothing.
    return [Loaded(main, traces) if loaded.projection is main else loaded]


def _refuse_choices(name: str, alternatives: Sequence[str], funds: Sequence[str]) -> None:
    flag, asked = ("--alternative", alternatives) if alternatives else ("--fund", funds)
    if asked:
        raise SsfundError(
            f"{asked[0]} needs tr2026 or the Trustees' single-year workbook as --data; {name} "
            "holds one projection",
            about=flag,
        )
