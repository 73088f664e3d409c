"""A reform is charged only to the ages that it reaches."""

import pytest
from pytest import approx

import ssfund
from ssfund.core.words import money


@pytest.mark.parametrize("ages", ["{2030: 65, 2036: 67}", "{2040: 65, 2046: 70}"])
def test_a_later_pension_age_costs_todays_pensioners_nothing(ages):
    table = ssfund.generations("jp2024", change=f"pension_age: {ages}").set_index("group")
    assert table["net_change"]["retired"] == approx(0, abs=1e-9)
    assert table["net_change"]["working"] > 0
    cohorts = ssfund.generations("jp2024", change=f"pension_age: {ages}", by_cohort=True)
    assert (cohorts["cost"] >= 0).all()


def test_a_large_amount_with_no_unit_is_written_out():
    assert money(8.63e12, "") == "8,630,000,000,000"


def test_an_obligation_that_counts_an_idle_yield_is_not_quoted():
    table = ssfund.generations(change="equities: {share: {2026: 40}, real_return: 5.8}")
    assert "trillion" not in table.attrs["findings"][0]
    assert table["open_group_obligation"][0] < 20_000  # the CSV keeps it
