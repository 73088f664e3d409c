"""Step-wise financing, amortization and fund ratios."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from builders import fund_by_loop, projections, steady
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund


@given(projections(), st.integers(1, 7), st.floats(0, 3), st.booleans())
def test_each_term_ends_at_its_target(p, m, target, benefit_tax):
    years = ssfund.stepwise(
        p, m=m, target=target, benefit_tax=benefit_tax, review=False, by_year=True
    )
    taxed = p.benefit_tax * benefit_tax
    income = years["level_rate"].to_numpy() / 100 * p.payroll + taxed
    if (income < taxed).any():
        return  # a large fund and a short term ask for a negative tax, which no projection holds
    fund = fund_by_loop(replace(p, income=income, benefit_tax=taxed))
    assert years["reserve_end"].tolist() == approx(fund.tolist(), abs=1e-7)
    assert fund[m - 1] == approx(target * p.outgo[m], abs=1e-7)


def test_one_long_term_is_the_trustees_summarized_cost_and_fails_the_interest_test():
    term = ssfund.stepwise(m=75, target=1, review=False).iloc[0]
    # The report's 18.10 leaves the opening fund on the income side.
    assert term["cost_rate"] + 100 * 2561.3 / term["pv_payroll"] == approx(18.10, abs=0.005)
    steep = ssfund.stepwise(steady(75, interest=6.4, growth=5), m=75, target=1, review=False)
    assert not steep["covers_interest"][0]
    assert ssfund.stepwise(steady(75, interest=6.4, growth=5), m=12)["covers_interest"][0]


def test_the_corridor_is_the_one_year_outgo_and_the_two_year_reserve(tr2026):
    years = ssfund.stepwise(by_year=True)
    assert years["lower_bound"][0] == approx(tr2026.outgo[1])
    assert years["upper_bound"][0] == approx(3589.32, abs=0.005)


@pytest.mark.parametrize(("shock", "side"), [(1.15, "below"), (0.85, "above")])
def test_leaving_the_corridor_starts_a_new_term(shock, side):
    plan = steady(reserve=230)
    actual = replace(plan, outgo=plan.outgo * np.where(np.arange(40) >= 2, shock, 1))
    years = ssfund.stepwise(plan, actual=actual, by_year=True)
    left = years.loc[years["corridor"] != "inside", "year"].iloc[0]
    terms = ssfund.stepwise(plan, actual=actual)
    assert left < 2041
    assert (terms["end_year"][0], terms["ended_by"][0], terms["start_year"][1]) == (
        left,
        side,
        left + 1,
    )
    assert (terms["level_rate"][1] > terms["level_rate"][0]) == (side == "below")


@given(projections(min_years=12), st.integers(1, 11), st.floats(0.5, 2))
def test_no_rate_is_set_with_foresight(plan, onset, shock):
    later = np.where(np.arange(len(plan)) >= onset, shock, 1)
    actual = replace(
        plan,
        outgo=plan.outgo * later,
        payroll=plan.payroll / later,
        interest_rate=plan.interest_rate * later,
    )
    calm, shocked = (
        ssfund.stepwise(plan, m=4, actual=data, by_year=True)["level_rate"][: onset + 1].tolist()
        for data in (plan, actual)
    )
    assert shocked == calm


def test_a_scenario_can_be_experience(write):
    dearer = write("dearer.yaml", "changes:\n  - benefits: {2028: 10}\n")
    plan, lived = ssfund.stepwise(), ssfund.stepwise(actual=dearer)
    assert lived["level_rate"][0] == plan["level_rate"][0]
    assert lived["ended_by"][0] == "below"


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


@given(projections(), st.sampled_from(["outgo", "payroll"]), st.floats(0, 1))
def test_the_income_carries_the_fund_along_its_schedule(p, base, timing):
    table = ssfund.fundratio(p, ratio={2031: 0.5, 2035: 2}, base=base, timing=timing)
    g = 1 + p.interest_rate / 100
    step = np.sqrt(g[:-1] * g[1:])
    carried = table["reserve"] * step + (table["required_income"] - table["outgo"]) * step**timing
    assert carried[:-1].tolist() == approx(table["reserve"][1:].tolist())
    assert table["ratio"][:7].tolist() == approx([0.5, 0.5, 0.875, 1.25, 1.625, 2, 2])
    assert not table["change_ratio"][5:].any()


@given(projections())
def test_a_ratio_of_one_is_one_year_roll_forward_financing(p):
    table = ssfund.fundratio(p, ratio=1)
    assert table["required_income"].tolist() == approx(
        ssfund.rollforward(p)["required_income"].tolist()
    )
    assert table["rollforward_reserve"].tolist() == approx(table["reserve"].tolist())


@given(st.integers(2, 10), st.floats(0, 9))
def test_the_reserves_agree_for_any_n_only_when_interest_equals_growth(n, rate):
    equal = ssfund.fundratio(steady(interest=rate, growth=rate), ratio=n).dropna()
    assert equal["rollforward_reserve"].tolist() == approx(equal["reserve"].tolist())
    assert equal["keep_ratio"].tolist() == approx([0] * len(equal), abs=1e-8)
    apart = ssfund.fundratio(steady(interest=rate + 2, growth=rate), ratio=n).iloc[0]
    shrink = (100 + rate) / (102 + rate)
    assert apart["rollforward_reserve"] == approx(apart["outgo"] * sum(shrink**j for j in range(n)))
