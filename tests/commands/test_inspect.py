import pytest
from pytest import approx

import ssfund
from tests.helpers.cases import CASES


def test_a_projection(cli):
    table = ssfund.inspect(CASES / "unit-row-above-money.csv").set_index("column")
    assert table.index.tolist() == [
        "year",
        "payroll",
        "cost_rate",
        "income_rate",
        "interest_rate",
        "reserve",
    ]
    assert table["unit"].tolist()[1:] == [
        "billions",
        *["percent of payroll"] * 2,
        "percent",
        "millions",
    ]
    assert table.loc["payroll", ["header", "first", "last"]].tolist() == [
        "$ billions Payroll",
        1000,
        3118.7,
    ]
    assert "valuation year is 2026, with a reserve of 230 " in table.attrs["findings"][0]
    assert list(cli("inspect").rows[0]) == ["column", "header", "unit", "first", "last", "note"]


def test_what_the_reserves_decided_and_what_was_left_out():
    def columns(file):
        return ssfund.inspect(data=CASES / file).set_index("header")["column"]

    assert columns("interest-amount.csv")["Interest"] == "investment_income"
    assert columns("year-end-assets.csv")["Assets"] == "closing_reserve"
    assert columns("gdp-partial.csv")["gdp"] == ""
    assert ssfund.inspect(CASES / "history.csv")["first"][0] == 2026


def test_every_column_of_the_table():
    """The values are those in the file."""
    table = ssfund.inspect(CASES / "share-of-gdp-in-header.csv", interest=4, column="income=2")
    assert table.to_numpy().tolist() == [
        ["year", "Year", "", 2030, 2039, "the first is the valuation year"],
        ["income_rate", "Revenue (% of GDP)", "percent of GDP", 5, 5, "named by --column"],
        ["cost_rate", "Outgo (% of GDP)", "percent of GDP", 6, 6, ""],
        ["gdp", "GDP", "as payroll", 30000, 42700, ""],
        ["payroll", "Payroll", "not stated", 12000, 17080, ""],
        ["interest_rate", "", "percent", 4, 4, "as used"],
    ]


def test_a_table_that_lacks_a_column_is_still_shown(cli):
    shown = cli("inspect", CASES / "german.csv")
    assert (shown.status, "warning: " in shown.err) == (0, True)
    outgo = ["", "Ausgaben", "", "150", "214.049", "not used"]
    assert list(shown.rows[3].values()) == outgo


def test_a_life_table(cli):
    table = ssfund.inspect(CASES / "two-sexes.csv", sex="female").set_index("column")
    assert table.loc["qx", ["header", "first"]].tolist() == ["Females qx", approx(0.4)]
    assert "ages 62 to 122" in cli("inspect", CASES / "select.csv").err
    assert "pick one with --sex" in cli("inspect", CASES / "two-sexes.csv").err
    assert "never calculated" in cli("inspect", CASES / "formula-no-value.xlsx").err
    assert cli("inspect --table ilt").rows[0]["first"] == "13"


@pytest.mark.parametrize("name", ["lives.csv", "neither --column found no table.csv"])
def test_a_fault_in_a_life_table_is_told_whatever_the_file_is_called(write, name):
    with pytest.raises(ssfund.SsfundError, match=r"line 3 \(age 61\): qx 'x' is not a number"):
        ssfund.inspect(write(name, "age,qx\n60,0.1\n61,x\n62,1\n"))


def test_a_table_with_no_known_header_is_listed(write):
    file = write("a.csv", "Tafel 1\nJahr,Lohn,Stand\n2030,10,\n2032,11,5\n2035,12,6\nSeite 2\n")
    table = ssfund.inspect(file)
    assert table[["header", "first", "last"]].to_numpy().tolist() == [
        ["Jahr", 2030, 2035],
        ["Lohn", 10, 12],
        ["Stand", 5, 6],
    ]
    assert "name it with --column year=HEADER; to be asked instead" in table.attrs["warnings"][0]
