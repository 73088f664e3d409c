"""What `solve` says of an x: values that can be pasted, and the true cause when there is none."""

import re

import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError
from tests.helpers.cases import said


def still_needed(changes, x, **flags):
    filled = [re.sub(r"\bx\b", str(x), change) for change in changes]
    return ssfund.solve(change=filled, **flags)["tax_increase"][0]


def test_a_jump_over_the_goal_is_no_second_answer():
    changes = [
        "tax_rate: {2026: 3.7}",
        "taxable_maximum: {extra_growth: {2027: 2}, until_share: x}",
    ]
    table = ssfund.solve(change=changes)
    assert still_needed(changes, table["value"][0]) == approx(0, abs=1e-6)
    assert "turns back" not in said(table, "warnings")


def test_the_other_changes_need_not_stand_without_x():
    changes = [
        "tax_rate: {2026: 3}",
        "retirement_age: {2026: 67, 2038: x}",
        "earliest_age: {2026: 62, 2038: 68}",
    ]
    table = ssfund.solve(change=changes)
    assert still_needed(changes, table["value"][0]) == approx(0, abs=1e-6)
    assert "against current law" in said(table, "notes")


@pytest.mark.parametrize(
    "changes",
    [
        ["tax_rate: {2026: 3}", "taxable_maximum: {dollars: {2027: x}}"],
        ["tax_above_maximum: {start: 2027}", "tax_rate: {x: 3}"],
    ],
)
def test_the_table_and_the_sentence_give_one_value_that_can_be_pasted(cli, changes):
    outcome = cli("solve --format table", *(f"--change={change}" for change in changes))
    (x,) = re.findall(r"x is (\d+)\. ", outcome.out + outcome.err)
    assert re.search(rf"(?m)^\W*x\W+{x}\W*$", outcome.out)
    assert still_needed(changes, x) <= 0


@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        ("benefits: {2036: x}", {}, "gone in 2034, before x first has an effect in 2036.*--borrow"),
        ("tax_rate: {2040: x}", {}, "gone in 2034, before x first has an effect in 2040"),
        ("tax_rate: {2026: 0, 2044: 0, 2045: x}", {}, "gone in 2034, before .* in 2045"),
        ("tax_rate: {2060: x}", {"year": 2050}, "in 2060, after the last year that counts, 2050"),
    ],
)
def test_an_x_that_comes_too_late(change, flags, message):
    with pytest.raises(SsfundError, match=message):
        ssfund.solve(change=change, **flags)


def test_the_advice_to_borrow_gives_the_plain_answer():
    plain = ssfund.solve(start=2036, borrow=True)["benefit_cut_alone"][0]
    assert ssfund.solve(change="benefits: {2036: x}", borrow=True)["value"][0] == approx(-plain)


@pytest.mark.parametrize(
    ("change", "flags", "first", "says_so"),
    [
        ("tax_rate: {x: 6}", {}, 2026, True),
        ("tax_rate: {x: 6}", {"start": 2030}, 2030, False),
        ("tax_rate: {2030: 4, x: 7}", {}, 2030, False),
    ],
)
def test_the_year_from_which_deficits_count(change, flags, first, says_so):
    table = ssfund.solve(change=change, no_deficit=True, **flags)
    assert f"never falls in {first}-2100" in said(table)
    assert ("deficits count from 2026" in said(table, "notes")) == says_so


def test_an_effect_that_moves_in_steps_has_round_values_and_a_tightest_year():
    changes = ["tax_rate: {2026: 4}", "cola_cap: {start: 2027, percentile: x}"]
    table = ssfund.solve(change=changes)
    x, short = re.search(r"x is (\d+\.\d\d)\. .* (\d+\.\d\d) is not enough", said(table)).groups()
    assert still_needed(changes, x) <= 0 < still_needed(changes, short)
    assert "least to spare is 2100" in said(table)


def test_a_steep_effect_is_still_met_exactly():
    table = ssfund.solve(change="interest: {2026: x}", borrow=True)
    assert "not enough" not in said(table)
    assert table["binding_year"][0] == 2100


@pytest.mark.parametrize(
    "changes",
    [
        ["tax_rate: {2026: 4.6}", "taxable_maximum: {dollars: {x: 300000}}"],
        ["tax_rate: {2026: 5}", "tax_above_maximum: {start: 2027, above: x}"],
    ],
)
def test_a_value_that_was_only_tried_is_not_called_the_smallest(changes):
    table = ssfund.solve(change=changes)
    assert "smallest" not in said(table) + said(table, "warnings")
    assert "31622800000" not in said(table)


def test_the_range_ends_at_the_users_own_number():
    table = ssfund.solve(change="means_test: {start: 2027, from: x, full: 180000, cut: 10}")
    assert "from 0 to 180000 gives" in said(table)
