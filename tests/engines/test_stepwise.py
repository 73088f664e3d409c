from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, projections, steady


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


@given(projections(min_years=12), st.floats(0.8, 1.2), st.floats(0.8, 1.2), st.floats(-1, 1))
def test_experience_by_brute_force(plan, wages, benefits, interest):
    drift = np.linspace(0.3, 1, len(plan))
    actual = replace(
        plan,
        payroll=plan.payroll * wages**drift,
        outgo=plan.outgo * benefits**drift,
        benefit_tax=plan.benefit_tax * benefits**drift,
        interest_rate=plan.interest_rate + interest,
    )
    years = ssfund.stepwise(plan, actual=actual, m=4, review=False, by_year=True)

    def levied(p, rates):
        """The fund at these rates. A negative one is a rise on an income of its own."""
        return fund_by_loop(replace(p, income=p.benefit_tax), rise=rates)

    fund = levied(actual, years["level_rate"].to_numpy())
    assert years["reserve_end"].tolist() == approx(fund.tolist(), abs=1e-7)
    # The second term is set on the plan, scaled by what the fourth year showed.
    payroll, outgo = wages ** drift[3] * plan.payroll, benefits ** drift[3]
    seen = replace(
        plan,
        payroll=payroll[4:],
        outgo=outgo * plan.outgo[4:],
        benefit_tax=outgo * plan.benefit_tax[4:],
        income=None,
        interest_rate=plan.interest_rate[4:],
        reserve=fund[3],
    )
    assert levied(seen, years["level_rate"][4])[3] == approx(1.5 * seen.outgo[4])
    assert years["lower_bound"][3] == approx(seen.outgo[0])
    term = ssfund.stepwise(plan, actual=actual, m=4, review=False).iloc[1]
    g = 1 + seen.interest_rate[:4] / 100
    worth = g**0.5 / np.cumprod(g)
    owed = worth @ seen.outgo[:4] + 1.5 * seen.outgo[4] / g.prod() - fund[3]
    assert (term["obligation"], term["pv_payroll"]) == approx((owed, worth @ seen.payroll[:4]))
    assert term["first_contribution"] == approx(owed / term["pv_payroll"] * seen.payroll[0])
    assert term["interest_on_obligation"] == approx(np.log(g[0]) * owed)


def test_other_income_lowers_each_rate_by_its_share_of_payroll():
    """The subsidy follows payroll in the plan and in experience, and all flows are at mid-year."""
    plan = steady()
    actual = replace(plan, payroll=plan.payroll * np.linspace(1, 1.2, 40))

    def subsidized(p):
        return replace(p, income=p.income + 0.02 * p.payroll, other_income=0.02 * p.payroll)

    without = ssfund.stepwise(plan, actual=actual, by_year=True)
    helped = ssfund.stepwise(subsidized(plan), actual=subsidized(actual), by_year=True)
    assert (without["level_rate"] - helped["level_rate"]).tolist() == approx([2] * 40)


@pytest.mark.parametrize(("shock_in", "ended_by"), [(2, "below"), (3, "term")])
def test_a_terms_last_year_is_no_review_but_the_year_before_can_be(shock_in, ended_by):
    plan = steady(reserve=230)
    actual = replace(plan, outgo=plan.outgo * np.where(np.arange(40) == shock_in, 1.5, 1))
    term = ssfund.stepwise(plan, actual=actual, m=4).iloc[0]
    assert (term["end_year"], term["ended_by"]) == (2030 + shock_in, ended_by)


def test_experience_on_another_base():
    p = steady()
    assert "'GDP'" in ssfund.stepwise(p, actual=replace(p, base="GDP")).attrs["warnings"][0]
    with pytest.raises(ssfund.SsfundError, match="need the same base"):
        ssfund.stepwise(p, actual=replace(p, base="contributions"))
