import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

import ssfund

tiny_tables = st.lists(st.floats(0.01, 0.9), min_size=1, max_size=5).map(lambda q: [*q, 1.0])


def table_of(q):
    return pd.DataFrame({"age": range(len(q)), "qx": q})


def rows(*args, **kwargs):
    frame = ssfund.variance(*args, **kwargs).set_index("benefit")
    return frame.loc["insurance"], frame.loc["annuity"]


def test_a_two_year_table():
    insurance, _ = rows(table_of([0.25, 1]), age=0, interest=5)
    assert insurance["variance_lifetime"] == approx(0.000385642, abs=5e-10)


@given(tiny_tables, st.floats(0, 30))
def test_discrete_moments_match_brute_force(q, interest):
    v, alive = 1 / (1 + interest / 100), np.cumprod([1, *(1 - np.array(q[:-1]))])
    years, total = np.arange(len(q)), alive.sum()
    insurance, annuity = rows(table_of(q), age=0, interest=interest)
    for row, by_k, by_j in (
        (insurance, v ** (years + 1), 1 - (1 - v) * total * v**years),
        (annuity, np.cumsum(v**years), total * v**years),
    ):
        for column, chance, worth in (
            ("lifetime", alive * q, by_k),
            ("survival", alive / total, by_j),
        ):
            assert row["mean"] == approx(chance @ worth)
            expected = chance @ worth**2 - (chance @ worth) ** 2
            assert row[f"variance_{column}"] == approx(expected, abs=1e-12)
    assert annuity["expected_survival"] == approx(alive @ years / total)


@given(tiny_tables, st.floats(1, 30))
def test_continuous_moments_match_numerical_integrals(q, interest):
    force, ages = np.log1p(interest / 100), np.arange(len(q) + 1)
    alive = np.cumprod([1, *(1 - np.array(q))])

    def integral(function):
        return sum(quad(function, k, k + 1)[0] for k in ages[:-1])

    def survival(t):
        return np.interp(t, ages, alive)

    def insurance_at(rate):
        return integral(lambda t: np.exp(-rate * t) * alive[int(t)] * q[int(t)])

    life = integral(survival)
    one, two = (integral(lambda t, n=n: np.exp(-n * force * t) * survival(t)) for n in (1, 2))
    insurance, annuity = rows(table_of(q), age=0, interest=interest, continuous=True)
    assert (insurance["mean"], annuity["mean"]) == approx((insurance_at(force), one))
    assert insurance["variance_lifetime"] == approx(
        insurance_at(2 * force) - insurance_at(force) ** 2
    )
    assert annuity["variance_survival"] == approx(life * two - one**2)  # 2.3.3
    assert annuity["expected_survival"] == approx(integral(lambda t: t * survival(t)) / life)


@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("table", ["ilt", "sult", "us2023-male"])
def test_zero_interest(table, continuous):
    insurance, annuity = rows(table, age="20-119", interest=0, continuous=continuous)
    assert (insurance["mean"] == 1).all()
    assert (insurance["variance_lifetime"] == 0).all()
    assert annuity["mean"].tolist() == approx(
        (annuity["life_expectancy"] + (not continuous)).tolist()
    )
    near, _ = rows(table, age="20-119", interest=1e-9, continuous=continuous)[::-1]
    assert annuity["variance_lifetime"].tolist() == approx(
        near["variance_lifetime"].tolist(), rel=1e-6
    )


def test_independent_calculations_on_the_illustrative_table():
    """Values computed outside this code, to half their last digit."""
    for continuous, expected in ((False, (13.2987, 13.3210)), (True, (13.3271, 11.6787))):
        _, annuity = rows("ilt", age=65, interest=6, continuous=continuous)
        found = annuity["variance_lifetime"], annuity["variance_survival"]
        assert found == approx(expected, abs=5e-5)
    row = ssfund.funding().iloc[0]
    assert row.iloc[:5].tolist() == approx([20.50, 24.31, 24.30, 28.81, 40.15], abs=0.005)


@pytest.mark.parametrize("continuous", [False, True])
def test_the_criterion_gives_the_order_and_the_turning_age(continuous):
    _, annuity = rows("ilt", age="13-110", continuous=continuous)
    smaller = annuity["variance_survival"] < annuity["variance_lifetime"]
    assert (smaller == (annuity["criterion_left"] < annuity["criterion_right"])).all()
    assert (smaller == (annuity["age"] >= annuity["turning_age"])).all()


def test_the_us_table_gives_ssas_life_expectancies():
    """Table V.A4 of the 2026 report, for 2023, to its one decimal."""
    for sex, expected in (("male", [75.8, 18.1]), ("female", [81.1, 20.7])):
        _, annuity = rows("us2023", sex=sex, age=[0, 65], continuous=True)
        assert annuity["life_expectancy"].tolist() == approx(expected, abs=0.05)
