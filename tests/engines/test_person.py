"""One person's monthly benefit, against the law's formula worked by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.reading.bundled import bundled_rows

INDEXES = {int(row["year"]): row for row in bundled_rows("reforms/us2026/indexes.csv")}
AWI, CPI = ({year: float(row[n]) for year, row in INDEXES.items()} for n in ("awi", "cpi"))
MAXIMUM = {
    int(row["year"]): float(row["taxable_maximum"])
    for row in bundled_rows("reforms/us2026/maximum.csv")
}
NO_MAXIMUM = "tax_above_maximum: {start: 2027}"


def by_hand(born, pay, claim_age, age):
    """January's benefit at an age in 2026 dollars, by the Social Security Act without rounding."""
    indexed = []
    for year in range(born + 21, born + claim_age):
        maximum = MAXIMUM.get(year) or 184_500 * AWI[year - 2] / AWI[2024]
        taxed = min(pay * AWI[year] / AWI[2026], maximum)
        indexed.append(taxed * AWI[born + 60] / AWI[year] if year < born + 60 else taxed)
    aime = sum(sorted(indexed)[-35:]) / 420
    first, second = (bend * AWI[born + 60] / AWI[2024] for bend in (1286, 7749))
    pia = 0.9 * min(aime, first) + 0.32 * max(min(aime, second) - first, 0)
    pia += 0.15 * max(aime - second, 0)
    months_early = max(67 - claim_age, 0) * 12
    factor = 1 - 5 / 900 * min(months_early, 36) - 5 / 1200 * max(months_early - 36, 0)
    factor += 0.08 * max(claim_age - 67, 0)
    colas = CPI[born + age - 1] / CPI[born + 61]
    return pia * factor * colas * CPI[2026] / CPI[born + age]


def said(table):
    return " ".join(table.attrs["findings"])


@pytest.mark.parametrize("claim_age", [62, 67, 70])
@pytest.mark.parametrize(("born", "pay"), [(1966, 15_000), (1985, 60_000), (2004, 250_000)])
def test_the_benefit_is_the_laws(born, pay, claim_age):
    table = ssfund.earners(born=born, pay=pay, claim_age=claim_age).set_index("age")
    assert (table.index[0], table["year"].iloc[0]) == (claim_age, born + claim_age)
    for age in (claim_age, 85):
        assert table["monthly_scheduled"][age] == approx(by_hand(born, pay, claim_age, age))


def test_it_is_the_earner_of_lifetime():
    """A cut in every year from the claim is that cut over the life."""
    change = "formula: {factors: [90, 20, 15], start: 2030}"
    person = ssfund.earners(born=1985, pay=60_000, change=change)
    life = ssfund.lifetime(year=2050, pay=60_000, change=change).query("earner == 'own'")
    percent = 100 * (person["monthly_reformed"] / person["monthly_scheduled"] - 1)
    assert percent.tolist() == approx([life["benefits_change"].iloc[0]] * len(person))


def test_payable_is_each_laws_share_and_unknown_after_the_data():
    table = ssfund.earners(born=2010, pay=60_000, change=NO_MAXIMUM).set_index("year")
    for law, change in (("payable", None), ("reformed_payable", NO_MAXIMUM)):
        share = ssfund.project(change=change).set_index("year")["payable"].loc[2075:] / 100
        expected = table["monthly_scheduled"].loc[:2100] * share
        assert table[f"monthly_{law}"].loc[:2100].tolist() == approx(expected.tolist())
        assert table[f"monthly_{law}"].loc[2101:].isna().all()


def test_the_sentences_say_when_the_cut_arrives():
    table = ssfund.earners(born=1985, pay=60_000, change=NO_MAXIMUM).set_index("age")
    year = ssfund.solvency(change=NO_MAXIMUM)["depletion_year"].iloc[-1]
    then = table["monthly_reformed_payable"][year - 1985]
    cut = f"runs out in {year}, when you are {year - 1985}. It can then pay ${then:,.0f} at"
    assert cut in said(table)
    assert f"so it can pay only ${table['monthly_payable'][65]:,.0f} at 65" in said(table)
    assert "no statement from SSA" in said(table)


def test_so_do_those_on_the_typical_earners():
    at_69 = ssfund.earners(year=2030, age=69).set_index("earner").loc["medium"]
    assert (
        f"until the fund runs out in 2034, when they are 69, and then ${at_69['payable']:,.0f} of "
        f"${at_69['scheduled']:,.0f}."
    ) in said(ssfund.earners(year=2030))
    solvent = ssfund.earners(year=2060, change="tax_rate: {2026: 6}")
    assert "can pay in full through 2100." in said(solvent)


def test_a_cut_that_ends_is_said_to():
    table = ssfund.earners(born=1950, benefit=2000, change="tax_rate: {2036: 5}")
    assert "at 84, and all that it then promises from 2036." in said(table)


