"""The made-up files in cases/, and other publishers' own. base.csv is the clean one."""

import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from tests.helpers.builders import fund_by_loop
from tests.helpers.cases import CASES, remarks

HISTORY = {"reserve": 230, "first_year": 2026}


def is_base(table, within=5e-4):
    """Its 25-year balance and its depletion were computed outside this code."""
    return (table["actuarial_balance"][0], table["depletion_year"][0]) == (
        approx(-2.718, abs=within),
        2035,
    )


@pytest.mark.parametrize(
    ("file", "arguments", "note"),
    [
        ("base.csv", {}, ""),
        ("unit-row-above.csv", {}, ""),
        ("merged-percent.xlsx", {}, ""),
        ("merged-unit-below.xlsx", {}, ""),
        ("unit-row-above-money.csv", {}, "from millions to billions"),
        ("payroll-in-dollars.csv", {}, "converted"),
        ("reserve-in-dollars.csv", {}, "converted"),
        ("scaled-format.xlsx", {"reserve": 230}, "as its cells are shown"),
        ("year-end-assets.csv", {}, "at the end of each year"),
        ("history-no-reserve.csv", HISTORY, ""),
        ("hidden-history.xlsx", HISTORY, ""),
        ("history.csv", {}, "valuation year is 2026"),
        ("fiscal-years.csv", {}, "fiscal year"),
        ("dates.csv", {}, ""),
        ("thousands-as-000.csv", {}, ""),
        ("gdp-partial.csv", {}, "gdp has no value for 2036"),
        ("base.ods", {}, ""),
        ("impossible-date.xlsx", {}, ""),
        ("big-other-sheet.xlsx#P", {}, ""),
        ("big-other-sheet.xlsx", {}, ""),
        ("superscript-footnote.xlsx", {}, "Footnote marks in reserve"),
        ("scaled-thousands.ods", {}, "as its cells are shown"),
        ("scaled-conditional.xlsx", {}, "as its cells are shown"),
        ("date1904-stray.xlsx", {}, ""),
        ("if-blank.ods", {}, ""),
        ("textbox.ods", {}, ""),
        ("other-sheet-far.ods", {}, ""),
        ("year-and-date.csv", {}, "not used: 'Date'"),
        ("hash-in-sheet-name.xlsx#Run #1", {}, ""),
    ],
)
def test_files_that_are_the_base(capfd, file, arguments, note):
    table = ssfund.solvency(f"{CASES}/{file}", **arguments)
    assert is_base(table)
    assert note in remarks(table)
    assert (table.attrs["warnings"], capfd.readouterr().err) == ([], "")


def test_a_format_that_names_its_unit_keeps_the_headers():
    table = ssfund.solvency(CASES / "scaled-conditional.xlsx")
    assert table["unfunded_obligation"][0] == approx(531.7, abs=0.05)


def test_a_sheet_whose_stated_size_is_wrong():
    assert ssfund.solvency(CASES / "dimension-row-zero.xlsx")["depletion_year"][0] == 2033


@pytest.mark.parametrize(
    ("file", "cell"),
    [("error-subsidy.xlsx", "other_income '#N/A'"), ("error-reserve.xlsx", "reserve '#DIV/0!'")],
)
def test_an_error_value_is_no_empty_cell(file, cell):
    with pytest.raises(SsfundError, match=rf"row 2 \(year 2026\): {cell} is not a number"):
        load_projection(CASES / file)


def test_rows_of_errors_are_named(write):
    assert "rows 22-31 hold errors" in load_projection(CASES / "error-tail.xlsx").warnings[0]
    file = write("a.csv", (CASES / "base.csv").read_text() + "#N/A,#N/A,#N/A,#N/A,#N/A,\n" * 2)
    assert "lines 32-33 hold errors such as '#N/A'" in load_projection(file).warnings[0]


@pytest.mark.parametrize(
    ("file", "warning"),
    [
        ("reserve-and-closing.csv", "'Closing reserve' and 'reserve' disagree"),
        (
            "partial-general-revenue.csv",
            "Not used in any year: 'General revenue'. The cause: line 5",
        ),
    ],
)
def test_the_base_beside_a_column_that_does_not_fit(file, warning):
    table = ssfund.solvency(CASES / file)
    assert (is_base(table), warning in remarks(table, "warnings")) == (True, True)


TITLED = {"interest": 4, "reserve": 2}
NOTHING = {"interest": 0, "reserve": 0}
IN_2036 = {"actuarial_balance": -0.932, "depletion_year": 2036}


@pytest.mark.parametrize(
    ("file", "arguments", "base", "expected"),
    [
        ("share-of-gdp-in-title.csv", TITLED, "GDP", IN_2036),
        ("share-of-gdp-in-title.csv", TITLED | {"column": "payroll=GDP"}, "GDP", IN_2036),
        (
            "share-of-gdp-in-header.csv",
            TITLED | {"reserve": 2000},
            "payroll",
            {"depletion_year": 2036},
        ),
        ("other-words.csv", {}, "payroll", {"actuarial_balance": -1.620}),
        ("amounts-only.csv", {}, "contributions", {"depletion_year": 2035, "tax_increase": 15.20}),
        ("rates-only.csv", NOTHING | {"growth": 3}, "payroll", {"payable_at_depletion": 83.33}),
        ("long-layout.csv", NOTHING, "payroll", {"payable_at_depletion": 87.5}),
    ],
)
def test_other_bases_words_and_layouts(file, arguments, base, expected):
    """The expected values were computed outside this code, to four digits or so."""
    table = ssfund.solvency(CASES / file, **arguments)
    for column, value in expected.items():
        assert table[column][0] == (value if isinstance(value, int) else approx(value, rel=6e-4))
    assert (load_projection(CASES / file, **arguments).base, table.attrs["warnings"]) == (base, [])


