"""A verdict is about what was asked: the reformed system, over all the years of the data."""

import re
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund.core.words import closes, money, of_all
from ssfund.inputs.sizes import MAX_CHANGES, MAX_COMPARED
from tests.helpers.builders import steady
from tests.helpers.cases import said
from tests.helpers.pages import Page

CASES = Path(__file__).parents[1] / "cases/results"
KOREA = "{country: KOR, pension_age: 65, indexation: prices}"
SHARED = "They are taken to share the change in the tax rate as they do today's tax."
LASTING = [
    "tax_above_maximum: {start: 2027, above: 400000}",
    "price_indexing: {start: 2033, protect: 30}",
    "cola: {2027: -0.3}",
]
INDEXED = "tax_above_maximum: {start: 2027, above: 400000, indexed_from: 2027}"


@pytest.fixture
def report(tmp_path):
    def report(data=None, **inputs):
        ssfund.report(data, output=tmp_path / "r.html", paths=2, **inputs)
        page = Page(tmp_path / "r.html")
        page.brief, page.text = " ".join(page.brief.split()), " ".join(page.text.split())
        return page

    return report


@pytest.mark.parametrize("alternative", ["intermediate", "low", "high"])
@pytest.mark.parametrize(
    "change",
    [LASTING, ["reallocate: {2027: 1.5}"], ["benefits: {2027: -15}", "interest: {2027: 1}"]],
)
def test_each_funds_date_is_that_of_its_own_run(alternative, change):
    inputs = {"alternative": alternative, "change": change}
    both, *years = (
        ssfund.solvency(fund=fund, years=75, **inputs)["depletion_year"].fillna(9999)[0]
        for fund in ("oasdi", "oasi", "di")
    )
    oasi, di = ("lasts through 2100" if y == 9999 else f"runs out in {y}" for y in years)
    words = said(ssfund.solvency(**inputs))
    assert f"Under the reform OASI alone {oasi}, and DI alone {di}." in words
    assert ("moved from DI to OASI" in words) == (years[0] < both)
    assert ("moved from OASI to DI" in words) == (years[1] < both)


def test_the_report_and_score_give_oasis_date_under_the_reform(report):
    page = report(change=LASTING)
    for words in (page.brief, said(ssfund.score(LASTING)), said(ssfund.ffr(change=LASTING))):
        assert "from DI to OASI. Under the reform OASI alone runs out in 2039" in words
    assert (page.text.count("OASI alone"), "2032" in page.brief) == (1, False)


def test_compared_reforms_each_have_their_own(report):
    brief = report(scenario=["tax-rise", "benefit-cut"]).brief
    assert "Under tax-rise OASI alone" in brief
    assert SHARED in brief
    assert "Under benefit-cut OASI alone" in brief


@pytest.mark.parametrize("change", ["transfer: {2027: 1}", "E2.1"])
def test_a_change_that_cannot_be_split_gives_no_date(change):
    words = said(ssfund.solvency(change=[change, "cola: {2027: -0.3}"]))
    assert f"{change.partition(':')[0]} cannot be split between them" in words
    assert "alone" not in words


def test_the_funds_share_a_tax_rise_as_they_do_todays_tax():
    words = said(ssfund.solvency(change=["tax_rate: {2027: 4.5}", "cola: {2027: -0.3}"]))
    assert f"OASI alone runs out in 2099, and DI alone lasts through 2100. {SHARED}" in words
    assert "cannot be split" not in words


def test_a_table_of_45_years_is_shown_whole_and_its_csv_keeps_its_rows(cli):
    piped, shown = (cli(f"solvency {f} --data", CASES / "gdp.csv") for f in ("", "--format table"))
    assert [row["years"] for row in piped.rows] == ["25"]
    assert re.search(r"25 years +45 years", shown.out)
    assert re.search(r"1\.21 +1\.78", shown.out)
    assert "Over all 45 years of the data, to 2070, the actuarial balance is -2.03%" in piped.err
    assert "a rise in contributions of 1.78% of GDP from 2026" in piped.err
    both = cli("solvency --format markdown --data tr2026 --data", CASES / "gdp.csv")
    assert "45 years" in both.out.splitlines()[4]


