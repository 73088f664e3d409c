"""A share of each adjustment on benefits, against a year-by-year loop."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund.engines import stepwise_paths
from tests.helpers.builders import projections, steady

PERCENTILES = ["p2.5", "p10", "p50", "p90", "p97.5"]


def by_loop(p, m, target, share):
    """Each year's rate, level and fund, with no early review. The last year has only a target."""
    growth, count = 1 + p.interest_rate / 100, len(p)
    following = [*p.outgo[1:], p.outgo[-1] ** 2 / p.outgo[-2]]

    def step(fund, k, rate, level):
        return (
            fund * growth[k]
            + rate / 100 * p.payroll[k] * growth[k] ** p.tax_timing
            + level * p.benefit_tax[k] * growth[k] ** p.benefit_tax_timing
            - level * p.outgo[k] * growth[k] ** 0.5
        )

    def missing(fund, years, rate, level):
        for k in years:
            fund = step(fund, k, rate, level)
        return target * level * following[years[-1]] - fund

    fund, level, rows = p.reserve, 1.0, []
    rate = 100 * (p.income[0] - p.benefit_tax[0]) / p.payroll[0]
    for first in range(0, count, m):
        years = range(first, min(first + m, count))
        gap = missing(fund, years, rate, level)
        rise_alone = gap / (gap - missing(fund, years, rate + 1, level))
        cut_alone = gap / (gap - missing(fund, years, rate, level - 1))
        rate, level = rate + (1 - share) * rise_alone, level - share * cut_alone
        for k in years:
            fund = step(fund, k, rate, level)
            rows.append((rate, 100 * level, fund))
    return np.array(rows)


@given(projections(), st.integers(3, 8), st.sampled_from([0, 30, 50, 100]))
def test_each_review_shares_its_adjustment(p, m, share):
    table = ssfund.stepwise(p, m=m, review=False, by_year=True, benefit_share=share)
    ours = table[["level_rate", "benefit_level", "reserve_end"]].to_numpy()
    assert ours == approx(by_loop(p, m, 1.5, share / 100), rel=1e-8)
    assert table["outgo"].tolist() == approx(p.outgo * ours[:, 1] / 100)


@pytest.mark.parametrize("data", ["tr2026", "jp2024"])
@pytest.mark.parametrize("share", [40, 100])
def test_the_first_term_is_what_solve_gives(data, share):
    p = ssfund.load_projection(data)
    # Solve adds its rise to the data's own rates, which drift a little within the term.
    term = ssfund.stepwise(data, m=12, benefit_share=share).iloc[0]
    once = ssfund.solve(data, year=p.first_year + 11, target=1.5, benefit_share=share, borrow=True)
    assert 100 - term["benefit_level"] == approx(once["benefit_cut"][0], abs=0.25)


def test_at_100_the_rate_is_fixed_whatever_happens():
    table = ssfund.stepwise(benefit_share=100, actual="high")
    assert table["level_rate"].tolist() == approx([ssfund.project()["tax_rate"][0]] * len(table))
    assert set(table["ended_by"]) > {"term"}
    assert table["benefit_level"].min() < ssfund.stepwise(benefit_share=100)["benefit_level"].min()


def test_the_corridor_is_of_the_benefits_that_are_paid():
    table = ssfund.stepwise(steady(), benefit_share=100, by_year=True)
    following = 1.03 * table["outgo"]
    assert table["lower_bound"].tolist() == approx(following.tolist())


@pytest.mark.parametrize(
    "flags", [{}, {"by_year": True}, {"paths": 9}, {"paths": 9, "per_path": True}]
)
def test_a_share_of_nothing_only_adds_columns(flags):
    plain, shared = ssfund.stepwise(**flags), ssfund.stepwise(**flags, benefit_share=0)
    assert shared[list(shared)[: plain.shape[1]]].equals(plain)
    assert shared.shape[1] > plain.shape[1]


@pytest.mark.parametrize(
    "inputs", [{}, {"data": "jp2024"}, {"change": "longevity_indexing: {start: 2030}"}]
)
def test_with_no_volatility_every_path_is_the_plain_course(inputs):
    plain = ssfund.stepwise(**inputs, benefit_share=50, by_year=True)
    fan = ssfund.stepwise(**inputs, benefit_share=50, paths=3, volatility=0)
    for name in PERCENTILES:
        assert fan[name].tolist() == approx(plain["level_rate"].tolist(), rel=1e-9)
        assert fan[f"benefit_{name}"].tolist() == approx(plain["benefit_level"].tolist(), rel=1e-9)


