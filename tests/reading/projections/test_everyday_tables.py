"""The files in cases/reading, and other tables of their kinds. base.csv is the clean one."""

import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.projections.shorthand import shorthand_for
from ssfund.reading.tables.labels import read_label
from tests.helpers.builders import xlsx
from tests.helpers.cases import CASES, remarks
from tests.helpers.layouts import CLEAN, same

READING = CASES / "reading"
BASE = pd.read_csv(READING / "base.csv")
PAYGO = {"interest": 4, "reserve": 0}
FUNDED = {"interest": 4, "reserve": 200}
PORTUGUESE = ["year=Exercício", "income=Receita", "outgo=Despesa", "gdp=PIB"]
FUNDED_RATIO = (
    "By its own table the plan is 67.1% funded at the end of 2030. ssfund tests cash, and not "
    "funding. The assets must also pay benefits after 2044, so a surplus does not show that money "
    "is spare."
)


def balance(data, **inputs):
    return ssfund.solvency(data, **inputs)["actuarial_balance"][0]


@pytest.mark.parametrize(
    ("file", "inputs", "expected", "note"),
    [
        ("base.csv", {}, "-2.285", ""),
        ("two-contributions.csv", {}, "-2.285", "were added up as contributions"),
        ("negative-outgo.csv", {}, "-2.285", "negative throughout"),
        ("hint-twin-columns.csv", PAYGO, "-1.195", ""),
        ("hint-wrong-sheet.xlsx", PAYGO | {"column": PORTUGUESE}, "-1.195", ""),
        ("hint-balance-sheet.csv", {"interest": 7}, "17.78", "'mva' is at the end of each year"),
        ("share-of-payroll-in-title.csv", {"interest": 4, "reserve": 2}, "-0.932", "of payroll"),
        ("reserve-loop.csv", {"reserve": 16000}, "17.78", "'er_cont' and 'ee_cont' were added"),
        ("long-two-labels.csv#TOTAL", FUNDED, "-20.78", ""),
        (
            "contents-first.xlsx#Table1",
            FUNDED | {"column": ["income=Ingresos", "outgo=Gastos"]},
            "-20.78",
            "",
        ),
    ],
)
def test_files_that_read_rightly(file, inputs, expected, note):
    """The balances were computed outside this code, to the digits shown."""
    table = ssfund.solvency(f"{READING}/{file}", **inputs)
    assert f"{table['actuarial_balance'][0]:.{len(expected.partition('.')[2])}f}" == expected
    warnings = [FUNDED_RATIO] if file == "hint-balance-sheet.csv" else []
    assert (note in remarks(table), table.attrs["warnings"]) == (True, warnings)


@pytest.mark.parametrize(
    ("file", "inputs", "warning"),
    [
        ("constant-dollars.csv", {"column": "outgo=4"}, "Real and nominal figures may be mixed"),
        ("real-yield.csv", {"column": "interest_rate=5"}, "'Real interest rate' is in real terms"),
        ("year-end-assets.csv", {"interest": 7}, "give --column closing_reserve=HEADER"),
        ("spending-with-interest.csv", PAYGO, "Interest on debt then counts twice"),
        ("net-of-fees.csv", {}, "though 'Rate of return net of fees' is there"),
    ],
)
def test_files_that_get_a_warning(file, inputs, warning):
    assert warning in remarks(ssfund.solvency(READING / file, **inputs), "warnings")


def test_a_table_that_is_all_in_real_terms_mixes_nothing(write):
    real = BASE.rename(columns={"Interest rate": "Real yield"}).to_csv(index=False)
    named = {"column": "interest_rate=Real yield"}
    assert not load_projection(write("a", f"At constant 2030 prices\n{real}"), **named).warnings
    mixed = real.replace("Payroll", "Nominal payroll")
    assert load_projection(write("b", f"At constant 2030 prices\n{mixed}"), **named).warnings


