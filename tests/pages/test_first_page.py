"""A reader of the first page alone learns whether it lasts, what more it takes and who pays."""

import re

import pytest
from pytest import approx

import ssfund
from ssfund.pages.explore import view
from ssfund.pages.explore.closing import close_with, the_rest
from ssfund.pages.explore.design import Design
from tests.helpers.schemes import (
    KOREA,
    NO_FUND,
    funded_plan,
    large_fund,
    report_text,
    said,
    scheme,
    words_of,
)

EQUITIES = "equities: {share: {2026: 0, 2041: 40}, real_return: 5.8}"
NO_MAXIMUM = "tax_above_maximum: {start: 2027}"
# Each page's inputs, and the most words that it may have.
PAGES = {
    "current law": ({}, 306),
    "equities": ({"change": EQUITIES}, 459),
    "no maximum": ({"change": NO_MAXIMUM}, 459),
    "cut": ({"scenario": "benefit-cut"}, 419),
    "six levers": ({"scenario": "example-mixed"}, 582),
}


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    return {name: report_text(folder, **inputs) for name, (inputs, _) in PAGES.items()}


@pytest.mark.parametrize("name", PAGES)
def test_it_is_short_and_has_one_rise_which_is_solves(pages, name):
    (inputs, most), (first, rest, _) = PAGES[name], pages[name]
    assert len(first.split()) <= most
    rise = f"{ssfund.solve(**inputs)['tax_increase'][0]:.2f}"
    further = "further " if inputs else ""
    assert re.findall(r"a (further |)payroll tax rise of (\S+) points from (\d+)", first) == [
        (further, rise, "2026")
    ]
    assert first.count("rise of") == 1
    assert "To be sustainable" in rest


def test_it_says_when_the_fund_is_losing_ground(pages, tmp_path):
    assert "losing ground" in pages["cut"][0]
    first, *_ = report_text(tmp_path, change="tax_rate: {2026: 6}")
    assert "needs no further rise" in first
    assert "losing ground" not in first


def test_a_yield_on_a_fund_that_is_gone_closes_nothing(pages):
    first, rest, _ = pages["equities"]
    before, after = (ssfund.project(change=c).set_index("year") for c in (None, EQUITIES))
    gain = (after["interest"] - before["interest"]).loc[:2033].sum()
    assert f"higher yield adds ${gain:.1f} billion" in first
    assert "leaves income at 13.68% of payroll, and leaves cost at 18.10%" in first
    score, summary = ssfund.score(EQUITIES), ssfund.solvency(change=EQUITIES).iloc[-1]
    assert score["shortfall_closed"][0] == approx(15, abs=0.5)  # the CSV keeps it
    assert "Do not quote" in said(score, "warnings")
    assert "-3.77" not in said(score)
    assert not re.search(r"closes 15|\b15%", first)
    assert f"{summary['unfunded_obligation']:,.0f}" not in rest
    assert "Actuarial balance, % of payroll -4.42 withheld" in rest


def test_a_yield_on_a_fund_that_lasts_is_counted(tmp_path):
    first, *_ = report_text(tmp_path, change=[EQUITIES, "tax_rate: {2026: 4}"])
    share = ssfund.score([EQUITIES, "tax_rate: {2026: 4}"])["shortfall_closed"].iloc[-1]
    assert f"The reform closes {share:.0f}% of it" in first


def test_groups_are_named_by_age_with_what_their_sums_leave_out(pages):
    first, rest, _ = pages["no maximum"]
    assert "$223 billion for those now 62 or over" in first
    assert "Sums by age omit later years" in first
    assert not re.search("today's retirees|Now retired", first + rest)


def test_promised_and_payable_stand_together(pages):
    life = ssfund.lifetime(scenario="benefit-cut", year=2075, sex="male").set_index("earner")
    before, after = life.loc["medium", ["benefits_payable", "benefits_payable_reformed"]]
    assert f"Promised: −28% Payable: +{100 * (after / before - 1):.0f}%" in pages["cut"][0]


