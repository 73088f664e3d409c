"""Changes compound, and a tax rate applies to the final base."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.scenarios.provisions import provisions
from tests.helpers.builders import scored_changes


@given(scored_changes, st.randoms())
def test_the_order_of_changes_does_not_matter(write, changes, random):
    rates = write("r.csv", "year,cost_rate_change,income_rate_change\n2030,-1,0.5\n")
    changes = [*changes, f"rates: {rates}"]
    one, other = (
        load_projection(change=c) for c in (changes, random.sample(changes, len(changes)))
    )
    for name in ("outgo", "income", "benefit_tax", "interest_rate"):
        assert getattr(one, name) == approx(getattr(other, name), rel=1e-12)


@pytest.mark.parametrize("name", provisions())
def test_a_provision_alone_gives_ssas_yearly_changes(tr2026, name):
    p, scored = load_projection(change=name), provisions()[name]
    for flow, points in (("outgo", scored.cost), ("income", scored.income)):
        change = 100 * (getattr(p, flow) - getattr(tr2026, flow)) / tr2026.payroll
        assert change == approx([points[year] for year in p.years], abs=1e-9)


def test_independent_calculations_of_packages():
    """Computed outside this code. The tax on benefits compounds in more than one way: 0.03."""
    cuts = ssfund.score(["B1.2", "C1.4", "A2", "B4.2"]).iloc[-1]
    assert (cuts["balance_change"], round(cuts["shortfall_closed"])) == approx((4.09, 93), abs=0.03)
    taxes = ssfund.score(["E2.1", "E1.4"]).iloc[-1]
    assert (taxes["balance_change"], taxes["years_in_debt"]) == approx((4.30, 0), abs=0.03)
    assert ssfund.solvency(change="E2.1")["tax_increase"][2] == approx(1.41, abs=0.005)
    assert ssfund.stepwise(change="E2.1")["level_rate"][0] == approx(12.8, abs=0.05)


def test_a_provision_is_a_share_of_outgo_under_other_assumptions(tr2026):
    before, after = (load_projection(scenario="low-fertility", change=c) for c in (None, "B7.5"))
    alone = load_projection(change="B7.5").outgo / tr2026.outgo
    assert after.outgo / before.outgo == approx(alone)
    # SSA's yearly changes are rounded, and outgo includes administration.
    assert alone[-1] == approx(1.05, abs=0.001)


def test_every_rate_that_could_be_enacted_is_on_the_wider_base(tr2026):
    p = load_projection(change="E2.1")
    wider = (p.tax_base / p.payroll)[-1]
    assert (p.payroll == tr2026.payroll).all()
    assert wider == approx(1.2, abs=0.01)  # about 83% of covered earnings are taxable today
    raised = load_projection(change=["E2.1", "tax_rate: {2026: 1}"])
    assert raised.income - p.income == approx(p.tax_base / 100)
    for function in (ssfund.rollforward, ssfund.fundratio):
        table = function(change="E2.1")
        assert table["required_rate"].tolist() == approx(
            (100 * table["required_income"] / p.tax_base[:-1]).tolist()
        )
    moving = ssfund.levelrate(change="E2.1", moving=True)
    assert moving["required_rate"].equals(
        ssfund.rollforward(change="E2.1")["required_rate"][: len(moving)]
    )
    assert ssfund.policies(change="E2.1")["tax_end"][0] == approx(ssfund.policies()["tax_end"][0])
    balancing = ssfund.ffr(change="E2.1")["tax_increase"][0]
    after = ssfund.solvency(change=["E2.1", f"tax_rate: {{2026: {balancing}}}"])
    assert after["actuarial_balance"][2] == approx(0, abs=0.002)  # the tax comes before mid-year


def test_a_change_needs_no_file(write):
    file = write("s.yaml", "changes: [provision: A2, tax_rate: {2030: 1}]")
    expected = ssfund.solvency(scenario=file)
    for change in (["A2", "tax_rate: {2030: 1}"], ["- provision: A2", {"tax_rate": {2030: 1}}]):
        assert ssfund.solvency(change=change).equals(expected)
    on_top = ssfund.solvency(
        scenario=write("a.yaml", "changes: [provision: A2]"), change="tax_rate: {2030:1}"
    )
    assert on_top.equals(expected)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("taxrate: {2030: 1}", "--change 'taxrate: {2030: 1}': unknown key 'taxrate'; did you"),
        ("tax_rate: 1", "--change 'tax_rate: 1': tax_rate must be a schedule"),
        ("tax_rate: {2030: 1", "--change 'tax_rate: {2030: 1': expected ',' or '}'"),
        ("tax_rate: {2030: -13}", "the payroll tax falls below zero in 2030"),
        (["A2", "A3"], "--change: A2 and A3 both set"),
        ("", "--change needs a provision"),
    ],
)
def test_a_bad_change_is_named(change, message):
    with pytest.raises(SsfundError) as refusal:
        ssfund.solvency(change=change)
    assert message in str(refusal.value)


def test_a_change_in_a_saved_projection_stacks_on_its_base():
    twice = load_projection(load_projection(change="E2.1"), change="tax_rate: {2030: 1}")
    once = load_projection(change=["E2.1", "tax_rate: {2030: 1}"])
    assert np.allclose(twice.income, once.income)
