import re
import threading
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund.demography.cohorts import drivers_for
from ssfund.demography.model import Arma, Assumptions
from ssfund.demography.paths import departures, draw
from tests.helpers.builders import balance_by_loop, fund_by_loop, one_path, read_population


@pytest.fixture(scope="module")
def model():
    return read_population("us2026")


def test_an_arma_series_answers_one_shock_by_its_formula():
    shocks = np.zeros((4, 2, 1))
    shocks[0] = 1
    arma, walk = departures([Arma(ar=0.5, ma=0.2, sd=2), Arma(ar=1, sd=3)], shocks)[..., 0].T
    assert arma.tolist() == approx([2, 1.4, 0.7, 0.35])
    assert walk.tolist() == [3, 3, 3, 3]


def test_the_draws_have_the_models_moments(model):
    """37,000 steps leave a sampling error under 1% on each figure."""
    central = drivers_for(model, Assumptions(), 75)
    padded, factors = draw(model, central, 1, 0, volatility=1)
    own = {n: getattr(padded, n)[..., :500] for n in ("fertility", "k", "wage_level")}
    drivers, interest = replace(padded, **own), factors[:, :500]
    men, women = np.diff(drivers.k - central.k[..., None], axis=0).transpose(1, 0, 2)
    assert (men.std(), women.std()) == approx((1.427, 1.698), rel=0.02)
    assert np.corrcoef(men.ravel(), women.ravel())[0, 1] == approx(0.83, abs=0.01)
    real = 102.3 * (interest - 1)
    assert (real[1:] - 0.748 * real[:-1]).std() == approx(1.948, rel=0.02)
    wages = 101.13 * (drivers.wage_level[1:] / drivers.wage_level[:-1] - 1)
    assert (wages[1:] - 0.168 * wages[:-1]).std() == approx(1.874, rel=0.02)
    assert (drivers.fertility.min(), drivers.fertility.max()) == (0.5, 3.4)


@pytest.mark.parametrize("scenario", [None, "low-fertility", "tax-rise"])
def test_no_randomness_gives_solvencys_result(scenario):
    path = ssfund.simulate(paths=2, volatility=0, per_path=True, scenario=scenario)
    solvency = ssfund.solvency(years=75, scenario=scenario)
    assert path["actuarial_balance"][1] == approx(solvency["actuarial_balance"][0], abs=1e-6)
    assert path["depletion_year"][:1].equals(solvency["depletion_year"])
    flat = ssfund.ffr(growth_window=5, scenario=scenario)["tax_increase"][1]
    assert path["flat_fund_ratio"][0] == approx(flat, abs=1e-6)


def test_a_seed_fixes_each_path_whatever_the_workers_or_the_count():
    one, three = (ssfund.simulate(paths=1700, workers=n, per_path=True) for n in (1, 3))
    pd.testing.assert_frame_equal(one, three, check_exact=True)
    pd.testing.assert_frame_equal(ssfund.simulate(paths=600, per_path=True), one[:600])
    other = ssfund.simulate(paths=600, per_path=True, seed=1)
    assert not np.isin(other["actuarial_balance"], one["actuarial_balance"]).any()
    assert "seed 2026" in one.attrs["notes"][0]


def test_scenarios_see_the_same_draws():
    base, taxed = (ssfund.simulate(per_path=True, scenario=s) for s in (None, "tax-rise"))
    # The rise arrives 0.018 of a year before mid-year, which is worth under 0.2% of it.
    assert (taxed["actuarial_balance"] - base["actuarial_balance"]).tolist() == approx(
        [4.25] * 1000, abs=0.01
    )


def test_paths_that_never_deplete_are_counted():
    paths = ssfund.simulate(scenario="tax-rise", per_path=True)["depletion_year"]
    row = ssfund.simulate(scenario="tax-rise").set_index("measure").loc["depletion_year"]
    assert 300 < row["never"] == paths.isna().sum() < 700
    assert row["p10"] == paths.sort_values().iloc[99]
    assert np.isnan(row["p90"])


def test_the_rise_for_a_share_leaves_the_rest_depleted():
    rise = ssfund.simulate(solvent_share=90)["tax_increase"][0]
    chance = ssfund.simulate(rises=[rise + 1e-9, rise - 1e-9])["depletion_chance"]
    assert chance.tolist() == approx([10, 10.1])


def test_the_reassessment():
    for year in (2075, 2100):
        table = ssfund.simulate(paths=2000, reassess=True, year=year).set_index("policy")
        # The paper has 52.8 and 99.7.
        assert table.loc["flat_fund_ratio", "rise_needed"] == approx(50, abs=3)
        assert table.loc["current_law", "rise_needed"] == approx(99, abs=1)
        assert (table["rise_over_2"] + table["within_2"] + table["cut_over_2"]).tolist() == approx(
            [100] * 3
        )
    calm = ssfund.simulate(paths=1, volatility=0, reassess=True)["median_later_rise"]
    assert calm.tolist() == approx(
        ssfund.policies(growth_window=5)["increase_after"][:3].tolist(), abs=1e-6
    )


