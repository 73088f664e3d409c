"""Each lever's own rules, in each fund and alternative."""

import shutil

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.bundled import DATA
from ssfund.reforms.model.awards import recent_awards, top_ups
from ssfund.reforms.model.claiming import widows_claims
from ssfund.reforms.model.us_cells import us_cells
from ssfund.verification.figures import example_inputs
from tests.helpers.builders import steady
from tests.helpers.reforms import change_for, reform, scored, warned


def test_scores_that_the_model_was_not_built_on():
    rows = ssfund.reproduce("more-levers").set_index("row")
    errors = (rows["computed"] - rows["published"]).abs()
    assert len(rows) == 39
    assert (errors <= np.maximum(0.1, rows["published"].abs() / 10)).all()
    assert errors.median() <= 0.04
    assert rows["computed"]["B3.13"] > 0


@pytest.mark.parametrize(("name", "published"), [("E3.14", 1.56 - 1.92), ("E3.15", 1.52 - 2.00)])
def test_two_published_interactions(name, published):
    table = ssfund.score(example_inputs("trustees-2024")[name])
    assert table["interaction"].iloc[-1] == approx(published, abs=0.07)  # three scores' errors


def test_a_cola_is_never_negative():
    assert scored("cola: {2027: -3}") == scored("cola: {2027: -2.4}") > scored("cola: {2027: -2.3}")
    assert "never negative" in warned("cola: {2027: -3}")
    nominal = [
        ssfund.earners(year=2050, age=age, change="cola: {2027: -5}")["reformed"][2] * 1.024**age
        for age in (70, 90)
    ]
    assert nominal[0] == approx(nominal[1], rel=1e-3)  # the price index has two decimals


@pytest.mark.parametrize("credit", ["", ", credit: 15", ", credit: formula"])
def test_pay_that_is_not_taxed_earns_nothing(credit, tr2026):
    """The earners' values are an independent calculation's."""
    lower = [f"taxable_share: {{percent: {{2027: {share}}}{credit}}}" for share in (75, 60)]
    assert change_for("maximum", lower[0]) == approx(-17.4, abs=0.05)
    assert change_for("high", lower[1]) == approx(-27.4, abs=0.05)
    # Pay falls by 9% and its top bracket earns a third of the mean, so outgo falls about 3%.
    assert load_projection(change=lower[0]).outgo[-1] / tr2026.outgo[-1] == approx(0.97, abs=0.015)


def test_credit_by_the_formula():
    ended = "tax_above_maximum: {{start: 2027, credit: {}}}".format
    fourth = "formula: {factors: [90, 32, 15, 2], bend_points: [1286, 7749, 15375], start: 2027}"
    assert scored(ended("formula")) == approx(scored(ended(15)), abs=0.02)
    # The pay between today's highest AIME and the new bend point still earns 15%.
    assert scored(ended("formula"), fourth) - scored(ended(2)) == approx(-0.04, abs=0.04)
    assert "bracket from $15,375 does nothing" in warned(ended(15), fourth)
    assert "does nothing" not in warned(ended("formula"), fourth)
    one, other = (ssfund.lifetime(year=2075, change=ended(c)) for c in ("formula", 15))
    assert one["benefits_reformed"].tolist() == approx(other["benefits_reformed"].tolist())


@pytest.mark.parametrize("credit", [15, "formula"])
def test_price_indexing_is_continuous_up_to_full_protection(credit):
    ended = f"tax_above_maximum: {{start: 2027, credit: {credit}}}"
    scores = [
        scored(ended, f"price_indexing: {{start: 2033, protect: {protect}}}")
        for protect in (90, 99, 99.9, 100)
    ]
    assert scores == sorted(scores, reverse=True)
    assert scores[1] - scores[3] < 0.04


def test_fewer_computation_years_follow_a_steady_career(tr2026):
    change = "computation_years: {2027: 20}"
    rise = 100 * (load_projection(change=change).outgo[-1] / tr2026.outgo[-1] - 1)
    # The disabled, a sixth of outgo, are exempt, and the highest AIMEs cannot rise.
    assert 0.6 < rise / change_for("medium", change) < 1
    assert "understated" in warned(change)


