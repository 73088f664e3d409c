"""How a country's pensions differ by age, which follows from their indexation."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund.demography.cohorts import forecast_for
from ssfund.demography.model import Assumptions
from tests.helpers.builders import steady
from tests.helpers.countries import KOREA, MANUAL, model_of, said

CASES = Path(__file__).parents[1] / "cases/results"
URUGUAY = KOREA | {"country": "URY", "central": {"real_wage_growth": 2}}


def later_age(**keys):
    change = "pension_age: {2030: 65, 2036: 67}"
    return ssfund.score(change, data=CASES / "pay.csv", population=URUGUAY | keys).iloc[0]


def test_a_later_age_saves_the_largest_pensions():
    """An independent calculation gives 1.83. profile.csv is its profile, to five digits."""
    row = later_age()
    assert row["balance_change"] == approx(1.83, abs=0.005)
    assert pd.isna(row["depletion_year"])
    own = later_age(benefits=str(CASES / "profile.csv"))
    assert own["balance_change"] == approx(row["balance_change"], rel=1e-5)


def test_flat_pensions_are_those_that_follow_wages():
    flat = later_age(flat_pensions=True)
    assert flat.equals(later_age(indexation="wages"))
    assert (round(flat["balance_change"], 2), flat["depletion_year"]) == (1.49, 2072)


@pytest.mark.parametrize(("share", "indexing_age"), [(0, 65), (40, 65), (0, 67), (70, 50)])
@pytest.mark.parametrize("faster", [0, 1])
def test_each_pension_by_following_it_year_by_year(share, indexing_age, faster):
    """Faster wages from 2035 come on top of the central growth, and neither counts twice."""
    model = model_of(indexation=share, indexing_age=indexing_age, central={"real_wage_growth": 2})
    forecast = forecast_for(model, Assumptions(wage_growth_change={2035: faster}), 30)
    pay, outgo = (flow[20] / forecast.people[20].sum(axis=0) for flow in forecast.flows_by_age())
    for age in (65, 66, 70, 95):
        over_wages = 1.0
        for year in range(2050 - age + indexing_age + 1, 2051):
            growth = 1.02 + faster / 100 * (year >= 2035)
            over_wages *= growth ** (share / 100) / growth
        assert outgo[age] / pay[40] == approx(over_wages)


def test_a_schemes_own_profile_is_taken_as_it_stands(write):
    file = write("own.csv", "age,age_to,male,female\n65,110,3,2\n")
    assert (model_of(benefits=file).benefits[:, 65:].T == [3, 2]).all()
    with pytest.raises(ssfund.SsfundError, match=r"flat_pensions and benefits\.profile set the"):
        model_of(benefits=file, flat_pensions=True)


def test_unlisted_benefits_keep_their_share():
    model = model_of(benefits={"unlisted_share": 10}, central={"real_wage_growth": 3})
    paid = (model.benefits * model.population).sum(axis=0)
    assert paid[:65].sum() / paid.sum() == approx(0.1)
    assert model.benefits[0, 66] / model.benefits[0, 65] == approx(1 / 1.03)


def test_the_note_says_what_is_assumed_and_whose_rate_it_is():
    def note(data=None, **keys):
        return said(ssfund.sensitivity(data or steady(), population=KOREA | keys))

    assert "draws 1.96% less than one who is a year younger" in note(**URUGUAY)
    assert "2.00% a year, in the past too: the scheme's own rate" in note(**URUGUAY)
    assert "draws 1.01% more" in note(central={"real_wage_growth": -1})
    assert "the United States' rate, for want of another. Give central.real_wage_growth" in note()
    assert "last years of projection imply" in note(replace(steady(), cpi=1.02 ** np.arange(40)))
    for keys in ({"flat_pensions": True}, {"indexation": "wages"}):
        assert "are flat from 65" in note(**keys)
        assert "a year younger" not in note(**keys)


def test_the_slope_explains_little_of_japans_error_in_longevity():
    japan = KOREA | {"country": "JPN", "indexing_age": 67, "central": {"real_wage_growth": 0.5}}
    flat, sloped = (
        ssfund.sensitivity("jp2024", population=japan | {"flat_pensions": is_flat})
        for is_flat in (True, False)
    )
    less = f"{1 - sloped['balance_change'][3] / flat['balance_change'][3]:.0%}"
    assert f"take only {less} off" in said(sloped)
    assert f"takes only {less} off" in MANUAL
