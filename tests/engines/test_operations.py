from dataclasses import replace

import numpy as np
from hypothesis import given
from pytest import approx

import ssfund
from ssfund.core.projection import changed_in
from tests.helpers.builders import fund_by_loop, projections, steady


@given(projections())
def test_operations_match_a_plain_loop(p):
    table = ssfund.project(p)
    assert table["reserve_end"].tolist() == approx(fund_by_loop(p).tolist(), abs=1e-7)
    assert table["fund_ratio"][0] == approx(100 * p.reserve / p.outgo[0])


def test_every_column_of_a_tiny_case():
    """Worked by hand. At 21%, half a year adds a tenth and a whole year 0.21."""
    p = ssfund.Projection(
        2030,
        [1000, 2000],
        [200, 500],
        [21, 21],
        income=[150, 300],
        benefit_tax=[10, 20],
        other_income=[20, 40],
        tax_base=[1200, 2000],
        reserve=100,
        gdp=[4000, 5000],
        cpi=[50, 100],
        tax_timing=1,
        benefit_tax_timing=0,
        other_income_follows="outgo",
    )
    first = 121 + 120 * 1.21 + 10 - 180 * 1.1
    second = first * 1.21 + 240 * 1.21 + 20 - 460 * 1.1
    expected = {
        "year": [2030, 2031],
        "payroll": [1000, 1000],
        "income": [150, 150],
        "outgo": [200, 250],
        "interest": [first - 50, (second - first + 200) / 2],
        "reserve_start": [100, first / 2],
        "reserve_end": [first, second / 2],
        "income_rate": [15, 15],
        "cost_rate": [20, 25],
        "fund_ratio": [50, first / 5],
        "cost_share_of_gdp": [5, 10],
        "payable": [100, 100 * 240 / 440],  # the subsidy falls with the benefits
        "tax_base": [1200, 1000],
        "tax_rate": [10, 12],
        "benefit_tax": [10, 10],
        "other_income": [20, 20],
        "gdp": [4000, 2500],
        "cpi": [50, 100],
        "deflator": [1, 2],
        "interest_rate": [21, 21],
        "tax_timing": [1, 1],
        "benefit_tax_timing": [0, 0],
        "base": ["payroll"] * 2,
        "other_income_follows": ["outgo"] * 2,
        "outgo_steps": [1, 1],
        "transfer_share": [0, 0],
        "equity_share": [0, 0],
        "equity_risk": [0, 0],
        "phasing_in": ["", ""],
    }
    table = ssfund.project(p, constant_dollars=True)
    assert list(table) == list(expected)
    assert table.to_dict("list") == {name: approx(values) for name, values in expected.items()}
    changes = ["benefits: {2031: -10, 2040: -20}", "transfer: {2031: 0.6}"]
    changed = ssfund.project(p, change=changes).iloc[1]
    assert changed[["outgo_steps", "transfer_share"]].tolist() == approx([0.9, 100 * 12 / 48])
    assert "benefits to 2040" in changed["phasing_in"]


def test_the_first_year_matches_the_trustees_table_of_operations():
    """Table VI.G2 for 2026. Rates to 0.01% of payroll leave about 1 billion in each flow."""
    first = ssfund.project().iloc[0]
    assert first["interest"] == approx(67.0, abs=0.5)
    assert first["reserve_end"] == approx(2357.7, abs=2)


def test_a_fund_in_equities():
    held = changed_in(p := steady())._replace(equities=np.full(40, 0.4), equity_risk=0.17)
    table = ssfund.project(replace(p, _changed=held))
    assert table.loc[0, ["equity_share", "equity_risk"]].tolist() == approx([40, 17])
    again = changed_in(ssfund.load_projection(table))
    assert (again.equities[-1], again.equity_risk) == approx((0.4, 0.17))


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
