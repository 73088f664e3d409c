"""Japan's bundled projection, against its own reserves."""

import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import load_projection
from ssfund.reading.bundled import DATA
from tests.helpers.cases import remarks

JAPAN = DATA / "projections/jp2024.csv"


@pytest.mark.parametrize("data", [JAPAN, "jp2024"])
def test_japan_rolls_forward_to_its_own_reserves(data):
    theirs, ours = pd.read_csv(JAPAN, comment="#"), ssfund.project(data)
    assert ours["reserve_end"].tolist() == approx(theirs["closing_reserve"].tolist(), abs=0.01)
    assert ours.set_index("year")["fund_ratio"][2120] == approx(100, abs=0.01)
    assert ours["tax_rate"].tolist() == approx(
        (100 * theirs["contributions"] / theirs["payroll"]).tolist()
    )
    assert ssfund.solve(data, year=2119)["tax_increase"][0] == approx(0, abs=0.005)
    assert not ours.attrs["warnings"]
    assert load_projection(data, interest=1).reserve == approx(ours["reserve_start"][0])


def test_japan_without_its_subsidy_is_not_taken_on_trust():
    theirs = pd.read_csv(JAPAN, comment="#")
    missing = ssfund.solvency(theirs.drop(columns="state_subsidy"))
    assert "at the end of 2025, but its own reserves say 302.5" in remarks(missing, "warnings")
    renamed = theirs.rename(columns={"state_subsidy": "Treasury grant"})
    assert "looks like money in or out: 'Treasury grant'" in remarks(
        ssfund.solvency(renamed), "warnings"
    )
    assert ssfund.solvency(renamed, column="other_income=Treasury grant").equals(
        ssfund.solvency(theirs)
    )