def test_payable_benefits_stand_under_their_own_law(cli):
    line = "earners --year 2060 --format markdown --change 'tax_rate: {2027: 4.5}'"
    header, _, _, _, medium = re.findall(r"(?m)^\|.*", cli(line).out)[:5]
    cells = dict(zip(header.split(" | "), medium.split(" | "), strict=True))
    assert cells["Current law: Payable"] == "29,823"
    assert cells["Under the reform: Payable"] == "41,459"


def test_a_higher_yield_shows_in_what_a_life_can_be_paid(cli):
    line = "lifetime --year 2040 --format markdown --change 'interest: {2026: 15}'"
    assert "Under the reform: Payable per" in cli(line).out


def test_the_states_saving_is_not_set_against_what_the_retired_lose(report):
    cut = {"data": "jp2024", "change": "benefits: {2024: -10}"}
    before, after = ssfund.generations("jp2024"), ssfund.generations(**cut)
    assert after["net_change"].tolist() == approx((before["cost"] / 10).tolist())
    # The subsidy follows outgo, of which it is about a fifth. Split by pay, the retired
    # would have none.
    assert before["other_income"][0] / before["cost"][0] == approx(0.21, abs=0.02)
    assert after["other_income_change"].tolist() == approx((-before["other_income"] / 10).tolist())
    moved = after["net"] - after["net_current_law"]
    assert moved.tolist() == approx((after["net_change"] + after["other_income_change"]).tolist())
    page, saving = report(**cut), -after["other_income_change"].iloc[-1]
    assert f"{before['cost'][0] / 10:.3g} trillion yen for those now 65 or over" in page.brief
    assert f"The state saves {saving:.3g} trillion yen" in page.brief
    assert float(page.rows["Generations"]["The state"][-1]) == approx(-saving, abs=0.05)


def test_a_surtax_is_borne_by_members():
    table = ssfund.generations(change="tax_above_maximum: {start: 2027, rate: 6}")
    assert (table["net_change"] > 0).all()
    assert not table["other_income"].abs().max() > 1e-6


def test_a_tax_that_no_typical_earner_reaches_shows_one_who_does(report):
    table = ssfund.lifetime(change=INDEXED, sex="male")
    assert (len(table), table["taxes_change"].any()) == (24, False)
    assert "changes nothing" not in said(table, "notes")
    pay = re.search(r"No typical earner's pay reaches.* of \$([\d,]+) ", said(table))[1]
    rich = ssfund.lifetime(change=INDEXED, sex="male", year=2075, pay=float(pay.replace(",", "")))
    rise = f"{rich['whole_tax_change'].iloc[-1]:+.1f}"
    page = report(change=INDEXED)
    assert float(rise) > 100
    assert f"lifetime payroll tax by {rise}%" in page.brief
    assert page.rows["Who pays?"][f"${pay}"][1] == rise
    assert "No typical" not in said(ssfund.lifetime(change=LASTING[0]))


@pytest.mark.parametrize("line", ["rollforward", "fundratio", "policies", "levelrate --by-year"])
def test_a_percent_of_the_tax_base_is_headed_so(cli, line):
    wider, same = (
        cli(f"{line} --format markdown --change", change).out.partition(":-")[0]
        for change in ("E2.1", "cola: {2027: -1}")
    )
    assert ("% of tax base" in wider, "% of payroll" in wider) == (True, False)
    assert ("% of tax base" in same, "% of payroll" in same) == (False, True)


@pytest.mark.parametrize(
    "line",
    ["policies", "simulate --paths 3 --reassess", "simulate --paths 3 --reassess --per-path"],
)
def test_a_reform_is_not_called_current_law(cli, line, tmp_path):
    chart = tmp_path / "chart.svg"
    text = cli(f"{line} --format markdown --change 'tax_rate: {{2027: 1}}' --plot", chart).out
    assert "No further rise" in text
    assert "current law" not in (text + chart.read_text("utf-8")).lower()
    assert "Current law" in cli(f"{line} --format markdown").out


def test_a_countrys_report_cites_the_un(report):
    sources = report(CASES / "gdp.csv", population=KOREA).text.partition(" Sources ")[2]
    assert ("United Nations" in sources, "Trustees" in sources) == (True, False)


