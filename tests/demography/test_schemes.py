"""A scheme in a country: how it is given, what it does, and what its results say."""

import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund.core.schedule import path
from ssfund.demography import anchor
from ssfund.demography.cohorts import Forecast, drivers_for
from ssfund.demography.model import Assumptions
from ssfund.demography.paths import BlockProjector, draw
from ssfund.reading.bundled import DATA
from ssfund.reading.models.populations import population_in
from ssfund.reading.models.schemes import flow_text
from tests.helpers.builders import balance_by_loop, steady
from tests.helpers.countries import KOREA, MANUAL, model_of, said


@pytest.fixture
def cost_rate(write):
    def cost_rate(data, scheme, **assumptions):
        scenario = write("s.yaml", f"population: {scheme}\nassumptions: {assumptions}")
        p = ssfund.load_projection(data, scenario=scenario)
        return pd.Series(100 * p.outgo / p.payroll, p.years)

    return cost_rate


def beside_in_manual(published, ours):
    cells = (", ".join(f"{value:+.1f}" for value in row) for row in (published, ours))
    error = np.abs(np.divide(ours, published) - 1).max()
    return "| {} | {} | {:.0%} |".format(*cells, error).replace("-", "−") in MANUAL


@pytest.mark.parametrize(
    ("case", "tolerance"),
    [
        ("wages+0.4", 0.15),
        ("wages-0.4", 0.15),
        ("very-low-fertility", 0.2),
        ("low", 0.535),
        ("high", 0.275),
    ],
)
def test_koreas_published_cases(samples, cost_rate, case, tolerance):
    """The last two are known misses, and their tolerances are the errors that the manual states."""
    data, years = samples / "korea-2023-reconstructed.csv", [2060, 2070, 2093]
    rates, given = (
        pd.read_csv(samples / f"korea-2023-{name}.csv", comment="#", index_col=keys).rename(
            columns=int
        )
        for name, keys in (("cases", 0), ("assumptions", [0, 1]))
    )

    def central(of):
        names = {
            "fertility": "fertility",
            "migrants": "net_immigration",
            "life": "life_expectancy_0",
        }
        return {
            names[s]: row.dropna().to_dict() for s, row in given.loc[of].iterrows() if s in names
        }

    scheme = KOREA | {"working_ages": [20, 59], "central": central("central")}
    scheme["central"]["real_wage_growth"] = 1.7
    if case.startswith("wages"):
        changed = {"wage_growth_change": {2023: float(case[5:])}}
    else:
        changed = central(case)
    if lives := changed.pop("life_expectancy_0", None):
        other = model_of(central={"life_expectancy_0": lives})
        changed["life_expectancy_65"] = other.central.life_expectancy_65
    ours = (cost_rate(data, scheme, **changed) - cost_rate(data, scheme))[years]
    published = (rates.loc[case] - rates.loc["central"])[years]
    assert ours.tolist() == approx(published.tolist(), rel=tolerance)
    assert beside_in_manual(published, ours), ours.round(1).tolist()


def test_korea_from_the_uns_path_is_too_large(samples, cost_rate):
    data, scheme = samples / "korea-2023-reconstructed.csv", KOREA | {"working_ages": [20, 59]}
    given = pd.read_csv(samples / "korea-2023-assumptions.csv", comment="#", index_col=[0, 1])
    gaps = (given.loc["very-low-fertility"] - given.loc["central"]).rename(columns=int)
    years, uns, changed = np.arange(2023, 2094), model_of().central, {}
    for series, name in (("fertility", "fertility"), ("migrants", "net_immigration")):
        values = path(getattr(uns, name), years) + path(gaps.loc[series].dropna().to_dict(), years)
        changed[name] = dict(zip(years.tolist(), values.tolist(), strict=True))
    ours = (cost_rate(data, scheme, **changed) - cost_rate(data, scheme))[[2060, 2070, 2093]]
    assert beside_in_manual([4.5, 8.6, 12.4], ours)


@pytest.mark.parametrize("growth", ["1.8", "1.5", "1.0"])
def test_frances_published_wage_cases(samples, cost_rate, growth):
    rates = pd.read_csv(samples / "france-cor-wages.csv", comment="#", index_col="year")
    outgo = np.interp(range(2020, 2071), rates.index, rates["1.3"])
    data = ssfund.Projection(2020, np.full(51, 100), outgo, np.ones(51))
    scheme = KOREA | {"country": "FRA", "pension_age": 63, "indexing_age": 50}
    scheme["central"] = {"real_wage_growth": 1.3}
    change, years = {2022: 0, 2032: float(growth) - 1.3}, [2045, 2060, 2070]
    ours = (cost_rate(data, scheme, wage_growth_change=change) - cost_rate(data, scheme))[years]
    published = (rates[growth] - rates["1.3"])[years]
    assert ours.tolist() == approx(published.tolist(), rel=0.15)
    assert beside_in_manual(published, ours), ours.round(1).tolist()


