import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund.demography.cohorts import drivers_for, project_population
from ssfund.inputs.inputs import load_cases
from tests.helpers.builders import steady
from tests.helpers.schemes import large_fund, said, scheme

KOREA = {"country": "KOR", "pension_age": 65, "indexation": "wages"}
ANY_SCHEME = [
    "cola: {2030: -0.5}",
    "benefits: {2040: -5}",
    "tax_rate: {2030: 1}",
    "new_benefits: {2035: -8}",
    "interest: {2030: 1}",
]


def test_a_separate_trial():
    """In trillions. Its cells had the ages at mid-year, as here."""
    table = ssfund.generations()
    assert (table["cost"] / 1000).tolist() == approx([25.7, 78.7, 19.3, 123.7], abs=0.1)
    assert (table["income"] / 1000)[:3].tolist() == approx([2.47, 45.0, 44.2], abs=0.2)


def test_by_a_plain_loop():
    """The scheme matures: its cost outgrows its pensioners, whose pensions follow wages."""
    p = steady()
    p = replace(p, outgo=p.outgo * 1.04 ** np.arange(40))
    (case,) = load_cases(p, {"population": KOREA})
    model = case.models.population
    wages = (1 + model.real_wage_growth / 100) * (1 + model.inflation / 100)
    drivers = drivers_for(case.models.population, case.scenario.assumptions, 40)
    heads, sums = project_population(case.models.population, drivers).sum(axis=1), np.zeros((3, 3))
    for t in range(30):
        retired = p.outgo[0] * wages**t * heads[t, 65 + t :].sum() / heads[0, 65:].sum()
        sums[0, 1] += retired * 1.05 ** -(t + 0.5)
        for age in range(20, 111):
            group, worth = (age - t < 65) + (age - t < 15), 1.05 ** -(t + 0.5)
            if age < 65:
                share = worth * heads[t, age] / heads[t, 20:65].sum()
                sums[group] += share * np.array([p.income[t], 0, (t >= 5) * p.payroll[t] / 100])
            elif group:
                share = heads[t, age] / heads[t, 65 : 65 + t].sum()
                sums[group, 1] += worth * (p.outgo[t] - retired) * share
    table = ssfund.generations(p, population=KOREA, years=30, change="tax_rate: {2035: 1}")[:3]
    income, cost, added = sums.T
    expected = {
        "income": income + added,
        "cost": cost,
        "net": income + added - cost,
        "net_change": added,
        "net_current_law": income - cost,
        "open_group_obligation": [(cost - income - added).sum() - 300] * 3,
        "closed_group_obligation": [(cost - income - added)[:2].sum() - 300] * 3,
    }
    for column, values in expected.items():
        assert table[column].tolist() == approx(list(values)), column
    assert "understates" in " ".join(table.attrs["warnings"])


@settings(max_examples=12)
@given(
    st.sampled_from([{}, {"data": "jp2024"}, {"fund": "di"}, {"alternative": "high"}]),
    st.lists(st.sampled_from(ANY_SCHEME), unique=True),
    st.integers(2, 75),
    st.booleans(),
)
def test_the_groups_add_up_to_solvencys_totals(inputs, changes, years, by_cohort):
    table = ssfund.generations(**inputs, change=changes, years=years, by_cohort=by_cohort)
    columns = ["income", "cost", "net", "net_change"]
    assert table[columns][:-1].sum().tolist() == approx(table[columns].iloc[-1].tolist(), abs=1e-6)
    owed = ssfund.solvency(**inputs, change=changes, years=years)["unfunded_obligation"][0]
    assert table["open_group_obligation"][0] == approx(owed)


def korea(samples, **central):
    population = KOREA | {"indexation": "prices", "central": central}
    return {"data": samples / "korea-2023-reconstructed.csv", "population": population}


def test_koreas_pensions_in_payment(samples):
    """A separate calculation ran them off at 2%, on the pensions by age of this wage growth."""
    table = ssfund.generations(**korea(samples, inflation=2, real_wage_growth=1.13))
    assert table["cost"][0] == approx(456, rel=0.01)
    assert "no price index" not in said(table)
    assert "indexed at inflation of" in said(ssfund.generations(**korea(samples)), "warnings")


@pytest.mark.parametrize(
    ("change", "kept", "spared"),
    [
        ("benefits: {2030: -10}", 0.9, None),
        ("new_benefits: {2032: -10}", 1, "retired"),
        ("old_age_benefits: {from_age: 105, percent: {2030: -50}}", None, "working"),
    ],
)
def test_in_a_maturing_scheme_a_change_falls_only_where_it_acts(change, kept, spared):
    inputs = {"data": large_fund(), "population": KOREA, "years": 40}
    before, after = (
        ssfund.generations(**inputs, change=c).set_index("group") for c in (None, change)
    )
    if kept:
        assert after["cost"]["retired"] == approx(kept * before["cost"]["retired"])
    if spared:
        assert after["net_change"][spared] == approx(0, abs=1e-6 * after["net_change"]["total"])
    assert after["net_change"]["total"] > 0


def test_pensions_in_payment_take_no_more_than_all_of_outgo():
    table = ssfund.generations(scheme(np.linspace(20, 1, 20), 10, 100), population=KOREA)
    assert (table["cost"] >= 0).all()
    assert "younger people are given none" in said(table, "warnings")
    assert "given none" not in said(ssfund.generations("jp2024"))


def test_japans_closed_group_is_given_with_and_without_the_state():
    words = said(ssfund.generations("jp2024"), "findings")
    assert re.search("of 389 trillion yen. Without the state's 364 trillion yen, .* of 753", words)


def test_a_cut_falls_on_the_cohorts_that_it_names():
    change = "{new_benefits: {2042: -10}, who: [retired]}"
    table = ssfund.generations(change=change, by_cohort=True).set_index("group")
    assert table["net_change"][:"1960-1969"].tolist() == approx([0] * 6, abs=1e-9)
    # Retirees draw three quarters of this cohort's outgo, and 5% of that comes back as tax.
    share = table["net_change"]["1990-1999"] / table["cost"]["1990-1999"]
    assert share == approx(0.075, abs=0.01)
    assert table["cut_short"][["1990-1999", "2000-2009"]].tolist() == [False, True]
    assert "cuts short those born after 2005" in " ".join(table.attrs["notes"])


@pytest.mark.parametrize("change", ["E2.1", "transfer: {2030: 1}"])
def test_an_unknown_share_is_never_zero(change):
    table = ssfund.generations(change=change)
    assert table["net_change"][:3].isna().all()
    assert table["closed_group_obligation"].isna().all()
    before, after = (ssfund.solvency(change=c)["unfunded_obligation"][2] for c in (None, change))
    assert table["net_change"][3] == approx(before - after)
    assert "on each generation is unknown" in table.attrs["warnings"][0]


def test_a_population_model_is_enough(tr2026):
    table = ssfund.generations(replace(tr2026, baseline=""), population="us2026")
    # It has no disabled by age, so it spreads the benefits of those under 60.
    assert table["cost"].tolist() == approx(ssfund.generations()["cost"].tolist(), rel=0.1)


def test_only_a_tax_on_high_pay_gets_its_note():
    for change, is_said in (
        ("transfer: {2030: 1}", False),
        ("tax_above_maximum: {start: 2030}", True),
    ):
        assert ("high pay" in " ".join(ssfund.generations(change=change).attrs["notes"])) == is_said


def test_no_one_bears_tax_that_passes_between_the_funds():
    assert not ssfund.generations(fund="di", change="reallocate: {2027: 0.5}")["net_change"].any()
