"""A formula that lapses, a maximum in two stages, and a change to what another leaves."""

import pytest
from pytest import approx

import ssfund
from ssfund import load_projection
from tests.helpers.reforms import change_for, reform, scored, warned

TENTH_MORE = "formula: {{factors: [99, 35.2, 16.5], start: 2027, end: 2036, on_rolls: {}}}".format


def test_a_formula_on_the_rolls_lapses_for_everyone(tr2026):
    ratio = load_projection(change=TENTH_MORE("true")).outgo / tr2026.outgo
    assert ratio == approx([1] + [1.1] * 10 + [1] * 64)
    at = [change_for("low", TENTH_MORE("true"), year=2030, age=age) for age in (71, 72)]
    assert at == approx([10, 0])
    assert ssfund.score(TENTH_MORE("true"))["what"][0].endswith("lapses for everyone after 2036")


def test_any_other_stays_with_those_who_got_it():
    same = "new_benefits: {2027: 10, 2036: 10, 2037: 0}"
    assert load_projection(change=TENTH_MORE("false")).outgo == approx(
        load_projection(change=same).outgo
    )


def test_a_maximum_in_dollars_and_then_faster_than_wages():
    change = "taxable_maximum: {dollars: {2027: 215000, 2030: 303000}, extra_growth: {2031: 0.5}}"
    law = reform(change).laws["retired"]
    maximum = dict(zip(law.years, law.maximum_ratio * law.economy.maximum(law.years), strict=True))
    wages = law.economy.awi(2038) / law.economy.awi(2028)
    assert [maximum[year] for year in (2026, 2027, 2030, 2040)] == approx(
        [184500, 215000, 303000, 303000 * wages * 1.005**10]
    )
    assert "$303,000 by 2030, and then grows 0.5% a year faster" in ssfund.score(change)["what"][0]


@pytest.mark.parametrize("name", ["H2", "H5", "H9"])
def test_tax_on_benefits_scales_what_a_provision_leaves(name):
    both = load_projection(change=[name, "tax_on_benefits: {2026: -40}"])
    assert both.benefit_tax == approx(0.6 * load_projection(change=name).benefit_tax)


def test_a_last_bracket_that_hardly_anyone_reaches():
    fourth = "formula: {{factors: [90, 32, 15, 0], bend_points: [1286, 7749, {}], start: 2027}}"
    assert scored(fourth.format(14024)) == approx(0, abs=0.001)
    assert "bracket from $14,024 does next to nothing" in warned(fourth.format(14024))
    assert scored(fourth.format(12000)) > 0.05
    assert not warned(fourth.format(12000))