def test_the_more_pensions_follow_wages_the_less_wages_matter(cost_rate):
    prices, half, wages = (
        cost_rate(steady(), KOREA | {"indexation": rule}, wage_growth_change={2030: 1}) / 15
        for rule in ("prices", "50%", "Wages")
    )
    assert wages.tolist() == approx([1] * 40)
    # Each cohort's factor is the square root. Their mean is within 1% of the mean's root.
    assert half[2069] == approx(prices[2069] ** 0.5, rel=0.01)
    assert prices[2069] < 0.9


@pytest.mark.parametrize("country", ["KOR", "TON", "NER"])
def test_with_no_volatility_simulate_is_solvency(country, write):
    scenario = write("s.yaml", "assumptions: {fertility: {2035: 1}, net_immigration: {2035: -0.5}}")
    inputs = {"population": KOREA | {"country": country, "indexation": 30}, "scenario": scenario}
    paths = ssfund.simulate(steady(75), paths=3, volatility=0, per_path=True, **inputs)
    balance = ssfund.solvency(steady(75), **inputs)["actuarial_balance"].iloc[-1]
    assert paths["actuarial_balance"].tolist() == approx([balance] * 3)


@pytest.mark.parametrize("country", ["KOR", "TON", "NER", "MCO"])
def test_the_fast_path_is_the_plain_one_and_never_runs_out_of_people(country):
    model = model_of(country=country, indexation=40, pension_age=62.5)
    random, _ = draw(model, drivers_for(model, Assumptions(), 120), 1, 0, 3.0)
    fast = np.array(BlockProjector(model, 120).flows(random))
    one = {name: getattr(random, name)[..., 3] for name in ("fertility", "k", "wage_level")}
    # The fast path keeps people in float32.
    assert fast[..., 3] == approx(
        np.array(Forecast(model, replace(random, **one)).flows()), rel=1e-5
    )
    assert fast.min() > 0


def test_high_fertility_can_rise_as_well_as_fall():
    model = model_of(country="NER")
    central = drivers_for(model, Assumptions(), 5)
    random, _ = draw(model, central, 1, 0, 1.0)
    assert (random.fertility[4] > central.fertility[4]).mean() == approx(0.5, abs=0.07)


def test_mortality_is_as_volatile_as_in_the_united_states():
    model = model_of()
    random, _ = draw(model, drivers_for(model, Assumptions(), 75), 1, 0, 1.0)
    steps = np.diff(random.k[..., :500] - random.k[..., 500:501], axis=0)
    # The independent estimates of the bundled fit. 37,000 steps give each within 1.5%.
    assert steps.std(axis=(0, 2)) == approx([1.427, 1.698], rel=0.015)
    assert model.mortality.b[:, :100].sum(axis=1) == approx(1)


def test_flat_profiles():
    model = model_of(pension_age=62.25, flat_pensions=True)
    assert model.benefits[0, 61:64].tolist() == [0, 0.75, 1]
    assert model.earnings[1, [19, 20, 61, 62, 63]].tolist() == [0, 1, 1, 0.25, 0]
    assert model.indexing_age == 62
    assert np.flatnonzero(model_of(working_ages=[18, 59]).earnings[0]).tolist() == [*range(18, 60)]


def test_wages_go_on_growing_as_the_projections_do():
    model = model_of()
    workers, _ = anchor.central_flows(model, 40)
    data = replace(steady(), payroll=workers * 1.04 ** np.arange(40))
    for central in ({}, {"real_wage_growth": 2}, {"inflation": 1}):
        model = model_of(data, central=central)
        long = anchor.extend(data, model, Assumptions(), 60)
        wages = long.payroll / anchor.central_flows(model, 60)[0]
        assert wages[59] / wages[39] == approx(1.04**20)
    scheme = KOREA | {"central": {"real_wage_growth": 1, "inflation": 0}}
    assert "grow 1.0% a year, but at the end" in said(ssfund.ffr(data, population=scheme))