def test_a_german_table_is_refused_until_its_columns_are_named(cli):
    refusal = cli("solvency --data", CASES / "german.csv")
    assert (refusal.status > 0, refusal.err.count("\n")) == (True, 1)
    named = [
        "year=Jahr",
        "payroll=Lohnsumme",
        "contributions=Beiträge",
        "outgo=Ausgaben",
        "investment_income=Kapitalertrag",
        "closing_reserve=Stand Ende Jahr",
    ]
    read = ssfund.solvency(CASES / "german.csv", column=named)
    # Its yields come from rounded amounts, which moves the last digit.
    assert read["actuarial_balance"][0] == approx(-1.620, abs=1e-3)


def test_a_yield_in_fractions_and_contributions_in_two_columns(cli):
    file = CASES / "fraction-yield.csv"
    half = ssfund.project(file, column="contributions=employer", interest=6, first_year=2030)
    assert "its own reserves say" in remarks(half, "warnings")
    with pytest.raises(SsfundError, match=r"interest_rate -0\.09 looks like a fraction"):
        load_projection(file, column="interest_rate=return")
    named = ["interest_rate=return (fraction)", "contributions=employer", "contributions=member"]
    whole = ssfund.project(file, column=named, first_year=2030)
    assert (whole["reserve_end"].iloc[-1], whole.attrs["warnings"]) == (
        approx(1248.03, abs=0.02),
        [],
    )


def test_brazil_has_gdp_and_no_payroll(samples):
    data = f"{samples}/brazil-ldo2018.xlsx#Tabela 6.2"
    named = ["year=Exercício", "income=Receita", "outgo=Despesa", "gdp=PIB"]
    last = ssfund.project(data, column=named, interest=6, reserve=0).iloc[-1]
    assert last["cost_rate"] - last["income_rate"] == approx(11.29, abs=0.005)


def test_medicare_has_rates_alone(samples):
    file = samples / "cms-hi-rates-2026.csv"
    last = ssfund.project(file, first_year=2026, growth=4, interest=4, reserve=2).iloc[-1]
    assert last[["payroll", "cost_rate", "income_rate"]].tolist() == approx(
        [100 * 1.04**74, 4.86, 4.51]
    )


def test_interest_as_an_amount():
    table = ssfund.solvency(CASES / "interest-amount.csv")
    assert is_base(table, within=0.01)  # the amounts have two decimals, on a fund of 20
    assert ("is an amount" in remarks(table), table.attrs["warnings"]) == (True, [])


@pytest.mark.parametrize("file", ["history-no-reserve.csv", "hidden-history.xlsx"])
def test_a_pipe_is_told_the_valuation_year(cli, file):
    said = cli("solvency --reserve 230 --data", CASES / file).err
    assert "valuation year is 2016" in said
    assert ("--first-year" in said, "2016-2025 are hidden" in said) == (True, "hidden" in file)


@pytest.mark.parametrize("file", ["formula-zero-value.xlsx", "formula-no-value.xlsx"])
def test_formulas_that_were_never_calculated(file):
    with pytest.raises(SsfundError, match="row 2: its formulas were never calculated; open"):
        load_projection(CASES / file)


@pytest.mark.parametrize("file", ["closed.csv", "new-scheme.csv"])
@pytest.mark.parametrize(
    "line",
    [
        *("project", "solvency", "rollforward", "levelrate --m 4", "levelrate --m 4 --operation"),
        *("fundratio", "solve", "solve --no-deficit", "solve --steady 2026,2050", "inspect"),
        *("ffr", "ffr --year 2028", "policies --year 2035 --by-year", "stepwise", "stepwise --m 1"),
        *(
            "simulate --population us2026 --paths 9",
            "simulate --population us2026 --paths 9 --fan --year 2040",
        ),
        "score 'tax_rate: {2030: 1}'",
    ],
)
def test_schemes_with_no_payroll_or_no_outgo(cli, file, line):
    outcome = cli(line, "--data", CASES / file)
    assert "inf" not in outcome.out
    if line in ("project", "solvency", "rollforward") or not outcome.status:
        assert (outcome.status, len(outcome.rows) > 0) == (0, True)
    else:
        assert outcome.err.count("\n") == 1


def test_a_rate_with_no_base_is_empty():
    closed, new = (ssfund.project(CASES / file) for file in ("closed.csv", "new-scheme.csv"))
    assert closed["cost_rate"].isna().tolist() == (closed["payroll"] == 0).tolist()
    assert new["fund_ratio"].isna().tolist() == (new["outgo"] == 0).tolist()
    assert closed["reserve_end"].tolist() == approx(
        fund_by_loop(load_projection(CASES / "closed.csv")).tolist()
    )


def test_older_reports(samples):
    new = ssfund.solvency(samples / "trustees-2016.csv", reserve=2812.5).iloc[-1]
    assert (new["actuarial_balance"], new["depletion_year"]) == (approx(-2.67, abs=0.005), 2034)
    old = ssfund.solvency(samples / "trustees-2014.csv", reserve=2764.4)
    assert old["actuarial_balance"][2] == approx(-2.74, abs=0.005)
    assert "new issues" in remarks(old, "warnings")
