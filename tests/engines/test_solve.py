from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.core.projection import changed_in
from tests.helpers.builders import BORROWING, fund_by_loop, schemes, scored_changes, steady


@pytest.mark.parametrize(
    ("arguments", "rise", "cut"),
    [
        ({}, 4.421, 25.744),
        ({"start": 2030}, 4.727, 27.283),
        ({"start": 2030, "ramp": 10}, 5.154, 29.390),
        ({"start": 2027, "ramp": 30}, 5.958, 35.470),
        ({"start": 2027, "ramp": 30, "borrow": True}, 5.958, 33.371),
        ({"start": 2029, "steady": "2038,2088"}, 4.673, 27.248),
        ({"no_deficit": True}, 4.604, 26.617),
    ],
)
def test_independent_calculations(arguments, rise, cut):
    """Values computed outside this code on tr2026, to half their last digit."""
    for share in (0, 40, 100):
        row = ssfund.solve(benefit_share=share, **arguments).iloc[0]
        expected = (1 - share / 100) * rise, share / 100 * cut
        assert (row["tax_increase"], row["benefit_cut"]) == approx(expected, abs=5e-4)


def test_medicare(samples):
    file = samples / "medicare-hi-2026.csv"
    table = ssfund.solvency(file)
    # Published to 0.01, from rates that are published to 0.01 and an estimated payroll.
    assert table["actuarial_balance"].tolist() == approx([-0.62, -0.59, -0.56], abs=0.01)
    assert table["depletion_year"][2] == 2033
    assert ssfund.solve(file, start=2033)["tax_increase"][0] == approx(0.64, abs=0.005)


@pytest.mark.parametrize(
    ("arguments", "rate"),
    [
        ({"year": 2092, "target": 1}, 17.9),
        ({"year": 2092, "target": 2}, 18.1),
        ({"year": 2092, "target": 5}, 18.7),
        ({"year": 2093, "no_deficit": True}, 19.6),
    ],
)
def test_korea(samples, arguments, rate):
    """The table is rebuilt from rounded ratios; a separate calculation on it is within 0.15."""
    found = ssfund.solve(samples / "korea-2023-reconstructed.csv", start=2025, **arguments)
    assert found["tax_rate"][0] == approx(rate, abs=0.15)


def margin(p, rise, cut, start, ramp, borrow=False, target=None, steady=None, no_deficit=False):
    """The least slack of the condition, in years of outgo, by the plain loop."""
    shape = np.clip((p.years - start + 1) / ramp, 0, 1)
    fund, outgo = fund_by_loop(p, rise * shape, cut * shape), p.outgo * (1 - cut * shape / 100)
    trend = p.outgo / changed_in(p).steps  # a change's last step is not repeated
    ratio = fund / np.append(outgo[1:], outgo[-1] * trend[-1] / trend[-2])
    slack = [] if borrow else list(ratio)
    if no_deficit:
        return min(*slack, *(np.diff(fund, prepend=p.reserve) / outgo)[p.years >= start])
    if steady:
        return min([*slack, ratio[steady[1] - p.first_year] - ratio[steady[0] - p.first_year]])
    return min([*slack, ratio[-1] - target])


conditions = st.one_of(
    st.fixed_dictionaries({"target": st.floats(0, 4)}),
    st.just({"no_deficit": True}),
    st.fixed_dictionaries({"steady": st.tuples(st.integers(2030, 2035), st.integers(2038, 2041))}),
)
timings = st.fixed_dictionaries(
    {"start": st.integers(2030, 2033), "ramp": st.integers(1, 8), "borrow": st.booleans()}
)


def check(p, settings_, share, **inputs):
    try:
        row = ssfund.solve(**(inputs or {"data": p}), **settings_, benefit_share=share).iloc[0]
    except SsfundError as error:
        # Then not even a very large change does it.
        big = (80, 0) if "payroll tax" in str(error) else (0, 99)
        assert margin(p, *big, **settings_) < 0
        return
    rise, cut = row["tax_increase"], row["benefit_cut"]
    assert margin(p, rise, cut, **settings_) > -1e-7
    if share in (0, 100):
        assume(row.notna()["binding_year"])
        less = (rise - 1e-3, 0) if share == 0 else (0, cut - 1e-3)
        assert margin(p, *less, **settings_) < -1e-8


@settings(max_examples=150)
@given(schemes(), conditions, timings, st.sampled_from([0, 40, 100]))
def test_the_answer_meets_its_condition_and_slightly_less_fails(p, condition, timing, share):
    check(p, condition | timing, share)


@given(scored_changes, conditions, timings, st.sampled_from([0, 100]))
def test_the_same_on_top_of_any_scenario(changes, condition, timing, share):
    check(ssfund.load_projection(change=changes), condition | timing, share, change=changes)


def test_the_year_that_binds_and_the_ratios():
    table = ssfund.solve(change=BORROWING)
    row, p = table.iloc[0], ssfund.load_projection(change=BORROWING)
    fund = fund_by_loop(p, row["tax_increase"])
    assert row["tax_increase"] == approx(0.77, abs=0.03)  # computed outside this code
    assert (row["binding_year"], row["lowest_ratio"]) == (2026 + fund.argmin(), 0)
    assert row["final_ratio"] == approx(fund[-1] * p.outgo[-2] / p.outgo[-1] ** 2, rel=1e-3)
    assert (
        f"is {row['binding_year']:.0f}, when the fund just reaches zero"
        in table.attrs["findings"][1]
    )


