import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.demography.model import Assumptions
from ssfund.demography.paths import draw
from ssfund.inputs.inputs import load_cases
from ssfund.reading.bundled import DATA
from ssfund.reading.scenarios.provisions import provisions
from ssfund.reforms.model.awards import recent_awards
from ssfund.reforms.model.pay import pay_distribution
from ssfund.reforms.model.us_cells import us_cells
from tests.helpers.builders import balance_by_loop, one_path, steady

# Each lever from a year, at a size from 0 (current law) to 1. A larger size saves more.
LEVERS = {
    "cola": lambda y, s: {y: -s},
    "retirement_age": lambda y, s: {y: 67 + 5 * s},
    "new_benefits": lambda y, s: {y: -30 * s},
    "old_age_benefits": lambda y, s: {"from_age": 80, "percent": {y: -20 * s}},
    "formula": lambda y, s: {"factors": [90, 32 - 9 * s, 15 - 15 * s], "start": y, "full": y + 5},
    "computation_years": lambda y, s: {y: 35 + 8 * s},
    "taxable_share": lambda y, s: {"percent": {y: 82.5 + 17.5 * s}, "credit": 5},
    "tax_above_maximum": lambda y, s: {"start": y, "above": 300_000, "rate": 12 * s},
    "tax_on_benefits": lambda y, s: {y: 50 * s},
    "transfer": lambda y, s: {y: s},
    "price_indexing": lambda y, s: {"start": y, "protect": 100 - 100 * s},
    # The first of these saves about nothing, and the second has no size.
    "earliest_age": lambda y, s: {y: 62 + 4 * s},
    "longevity_indexing": lambda y, s: {"start": y},
}
years, sizes = st.integers(2026, 2070), st.floats(0, 1).map(lambda size: round(size, 3))
quick = settings(max_examples=4)


def lever(name, year=2030, size=0.5):
    return {name: LEVERS[name](year, size)}


def flows(p):
    return np.array([p.outgo, p.income, p.benefit_tax])


def reform(*changes, assumptions=None):
    (case,) = load_cases(None, {"change": changes})
    return case.models.reform(case.levers, assumptions or Assumptions(), 75)


@pytest.mark.parametrize("name", list(LEVERS)[:-2])
@quick
@given(years, sizes, sizes)
def test_a_larger_cut_never_saves_less(name, year, one, other):
    less, more = (load_projection(change=lever(name, year, s)) for s in sorted((one, other)))
    assert balance_by_loop(more) >= balance_by_loop(less) - 1e-9


@pytest.mark.parametrize("name", LEVERS)
@quick
@given(years)
def test_nothing_changes_before_the_first_year_and_something_after(tr2026, name, year):
    ratio = flows(load_projection(change=lever(name, year))) / flows(tr2026)
    assert ratio[:, : year - 2026] == approx(1, abs=1e-12)
    assert np.abs(ratio[:, year - 2026 : year - 2026 + 2] - 1).max() > 1e-7


@settings(max_examples=12)
@given(
    st.dictionaries(st.sampled_from(list(LEVERS)), st.tuples(years, sizes), min_size=2),
    st.randoms(),
)
def test_a_package_is_the_same_in_any_order(package, random):
    changes = [lever(name, *when) for name, when in package.items()] + [
        "B5.2",
        "benefits: {2040: -3}",
    ]
    one, other = (
        load_projection(change=c) for c in (changes, random.sample(changes, len(changes)))
    )
    assert flows(one) == approx(flows(other), rel=1e-12)


@quick
@given(st.floats(1, 2.5), st.floats(-1, 1))
def test_the_cells_add_up_to_outgo(fertility, wages):
    moved = Assumptions(fertility={2030: fertility}, wage_growth_change={2030: wages})
    cells = us_cells(reform(assumptions=moved).outlook)
    assert sum(kind.share.sum(axis=(1, 2)) for kind in cells) == approx(1)
    assert min(kind.share.min() for kind in cells) >= 0


def test_the_cells_have_the_funds_costs_and_the_supplements_kinds(tr2026):
    shares = {kind.kind: kind.share.sum(axis=(1, 2)) for kind in us_cells(reform().outlook)}
    oasi, di = (load_projection(fund=fund).outgo for fund in ("oasi", "di"))
    assert shares["disabled"] == approx(di / (oasi + di))
    # In December 2024 widows drew 5.7% of OASI's benefits, and young survivors 2.2%.
    first = {kind: 100 * share[0] / (1 - shares["disabled"][0]) for kind, share in shares.items()}
    assert (first["widow"], first["survivor"]) == approx((5.7, 2.2), abs=0.15)