def test_only_warnings_on_the_first_page_are_flagged(pages, tmp_path):
    first, rest, table = pages["cut"]
    assert "unstable row" in rest.partition("Warnings")[2]
    assert ("warnings" in first, table.attrs["warnings"]) == (False, [])
    assert "ends with warnings" in said(table, "notes")
    first, _, table = report_text(tmp_path, change="benefits: {2020: -1}")
    assert "Read the warnings below" in first
    assert [text in first for text in table.attrs["warnings"]] == [True]


@pytest.mark.parametrize("change", [None, "benefits: {2035: -20}", "tax_rate: {2026: 6}"])
def test_a_scheme_with_no_fund(tmp_path, change):
    first, rest, _ = report_text(tmp_path, **NO_FUND, population=KOREA, change=change)
    assert not re.search("runs? out|deplet|sustainable|can pay|fund lasts|while it lasts", first)
    assert all(words in first for words in ("Income against outgo", "eight random futures of ten"))
    assert "3.90%" in first
    assert "5.30%" in first or change == "tax_rate: {2026: 6}"  # which leaves no peak to compare
    assert ("indexed at inflation" in first) == bool(change)  # it bears on the sums by age
    assert not re.search("runs? out|[Dd]epleted in", rest)
    assert "General average premium" in rest


@pytest.mark.parametrize("change", [None, "tax_rate: {2035: -5}"])
def test_a_funded_plan(tmp_path, change):
    first, rest, table = report_text(tmp_path, data=funded_plan(), change=change)
    assert "25.0% funded at the end of 2029" in table.attrs["findings"][0]
    assert "tests cash, and not funding" in table.attrs["findings"][0]
    assert not re.search("sustainable|solvent|gap|surplus is|rise", first)
    assert "is sustainable" not in rest


def test_a_scheme_in_balance_has_neither_shortfall_nor_surplus(tmp_path):
    first, *_ = report_text(tmp_path, data=scheme([10] * 5, 10.004, reserve=0))
    assert "Through 2034 income and outgo are in balance" in first
    assert "surplus" not in first


def test_an_income_rate_that_counts_a_large_fund_says_so(tmp_path):
    first, *_ = report_text(tmp_path, data=large_fund(), change="tax_rate: {2030: 1}")
    assert "raises income, with the opening fund, from" in first


def explored(data=None, **inputs):
    design = Design(data, inputs)
    on = [card for card in design.cards if card.on]
    boxes = {box.name: box.value for card in on for row in card.rows() for box in row}
    values = {name: value for name, value in boxes.items() if value} | {c.name: "on" for c in on}
    return design, values, words_of(view.answer(design, values))


def test_explore_offers_one_rise():
    *_, words = explored(change=NO_MAXIMUM)
    assert re.findall(r"(\w+) payroll tax rise of", words) == ["further"]


def test_explore_closes_a_shortfall_without_building_a_fund():
    design, values, words = explored(**NO_FUND, change="benefits: {2026: -5}")
    assert not re.search("runs? out|deplet", words)
    exact = ssfund.solve(**NO_FUND, change="benefits: {2026: -5}", target=0, borrow=True)
    rise = exact["tax_increase"][0]
    assert the_rest(design, design.start, values).offer.rise == approx(rise + 0.005, abs=0.005)
    assert f"Gap closed over 30 years {100 * (1 - rise / 3.9):.0f}%" in words
    cut = ssfund.solve(**NO_FUND, target=0, borrow=True)["benefit_cut_alone"][0]
    solved = close_with(design, "benefits", values)["boxes"]
    assert float(solved["benefits.schedule.0"]) == approx(-cut, abs=0.01)


def test_explore_gives_a_funded_plan_its_ratios_and_no_gap():
    *_, words = explored(funded_plan())
    assert words.startswith("Funded ratio, end of 2029 25.0%")
    assert "gap" not in words


def test_explore_keeps_a_switch_that_is_off():
    rule = "demographic_indexing: {start: 2030, follows: workers, extra: 1, new_pensions: false}"
    design, values, _ = explored(change=rule)
    assert not design.scenario(values).changes[0].new_pensions
