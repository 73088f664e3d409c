"""Headers read by their words, and units in titles and flags."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.projections.words import meaning
from ssfund.reading.tables.labels import read_label
from tests.helpers.builders import fund_by_loop
from tests.helpers.layouts import CLEAN, p, same

# Model-labelled.
MEANINGS = {
    "payroll": ["Covered wages and salaries", "Gross payroll", "Pensionable pay"],
    "outgo": ["Total outgoings", "Benefit payments", "Pensions paid", "Outlays (% of GDP)"],
    "cost_rate": ["Spending rate"],
    "income": ["Receipts", "Income excl. investment income"],
    "total_income": ["Total receipts"],
    "contributions": ["Contribution revenue", "Contribs. received"],
    "investment_income": ["Inv. income", "Interest receipts"],
    "interest_rate": ["Assumed rate of return", "Fund yield"],
    "opening_reserve": ["Fund as at 1 Jan.", "Assets, April 1", "Balance (BOY)"],
    "closing_reserve": ["Fund at 31 March", "Reserve, Dec. 31st", "Assets EOY"],
    None: [
        *(
            "Administrative costs",
            "Average wages",
            "Employer contributions",
            "Expenses",
            "Earnings",
        ),
        *("Real interest rate", "Fund ratio", "Balance", "Net income", "Cost per member", "Total"),
        *("GDP growth", "Real GDP", "Cost share of GDP", "Pensions", "Rate", "Net cost"),
    ],
}


@pytest.mark.parametrize("name", MEANINGS)
def test_a_header_is_its_words(name):
    assert {h: meaning(read_label(h)) for h in MEANINGS[name]} == dict.fromkeys(
        MEANINGS[name], name
    )


EVERYDAY = [
    *(header for headers in MEANINGS.values() for header in headers),
    *("Date", "Period", "Price", "Premiums", "Subsidy", "Interest", "Assets", "Net assets", "Fund"),
    *(
        "Members",
        "Notes",
        "Item",
        "Value",
        "Base",
        "Data",
        "Scenario",
        "Total income",
        "Wages",
        "GDP",
    ),
    *("Closing balance", "Investment income", "Payroll tax", "Delta", "Inflation", "Total outlays"),
]


def answers(data):
    p = load_projection(data)
    return [p.first_year, p.reserve, *p.payroll, *p.outgo, *p.income, *p.interest_rate], p


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(EVERYDAY), min_size=1, max_size=3, unique=True),
    st.sampled_from([0.03, 4, 300, 2e4]),
    st.booleans(),
    st.booleans(),
)
def test_unrelated_columns_never_change_the_result_in_silence(headers, size, first, one_reserve):
    clean = CLEAN.assign(reserve=[p.reserve] + [np.nan] * 14) if one_reserve else CLEAN
    values = size * np.random.default_rng(1).uniform(1, 1.2, (15, len(headers)))
    extra = pd.DataFrame(values, columns=headers)
    try:
        found, read = answers(pd.concat([extra, clean] if first else [clean, extra], axis=1))
    except SsfundError:
        # Only a known name can clash with the others.
        assert not set(headers) <= {h for each in MEANINGS.values() for h in each}
    else:
        assert read.warnings or found == approx(answers(clean)[0])


def test_words_add_what_is_missing_but_never_move_the_rest():
    renamed = CLEAN.rename(columns={"reserve": "Fund as at 1 Jan."})
    assert not same(renamed)
    late = renamed.assign(**{"Fund as at 1 Jan.": CLEAN["reserve"].where(CLEAN["year"] > 2030)})
    broken = renamed.assign(**{"Fund as at 1 Jan.": "see note"})
    for table in (late, broken):
        read = load_projection(table)
        assert (read.first_year, read.reserve) == (2026, None)


@pytest.mark.parametrize("header", ["Premiums", "Subsidy", "Total income", "Closing reserve"])
def test_a_column_that_cannot_be_read_and_is_not_needed(header):
    assert f"Not used in any year: '{header}'" in same(CLEAN.assign(**{header: "n/a"}))


def test_a_slip_in_a_subsidy_that_is_needed_is_refused():
    table = CLEAN.rename(columns={"income": "contributions"}).assign(subsidy=["1O", *[10] * 14])
    with pytest.raises(SsfundError, match="other_income '1O' is not a number"):
        load_projection(table)


def test_two_yields_that_differ():
    table = CLEAN.rename(columns={"interest_rate": "Interest (%)"}).assign(Delta=30)
    assert "Yields are from 'Delta'" in " ".join(load_projection(table).warnings)


def test_a_title_in_percent_of_gdp_leaves_amounts_alone(write):
    table = CLEAN.rename(columns={"interest_rate": "Interest"})
    assert not same(write("a", "Outgo as a share of GDP\n" + table.to_csv(index=False)))


def test_the_tax_on_benefits_is_added_to_contributions():
    parts = CLEAN.drop(columns="income").assign(
        contributions=0.9 * p.income, benefit_tax=0.1 * p.income
    )
    assert load_projection(parts).income == approx(p.income)


SHARES = "Year,Revenue,Outgo,Payroll,GDP ($ billions),Yield,Assets\n2030,5,6,{},1000,3,20\n"
SHARES += "2031,5,7,{},1100,3,\n"


@pytest.mark.parametrize(
    "title", ["Percentage of GDP", "Table 2 (% of GDP)", "The scheme as a share of GDP, 2030-2031"]
)
@pytest.mark.parametrize("payroll", [(40, 40), (400, 440)])
def test_a_titles_percent_of_gdp_is_of_gdp(write, title, payroll):
    read = load_projection(write("a", f'"{title}"\n' + SHARES.format(*payroll)))
    assert [*read.payroll, *read.outgo, read.reserve] == approx([400, 440, 60, 77, 200])
    assert (read.base, read.interest_rate[0], read.warnings) == ("payroll", 3, ())


def test_a_flag_overrules_a_title(write):
    file = write("a", "Percentage of GDP\n" + SHARES.format(40, 40))
    read = load_projection(file, column=["outgo=Outgo (% of payroll)", "reserve=Assets (amount)"])
    assert [*read.outgo, read.reserve] == approx([24, 30.8, 20])


@pytest.mark.parametrize("title", ["Outgo reaches 7% of GDP", "Billions; percent of GDP"])
def test_a_title_that_may_not_be_the_unit_is_a_warning(write, title):
    read = load_projection(write("a", f"{title}\n" + SHARES.format(40, 40)))
    assert (read.outgo[0], "speaks of percent of GDP" in read.warnings[0]) == (6, True)


def test_payroll_under_an_unknown_header_is_not_passed_over_in_silence():
    read = load_projection(CLEAN.rename(columns={"payroll": "Lohnsumme"}))
    note, unused = read.notes
    assert (read.base, unused) == ("contributions", "Columns not used: 'Lohnsumme'.")
    assert note.statement == "Rates are in percent of contributions: 'income'."
    assert note.advice.endswith("name it with --column payroll=HEADER.")


def test_a_base_of_total_income_less_investment_income():
    earned = fund_by_loop(p) - CLEAN["reserve"] - p.income + p.outgo
    table = CLEAN[["year", "outgo", "reserve"]].assign(
        total_income=p.income + earned, investment_income=earned
    )
    read = load_projection(table)
    assert (read.base, read.payroll, read.warnings) == ("contributions", approx(p.income), ())


def test_administration_beside_benefits_is_not_lost_in_the_rounding():
    table = CLEAN.rename(columns={"outgo": "Benefits"}).assign(Administration=0.1)
    assert "money in or out: 'Administration'" in load_projection(table).warnings[0]


def test_a_command_that_lacks_a_column_lists_the_headers():
    with pytest.raises(
        SsfundError, match=r"no opening reserve.*'Stand'.*opening_reserve=HEADER, or closing"
    ):
        ssfund.solvency(CLEAN.rename(columns={"reserve": "Stand"}))


def test_rates_of_payroll_are_never_applied_to_gdp():
    rates = pd.DataFrame({"year": [2030, 2031], "cost_rate": 15, "gdp": 900, "interest_rate": 3})
    with pytest.raises(SsfundError, match=r"no payroll column.*--growth"):
        load_projection(rates)
    read = load_projection(rates.assign(reserve=500), growth=10)
    assert (read.outgo, read.gdp, read.reserve) == (approx([15, 16.5]), None, None)
    assert "unit is not known" in read.warnings[0]
    of_gdp = rates.drop(columns="gdp").rename(columns={"cost_rate": "Cost (% of GDP)"})
    assert load_projection(of_gdp, growth=10).base == "GDP"
    for data in (CLEAN, "tr2026"):
        with pytest.raises(SsfundError, match="--growth is for a table of rates alone"):
            load_projection(data, growth=3)


def test_the_reserves_are_checked_under_a_given_yield():
    assert not load_projection(CLEAN, interest=9).warnings
    short = CLEAN.assign(income=0.9 * p.income)
    assert "its own reserves say" in load_projection(short, interest=9).warnings[0]


def test_two_reserve_columns():
    closing = fund_by_loop(p)
    assert not same(CLEAN.assign(closing_reserve=closing))
    assert not same(CLEAN.assign(reserve=closing, closing_reserve=closing))
    assert "disagree on the fund at the start of 2027" in same(
        CLEAN.assign(closing_reserve=2 * closing)
    )


def test_a_long_table_names_its_own_lines(write):
    long = CLEAN.melt("year").assign(unit="", country="X")
    assert not same(long)
    text = long.to_csv(index=False)
    assert not same(write("d", text.replace("2027,outgo", "2027,OUTGO")))
    with pytest.raises(SsfundError, match=r"line 18 \(year 2027\): outgo 'x' is not a number"):
        load_projection(write("a", text.replace(str(p.outgo[1]), "x")))
    with pytest.raises(SsfundError, match="line 77: 'outgo' for 2026 is also on line 17"):
        load_projection(write("b", text + "2026,outgo,1,,Y\n"))
    with pytest.raises(SsfundError, match="line 18: the year '2O27' cannot be read"):
        load_projection(write("c", text.replace("2027,outgo", "2O27,outgo")))
