"""Titles and footnotes that speak of percents. The scheme's flows are known in closed form."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from ssfund import SsfundError, load_projection
from tests.helpers.builders import xlsx

PAYROLL = 100 * 1.035 ** np.arange(30)
GDP, INCOME = 2.5 * PAYROLL, 0.12 * PAYROLL
COST_RATE = 11 + 0.1 * np.arange(30)
OUTGO = COST_RATE / 100 * PAYROLL
AMOUNTS = {"Contributions": INCOME, "Expenditure": OUTGO}
OF_PAYROLL = {"Contributions": 12, "Expenditure": COST_RATE}
OF_GDP = {"Contributions": 4.8, "Expenditure": 0.4 * COST_RATE}
BASES = {"Payroll": PAYROLL, "GDP": GDP}


def opening(reserve):
    return {"Opening reserve": [reserve, *[None] * 29]}


def text_of(columns, title="", footnote="", turned=False):
    table = pd.DataFrame({"Year": range(2026, 2056)} | columns)
    body = table.set_index("Year").T.to_csv() if turned else table.to_csv(index=False)
    return f'"{title}"\n{body}\n"{footnote}"\n'


@pytest.fixture
def read(write):
    def read(columns, title="", footnote="", turned=False, **inputs):
        file = write("a.csv", text_of(columns, title, footnote, turned))
        return load_projection(file, interest=4, **inputs)

    return read


def has_the_flows(p, unit=1):
    return [*p.income, *p.outgo] == approx([*(unit * INCOME), *(unit * OUTGO)])


@pytest.mark.parametrize(
    "title",
    [
        "Projection in billions and percent of GDP",
        "Amounts and percentage of GDP",
        "Projected cash flows and cost as a percentage of GDP",
        "Percent of GDP",
    ],
)
def test_amounts_beside_payroll_stay_amounts(read, title):
    columns = BASES | AMOUNTS | opening(23)
    shown = read(columns | {"Expenditure/GDP": 0.4 * COST_RATE}, title)
    assert (has_the_flows(shown), shown.reserve, shown.warnings) == (True, 23, ())
    bare = read(columns, title)
    assert (has_the_flows(bare), bare.reserve) == (True, 23)
    assert "'Expenditure' was not read so" in bare.warnings[0]


def test_amounts_that_would_make_a_likelier_rate_of_payroll(read):
    p = read({"Payroll": 3 * PAYROLL, "Cost": 0.045 * PAYROLL}, "Cost as a share of payroll")
    assert (p.outgo[0], "was not read so" in p.warnings[0]) == (approx(4.5), True)


@pytest.mark.parametrize("flows", [OF_GDP, {f"{h} (%)": v for h, v in OF_GDP.items()}])
def test_percents_beside_payroll_show_themselves_by_not_growing(read, flows):
    assert has_the_flows(read(BASES | flows, "Percent of GDP"))


def test_amounts_under_a_title_that_they_belie_are_refused(read):
    columns = {"GDP": GDP} | AMOUNTS
    with pytest.raises(
        SsfundError, match=r"may or may not be the unit of 'Expenditure'.*\(amount\)"
    ):
        read(columns, "In billions and percent of GDP")
    flags = ["outgo=Expenditure (amount)", "contributions=Contributions (amount)"]
    assert has_the_flows(read(columns, "In billions and percent of GDP", column=flags))


@pytest.mark.parametrize(
    ("title", "given", "reserve", "warns"),
    [
        ("Contributions and expenditure in percent of GDP; GDP and reserve in billions", 25, 25, 0),
        ("Percent of GDP (reserve in billions)", 25, 25, 0),
        ("Contributions and expenditure in percent of GDP", 25, 25, 1),
        ("Contributions, expenditure and reserve in percent of GDP", 10, 25, 0),
        ("Percent of GDP", 10, 25, 0),
        ("Percent of GDP", 250, 250, 1),
    ],
)
def test_a_title_covers_the_columns_that_it_names(read, title, given, reserve, warns):
    p = read({"GDP": GDP} | OF_GDP | opening(given), title)
    assert (has_the_flows(p), p.reserve, len(p.warnings)) == (True, approx(reserve), warns)


def test_a_flow_that_the_title_does_not_name(read):
    p = read({"GDP": GDP} | OF_GDP, "Expenditure in percent of GDP")
    assert "'Contributions' was taken to be in it too" in p.warnings[0]


def test_a_yield_is_no_share_of_gdp(write):
    text = text_of({"GDP": GDP, "Interest (%)": 3} | OF_GDP | opening(10), "Percent of GDP")
    assert load_projection(write("a.csv", text)).interest_rate == approx(3)


@pytest.mark.parametrize(
    ("caption", "base", "warns"),
    [
        ("% of wage bill", "payroll", False),
        ("% of contribution base", "payroll", False),
        ("Percent of salaries", "payroll", False),
        ("In percent of total insured wages", "payroll", False),
        ("Table 3.1 % of pensionable pay", "payroll", False),
        ("Note: all figures in percent of GDP", "GDP", False),
        ("Ratio to GDP (%)", "GDP", False),
        ("En % du PIB", "GDP", False),
        ("In % of GNI", "GDP", True),
        ("In % der Lohnsumme", "payroll", True),
    ],
)
@pytest.mark.parametrize("place", ["title", "footnote"])
@pytest.mark.parametrize("turned", [False, True])
def test_percents_are_never_taken_for_money(read, caption, base, warns, place, turned):
    with pytest.raises(
        SsfundError, match=rf"'Expenditure' is in percent of {base}.*--growth.*amount"
    ):
        read(OF_PAYROLL, turned=turned, **{place: caption})
    p = read(OF_PAYROLL, turned=turned, growth=3.5, **{place: caption})
    assert (has_the_flows(p), p.base, bool(p.warnings)) == (True, base, warns)


def test_a_sheets_name_is_a_title(write):
    rows = [["Year", "GDP", "Cost"], [2026, 200, 5], [2027, 220, 5]]
    assert load_projection(write("a", xlsx({"% of GDP": rows})), interest=4).outgo == approx(
        [10, 11]
    )


@pytest.mark.parametrize(
    "footnote",
    [
        "Yields in percent",
        "Debt in % of GNI",
        "The rate is 12 percent of payroll",
        "Share of members",
    ],
)
def test_other_percents_leave_amounts_alone(read, footnote):
    p = read(AMOUNTS, footnote=footnote)
    assert (has_the_flows(p), p.base, p.warnings) == (True, "contributions", ())


def test_rates_beside_payroll_are_of_payroll_with_the_way_to_gdp(read):
    columns = BASES | {"Income rate": 4.8, "Cost rate": 0.4 * COST_RATE}
    p = read(columns, "Percent of GDP")
    assert has_the_flows(p, 0.4)
    flag = re.search('--column "(.+?)"', p.warnings[0])[1].replace("HEADER", "Cost rate")
    other = read(columns, "Percent of GDP", column=[flag, "income_rate=Income rate (% of GDP)"])
    assert (has_the_flows(other), other.warnings) == (True, ())


def test_a_contribution_rate_is_of_payroll(read):
    columns = {"Contribution rate": 12, "Expenditure": 0.4 * COST_RATE}
    with pytest.raises(SsfundError, match="'Contribution rate' is in percent of payroll and"):
        read(columns, "Expenditure in percent of GDP", growth=3.5)
    larger = {name: 10 * values for name, values in BASES.items()}
    assert has_the_flows(read(larger | columns, "Expenditure in percent of GDP"), 10)


def test_numbers_are_weighed_with_their_decimal_comma(write):
    text = "Percent of GDP\nYear;GDP;Cost\n2026;2500,000;4,400\n2027;2600,000;4,400\n"
    assert load_projection(write("a", text), interest=4).outgo == approx([110, 114.4])
