"""Pensions that follow wages, wholly or in part."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ssfund.demography import anchor
from ssfund.demography.cohorts import Forecast, drivers_for, project_population
from ssfund.demography.model import Assumptions
from ssfund.demography.paths import BlockProjector, draw
from tests.helpers.builders import read_population

US = read_population("us2026")


@given(st.floats(0, 1), st.floats(-3, 3))
def test_a_pension_gains_its_share_of_each_years_wage_growth(share, change):
    model = replace(US, wage_indexation=share)
    drivers = drivers_for(model, Assumptions(wage_growth_change={2030: change}), 30)
    people, growth = project_population(model, drivers), 1 + change / 101.13
    payroll, outgo = Forecast(model, drivers).flows_by_age()
    # Aged 70 in 2050: growth in 2030-2040, up to age 60, and a share of it for ten years more.
    pension = growth**11 * growth ** (10 * share)
    assert outgo[24, 70] == approx(people[24, :, 70] @ model.benefits[:, 70] * pension)
    assert payroll[24, 40] == approx(people[24, :, 40] @ model.earnings[:, 40] * growth**21)


def test_pensions_that_follow_wages_keep_the_cost_rate():
    faster = Assumptions(wage_growth_change={2026: 1})
    payroll, outgo = anchor.departure(replace(US, wage_indexation=1.0), faster, 75)
    assert payroll[-1] == approx((102.13 / 101.13) ** 75)
    assert outgo == approx(payroll)


@pytest.mark.parametrize("share", [0.0, 0.4, 1.0])
def test_the_fast_path_is_the_plain_one(share):
    model = replace(US, wage_indexation=share)
    random, _ = draw(model, drivers_for(model, Assumptions(), 60), 1, 0, 2.0)
    fast = np.array(BlockProjector(model, 60).flows(random))
    one = {name: getattr(random, name)[..., 7] for name in ("fertility", "k", "wage_level")}
    # The fast path keeps people in float32.
    assert fast[..., 7] == approx(
        np.array(Forecast(model, replace(random, **one)).flows()), rel=1e-5
    )
