"""Payable benefits are those of a fund that never borrows."""

import numpy as np
from hypothesis import given
from pytest import approx

import ssfund
from ssfund.fund.outcome import Debt
from tests.helpers.builders import fund_by_loop, schemes

LATE_RISE = "tax_rate: {2036: 5}"


@given(schemes())
def test_the_years_of_cuts_are_those_in_which_a_fund_that_never_borrows_is_empty(p):
    with_debt = np.append(p.reserve, fund_by_loop(p))
    fund, is_empty = p.reserve, []
    for k, growth in enumerate(1 + p.interest_rate / 100):
        fund = fund * growth + with_debt[k + 1] - with_debt[k] * growth
        is_empty.append(fund < 0)
        fund = max(fund, 0)
    payable = ssfund.project(p)["payable"]
    covered = 100 * (p.income - p.benefit_tax) / (p.outgo - p.benefit_tax)
    assert payable.tolist() == approx(np.where(is_empty, np.minimum(covered, 100), 100))


def test_cuts_before_a_late_rise_leave_no_debt_to_repay():
    table = ssfund.project(change=LATE_RISE).set_index("year")
    assert table.index[table["payable"] < 100].tolist() == [2034, 2035, 2100]
    assert table["reserve_end"][2095] < 0
    assert (
        "With cuts in 2034-2035, 2100, it pays in full in the other" in table.attrs["findings"][0]
    )
    assert ssfund.solvency(change=LATE_RISE, years=70)["payable_at_end"][0] == 100
    earners = ssfund.earners(year=2095, change=LATE_RISE)
    assert earners["reformed_payable"].equals(earners["reformed"])


def test_debt_through_a_year_includes_that_year():
    assert Debt((2034, 2035, 2036)).through(2035).years == (2034, 2035)
