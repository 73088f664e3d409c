"""Lee-Carter, the cohort model, and the model anchored to a projection."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import ssfund
from ssfund.demography import anchor
from ssfund.demography.cohorts import Forecast, drivers_for, project_population
from ssfund.demography.model import Assumptions
from ssfund.reading.bundled import DATA
from tests.helpers.builders import balance_by_loop, fund_by_loop, read_population, steady


@pytest.fixture(scope="module")
def model():
    return read_population("us2026")


def exact_rates():
    a, b, k = (
        np.linspace(-6, -2, 5),
        np.array([0.3, 0.25, 0.2, 0.15, 0.1]),
        np.array([3, 2, -1, -4]),
    )
    return (
        pd.DataFrame(np.exp(a[:, None] + np.outer(b, k)), range(60, 65), range(2000, 2004)),
        a,
        b,
        k,
    )


def test_the_fit_recovers_exact_parameters():
    rates, a, b, k = exact_rates()
    fit = ssfund.fit_lee_carter(rates.iloc[:, ::-1])
    assert [*fit.a, *fit.b, *fit.k] == approx([*a, *b, *k])
    assert (fit.drift, fit.sd) == approx((-7 / 3, np.std([-1, -3, -3], ddof=1)))


@pytest.mark.parametrize(("value", "word"), [(0, "0"), (np.nan, "missing")])
def test_the_fit_names_an_unusable_rate(value, word):
    rates = exact_rates()[0]
    rates.loc[62, 2001] = value
    with pytest.raises(ssfund.SsfundError, match=f"age 62 in 2001 is {word}"):
        ssfund.fit_lee_carter(rates)


@pytest.mark.parametrize("accents", ["", ",,,o,,..\n"])
def test_the_command_fits_q_and_not_a_commutation_column(write, accents):
    rates, _, b, _ = exact_rates()
    lines = [f"{y},{x},{-np.expm1(-m)},9,0.5,9\n" for (x, y), m in rates.stack().items()]
    file = write("ssa.csv", accents + "Year,x,q(x),D(x),M(x),N(x)\n" + "".join(lines))
    assert ssfund.leecarter(male=file, female=file)["b_male"].tolist() == approx(b)


def test_the_bundled_fit_is_that_of_ssas_tables(samples):
    male, female = (samples / f"PerLifeTables_{sex}_Hist_TR2020.csv" for sex in "MF")
    fit = ssfund.leecarter(male=male, female=female, start=1950, end=2017)
    pd.testing.assert_frame_equal(fit, ssfund.leecarter(), rtol=1e-9)


def test_the_bundled_fit_matches_independent_estimates():
    row = ssfund.leecarter().iloc[0]
    found = row[["drift_male", "drift_female", "sd_male", "sd_female"]].tolist()
    assert found == approx([-1.072, -1.203, 1.427, 1.698], abs=5e-4)
    assert row["correlation"] == approx(0.83, abs=0.005)


def test_the_start_and_the_life_expectancies_are_the_trustees():
    table = ssfund.population().set_index("year")
    assert table.loc[2026].iloc[:3].tolist() == approx([82006, 199921, 66389], abs=0.5)
    at_65 = table.loc[[2050, 2100], ["life_expectancy_65_male", "life_expectancy_65_female"]]
    assert at_65.to_numpy().ravel().tolist() == approx([19.9, 22.3, 22.6, 24.6])


def test_people_are_conserved_when_no_one_dies(model):
    deathless = replace(model, mortality=replace(model.mortality, rates=np.full((2, 111), 1e-30)))
    drivers = drivers_for(model, Assumptions(net_immigration={2026: 1000}), 2)
    before, after = project_population(deathless, drivers)
    births = drivers.fertility.mean() * model.birth_pattern @ (before[1] + after[1]) / 2
    assert after.sum() == approx(before[:, :-1].sum() + 1000 + births)
    assert after[:, 90].tolist() == approx(before[:, 89].tolist())


def test_a_benefit_follows_wages_until_60_and_prices_after(model):
    at_70 = replace(model, benefits=model.benefits * (np.arange(111) == 70))
    drivers = drivers_for(model, Assumptions(), 20)
    jump = replace(drivers, wage_level=np.where(np.arange(20) >= 3, 1.1, 1.0))
    payroll, outgo = np.divide(Forecast(at_70, jump).flows(), Forecast(at_70, drivers).flows())
    assert payroll.tolist() == approx([1] * 3 + [1.1] * 17)
    assert outgo.tolist() == approx([1] * 13 + [1.1] * 7)


def test_benefits_under_60_are_their_stated_share(model):
    paid = model.benefits * model.population
    assert paid[:, :60].sum() / paid.sum() == approx(0.073)


def test_central_assumptions_reproduce_the_projection(write, tr2026):
    same = write("same.yaml", "assumptions:\n  fertility: {2050: 1.75}\n")
    rerun = ssfund.load_projection(scenario=same)
    assert [*rerun.payroll, *rerun.income] == approx([*tr2026.payroll, *tr2026.income])


def test_a_change_in_the_cost_rate_is_held_through_the_300_years(write):
    write("rates.csv", "year,cost_rate_change\n2026,-1\n")
    cut = write("cut.yaml", "changes:\n  - rates: rates.csv\n")
    before, after = (
        ssfund.ffr(scenario=scenario).set_index("measure").loc["extended", "tax_increase"]
        for scenario in (None, cut)
    )
    # The smaller target fund and the timing of tax add under a thousandth.
    assert before - after == approx(1, abs=1e-3)


def test_the_extended_row_balances_300_years(model, tr2026):
    long = anchor.extend(tr2026, model, Assumptions(), 300)
    assert (len(long), long.outgo[:75].tolist()) == (300, tr2026.outgo.tolist())
    people = project_population(model, drivers_for(model, Assumptions(), 300))
    for series, profile in ((long.payroll, model.earnings), (long.outgo, model.benefits)):
        heads = (people[-1] * profile).sum() / (people[74] * profile).sum()
        assert series[-1] / series[74] == approx(heads * (1.0113 * 1.024) ** 225)
    rise = ssfund.ffr().set_index("measure").loc["extended", "tax_increase"]
    # The balance values the rise at mid-year.
    at_mid_year = rise * (1 + long.interest_rate / 100) ** (0.5 - 0.518)
    assert fund_by_loop(long, at_mid_year)[-1] == approx(long.outgo[-1] ** 2 / long.outgo[-2])


def test_the_lee_carter_column_is_the_lee_carter_run():
    both, alone = ssfund.ffr(year=2075), ssfund.ffr(year=2075, mortality="lee-carter")
    assert both["tax_increase_lee_carter"].tolist() == approx(alone["tax_increase"].tolist())
    flat = ssfund.policies(year=2075, mortality="lee-carter").set_index("policy")["tax_start"]
    assert flat["flat_fund_ratio"] - flat["current_law"] == approx(alone["tax_increase"][1])


@pytest.mark.parametrize("function", [ssfund.population, ssfund.simulate, ssfund.sensitivity])
def test_other_data_never_gets_the_us_population_by_accident(function):
    for data in ("tr1994", DATA / "projections/tr2026.csv"):
        with pytest.raises(ssfund.SsfundError, match="no matching population"):
            function(data, reserve=1)
    with pytest.raises(ssfund.SsfundError, match="starts in 2026, and cannot be carried back"):
        function(replace(steady(), first_year=2020), population="us2026")
    assert "extended" not in set(ssfund.ffr(steady())["measure"])


def test_a_users_own_model(tmp_path):
    folder = Path(shutil.copytree(DATA / "population/us2026", tmp_path / "mine"))
    pd.testing.assert_frame_equal(ssfund.population(population=folder), ssfund.population())
    bands = (folder / "births.csv").read_text()
    (folder / "births.csv").write_text(bands.replace("25,29,89.5\n", ""))
    with pytest.raises(ssfund.SsfundError, match=r"births.csv, line 7 .*missing"):
        ssfund.population(population=folder)
    (folder / "births.csv").write_text(bands)
    file = folder / "model.yaml"
    file.write_text(file.read_text().replace("first_year: 2026", "first_year: 2030"))
    assert ssfund.population(steady(), population=file)["year"].tolist() == list(range(2030, 2070))
    assert len(ssfund.simulate(steady(), population=file, paths=20, per_path=True)) == 20
    file.write_text(file.read_text().replace("sd: 0.084", "sdev: 0.084"))
    with pytest.raises(ssfund.SsfundError, match=r"model.yaml, line \d+: unknown key 'sdev'.*'sd'"):
        ssfund.population(steady(), population=file)


def test_lee_carter_mortality_follows_the_fitted_drift():
    """Life expectancy at 65 in 2100, straight from the 2023 table and the fit."""
    fit = ssfund.leecarter().set_index("age")
    q = pd.read_csv(DATA / "life-tables/us2023.csv", comment="#").set_index("age")["male"]
    alive, expectancy = 1.0, 0.5
    for age in range(65, 111):
        change = fit["b_male"][min(age, 99)] * fit["drift_male"][0] * (2100 - 2023)
        alive *= (1 - q[age]) ** np.exp(change)
        expectancy += alive
    last = ssfund.population(mortality="lee-carter").iloc[-1]
    assert last["life_expectancy_65_male"] == approx(expectancy)
    assert last["dependency_ratio"] == approx(100 * last["age_65_plus"] / last["age_20_64"])


@pytest.mark.parametrize(
    ("name", "label", "column", "published"),
    [("low", "Low-cost:", 7, -0.64), ("high", "High-cost:", 11, -9.41)],
)
def test_the_manual_says_how_far_the_model_falls_short_of_the_alternatives(
    samples, write, tr2026, name, label, column, published
):
    file = samples / "SingleYearTRTables_TR2026.xlsx"
    book = CalamineWorkbook.from_path(str(file))

    def series(sheet, column, after):
        rows = book.get_sheet_by_name(sheet).to_python()
        rows = rows[next(i for i, row in enumerate(rows) if after in map(str, row)) :]
        found = {str(row[0])[:4]: row[column] for row in reversed(rows)}
        return np.array([float(found[str(year)]) for year in tr2026.years])

    def schedule(values):
        return dict(zip(tr2026.years.tolist(), values.tolist(), strict=True))

    assumptions = {
        "fertility": schedule(series("V.A1", 1, label)),
        "net_immigration": schedule(series("V.A2", 9, label)),
        "life_expectancy_65": {
            sex: schedule(series("V.A4", column + offset, "Calendar year"))
            for offset, sex in enumerate(("male", "female"))
        },
        "wage_growth_change": schedule(
            series("V.B1", 6, label) - series("V.B1", 6, "Intermediate:")
        ),
    }
    theirs = ssfund.load_projection(file, alternative=name)
    prices = (100 + series("V.B1", 7, "Intermediate:")) / (100 + series("V.B1", 7, label))
    moved = ssfund.load_projection(scenario=write("s.yaml", f"assumptions: {assumptions}"))
    ours = balance_by_loop(
        replace(moved, interest_rate=(100 + theirs.interest_rate) * prices - 100)
    )
    assert balance_by_loop(theirs) == approx(published, abs=0.01)
    manual = (Path(__file__).parents[2] / "docs/methods/population.md").read_text("utf-8")
    assert f"| {published:.2f} | {ours:.2f} |".replace("-", "−") in manual


@pytest.mark.parametrize(
    ("name", "in_2050", "in_2100"),
    [
        ("low", [101164, 216985, 80255], [134632, 284503, 100033]),
        ("high", [63415, 197213, 86266], [45265, 144035, 106436]),
    ],
)
def test_the_alternatives_have_the_trustees_age_groups(name, in_2050, in_2100):
    """Table V.A3. Only selected years are bundled, and the people of 2026 are the intermediate."""
    table = ssfund.population(alternative=name).set_index("year").iloc[:, :3]
    assert table.loc[2050].tolist() == approx(in_2050, rel=0.02)
    assert table.loc[2100].tolist() == approx(in_2100, rel=0.04)


def test_a_model_on_another_alternative_warns():
    def warnings(**inputs):
        return " ".join(ssfund.sensitivity(**inputs).attrs["warnings"])

    assert "path of tr2026, not of tr2026#low." in warnings(alternative="low", population="us2026")
    assert "central path" not in warnings(alternative="low", fund="oasi", population="us2026-low")


def test_life_expectancy_at_birth_and_the_total_are_near_the_trustees():
    """Tables V.A4 and V.A3. Only life expectancy at 65 is an input; younger ages follow the fit."""
    row = ssfund.population().set_index("year").loc[2050]
    at_birth = row[["life_expectancy_0_male", "life_expectancy_0_female"]]
    assert at_birth.tolist() == approx([78.9, 83.6], abs=0.5)
    assert row["total"] == approx(371_009, rel=0.005)


def test_every_column_of_a_fit(write):
    men, a, b, k = exact_rates()
    steps = np.array([6, 1, -2, -5])
    women = men * 0 + np.exp(a[:, None] - 1 + np.outer(b[::-1], steps))
    files = {
        sex: write(f"{sex}.csv", rates.stack().rename_axis(["age", "year"]).rename("mx").to_csv())
        for sex, rates in (("male", men), ("female", women))
    }
    fit, moves = ssfund.leecarter(**files), np.diff([k, steps])
    assert fit.to_numpy()[:, :5] == approx(np.column_stack([men.index, a, a - 1, b, b[::-1]]))
    # The steps are −1, −3, −3 and −5, −3, −3.
    assert fit.iloc[0, 5:].tolist() == approx(
        [*moves.mean(axis=1), (4 / 3) ** 0.5, (4 / 3) ** 0.5, -1]
    )


@pytest.mark.parametrize(("name", "label"), [("low", "Low-cost:"), ("high", "High-cost:")])
def test_the_alternatives_indexes_are_the_reports(samples, name, label):
    book = CalamineWorkbook.from_path(str(samples / "SingleYearTRTables_TR2026.xlsx"))
    rows = book.get_sheet_by_name("VI.G1").to_python()
    start = 1 + [row[0] for row in rows].index(label)
    ours = pd.read_csv(DATA / f"reforms/us2026/indexes-{name}.csv", comment="#").query(
        "year > 2024"
    )
    theirs = np.array([row[:3] for row in rows[start : start + 76]], float)
    assert ours[["year", "cpi", "awi"]].to_numpy() == approx(theirs)