def test_real_interest_is_the_yield_over_prices():
    """Wages outrun prices here, so a yield that was deflated by wages would show."""
    data = replace(steady(interest=5, growth=6), cpi=1.02 ** np.arange(40))
    assert model_of(data).real_interest == approx(100 * (1.05 / 1.02 - 1))
    row = ssfund.sensitivity(data, population=KOREA).iloc[-1]
    assert (row["assumption"], row["change"]) == ("real_interest", 0.5)
    reached = np.minimum(np.arange(1, 41) / row["phase_in_years"], 1)
    higher = replace(data, interest_rate=5 + 0.5 * 1.02 * reached)
    assert row["actuarial_balance"] == approx(balance_by_loop(higher))


def test_inline_in_a_scenario_and_in_a_file_are_one_scheme(tmp_path, write, monkeypatch):
    (tmp_path / "a, b").mkdir()
    pay = write("a, b/pay.csv", "age,age_to,male,female\n20,39,1,1\n40,64,2,2\n")
    keys = "country: south korea\npension_age: 65\nindexation: prices\nearnings: pay.csv\n"
    nested = "population:\n" + "".join(f"  {line}\n" for line in keys.splitlines())
    monkeypatch.chdir(tmp_path)
    flat = ssfund.sensitivity(steady(), population=KOREA)
    first, *others = (
        ssfund.sensitivity(steady(), **inputs)
        for inputs in (
            {"population": flow_text(KOREA | {"earnings": pay})},
            {"population": write("a, b/scheme.yaml", keys)},
            {"scenario": write("a, b/nested.yaml", nested)},
            {"scenario": write("a, b/named.yaml", "population: scheme.yaml")},
        )
    )
    assert all(first.equals(other) for other in others)
    # Those who are born now earn less while young.
    assert 0 < first["balance_change"][1] < 0.8 * flat["balance_change"][1]
    assert "pay by age is the scheme's own" in said(first)
    # One in 1,000 of its 51 million.
    assert flat.query("assumption == 'net_immigration'")["change"].tolist() == [-51, 51]


@pytest.mark.parametrize("name", ["KOR", "jp2024", "us2026-low"])
def test_a_users_model_comes_before_a_new_name(name, tmp_path, write, monkeypatch):
    shutil.copytree(DATA / "population/us2026", tmp_path / name)
    monkeypatch.chdir(tmp_path)
    write("s.yaml", f"population: {name}")
    for inputs in ({"scenario": "s.yaml"}, {"population": population_in("", name)}):
        assert ssfund.population(**inputs).equals(ssfund.population(population="./" + name))
    assert ssfund.population("jp2024")["total"][0] == approx(123_800, rel=0.01)


def test_a_country_alone_gives_people_under_any_assumptions(write):
    scenario = write("s.yaml", "population: KOR\nassumptions: {fertility: {2026: 0}}")
    # Only immigrants are young then.
    assert ssfund.population(scenario=scenario)["under_20"].iloc[-1] < 300


@pytest.mark.parametrize("command", ["sensitivity", "simulate", "ffr", "stepwise --paths 20"])
@pytest.mark.parametrize(
    "given", ["JPN", "{country: JPN, pension_age: 60, working_ages: [20, 59]}"]
)
def test_a_missing_fact_shows_a_flag_that_works(cli, command, given):
    refusal = cli(f"{command} --data jp2024 --population", given)
    assert (refusal.status > 0, refusal.err.count("\n")) == (True, 1)
    flag = re.search(r'--population ".*?"', refusal.err)[0]
    assert ("pension_age: 60" in flag and "[20, 59]" in flag) == (given != "JPN")
    assert cli(f"{command} --data jp2024", *shlex.split(flag)).status == 0


