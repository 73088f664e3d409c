"""Levers on a country's scheme, from its population alone."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.demography.cohorts import drivers_for, project_population
from ssfund.demography.leecarter import life_expectancy
from ssfund.inputs.inputs import load_cases
from tests.helpers.builders import steady

# With flat pensions, outgo is a count of heads.
KOREA = {"country": "KOR", "pension_age": 65, "indexation": "prices", "flat_pensions": True}


def factor(change, data=None, population=KOREA):
    data = data or steady()
    return load_projection(data, change=change, population=population).outgo / data.outgo


def people(population=KOREA):
    (case,) = load_cases(steady(), {"population": population})
    drivers = drivers_for(case.models.population, case.scenario.assumptions, 40)
    return (
        project_population(case.models.population, drivers).sum(axis=1),
        case.models.population,
        drivers,
    )


def test_canadas_old_age_security():
    """The Chief Actuary's estimate for 65 to 67 over 2023-2029: 97.9 billion in 2030 for 108.7."""
    canada = KOREA | {"country": "CAN"}
    found = factor("pension_age: {2023: 65, 2029: 67}", replace(steady(), first_year=2020), canada)
    assert found[10] - 1 == approx(97.9 / 108.7 - 1, rel=0.15)


def test_a_scheme_cannot_stand_for_the_disability_fund():
    inputs = {"fund": "di", "population": KOREA | {"country": "USA"}}
    for run in (partial(ssfund.solvency, change="cola: {2030: -1}"), ssfund.generations):
        with pytest.raises(SsfundError, match="describes only pensions for old age") as refusal:
            run(**inputs)
        assert refusal.value.advice == "for US law, leave out --population"
        assert len(run(fund="di"))


@pytest.mark.parametrize("age", [62, 66.5])
def test_a_pension_age_by_counting_heads(age):
    heads = people()[0][-1]
    drawing = heads @ np.clip(np.arange(111) + 1 - age, 0, 1)
    assert factor({"pension_age": {2035: age}})[-1] == approx(drawing / heads[65:].sum())


def test_no_one_who_draws_loses_a_pension():
    heads, table = people()[0], ssfund.solvency("jp2024", change="pension_age: {2035: 70}")
    assert factor("pension_age: {2035: 70}")[6] == approx(heads[6, 67:].sum() / heads[6, 65:].sum())
    assert "catching up" in " ".join(table.attrs["warnings"])
    assert "not assumed to work more" in " ".join(table.attrs["notes"])


def test_the_other_levers_by_a_loop():
    (heads, model, drivers), year = people(), 2060
    lives = life_expectancy(model.mortality, drivers.k, 65).mean(axis=1)
    expected = 0
    for age in range(65, 111):
        for eligible in (year - (age - 65), year - (age - 64)):  # by the half-year of the birthday
            colas = (1 - 0.5 / (100 + model.inflation)) ** (year - max(eligible, 2035))
            longer = lives[2040 - 5 - 2030] / lives[max(eligible - 4, 2035) - 2030]
            level = (0.9 if eligible >= 2045 else 1) * (1.2 if age >= 85 else 1)
            expected += heads[year - 2030, age] / 2 * colas * longer * level
    changes = [
        "cola: {2035: -0.5}",
        "longevity_indexing: {start: 2040}",
        "new_benefits: {2045: -10}",
        "old_age_benefits: {from_age: 85, percent: {2040: 20}}",
    ]
    assert factor(changes)[year - 2030] == approx(expected / heads[year - 2030, 65:].sum())


def test_longevity_indexing_follows_each_path():
    def spread(change):
        table = ssfund.simulate("jp2024", change=change, paths=200, per_path=True)
        return table["cost_rate"]

    change = "longevity_indexing: {start: 2030}"
    ratio = spread(change) / spread(None)
    assert ratio.std() > 0.005
    assert np.corrcoef(ratio, spread(None))[0, 1] < 0
    calm = ssfund.simulate("jp2024", change=change, paths=1, volatility=0, per_path=True)
    assert calm["actuarial_balance"][0] == approx(
        ssfund.solvency("jp2024", change=change)["actuarial_balance"][2]
    )


