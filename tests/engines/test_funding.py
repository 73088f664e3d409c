from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund

HICKMAN = {
    1: ("δ δ′ G", "CYB"),
    2: ("δ G δ′", "YCB"),
    3: ("G δ δ′", "YBC"),
    4: ("G δ′ δ", "BYC"),
    5: ("δ′ G δ", "BCY"),
    6: ("δ′ δ G", "CBY"),
}


life_tables = st.sampled_from(["ilt", "sult", "us2023-female"])


@pytest.mark.parametrize("case", HICKMAN)
@given(
    life_tables,
    st.lists(st.integers(-20, 80), min_size=3, max_size=3, unique=True),
    st.floats(-1, 3),
)
def test_hickmans_six_orderings(case, table, tenths, h):
    names, order = HICKMAN[case]
    rate = dict(zip(names.split(), np.sort(tenths) / 10, strict=True))
    row = ssfund.funding(
        table,
        time_preference=rate["δ"],
        interest=rate["δ′"],
        wage_growth=h,
        population_growth=rate["G"] - h,
    ).iloc[0]
    worth = {"C": row["paygo_taxes"], "Y": row["entry_age_taxes"], "B": row["benefits"]}
    assert all(worth[low] < worth[high] for low, high in pairwise(order))
    assert (row["case"], row["ordering"]) == (str(case), " < ".join(order))


@given(life_tables, st.floats(-2, 4), st.floats(-2, 4), st.integers(21, 90))
def test_aarons_theorem(table, g, h, retirement):
    row = ssfund.funding(
        table, population_growth=g, wage_growth=h, time_preference=g + h, retirement_age=retirement
    ).iloc[0]
    assert row["benefits"] == approx(row["paygo_taxes"], rel=1e-11)
    assert row["case"].startswith("tie")


def test_ties():
    rates = {"population_growth": 0.1, "wage_growth": 0.2, "interest": 0.3}
    two = ssfund.funding(**rates, time_preference=0.25).iloc[0]
    assert (two["case"], two["ordering"]) == ("tie of 1 and 2", "C = Y < B")
    assert ssfund.funding(**rates, time_preference=0.3)["case"][0] == "tie of all"


def test_the_rates_on_a_table_with_no_deaths_until_the_end():
    table = pd.DataFrame({"age": range(61), "qx": [0] * 60 + [1]})
    row = ssfund.funding(
        table, entry_age=0, retirement_age=40, population_growth=0, interest=2
    ).iloc[0]
    assert (row["paygo_rate"], row["entry_age_rate"]) == approx([100 * 20.5 / 40] * 2)
