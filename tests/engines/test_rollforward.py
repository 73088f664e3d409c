import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, projections, steady


@given(projections(), st.integers(1, 5))
def test_the_reserve_rolls_forward_exactly(p, n):
    table = ssfund.rollforward(p, n=n)
    g, reserve = np.exp(table["force_of_interest"] / 100), table["required_reserve"]
    rolled = reserve.shift() * g + (table["required_income"] - table["outgo"]) * g**0.5
    assert rolled[1:].tolist() == approx(reserve[1:].tolist(), rel=1e-11)  # equation 1.1.2


def test_constant_interest_gives_the_papers_formulas():
    p, v = steady(), 1 / 1.05
    first = ssfund.rollforward(p, n=2).iloc[0]
    assert first["required_income"] == approx(p.outgo[2] * v**2)
    assert first["required_reserve"] == approx(p.outgo[1] * v**0.5 + p.outgo[2] * v**1.5)


def test_the_years_that_current_law_covers(tr2026):
    table = ssfund.rollforward(every=1, end=2030)
    assert table["current_law_reserve"].tolist() == approx(fund_by_loop(tr2026)[:5].tolist())
    # The report's reserves are 2,358 and 2,102, against next year's outgo of 1,799 and 1,894.
    assert "2026-2027." in table.attrs["findings"][0]
