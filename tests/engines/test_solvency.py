from dataclasses import replace

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, projections, steady


@given(projections(), st.integers(0, 6))
def test_the_rise_and_the_cut_each_just_avoid_debt(p, delay):
    row = ssfund.solvency(p, years=len(p), start=2030 + delay).iloc[0]
    from_start, too_late = np.arange(len(p)) >= delay, (fund_by_loop(p)[:delay] < 0).any()
    for size in ({"rise": row["tax_increase"]}, {"cut": row["benefit_cut"]}):
        fund = fund_by_loop(p, **{name: value * from_start for name, value in size.items()})
        if not np.isnan(fund[-1]):  # else no cut is enough
            assert (fund[-1] if too_late else fund[delay:].min()) == approx(0, abs=1e-7)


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


def test_a_period_is_the_projection_cut_there():
    row = ssfund.solvency(steady(40), years=20).iloc[0]
    assert row["end_year"] == 2049
    assert row.tolist() == approx(ssfund.solvency(steady(20)).iloc[0].tolist())
