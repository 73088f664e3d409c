"""One random scheme, written in many layouts. Each reads as the clean one does."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import event, given, settings
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from tests.helpers.builders import fund_by_loop, ods, xls, xlsx
from tests.helpers.layouts import CLEAN, MONEY, layouts, p, same, scheme, written


@settings(max_examples=400)
@given(layouts)
def test_each_layout_reads_as_the_clean_file_does(write, how):
    p = scheme(how["seed"])
    content, named = written(p, how)
    file = write("data", content)
    try:
        read = load_projection(file, column=named)
    except SsfundError as error:
        # A unit that only may span a column is all that these layouts leave in doubt.
        assert "may or may not be under the percent unit" in str(error)
        event("refused")
        return
    scale = MONEY[how["money"]]
    assert read.base == how["base"]
    assert (read.first_year, read.warnings, read.reserve / scale) == (2026, (), approx(p.reserve))
    for name in ("payroll", "outgo", "income"):
        assert getattr(read, name) / scale == approx(getattr(p, name))
    assert read.interest_rate == approx(p.interest_rate)


@pytest.mark.parametrize(
    "frame",
    [
        CLEAN.set_index("year", drop=False),
        CLEAN.set_index("year").rename_axis(None),
        CLEAN.drop(columns="year").set_index(pd.period_range("2026", periods=15, freq="Y")),
        CLEAN.drop(columns="year").set_index(pd.date_range("2026", periods=15, freq="YE")),
        CLEAN[::-1],
        CLEAN.set_index("year").T,
        CLEAN.set_axis(pd.MultiIndex.from_product([[""], CLEAN.columns]), axis=1),
    ],
)
def test_dataframes(frame):
    assert not same(frame)


def test_its_own_output_reads_back(tr2026):
    assert not same(ssfund.project(p))
    again = ssfund.levelrate(ssfund.rollforward(change="E2.1"))
    assert again["level_rate"].tolist() == approx(
        ssfund.levelrate(change="E2.1")["level_rate"].tolist()
    )
    assert not again.attrs["warnings"]


def test_a_table_on_a_base_of_gdp():
    shares = {
        f"{n} (% of GDP)": 100 * CLEAN[n.lower()] / CLEAN["payroll"] for n in ("Outgo", "Income")
    }
    table = CLEAN.drop(columns=["outgo", "income"]).assign(**shares)
    assert not same(table.assign(gdp=table["payroll"]))
    named = ["outgo=Outgo (% of GDP)", "income=Income (% of GDP)"]
    assert not same(table.rename(columns={"payroll": "GDP"}), column=["payroll=GDP", *named])
    assert not same(table.assign(gdp=table["payroll"]), column=named)
    with pytest.raises(SsfundError, match="in percent of GDP, and no column has GDP"):
        load_projection(table, column=named)


def test_a_spanning_percent_of_gdp_is_not_of_payroll(write):
    rows = [
        ["", "", "% of GDP", "", ""],
        ["Year", "Payroll", "Cost", "Income", "Yield"],
        [2026, 100, 5, 4, 3],
        [2027, 104, 5, 4, 3],
    ]
    with pytest.raises(
        SsfundError, match="'Cost % of GDP' is in percent of GDP, and no column has GDP"
    ):
        load_projection(write("a", xlsx({"P": rows}, merged=[(0, 2, 3)])))


def test_headers_in_another_code_page_and_in_a_scenario(write):
    names = {"year": "年度", "payroll": "総報酬", "outgo": "支出", "income": "収入"}
    file = write("jp.csv", CLEAN.rename(columns=names).to_csv(index=False).encode("cp932"))
    assert not same(file, column=names)
    with pytest.raises(SsfundError, match=r"found no table.*--column year="):
        load_projection(file)
    keys = write("s.yaml", f"data: jp.csv\ncolumns: {names}\nfirst_year: 2030\ninterest_rate: 3")
    later = load_projection(scenario=keys)
    assert (later.first_year, later.reserve, later.interest_rate[0]) == approx(
        (2030, CLEAN["reserve"][4], 3)
    )


def test_named_columns_add_up_and_win():
    split = CLEAN.assign(A=0.9 * CLEAN["outgo"], B=0.1 * CLEAN["outgo"], outgo=1)
    assert not same(split, column=["outgo=A", "outgo=B"])
    for column, message in (
        ("outgo=C", "no column is headed 'C'"),
        ("outgoo=A", "did you mean 'outgo'"),
        ("outgo", "a name and a header"),
        (["payroll=A", "payroll=B"], "keep one"),
        (["payroll=A", "outgo=A"], "twice"),
    ):
        with pytest.raises(SsfundError, match=message):
            load_projection(split, column=column)
    with pytest.raises(SsfundError, match="tr2026 needs none"):
        load_projection(column="outgo=A")
    assert len(ssfund.solvency([split, "tr2026"], column=["outgo=A", "outgo=B"], years=10)) == 2


def test_other_income_inside_or_beside_income():
    inside = CLEAN.assign(other_income=0.2 * CLEAN["income"])
    beside = inside.assign(income=0.8 * CLEAN["income"])
    assert not same(inside) + same(beside)
    one_reserve = {"reserve": [p.reserve] + [np.nan] * 14}
    assert "taken to include other_income" in same(inside.assign(**one_reserve))
    assert not same(beside.assign(**one_reserve), column="contributions=income")


def test_a_total_with_interest_in_it():
    earned = fund_by_loop(p) - CLEAN["reserve"] - p.income + p.outgo
    table = CLEAN.drop(columns="interest_rate").assign(
        investment_income=earned, income=p.income + earned
    )
    assert not same(table.rename(columns={"income": "Total income"}))
    assert not same(table.assign(contributions=p.income))
    assert not same(table)


def test_a_first_row_with_only_a_closing_reserve():
    closing = CLEAN.drop(columns="reserve").assign(Assets=fund_by_loop(p))
    assert not same(pd.concat([pd.DataFrame({"year": [2025], "Assets": [p.reserve]}), closing]))


def test_a_first_year_between_reserves_rolls_the_fund_to_it(tr2026):
    first_only = CLEAN.assign(reserve=[p.reserve] + [np.nan] * 14)
    for data, fund in ((first_only, fund_by_loop(p)), ("tr2026", fund_by_loop(tr2026))):
        later = load_projection(data, first_year=2030)
        assert (later.reserve, "rolled forward" in later.notes[-1]) == (approx(fund[3]), True)
    with pytest.raises(SsfundError, match="--first-year must be from 2026 to 2039"):
        load_projection(CLEAN, first_year=2020)


def test_a_fund_too_small_to_imply_a_yield():
    paygo = CLEAN.drop(columns="interest_rate").assign(
        income=p.outgo, reserve=0, investment_income=0
    )
    with pytest.raises(SsfundError, match=r"too small .* --interest"):
        load_projection(paygo)
    assert load_projection(paygo, interest=3).interest_rate.tolist() == [3] * 15


@pytest.mark.parametrize(
    ("changed", "warning"),
    [
        (
            {"reserve": CLEAN["reserve"].where(CLEAN["year"] != 2031, 1234.0)},
            "at the end of 2030, but its own reserves say 1,234",
        ),
        ({"reserve": 1000 * p.reserve}, "years' outgo; is it in the same unit"),
        (
            {"outgo": p.outgo / 14, "income": p.income / 14, "payroll": p.payroll * 1.01},
            "Outgo is typically 1.",
        ),
        ({"income": 0}, "Income is zero in every year"),
        ({"interest_rate": 0}, "The interest rate is zero in every year"),
        (
            {"reserve": np.nan, "Administration": 1.0},
            "looks like money in or out: 'Administration'",
        ),
    ],
)
def test_what_does_not_add_up_is_a_warning(changed, warning):
    assert warning in " ".join(load_projection(CLEAN.assign(**changed)).warnings)


def test_rounding_and_a_spent_fund_are_no_disagreement(tr2026):
    table = ssfund.project()[["year", "payroll", "income_rate", "cost_rate", "reserve_start"]]
    table = table.assign(interest_rate=tr2026.interest_rate).round(
        {"reserve_start": 0, "interest_rate": 2}
    )
    assert not load_projection(table).warnings
    assert not load_projection(table.assign(reserve_start=table["reserve_start"].clip(0))).warnings


def test_percent_formats_in_every_workbook(write):
    rows = [
        list(CLEAN.columns),
        *CLEAN.assign(interest_rate=p.interest_rate / 100).to_numpy().tolist(),
    ]
    for content in (xls(rows, {4: "0.0%"}), ods(rows, percents=[4])):
        assert not same(write("book", content))


def test_a_closing_reserve_with_no_income_gives_no_opening_one():
    table = CLEAN.drop(columns="income").rename(columns={"reserve": "closing_reserve"})
    assert load_projection(table).reserve is None
