"""What the years after a horizon rest on."""

import pytest
from pytest import approx

import ssfund

PHASING = "still phasing in"


def rises(**inputs):
    return ssfund.ffr(**inputs).set_index("measure")["tax_increase"]


def warned(table):
    return " ".join(table.attrs["warnings"])


@pytest.mark.parametrize(
    ("change", "unstable", "stable"),
    [("benefits: {2050: 0, 2100: -20}", 2.376, 3.019), ("benefits: {2100: -1}", 4.443, 5.175)],
)
def test_a_phase_in_is_no_trend(change, unstable, stable):
    """The values are an independent calculation's, to three decimals."""
    found = rises(change=change)
    assert (found["unstable"], found["stable"]) == approx((unstable, stable), abs=5e-4)
    policies = ssfund.policies(change=change).set_index("policy")
    rise = policies["tax_start"]["flat_fund_ratio"] - policies["tax_start"]["current_law"]
    calm = ssfund.simulate(change=change, paths=1, volatility=0, growth_window=1, per_path=True)
    assert (rise, calm["flat_fund_ratio"][0]) == approx((stable, stable), abs=5e-4)


@pytest.mark.parametrize("change", ["new_benefits: {2090: -20}", "C1.2", "benefits: {2100: 9}"])
def test_growth_after_the_horizon_is_current_laws(change):
    assert ssfund.ffr(change=change)["outgo_growth"][3] == approx(ssfund.ffr()["outgo_growth"][3])


@pytest.mark.parametrize("change", ["price_indexing: {start: 2033}", "B1.2"])
def test_indexing_goes_on(change):
    """Real wages grow 1.13% a year. B1.2 spares the lowest earners, and so about half of that."""
    lost = ssfund.ffr()["outgo_growth"][3] - ssfund.ffr(change=change)["outgo_growth"][3]
    assert lost == approx(0.5 if change == "B1.2" else 1.15, abs=0.06)


def test_the_final_fund_does_not_repeat_a_last_step(tr2026):
    next_outgo = ssfund.project(change="benefits: {2100: -20}")["outgo"].iloc[-1]
    next_outgo *= tr2026.outgo[-1] / tr2026.outgo[-2]
    rise = ssfund.solve(change="benefits: {2100: -20}")["tax_increase"][0]
    both = ["benefits: {2100: -20}", {"tax_rate": {2026: rise}}]
    assert ssfund.project(change=both)["reserve_end"].iloc[-1] == approx(next_outgo)


@pytest.mark.parametrize(
    ("change", "year", "warns"),
    [
        ("benefits: {2050: 0, 2100: -20}", 2100, False),
        ("benefits: {2050: 0, 2101: -20}", 2100, True),
        ("benefits: {2050: -20, 2150: -20}", 2100, False),
        ("tax_rate: {2080: 1}", 2075, True),
        ("new_benefits: {2090: -20}", 2100, True),
        ("new_benefits: {2030: -20}", 2100, False),
        ("E1.4", 2040, True),
        ("E1.4", 2060, False),
    ],
)
def test_steps_that_are_still_to_come_are_warned_of(change, year, warns):
    for table in (
        ssfund.ffr(change=change, year=year),
        ssfund.policies(change=change, year=year),
        ssfund.simulate(change=change, year=year, paths=1),
    ):
        assert (PHASING in warned(table)) == warns


def test_a_provision_that_freezes_says_so_and_names_its_lever():
    assert "as the lever price_indexing" in warned(ssfund.ffr(change="B1.2"))
    assert "B1.2 ends in 2100" not in warned(ssfund.solvency(change="B1.2"))
    assert "E2.1 ends in 2100" in " ".join(ssfund.ffr(change="E2.1").attrs["notes"])
