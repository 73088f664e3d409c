"""Pensions that follow demography, against a plain loop, Japan's rates and Korea's reform."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import load_projection
from ssfund.demography.cohorts import Forecast, drivers_for
from ssfund.demography.paths import BLOCK, draw
from ssfund.inputs.futures import futures_of
from ssfund.inputs.inputs import load_cases
from ssfund.reforms.model.outgo import Outgo
from tests.helpers.builders import steady
from tests.helpers.pages import Page
from tests.helpers.reforms import GERMANY
from tests.helpers.schemes import KOREA, said

MANUAL = (Path(__file__).parents[2] / "docs/methods/automatic.md").read_text("utf-8")
JAPAN = "demographic_indexing: {start: 2030, end: 2057, follows: workers, extra: 0.3}"
IN_PAYMENT = {"new_pensions": False, "least_rise": 0.3}


@pytest.fixture
def tiny(write):
    """A few thousand people in uneven cohorts, with flat pensions from 65."""
    rows = "".join(f"{age},{1 + age % 7 / 3 + age / 40:.3f},1\n" for age in range(100))
    people = write("people.csv", "age,male,female\n" + rows)

    def tiny(inflation, wages):
        central = {"inflation": inflation, "real_wage_growth": wages, "net_immigration": {2030: 0}}
        return KOREA | {"population": people, "flat_pensions": True, "central": central}

    return tiny


def by_loop(heads, rule, inflation, wages):
    """Outgo over current law's, following each cohort's pension and its arrears year by year."""
    workers, old = heads[:, 20:65].sum(axis=1), heads[:, 65:].sum(axis=1)
    cola, wage_rise = 1 + inflation / 100, (1 + inflation / 100) * (1 + wages / 100)
    # By year of eligibility: its factor, and the factor that is still owed.
    levels, new, factors = dict.fromkeys(range(-60, 0), (1.0, 1.0)), (1.0, 1.0), []

    least, has_new = 1 + rule.get("least_rise", 0) / 100, rule.get("new_pensions", True)

    def adjusted(state, cut, rise):
        level, owed = state[0], state[1] * (1 - cut)
        taken = max(owed, min(least / rise, 1))
        return level * taken, owed / taken if has_new else 1

    for t in range(len(heads)):
        if rule["start"] <= 2030 + t <= rule.get("end", 9999):
            share, extra = rule.get("share", 100) / 100, rule.get("extra", 0) / 100
            if rule["follows"] == "workers":
                cut = max(share * (1 - (workers[t - 2] / workers[t - 5]) ** (1 / 3)) + extra, 0)
            else:
                ratio = old / workers
                cut = share * (ratio[t - 1] / ratio[t - 2] - 1) + extra
            levels = {c: adjusted(state, cut, cola) for c, state in levels.items()}
            new = adjusted(new, cut, wage_rise) if has_new else new
        levels[t] = new
        # Birthdays fall all through the year, so half of each age became eligible a year sooner.
        paid = [
            heads[t, age] * (levels[t - age + 65][0] + levels[t - age + 64][0]) / 2
            for age in range(65, 111)
        ]
        factors.append(sum(paid) / old[t])
    return factors


@pytest.mark.parametrize(
    "rule",
    [
        {"start": 2035, "follows": "workers", "extra": 0.3},
        {"start": 2036, "end": 2050, "follows": "workers", "share": 60, "extra": 1},
        {"start": 2033, "follows": "dependency", "share": 25},
        {"start": 2032, "end": 2060, "follows": "dependency"},
        {"start": 2035, "follows": "workers", "extra": 0.3, "least_rise": 0.3},
        {"start": 2035, "follows": "workers", "extra": 0.3} | IN_PAYMENT,
        {"start": 2032, "end": 2060, "follows": "dependency"} | IN_PAYMENT,
    ],
)
@pytest.mark.parametrize(
    ("inflation", "wages"), [(15, 1), (1.2, 0.6), (0.1, 2), (-1, 0.5), (2, -1.8)]
)
def test_both_rules_and_the_floor_against_a_loop(tiny, rule, inflation, wages):
    inputs = {"population": tiny(inflation, wages), "change": {"demographic_indexing": rule}}
    (case,) = load_cases(steady(), inputs)
    model = case.models.population
    heads = Forecast(model, drivers_for(model, case.scenario.assumptions, 40)).people.sum(axis=1)
    factors = case.projection.outgo / case.loaded.outgo
    assert factors == approx(by_loop(heads, rule, inflation, wages), rel=1e-10)
    if inflation in (15, -1):
        assert any("its floor holds" in w for w in case.projection.warnings) == (inflation < 0)


def test_a_pension_never_falls_in_money_even_beside_a_lower_cola():
    changes = [
        "cola: {2027: -2}",
        "demographic_indexing: {start: 2028, follows: workers, extra: 3}",
    ]
    real = [
        ssfund.earners(change=changes, year=2035, age=age).set_index("earner")["reformed"]["medium"]
        for age in (70, 71, 72)
    ]
    assert np.array(real[1:]) / real[:-1] * 1.024 == approx(1, abs=2e-4)  # prices rise by 2.4%


def test_japans_slide():
    (case,) = load_cases("jp2024", {"change": JAPAN.replace("end: 2057, ", "")})
    outlook = case.models.reform(case.levers, case.scenario.assumptions, 97).outlook
    aim = dict(zip(outlook.years, case.levers[0].aim(outlook, outlook.years), strict=True))
    assert aim[2057] == approx(0.695, rel=0.03)
    rates = [100 * (1 - aim[y] / aim[y - 1]) for y in (2030, 2035, 2040, 2050, 2060, 2080, 2100)]
    slide = case.models.reform(case.levers, case.scenario.assumptions, 97).outgo.indexing
    ((law, indexing),) = slide.items()
    assert f"{indexing.slide.new[law.years == 2057][0]:.3f} for new pensions" in MANUAL
    assert " | ".join(f"{rate:.2f}" for rate in rates) + f" | {aim[2057]:.3f} |" in MANUAL


def test_on_japans_own_figures_it_counts_twice():
    for table in (ssfund.solvency("jp2024", change=JAPAN), ssfund.score(JAPAN, data="jp2024")):
        assert "counts that slide a second time" in said(table, "warnings")
    assert "second time" not in said(ssfund.solvency(change=JAPAN), "warnings")


def test_koreas_reform_of_2025(samples):
    changes = ["tax_rate: {2026: 0.5, 2033: 4}", "new_benefits: {2026: 0, 2066: 7.5}"]
    data = samples / "korea-2023-reconstructed.csv"
    assert "depleted in 2064" in said(
        ssfund.project(data, change=changes, population=KOREA), "findings"
    )
    assert all(change in MANUAL for change in changes)


@pytest.mark.parametrize(("start", "separately"), [(2036, 2089), (2049, 2079), (2054, 2076)])
def test_koreas_proposed_rule(samples, start, separately):
    """A separate loop on pensions in payment gave these dates, from its own count of workers."""
    given = pd.read_csv(samples / "korea-2023-assumptions.csv", comment="#", index_col=[0, 1])
    rows = given.loc["central"].rename(columns=int)
    names = {"fertility": "fertility", "migrants": "net_immigration", "life": "life_expectancy_0"}
    central = {name: rows.loc[row].dropna().to_dict() for row, name in names.items()}
    population = KOREA | {"working_ages": [20, 59], "central": central | {"inflation": 2}}
    changes = ["tax_rate: {2025: 0.5, 2033: 4}", "new_benefits: {2025: 0, 2065: 5}"]
    rule = {"start": start, "follows": "workers", "extra": 0.3} | IN_PAYMENT
    year = ssfund.solvency(
        samples / "korea-2023-reconstructed.csv",
        population=population,
        change=[*changes, "interest: {2024: 1}", {"demographic_indexing": rule}],
        years=71,
    )["depletion_year"][0]
    assert year == approx(separately, abs=2)
    assert f" {year} |" in MANUAL


def test_a_rule_for_pensions_in_payment_is_a_lower_cola_and_no_trend():
    rule = {"start": 2081, "follows": "workers", "share": 0, "extra": 1, "new_pensions": False}
    # December 2080's COLA is 2081's rise. The rule takes 1% off the pension, not off its rise.
    changes = {"demographic_indexing": rule}, "cola: {2080: -1.024}"
    one, other = (ssfund.ffr(change=change)["tax_increase"].tolist() for change in changes)
    assert one == approx(other, abs=0.01)


def test_the_year_in_which_it_can_stop():
    def rule(end):
        return [
            "tax_rate: {2026: 2}",
            f"demographic_indexing: {{start: 2030, end: {end}, follows: workers, extra: 1}}",
        ]

    end = int(ssfund.solve(change=rule("x"))["value"][0])
    short, enough = (ssfund.solve(change=rule(y))["tax_increase"][0] for y in (end - 1, end))
    assert enough <= 0 < short


def test_it_reaches_earners_lives_and_generations():
    factor = load_projection(change=GERMANY).outgo / load_projection().outgo
    assert factor[2075 - 2026] < 0.95
    changes = ssfund.earners(change=GERMANY, year=2075)["change"]
    assert changes.tolist() == approx([100 * (factor[2075 - 2026] - 1)] * 5)
    assert (ssfund.lifetime(change=GERMANY)["benefits_change"] < -1).all()
    assert (ssfund.generations(change=GERMANY)["net_change"] > 0).all()


def test_with_a_whole_share_fertility_hardly_moves_the_cost_rate(write):
    low = write("low.yaml", "assumptions: {fertility: {2026: 1.6, 2035: 1.3}}")
    rule = "demographic_indexing: {start: 2027, follows: dependency}"

    def moved(change):
        central, fewer = (ssfund.project(scenario=s, change=change) for s in (None, low))
        assert "floor" not in said(fewer, "warnings")
        return fewer["cost_rate"].iloc[-1] / central["cost_rate"].iloc[-1] - 1

    assert moved(None) > 0.2
    assert abs(moved(rule)) < 0.015  # the rule lags by a year


CASES = [
    {"change": GERMANY},
    {"change": [GERMANY, "price_indexing: {start: 2033}", "longevity_indexing: {start: 2036}"]},
    {"change": "demographic_indexing: {start: 2026, follows: workers, extra: 2.3, who: [retired]}"},
    {"change": JAPAN, "data": "jp2024"},
    {"change": GERMANY.replace("25}", "90, new_pensions: false, least_rise: 1.5}")},
    {
        "change": JAPAN.replace("end: 2057", "new_pensions: false, least_rise: 0.3"),
        "data": steady(75),
        "population": KOREA | {"indexation": 50},
    },
    {"change": JAPAN, "data": steady(75), "population": KOREA | {"indexation": 50}},
]


@pytest.mark.parametrize("inputs", CASES)
def test_with_no_volatility_the_random_results_are_the_plain_ones(inputs):
    random = ssfund.simulate(**inputs, paths=2, volatility=0, per_path=True)
    plain = ssfund.solvency(**inputs, years=75)
    assert random["actuarial_balance"].tolist() == approx([plain["actuarial_balance"][0]] * 2)
    law = {key: value for key, value in inputs.items() if key != "change"}
    level = 100 * load_projection(**inputs).outgo[74] / load_projection(**law).outgo[74]
    assert random["benefit_level"].tolist() == approx([level] * 2)


@pytest.mark.parametrize("inputs", CASES)
def test_the_fast_path_agrees_with_the_plain_one(inputs):
    """The plain way projects one path's people in float64, and works out every cell again."""
    (case,) = load_cases(inputs.get("data"), {k: v for k, v in inputs.items() if k != "data"})
    model, count = case.models.population, len(case.loaded)
    reform = case.models.reform(case.levers, case.scenario.assumptions, count)
    futures = futures_of(case, 3, 7, 1, 1.5, None)
    fast = futures.run(lambda accounts: {}, level_in=count - 1)["benefit_level"]
    block, _ = draw(model, reform.outlook.drivers, 7, 0, 1.5)
    assert block.fertility.shape[1] > BLOCK
    for path in range(3):
        own = {name: getattr(block, name)[..., path] for name in ("fertility", "k", "wage_level")}
        plain = Outgo(reform.outgo.payments, reform.indexing(replace(block, **own))).factor("")
        assert fast[path] == approx(100 * plain[-1], rel=2e-5)
    assert np.ptp(fast) > 0.1


