"""The cap on the COLA and the flat benefit."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.demography.paths import draw
from ssfund.reforms.model.awards import recent_awards
from ssfund.reforms.model.cola_cap import _retirees, kept_under_cap
from ssfund.reforms.model.retirees import own_earnings
from ssfund.reforms.model.us_cells import us_cells
from tests.helpers.reforms import change_for, reform, scored, warned

ROOT = Path(__file__).parents[2]


def cap(percentile=75, **settings):
    return {"cola_cap": {"start": 2027, "percentile": percentile} | settings}


def flat(follows="prices", **settings):
    return {"flat_benefit": {"start": 2027, "dollars": 1995, "follows": follows} | settings}


def outgo(*changes, **inputs):
    return load_projection(change=list(changes), **inputs).outgo


@pytest.mark.parametrize("points", [0, -1])
def test_the_cap_by_following_each_retirees_dollars(points):
    package = reform(cap(60), {"cola": {2030: points}})
    economy, law = package.outlook, package.laws["retired"]
    aime, shares = recent_awards(economy, "retired")
    heads, first = _retirees(economy, law), law.years[0]
    capped, uncapped = {}, {}
    for year in range(1970, 2045):
        capped[year] = uncapped[year] = economy.formula(aime) * economy.wage_index(year)
        cola = economy.model.cpi(year) / economy.model.cpi(year - 1) - 1
        limit = np.inf
        if year >= 2027:
            cola = 0.024 + points / 100 * (year >= 2030)
            pias = np.concatenate([capped[year - n] for n in range(49)])
            people = np.concatenate([heads[year - first, n] * shares for n in range(49)])
            below = np.cumsum(people[pias.argsort()]) / people.sum()
            limit = cola * np.sort(pias)[np.searchsorted(below, 0.6)]
        capped = {c: pia + np.minimum(cola * pia, limit) for c, pia in capped.items()}
        uncapped = {c: pia * (1 + cola) for c, pia in uncapped.items()}
    kept = kept_under_cap(economy, law, law, own_earnings(economy, law), 1)
    for cohort in (2005, 2026, 2040):
        lost = 1 - (capped[cohort] @ shares) / (uncapped[cohort] @ shares)
        # The model interpolates between its points, and the price index has two decimals.
        assert 1 - kept[2045 - first, cohort - first] == approx(lost, rel=0.005)


def test_the_cap_ranks_those_who_have_claimed():
    package = reform(cap())
    heads = _retirees(package.outlook, package.laws["retired"])[-75]
    people = package.outlook.forecast.people[0].sum(axis=0)
    assert heads[8:] == approx(people[70:])
    assert 0.2 < heads[0] / people[62] < 0.35  # about a quarter of awards are at 62


def test_all_who_are_above_the_cap_get_one_rise_in_dollars():
    def rises(*changes):
        years = [
            ssfund.earners(year=2050, age=age, change=list(changes))["reformed"] * 1.024**age
            for age in (70, 71)
        ]
        return (years[1] - years[0]).to_numpy()

    capped, uncapped = rises(cap(50)), rises()
    assert capped[3] == approx(capped[4], rel=1e-3)  # the price index has two decimals
    assert capped[3] < 0.8 * uncapped[3]
    assert capped[:2] == approx(uncapped[:2])


def test_the_first_capped_cola_is_that_of_december(tr2026):
    assert outgo(cap())[:2] == approx(tr2026.outgo[:2], rel=1e-12)
    assert outgo(cap())[2] < tr2026.outgo[2]
    before, december = (change_for("maximum", cap(0), year=2026, age=age) for age in (65, 66))
    # The lowest retiree's COLA is next to nothing, so one month loses nearly all of 2.4%.
    assert (before, december) == approx((0, -2.4 / 12), abs=0.01)


def test_the_cap_has_less_to_take_from_smaller_colas_and_flatter_benefits(tr2026):
    def taken(*others):
        return 1 - outgo(*others, cap())[-1] / outgo(*others)[-1]

    assert taken("cola: {2027: -2.4}") == approx(0, abs=1e-12)
    assert taken(flat()) == approx(0, abs=1e-3)  # all have one PIA at constant prices
    assert 0 < taken("price_indexing: {start: 2033, protect: 30}") < taken() / 2
    assert taken("tax_above_maximum: {start: 2027, credit: 15}") > 1.5 * taken()
    assert taken("formula: {factors: [45, 16, 7.5], start: 2027, on_rolls: true}") == approx(
        taken()
    )


def test_the_cap_takes_as_much_of_a_credit_however_it_is_written():
    ended = "tax_above_maximum: {{start: 2027, credit: {}}}".format
    one, other = (scored(ended(c), cap()) - scored(ended(c)) for c in (15, "formula"))
    assert one == approx(other, rel=0.05)


def test_the_converted_keep_what_the_cap_took_while_they_were_disabled(tr2026):
    disabled, converted, both = (
        tr2026.outgo[-1] - outgo(cap(50, who=who))[-1]
        for who in ("disabled", "converted", ["disabled", "converted"])
    )
    in_di = outgo(fund="di")[-1] - outgo(cap(50, who="disabled"), fund="di")[-1]
    assert disabled > 1.5 * in_di > 0
    assert disabled + converted == approx(both, rel=0.1)  # the model ignores their overlap


def test_a_flat_benefit_is_its_dollars_for_every_earner():
    def monthly(follows, year):
        table = ssfund.earners(year=year, claim_age=67, change=flat(follows))
        return table["reformed"].to_numpy() / (11 + 1.024)

    cpi, wages = reform().outlook.model.cpi, reform().outlook.wage_index
    # In 2026 dollars, with the December in which the next COLA is paid.
    in_2026 = 1995 * cpi(2026) / cpi(2025) / 1.024
    for year in (2040, 2090):
        assert monthly("prices", year) == approx([in_2026] * 5, rel=1e-3)
    real_growth = wages(2087) / (cpi(2086) / cpi(2025))
    assert monthly("wages", 2090) == approx([in_2026 * real_growth] * 5, rel=1e-3)


def test_a_flat_benefit_is_a_formula_that_everyone_exhausts():
    """At 200% of the first $50, all but a few who have no pay to speak of get $100."""
    formula = "formula: {factors: [200, 0], bend_points: [50], start: 2027, full: 2036}"
    assert outgo(flat("wages", dollars=100, full=2036)) == approx(outgo(formula), rel=0.01)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ("formula: {factors: [90, 20, 5], start: 2030}", "formula"),
        ("price_indexing: {start: 2033}", "price_indexing"),
        ("computation_years: {2030: 40}", "computation_years"),
        ("tax_above_maximum: {start: 2027, credit: 15}", "the credit for newly taxed pay"),
    ],
)
def test_a_flat_benefit_makes_the_formula_idle_and_says_so(change, name):
    assert outgo(flat(), change) == approx(outgo(flat()), rel=1e-12)
    assert f"are not affected by {name}." in warned(flat(), change)
    assert outgo(flat(full=2060), change)[40] != approx(outgo(flat(full=2060))[40], rel=1e-4)


def test_a_formula_on_the_rolls_reaches_only_those_from_before_a_flat_benefit():
    formula = "formula: {factors: [99, 35.2, 16.5], start: 2027, on_rolls: true}"
    ratio = outgo(flat(), formula) / outgo(flat())
    assert ratio[[1, -1]] == approx([1.1, 1], abs=0.002)


def test_other_levers_still_act_on_a_flat_benefit():
    assert outgo(flat(), "new_benefits: {2027: -10}") == approx(outgo(flat(dollars=0.9 * 1995)))
    assert scored(flat(), "retirement_age: {2030: 69}") > scored(flat()) + 0.3
    assert scored(flat(), "B2.1") > scored(flat())


@pytest.mark.parametrize("provision", ["B1.2", "B4.2", "B5.2", "E2.2", "E3.1"])
def test_a_score_that_rests_on_the_formula_cannot_join_a_flat_benefit(provision):
    with pytest.raises(SsfundError, match="both set the benefit that pay earns"):
        outgo(provision, flat())


def test_a_flat_benefit_that_follows_prices_does_so_on_each_path(monkeypatch):
    central = reform(
        flat(full=2060),
        "price_indexing: {start: 2030, protect: 30}",
        "longevity_indexing: {start: 2036}",
        "{flat_increase: {percent: {2028: 10}}, who: [disabled]}",
    )
    economy = central.outlook
    drivers, _ = draw(economy.population, economy.drivers, 2026, 0, volatility=1)
    factors = central.response("OASDI")(drivers)
    own = {n: getattr(drivers, n)[..., 3] for n in ("fertility", "k", "wage_level")}
    on_path = replace(central, outlook=economy.with_drivers(replace(drivers, **own)))
    monkeypatch.setattr("ssfund.reforms.model.us.us_cells", lambda _: us_cells(economy))
    # Life expectancy on many paths is interpolated.
    assert factors[:, 3] == approx(on_path.effect("OASDI").outgo, rel=1e-5)
    assert abs(factors[-1, 3] / central.effect("OASDI").outgo[-1] - 1) > 0.01


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (cap(20), "checked only down to the 50th"),
        (cap(0.75), "write 75 for the 75th"),
        (flat(dollars=9000), "is in dollars a month, and $9,000 is above"),
    ],
)
def test_warnings(change, words):
    assert words in warned(change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (flat("cpi"), "follows must be prices or wages, not 'cpi'"),
        ("flat_benefit: {start: 2027, dollars: 1995}", "the key 'follows' is missing"),
        (flat(dollars=23940), "less than or equal to 10000"),
        (flat(full=2026), "before its start"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(SsfundError, match=message):
        outgo(change)


@pytest.mark.parametrize(("number", "words"), [(75, "75th"), (91, "91st"), (12, "12th")])
def test_the_caps_words(number, words):
    assert ssfund.score(cap(number))["what"][0] == (
        f"From 2027 no COLA is larger in dollars than that of the retiree at the {words} percentile"
    )


def test_the_manual_has_the_errors_against_others_scores():
    manual = (ROOT / "docs/methods/reforms.md").read_text("utf-8").replace("−", "-")
    for row in ssfund.reproduce("other-scores").query("kind == 'comparison'").itertuples():
        digits = 2 if row.column == "balance_change" else 0
        error = row.computed / row.published - 1
        assert (
            f"| {row.published:.{digits}f} | {row.computed:.{digits}f} | {error:+.0%} |" in manual
        )