def test_a_missing_income_is_not_blamed_on_the_reserve():
    table = pd.read_csv(READING / "reserve-loop.csv").rename(
        columns={"er_cont": "AG", "ee_cont": "AN"}
    )
    with pytest.raises(SsfundError, match=": no income column; ") as refusal:
        ssfund.solvency(table, reserve=16000)
    assert "--reserve" not in str(refusal.value)
    assert balance(table, column={"contributions": ["AG", "AN"]}) == approx(17.78, abs=0.01)


def test_a_refusal_names_all_that_is_missing_and_the_command_that_asks(write):
    file = write("my table.csv", "year,Lohn,Outog\n2030,10,2\n2031,11,3\n")
    with pytest.raises(SsfundError) as refusal:
        load_projection(file)
    assert refusal.value.statement.startswith(
        "no outgo column, no payroll column, no interest_rate column, no income column and no "
        "reserve column;"
    )
    assert refusal.value.advice.endswith(f'ssfund inspect "{file}" --save scheme.yaml')
    assert "Outog" not in refusal.value.advice
    with pytest.raises(SsfundError, match=r"has no income.*no opening reserve either.*--save"):
        ssfund.solvency(file, column=["payroll=2", "outgo=3"], interest=3)


# Model-labelled.
SHORTHAND = {
    "outgo": ["benefitPayments", "PAYG_Costs", "PensionOutgo"],
    "costs": ["admin_exp", "adminExpenses", "Administration", "Refunds of contributions"],
    "employer": ["employerContribution", "er_cont", "Employers' contributions"],
    "member": ["ee_cont", "Member contribution rate", "Employee's contributions"],
    "closing_reserve": ["mva_eoy", "mvaEnd"],
    None: ["normalCostER", "fr_mva_boy", "ava", "benefitsMillions", "Employees", "er_db_cont"],
}


@pytest.mark.parametrize("name", SHORTHAND)
def test_shorthand_is_words(name):
    read = {header: shorthand_for(read_label(header)) for header in SHORTHAND[name]}
    assert read == dict.fromkeys(SHORTHAND[name], name)


@pytest.mark.parametrize("header", [header for each in SHORTHAND.values() for header in each])
@pytest.mark.parametrize(
    "table", [BASE, BASE.drop(columns=["Contributions", "Reserve"]), BASE.drop(columns="Reserve")]
)
def test_shorthand_never_changes_a_table_that_reads_without_it(table, header):
    before, after = load_projection(table), load_projection(table.assign(**{header: 7.0}))
    assert (after.outgo, after.payroll) == (approx(before.outgo), approx(before.payroll))
    assert before.income is None or after.income == approx(before.income)
    assert before.reserve == after.reserve


def test_contributions_add_up_only_if_both_payers_are_there():
    table = BASE.drop(columns="Contributions").assign(**{"Employer contribution rate": 6.6})
    assert load_projection(table).income is None
    both = table.assign(**{"Member contribution rate": 4.4, "Administration": 1})
    read = load_projection(both)
    assert (read.income, read.outgo) == (approx(0.11 * read.payroll), approx(BASE["Benefits"]))
    assert "money in or out: 'Administration'" in read.warnings[0]


def test_outgo_of_both_signs_is_still_refused():
    assert not same(CLEAN.assign(outgo=-CLEAN["outgo"]))
    with pytest.raises(SsfundError, match="must not be negative"):
        load_projection(CLEAN.assign(outgo=CLEAN["outgo"] * ([1] + [-1] * 14)))
    with pytest.raises(SsfundError, match="must not be negative"):
        load_projection(CLEAN.assign(Recovered=-1), column={"outgo": ["outgo", "Recovered"]})


def test_a_column_can_be_left_out(write):
    assert not same(CLEAN.assign(Costs=7, Subsidy=9), column={"unused": ["Costs", "Subsidy"]})
    assert load_projection(CLEAN, column="unused=6").reserve is None
    assert not load_projection(BASE.assign(Admin=1), column="unused=Admin").warnings
    with pytest.raises(SsfundError, match="'year', which holds the year"):
        load_projection(CLEAN, column="unused=year")
    write("a.csv", CLEAN.assign(Costs=700, Subsidy=9).to_csv(index=False))
    scenario = write("s.yaml", "data: a.csv\ncolumns: {unused: Costs}")
    assert not same(None, scenario=scenario, column="unused=Subsidy")
    taken_back = load_projection(scenario=scenario, column="outgo=Costs")
    assert taken_back.outgo == approx(700)


