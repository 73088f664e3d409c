import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund.demography.cohorts import drivers_for
from ssfund.inputs.inputs import load_cases

TAX, COLA = "tax_above_maximum: {start: 2040, rate: 5, credit: 3}", "cola: {2027: -0.3}"


@pytest.mark.parametrize(
    ("sex", "ratios"),
    [("male", [1.83, 1.33, 0.99, 0.81, 0.59]), ("female", [2.04, 1.49, 1.10, 0.91, 0.67])],
)
def test_a_separate_trial(sex, ratios):
    assert ssfund.lifetime(year=2069, sex=sex)["ratio"][:5].tolist() == approx(ratios, abs=0.006)


def test_by_a_plain_loop():
    """A woman on a steady 300,000 who is born in 1975 and claims at 67, one year at a time."""
    (case,) = load_cases(None, {})
    model, people = case.models.law, case.models.population
    awi, cpi, k = model.awi, model.cpi, drivers_for(people, case.scenario.assumptions, 121).k[:, 1]
    changes = [TAX, COLA, "tax_rate: {2030: 1}"]
    shares = [ssfund.project(change=c).set_index("year")["payable"] / 100 for c in (None, changes)]

    def maximum(year):
        return model.maximum(year) if year <= 2026 else 184_500 * awi(year - 2) / awi(2024)

    def oasi(year):
        return (
            10.52
            if year < 1997
            else 10.7
            if year < 2000
            else 10.03
            if 2016 <= year < 2019
            else 10.6
        )

    def aime(taxed):
        indexed = [taxed(y) * (awi(2035) / awi(y) if y < 2035 else 1) for y in range(1996, 2042)]
        return sum(sorted(indexed)[-35:]) / 420

    def pay(year):
        return 300_000 * awi(year) / awi(2026)

    capped = aime(lambda y: min(pay(y), maximum(y)))
    first, second = (bend * awi(2035) / awi(2024) for bend in (1286, 7749))
    pia = 0.9 * first + 0.32 * (second - first) + 0.15 * (capped - second)
    credit = 0.03 * (aime(lambda y: pay(y) if y >= 2040 else min(pay(y), maximum(y))) - capped)
    flows, alive = [], 1.0
    for age in range(21, 111):
        year, cut = 1975 + age, 1 - 0.3 / 102.4
        level = k[year - 2026] if year >= 2026 else k[0] + (year - 2026) * people.mortality.drift[1]
        rate = people.mortality.rates[1, age] * math.exp(people.mortality.b[1, age] * level)
        weight, alive = alive * math.exp(-rate / 2) * cpi(2026) / cpi(year), alive * math.exp(-rate)
        tax = more = paid = reformed = 0
        if age < 67:
            tax = oasi(year) / 100 * min(pay(year), maximum(year))
            more = 0.01 * min(pay(year), maximum(year)) * (year >= 2030)
            more += 0.05 * max(pay(year) - maximum(year), 0) * (year >= 2040)
        else:
            paid = pia * (11 * cpi(year - 1) + cpi(year)) / cpi(2036)
            reformed = (pia + credit) * (11 * cpi(year - 1) + cut * cpi(year)) / cpi(2036)
            reformed *= cut ** (year - 2037)
        now, after = (share.get(year, 1) for share in shares)
        flows.append(
            weight * np.array([tax, tax + more, paid, reformed, now * paid, after * reformed])
        )

    def worth(percent):
        return (1 + percent / 100) ** (65 - 21.5 - np.arange(90)) @ np.array(flows)

    row = ssfund.lifetime(
        year=2040, claim_age=67, sex="female", pay=300_000, discount=3, change=changes
    ).iloc[-1]
    names = ["taxes", "taxes_reformed", "benefits", "benefits_reformed", "benefits_payable"]
    values = worth(3)
    assert row[[*names, "benefits_payable_reformed"]].tolist() == approx(values.tolist())
    assert row[["earner", "year", "sex"]].tolist() == ["own", 2040, "female"]
    assert row[["taxes_change", "benefits_change"]].tolist() == approx(
        (100 * (values[[1, 3]] / values[[0, 2]] - 1)).tolist()
    )
    for suffix, taxes, benefits in (("", 0, 2), ("_reformed", 1, 3), ("_payable", 0, 4)):
        assert row[f"ratio{suffix}"] == approx(values[benefits] / values[taxes])
        at_return = worth(row[f"rate_of_return{suffix}"])
        assert at_return[benefits] == approx(at_return[taxes])


