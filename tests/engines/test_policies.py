import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, projections, steady


@given(projections(), st.integers(1, 4))
def test_flat_and_linear_policies_need_no_later_rise(p, window):
    rise = ssfund.policies(p, growth_window=window).set_index("policy")["increase_after"]
    assert rise[["flat_fund_ratio", "linear"]].tolist() == approx([0, 0], abs=1e-9)


@given(projections())
def test_each_policys_taxes_give_its_fund(p):
    current = 100 * (p.income - p.benefit_tax) / p.payroll
    paths = dict(list(ssfund.policies(p, by_year=True).groupby("policy")))
    for path in paths.values():
        fund = fund_by_loop(p, rise=path["tax_rate"].to_numpy() - current)
        assert path["reserve_end"].tolist() == approx(fund.tolist(), abs=1e-7)
    assert paths["paygo"]["reserve_end"].min() >= 0
    steps = np.diff(paths["linear"]["tax_rate"] - current, prepend=0)
    assert steps.tolist() == approx([0] + [steps[1]] * (len(p) - 1), abs=1e-9)


def test_the_sustainable_tax_holds_the_fund_ratio():
    """On steady data, switch to it at the horizon and watch the ratio stay put."""
    p = steady(count=60)
    row = ssfund.policies(p, year=2059).set_index("policy").loc["current_law"]
    fund = fund_by_loop(p, rise=(np.arange(60) >= 30) * row["increase_after"])
    assert fund[-1] / p.outgo[-1] == approx(fund[29] / p.outgo[29])


def test_constant_dollars_deflate_the_fund(tr2026):
    nominal, real = (ssfund.policies(year=2075, constant_dollars=c) for c in (False, True))
    assert real["final_reserve"].tolist() == approx(
        (nominal["final_reserve"] * 100 / tr2026.cpi[49]).tolist()
    )
