"""Where a lever meets another change, another setting of its own, or the edge of the data."""

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from tests.helpers.builders import steady
from tests.helpers.reforms import GERMANY
from tests.helpers.schemes import KOREA, said

MEANS = "means_test: {{start: {}, from: 60000, full: 180000, cut: {}}}"
SLIDE = "demographic_indexing: {{start: 2030, follows: workers, extra: {}}}"


def warned(*changes, **inputs):
    return " ".join(load_projection(change=changes, **inputs).warnings)


@pytest.mark.parametrize(
    ("dollars", "growth", "share"),
    [(300000, -2, 85), (150000, 2, 81), (300000, -2, 80), (150000, 2, 88)],
)
def test_a_maximum_starts_at_its_dollars_and_stops_at_its_share(dollars, growth, share):
    start = f"dollars: {{2027: {dollars}}}"
    both = f"taxable_maximum: {{{start}, extra_growth: {{2028: {growth}}}, until_share: {share}}}"
    base = load_projection(change=both).tax_base
    assert base[1] == approx(load_projection(change=f"taxable_maximum: {{{start}}}").tax_base[1])
    at_share = load_projection(change=f"taxable_share: {{percent: {{2027: {share}}}}}").tax_base
    assert base[-20:] == approx(at_share[-20:])


def test_a_means_test_gives_its_lines_at_todays_wages():
    far = load_projection(change=MEANS.format(2055, 50))
    warning, known_error = far.warnings
    assert known_error.startswith("What means_test saves is likely too large")
    low, high = (word.strip("$,").replace(",", "") for word in warning.split() if "$" in word)
    today = f"means_test: {{start: 2055, from: {low}, full: {high}, cut: 50, indexed_from: 2026}}"
    same = load_projection(change=today)
    assert same.outgo == approx(far.outgo, rel=3e-4)  # the lines are rounded to $100
    assert same.warnings == (known_error,)
    assert "At 2026 wages" in " ".join(load_projection(change=MEANS.format(2033, 50)).notes)


def test_in_todays_dollars_a_later_means_test_saves_less():
    changes = (MEANS.format(year, "50, indexed_from: 2026") for year in (2026, 2033, 2055))
    first, second, third = (ssfund.score(change)["balance_change"][0] for change in changes)
    assert first > second > third > 0


def test_those_whom_a_means_test_exempts_are_known():
    cola, years = "cola: {2027: -0.3}", [2035, 2062, 2063]
    table = ssfund.earners(change=[MEANS.format(2060, 50), cola], year=years)
    exempt = table["year"] < 2063  # first eligible at 62
    assert table["change"][exempt].equals(ssfund.earners(change=cola, year=years)["change"][exempt])
    assert table["change"][~exempt].isna().all()
    assert "unknown for those who turn 65 in 2063." in said(table, "warnings")


def test_a_cut_of_nothing_is_known():
    table = ssfund.earners(change=MEANS.format(2030, 0))
    assert (table["change"] == 0).all()
    assert "unknown" not in said(table, "warnings")


def test_a_tax_that_starts_after_a_life_is_known():
    tax = "investment_tax: {start: 2090, rate: 12.4, above: 200000}"
    changes = ssfund.lifetime(change=tax, year=[2035, 2075]).set_index("year")["taxes_change"]
    assert ((changes[2035] == 0).all(), changes[2075].isna().all()) == (True, True)


def test_a_top_bracket_beside_a_provision_that_credits_all_pay():
    formula = "formula: {factors: [90, 32, 15, 0], bend_points: [1286, 7749, 14024], start: 2027}"
    assert "ignores the formula's new top bracket" in warned(formula, "E2.2")
    assert "No one's" not in warned(formula, "E2.2")
    assert "No one's" in warned(formula, "E2.1")


def test_two_formulas_in_turn_are_refused_with_the_reason():
    with pytest.raises(SsfundError, match="even if their years do not overlap"):
        warned(
            "formula: {factors: [93, 32, 15], start: 2027, end: 2036, on_rolls: true}",
            "formula: {factors: [90, 32, 10], start: 2037}",
        )


def test_a_floor_on_inflation_that_no_one_gave():
    def warnings(**more):
        rule = "demographic_indexing: {start: 2035, follows: dependency}"
        return warned(rule, data=steady(), population=KOREA | more)

    rate = float(warnings().split("assumes inflation of ")[1].split("%")[0])
    outgo = [
        load_projection(steady(), change=SLIDE.format(3), population=KOREA | more).outgo
        for more in ({}, {"central": {"inflation": rate}})
    ]
    assert outgo[0] == approx(outgo[1], rel=3e-3)  # half a digit of the rate, over 40 years
    assert "assumes inflation" not in warnings(central={"inflation": 2})
    assert "assumes inflation" not in warned(GERMANY)


@pytest.mark.parametrize(
    ("other", "is_unseen"),
    [
        ("A2", True),
        ("B1.2", True),
        ("price_indexing: {start: 2030}", True),
        ("longevity_indexing: {start: 2030}", True),
        ("cola_cap: {start: 2027, percentile: 75}", True),
        ("flat_benefit: {start: 2027, dollars: 1995, follows: prices}", True),
        ("flat_benefit: {start: 2027, dollars: 1995, follows: wages}", False),
        ("cola: {2027: -0.5}", False),
        ("E2.1", False),
    ],
)
def test_changes_that_the_floor_does_not_see(other, is_unseen):
    assert ("does not see" in warned(SLIDE.format(2.4), other)) == is_unseen


@pytest.mark.parametrize("window", [1, 5])
def test_a_slide_with_an_end_is_not_carried_on_for_ever(window):
    def ffr(end):
        return ssfund.ffr(change=end and SLIDE.format(f"1, end: {end}"), growth_window=window)

    at_horizon, later = ffr(2100), ffr(2120)
    assert at_horizon["outgo_growth"][2] == approx(ffr(None)["outgo_growth"][2])
    assert "still phasing in" not in said(at_horizon, "warnings")
    assert "still phasing in" in said(later, "warnings")


def test_a_slide_with_no_end_is():
    assert (
        ssfund.ffr(change=SLIDE.format(1))["outgo_growth"][2]
        < ssfund.ffr()["outgo_growth"][2] - 0.9
    )


def test_a_slide_cannot_start_before_the_data():
    with pytest.raises(SsfundError, match=r"starts in 2010.*start it in 2026 or later"):
        warned("demographic_indexing: {start: 2010, follows: dependency}")
    frame = ssfund.project(steady())[["year", "payroll", "outgo", "income", "interest_rate"]]
    with pytest.raises(SsfundError, match="start it in 2035 or later"):
        warned(GERMANY, data=frame, first_year=2035, reserve=100, population=KOREA)


def test_the_floor_away_from_the_central_path():
    rule = SLIDE.format(2.3)
    assert "floor" not in warned(rule)
    warnings = ssfund.sensitivity(change=rule).attrs["warnings"]
    assert np.any([text.startswith("fertility -") and "its floor" in text for text in warnings])
    assert "only for the central one" in said(ssfund.simulate(change=rule, paths=2), "notes")
