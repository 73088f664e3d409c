import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from tests.helpers.builders import one_path

PERCENTILES = ["p2.5", "p10", "p50", "p90", "p97.5"]


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"m": 20, "target": 1.1, "benefit_tax": False},
        {"review": False, "scenario": "low-fertility"},
        {"scenario": "example-mixed"},
    ],
)
def test_no_volatility_is_the_plain_rule(settings):
    plain = ssfund.stepwise(by_year=True, **settings)["level_rate"].tolist()
    table = ssfund.stepwise(paths=3, volatility=0, **settings)
    for column in PERCENTILES:
        assert table[column].tolist() == approx(plain, abs=1e-9)


@pytest.mark.parametrize("settings", [{}, {"m": 30, "review": False}])
def test_the_tables_are_those_of_actual_on_each_path(tr2026, settings):
    paths = [one_path(tr2026, index, seed=7) for index in range(9)]
    runs = [ssfund.stepwise(actual=path, by_year=True, **settings) for path in paths]
    rates = np.array([run["level_rate"] for run in runs])
    gone = np.array([(run["reserve_end"] < 0).cummax() for run in runs])
    terms = [ssfund.stepwise(actual=path, **settings) for path in paths]

    # The paths are float32, within 1e-6 of the plain model's, on rates of up to 30.
    one = ssfund.stepwise(paths=1, seed=7, **settings)
    assert one["p50"].tolist() == approx(rates[0].tolist(), abs=1e-4)
    table = ssfund.stepwise(paths=9, seed=7, **settings)
    assert table["p50"].tolist() == approx(np.median(rates, axis=0).tolist(), abs=1e-4)
    assert table["p97.5"].tolist() == approx(rates.max(axis=0).tolist(), abs=1e-4)
    assert table["depletion_chance"].tolist() == approx((100 * gone.mean(axis=0)).tolist())
    assert f"is {100 * gone[:, -1].mean():.1f}%" in table.attrs["findings"][2]
    # The last full term starts m years before the data ends.
    full = abs(np.diff(rates[:, : 76 - settings.get("m", 12)])).max(axis=1)
    if np.median(full) < np.median(abs(np.diff(rates)).max(axis=1)):
        assert f"Without them the median is {np.median(full):.2f}." in table.attrs["findings"][1]
    else:
        assert "shortened" not in table.attrs["findings"][1]

    each = ssfund.stepwise(paths=9, seed=7, per_path=True, **settings)
    assert each["reviews"].tolist() == [(term["ended_by"] != "term").sum() for term in terms]
    assert each["largest_jump"].tolist() == approx(abs(np.diff(rates)).max(axis=1), abs=1e-4)
    assert each["depletion_year"].fillna(2101).tolist() == (2101 - gone.sum(axis=1)).tolist()
    assert gone.any() == ("review" in settings) == ("borrowing" in " ".join(table.attrs["notes"]))
    if "review" not in settings:
        assert f"Reviews: {each['reviews'].median():.0f} on" in table.attrs["findings"][0]


def test_the_first_rate_knows_no_future():
    table = ssfund.stepwise(paths=200)
    assert table.loc[0, PERCENTILES].tolist() == approx([ssfund.stepwise()["level_rate"][0]] * 5)
    assert table["p97.5"].iloc[-1] - table["p2.5"].iloc[-1] > 5


def test_the_jump_into_a_shortened_term_is_told_apart():
    rates = ssfund.stepwise(paths=1, seed=3, m=37, review=False)["p50"]
    full, short = abs(rates.diff()[[37, 74]])
    assert short > full
    jump = ssfund.stepwise(paths=1, seed=3, m=37, review=False).attrs["findings"][1]
    assert f": {short:.2f} on the median path" in jump
    assert "after 2064" in jump
    assert jump.endswith(f"is {full:.2f}.")


def test_no_depletion_in_a_sample_is_a_count_and_not_a_certainty():
    assert ssfund.stepwise(paths=20).attrs["findings"][2].endswith("(0 of 20 paths).")


@pytest.mark.parametrize("paths", [None, 5])
@pytest.mark.parametrize("reserve", [2561, 90_000])
def test_a_negative_rate_is_called_a_refund(paths, reserve):
    table = ssfund.stepwise(paths=paths, reserve=reserve)
    negative = table["p2.5" if paths else "level_rate"].min() < 0
    assert negative == (reserve == 90_000) == ("refund" in " ".join(table.attrs["notes"]))


def test_threads_and_the_count_of_paths_change_no_path():
    few = ssfund.stepwise(paths=600, workers=1, per_path=True)
    pd.testing.assert_frame_equal(few, ssfund.stepwise(paths=1100, workers=2, per_path=True)[:600])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--seed 1", "need --paths"),
        ("--paths 0", "--paths must be from 1"),
        ("--paths 5 --actual high", "give one of them"),
        ("--paths 5 --fund oasi", "no matching population model"),
    ],
)
def test_refusals(cli, flags, message):
    outcome = cli(f"stepwise {flags}")
    assert (outcome.status, message in outcome.err) == (1, True)
