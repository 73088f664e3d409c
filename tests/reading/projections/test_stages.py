"""The stages, called one by one."""

from dataclasses import replace

import pytest

from ssfund import SsfundError, load_projection
from ssfund.reading.projections.convert import convert
from ssfund.reading.projections.missing import IncompleteTable, missing_parts
from ssfund.reading.projections.naming import name_columns
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.stages import read_all_columns
from ssfund.reading.projections.units import read_units
from ssfund.reading.tables.sources import FrameSource
from ssfund.reading.workbooks.book import Workbook
from tests.helpers.builders import xlsx
from tests.helpers.layouts import CLEAN

GERMAN = CLEAN.set_axis(["year", "Lohn", "Ausgaben", "Einnahmen", "Zins", "Stand"], axis=1)


@pytest.mark.parametrize(
    ("options", "missing"),
    [
        (ReadingOptions(), ["outgo", "payroll", "interest_rate", "income", "reserve"]),
        (ReadingOptions(interest=3, reserve=0), ["outgo", "payroll", "income"]),
        (ReadingOptions([("outgo", "Ausgaben"), ("income", "4")]), ["interest_rate", "reserve"]),
        (ReadingOptions([("outgo", "Ausgaben"), ("payroll", "Lohn")], interest=3), []),
    ],
)
def test_all_that_is_missing_is_known_at_once(options, missing):
    table = read_units(name_columns(FrameSource(GERMAN), options).table, options)
    assert [part.column for part in missing_parts(table, None, options)] == missing


def test_numbers_that_add_up_do_not_name_a_column():
    with pytest.raises(IncompleteTable, match="name each with --column outgo=HEADER") as refusal:
        load_projection(GERMAN)
    assert [trace.column for trace in refusal.value.traces] == ["year", "", "", "", "", ""]


def test_a_stage_leaves_what_it_was_given_as_it_was():
    options = ReadingOptions()
    frame = CLEAN.rename(columns={"payroll": "tax_base"}).assign(gdp=[9e4] + [""] * 14)
    named = name_columns(FrameSource(frame), options).table
    p = read_all_columns(named, "p", options).projection
    assert "gdp has no value for 2027, so it is left out." in p.notes
    assert ("tax_base" in named, "gdp" in named, named.notes) == (True, True, [])


def test_converting_by_a_reading_does_what_it_says_against_the_numbers():
    options = ReadingOptions()
    table = name_columns(FrameSource(CLEAN), options).table
    reading = read_all_columns(table, "p", options).reading
    assert convert(table, reading, "p").reserve == CLEAN["reserve"][0]
    first = CLEAN.iloc[0]
    growth = 1 + first["interest_rate"] / 100
    opening = (first["reserve"] - (first["income"] - first["outgo"]) * growth**0.5) / growth
    closing = replace(reading, reserve_closes=True)
    assert convert(table, closing, "p").reserve == pytest.approx(opening)


def test_a_sheet_is_parsed_once_though_its_headers_are_read_twice(write, monkeypatch):
    calls, grid = [], Workbook.grid

    def counted(book, *args, **kwargs):
        calls.append((args, str(kwargs)))
        return grid(book, *args, **kwargs)

    monkeypatch.setattr(Workbook, "grid", counted)
    table = CLEAN.rename(columns={"reserve": "Fund as at 1 Jan."})
    file = write("a.xlsx", xlsx({"P": [list(table.columns), *table.to_numpy().tolist()]}))
    assert load_projection(file).reserve == pytest.approx(CLEAN["reserve"][0])
    assert len(calls) == len(set(calls))


def test_shares_of_a_gdp_that_is_unfinished_are_refused(write):
    file = write("a.csv", "year,Cost (% of GDP),gdp,yield\n2030,5,900,3\n2031,5,,3\n")
    with pytest.raises(SsfundError, match=r"no usable gdp column.*--growth"):
        load_projection(file)