def test_a_table_in_balance_is_not_depleted(report):
    inputs = {"data": CASES / "payg-bal.csv", "reserve": 0}
    table = ssfund.solvency(**inputs)
    assert table["depletion_year"].isna().all()
    assert "in balance in every year through 2055, within the table's rounding" in said(table)
    assert not re.search("depleted|runs out|in debt in", report(**inputs).brief)
    short = ssfund.solvency(**inputs, change="benefits: {2026: 0.3}")
    assert "falls short of outgo by 0.07% of payroll in 2026" in said(short)
    thin = ssfund.solvency(**inputs | {"reserve": 1e-6}, change="benefits: {2026: 0.3}")
    assert "depleted in 2026. Income then pays over 99% of benefits" in said(thin)


def test_a_share_of_a_tiny_gap_is_not_given_as_thousands_of_percent(cli, report):
    inputs = {"data": replace(steady(), name="s"), "reserve": 300}
    gap = -ssfund.solvency(**inputs, years=40)["actuarial_balance"][0]
    near = replace(inputs["data"], income=steady(income=13 + gap - 0.03).income)
    page = report(near, change="tax_rate: {2030: 1}")
    assert (
        "short by 0.03% of payroll. That is the gap. The reform more than closes it." in page.brief
    )
    assert "over 200" in next(iter(list(page.rows["Each change's score"].values())[1:]))
    assert ssfund.score("tax_rate: {2030: 1}", data=near)["shortfall_closed"][0] == approx(
        3333, 0.01
    )


def test_shares_and_money_in_words():
    assert [of_all(x) for x in (99.4, 99.6, 100, 135)] == ["99", "over 99", "100", "135"]
    assert closes(-40, "it") == "widens it by 40%"
    assert closes(-250, "it") == "more than triples it"
    assert money(16_712, "billions of dollars") == "$16.7 trillion"
    assert money(999.7, "billions of dollars") == "$1 trillion"
    assert money(0.8144, "trillions of yen") == "814 billion yen"
    assert money(-2346, "millions") == "-2.35 billion"
    assert money(45.67, "thousands of dollars") == "$45,700"
    assert money(16_712, "") == "16,700"


def test_two_tables_of_rates_alone_do_not_blame_payroll():
    data = [CASES / "rates-2021.csv", CASES / "rates-2026.csv"]
    steps = ssfund.reconcile(data, growth=8, interest=9, reserve=[60, 70]).set_index("step")
    assert steps["change"][["reserve", "payroll"]].tolist() == approx([0.02, 0], abs=0.005)
    alone = [
        ssfund.solvency(file, growth=8, interest=9, reserve=reserve, years=len(pd.read_csv(file)))
        for file, reserve in zip(data, (60, 70), strict=True)
    ]
    balances = [table["actuarial_balance"][0] for table in alone]
    assert steps["actuarial_balance"][["old", "new"]].tolist() == approx(balances)


def test_a_window_that_decides_the_answer_gets_a_warning_with_the_other():
    own, wider = (ssfund.ffr(fund="di", year=2075, growth_window=w) for w in (1, 10))
    warning = "From the one year to 2075 it is -0.40, and from the last 10 years it is {:.2f}."
    assert warning.format(wider["tax_increase"][3]) in said(own, "warnings")
    for steady_one in (wider, ssfund.ffr(), ssfund.ffr(year=2075)):
        assert "turns on" not in said(steady_one, "warnings")


def test_a_run_past_a_limit_is_told_at_once_and_still_runs(cli, write):
    many = [steady(2)] * (MAX_COMPARED + 1)
    assert "21 compared inputs are more than the 20" in said(ssfund.solvency(many), "warnings")
    assert not ssfund.solvency(many[1:]).attrs["warnings"]
    changes = "- tax_rate: {2030: 0.01}\n" * (MAX_CHANGES + 1)
    outcome = cli("solvency --years 999 --scenario", write("s.yaml", f"changes:\n{changes}"))
    assert outcome.err.startswith("warning: 51 changes are more than the 50")


@pytest.mark.parametrize(
    ("change", "year"),
    [
        ("benefits: {2045: -10}", None),
        ("tax_rate: {2040: 1}", None),
        ("benefits: {2045: 10}", 2045),
    ],
)
def test_a_tables_rounding_is_no_debt_under_a_later_change_either(change, year):
    table = ssfund.solvency(CASES / "payg-bal.csv", reserve=0, change=change)
    assert table["depletion_year"].fillna(0)[0] == (year or 0)


