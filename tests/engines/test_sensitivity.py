from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ssfund
from tests.helpers.builders import balance_by_loop, fund_by_loop


@pytest.fixture(scope="module")
def raised():
    table = ssfund.sensitivity()
    return table[table["change"] > 0].set_index("assumption")


def test_real_interest_by_brute_force(raised, tr2026):
    real = 2.3 + 0.5 * np.minimum(np.arange(1, 76) / 10, 1)
    rates = (100 + tr2026.interest_rate) * (100 + real) / 102.3 - 100
    expected = balance_by_loop(replace(tr2026, interest_rate=rates))
    assert raised.loc["real_interest", "actuarial_balance"] == approx(expected)
    assert raised.loc["real_interest", "balance_change"] == approx(
        expected - balance_by_loop(tr2026)
    )


def test_each_row_is_the_scenario_that_it_describes(raised, write):
    central = ssfund.population().set_index("year")

    def longer(sex):
        return (central[f"life_expectancy_65_{sex}"] + np.arange(1, 76) / 75).to_dict()

    arrivals = {2026: 130, 2030: 978, 2035: 1254, 2040: 1227, 2050: 1196, 2075: 1161, 2100: 1148}
    births = {2026: 1.59, 2030: 1.61, 2035: 1.66, 2040: 1.72, 2050: 1.75}
    scenarios = {
        "real_wage_growth": {"wage_growth_change": {2026: 0.62}},
        "net_immigration": {"net_immigration": {year: n + 300 for year, n in arrivals.items()}},
        "fertility": {"fertility": {y: n + min(0.02 * (y - 2025), 0.2) for y, n in births.items()}},
        "life_expectancy_65": {"life_expectancy_65": {s: longer(s) for s in ("male", "female")}},
    }
    for name, assumptions in scenarios.items():
        p = ssfund.load_projection(scenario=write("s.yaml", f"assumptions: {assumptions}"))
        assert raised.loc[name, "actuarial_balance"] == approx(balance_by_loop(p))


def test_fertility_is_near_the_2025_reports():
    rows = ssfund.sensitivity().query("assumption == 'fertility'")
    assert rows[["change", "phase_in_years"]].to_numpy().tolist() == [[-0.3, 10], [0.2, 10]]
    # Table VI.D1, on the baseline of a year before.
    assert rows["balance_change"].tolist() == approx([-0.67, 0.42], rel=0.15)


def test_the_year_of_depletion_by_brute_force(write):
    """After a rise in tax that nearly lasts, wages move the year by decades."""
    rise = "tax_rate: {2026: 3}"
    table = ssfund.sensitivity(change=rise).set_index(["assumption", "change"])
    slower = write("s.yaml", "assumptions: {wage_growth_change: {2026: -0.62}}")
    before, after = (
        2026
        + np.argmax(np.array(fund_by_loop(ssfund.load_projection(scenario=s, change=rise))) < 0)
        for s in (None, slower)
    )
    assert table.loc[("real_wage_growth", -0.62), "depletion_year"] == after < before


def test_fertility_falls_no_lower_than_zero(write):
    few, none = (
        write(f"{n}.yaml", f"assumptions: {{fertility: {{2026: {n}}}}}") for n in (0.02, 0)
    )
    table = ssfund.sensitivity(scenario=few)
    assert table["actuarial_balance"][0] == approx(
        balance_by_loop(ssfund.load_projection(scenario=none))
    )
    assert "stops at zero" in table.attrs["warnings"][0]