def test_it_follows_the_sensitivities():
    def fertility(change):
        table = ssfund.sensitivity(change=change).query("assumption == 'fertility'")
        return table["balance_change"].abs().sum()

    assert (
        fertility("demographic_indexing: {start: 2027, follows: dependency}") < fertility(None) / 4
    )


@pytest.mark.parametrize(
    "flags", [{}, {"fan": True}, {"rises": 1}, {"solvent_share": 90}, {"reassess": True}]
)
def test_a_safer_fund_is_shown_with_its_price(flags):
    levels = ssfund.simulate(change=GERMANY, paths=50, per_path=True)["benefit_level"]
    low, median, high = np.quantile(levels, [0.1, 0.5, 0.9], method="inverted_cdf")
    words = said(ssfund.simulate(change=GERMANY, paths=50, **flags), "findings")
    assert f"median is {median:.0f}% of what current law schedules" in words
    assert f"{low:.0f}% to {high:.0f}%" in words
    assert "Benefits differ" not in said(ssfund.simulate(paths=5, **flags), "findings")


def test_so_does_the_brief(tmp_path):
    ssfund.report(change=GERMANY, paths=20, output=tmp_path / "r.html")
    page = Page(tmp_path / "r.html")
    assert "Benefits differ from one future to another. In 2100" in page.brief
    assert len(ssfund.simulate(change=GERMANY, paths=2)) == 4  # the CSV keeps its rows
