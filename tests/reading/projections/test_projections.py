"""Projections as people save them. Each form must give the clean file's values."""

import io
import re
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from tests.helpers.builders import xlsx
from tests.helpers.projection_forms import (
    CLEAN,
    FORMS,
    HEADER,
    ROWS,
    SYNONYMS,
    text,
)


def values(p):
    return np.array([p.years, p.payroll, p.outgo, p.income, p.interest_rate]).T


@pytest.mark.parametrize("form", FORMS)
def test_forms(write, form):
    assert values(load_projection(write("data", FORMS[form]))) == approx(np.array(ROWS))


def test_a_dataframe_and_standard_input(monkeypatch):
    frame = pd.DataFrame(ROWS, columns=HEADER).set_index("year")
    assert values(load_projection(frame)) == approx(np.array(ROWS))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert values(load_projection("-")) == approx(np.array(ROWS))


REFUSED = {
    "'outog', 'income', 'interest_rate'; name each with --column outgo=": CLEAN.replace(
        "outgo", "outog"
    ),
    "no outgo column": CLEAN.replace("outgo", "Cost (% of assets)"),
    "no interest_rate column": CLEAN.replace("interest_rate", "x"),
    "line 3 (year 2027): payroll '115l6' is not a number": CLEAN.replace("11516", "115l6"),
    "payroll '11516k' is not": CLEAN.replace("11516", "11516k"),
    "line 3 (year 2027): payroll is empty": CLEAN.replace("11516", ""),
    "payroll is '0'; it must be above zero": CLEAN.replace("11516", "0"),
    "line 4 (year 2027): the year is repeated; it is also on line 3": CLEAN.replace("2028", "2027"),
    "line 5: the year '2O29' cannot be read": CLEAN.replace("2029", "2O29"),
    "line 2: the year '#REF!' cannot be read": CLEAN.replace("2026", "#REF!"),
    "gap from 2028 to 2039": CLEAN.replace("2029", "2039"),
    "line 3: 6 cells under a header of 5": CLEAN.replace("11516", "11,516"),
    "line 5: this row does not use the header's separator": text(rows=ROWS[:3])
    + "2029;12643;1990;1651;3\n",
    "line 3: a quotation mark is never closed": CLEAN.replace("-0.5", '-0.5,"see'),
    "looks like a fraction": text(cell=lambda v, c: v / 100 if c == 4 else v),
    "cost_rate 0.15 looks like a fraction": text(
        ["year", "payroll", "cost_rate", *HEADER[3:]], cell=lambda v, c: 0.15 if c == 2 else v
    ),
    "end the header with '(fraction)'": text(SYNONYMS, cell=lambda v, c: 0.03 if c == 4 else v),
    "name the column cost_rate": text(cell=lambda v, c: 15.4 if c == 2 else v),
    "percent format was put on": xlsx({"Data": [HEADER, *ROWS]}, {4: "0%"}),
    "mixes decimal points and commas": text(sep=";").replace("1798.8", "1798,8"),
    "'11.043' could have a thousands": "year;payroll;cost_rate;interest_rate\n"
    "2026;11.043;15;3\n2027;11.516;15;3\n",
    "'outgo' and 'Cost' both give outgo": CLEAN.replace("income", "Cost"),
    "disagrees with cost_rate": text([*HEADER, "cost_rate"], [[*r, 20] for r in ROWS]),
    "a second table starts": CLEAN + "year,outgo,payroll,income,interest_rate\n2030,1,2,3,4\n",
    "does not accumulate": text(
        [*HEADER[:4], "interest_factor"], cell=lambda v, c: 1.04 if c == 4 else v
    ),
    "each hold a table": xlsx({"A": [HEADER, *ROWS], "B": [HEADER, *ROWS]}),
    "not a readable xlsx": xlsx({"A": [HEADER, *ROWS]})[:900],
    "within the limit of 200 rows": "Title\n" * 200 + CLEAN,
    "line 5: the year '2029-2050' cannot": CLEAN.replace("2029", "2029-2050"),
    "the file is empty": " \n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_file_the_place_and_the_cause(write, message):
    file = write("data", REFUSED[message])
    with pytest.raises(SsfundError, match=f"^{re.escape(file)}.*{re.escape(message)}"):
        load_projection(file)


def test_percent_signs_make_tiny_rates_acceptable(write):
    file = write("data", text(cell=lambda v, c: "0.1%" if c == 4 else v))
    assert load_projection(file).interest_rate == approx([0.1] * 4)


def test_a_sheet_can_be_named(write):
    file = write("two.xlsx", xlsx({"A": [HEADER, *ROWS[:2]], "B": [HEADER, *ROWS]}))
    assert len(load_projection(f"{file}#b")) == 4


def test_an_unused_column_is_named(write):
    p = load_projection(write("data", CLEAN.replace("income", "Total income")))
    assert (p.income, p.notes) == (None, ("Columns not used: 'Total income'.",))


def test_slips_are_warned_of(write):
    assert "in 2027" in load_projection(write("a", CLEAN.replace("11516", "115160"))).warnings[0]
    assert "in 2027" in load_projection(write("b", CLEAN.replace("-0.5", "0.028"))).warnings[0]


def test_five_yearly_data_is_filled_smoothly(write, tr2026):
    columns = [tr2026.years, tr2026.payroll, tr2026.outgo, tr2026.income, tr2026.interest_rate]
    rows = np.array(columns).T[[*range(0, 75, 5), 74]]
    p = load_projection(write("data", text(rows=rows)))
    assert "interpolated" in p.notes[0]
    # The report's own yearly irregularities are up to 1% early on.
    assert p.outgo == approx(tr2026.outgo, rel=0.01)
    growing = [
        [y, 100 * 1.04 ** (y - 2000), 15 * 1.05 ** (y - 2000), 9, 3] for y in (2000, 2010, 2020)
    ]
    assert load_projection(write("b", text(rows=growing))).outgo == approx(
        15 * 1.05 ** np.arange(21)
    )


def with_factors(write, factors, step=1):
    rows = [[2026 + k, 100, 15, 13, factor] for k, factor in enumerate(factors)][::step]
    return load_projection(write("data", text([*HEADER[:4], "interest_factor"], rows)))


def test_factors_from_the_valuation_date_give_exact_yields(write):
    rates = np.array([2.7, 3.9, 3.1, 3.3, 6.0, 0.0, 4.7]) / 100
    factors = np.cumprod([1, *(1 + rates[:-1])]) * (1 + rates / 2)
    assert with_factors(write, factors).interest_rate == approx(100 * rates, abs=1e-9)


@pytest.mark.parametrize(("base", "step"), [(1, 1), (0.9871, 1), (1.37, 1), (1.025, 5)])
def test_other_factors_give_yields_by_their_ratios(write, base, step):
    p = with_factors(write, base * 1.05 ** np.arange(21), step)
    assert p.interest_rate == approx(np.full(21, 5.0))
    assert "neighbouring" in " ".join(p.notes)


def test_what_is_missing_says_how_to_supply_it(write):
    with pytest.raises(SsfundError, match="--reserve"):
        ssfund.solvency(write("data", CLEAN))
    with pytest.raises(
        SsfundError, match=r"no income.*'Einnahmen'; name one with --column income="
    ):
        ssfund.solvency(write("data", CLEAN.replace("income", "Einnahmen")), reserve=1)
    with pytest.raises(SsfundError, match="income or income_rate column"):
        ssfund.project("tr1994")
    with pytest.raises(SsfundError, match="needs a cpi column"):
        ssfund.project(write("data", CLEAN), reserve=1, constant_dollars=True)


def test_words_above_a_name_that_were_not_understood_are_shown(write):
    assert (
        "'Real interest_rate' was read as"
        in load_projection(write("a", ",,,,Real\n" + CLEAN)).notes[0]
    )
