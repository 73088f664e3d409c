from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

import ssfund
from tests.helpers.builders import BORROWING, balance_by_loop, fund_by_loop, schemes, steady

STEPS = ["valuation_period", "reserve", "interest", "payroll", "income_rate", "cost_rate"]


def steps(data, **inputs):
    table = ssfund.reconcile(data, **inputs).set_index("step")
    assert list(table.index) == ["old", *STEPS, "new"]
    return table["change"].dropna().to_dict(), *table["actuarial_balance"][["old", "new"]]


def scaled(p, factor, *names):
    present = (name for name in names if getattr(p, name) is not None)
    return replace(p, **{name: getattr(p, name) * factor for name in present})


def changed(p, step):
    drift = np.linspace(1.02, 1.2, len(p))
    flows = ("income", "benefit_tax", "other_income")
    return {
        "reserve": replace(p, reserve=p.reserve + p.outgo[0]),
        "interest": replace(p, interest_rate=p.interest_rate + drift),
        "payroll": scaled(p, drift, "payroll", "tax_base", "outgo", *flows),
        "income_rate": scaled(p, drift, *flows),
        "cost_rate": scaled(p, drift, "outgo"),
    }[step]


@pytest.mark.parametrize("step", STEPS[1:])
@given(schemes())
def test_a_change_in_one_series_lands_wholly_in_its_step(step, old):
    new = changed(old, step)
    found, before, after = steps([old, new])
    assert (before, after) == approx((balance_by_loop(old), balance_by_loop(new)), abs=1e-9)
    assert found == approx(dict.fromkeys(STEPS, 0) | {step: after - before}, abs=1e-9)


@given(schemes(), schemes(first_year=2033))
def test_the_steps_add_up(old, new):
    new = scaled(
        new,
        old.payroll[3] / new.payroll[0],
        *("payroll", "tax_base", "outgo", "income", "benefit_tax", "other_income", "reserve"),
    )
    found, before, after = steps([old, new])
    assert (before + sum(found.values()), after) == approx((balance_by_loop(new),) * 2, abs=1e-9)


def test_a_later_valuation_that_went_to_plan_moves_only_the_period():
    """The old one ends five years early, and a steady scheme keeps its last rates and growth."""
    old, longer = steady(40), steady(45)
    flows = {n: getattr(longer, n)[5:] for n in ("payroll", "outgo", "income", "interest_rate")}
    new = ssfund.Projection(2035, reserve=fund_by_loop(longer)[4], **flows)
    found, before, after = steps([old, new])
    assert abs(after - before) > 0.1
    assert found == approx(dict.fromkeys(STEPS, 0) | {STEPS[0]: after - before}, abs=1e-9)
    assert "ends in 2069" in " ".join(ssfund.reconcile([old, new]).attrs["notes"])


@pytest.mark.parametrize("reserve", ["--reserve 2812.5", "--reserve 2812.5 --reserve 2561.3"])
def test_the_2016_report_to_the_2026_one(cli, samples, reserve):
    rows = cli(f"reconcile {reserve} --data", samples / "trustees-2016.csv", "--data=tr2026").rows
    old, new = (float(rows[k]["actuarial_balance"]) for k in (0, -1))
    # The 2016 Report has -2.66; its rates are printed to 0.01.
    assert (old, new) == approx((-2.66, -4.42), abs=0.015)


def test_a_scenario_lands_in_the_steps_it_changes():
    found, before, after = steps(None, scenario=["current-law", "tax-rise"])
    assert found == approx(dict.fromkeys(STEPS, 0) | {"income_rate": after - before}, abs=1e-9)
    own = ssfund.solvency(years=75, scenario="tax-rise")["actuarial_balance"][0]
    assert after == approx(own)


def test_the_sentences_give_the_growth_the_expected_fund_and_the_largest_step():
    old, longer = steady(40), steady(45, cost=18)
    flows = {n: getattr(longer, n)[2:] for n in ("payroll", "outgo", "income", "interest_rate")}
    table = ssfund.reconcile([old, replace(longer, first_year=2032, **flows)])
    notes = " ".join(table.attrs["notes"])
    assert "ends in 2069" in notes
    assert "growing 3.00% a year" in notes
    assert f"a fund of {fund_by_loop(old)[1]:.3g} at the start of 2032" in notes
    cost = table.set_index("step")["change"]["cost_rate"]
    assert table.attrs["findings"][0].endswith(f"step, {cost:+.2f}, comes from cost rates.")


def test_a_positive_balance_that_rests_on_borrowing_says_so(tr2026):
    late = ssfund.load_projection(change=[BORROWING, "benefits: {2070: -20}"])
    table = ssfund.reconcile([tr2026, late])
    assert table["actuarial_balance"].iloc[-1] > 0
    (warning,) = table.attrs["warnings"]
    assert warning.startswith("The new balance rests on borrowing")


def test_a_balance_that_stays_is_not_said_to_move():
    (finding,) = ssfund.reconcile(["tr2026", ssfund.load_projection()]).attrs["findings"]
    assert finding.startswith("The balance is -4.42, and no step")


def test_one_reserve_serves_one_projection_under_two_scenarios():
    found, before, _ = steps(None, scenario=["current-law", "tax-rise"], reserve=9000)
    assert found["reserve"] == approx(0, abs=1e-9)
    assert before == approx(ssfund.solvency(years=75, reserve=9000)["actuarial_balance"][0])


@pytest.mark.parametrize(
    ("data", "inputs", "message"),
    [
        (None, {}, "needs two inputs, not 1"),
        ([steady()] * 3, {}, "needs two inputs, not 3"),
        ([steady(), steady()], {"reserve": 5}, "give --reserve twice"),
        ([steady(), "tr2026"], {}, "give the old one first"),
        (["jp2024", "tr2026"], {}, "two projections of one scheme, in one unit"),
        ([steady(), scaled(steady(), 1000, "payroll", "outgo", "income")], {}, "in one unit"),
    ],
)
def test_refusals(data, inputs, message):
    with pytest.raises(ssfund.SsfundError, match=message):
        ssfund.reconcile(data, **inputs)