def test_what_a_scheme_lacks_is_named():
    with pytest.raises(SsfundError, match=r'--population ".country: KOR, pension_age'):
        factor("cola: {2035: -1}", population="KOR")
    with pytest.raises(SsfundError, match="no reform model and no scheme"):
        factor("cola: {2035: -1}", population=None)
    with pytest.raises(SsfundError, match="who tells apart"):
        factor("{cola: {2035: -1}, who: [retired]}")


def test_a_cola_is_cut_by_at_most_that_years_own_rise():
    prices = np.cumprod(np.where(np.arange(40) < 10, 1.08, 1.02))
    data, change = replace(steady(), cpi=prices), "cola: {2031: -4, 2032: 0}"
    heads = people()[0][2]
    drew = (heads[66:].sum() + heads[65] / 2) / heads[65:].sum()
    assert factor(change, data)[2] == approx(1 - drew * 4 / 108)
    late = load_projection(data, change="cola: {2031: -4}", population=KOREA)
    assert "in 2039-2069 cola takes only" in late.warnings[0]


def test_pensions_that_follow_slower_wages_have_less_to_cut(write):
    scenario = write("s.yaml", "assumptions: {wage_growth_change: {2030: -1.5}}")
    inputs = {"change": "cola: {2031: -4.5}", "population": KOREA | {"indexation": "wages"}}
    data = replace(steady(), cpi=1.02 ** np.arange(40))
    assert not load_projection(data, **inputs).warnings
    assert "never negative" in load_projection(data, scenario=scenario, **inputs).warnings[0]


def test_longevity_indexing_after_lives_stop_lengthening_says_so():
    table = ssfund.score("longevity_indexing: {start: 2080}", data="jp2024")
    assert "changes nothing" in " ".join(table.attrs["warnings"])


def test_real_wage_growth_stands_on_the_datas_prices():
    def extended(data, **central):
        table = ssfund.ffr(data, population=KOREA | {"central": central})
        return table["tax_increase"][4], " ".join(table.attrs["notes"])

    priced = replace(steady(), cpi=1.02 ** np.arange(40))
    alone, both = (
        extended(priced, real_wage_growth=1.5, **more)[0] for more in ({}, {"inflation": 2})
    )
    assert alone == approx(both)
    assert "give inflation too" in extended(steady(), real_wage_growth=1.5)[1]


@pytest.mark.parametrize(("assumptions", "paths"), [("{}", 1), ("{fertility: {2040: 1.5}}", 2)])
def test_levers_project_each_path_of_the_population_once(monkeypatch, write, assumptions, paths):
    """Assumptions add their own path to the central one. Reading the scheme is not counted."""
    calls = []

    def counted(model, drivers):
        calls.append(drivers)
        return project_population(model, drivers)

    inputs = {
        "scenario": write("s.yaml", f"assumptions: {assumptions}"),
        # A past date has its lever scored a second time, alone.
        "change": ["cola: {2020: -0.5}", "pension_age: {2035: 66}"],
        "population": KOREA | {"pension_age": 64},
    }
    (case,) = load_cases(steady(), inputs)
    assert case.models.population.pension_age == 64
    monkeypatch.setattr("ssfund.demography.cohorts.project_population", counted)
    assert case.projection.outgo[-1] < case.loaded.outgo[-1]
    assert len(calls) == paths


def test_the_way_out_of_an_incomplete_scheme_is_apart_from_its_cause():
    with pytest.raises(SsfundError) as refusal:
        factor("cola: {2035: -1}", population="KOR")
    assert refusal.value.statement.endswith("needs its pension_age and indexation")
    assert refusal.value.advice.startswith("with your own values, give --population")