def test_borrowing_and_later_debt_are_said():
    late = ssfund.solve(start=2040, borrow=True)
    assert (late["first_debt_year"][0], late["lowest_ratio"][0] < 0) == (2034, True)
    assert "rests on borrowing: the fund is in debt in 2034-" in late.attrs["warnings"][0]
    assert "After it the fund is in debt" in ssfund.solve(year=2050).attrs["warnings"][0]


def test_the_gap_as_a_share_of_gdp():
    """1.54 was computed outside this code."""
    shares = (ssfund.solvency(years=75), ssfund.solve(), ssfund.ffr())
    assert [table["share_of_gdp"][0] for table in shares] == approx([1.54] * 3, abs=0.005)
    p = replace(steady(), gdp=4 * steady().payroll)
    for table in (ssfund.ffr(p), ssfund.solve(p, start=2035)):
        assert table["share_of_gdp"].tolist() == approx((table["tax_increase"] / 4).tolist())
    assert "share_of_gdp" not in ssfund.solve(steady())


def test_a_rich_scheme_can_give_back_no_more_than_its_tax():
    row = ssfund.solve(steady(reserve=1e6)).iloc[0]
    assert (row["tax_increase"], row["tax_rate"]) == approx((-13, 0))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--start 2040", "gone in 2034, before the change starts in 2040; give an earlier"),
        ("--start 2025", "--start must be from 2026 to 2100"),
        ("--year 2101", "--year must be from 2026 to 2100"),
        ("--start 2030 --year 2029", "--start 2030 is after 2029"),
        ("--steady 2040", "two years"),
        ("--steady 2088,2038", "the earlier first"),
        ("--steady 2038,2188", "--steady must be from 2026"),
        ("--steady 2038,2088 --year 2050", "after --year 2050"),
        ("--steady 2027,2029 --start 2031", "before --start"),
        ("--steady 2038,2088 --target 0", "--target and --steady are different"),
        ("--no-deficit --target 1", "different conditions"),
        ("--target 100", "years of outgo"),
        ("--ramp 0", "--ramp must be from 1 to 75"),
        ("--benefit-share 101", "--benefit-share must be from 0 to 100"),
        ("--year 2027 --target 25", "no payroll tax from 0 to 100%"),
        ("--start 2095 --borrow --benefit-share 100", "no benefit cut below 100%"),
    ],
)
def test_refusals(cli, line, message):
    outcome = cli(f"solve {line}")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (1, "", 1)
    assert message in outcome.err


@pytest.mark.parametrize(("income", "tax", "benefit"), [(13, "rise", "cut"), (17, "cut", "rise")])
def test_the_sentences_say_what_the_row_holds(income, tax, benefit):
    p = steady(income=income)
    alone, mixed = ssfund.solve(p), ssfund.solve(p, benefit_share=40, ramp=2)
    rise, cut = abs(alone["tax_increase"][0]), abs(alone["benefit_cut_alone"][0])
    first, binds, instead, *paid_for = alone.attrs["findings"]
    assert len(paid_for) == (tax == "cut")
    assert first.startswith(f"From 2030, a payroll tax {tax} of {rise:.2f} points gives")
    assert binds == "The tightest year is 2069, when the condition is just met."
    assert instead == f"Instead, a benefit {benefit} of {cut:.2f}% would do it alone."
    rise, cut = abs(mixed["tax_increase"][0]), abs(mixed["benefit_cut"][0])
    both = (
        f"tax {tax} of {rise:.2f} points with a benefit {benefit} of {cut:.2f}%, phased in over 2"
    )
    assert both in mixed.attrs["findings"][0]
    assert mixed.attrs["warnings"] == []


def test_a_year_that_binds_by_its_debt_is_told_from_the_condition():
    p = steady(reserve=0)
    table = ssfund.solve(replace(p, outgo=p.outgo * np.where(np.arange(40) == 4, 3, 1)))
    assert (
        table.attrs["findings"][1] == "The tightest year is 2034, when the fund just reaches zero."
    )


def test_a_share_that_looks_like_a_fraction_is_questioned():
    assert "0.4 means 0.4%" in ssfund.solve(steady(), benefit_share=0.4).attrs["warnings"][0]


def test_a_fund_too_rich_for_any_tax_has_no_binding_year():
    table = ssfund.solve(steady(reserve=9000))
    assert (table["tax_rate"][0], table["binding_year"].isna()[0]) == (approx(0, abs=1e-9), True)


def test_the_tax_rate_is_the_last_years_and_the_lowest_ratio_stops_there():
    inputs = {"change": "tax_rate: {2030: 0, 2060: 2, 2061: -9}", "year": 2060, "target": 3}
    row, p = (
        ssfund.solve(steady(), **inputs).iloc[0],
        ssfund.load_projection(steady(), change=inputs["change"]),
    )
    ratios = fund_by_loop(p, row["tax_increase"])[:-1] / p.outgo[1:]
    assert row["tax_rate"] == approx(15 + row["tax_increase"])
    assert row["lowest_ratio"] == approx(ratios[:31].min())
    assert ratios.min() < 0 < row["lowest_ratio"]


def test_a_final_fund_with_some_to_spare_is_not_said_to_be_the_target():
    assert "a fund of at least 1 ×" in ssfund.solve(change=BORROWING).attrs["findings"][0]
    assert "a fund of 1 ×" in ssfund.solve().attrs["findings"][0]
