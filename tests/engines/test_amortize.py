import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund

forces = st.floats(-2, 12).map(lambda x: round(x, 2))


@given(st.integers(1, 40), st.booleans(), forces, forces, st.floats(0, 9))
def test_principal_follows_its_payments(m, moving, interest, growth, stream):
    table = ssfund.amortize(
        m=m, moving=moving, interest=interest, growth=growth, new_obligation=stream
    )
    g = math.exp(interest / 100)
    closing = table["principal_start"] * g - table["payment"] * g**0.5
    scale = table["principal_start"].max()
    assert table["principal_end"].tolist() == approx(closing.tolist(), abs=1e-10 * scale)
    opening = (table["principal_end"].shift() + table["new_obligation"])[1:]
    assert table["principal_start"][1:].tolist() == approx(opening.tolist(), abs=1e-10 * scale)


@pytest.mark.parametrize("growth", [0, 5, 6.196, 9])
def test_fixed_and_moving_terms(growth):
    def annuity(years):
        return sum(math.exp(-(6.196 - growth) / 100 * j) for j in range(years))

    fixed, moving = (ssfund.amortize(m=25, growth=growth, moving=flag) for flag in (False, True))
    assert fixed["rate"].tolist() == approx([100 * math.exp(0.03098) / annuity(25)] * 25)  # A2
    assert fixed["principal_end"].iloc[-1] == 0
    assert moving["rate"][1] / moving["rate"][0] == approx(annuity(24) / annuity(25))  # A11
    assert (np.diff(moving["principal_end_constant"]) < 0).all()  # A13, A15


@given(st.floats(0.5, 12), st.floats(0.5, 12))
def test_the_longest_term_is_the_last_that_covers_interest(interest, growth):
    longest = int(ssfund.amortize(interest=interest, growth=growth)["longest_term"][0])
    covered = [
        ssfund.amortize(m=m, years=1, interest=interest, growth=growth)["principal_end"][0] <= 100
        for m in (longest, longest + 1)
    ]
    assert covered == [True, False]


def test_the_longest_term_at_the_papers_rates_and_with_no_growth():
    assert ssfund.amortize(interest=6.196, growth=5)["longest_term"][0] == 18
    assert pd.isna(ssfund.amortize(growth=0)["longest_term"][0])


@pytest.mark.parametrize("moving", [False, True])
def test_where_a_stream_settles(moving):
    def run(growth):
        return ssfund.amortize(moving=moving, new_obligation=5, obligation_growth=growth, years=500)

    level, slower, faster = run(5), run(2), run(6)
    assert level["rate"].iloc[-1] == approx(level["limit_rate"][0], rel=1e-9)
    assert (slower["rate"].iloc[-1], slower["limit_rate"][0]) == approx((0, 0), abs=1e-4)
    assert faster["rate"].iloc[-1] / faster["rate"].iloc[-2] == approx(math.exp(0.01))
    assert math.isnan(faster["limit_rate"][0])
