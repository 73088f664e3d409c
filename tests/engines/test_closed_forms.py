"""Closed forms, on a steady scheme, for the columns that no other test gives a value."""

import math

import numpy as np
import pytest
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, steady

# Payroll starts at 1,000 and grows 3%; cost is 15% of it and income 13%; interest is 5%.
P, GROWTH, HALF = steady(), 1.03 ** np.arange(41), 1.05**0.5
WIDE = ssfund.Projection(**vars(P) | {"tax_base": 1.2 * P.payroll})


def test_ffr():
    row = ssfund.ffr(P).iloc[3]
    tail, fund = 20 * GROWTH[39] * 1.03 * HALF / 0.02, fund_by_loop(P)[-1]
    assert row[["payroll_growth", "tail_share"]].tolist() == approx([3, 100 * tail / (tail - fund)])


def test_ffr_under_lee_carter_is_that_mortality():
    both, own = (ssfund.ffr(change="B1.2", mortality=m) for m in ("trustees", "lee-carter"))
    for column in ("tax_increase", "imbalance", "years_in_debt"):
        assert both[f"{column}_lee_carter"].tolist() == own[column].tolist()
    assert own["years_in_debt"].any()


def test_policies_and_solve():
    assert ssfund.policies(P)["first_debt_year"][0] == 2030 + np.argmax(fund_by_loop(P) < 0)
    alone = ssfund.solve(P, benefit_share=100)["tax_increase_alone"][0]
    assert fund_by_loop(P, alone)[-1] == approx(150 * GROWTH[40])


def test_the_tax_base_and_the_next_outgo():
    assert ssfund.rollforward(WIDE)["next_outgo"].tolist() == approx(150 * GROWTH[1:40])
    for table in (
        ssfund.rollforward(WIDE),
        ssfund.levelrate(WIDE, m=13, operation=True),
        ssfund.stepwise(WIDE, by_year=True),
    ):
        assert table["tax_base"].tolist() == approx(1200 * GROWTH[: len(table)])


def test_levelrate():
    annuity = sum((1.03 / 1.05) ** k for k in range(13)) / HALF
    first = ssfund.levelrate(WIDE, m=13).iloc[0]
    expected = [150 * 1.03 / 1.05 * annuity, 1200 * annuity]
    assert first[["pv_income", "pv_tax_base"]].tolist() == approx(expected)
    # A cut of a tenth, from the year whose outgo the second term first provides.
    cut = ssfund.levelrate(P, m=13, change="benefits: {2044: -10}")
    assert cut["rate_change"][1] == approx(-1.5 * 1.03 / 1.05)
    short = ssfund.levelrate(P, m=13, operation=True, reserve=0)
    assert short["excess"][0] == approx(150 / HALF / annuity * HALF)


def test_fundratio():
    assert ssfund.fundratio(P, n=3)["reserve_at_ratio_n"].tolist() == approx(450 * GROWTH[:39])


def test_amortize():
    table = ssfund.amortize(m=2, interest=10, growth=0)
    assert table["year"].tolist() == [1, 2]
    assert table["interest"][0] == approx(100 * math.expm1(0.1))
    paid = 100 * math.exp(0.2) / (1 + math.exp(0.1))
    assert table["payment_at_year_end"].tolist() == approx([paid, paid])


def test_percentiles_and_their_errors_are_order_statistics():
    inputs = {"paths": 400, "change": "tax_rate: {2026: 2}"}
    paths, summary = (ssfund.simulate(**inputs, per_path=each) for each in (True, False))
    ranked = np.sort(paths["actuarial_balance"])
    for percent in (2.5, 10, 50, 90, 97.5):
        rank, spread = 4 * percent, math.sqrt(4 * percent * (1 - percent / 100))
        low, middle, high = (
            ranked[math.ceil(r - 1e-9) - 1] for r in (rank - spread, rank, rank + spread)
        )
        assert summary[f"p{percent}"][0] == middle
        assert summary[f"se_p{percent}"][0] == approx((high - low) / 2)
    years = np.sort(paths["depletion_year"].astype(float).fillna(np.inf))
    assert ssfund.simulate(**inputs, rises=0)["p2.5"][0] == years[9]
    kept = ssfund.simulate(**inputs, solvent_share=90).iloc[0]
    assert kept[:2].tolist() == [90, np.sort(paths["solvency_rise"])[359]]


def test_random_futures_with_no_randomness(tr2026):
    calm = {"paths": 2, "volatility": 0}
    rise = ssfund.simulate(**calm, per_path=True)["solvency_rise"][0]
    assert fund_by_loop(tr2026, rise).min() == approx(0, abs=0.01)
    fan = ssfund.simulate(**calm, fan=True).iloc[1]
    ratio = 100 * fund_by_loop(tr2026)[0] / tr2026.outgo[1]
    assert fan.filter(regex="^p").tolist() == approx([ratio] * 5)
    assert not fan.filter(regex="^se").any()
    later = ssfund.simulate(**calm, reassess=True)
    assert later["debt_chance"].tolist() == [100, 0, 0]
    assert later["rise_over_5"].tolist() == [100 * (r > 5) for r in later["median_later_rise"]]
    assert set(later["rise_over_5"]) == {0, 100}


def test_the_horizon_of_a_verdict():
    assert set(ssfund.sensitivity("jp2024")["end_year"]) == {2120}
    assert set(ssfund.simulate("jp2024", paths=2)["end_year"]) == {2098}
    assert set(ssfund.simulate(paths=2, year=2060, per_path=True)["end_year"]) == {2060}
    assert set(ssfund.stepwise(paths=2, per_path=True)["end_year"]) == {2100}


@pytest.mark.parametrize(("continuous", "timing"), [(False, "discrete"), (True, "continuous")])
def test_variances_name_their_basis(continuous, timing):
    row = ssfund.variance(continuous=continuous).iloc[0]
    assert (row["timing"], row["fractional_ages"]) == (timing, "uniform")


def test_columns_of_words():
    # Interest is under the growth of payroll and above the rate at which a worker discounts.
    assert "pay-as-you-go is cheaper" in ssfund.funding()["meaning"][0]
    assert set(ssfund.reproduce("levers")["tolerance"]) == {0.1}
    assert ssfund.reproduce("hickman", figures=False)["figures"][0] == 6  # his six cases
    row = ssfund.list_bundled().set_index("name").loc["tr1993"]
    assert "1994-2042" in row["description"] and "1993 Trustees" in row["source"]
    assert "2034" in row["interpolated"]