def test_the_alternatives_have_their_own_wages():
    """A separate stand-in gave +3.38, +3.17 and +2.29, and a benefit of 42,199."""
    alternatives = ("low", "intermediate", "high")
    scores = [scored("price_indexing: {start: 2033}", alternative=a) for a in alternatives]
    assert scores == approx([3.38, 3.17, 2.29], abs=0.11)
    assert ssfund.earners(year=2100, alternative="high")["scheduled"][2] == approx(42199, rel=0.005)
    paired = {"alternative": "high", "reform_model": "us2026"}
    assert "has the wages and prices of tr2026, not of tr2026#high" in warned(
        "cola: {2027: -1}", **paired
    )
    assert not warned("cola: {2027: -1}", alternative="low", fund="oasi")


def test_a_later_retirement_age_moves_cost_to_di():
    later = "retirement_age: {2026: 67, 2032: 68}"
    assert scored(later, fund="di") < -0.05 < 0.5 < scored(later, fund="oasi")
    assert "anyone whom DI pays" in warned("longevity_indexing: {start: 2036}", fund="di")


def test_reallocation_moves_money_and_makes_none():
    def income(fund):
        change = "reallocate: {2027: 0.3}"
        return load_projection(fund=fund, change=change).income - load_projection(fund=fund).income

    assert income("oasi")[1:] == approx(0.003 * load_projection().payroll[1:])
    assert income("oasi") + income("di") == approx(income("oasdi"), abs=1e-9)
    assert "changes nothing in the combined" in warned("reallocate: {2027: 0.3}")
    with pytest.raises(SsfundError, match="between the US funds"):
        warned("reallocate: {2030: 1}", data="jp2024")


def test_those_on_the_rolls_get_a_new_formula_at_once(tr2026):
    formula = "formula: {{factors: [99, 35.2, 16.5], start: 2028, full: 2029, on_rolls: {}}}".format
    ratio = load_projection(change=formula("true")).outgo / tr2026.outgo
    assert ratio[:5] == approx([1, 1, 1.05, 1.1, 1.1])
    assert change_for("low", formula("true"), year=2026, age=70) == approx(10)
    assert change_for("low", formula("false"), year=2026, age=70) == 0


def test_a_flat_increase_is_one_amount_in_equal_steps():
    def added(setting, age):
        table = ssfund.earners(year=2050, age=age, change=f"flat_increase: {setting}")
        return (table["reformed"] - table["scheduled"]).to_numpy()

    by_age = "{percent: {2028: 5}, ages: [81, 85]}"
    economy = reform().outlook
    aime, shares = recent_awards(economy, "retired")
    monthly = economy.formula(aime) @ shares * economy.wage_index(2047)
    full = 0.05 * monthly * (11 + 1.024) / economy.model.cpi(2046) * economy.model.cpi(2026) / 1.024
    for age, share in ((80, 0), (81, 0.2), (83, 0.6), (90, 1)):
        assert added(by_age, age) == approx(share * full, rel=1e-3, abs=1e-6)
    assert added("{percent: {2028: 5}, years_eligible: [19, 23]}", 83) == approx(added(by_age, 83))


PRICES = "price_indexing: {start: 2033}"


def test_a_flat_increase_beside_price_indexing():
    """An independent calculation gives 1,588, where current law's mean PIA would give 2,577."""
    both, alone = (
        ssfund.earners(year=2075, change=changes)["reformed"]
        for changes in ([PRICES, "flat_increase: {percent: {2028: 5}}"], PRICES)
    )
    assert (both - alone).tolist() == approx([1588] * 5, abs=0.5)


@pytest.mark.parametrize(
    "other",
    [
        "price_indexing: {start: 1990}",
        "new_benefits: {1930: -30}",
        "formula: {factors: [72, 25.6, 12], start: 2040, on_rolls: true}",
    ],
)
@pytest.mark.parametrize("fund", ["oasdi", "di"])
def test_a_flat_increase_shrinks_with_the_pias_in_every_cell(other, fund):
    flat = "flat_increase: {percent: {1930: 10}}"

    def by_cell(*changes):
        outgo = reform(*changes).outgo
        cells = dict.fromkeys(us_cells(reform().outlook), 0)
        for each in outgo.payments:
            paid = each.paid_by(fund.upper(), each.outgo(outgo.indexing[each.benefit.law]))
            cells[each.cells] = cells[each.cells] + paid[-1]
        return np.concatenate([paid.ravel() for paid in cells.values()])

    # Each of these scales all the PIAs of a cohort alike, so it scales their mean too.
    assert by_cell(other, flat) * by_cell() == approx(by_cell(other) * by_cell(flat))