def test_levers_on_the_cells_by_brute_force(tr2026):
    changes = ["cola: {2030: -0.5}", "new_benefits: {2040: -10}", lever("old_age_benefits", 2045)]
    year, expected = 2050, 0
    for cells in us_cells(reform().outlook):
        for (a, o), share in np.ndenumerate(cells.share[year - 2026]):
            eligible = year - max(cells.ages[a] - cells.onsets[o], 0)
            colas = (101.9 / 102.4) ** (year - max(eligible, 2030))
            expected += (
                share
                * colas
                * (0.9 if eligible >= 2040 else 1)
                * (0.9 if cells.ages[a] >= 80 else 1)
            )
    p = load_projection(change=changes)
    assert (p.outgo / tr2026.outgo)[year - 2026] == approx(expected)
    funds = [load_projection(change=changes, fund=fund).benefit_tax for fund in ("oasi", "di")]
    assert p.benefit_tax == approx(sum(funds), rel=1e-4)  # each fund's rates are rounded


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("formula: {factors: [81, 28.8, 13.5], start: 2030}", "new_benefits: {2030: -10}"),
        (
            "formula: {factors: [45, 16, 7.5], start: 2030, full: 2034}",
            "new_benefits: {2029: 0, 2034: -50}",
        ),
        (
            "formula: {factors: [90, 32, 32, 15], bend_points: [1286, 3000, 7749], start: 2030}",
            None,
        ),
        ("old_age_benefits: {from_age: 0, percent: {2030: 5}}", "benefits: {2030: 5}"),
        (
            "taxable_share: {percent: {2027: 100}, credit: 15}",
            "tax_above_maximum: {start: 2027, credit: 15}",
        ),
        ("tax_above_maximum: {start: 2027, above: 100000}", "tax_above_maximum: {start: 2027}"),
    ],
)
def test_two_ways_to_write_one_reform(one, other):
    assert flows(load_projection(change=one)) == approx(
        flows(load_projection(change=other)), rel=1e-6
    )


def test_a_tax_at_its_own_rate_leaves_the_base_narrow():
    whole, own = (
        load_projection(change=f"tax_above_maximum: {{start: 2027{r}}}")
        for r in ("", ", rate: 12.4")
    )
    # The data's own rate is a little under the statutory 12.4%.
    assert own.income == approx(whole.income, rel=3e-3)
    assert (own.tax_base <= own.payroll).all()
    # All pay is 1 / 0.825 of taxable pay, less the employer's 6.2% of the added part.
    added = 1 / 0.825 - 1
    assert (whole.tax_base / whole.payroll)[1:] == approx(1 + added * (1 - 6.2 / 101.45))


def test_the_wages_keep_the_bands_totals_and_the_taxable_share():
    model = reform().outlook.model
    pay, earners = pay_distribution(model)
    assert np.minimum(pay, 1) @ earners / (pay @ earners) == approx(0.825)
    low = pay < 100_000 / 160_200
    assert (earners[low].sum(), 160_200 * pay[low] @ earners[low]) == approx(
        (123_123_925, 5_065_039_838_000), rel=1e-6
    )


def test_the_formula_gives_back_the_awards_and_the_highest_benefit():
    economy = reform().outlook
    formula, (aime, shares) = economy.formula, recent_awards(economy, "retired")
    assert formula(np.array([1286, 7749])) == approx([1157.4, 3225.56])
    assert aime.max() < economy.maximum_aime == approx(2.45 * 69846.57 / 12, rel=0.02)
    # Retired workers' awards of 2024 averaged 2,068 a month after a mean reduction of about 7%.
    assert formula(aime) @ shares == approx(2068 / 0.93 * 1.048, rel=0.05)


def test_ssas_scores():
    rows = ssfund.reproduce("levers").set_index("row")
    errors = (rows["computed"] - rows["published"]).abs()
    assert (len(rows), set(rows.index[rows["kind"] == "input"])) == (19, {"B4.2", "C1.4"})
    assert errors.max() <= 0.10
    assert errors[rows["kind"] == "recomputed"].median() <= 0.04


@pytest.mark.parametrize(
    ("package", "interaction"),
    [("E2.1 E1.4", 0.28), ("B1.2 C1.4 A3", -0.40), ("E2.2 B1.2", 0.30), ("E2.1 C1.4", -0.01)],
)
def test_interactions_are_those_of_a_separate_trial(package, interaction):
    """The trial's retirement age saved a fifth too much, which is worth 0.05 here."""
    changes = [provisions()[name].as_lever for name in package.split()]
    table = ssfund.score(changes)
    assert table["interaction"].iloc[-1] == approx(interaction, abs=0.06)
    assert table["interaction"].iloc[-1] == approx(
        2 * table["balance_change"].iloc[-1] - table["balance_change"].sum()
    )


