"""The tax on investment income and the means test."""

import io
import runpy
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.bundled import DATA
from ssfund.reading.files import recording
from tests.helpers.reforms import reform, scored, warned

ROOT = Path(__file__).parents[2]
TAX = {"start": 2028, "rate": 12.4, "above": 200_000, "above_joint": 250_000}
TEST = {"start": 2033, "from": 60_000, "full": 180_000, "cut": 50}


def tax(**settings):
    return {"investment_tax": TAX | settings}


def means(**settings):
    return {"means_test": TEST | settings}


def points(change, **inputs):
    before, after = load_projection(**inputs), load_projection(change=change, **inputs)
    return 100 * (after.income - before.income) / before.payroll


@pytest.fixture
def own_model(tmp_path):
    def own_model(**tables):
        folder = shutil.copytree(DATA / "reforms/us2026", tmp_path / "mine", dirs_exist_ok=True)
        for name, text in tables.items():
            (folder / f"{name}.csv").write_text(text)
        return folder

    return own_model


def test_the_tax_has_the_shape_of_ssas_yearly_rates():
    """Only the level is fitted. The manual gives this error."""
    assert np.abs(points(tax()) - points("F9")).max() == approx(0.12, abs=0.01)
    assert "fitted to SSA's score of F9" in " ".join(load_projection(change=tax()).notes)


def test_the_tax_on_a_curve_that_can_be_worked_by_hand(own_model):
    header = "from,single,joint,single_with_business,joint_with_business"
    model = own_model(investment=f"{header}\n0,10,20,30,40\n1000000,0,0,0,0\n")
    awi = reform().outlook.awi
    for settings, wages_of, single, joint in (
        ({}, 2060, 10, 20),
        ({"indexed_from": 2030}, 2030, 10, 20),
        ({"business": True}, 2060, 30, 40),
    ):
        shrunk = awi(2022) / awi(wages_of)
        base = single * (1 - 0.2 * shrunk) + joint * (1 - 0.25 * shrunk)
        found = points(tax(**settings), reform_model=model)
        assert found[[1, 34]] == approx([0, 0.565 * 0.124 * base])


def test_the_bundled_curve_is_the_scripts(samples):
    script = runpy.run_path(ROOT / "scripts/investment_curve.py")
    file = samples / "irs-income-by-agi-2022.csv"
    bundled = pd.read_csv(script["TABLE"], comment="#")
    again = pd.read_csv(io.StringIO(script["table_from"](file)), comment="#")
    assert again.to_numpy() == approx(bundled.to_numpy(), abs=0.002)
    irs = pd.read_csv(file, comment="#").iloc[1:]
    whole = 1e5 * irs[script["INVESTMENT"]].to_numpy().sum() / script["PAYROLL"]
    assert bundled["single"][0] + bundled["joint"][0] == approx(whole, rel=0.06)  # the fit's error


def test_the_funds_share_the_tax_and_it_widens_no_base():
    assert points(tax(), fund="di") == approx(points(tax()) * 1.8 / 12.4)
    p = load_projection(change=tax(), fund="oasi")
    assert (p.tax_base, p.warnings) == (None, ())
    assert "share investment_tax as they do the payroll tax" in " ".join(p.notes)


def test_slower_wages_bring_fewer_over_a_fixed_line():
    assert points(tax(), alternative="high")[-1] < points(tax(), alternative="low")[-1]
    level = points(tax(indexed_from=2028))
    assert level[2:] == approx(level[2])


@pytest.mark.parametrize(("low", "high"), [(20_000, 60_000), (0, 300_000), (45_000, 45_000)])
def test_the_means_test_household_by_household(own_model, tr2026, low, high):
    """Single people have 40% of benefits and incomes even up to 100,000; couples, up to 400,000."""
    model = own_model(incomes="from,single,joint\n0,40,60\n100000,0,45\n400000,0,0\n")
    awi = reform().outlook.awi
    ranks = (np.arange(20_000) + 0.5) / 20_000 * awi(2033) / awi(2026)
    single, couple = (
        np.clip((income - low) / max(high - low, 1e-9), 0, 1).mean()
        for income in (100_000 * ranks, 400_000 * ranks / 2)
    )
    same = {"new_benefits": {2033: float(-50 * (0.4 * single + 0.6 * couple))}}
    found = load_projection(change=means(**{"from": low, "full": high}), reform_model=model)
    expected = load_projection(change=same)
    assert found.outgo - tr2026.outgo == approx(expected.outgo - tr2026.outgo, rel=1e-3)