def test_a_flat_increase_follows_retirees_pias_whoever_draws_it():
    def added(*others):
        flat = "{flat_increase: {percent: {2028: 10}}, who: [disabled]}"
        with_it, without = (load_projection(fund="di", change=[*others, *c]) for c in ([flat], []))
        return (with_it.outgo - without.outgo)[-1]

    assert added("{new_benefits: {2027: -30}, who: [retired]}") == approx(0.7 * added())
    assert added("{new_benefits: {2027: -30}, who: [disabled]}") == approx(added())


@pytest.mark.parametrize(
    ("who", "ending"),
    [
        ("survivors", "for survivors, but not on what widows get on top of their own benefit"),
        ("retired", "families, and on what widows get on top of their own benefit"),
        ("retired, survivors", "families and survivors"),
    ],
)
def test_who_says_where_widows_top_ups_are(who, ending):
    assert ssfund.score(f"{{benefits: {{2030: 5}}, who: [{who}]}}")["what"][0].endswith(ending)


def test_credits_for_a_later_claim_run_to_the_latest_age():
    assert change_for("low", "latest_age: {2030: 72}", claim_age=72) == approx(
        100 * (140 / 124 - 1)
    )


def test_three_ways_to_one_maximum(tr2026):
    def base(change):
        return load_projection(change=change).tax_base / tr2026.payroll

    capped = base("taxable_maximum: {extra_growth: {2027: 100}, until_share: 88}")
    assert capped == approx(base("taxable_share: {percent: {2027: 88}}"))
    doubled = 2 * reform().outlook.maximum(np.array([2031]))[0]
    assert base({"taxable_maximum": {"dollars": {2031: doubled}}}) == approx(
        base("taxable_maximum: {extra_growth: {2031: 100, 2032: 0}}")
    )
    with pytest.raises(SsfundError, match="both set the level of the maximum"):
        base(["taxable_share: {percent: {2027: 88}}", "taxable_maximum: {dollars: {2031: 3e5}}"])


def test_a_threshold_under_a_raised_maximum_taxes_no_pay_twice(tr2026):
    both = ["taxable_share: {percent: {2027: 95}}", "tax_above_maximum: {start: 2027, above: 2e5}"]
    everything = load_projection(change="tax_above_maximum: {start: 2027}")
    assert load_projection(change=both).tax_base == approx(everything.tax_base)
    assert "so above does nothing" in warned(*both)


def test_an_indexed_threshold_keeps_its_share_and_a_rate_follows_its_schedule(tr2026):
    def share(setting):
        p = load_projection(change=f"tax_above_maximum: {{start: 2030, above: 400000, {setting}}}")
        return p.other_income / p.payroll

    level = share("indexed_from: 2026, rate: 2")
    assert level[6:] == approx(level[-1], rel=0.003)
    assert share("rate: 2")[-1] > 1.5 * level[-1]
    ramp = share("indexed_from: 2026, rate: {2032: 1, 2034: 2}")
    assert ramp[5:9] / level[5:9] == approx([0, 0.5, 0.75, 1], rel=0.01)  # pay falls with the rate


def test_a_widow_keeps_her_floor():
    later = reform("retirement_age: {2030: 80}")
    at = us_cells(later.outlook)[2].dates
    assert us_cells(later.outlook)[2].kind == "widow"
    assert widows_claims(later.outlook.model, later.laws["survivors"], at).factor[-1, 2] == approx(
        0.825
    )


def test_top_ups_have_their_published_share():
    economy = reform().outlook
    aime, shares = recent_awards(economy, "retired")
    own, added = (economy.formula(aime) @ w for w in (shares, top_ups(economy)))
    # They were 6.41 billion a month, and retirees and their families drew 92% of OASI's 123.3.
    assert added / (own + added) == approx(6.41 / (0.92 * 123.3), rel=0.01)
    assert top_ups(economy).sum() == approx(0, abs=0.02)  # a flat rise in all PIAs tops up no more