def test_a_retiree_feels_a_lower_cola_and_the_funds_depletion():
    table = ssfund.earners(born=1950, benefit=2000, change="cola: {2027: -0.5}").set_index("year")
    assert table.loc[2026].tolist() == approx([76, 2000, 2000, 2000, 2000])
    kept = table["monthly_reformed"] / table["monthly_scheduled"]
    assert (kept[2027], kept[2040]) == approx((1, (101.9 / 102.4) ** 13))
    paid = table["monthly_payable"] / table["monthly_scheduled"]
    assert (paid[2033], paid[2034]) == approx((1, 0.83), abs=0.005)  # the Trustees' 83%


@pytest.mark.parametrize(
    "change",
    [
        "new_benefits: {2027: -20}",
        "retirement_age: {2026: 67, 2038: 69}",
        "price_indexing: {start: 2033}",
        "formula: {factors: [90, 32, 5], start: 2028}",
        "means_test: {start: 2033, from: 60000, full: 180000, cut: 50}",
    ],
)
@pytest.mark.parametrize("born", [1930, 1964])
def test_and_no_change_for_the_newly_eligible(change, born):
    table = ssfund.earners(born=born, benefit=2000, change=change)
    assert table["monthly_reformed"].tolist() == approx(table["monthly_scheduled"].tolist())


def test_a_cap_on_the_cola_reaches_only_a_large_benefit():
    def kept(benefit):
        cap = "cola_cap: {start: 2027, percentile: 75}"
        row = ssfund.earners(born=1958, benefit=benefit, change=cap).iloc[10]
        return row["monthly_reformed"] / row["monthly_scheduled"]

    assert kept(1000) == approx(1)
    assert 0.9 < kept(3300) < 0.98


def test_a_provision_is_unknown_and_not_nil():
    table = ssfund.earners(born=1985, pay=60_000, change="C1.4")
    assert np.isnan(table["monthly_reformed"]).all()
    assert "unknown" in table.attrs["warnings"][0]
    assert 'Write C1.4 as "retirement_age: {' in table.attrs["warnings"][0]


def test_a_tax_rise_is_given_beside_what_it_buys():
    table = ssfund.earners(born=1985, pay=400_000, change=NO_MAXIMUM)
    pay, maximum = 400_000 * AWI[2027] / AWI[2026], 184_500 * AWI[2025] / AWI[2024]
    extra = 0.124 * (pay - maximum) * CPI[2026] / CPI[2027]
    assert f"you and your employer pay ${extra:,.0f} more in 2027 and $" in said(table)
    assert "employer" not in said(ssfund.earners(born=1985, pay=60_000, change=NO_MAXIMUM))


def test_a_cut_that_the_reform_makes_has_its_date():
    table = ssfund.earners(born=1960, benefit=2000, change="benefits: {2034: -25}")
    assert "The promise falls by 25% in 2034, when you are 74." in said(table)
    phased = ssfund.earners(born=1960, benefit=2000, change="benefits: {2030: 0, 2040: -25}")
    assert "falls by 25% over 2031-2040, when you are 71 to 80." in said(phased)
    assert "The promise" not in said(ssfund.earners(born=1960, benefit=2000))


def test_the_sentences_keep_their_conditions():
    findings = ssfund.earners(born=1960, pay=60_000, claim_age=70).attrs["findings"]
    assert "until a claim at 70, and no statement from SSA" in findings[-1]
    assert "OASI alone runs out in 2032" in findings[1]
    assert "--fund oasi" in findings[2]
    alone = said(ssfund.earners(born=1965, pay=60_000, fund="oasi"))
    assert "runs out in 2032, when you are 67" in alone


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"born": 1985}, "either --pay or --benefit"),
        ({"pay": 60_000}, "needs --born"),
        ({"born": 1950, "pay": 1e4, "benefit": 900}, "either --pay or --benefit"),
        ({"born": 1950, "pay": 60_000}, "can give their benefit"),
        ({"born": 1985, "benefit": 2000}, "can give their pay"),
        ({"born": 1950, "benefit": 24_000}, "dollars a month"),
        ({"born": 1985, "pay": 60}, "dollars a year"),
        ({"born": 1985, "pay": 60_000, "year": 2050}, "leave it out"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(SsfundError, match=cause):
        ssfund.earners(**given)


def test_a_scenarios_person_leaves_the_report_as_it_is(write):
    scenario = write("s.yaml", "options: {earners: {born: 1985, pay: 60000}}")
    pd.testing.assert_frame_equal(
        ssfund.earners(scenario=scenario), ssfund.earners(born=1985, pay=60_000)
    )
    sections = ssfund.report(scenario=scenario, output=write("r.html", ""), paths=10)
    assert sections["included"].tolist() == [bool(not why) for why in sections["reason"]]
    assert "born" not in " ".join(sections["reason"])
