"""Stage 2: find the table, and give each header its column.

Known names come first. Headers are read by their words only for what those names do not give.
"""

from dataclasses import replace
from typing import NamedTuple

from ssfund.core.errors import SsfundError
from ssfund.reading.tables.locate import NoTable
from ssfund.reading.tables.long import widened
from ssfund.reading.tables.sources import TableSource
from ssfund.reading.tables.table import Table

from .columns import INTEREST, OUTGO, SCHEMA
from .options import ReadingOptions
from .saved_layout import is_saved
from .words import meaning

BY_WORDS = replace(SCHEMA, by_words=meaning)


class Namings(NamedTuple):
    """The `table` to read. If its known names may do on their own, but other headers mean
    something by their words, `with_words` is the same table with those too.
    """

    table: Table
    with_words: Table | None = None

    @property
    def fullest(self) -> Table:
        """The table with the most columns named."""
        return self.with_words or self.table


def name_columns(source: TableSource, options: ReadingOptions) -> Namings:
    """Find the table, and name its columns by their headers alone. No number is read."""
    by_words = BY_WORDS.naming(options.columns, options.strict)
    if not options.guess:
        return Namings(source.table(replace(by_words, only_named=True), widened))
    try:
        table = source.table(SCHEMA.naming(options.columns, options.strict), widened)
    except NoTable:
        return Namings(source.table(by_words, widened))
    if is_saved(table) or not any(meaning(column.label) for column in table.unused):
        return Namings(table)
    if not _has_essentials(table, options):
        return Namings(source.table(by_words, widened))
    try:
        return Namings(table, source.table(by_words, widened))
    except SsfundError:
        return Namings(table)  # the words clash, as when two headers mean the reserve


def _has_essentials(table: Table, options: ReadingOptions) -> bool:
    """Whether a table has payroll, outgo and interest."""
    has_interest = options.interest is not None or table.has_any(*INTEREST)
    return table.has_any("payroll", "tax_base") and table.has_any(*OUTGO) and has_interest
