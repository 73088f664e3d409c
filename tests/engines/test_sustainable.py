import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, projections, steady


@given(projections(), st.integers(1, 5))
def test_the_flat_fund_ratio_tax_is_the_stable_tax(p, window):
    rise = ssfund.ffr(p, growth_window=window).set_index("measure")["tax_increase"]
    assert rise["flat_fund_ratio"] == approx(rise["stable"], abs=1e-9)
    fund, growth = fund_by_loop(p, rise=rise["stable"]), p.outgo[-1] / p.outgo[-1 - window]
    assert fund[-1] == approx(fund[-2] * growth ** (1 / window), abs=1e-7)


def test_the_unstable_measure_matches_a_long_projection(tr2026):
    """Run the tail out for 1,900 years, by when 1% a year of discount leaves 1e-8 of it."""
    steps = np.arange(1, 1900)
    payroll, outgo = ((x[-1] / x[-2]) ** steps for x in (tr2026.payroll, tr2026.outgo))
    g, taxed = 1 + tr2026.interest_rate[-1] / 100, tr2026.benefit_tax[-1]
    row = ssfund.ffr().set_index("measure").loc["unstable"]
    tax = tr2026.income[-1] - taxed + row["tax_increase"] / 100 * tr2026.payroll[-1]
    flows = tax * payroll * g**0.518 + (taxed * g**0.625 - tr2026.outgo[-1] * g**0.5) * outgo
    fund = fund_by_loop(tr2026, rise=row["tax_increase"])[-1]
    assert -(flows / g**steps).sum() == approx(fund, rel=1e-5)


@pytest.mark.parametrize("interest", [2.0, 3.0])
def test_growth_that_reaches_interest_has_no_finite_answer(interest):
    table = ssfund.ffr(steady(interest=interest, growth=3))
    rows = table.set_index("measure")
    assert rows.loc[["stable", "unstable"], ["tax_increase", "imbalance"]].isna().all(axis=None)
    assert rows.loc["actuarial_balance", "tax_increase"] > 0
    assert "no finite answer" in table.attrs["warnings"][0]


def test_a_narrow_gap_warns():
    assert "0.63 points" in ssfund.ffr(year=2075).attrs["warnings"][0]
    assert not ssfund.ffr().attrs["warnings"]


def test_the_imbalance_is_the_value_of_the_rise_for_ever():
    """Payroll is 1,000 in the first year and grows 3%, at 5% interest."""
    rows = ssfund.ffr(steady()).set_index("measure")
    value = 1000 / 1.05**0.5 / (1 - 1.03 / 1.05)
    for measure in ("flat_fund_ratio", "stable", "unstable"):
        assert rows["imbalance"][measure] == approx(0.02 * value - 300)
        assert rows["tax_increase"][measure] == approx(2 - 100 * 300 / value)