@settings(max_examples=6)
@given(st.integers(2026, 2100), st.integers(62, 70), st.floats(-1, 1), st.floats(5e3, 2e6))
def test_at_the_rate_of_return_taxes_equal_benefits(year, claim_age, cola, pay):
    inputs = {"year": year, "claim_age": claim_age, "pay": pay, "sex": "male"}
    inputs["change"] = [{"cola": {2030: cola}}, "tax_rate: {2040: 2}"]
    rate = ssfund.lifetime(**inputs)["rate_of_return_reformed"].iloc[-1]
    assert ssfund.lifetime(**inputs, discount=rate)["ratio_reformed"].iloc[-1] == approx(1)


@settings(max_examples=5)
@given(st.integers(2026, 2060), st.floats(83, 100), st.sampled_from([0, 15, "formula"]))
def test_a_higher_maximum_leaves_those_below_it_alone(start, share, credit):
    change = {"taxable_share": {"percent": {start: share}, "credit": credit}}
    table = ssfund.lifetime(year=2080, sex="male", change=change)
    assert table[["taxes_change", "benefits_change"]][:5].to_numpy() == approx(0, abs=1e-9)
    assert table["taxes_change"][5] > 0
    assert (table["benefits_change"][5] > 0) == bool(credit)


@settings(max_examples=5)
@given(st.integers(2030, 2090), st.floats(-50, -1))
def test_a_cut_for_new_beneficiaries_leaves_those_who_draw_alone(start, cut):
    change = {"new_benefits": {start: cut}}
    table = ssfund.lifetime(year=[start + 2, start + 3], sex="male", change=change)
    assert table["benefits_change"].tolist() == approx([0] * 6 + [cut] * 6)


def test_survival_and_the_discount_follow_the_assumptions(write):
    def ratio(**inputs):
        return ssfund.lifetime(year=2069, sex="male", **inputs)["ratio"][2]

    longer = write("s.yaml", "assumptions: {life_expectancy_65: {male: {2026: 18.4, 2060: 24}}}")
    assert 1.1 < ratio(scenario=longer) / ratio() < 1.25  # it is 20.5 in 2060, and then flat
    assert ratio(alternative="high") == ratio(alternative="high", discount=1.8)


def test_an_unknown_effect_is_never_zero(cli):
    table = ssfund.lifetime(year=2069, change=["E2.1", COLA])
    assert table.filter(regex="reformed|change").isna().all(axis=None)
    assert "unknown" in cli("lifetime --change E2.1 --format table").out
    taxed = ssfund.lifetime(year=2069, change=["transfer: {2030: 1}", COLA])
    assert (taxed["taxes_reformed"].isna().all(), taxed["benefits_change"].max() < 0) == (
        True,
        True,
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--fund di", "DI pays no retirement benefit"),
        ("--pay 60", "--pay must be from 2000"),
        ("--sex other", "--sex"),
        ("--data jp2024", "no reform model"),
    ],
)
def test_refusals(cli, flags, message):
    outcome = cli(f"lifetime {flags}")
    assert (outcome.status, message in outcome.err) == (1, True)


def test_a_cut_takes_away_only_the_tax_that_was_counted():
    frozen = ssfund.lifetime(
        year=2100, sex="male", change="taxable_maximum: {dollars: {2027: 25000}}"
    )
    assert 0 < frozen["taxes_reformed"][0] < frozen["taxes_reformed"][4]
    # From 22 on, the maximum earner pays the same rate on 25,000 dollars of 2027.
    maximum = load_cases(None, {})[0].models.law.awi(2025) * 184_500 / 69846.57
    assert frozen["taxes_change"][4] == approx(100 * (25_000 / maximum - 1), abs=1e-6)
    assert ssfund.lifetime(year=2100, change="tax_rate: {2027: -11}")["taxes_reformed"].eq(0).all()