def test_a_fitted_lever_says_so():
    assert "fitted to SSA's score of C1.4" in " ".join(
        ssfund.solvency(change=lever("retirement_age")).attrs["notes"]
    )
    assert "fitted" not in " ".join(ssfund.solvency(change=lever("cola")).attrs["notes"])


def test_a_later_earliest_age_delays_payments_and_saves_about_nothing(tr2026):
    p = load_projection(change="earliest_age: {2030: 64}")
    assert (p.outgo[5] < tr2026.outgo[5], p.outgo[-1] > tr2026.outgo[-1]) == (True, True)
    # The reductions for an early claim are close to actuarially fair.
    assert balance_by_loop(p) == approx(balance_by_loop(tr2026), abs=0.15)


INDEXED = "longevity_indexing: {start: 2036}"


def test_longevity_indexing_answers_to_longevity_and_a_score_does_not():
    def cost(change):
        table = ssfund.sensitivity(change=change)
        return -table["balance_change"][3], " ".join(table.attrs["warnings"])

    (plain, _), (indexed, quiet), (scored, warning) = map(cost, (None, INDEXED, "B2.1"))
    # Benefits are indexed to the lives of a generation before, and the disabled are exempt.
    assert 0.25 * plain < indexed < 0.75 * plain
    assert scored == approx(plain, rel=0.07)
    assert (quiet, "B2.1 is a fixed score" in warning) == ("", True)
    for table in (
        ssfund.simulate(change="C1.3", paths=1),
        ssfund.solvency(change="C1.3", mortality="lee-carter"),
    ):
        assert "does not respond to longevity" in table.attrs["warnings"][0]
    assert not ssfund.solvency(change="B2.1", scenario="low-fertility").attrs["warnings"]


@pytest.mark.parametrize(
    "changes", [[INDEXED], [INDEXED, "price_indexing: {start: 2030, protect: 30}"]]
)
@pytest.mark.parametrize("index", [3, 11])
def test_indexing_follows_each_path(tr2026, monkeypatch, changes, index):
    central = reform(*changes)
    economy = central.outlook
    drivers, _ = draw(economy.population, economy.drivers, 2026, 0, volatility=1)
    own = {n: getattr(drivers, n)[..., index] for n in ("fertility", "k", "wage_level")}
    on_path = replace(central, outlook=economy.with_drivers(replace(drivers, **own)))
    with monkeypatch.context() as patch:  # simulate keeps the central cells
        patch.setattr("ssfund.reforms.model.us.us_cells", lambda _: us_cells(economy))
        p, factor = one_path(tr2026, index), on_path.effect("OASDI").outgo
    taxed = factor * (effect := central.effect("OASDI")).benefit_tax / effect.outgo
    p = replace(
        p,
        outgo=p.outgo * factor,
        benefit_tax=p.benefit_tax * taxed,
        income=p.income - p.benefit_tax * (1 - taxed),
    )
    row = ssfund.simulate(change=changes, paths=12, per_path=True).iloc[index]
    assert row["actuarial_balance"] == approx(balance_by_loop(p), abs=2e-4)
    assert abs(factor[-1] / effect.outgo[-1] - 1) > 1e-3


def test_every_command_runs_on_the_reformed_system():
    p, given_ = load_projection(scenario="example-mixed"), {"scenario": "example-mixed"}
    for function in (ssfund.solvency, ssfund.solve, ssfund.levelrate, ssfund.stepwise):
        assert function(**given_).equals(function(p))
    assert ssfund.ffr(**given_)["tax_increase"][:4].equals(ssfund.ffr(p)["tax_increase"])
    calm = ssfund.simulate(**given_, paths=1, volatility=0, per_path=True)
    assert calm["actuarial_balance"][0] == approx(ssfund.solvency(p)["actuarial_balance"][2])


