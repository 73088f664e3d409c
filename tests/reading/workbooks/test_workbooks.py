"""LibreOffice saves one set of awkward sheets in all three formats. Each shows the same cells."""

import os
import shutil
import subprocess
from datetime import datetime

import pytest
import xlsxwriter
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.grid import TOP_ROWS, Percent, Scaled
from ssfund.reading.workbooks.formats import open_workbook
from ssfund.reading.workbooks.shown import Style
from tests.helpers.builders import xls, xlsx
from tests.helpers.cases import CASES

BILLIONS = '[>=1000]0.0,"bn";0"m"'
# What is written, its number format, and what the cell then shows.
CELLS = [
    (12.5, "0.0", 12.5),
    (0.0272, "0.00%", ("percent", 2.72)),
    (-0.005, "0.0%;[Red]-0.0%", ("percent", -0.5)),
    (2.72, '0.00"%"', 2.72),
    (1_234_000, "#,##0,", ("scaled", 1234, None)),
    (-5_500_000, '0.0,,;(0.0,,);"-"', ("scaled", -5.5, None)),
    (1500, BILLIONS, ("scaled", 1.5, 1e9)),
    (230, BILLIONS, ("scaled", 230, 1e6)),
    (0.3, '0.0" bn"', ("scaled", 0.3, 1e9)),
    (1234.5, '"$"#,##0.00', 1234.5),
    (datetime(2026, 12, 31), "yyyy-mm-dd", datetime(2026, 12, 31)),
    ("=1/0", "0", "#DIV/0!"),
    ("=NA()", "0%", "#N/A"),
    ('=IF(1=2,5,"")', "0", ""),
    ('=IF(1=2,5,"")', "0", ""),  # xls stores a repeated formula once
    ("=2*3", "0", 6),
    ("=2-2", "0", 0),
    ("=1=1", "General", True),
    ("Cost rate", "General", "Cost rate"),
]


def write_awkward(path, from_1904):
    with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as book:
        sheet, raised = book.add_worksheet("Cells"), book.add_format({"font_script": 1})
        for row, (value, code, _) in enumerate(CELLS):
            style = book.add_format({"num_format": code})
            if str(value).startswith("="):
                sheet.write_formula(row, 0, value, style, "")
            else:
                sheet.write(row, 0, value, style)
        sheet = book.add_worksheet("Text")
        sheet.merge_range("A1:C1", "Percent", book.add_format())
        sheet.write_rich_string("A2", "230", raised, "1")
        sheet.write_rich_string("B2", raised, "2", book.add_format(), "45.5")
        sheet.write_rich_string("C2", "Payroll", raised, "b")
        sheet.write("A3", "3", raised)
        sheet.write("B3", "Outgo")
        sheet.insert_textbox("B3", "Draft 7")
        sheet.write_comment("B3", "Checked 8")
        sheet.write_row("A4", [7, 7, 7])
        sheet.set_row(3, options={"hidden": True})
        book.add_worksheet("Secret").hide()


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    if not shutil.which("soffice"):
        assert not os.environ.get("SSFUND_NEEDS_LIBREOFFICE"), "soffice is not on the PATH"
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("books")
    sources = [folder / "1900.xlsx", folder / "1904.xlsx"]
    for source in sources:
        write_awkward(source, source.stem == "1904")
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    for kind in ("xlsx", "xls", "ods"):
        command = [*office, "--convert-to", kind, "--outdir", folder / "saved", *sources]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / "saved"


def shown(cell):
    if isinstance(cell, Scaled):
        return "scaled", cell / cell.divisor, cell.unit
    return ("percent", float(cell)) if isinstance(cell, Percent) else cell


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("system", ["1900", "1904"])
def test_every_format_shows_the_same(saved, system, kind):
    book = open_workbook((saved / f"{system}.{kind}").read_bytes(), "book")
    assert book.sheet_names == ["Cells", "Text"]
    assert [shown(row[0]) for row in book.grid("Cells").rows] == [cell for *_, cell in CELLS]
    text = book.grid("Text")
    assert text.rows[1:] == [["230¹", "²45.5", "Payroll*"], ["³", "Outgo", ""], [7, 7, 7]]
    assert (text.merged, text.hidden) == ({(1, 0): 2}, {4})


HEADER = ["year", "payroll ($ millions)", "cost_rate", "interest_rate"]


def test_a_format_of_several_units_must_name_them(write):
    rows = {"P": [HEADER, [2026, 900, 15, 3], [2027, 1100, 15, 3]]}
    assert load_projection(write("a", xlsx(rows, {1: BILLIONS}))).payroll == approx([900, 1100])
    with pytest.raises(SsfundError, match=r"the format '\[>=1000\]0.0,;0' shows payroll in"):
        load_projection(write("b", xlsx(rows, {1: "[>=1000]0.0,;0"})))


def test_a_wide_long_sheet_is_read_to_its_last_needed_cell(write):
    years = range(2000, 2010 + TOP_ROWS)
    header = [*HEADER[:3], *(f"note {n}" for n in range(60)), HEADER[3], "more"]
    rows = [[year, 1000, 15, *[""] * 59, 1, year / 1000, 1] for year in years]
    read = load_projection(write("a", xlsx({"P": [header, *rows]})))
    assert read.interest_rate == approx([year / 1000 for year in years])


@pytest.mark.parametrize("header", ["reserve (millions)", "reserve", "reserve ($)"])
@pytest.mark.parametrize("code", ['0.0" bn"', '"$"0.0"bn"', '0.0" Mrd. EUR"'])
def test_a_unit_that_a_format_only_writes_is_converted(write, header, code):
    rows = [[*HEADER, header], [2026, 900, 15, 3, 0.3], [2027, 950, 15, 3, ""]]
    for content in (xlsx({"P": rows}, {4: code}), xls(rows, {4: code})):
        assert load_projection(write("a", content)).reserve == approx(300)


@pytest.mark.parametrize(
    "file",
    [
        *("base.csv", "date-jp-era.xlsx", "date-roc.xlsx", "workbook2.xlsx", "thai-pct.xlsx"),
        *("unquoted-sek.xlsx", "stray-last-row.xlsx"),
    ],
)
def test_workbooks_that_are_the_base(file):
    table = ssfund.solvency(CASES / "workbooks" / file)
    assert table["actuarial_balance"][0] == approx(-1.071, abs=5e-4)
    assert table["depletion_year"][0] == 2044


@pytest.mark.parametrize("file", ["formula-openxlsx.xlsx", "formula-xlwt.xls"])
def test_a_column_of_formulas_with_no_result_is_not_empty(file):
    with pytest.raises(SsfundError, match="row 2: its formulas were never calculated; open"):
        load_projection(CASES / "workbooks" / file)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[$-411]gge", datetime(2026, 4, 1)),
        ("[$-41E]bbbb", datetime(2026, 4, 1)),
        ("yyyy-mm-dd hh:mm:ss.000", datetime(2026, 4, 1)),
        ("#,##0 CHF", 46113),
        ("0.00E+00", 46113),
        ("G/標準", 46113),
        ("0.0, bn", ("scaled", 46.113, 1e9)),
    ],
)
def test_letters_in_a_format_are_a_date_only_with_no_digits(code, expected):
    assert shown(Style(code).number(46113)) == expected


def test_a_web_page_is_called_one():
    with pytest.raises(SsfundError, match=r"html\.xls: this is a web page"):
        load_projection(CASES / "reading/html.xls")