def test_the_sampling_error_is_the_spread_between_seeds():
    """With 30 seeds the spread is itself known to 13%."""
    runs = pd.DataFrame([ssfund.simulate(paths=500, seed=seed).iloc[0] for seed in range(30)])
    assert runs["se_p50"].mean() == approx(runs["p50"].std(), rel=0.35)


def test_the_fan_starts_from_the_known_fund():
    fan = ssfund.simulate(fan=True, volatility=0, paths=2)
    assert fan["p50"].tolist() == approx(ssfund.project()["fund_ratio"].tolist(), abs=0.01)


def test_an_interrupt_stops_the_run():
    seen = []

    def interrupt(done, total):
        seen.append((done, total))
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ssfund.simulate(paths=1_000_000, progress=interrupt)
    assert seen == [(500, 1_000_000)]


def later_rise_by_loop(p, rise, interest):
    """The further rise at which one more year of steady growth leaves the fund ratio as it is."""
    growth, fund = (p.outgo[-1] / p.outgo[-6]) ** 0.2, fund_by_loop(p, rise=rise)[-1]
    tax = (p.income[-1] - p.benefit_tax[-1] + rise / 100 * p.payroll[-1]) * interest**0.518
    net = tax + p.benefit_tax[-1] * interest**0.625 - p.outgo[-1] * interest**0.5
    short = growth * fund - (fund * interest + growth * net)
    return 100 * short / (growth * p.payroll[-1] * interest**0.518)


# The fast path is within 1e-5 of each flow, so within 2e-4 points of a cost rate near 20.
@pytest.mark.parametrize("index", [0, 7, 512])
def test_one_path_by_brute_force(tr2026, index):
    p, row = one_path(tr2026, index), ssfund.simulate(paths=513, per_path=True).iloc[index]
    assert row["actuarial_balance"] == approx(balance_by_loop(p), abs=2e-4)
    assert row["depletion_year"] == 2026 + np.argmax(fund_by_loop(p) < 0)
    assert row["cost_rate"] == approx(100 * p.outgo[-1] / p.payroll[-1], abs=2e-4)
    central = 1 + tr2026.interest_rate[-1] / 100
    assert later_rise_by_loop(p, row["flat_fund_ratio"], central) == approx(0, abs=1e-3)


@pytest.mark.parametrize("index", [0, 7])
def test_one_reassessment_by_brute_force_with_central_interest(tr2026, index):
    p = one_path(tr2026, index, random_interest=False)
    taxes = ssfund.simulate(paths=9, reassess=True).set_index("policy")["tax_increase"]
    later = ssfund.simulate(paths=9, reassess=True, per_path=True).iloc[index]
    for policy, rise in taxes.items():
        expected = later_rise_by_loop(p, rise, 1 + p.interest_rate[-1] / 100)
        assert later[policy] == approx(expected, abs=1e-3)
    balances = [balance_by_loop(one_path(tr2026, i, random_interest=False)) for i in range(9)]
    assert taxes["actuarial_balance"] == approx(-np.median(balances), abs=2e-4)


def test_the_tables_are_counts_of_the_paths():
    paths = ssfund.simulate(paths=400, reassess=True, per_path=True)["actuarial_balance"]
    later = paths.fillna(np.inf)
    row = ssfund.simulate(paths=400, reassess=True).iloc[1]
    events = [later > 0, later > 2, later > 5, later < -2, later.abs() <= 2]
    shares = np.array([event.mean() for event in events])
    assert row["rise_needed":"within_2"].tolist() == approx(100 * shares)
    assert row["se"] == approx(100 * np.sqrt(shares * (1 - shares) / 400).max())
    years = ssfund.simulate(paths=400, per_path=True)["depletion_year"]
    early = ssfund.simulate(paths=400, rises=0, year=2034).iloc[0]
    assert early["depletion_chance"] == approx((years <= 2034).sum() / 4)
    assert early["p90"] == years.sort_values().iloc[359]


@pytest.mark.parametrize("allowed", [0, 1])
def test_threads_that_cannot_start(monkeypatch, allowed):
    expected, start, started = (
        ssfund.simulate(paths=2600, per_path=True),
        threading.Thread.start,
        [],
    )

    def limited(thread):
        if len(started) >= allowed:
            raise RuntimeError("can't start new thread")
        started.append(start(thread))

    monkeypatch.setattr(threading.Thread, "start", limited)
    assert ssfund.simulate(paths=2600, per_path=True, workers=3).equals(expected)


def test_a_percentile_with_no_value_says_why(cli):
    table = cli("simulate --scenario tax-rise --volatility 2 --paths 200 --format table").out
    assert re.search(r"Fund runs out in .* after\s", table)
    assert re.search(r"Flat fund ratio tax .* not finite", table)