@pytest.mark.parametrize(
    ("scheme", "message"),
    [
        ("Korea", r"PRK \(North Korea\) or KOR \(South Korea\)"),
        ("us2062", "did you mean 'us2026'"),
        ("country: KOR", "put a scheme in braces"),
        ("{country: Frnace}", r"--population: country 'Frnace' is unknown; did you mean FRA"),
        ("{pension_age: 65}", "the key 'country' is missing, as in"),
        ("{country: KOR, pension-age: 65}", "did you mean 'pension_age'"),
        ("{country: KOR, indexation: cpi}", "indexation must be prices, wages, or the percent"),
        ("{country: KOR, indexation: 150}", "from 0 to 100, not '150'"),
        ("{country: KOR, pension_age: 2030}", "pension_age must be less than or equal to 90"),
        ("{country: KOR, working_ages: [59, 20]}", "a first and a last age"),
        ("{country: KOR, working_ages: [20, 59], earnings: a.csv}", "set the same thing"),
        ("{country: KOR, central: {life_expectancy_0: {2030: 20}}}", "life_expectancy_0.* 40"),
        ("{country: KOR, central: {life_expectancy_0: {mael: {2030: 80}}}}", "mean 'male'"),
        ("{country: KOR, central: {fertility: 1.2}}", "must be a schedule"),
        ("{country: KOR, last_year: 2026}", "last_year must be after 2026"),
        ("{country: KOR, first_year: 2030}", "starts in 2030, and cannot be carried back to 2026"),
        (
            flow_text(KOREA | {"central": {"fertility": {2026: 0}, "net_immigration": {2026: 0}}}),
            "no workers",
        ),
    ],
)
def test_a_bad_scheme(scheme, message):
    with pytest.raises(ssfund.SsfundError, match=message):
        ssfund.population(population=scheme)


def test_a_bad_scheme_in_a_scenario_is_placed(write):
    scenario = write("s.yaml", "title: x\npopulation:\n  country: KOR\n  indexaton: wages\n")
    with pytest.raises(ssfund.SsfundError, match=r"s.yaml, line 2: population: .* 'indexation'"):
        ssfund.solvency(scenario=scenario)


def test_results_say_whose_path_and_volatilities_they_have():
    def words(**keys):
        return said(ssfund.simulate(steady(), paths=20, population=KOREA | keys))

    uns = words()
    assert "path is the UN's for fertility, migration and life expectancy" in uns
    assert re.search("much too large.* 'central'", uns)
    assert "of fertility, mortality, wages and interest are the United States'" in uns
    part = words(central={"fertility": {2030: 1}}, random={"fertility": {"ar": 0.9, "sd": 0.05}})
    assert "scheme's own for fertility; the UN's for migration and life expectancy" in part
    assert "holds before" not in part
    assert "fertility from 2070; that year's value holds" in words(central={"fertility": {2070: 1}})
    assert "of mortality, wages and interest are the United States'" in part


@pytest.mark.parametrize(
    ("assumptions", "expected"),
    [
        ("fertility: {2030: 1}", []),
        ("net_immigration: {2030: 0}", ["Effects of migration"]),
        ("net_immigration: {2030: 0, 2110: 50}", ["Effects of migration", "After 2100 migration"]),
        ("life_expectancy_65: {male: {2050: 25}}", ["Effects of longevity"]),
        ("mortality: lee-carter", ["Effects of longevity"]),
    ],
)
def test_japans_results_carry_the_errors_that_they_turn_on(write, assumptions, expected):
    scenario = write("s.yaml", f"assumptions: {{{assumptions}}}")
    table = ssfund.solvency("jp2024", scenario=scenario, years=97)
    slide, *others = table.attrs["warnings"]
    assert "benefit slide, which does not respond" in slide
    assert [text[:20] for text in others] == expected


def test_sensitivity_carries_both_errors_and_plain_solvency_none():
    assert re.search(
        "Effects of migration.*Effects of longevity", said(ssfund.sensitivity("jp2024"))
    )
    assert "central path" not in said(ssfund.solvency("jp2024"))


def test_a_scheme_unlike_its_country_is_warned_of():
    def words(data=None, **keys):
        return said(ssfund.sensitivity(data, population=KOREA | {"flat_pensions": True} | keys))

    people = ssfund.population(steady(), population="KOR")["dependency_ratio"].to_numpy()
    growth = people / people[0]
    flat, like = steady(), replace(steady(), outgo=steady().outgo * growth)
    assert f"by 1.00 in {flat.name}, but by {growth.max():.2f} in the population model" in words(
        flat
    )
    assert "may not describe" not in words(like)
    young = replace(like, outgo=np.r_[0, like.outgo[1:]])
    assert "or no outgo in 2030. The population of South Korea may not describe" in words(young)
    assert "tr2026 is not a scheme in South Korea" in words()
    assert "0.5 means 0.5% of wage growth" in words(like, indexation=0.5)


def test_only_a_country_loads_the_uns_figures():
    code = (
        "import ssfund, sys; ssfund.sensitivity(); ssfund.list_bundled();"
        "assert 'ssfund.reading.models.countries' not in sys.modules;"
        "ssfund.sensitivity('jp2024'); assert not {'scipy', 'pydantic'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
