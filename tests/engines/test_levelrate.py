from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, projections, steady


@given(projections(), st.integers(1, 6), st.integers(1, 2))
def test_the_supplementary_fund_ends_each_term_at_zero(p, m, n):
    table = ssfund.levelrate(p, m=m, n=n, operation=True)
    ends = table["supplementary_fund"][m - 1 :: m]
    assert len(ends) == (len(p) - n) // m
    assert ends.tolist() == approx([0] * len(ends), abs=1e-8)


@given(projections(), st.integers(1, 5))
def test_a_fund_that_starts_short_holds_the_required_reserve_at_the_terms_end(p, m):
    rate = ssfund.levelrate(p, m=m, n=2, reserve=10)["level_rate"][0]
    levied = replace(p, income=rate / 100 * p.payroll, benefit_tax=None, tax_timing=0.5, reserve=10)
    required = ssfund.rollforward(p, n=2)["required_reserve"][m - 1]
    assert fund_by_loop(levied)[m - 1] == approx(required)


def test_the_fund_on_hand_at_a_later_start(tr2026):
    required = ssfund.rollforward().set_index("year").loc[2031, "required_reserve"]
    by_current_law = ssfund.levelrate(start=2032)["shortfall"]
    assert by_current_law[0] == approx(required - fund_by_loop(tr2026)[5])
    assert not by_current_law[1:].any()
    assert ssfund.levelrate(start=2032, reserve=1000)["shortfall"][0] == approx(required - 1000)
    assert ssfund.levelrate(start=2032, reserve=9999)["shortfall"][0] == 0
    unknown = ssfund.levelrate("tr1994", start=2002, n=2)
    assert unknown["shortfall"][0] == 0
    assert "unknown" in " ".join(unknown.attrs["notes"])


@given(projections(), st.integers(1, 6))
def test_moving_terms_include_the_fixed_ones(p, m):
    fixed, moving = ssfund.levelrate(p, m=m), ssfund.levelrate(p, m=m, moving=True)
    assert moving["level_rate"][::m].tolist() == approx(fixed["level_rate"].tolist())


@given(projections(), st.sampled_from([1e-6, 0.37, 1e9]))
def test_rates_do_not_depend_on_the_unit_of_money(p, unit):
    amounts = ("payroll", "outgo", "income", "benefit_tax", "reserve")
    scaled = replace(p, **{name: getattr(p, name) * unit for name in amounts})
    for function, column, arguments in (
        (ssfund.rollforward, "required_rate", {"n": 2}),
        (ssfund.levelrate, "level_rate", {"m": 3}),
        (ssfund.solvency, "actuarial_balance", {}),
        (ssfund.ffr, "tax_increase", {}),
        (ssfund.policies, "sustainable_tax", {}),
        (ssfund.fundratio, "required_rate", {}),
    ):
        ours, theirs = (function(data, **arguments)[column].tolist() for data in (p, scaled))
        assert ours == approx(theirs, rel=1e-8, abs=1e-9)


def test_distant_years_keep_their_precision():
    """After 1,000 years at 9%, values are 1e-38 of the first year's."""
    p = steady(count=1000, interest=9, growth=0)
    rates = ssfund.levelrate(p, m=10, moving=True)["level_rate"]
    assert rates.tolist() == approx([15 / 1.09] * len(rates), rel=1e-10)
