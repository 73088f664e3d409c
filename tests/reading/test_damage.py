"""Damaged and oversized input gives a result or one clear error, and nothing else."""

import io
import tracemalloc
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ssfund
from ssfund import SsfundError
from tests.helpers.builders import ods, xls, xlsx
from tests.helpers.life_table_forms import FORMS as LIFE_TABLES
from tests.helpers.projection_forms import CLEAN, HEADER, ROWS
from tests.helpers.projection_forms import FORMS as PROJECTIONS
from tests.helpers.small_workbook import small_workbook

SCENARIO = """title: x
reserve: &r 2561.3
timing: {payroll_tax: 0.5}
changes:
  - tax_rate: {2028: 0.1, 2037: 1.0}
  - benefits:
      2030: -5
  - provision: [C1.4, A2]
assumptions: {fertility: {2030: 1.9}, life_expectancy_65: {male: {2040: 20}}}
options:
  solvency: {years: [25, 50], start: 2030, reserve: *r}
"""
JUNK = [
    *(bytes([b]) for b in b"\x00\xff\n\t\",;:-.%0 9e[]{}&*!#'?|"),
    b"",
    b"nan",
    b"1e999",
    b"9" * 40,
    "²٣".encode(),
]
edits = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(JUNK)), min_size=1, max_size=3
)


def damaged(content, changes):
    content = content if isinstance(content, bytes) else content.encode()
    for where, length, junk in changes:
        at = int(where * len(content))
        content = content[:at] + junk + content[at + length :]
    return content


def repacked(workbook, change):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return packed.getvalue()


def check(function, column):
    try:
        result = function()
    except SsfundError as error:
        assert "\n" not in str(error)
        assert "input" in str(error) or "--" in str(error)
    else:
        assert result[column].abs().lt(float("inf")).all()


@settings(max_examples=400)
@given(st.sampled_from(list(PROJECTIONS)), edits)
def test_damaged_projections(write, form, changes):
    file = write("input", damaged(PROJECTIONS[form], changes))
    check(lambda: ssfund.solvency(file, reserve=1), "actuarial_balance")


@settings(max_examples=300)
@given(st.sampled_from(list(LIFE_TABLES)), edits)
def test_damaged_life_tables(write, form, changes):
    content, choices = LIFE_TABLES[form]
    file = write("input", damaged(content, changes))
    check(lambda: ssfund.variance(file, age=60, **choices), "mean")


@settings(max_examples=300)
@given(edits)
def test_damaged_scenarios(write, changes):
    file = write("input", damaged(SCENARIO, changes))
    check(lambda: ssfund.solvency(scenario=file), "actuarial_balance")


WORKBOOKS = [PROJECTIONS["xlsx percent format"], xlsx(small_workbook())]


@settings(max_examples=200)
@given(
    st.sampled_from([0, 1]),
    st.sampled_from(["sheet1", "sheet3", "Strings", "styles", "workbook"]),
    edits,
)
def test_damage_inside_a_workbook(write, book, part, changes):
    content = repacked(
        WORKBOOKS[book], lambda name, xml: damaged(xml, changes) if part in name else xml
    )
    check(lambda: ssfund.solvency(write("input", content), reserve=1), "actuarial_balance")


def in_sheet(old, new):
    plain = xlsx({"A": [HEADER, *ROWS]})
    return repacked(plain, lambda name, xml: xml.replace(old, new) if "sheet1" in name else xml)


def aliases():
    return "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))


REPEATED = (
    '<table:table-row table:number-rows-repeated="900000"><table:table-cell office:value="1" '
    'office:value-type="percentage" table:number-columns-repeated="900"/></table:table-row>'
)
OVERSIZED = {
    "file": ("data", lambda: b"1," * 9 * 2**20),
    "rows": ("data", lambda: CLEAN + "\n" * 300_000),
    "cells": ("data", lambda: CLEAN + "," * 3_000_000),
    "columns": ("data", lambda: ",".join(f"c{n}" for n in range(3000)) + "\n" + CLEAN),
    "ods repeats": ("data", lambda: ods(ROWS, extra=REPEATED)),
    "years": ("data", lambda: CLEAN + "".join(f"{y},9,1,1,1\n" for y in range(2030, 5000))),
    "unpacked": ("data", lambda: in_sheet(b"</worksheet>", b" " * 70 * 2**20 + b"</worksheet>")),
    "far cell": ("data", lambda: in_sheet(b'r="E5"', b'r="XFD5"')),
    "far row": ("data", lambda: in_sheet(b'<row r="5"', b'<row r="1048576"')),
    "strings": (
        "data",
        lambda: repacked(
            WORKBOOKS[0], lambda _, x: x.replace(b"</sst>", b"<si></si>" * 2_000_001 + b"</sst>")
        ),
    ),
    "yaml size": ("scenario", lambda: "title: " + "x" * 2**19),
    "nesting": ("scenario", lambda: "title: " + "[" * 50_000),
    "aliases": ("scenario", aliases),
}


@pytest.mark.parametrize("kind", OVERSIZED)
def test_limits(write, kind):
    argument, build = OVERSIZED[kind]
    file = write("input", build())
    tracemalloc.start()
    try:
        with pytest.raises(SsfundError, match="limit"):
            ssfund.solvency(**{argument: file})
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 40 * 2**20  # the most that is ever read, 16 MB, twice over


OTHER_WORKBOOKS = [xls([HEADER, *ROWS]), ods([HEADER, *ROWS])]


@settings(max_examples=200)
@given(st.booleans(), edits)
def test_damage_to_other_workbooks(write, is_ods, changes):
    content = OTHER_WORKBOOKS[is_ods]
    if is_ods:
        content = repacked(content, lambda n, xml: damaged(xml, changes) if "content" in n else xml)
    file = write("input", content if is_ods else damaged(content, changes))
    check(lambda: ssfund.solvency(file, reserve=1), "actuarial_balance")