def test_the_chance_of_a_large_cut_counts_the_paths_that_have_one():
    table = ssfund.stepwise(benefit_share=50, paths=200, per_path=True)
    share = (table["largest_cut"] > 10).mean()
    assert 0 < share < 1
    assert f"more than a tenth at once on {100 * share:g}% of" in " ".join(table.attrs["findings"])
    levels = ssfund.stepwise(benefit_share=50, paths=1)["benefit_p50"].to_numpy()
    assert table["largest_cut"][0] == approx(100 * (1 - levels[1:] / levels[:-1]).max())


def test_very_many_paths_give_the_same_fans_in_two_runs(monkeypatch):
    once = ssfund.stepwise(benefit_share=50, paths=30)
    monkeypatch.setattr(stepwise_paths, "_MANY", 10)
    assert ssfund.stepwise(benefit_share=50, paths=30).to_numpy() == approx(
        once.to_numpy(), rel=1e-6
    )


def test_a_later_change_in_the_tax_is_said_to_be_set_aside():
    table = ssfund.stepwise(benefit_share=100, change="tax_rate: {2030: 2}")
    assert "sets later ones aside" in " ".join(table.attrs["warnings"])
    assert not ssfund.stepwise(benefit_share=100).attrs["warnings"]


def test_a_share_needs_the_datas_own_rate(cli):
    assert "has no income" in cli("stepwise --data tr1994 --benefit-share 50").err
    assert "must be from 0 to 100" in cli("stepwise --benefit-share 150").err


SLIDE = "demographic_indexing: {start: 2030, follows: workers, extra: 1}"


def said(table, kind="findings"):
    return " ".join(table.attrs[kind])


@pytest.mark.parametrize("change", [SLIDE, "benefits: {2026: -20}"])
def test_benefits_are_against_current_law(tr2026, change):
    plain = ssfund.stepwise(change=change, benefit_share=100, by_year=True)
    paid = 100 * plain["outgo"].to_numpy() / tr2026.outgo
    assert plain["benefit_level"].tolist() == approx(paid)
    assert f"start at {paid[0]:.1f}% of what current law schedules" in said(plain)
    assert f"at {paid.min():.1f}%" in said(plain)
    fan = ssfund.stepwise(change=change, benefit_share=100, paths=2, volatility=0)
    assert fan["benefit_p50"].tolist() == approx(paid)
    assert f"In 2100 benefits are {paid[-1]:.0f}% of what current law schedules" in said(fan)
    assert f"in percent: {paid.min():.1f} on" in said(fan)
    assert "differ" not in said(fan)


def test_each_path_has_its_own_indexing():
    fan = ssfund.stepwise(change=SLIDE, benefit_share=0, paths=1)
    own = ssfund.simulate(change=SLIDE, paths=1, per_path=True)["benefit_level"][0]
    assert fan["benefit_p50"].iloc[-1] == approx(own, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "warning"),
    [(SLIDE, None), ("cola: {2027: -1}", "lack the plan's demographic_indexing")],
)
def test_experience_with_its_own_changes(write, changes, warning):
    fewer = "assumptions: {fertility: {2026: 1.59, 2040: 1.2}}\n"
    actual = write("a.yaml", f"{fewer}changes:\n- {changes}")
    table = ssfund.stepwise(change=SLIDE, actual=actual, benefit_share=100, by_year=True)
    assert "not applied" not in said(table, "warnings")
    assert warning in said(table, "warnings") if warning else "lack" not in said(table, "warnings")
    law = ssfund.load_projection(scenario=write("b.yaml", fewer))
    assert table["benefit_level"].tolist() == approx(100 * table["outgo"].to_numpy() / law.outgo)


def test_a_fixed_rate_has_no_jump():
    words = said(ssfund.stepwise(benefit_share=100, paths=20))
    assert ("The rate stays at" in words, "jump" in words) == (True, False)


@pytest.mark.parametrize("flags", [{}, {"paths": 2}])
def test_a_cut_at_its_limit_is_said(flags):
    table = ssfund.stepwise(benefit_share=100, reserve=-30000, **flags)
    assert "limit of 100%" in said(table, "warnings")
