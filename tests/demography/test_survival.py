from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ssfund.demography.cohorts import Forecast, drivers_for, step_hazards
from ssfund.demography.model import MORTALITY_PATHS, Assumptions
from ssfund.demography.paths import BlockProjector, draw
from ssfund.demography.survival import by_step
from tests.helpers.builders import read_population

MODEL = read_population("us2026")


@given(st.floats(-300, 100), st.floats(0, 20), st.sampled_from([0, 1, 10, 1000]))
def test_survival_over_any_range_of_k(middle, spread, stretch):
    """The widest ranges are beyond a short series."""
    level, response = (terms[0] for terms in step_hazards(MODEL.mortality))
    k = middle + spread * stretch * np.linspace(-1, 1, 60).reshape(3, 20)
    survive, found = by_step(level, response, k), np.empty((len(level), 20), np.float32)
    for step in range(3):
        survive(step, found)
        with np.errstate(over="ignore"):
            plain = np.exp(-np.exp(level[:, None] + np.outer(response, k[step])))
        assert abs(found - plain).max() < 4e-7  # a few roundings of float32


@pytest.mark.parametrize("years", [2, 75, 300])
@pytest.mark.parametrize("volatility", [0, 0.01, 1, 3])
@pytest.mark.parametrize("mortality", MORTALITY_PATHS)
def test_the_fast_path_matches_plain_float64(years, volatility, mortality):
    central = drivers_for(MODEL, Assumptions(mortality=mortality), years)
    projector = BlockProjector(MODEL, years)
    for block in (0, 1):  # the second run finds the buffers used
        drivers, _ = draw(MODEL, central, 1, block, volatility)
        fast = np.array(projector.flows(drivers))
        for path in (499, 500, *drivers.k[-1].argmin(axis=-1), *drivers.k[-1].argmax(axis=-1)):
            one = {n: getattr(drivers, n)[..., path] for n in ("fertility", "k", "wage_level")}
            # float32 rounds to 6e-8, a few times in each year.
            assert fast[..., path] == approx(
                np.array(Forecast(MODEL, replace(drivers, **one)).flows()), 1e-5
            )
