import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import projections, steady


@given(projections(), st.sampled_from(["outgo", "payroll"]), st.floats(0, 1))
def test_the_income_carries_the_fund_along_its_schedule(p, base, timing):
    table = ssfund.fundratio(p, ratio={2031: 0.5, 2035: 2}, base=base, timing=timing)
    g = 1 + p.interest_rate / 100
    step = np.sqrt(g[:-1] * g[1:])
    carried = table["reserve"] * step + (table["required_income"] - table["outgo"]) * step**timing
    assert carried[:-1].tolist() == approx(table["reserve"][1:].tolist())
    assert table["ratio"][:7].tolist() == approx([0.5, 0.5, 0.875, 1.25, 1.625, 2, 2])
    assert not table["change_ratio"][5:].any()


@given(projections())
def test_a_ratio_of_one_is_one_year_roll_forward_financing(p):
    table = ssfund.fundratio(p, ratio=1)
    assert table["required_income"].tolist() == approx(
        ssfund.rollforward(p)["required_income"].tolist()
    )
    assert table["rollforward_reserve"].tolist() == approx(table["reserve"].tolist())


@given(st.integers(2, 10), st.floats(0, 9))
def test_the_reserves_agree_for_any_n_only_when_interest_equals_growth(n, rate):
    equal = ssfund.fundratio(steady(interest=rate, growth=rate), ratio=n).dropna()
    assert equal["rollforward_reserve"].tolist() == approx(equal["reserve"].tolist())
    assert equal["keep_ratio"].tolist() == approx([0] * len(equal), abs=1e-8)
    apart = ssfund.fundratio(steady(interest=rate + 2, growth=rate), ratio=n).iloc[0]
    shrink = (100 + rate) / (102 + rate)
    assert apart["rollforward_reserve"] == approx(apart["outgo"] * sum(shrink**j for j in range(n)))


def test_the_finding_gives_the_widest_gap():
    finding = ssfund.fundratio(steady(interest=5, growth=3), ratio=2).attrs["findings"][0]
    assert f"{100 * ((1 + 1.03 / 1.05) / 2 - 1):+.2f}%" in finding
