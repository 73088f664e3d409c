"""Solvent means no year in debt, in every command."""

import re
from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import (
    BORROWING,
    fund_by_loop,
    one_path,
    schemes,
    scored_changes,
    steady,
)
from tests.helpers.schemes import said

CLAIM = re.compile(
    r"(?<!not )(?<!The )(?<!To be )\b(solvent|sustainable)\b|not depleted|room", re.IGNORECASE
)


def check_words(p, **inputs):
    fund = fund_by_loop(p)
    tables = [ssfund.project(**inputs), ssfund.solvency(**inputs, years=len(p))]
    for year in (p.last_year - 5, p.last_year):
        tables += [ssfund.ffr(**inputs, year=year), ssfund.policies(**inputs, year=year)]
    if (fund < 0).any():
        assert not CLAIM.search(" ".join(map(said, tables)))
    elif np.isfinite(tables[-2]["tax_increase"][2]):
        falls = fund[-1] / p.outgo[-1] < fund[-2] / p.outgo[-2]
        if abs(tables[-2]["tax_increase"][2]) > 0.005:
            assert bool(CLAIM.search(" ".join(tables[-2].attrs["findings"]))) != falls
    rows = tables[-2].dropna(subset="tax_increase")[:4]
    for row in rows.to_dict("records"):
        debts = int((fund_by_loop(p, row["tax_increase"]) < -1e-6).sum())
        assert row["years_in_debt"] == debts
        words = f"The {row['measure'].replace('_', ' ')} row rests on borrowing"
        assert any(text.startswith(words) for text in rows.attrs["warnings"]) == bool(debts)


@settings(max_examples=100)
@given(schemes())
def test_no_sentence_clears_a_scheme_that_is_ever_in_debt(p):
    check_words(p, data=p)


@settings(max_examples=20)
@given(scored_changes)
def test_nor_a_reform(changes):
    check_words(ssfund.load_projection(change=changes), change=changes)


def check_agreement(p, **inputs):
    row = ssfund.solvency(**inputs, years=len(p)).iloc[0]
    rise = row["tax_increase"]
    for fund in (fund_by_loop(p, rise=rise), fund_by_loop(p, cut=row["benefit_cut"])):
        assert (fund / p.outgo).min() == approx(0, abs=1e-9)
    calm = ssfund.simulate(**inputs, paths=1, volatility=0, solvent_share=50)
    assert calm["tax_increase"][0] == approx(rise, abs=1e-5)
    solved = ssfund.solve(**inputs, target=0).iloc[0]
    if solved.notna()["binding_year"]:  # else the tax reaches zero first
        assert solved["tax_increase"] == approx(rise, abs=1e-8)


@given(schemes(first_year=2026))
def test_solvency_solve_and_simulate_agree(p):
    check_agreement(p, data=p, population="us2026")


@settings(max_examples=20)
@given(scored_changes)
def test_they_agree_under_any_scenario(changes):
    check_agreement(ssfund.load_projection(change=changes), change=changes)


def test_a_package_that_borrows_for_decades():
    assert "not sustainable" in said(ssfund.ffr(change=BORROWING))
    assert "in debt in 2035-2100" in ssfund.ffr(change=BORROWING).attrs["findings"][0]
    assert ssfund.solvency(change=BORROWING)["tax_increase"][2] == approx(0.77, abs=0.03)
    assert "rests on borrowing" in said(ssfund.score(["B1.2", "C1.4", "A2", "B4.2", "B2.1", "H2"]))
    assert re.search(
        r"borrowing on \d+% of the 50 paths", said(ssfund.simulate(change=BORROWING, paths=50))
    )


def test_a_rise_that_comes_too_late_ends_at_zero_and_says_so(tr2026, cli):
    table = ssfund.solvency(start=2040, years=75)
    late = table["tax_increase"][0] * (tr2026.years >= 2040)
    assert fund_by_loop(tr2026, rise=late)[-1] == approx(0, abs=1e-6)
    assert table["years_in_debt"][0] == (fund_by_loop(tr2026, rise=late)[:-1] < 0).sum()
    assert "gone before 2040" in said(table)
    assert "for solvency" not in cli("solvency --start 2040 --format table").out