@pytest.mark.parametrize(
    "other",
    ["new_benefits: {2033: -20}", "flat_benefit: {start: 2033, dollars: 1500, follows: prices}"],
)
def test_the_means_test_falls_on_the_reformed_benefit(tr2026, other):
    both = [other, "flat_increase: {percent: {2027: 20}}"]
    without, with_it = (load_projection(change=c).outgo[-1] for c in (both, [*both, means()]))
    alone = load_projection(change=means()).outgo[-1] / tr2026.outgo[-1]
    assert with_it / without == approx(alone, abs=1e-4)  # a few still draw from before 2033


def test_what_is_unknown_and_what_is_not():
    table = ssfund.lifetime(year=2060, change=[tax(), "cola: {2027: -1}"])
    assert table["taxes_change"].isna().all()
    assert (table["benefits_change"] < 0).all()
    assert "taxes is unknown. It turns on income other than" in " ".join(table.attrs["warnings"])
    assert ssfund.earners(change=tax())["change"].eq(0).all()
    assert ssfund.earners(change=means(), year=2050)["reformed"].isna().all()
    assert ssfund.earners(change=means(who="disabled"))["change"].eq(0).all()
    assert ssfund.generations(change=tax())["net_change"].isna().tolist() == [True] * 3 + [False]
    assert np.sign(ssfund.generations(change=means())["net_change"]).tolist() == [0, 1, 1, 1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (tax(business=True), "business adds to investment_tax is unchecked"),
        (tax(rate=30), "its income is overstated"),
        (tax(rate=0.124), "0.124 means 0.124%"),
        (tax(above=200), "200 means $200"),
        (means(cut=0.5), "0.5 means 0.5%"),
        (means(**{"from": 60}), "60 means $60"),
        (means(who="disabled"), "the same other incomes"),
    ],
)
def test_warnings(change, words):
    assert words in warned(change)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([tax(), "F9"], "investment_tax and F9 both set a tax on investment income"),
        ([means(full=5000)], r"is full at \$5,000, under the \$60,000"),
        (["means_test: {start: 2033, full: 5000, cut: 5}"], "the key 'from' is missing"),
        (["means_test: {start: 2033, from_: 1, full: 5000, cut: 5}"], "'from'"),
        ([tax() | {"who": "retired"}], "who goes with a lever on benefits"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(SsfundError, match=message):
        warned(*changes)


def test_the_ends_of_the_ranges(tr2026):
    everyone = load_projection(change=means(**{"from": 0, "full": 0, "cut": 100}))
    assert everyone.outgo[-1] / tr2026.outgo[-1] == approx(0, abs=0.002)
    assert 0 < scored(means(**{"from": 1e6, "full": 2e6})) < 0.02
    assert 0 < scored(tax(above=1e7, above_joint=1e7, indexed_from=1951)) < scored(tax()) / 5


@pytest.mark.parametrize(("change", "table"), [(tax(), "investment"), (means(), "incomes")])
def test_a_table_is_read_only_when_it_is_needed(own_model, change, table):
    def files(change):
        with recording() as read:
            load_projection(change=change)
        return {Path(file).stem for file in read} & {"investment", "incomes"}

    assert [files(change), files(change), files("cola: {2027: -1}")] == [{table}, {table}, set()]
    damaged = own_model(**{table: "nothing,here\n"})
    assert scored("cola: {2027: -1}", reform_model=damaged) == approx(scored("cola: {2027: -1}"))
    with pytest.raises(SsfundError, match=f"{table}.csv"):
        scored(change, reform_model=damaged)
    released = ROOT / "tests/formats/v1/a266d0d/reform-model"
    with pytest.raises(SsfundError, match=f"needs the table {table}, and the reform model"):
        scored(change, reform_model=released)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("0,40,60\n9000,45,50\n", "cannot rise"),
        ("0,0.4,0.6\n9000,0,0\n", "add up to 100 percent"),
        ("10,40,60\n9000,0,0\n", "must be from 0"),
    ],
)
def test_a_bad_table_of_incomes(own_model, rows, message):
    with pytest.raises(SsfundError, match=message):
        scored(means(), reform_model=own_model(incomes="from,single,joint\n" + rows))
