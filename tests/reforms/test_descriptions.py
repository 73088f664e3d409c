"""What a change says of itself: today's value beside the new one, and its known errors."""

import pytest
from pytest import approx

import ssfund
from ssfund.inputs.inputs import read_changes
from ssfund.reading.scenarios.provisions import provisions
from ssfund.reforms.levers.change import Figure

MEANS_TEST = "means_test: {start: 2031, from: 60000, full: 180000, cut: 50}"
LATER_AGE = "retirement_age: {2026: 67, 2038: 69}"


def warnings(table):
    return " ".join(table.attrs["warnings"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("formula: {factors: [94, 32, 15], start: 2028}", "from 90% to 94% in the lowest bracket"),
        (
            "formula: {factors: [94, 32, 5], start: 2028}",
            "from 90%, 32% and 15% to 94%, 32% and 5%",
        ),
        ("formula: {bend_points: [1500, 7749], start: 2028}", "from $1,286 and $7,749 to $1,500"),
        ("retirement_age: {2030: 69}", "rises from 67 to 69 in 2030"),
        ("retirement_age: {2030: 68, 2040: 69}", "is 67 today"),
        ("computation_years: {2030: 30}", "falls from 35 to 30 in 2030"),
        ("taxable_share: {percent: {2030: 90}}", "from 82.5% to 90%"),
        ("taxable_maximum: {dollars: {2027: 300000}}", "($184,500 in 2026) is $300,000"),
        ("tax_rate: {2030: 1}", "now 12.4%, is 1 point higher"),
    ],
)
def test_a_description_gives_todays_value(change, words):
    assert words in ssfund.score(change)["what"][0]


def test_today_is_the_datas_own():
    what = ssfund.score("pension_age: {2040: 67}", data="jp2024")["what"][0]
    assert "rises from 65 to 67 in 2040" in what
    assert "12.4" not in ssfund.score("tax_rate: {2030: 1}", data="jp2024")["what"][0]
    assert "12.4" not in ssfund.score("tax_rate: {2030: 1}", fund="di")["what"][0]
    # 184,500 times the rise in the wage index from 2024 to 2026
    later = ssfund.score("tax_above_maximum: {start: 2030}", first_year=2028)["what"][0]
    assert f"(${round(184_500 * 75246.70 / 69846.57, -2):,.0f} in 2028)" in later


def test_solve_says_no_maximum_in_words():
    found = ssfund.solve(change="taxable_maximum: {dollars: {2027: x}}").attrs["findings"]
    assert found[0].endswith("even with no maximum.")
    assert "000000" not in " ".join(found)


@pytest.mark.parametrize("name", ["A2", "B2.1", "B4.2", "B7.2", "C1.2", "C1.4", "E2.1", "E2.2"])
def test_a_lever_declares_each_error_of_over_a_tenth_against_ssa(name):
    lever = provisions()[name].as_lever
    theirs, ours = (ssfund.score(change).iloc[0] for change in (name, lever))
    columns = {
        Figure.ALL: "balance_change",
        Figure.FIRST_TEN_YEARS: "ten_year_change",
        Figure.LAST_YEAR: "final_year_change",
    }
    off = {
        f: ours[c] / theirs[c] for f, c in columns.items() if ours[c] != approx(theirs[c], 0.105)
    }
    declared = read_changes(lever, "")[0].known_errors()
    assert declared.keys() == off.keys()
    for figure, ratio in off.items():
        assert ("too large" if ratio > 1 else "too small") in declared[figure]


def test_a_known_error_stands_only_beside_its_figure():
    assert "half of SSA's" in warnings(ssfund.score(LATER_AGE))
    assert not warnings(ssfund.solvency(change=LATER_AGE))
    assert "SSA" not in warnings(ssfund.score("new_benefits: {2030: -5}", data="jp2024"))
    for table in (ssfund.score(MEANS_TEST), ssfund.solvency(change=MEANS_TEST)):
        assert warnings(table).count("a quarter more than SSA") == 1


@pytest.mark.parametrize("alternative", ["intermediate", "high"])
def test_each_fund_shares_a_tax_rise_as_it_does_todays_tax(alternative):
    def date(fund, points):
        change = f"tax_rate: {{2028: {points}}}"
        table = ssfund.solvency(fund=fund, alternative=alternative, change=change)
        return table["depletion_year"].iloc[-1]

    both = ssfund.solvency(alternative=alternative, change="tax_rate: {2028: 2}")
    sentence = " ".join(both.attrs["findings"])
    assert f"OASI alone runs out in {date('oasi', 2 * 10.6 / 12.4)}," in sentence
    assert date("oasi", 2) > date("oasi", 2 * 10.6 / 12.4) or alternative == "high"
    assert "share the change in the tax rate as they do today's tax" in sentence


@pytest.mark.parametrize(
    ("cramped", "spaced"),
    [
        ("cola:{2028:-0.3}", "cola: {2028: -0.3}"),
        ("cola:{2028: -0.3}", "cola: {2028: -0.3}"),
        ("taxable_share:{percent:{2030:90}}", "taxable_share: {percent: {2030: 90}}"),
        ("formula:{start:2030,factors:[90,32,5]}", "formula: {start: 2030, factors: [90, 32, 5]}"),
        ("provision:E2.1", "E2.1"),
    ],
)
def test_a_change_needs_no_space_after_a_name(write, cramped, spaced):
    expected = ssfund.score(spaced)
    assert ssfund.score(cramped).equals(expected)
    if "{" in cramped:
        assert ssfund.score(write("s.yaml", f"changes:\n  - {cramped}\n")).equals(expected)