def test_nor_under_a_rise_of_nothing():
    inputs = {"data": CASES / "payg-bal.csv", "reserve": 0}
    for function in (ssfund.ffr, ssfund.policies):
        assert "in debt in 2027" not in said(function(**inputs), "warnings")
    assert "only because it counts a final fund" in said(ssfund.solvency(**inputs))


@pytest.mark.parametrize("function", [ssfund.earners, ssfund.lifetime, ssfund.policies])
def test_what_can_be_paid_is_said_to_be_of_both_funds(function):
    assert "Under the reform OASI alone runs out in 2039" in said(function(change=LASTING))
    assert "OASI alone" not in said(function(change=LASTING, fund="oasi"))


def test_each_funds_date_follows_a_given_yield_and_is_unknown_with_a_given_fund():
    inputs = {"interest": 8, "change": "benefits: {2027: -20}"}
    year = ssfund.solvency(fund="oasi", **inputs)["depletion_year"].iloc[-1]
    assert f"Under the reform OASI alone runs out in {year}" in said(ssfund.solvency(**inputs))
    assert "The given opening fund cannot be split" in said(ssfund.solvency(reserve=30000))


def test_policies_warns_of_its_window_too():
    own, wider = (ssfund.policies(fund="di", year=2075, growth_window=w) for w in (1, 10))
    rises = (f"{table['increase_after'][0]:.2f}" for table in (own, wider))
    assert "it is {}, and from the last 10 years it is {}.".format(*rises) in said(own, "warnings")


def test_a_brief_gives_all_the_years_and_the_size_of_each_gap(report):
    change = "benefits: {2025: -10}"
    whole = [
        ssfund.solvency("jp2024", change=c, years=97)["actuarial_balance"][0]
        for c in (None, change)
    ]
    brief = report("jp2024", change=change).brief
    assert "to 2120, the actuarial balance goes from {:+.2f}% to {:+.2f}%".format(*whole) in brief
    assert "through 2120 in" in brief
    last = ssfund.project(fund="di").iloc[-1]
    gap = f"falls short by {last['cost_rate'] - last['income_rate']:.2f}%, before interest"
    assert gap in report(fund="di", change="benefits: {2027: -1}").brief


def test_a_saved_reform_is_not_passed_off_as_current_law(report):
    assert "already holds a reform" in report(ssfund.project(change=LASTING)).brief


def test_who_pays_a_transfer_is_not_said_to_be_nobody(cli):
    shown = cli("generations --data jp2024 --format markdown --change 'transfer: {2027: 1}'").out
    assert re.search(r"The state \|.*\| unknown \|\n", shown)


def test_a_small_deficit_in_every_year_is_no_rounding():
    near = replace(steady(income=17.115, cost=17.13), reserve=0)
    table = ssfund.solvency(near)
    assert (table["depletion_year"][0], "in balance" in said(table)) == (near.first_year, False)


def test_simulate_says_when_the_data_runs_past_its_horizon():
    inputs = {"data": "jp2024", "change": "benefits: {2030: 1.5}"}
    year = ssfund.solvency(**inputs, years=97)["depletion_year"][0]
    later = f"The data runs to 2120, and on the central path the fund runs out in {year}."
    assert later in said(ssfund.simulate(**inputs, paths=5, volatility=0))
    assert "The data runs to" not in said(ssfund.simulate(**inputs, paths=5, year=2120))


@pytest.mark.parametrize("points", [4.25, -12])
def test_the_whole_tax_changes_by_its_points_over_the_whole_rate(points):
    lives = ssfund.lifetime(change=f"tax_rate: {{2026: {points}}}", year=2075)
    assert list(lives["whole_tax_change"]) == approx([100 * points / 12.4] * len(lives))


def test_a_deficit_before_x_acts_is_given_as_the_cause():
    with pytest.raises(ssfund.SsfundError, match="falls in 2026, before x first has an effect"):
        ssfund.solve(change="benefits: {2026: 0, 2032: x}", no_deficit=True)
