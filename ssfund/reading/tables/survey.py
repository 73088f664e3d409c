"""The tables in a file and their columns, whatever their headers say: for a user to choose from."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ssfund.core.errors import MissingColumn, SsfundError, shell_word
from ssfund.reading.files import split_selector
from ssfund.reading.grid import Grid, is_blank

from .blocks import blocks, is_run, key_columns
from .claims import columns_headed
from .header import Header, first_few
from .locate import NoTable, filled_columns, locate
from .schema import UNUSED, Named, Schema
from .sources import Reshape, SeveralTables, TableSource, way_to_pick
from .table import Column, Table
from .traces import Trace, unread_columns


@dataclass(frozen=True)
class Survey:
    """A `table` in which only the key is named, and the `selector` that picks it after a "#"."""

    selector: str
    table: Table
    header: Header

    @property
    def key_named(self) -> Named:
        """What the reader must be told to find the table; nothing, if the key's header is known."""
        return self.table.schema.given or ()

    def title(self, position: int) -> str:
        """Give a column's header, with the words that span it if another has the same."""
        label = self.header.labels[position]
        is_shared = [other.text for other in self.header.labels].count(label.text) > 1
        return label.fullest if is_shared else label.text

    def address(self, position: int, unit: str = "") -> str:
        """Name a column and a unit for --column: by its header if that will do, or its number."""
        label, suffix = self.header.labels[position], f" ({unit})" if unit else ""
        # Another column's header may be "column 3", and would win over that number.
        numbers = f"column {position + 1}", str(position + 1)
        for text in filter(None, (label.text, label.fullest, *numbers)):
            header = replace(self.header, labels=list(self.header.labels))
            if columns_headed(header, self.table.schema, UNUSED, text + suffix) == [position]:
                return text + suffix
        raise self.table.error(
            f"column {position + 1} has no header of its own, and other headers hide its number",
            advice="give it one",
        )

    @property
    def traces(self) -> list[Trace]:
        """Each column, as `inspect` lists it."""
        names = dict(enumerate(self.header.names))
        if self.key_named:
            del names[self.table.columns[self.table.key].position]
        return unread_columns(self.table, names)


def surveys(source: TableSource, schema: Schema, reshape: Reshape) -> list[Survey]:
    """Find every table of a file that has a run of keys, and numbers beside it."""
    found = []
    for sheet, grid in source.grids(schema).items():
        if source.block:
            parts = {source.block: source.picked(grid, schema)}
        else:
            parts = blocks(grid, schema)
        each = [
            survey
            for block, part in parts.items()
            for survey in _surveys_of(part, schema, reshape, "#".join(filter(None, (sheet, block))))
        ]
        whole = [] if source.block else _surveys_of(grid, schema, reshape, sheet)
        if parts:
            # A long table's blocks are also its columns. They are tables if their headers say so.
            whole = [survey for survey in whole if survey.table.grid.moved]
            if whole and any(survey.header.score < 3 for survey in each):
                each = []
        found += [*each, *whole]
    return found


def _surveys_of(grid: Grid, schema: Schema, reshape: Reshape, selector: str) -> list[Survey]:
    """Survey one grid: once for each distinct column of keys, or once if they run across."""
    found: dict[frozenset[int], Survey] = {}
    for named in _ways_to_name_key(grid, schema):
        survey = _survey(grid, schema.naming(named), reshape, selector)
        if survey is not None:
            found.setdefault(frozenset(survey.table.keys), survey)
            if survey.table.grid is not grid:
                break  # it was turned or reshaped, so the grid's other columns are in it
    return list(found.values())


def _ways_to_name_key(grid: Grid, schema: Schema) -> Iterator[Named]:
    yield ()
    columns = key_columns(grid, schema)
    for column in columns:
        cells = [grid.cell(row, column) for row in range(len(grid.rows))]
        first = next(row for row, cell in enumerate(cells) if schema.read_key(cell) is not None)
        for row in reversed(range(first)):
            if not is_blank(cells[row]) and sum(not is_blank(c) for c in grid.rows[row]) > 1:
                yield [(schema.key, " ".join(str(cells[row]).split()))]
                break
        yield [(schema.key, f"column {column + 1}")]
    if not columns:
        yield [(schema.key, "column 1")]


def _survey(grid: Grid, schema: Schema, reshape: Reshape, selector: str) -> Survey | None:
    try:
        located = locate(reshape(grid, schema), schema)
    except SsfundError:
        return None  # reading it will say why
    if located is None:
        return None
    grid, header = located
    key = header.key if schema.key_position is None else schema.key_position
    cells = {row: grid.cell(row, key) for row in range(header.first_data_row, len(grid.rows))}
    is_known = not (schema.given or grid.transposed) and header.labels[key].text
    if key >= len(header.labels) or not (is_known or is_run(cells.values(), schema)):
        return None
    keys = {row: each for row, cell in cells.items() if (each := schema.read_key(cell)) is not None}
    others = [column for column in filled_columns(grid, header) if column.position != key]
    columns = {schema.key: Column(key, header.labels[key])}
    table = Table(grid, schema, columns, others, list(keys), list(keys.values()), header.titles)
    if not any(table.has_values(column.position) for column in others):
        return None
    return Survey(selector, table, header)


def way_to_ask(spec: str) -> str:
    """Word the advice to answer questions on a file. Empty for anything else, such as a pipe."""
    if not os.path.isfile(os.path.expanduser(split_selector(spec)[0])):
        return ""
    return f"to be asked instead, run: ssfund inspect {shell_word(spec)} --save scheme.yaml"


@contextmanager
def offering_tables(
    source: TableSource, spec: str, schema: Schema, reshape: Reshape
) -> Iterator[None]:
    """Add the file's other tables, and the command that asks, to any refusal inside."""
    try:
        yield
    except SsfundError as error:
        raise _with_ways_out(error, source, spec, schema, reshape) from None


def _with_ways_out(
    error: SsfundError, source: TableSource, spec: str, schema: Schema, reshape: Reshape
) -> SsfundError:
    if error.about and not error.places:  # a flag is wrong, whatever the table
        return error
    if isinstance(error, SeveralTables):
        return _advising(error, way_to_ask(spec))
    found = surveys(source, schema, reshape)
    selectors = list(dict.fromkeys(survey.selector for survey in found))
    if len(selectors) > 1 and "" in selectors:  # that is a long table as a whole
        selectors.remove("")
    held = "a table" if len(selectors) == 1 else "tables"
    pick = f"it holds {held} named {first_few(selectors)}: {way_to_pick(source.name)}"

    if isinstance(error, NoTable):
        if not found:
            return error  # there is nothing to ask about
        if len(selectors) == 1:
            error = error.but(traces=found[0].traces)
        if any(survey.table.name != error.grid.name for survey in found):
            statement = "found no table under known headers"
            error = error.but(statement=statement, advice=pick, places=(source.name,))
            return _advising(error, way_to_ask(spec))
    if len(selectors) > 1:
        return _advising(error, pick, way_to_ask(spec))
    has_combined_labels = any(survey.key_named and survey.table.grid.moved for survey in found)
    if isinstance(error, NoTable | MissingColumn) or has_combined_labels:
        return _advising(error, way_to_ask(spec))
    return error


def _advising(error: SsfundError, *ways: str) -> SsfundError:
    """Copy an error, with further ways out after its own."""
    return error.but(advice="; ".join(filter(None, (error.advice, *ways))))
