"""Where the reform model ends, it warns or refuses."""

from dataclasses import replace

import pytest

import ssfund
from ssfund import SsfundError
from tests.helpers.reforms import warned


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (["retirement_age: {1964: 67, 1976: 69}"], "not years of birth"),
        (["{computation_years: {2030: 40}, who: [disabled]}"], "does not affect those it is for"),
        (["computation_years: {2030: 45}"], "fitted to 40"),
        (["retirement_age: {2030: 78}"], "checked only up to 73"),
        (["tax_above_maximum: {start: 2030, rate: 40}"], "no avoidance"),
        (["taxable_share: {percent: {2030: 80}, credit: 15}"], "its credit does nothing"),
        (["taxable_maximum: {extra_growth: {2030: 0.1}, until_share: 95}"], "until_share does no"),
        (["equities: {share: {2030: 0.4}, real_return: 5.8}"], "in percent"),
    ],
)
def test_the_model_says_where_it_ends(changes, words):
    assert words in warned(*changes)
    assert words in " ".join(ssfund.score(changes).attrs["warnings"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (["{tax_rate: {2030: 1}, who: [retired]}"], "who goes with a lever on benefits"),
        (["who: [retired]"], "who needs a lever in the same entry"),
        (["{cola: {2030: 1}, who: [retird]}"], "did you mean 'retired'"),
        (["{cola: {2030: 1}, who: [retired]}", "{cola: {2031: 1}, who: retired}"], "set twice"),
        (["flat_increase: {percent: {2030: 5}, ages: [85, 81]}"], "the first and the last"),
        (["taxable_maximum: {until_share: 90}"], "extra_growth, dollars or both"),
        (
            ["taxable_maximum: {dollars: {2030: 3e5}, extra_growth: {2028: 0, 2032: 1}}"],
            "must start after that, not in 2029",
        ),
        (["formula: {factors: [93, 32, 15], start: 2030, end: 2029}"], "before its start in 2030"),
        (["formula: {factors: [9, 3, 1], start: 2030, full: 2035, end: 2033}"], "it is full in"),
        (["tax_above_maximum: {start: 2030, credit: full}"], "credit must be a number"),
        (["tax_above_maximum: {start: 2030, rate: {2030: 200}}"], "less than or equal to 100"),
        (["pension_age: {2030: 67}"], "the nearest that works here is retirement_age"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(SsfundError, match=message):
        warned(*changes)


def test_levers_on_data_that_already_holds_changes_are_warned_of():
    ended = "tax_above_maximum: {start: 2027}"
    for first in (ended, "cola: {2027: -1}"):
        data = ssfund.project(change=first)
        assert "counts twice" in warned(first, data=data, reform_model="us2026")
    assert "counts twice" not in warned(ended, data=ssfund.project(), reform_model="us2026")


def test_a_wider_base_at_a_rate_that_is_not_the_laws_is_warned_of(tr2026):
    whole_income = {"data": replace(tr2026, benefit_tax=None), "reform_model": "us2026"}
    assert "payroll tax of 13.4% in 2100" in warned(
        "tax_above_maximum: {start: 2027}", **whole_income
    )
    for fund in ("oasdi", "oasi", "di"):
        assert not warned("tax_above_maximum: {start: 2027}", fund=fund, alternative="high")


@pytest.mark.parametrize(
    ("change", "warns"),
    [
        ("taxable_maximum: {extra_growth: {2095: 5}}", True),
        ("taxable_maximum: {extra_growth: {2095: 5, 2099: 5, 2100: 0}}", False),
        ("tax_above_maximum: {start: 2027, above: 3000000}", True),
        ("tax_above_maximum: {start: 2027, above: 400000}", False),
    ],
)
def test_a_base_that_is_still_widening_is_still_phasing_in(change, warns):
    assert (
        "still phasing in" in " ".join(ssfund.policies(change=change).attrs["warnings"])
    ) == warns


def test_a_lever_that_starts_too_late_says_so():
    assert "too late to change anything by 2100" in warned("cola: {2100: -1}")
    assert not warned("old_age_benefits: {from_age: 80, percent: {2100: -1}}")
