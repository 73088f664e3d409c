from hypothesis import given
from pytest import approx

import ssfund
from tests.builders import fund_by_loop, projections


@given(projections())
def test_operations_match_a_plain_loop(p):
    table = ssfund.project(p)
    assert table["reserve_end"].tolist() == approx(fund_by_loop(p).tolist(), abs=1e-7)
    assert table["fund_ratio"][0] == approx(100 * p.reserve / p.outgo[0])


def test_the_first_year_matches_the_trustees_table_of_operations():
    """Table VI.G2 for 2026. Rates to 0.01% of payroll leave about 1 billion in each flow."""
    first = ssfund.project().iloc[0]
    assert first["interest"] == approx(67.0, abs=0.5)
    assert first["reserve_end"] == approx(2357.7, abs=2)


def test_constant_dollars(tr2026):
    real = ssfund.project(constant_dollars=True)
    assert real["payroll"].tolist() == approx((100 * tr2026.payroll / tr2026.cpi).tolist())
    assert real["cost_rate"].tolist() == approx(ssfund.project()["cost_rate"].tolist())


def test_rates_are_the_reports_own():
    """Tables IV.B1 and VI.G1, and the 65% that is payable in 2100."""
    first, last = ssfund.project().iloc[[0, -1]].to_dict("records")
    assert (first["income_rate"], last["cost_rate"]) == approx((12.91, 20.02))
    assert first["cost_share_of_gdp"] == approx(15.37 * 11043 / 32289)
    assert (first["payable"], last["payable"]) == approx((100, 65), abs=0.5)