@given(schemes())
def test_each_policy_counts_its_years_in_debt(p):
    table = ssfund.policies(p).set_index("policy")
    for policy, path in ssfund.policies(p, by_year=True).groupby("policy"):
        current = ssfund.project(p)["tax_rate"].to_numpy()
        fund = fund_by_loop(p, rise=path["tax_rate"].to_numpy() - current)
        assert path["reserve_end"].tolist() == approx(fund.tolist(), abs=1e-7)
        assert table.loc[policy, "years_in_debt"] == (fund < -1e-6).sum()
        words = f"The {policy.replace('_', ' ')} policy rests on borrowing"
        assert (words in said(table)) == (fund < -1e-6).any()
    assert table.loc["flat_fund_ratio", "increase_after"] == approx(0, abs=1e-9)


@given(schemes(), st.integers(4, 11))
def test_level_and_step_wise_rates_say_when_they_borrow(p, m):
    p = replace(p, outgo=p.outgo * np.where(np.arange(len(p)) < 3, 2, 1))
    reserve = ssfund.levelrate(p, m=m, operation=True)["total_reserve"]
    assert ("borrowing" in said(ssfund.levelrate(p, m=m))) == (reserve < 0).any()
    years = ssfund.stepwise(p, m=m, review=False, by_year=True)
    assert ("borrowing" in said(years)) == (years["reserve_end"] < 0).any()


@given(schemes(), st.integers(2, 8))
def test_the_payroll_tax_rate_reaches_the_required_reserve(p, m):
    p = replace(p, reserve=0)
    rate = ssfund.levelrate(p, m=m)["payroll_tax_rate"][0]
    fund = fund_by_loop(replace(p, income=p.benefit_tax + p.other_income), rise=rate)
    assert fund[m - 1] == approx(ssfund.rollforward(p)["required_reserve"][m - 1])
    target = fund[m - 1] / p.outgo[m]
    assert ssfund.stepwise(p, m=m, target=target)["level_rate"][0] == approx(rate)
    term = ssfund.levelrate(p, m=m, operation=True)[:m]
    assert term["contribution"].tolist() == approx(
        (term["level_rate"] * p.tax_base[:m] / 100).tolist()
    )
    assert term["supplementary_fund"][m - 1] == approx(0, abs=1e-8)


def test_a_fund_ratio_that_is_not_on_hand_warns():
    assert re.search(
        r"5.09 trillion .*2.56 trillion.*solve --target 3", said(ssfund.fundratio(ratio=3))
    )
    assert "fund is $4 trillion" in said(ssfund.fundratio(ratio=3, reserve=4000))
    assert not ssfund.fundratio(ratio=3, reserve=5092).attrs["warnings"]
    assert not ssfund.fundratio(replace(steady(), reserve=None)).attrs["warnings"]


def test_paths_where_outgo_outgrows_interest_have_no_finite_answer(tr2026):
    for year, count in ((2100, 34), (2075, 59)):  # counted outside this code
        summary = ssfund.simulate(year=year).set_index("measure")
        assert summary.loc["flat_fund_ratio", "never"] == count
        assert set(ssfund.simulate(year=year, reassess=True)["never"]) == {count}
        paths = ssfund.simulate(year=year, reassess=True, per_path=True)
        assert paths.isna().sum().tolist() == [0, count, count, count]
        assert f"On {count / 10}% of the 1,000 paths" in said(paths)
    flat = ssfund.simulate(per_path=True)["flat_fund_ratio"]
    endless = one_path(tr2026, int(flat.isna().argmax()), random_interest=False)
    assert np.isnan(ssfund.ffr(endless, growth_window=5)["tax_increase"][2])