def test_a_transfer_is_income_but_no_payroll_tax():
    p = steady()
    assert ssfund.project(p, change="transfer: {2030: 2}")["tax_rate"].tolist() == approx([13] * 40)
    for function, column in (
        (ssfund.solve, "tax_increase"),
        (ssfund.stepwise, "level_rate"),
        (ssfund.ffr, "tax_increase"),
        (ssfund.policies, "sustainable_tax"),
    ):
        with_it, without = (
            function(p, change=c)[column][:3].iloc[-1] for c in ("transfer: {2030: 2}", None)
        )
        assert with_it == approx(without - 2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            "retirement_age: {2030: 6.9}",
            "line 2: changes.retirement_age.2030 must be greater than or equal to 50",
        ),
        (
            "retirement_age: {2030: 61}",
            "line 2: the earliest age, 62, is above the retirement age, 61",
        ),
        (
            "earliest_age: {2030: 68}",
            "line 2: the earliest age, 68, is above the retirement age, 67",
        ),
        ("earliest_age: {2030: 60}", "line 2: earliest_age must be at least 62"),
        (
            "formula: {start: 2030, bend_points: [900, 800]}",
            "line 2: changes.formula.bend_points must be in rising",
        ),
        (
            "formula: {start: 2030, factors: [90, 32]}",
            "line 2: formula has 2 factors for 2 bend_points",
        ),
        (
            "formula: {start: 2030, factors: [0.9, 0.32, 0.1]}",
            "line 2: changes.formula has factors that look",
        ),
        (
            "formula: {start: 2030, full: 2029, factors: [1]}",
            "line 2: changes.formula is full in 2029",
        ),
        ("formula: {start: 2030}", "line 2: changes.formula needs factors"),
        (
            "taxable_share: {percent: {2030: 101}}",
            "line 2: changes.taxable_share.percent.2030 must be less",
        ),
        ("price_indexing: {protect: 30}", "line 2: the key 'start' is missing"),
        (
            "price_indexing: {start: 2030, protct: 3}",
            "line 2: unknown key 'protct'; did you mean 'protect'",
        ),
        ("longevity_indexing: {start: 2200}", "line 2: the change starts in 2200"),
        (
            "tax_above_maximum: {start: 2027, above: 250}",
            "line 2: changes.tax_above_maximum.above must be",
        ),
        ("cola:", "line 2: changes.cola must be a schedule"),
        ("cola: {2030: 1}\n- cola: {2040: 1}", "line 3: cola is set twice"),
        ("transfer: {2030: 1}\n- transfer: {2040: 1}", "line 3: transfer is set twice"),
        ("provision: A2\n- cola: {2040: 1}", "line 3: A2 and cola both set"),
        (
            "taxable_share: {percent: {2030: 90}}\n- provision: E2.1",
            "line 3: taxable_share and E2.1 both",
        ),
        ("provision: H6\n- tax_on_benefits: {2040: 1}", "line 3: H6 and tax_on_benefits both"),
    ],
)
def test_refusals_give_the_file_and_the_place(write, changes, message):
    file = write("s.yaml", f"changes:\n- {changes}")
    with pytest.raises(SsfundError) as refusal:
        ssfund.solvency(scenario=file)
    assert str(refusal.value).startswith(f"{file}, {message}")


def test_tax_rate_and_benefits_stack_on_anything():
    stacked = ["E1.4", "tax_rate: {2030: 1}", "tax_rate: {2030: -1}", "B7.5", "benefits: {2030: 0}"]
    assert flows(load_projection(change=stacked)) == approx(
        flows(load_projection(change=["E1.4", "B7.5"]))
    )


def test_other_data_never_gets_the_us_model_by_accident(tr2026):
    with pytest.raises(SsfundError, match=r"--change .* has no reform model"):
        load_projection(DATA / "projections/tr2026.csv", change=lever("cola"), population="us2026")
    released = Path(__file__).parents[1] / "formats/v1/a266d0d/reform-model"
    with pytest.raises(SsfundError, match="for the combined funds"):
        load_projection(fund="oasi", change=lever("cola"), reform_model=released)
    with pytest.raises(SsfundError, match="starts in 2026, and cannot be carried back"):
        load_projection(
            replace(steady(), first_year=2020), change=lever("cola"), reform_model="us2026"
        )
    mine = load_projection(
        DATA / "projections/tr2026.csv", change=lever("cola"), reform_model="us2026"
    )
    assert mine.outgo == approx(load_projection(change=lever("cola")).outgo)


def test_a_users_own_model(tmp_path, write):
    folder = shutil.copytree(DATA / "reforms/us2026", tmp_path / "mine")
    scenario = write("s.yaml", "reform_model: mine\nchanges: [tax_above_maximum: {start: 2027}]")
    assert ssfund.solvency(scenario=scenario).equals(
        ssfund.solvency(change="tax_above_maximum: {start: 2027}")
    )
    file = folder / "model.yaml"
    file.write_text(file.read_text().replace("taxable_share: 82.5", "taxable_share: 90"))
    p = load_projection(scenario=scenario)
    assert (p.tax_base / p.payroll)[1] == approx(1 + (1 - 6.2 / 101.45) / 9)
    wages = folder / "wages.csv"
    wages.write_text(wages.read_text().replace(",19356656", ",19356656000"))
    with pytest.raises(SsfundError, match=r"wages.csv, line 4 .*wages are in thousands"):
        load_projection(scenario=scenario)


def test_a_command_with_no_lever_does_not_load_the_model():
    code = "import sys, ssfund; ssfund.ffr(scenario='package'); ssfund.score();"
    code += "sys.exit(any('reforms.model' in name for name in sys.modules))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
