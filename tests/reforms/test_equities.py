"""Equities in the fund: a higher yield, its risk and its warnings."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.fund.futures import Futures
from ssfund.inputs.futures import futures_of
from ssfund.inputs.inputs import load_cases
from tests.helpers.builders import steady
from tests.helpers.reforms import warned

EQUITIES = "equities: {share: {2030: 40}, real_return: 6, inflation: 2}"


def test_equities_are_a_higher_yield_and_warn_of_debt():
    assert load_projection(steady(), change=EQUITIES).interest_rate == approx(0.6 * 5 + 0.4 * 8.12)
    assert "money that the fund does not have" in warned(EQUITIES)
    assert not warned(EQUITIES, "tax_rate: {2026: 5}")
    with pytest.raises(SsfundError, match="has no cpi column"):
        load_projection(steady(), change="equities: {share: {2030: 40}, real_return: 6}")


def test_equities_earn_the_rise_in_prices_since_the_year_before():
    data = replace(steady(), cpi=np.where(np.arange(40) < 5, 100, 110))
    p = load_projection(data, change="equities: {share: {2030: 100}, real_return: 5}")
    assert p.interest_rate[3:7] == approx([5, 5, 15.5, 5])


def test_equities_are_random_in_random_futures_and_move_no_other_draw():
    def paths(change, **arguments):
        return ssfund.simulate(change=change, paths=500, per_path=True, **arguments)

    assert paths(EQUITIES)["cost_rate"].equals(paths(None)["cost_rate"])
    central = ssfund.solvency(change=EQUITIES)["actuarial_balance"][2]
    assert paths(EQUITIES, volatility=0)["actuarial_balance"].tolist() == approx([central] * 500)
    (case,) = load_cases(None, {"change": "equities: {share: {2026: 100}, real_return: 6}"})
    futures = futures_of(case, 2000, 1, 1, 1.0, None)
    growth = futures.run(lambda accounts: {"growth": accounts.ledger.growth[:, 5:]})["growth"]
    # The sourced 20.2 points are of a return whose median is the one given; its mean is higher.
    assert 100 * growth.std() == approx(20.2, abs=0.5)
    assert np.median(growth) == approx(1.06 * 1.024, abs=0.003)


def test_real_interest_moves_only_the_bonds():
    table = ssfund.sensitivity(change="equities: {share: {2026: 100}, real_return: 5.8}")
    assert table["balance_change"][-2:].tolist() == approx([0, 0], abs=1e-9)


def test_a_saved_table_keeps_the_warning_on_its_equities():
    assert "money that the fund does not have" in warned(data=ssfund.project(change=EQUITIES))


def test_any_higher_yield_on_a_debt_is_warned_of():
    assert "money that the fund does not have" in warned("interest: {2026: 2}")
    assert not warned("interest: {2026: 2}", "tax_rate: {2026: 5}")


@pytest.mark.parametrize("share", [20, 50, 100])
def test_risk_alone_does_not_speed_the_funds_median_growth(share):
    """With nothing else random, and no flows to speak of, a path's fund is its growth."""
    p = replace(steady(75, cost=1e-6, income=0, reserve=1), first_year=2026)
    change = f"equities: {{share: {{2026: {share}}}, real_return: 5, inflation: 0}}"
    p = ssfund.load_projection(replace(p, reserve=1e6), change=change)
    (case,) = load_cases(None, {})
    futures = Futures(p, case.models.population, case.scenario.assumptions, 4000, 1)
    growth = futures.run(lambda a: {"log": np.log(a.ledger.growth).mean(axis=1)})["log"]
    # The sampling error is under 0.0005. Uncentred, a half in equities is 0.0045 too fast.
    assert np.median(growth) == approx(np.log(1.05), abs=0.0012)


def test_equity_risk_with_no_premium_does_not_make_the_fund_safer():
    def lasts(volatility):
        equities = f"{{share: {{2026: 50}}, real_return: 2.3, volatility: {volatility}}}"
        change = ["tax_rate: {2027: 4.5}", f"equities: {equities}"]
        return ssfund.simulate(change=change, paths=2000)["never"][1] / 20

    assert -4 < lasts(20.2) - lasts(0) < 4  # it was +9, and the sampling error is about 1