def test_the_disabled_join_a_cola_at_conversion(tr2026):
    but_disabled = "{cola: {2027: -1}, who: [retired, survivors, converted]}"
    assert scored(but_disabled, fund="di") == 0
    assert 0.85 < scored(but_disabled) / scored("cola: {2027: -1}") < 0.92  # SSA's A8 and A3: 0.89
    assert scored("cola: {2027: -1, who: retired}") == scored("{cola: {2027: -1}, who: [retired]}")


def test_a_score_for_a_memo(tr2026):
    change = ["tax_rate: {2030: 1}", "benefits: {2028: -5}"]
    table, yearly = ssfund.score(change), ssfund.score(change, by_year=True)
    saved = 0.05 * (tr2026.outgo - tr2026.benefit_tax)
    assert table["ten_year_change"][:2].tolist() == approx(
        [tr2026.payroll[4:10].sum() / 100, saved[2:10].sum()]
    )
    gap = 100 * (tr2026.outgo - tr2026.income)[-1] / tr2026.payroll[-1]
    assert (table["final_year_closed"][0], table["end_year"][0]) == approx((100 / gap, 2100))
    last = yearly[yearly["year"] == 2100].set_index("provision").loc["package"]
    cost, taxed = (5 * flow[-1] / tr2026.payroll[-1] for flow in (tr2026.outgo, tr2026.benefit_tax))
    assert last[["cost_rate_change", "income_rate_change", "balance_change"]].tolist() == approx(
        [-cost, 1 - taxed, 1 - taxed + cost]
    )
    assert last["amount"] == approx(tr2026.payroll[-1] / 100 + saved[-1])
    assert np.isnan(ssfund.score(change[0], data=steady(count=9))["ten_year_change"][0])


def test_top_ups_offset_a_rise_in_low_benefits_as_couples_would(tr2026):
    """Every pairing of a husband's AIME with a wife's, one by one."""
    economy, setting = reform().outlook, "{factors: [100, 32, 15], start: 2026, on_rolls: true}"
    (aime, own), (_, his), (_, hers) = (
        recent_awards(economy, g) for g in ("retired", "men", "women")
    )
    old = economy.formula(aime)
    new = old + 0.1 * np.minimum(aime, 1286)
    before, after = (his @ np.maximum(pia[:, None] - pia, 0) @ hers for pia in (old, new))
    share = economy.model.top_up_share
    expected = (1 - share) * (new @ own) / (old @ own) + share * after / before - 1
    retired = us_cells(reform().outlook)[0].share[0].sum()
    p = load_projection(change=f"{{formula: {setting}, who: [retired]}}")
    assert p.outgo[0] / tr2026.outgo[0] - 1 == approx(retired * expected)


def test_a_tax_at_its_own_rate_is_shared_as_the_payroll_tax_is():
    change = "tax_above_maximum: {start: 2027, rate: 3}"
    both, oasi, di = (load_projection(change=change, fund=f) for f in ("oasdi", "oasi", "di"))
    assert oasi.other_income == approx(both.other_income * 10.6 / 12.4)
    assert di.other_income == approx(both.other_income * 1.8 / 12.4)


def test_in_random_futures_only_a_funds_own_benefits_follow_their_index():
    inputs = {"fund": "di", "population": "us2026", "paths": 5, "per_path": True}
    indexed = ssfund.simulate(change="longevity_indexing: {start: 2036}", **inputs)
    assert indexed["cost_rate"].tolist() == approx(ssfund.simulate(**inputs)["cost_rate"].tolist())


def test_a_users_folder_comes_before_a_name_that_was_bundled_later(tmp_path, monkeypatch, write):
    shutil.copytree(DATA / "reforms/us2026", tmp_path / "us2026-high")
    monkeypatch.chdir(tmp_path)
    scenario = write("s.yaml", "reform_model: us2026-high")
    for inputs in ({"reform_model": "us2026-high"}, {"scenario": scenario}):
        assert ssfund.earners(**inputs).equals(ssfund.earners())


def test_a_falling_maximum_stops_at_its_share():
    fall = load_projection(change="taxable_maximum: {extra_growth: {2027: -2}, until_share: 75}")
    at_once = load_projection(change="taxable_share: {percent: {2027: 75}}")
    assert fall.tax_base[-40:] == approx(at_once.tax_base[-40:])
    assert not fall.warnings
