from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from builders import fund_by_loop, projections, steady
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund


@given(projections())
def test_operations_match_a_plain_loop(p):
    table = ssfund.project(p)
    assert table["reserve_end"].tolist() == approx(fund_by_loop(p).tolist(), abs=1e-7)
    assert table["fund_ratio"][0] == approx(100 * p.reserve / p.outgo[0])


def test_the_first_year_matches_the_trustees_table_of_operations():
    """Table VI.G2 for 2026. Rates to 0.01% of payroll leave about 1 billion in each flow."""
    first = ssfund.project().iloc[0]
    assert first["interest"] == approx(67.0, abs=0.5)
    assert first["reserve_end"] == approx(2357.7, abs=2)


def test_constant_dollars(tr2026):
    real = ssfund.project(constant_dollars=True)
    assert real["payroll"].tolist() == approx((100 * tr2026.payroll / tr2026.cpi).tolist())
    assert real["cost_rate"].tolist() == approx(ssfund.project()["cost_rate"].tolist())


@given(projections(), st.integers(0, 6))
def test_the_rise_and_the_cut_each_leave_a_fund_of_zero(p, delay):
    row = ssfund.solvency(p, years=len(p), start=2030 + delay).iloc[0]
    from_start = np.arange(len(p)) >= delay
    assert fund_by_loop(p, rise=row["tax_increase"] * from_start)[-1] == approx(0, abs=1e-7)
    assert fund_by_loop(p, cut=row["benefit_cut"] * from_start)[-1] == approx(0, abs=1e-7)


@given(projections())
def test_a_rise_by_the_deficit_leaves_the_next_years_outgo(p):
    p = replace(p, tax_timing=0.5)
    short, full = ssfund.solvency(p, years=[5, len(p)])["actuarial_balance"]
    assert fund_by_loop(p, rise=-short)[4] == approx(p.outgo[5])
    assert fund_by_loop(p, rise=-full)[-1] == approx(p.outgo[-1] ** 2 / p.outgo[-2])


def test_a_period_of_one_year(tr2026):
    rise = ssfund.solvency(years=1)["tax_increase"][0]
    assert fund_by_loop(tr2026, rise=rise)[0] == approx(0, abs=1e-9)


def test_no_depletion(cli):
    rich = steady(income=16)
    assert pd.isna(ssfund.solvency(rich)["depletion_year"][0])
    assert cli("solvency --reserve 1e6").rows[0]["depletion_year"] == ""
    assert "not depleted" in cli("solvency --reserve 1e6 --format table").out


def test_a_rise_that_comes_too_late_is_flagged():
    assert "borrow in 2034" in " ".join(ssfund.solvency(start=2040).attrs["notes"])


@given(projections(), st.integers(1, 5))
def test_the_flat_fund_ratio_tax_is_the_stable_tax(p, window):
    rise = ssfund.ffr(p, growth_window=window).set_index("measure")["tax_increase"]
    assert rise["flat_fund_ratio"] == approx(rise["stable"], abs=1e-9)
    fund, growth = fund_by_loop(p, rise=rise["stable"]), p.outgo[-1] / p.outgo[-1 - window]
    assert fund[-1] == approx(fund[-2] * growth ** (1 / window), abs=1e-7)


def test_the_unstable_measure_matches_a_long_projection(tr2026):
    """Run the tail out for 1,900 years, by when 1% a year of discount leaves 1e-8 of it."""
    steps = np.arange(1, 1900)
    payroll, outgo = ((x[-1] / x[-2]) ** steps for x in (tr2026.payroll, tr2026.outgo))
    g, taxed = 1 + tr2026.interest_rate[-1] / 100, tr2026.benefit_tax[-1]
    row = ssfund.ffr().set_index("measure").loc["unstable"]
    tax = tr2026.income[-1] - taxed + row["tax_increase"] / 100 * tr2026.payroll[-1]
    flows = tax * payroll * g**0.518 + (taxed * g**0.625 - tr2026.outgo[-1] * g**0.5) * outgo
    fund = fund_by_loop(tr2026, rise=row["tax_increase"])[-1]
    assert -(flows / g**steps).sum() == approx(fund, rel=1e-5)


@pytest.mark.parametrize("interest", [2.0, 3.0])
def test_growth_that_reaches_interest_has_no_finite_answer(interest):
    table = ssfund.ffr(steady(interest=interest, growth=3))
    rows = table.set_index("measure")
    assert rows.loc[["stable", "unstable"], ["tax_increase", "imbalance"]].isna().all(axis=None)
    assert rows.loc["actuarial_balance", "tax_increase"] > 0
    assert "no finite answer" in table.attrs["warnings"][0]


def test_a_narrow_gap_warns():
    assert "0.63 points" in ssfund.ffr(year=2075).attrs["warnings"][0]
    assert not ssfund.ffr().attrs["warnings"]


@given(projections(), st.integers(1, 4))
def test_flat_and_linear_policies_need_no_later_rise(p, window):
    rise = ssfund.policies(p, growth_window=window).set_index("policy")["increase_after"]
    assert rise[["flat_fund_ratio", "linear"]].tolist() == approx([0, 0], abs=1e-9)


@given(projections())
def test_each_policys_taxes_give_its_fund(p):
    current = 100 * (p.income - p.benefit_tax) / p.payroll
    paths = dict(list(ssfund.policies(p, by_year=True).groupby("policy")))
    for path in paths.values():
        fund = fund_by_loop(p, rise=path["tax_rate"].to_numpy() - current)
        assert path["reserve_end"].tolist() == approx(fund.tolist(), abs=1e-7)
    assert paths["paygo"]["reserve_end"].min() >= 0
    steps = np.diff(paths["linear"]["tax_rate"] - current, prepend=0)
    assert steps.tolist() == approx([0] + [steps[1]] * (len(p) - 1), abs=1e-9)


def test_the_sustainable_tax_holds_the_fund_ratio():
    """On steady data, switch to it at the horizon and watch the ratio stay put."""
    p = steady(count=60)
    row = ssfund.policies(p, year=2059).set_index("policy").loc["current_law"]
    fund = fund_by_loop(p, rise=(np.arange(60) >= 30) * row["increase_after"])
    assert fund[-1] / p.outgo[-1] == approx(fund[29] / p.outgo[29])


def test_a_package_is_the_sum_of_its_provisions():
    table = ssfund.score(["E2.1", "C1.4"]).set_index("provision")
    # Published: 2.55 and 1.42, each to 0.01.
    assert table.loc["package", "balance_change"] == approx(2.55 + 1.42, abs=0.02)
    assert table.loc["package", "final_year_change"] == approx(table["final_year_change"][:2].sum())
    assert table.loc["E2.1", "shortfall_closed"] == approx(100 * 2.55 / 4.42, abs=0.3)
    assert "interactions" in table.attrs["notes"][0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"provisions": ["E2.1", "E3.1"]}, "both set the taxable maximum"),
        ({"provisions": ["C1.4", "c1.4"]}, "both set"),
        ({"provisions": ["C1.2"], "scenario": "package"}, "C1.4 and C1.2 both set"),
        ({"provisions": ["C1.4"], "data": steady()}, "was scored for tr2026"),
        ({"provisions": ["C14"]}, "did you mean 'C1.4'"),
    ],
)
def test_score_refuses(arguments, message):
    with pytest.raises(ssfund.SsfundError, match=message):
        ssfund.score(**arguments)
