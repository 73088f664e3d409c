"""The sheets of a file that hold a table, and errors in parts."""

import pytest

from ssfund import SsfundError
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.sources import as_it_is, open_source, read_table
from ssfund.reading.tables.table import CellError
from tests.helpers.builders import xlsx

SCHEMA = Schema("year", {"year": "", "cost": "", "income": "", "fund": ""})
ROWS = [["year", "cost", "income", "fund"], [2030, 1, 2, 3], [2031, 4, 5, 6]]


def test_every_sheet_with_a_table_is_listed_but_no_side_table(write):
    sheets = {"Notes": [["About"]], "Low": ROWS, "Side": [row[:2] for row in ROWS], "High": ROWS}
    source = open_source(write("a.xlsx", xlsx(sheets)))
    assert list(source.sheets(SCHEMA, as_it_is).grids) == ["Low", "High"]
    with pytest.raises(SsfundError, match="each hold a table") as refusal:
        source.table(SCHEMA)
    assert refusal.value.advice.endswith("a.xlsx#NAME'")


def test_an_error_at_a_cell_has_its_parts(write):
    table = read_table(write("a.csv", "sep=;\nyear;cost\n2030;1\n2031;\n"), SCHEMA)
    with pytest.raises(CellError) as refusal:
        table.numbers("cost", gaps=True)
    error = refusal.value
    assert (error.cell, error.statement) == ("line 4 (year 2031)", "cost is empty")
    assert error.advice == "give a number, or write 'interpolate'"


def test_a_key_column_with_no_keys_is_refused(write):
    source = open_source(write("a.csv", "year,cost\n2030,1.5\n2031,2.5\n"))
    with pytest.raises(SsfundError, match="the column 'cost' holds no years"):
        source.table(SCHEMA.naming([("year", "2")]))