def test_formulas_under_an_unknown_header_are_not_dropped_in_silence(write):
    rows = [[*BASE.columns, "Treasury grant"]]
    rows += [[*row, "=B2*0.03"] for row in BASE.astype(object).fillna("").to_numpy().tolist()]
    (warning,) = load_projection(write("a.xlsx", xlsx({"P": rows}))).warnings
    assert "money in or out: 'Treasury grant'" in warning


def test_a_given_yield_does_not_change_which_columns_are_read():
    own, given = (load_projection(READING / "reserve-loop.csv", interest=i) for i in (None, 5))
    assert (given.outgo[0], given.reserve) == (1400 + 12, 16000)
    assert (given.outgo, given.income) == (approx(own.outgo), approx(own.income))


def test_a_released_reading_at_a_given_yield_and_reserve_stays():
    p = load_projection(READING / "reserve-loop.csv", interest=5, reserve=16000)
    assert (p.outgo[0], "'admin_exp'" in p.warnings[-1]) == (1400, True)


def test_texas_at_a_given_yield(samples):
    assert balance(samples / "texas-teachers.csv", interest=7) == approx(11.39, abs=0.005)


def test_a_third_payer_in_shorthand_is_not_dropped():
    paid = BASE["Contributions"]
    table = BASE.drop(columns="Contributions").assign(er_cont=0.4 * paid, ee_cont=0.4 * paid)
    assert load_projection(table.assign(state_cont=0.2 * paid)).income == approx(paid)


@pytest.mark.parametrize("header", ["fed_cont", "state_cont", "misc_exp", "Survivors"])
def test_other_flows_get_a_warning(header):
    p = load_projection(BASE.assign(**{header: 7.0}))
    assert (p.income, header in p.warnings[0]) == (approx(BASE["Contributions"]), True)


@pytest.mark.parametrize(("left_out", "said"), [(0.01, "nearly agree"), (0.1, "reserves differ")])
def test_a_small_miss_is_told_from_a_large_one(left_out, said):
    table = pd.read_csv(READING / "reserve-loop.csv")
    table["benefits"] *= 1 - left_out
    assert said in load_projection(table).warnings[0]


def test_a_scenarios_reserve_is_not_moved_to_another_year_in_silence(write):
    write("a.csv", BASE.drop(columns="Reserve").to_csv(index=False))
    scenario = write("s.yaml", "data: a.csv\nfirst_year: 2030\nreserve: 200")
    moved = load_projection(scenario=scenario, first_year=2035)
    assert (moved.reserve, "is for the start of 2030" in moved.warnings[0]) == (200, True)
    assert not load_projection(scenario=scenario, first_year=2030).warnings
    assert not load_projection(scenario=scenario, first_year=2035, reserve=90).warnings


def test_a_stray_byte_in_a_scenario(write):
    write("a.csv", BASE.rename(columns={"Benefits": "Dépenses"}).to_csv(index=False))
    text = "data: a.csv\ncolumns: {outgo: Dépenses}\n"
    for content in (text.encode() + b"# \xff\n", text.encode("cp1252"), text.encode("utf-16")):
        assert load_projection(scenario=write("s.yaml", content)).outgo[0] == 230
    with pytest.raises(SsfundError, match="line 1, which is not UTF-8 text"):
        load_projection(scenario=write("s.yaml", b"\xff" + text.encode()))


def test_an_undated_reserve_in_shorthand_is_not_guessed_at():
    """At 7% the flows show that it closes the year. At 6% they fit neither end."""
    with pytest.raises(SsfundError, match=r"has no opening reserve.*closing_reserve=.*--save"):
        ssfund.solvency(READING / "hint-balance-sheet.csv", interest=6)
