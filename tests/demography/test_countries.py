"""The UN's figures as a population model, against the UN's own projections."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.interpolate import PchipInterpolator

import ssfund
from ssfund.demography.cohorts import drivers_for, project_population
from ssfund.demography.grouped import aged, implied_migrants, people_in, single_ages
from ssfund.demography.model import Assumptions
from ssfund.inputs.populations import population_for
from ssfund.reading.bundled import DATA
from ssfund.reading.models.countries import GULF_STATES, read_country

UN = pd.read_csv(Path(__file__).with_name("un-dependency.csv"), comment="#", index_col="country")
GROUPS = ["under_20", "age_20_64", "age_65_plus"]


def starting(year, count=20):
    ones = np.ones(count)
    return ssfund.Projection(year, ones, ones, ones, income=ones, reserve=0)


def counted(code, year):
    table = pd.read_csv(DATA / "population/un/people.csv", comment="#", index_col=[0, 1, 2])
    return np.add.reduceat(table.sort_index().loc[code, year].sum().to_numpy(), [0, 4, 13])


@pytest.fixture(scope="module")
def everyone(tr2026):
    models = {code: population_for(code, tr2026) for code in UN.index.drop(list(GULF_STATES))}
    return {
        code: project_population(model, drivers_for(model, Assumptions(), 300))
        for code, model in models.items()
    }


def test_every_country_stays_positive_for_300_years(everyone):
    assert len(everyone) == 181
    assert [code for code, people in everyone.items() if not (people[:, :, :100] > 0).all()] == []


@pytest.mark.parametrize(("year", "nine_in_ten", "median"), [(2050, 2, 0.5), (2100, 12, 2)])
def test_the_dependency_ratio_is_near_the_uns(everyone, year, nine_in_ten, median):
    ours = pd.Series(
        {
            c: p[year - 2026, :, 65:].sum() / p[year - 2026, :, 20:65].sum()
            for c, p in everyone.items()
        }
    )
    errors = (100 * (100 * ours / UN[str(year)] - 1)).dropna().abs()
    assert errors.quantile(0.9) < nine_in_ten
    assert errors.median() < median
    # Without the young who come and leave again, these are 13-21% high in 2100.
    assert errors[["JPN", "KOR", "FRA"]].max() < 8
    manual = (Path(__file__).parents[2] / "docs/methods/countries.md").read_text("utf-8")
    assert f"| {year} | {errors.median():.1f}% | {errors.quantile(0.9):.1f}% |" in manual


@pytest.mark.parametrize("year", [2020, 2030])
def test_a_count_keeps_its_groups(year):
    first = ssfund.population(starting(year), population="KOR").iloc[0]
    assert first[GROUPS].tolist() == approx(counted("KOR", year))
    assert first["total"] == approx(counted("KOR", year).sum())


def test_a_later_start_carries_the_same_people_on():
    late, early = (ssfund.population(starting(y), population="BRA", end=2100) for y in (2060, 2030))
    assert late.to_numpy() == approx(early.to_numpy()[30:])


def test_an_earlier_start_is_carried_back():
    """Japan's census of 2010: 128 million, 23% of them 65 or over. The manual states the miss."""
    table = ssfund.population(starting(2010), population="JPN")
    assert table.loc[0, ["total", "age_65_plus"]].tolist() == approx([128_000, 29_440], rel=0.065)
    assert "The people of 2010 are carried back from 2020." in table.attrs["notes"]


@pytest.mark.parametrize("year", [2009, 2091])
def test_a_start_far_from_the_figures_is_refused(year):
    with pytest.raises(ssfund.SsfundError, match=f"starts in {year}, .* from 2010 to 2090"):
        ssfund.population(starting(year), population="JPN")


@given(st.lists(st.floats(0, 1e4).map(round), min_size=21, max_size=21))
def test_single_ages_are_scipys_monotone_cubic(groups):
    people = single_ages(np.array([groups], float), np.full((1, 111), 0.5))[0]
    curve = PchipInterpolator(np.arange(0, 101, 5), np.cumsum([0, *groups[:20]]))
    assert people[5:95] == approx(np.diff(curve(np.arange(5, 96))), abs=1e-6)
    assert np.add.reduceat(people, np.arange(0, 101, 5)) == approx(groups)
    assert people.min() > -1e-9


def test_a_cohort_is_found_between_two_counts_and_so_are_its_migrants():
    un = read_country("FRA")
    later = aged(un.counts[2020], un.mortality, 2020, 2030)
    later[:, 30:35] += 100
    counts = {2020: un.counts[2020], 2030: later}
    extra = people_in(2024, counts, un.mortality) - aged(counts[2020], un.mortality, 2020, 2024)
    # Under 1% of them die in the six years between.
    assert extra[:, 24:29] == approx(40, rel=0.01)
    assert np.delete(extra, range(24, 29), axis=1) == approx(0, abs=1e-9)
    migrants = implied_migrants(counts, un.mortality, 75)
    assert (migrants[:, 25:30], migrants.sum()) == (approx(10), approx(100))


@pytest.mark.parametrize("code", ["KOR", "TON"])
def test_migration_by_age_meets_the_total(code, tr2026):
    """Korea has turnover, and Tonga's leavers become rates."""
    model = population_for(code, tr2026)

    def next_year(total):
        drivers = drivers_for(model, Assumptions({2026: 0}, {2026: total}), 2)
        return project_population(model, drivers)[1, :, 1:].sum()

    closed = aged(model.population, model.mortality, 2026, 2027).sum()
    size = model.population.sum() / 100
    for total in (-size, size):
        moved = total * model.immigrant_pattern[:, 1:].sum()
        # `aged` takes mortality from the straight line, which differs by under 1% of the deaths.
        assert next_year(total) - closed == approx(moved, rel=0.02)


def test_after_2100_migration_keeps_its_rates(everyone):
    """With fixed rates, a population settles to steady growth. A fixed number would empty it."""
    total = everyone["TON"].sum(axis=(1, 2))
    assert total[299] / total[279] == approx(total[279] / total[259], rel=2e-3)


def test_immigrants_still_come_after_2100(everyone):
    """Canada's are half a percent of its people a year, so a stop would show in its growth."""
    growth = np.diff(np.log(everyone["CAN"].sum(axis=(1, 2))))
    assert growth[76] == approx(growth[72], abs=5e-4)


def test_a_table_of_ones_own_scales_the_uns_migration(write, tr2026):
    whole = population_for("CAN", tr2026)
    tenth = pd.DataFrame(100 * whole.population.T, columns=["male", "female"]).rename_axis("age")
    scheme = {"country": "CAN", "population": write("p.csv", tenth.to_csv())}
    ours, uns = (ssfund.population(population=given)["total"] for given in (scheme, "CAN"))
    assert ours.tolist() == approx((uns / 10).tolist())


def test_impossible_emigration_is_refused(write):
    scenario = write("s.yaml", "assumptions: {net_immigration: {2030: -15000}}")
    with pytest.raises(ssfund.SsfundError, match="more people than South Korea has to lose in 203"):
        ssfund.population(population="KOR", scenario=scenario)


def test_japan_has_the_institutes_people_and_lives():
    """Its medium projection for 2070: 87.0 million, 33.67 of them 65 or over."""
    row = ssfund.population("jp2024").set_index("year").loc[2070]
    assert row[["life_expectancy_0_male", "life_expectancy_0_female"]].tolist() == approx(
        [85.89, 91.94]
    )
    assert row[["total", "age_65_plus"]].tolist() == approx([87_000, 33_670], rel=0.025)


def test_life_expectancy_for_both_sexes_is_their_mean():
    def lives(**central):
        table = ssfund.population(population={"country": "KOR", "central": central})
        return table.set_index("year").loc[2050].iloc[-4:].to_numpy()

    uns, longer = lives(), lives(life_expectancy_0={2050: 90})
    assert (longer[:2].mean(), np.diff(longer[:2])) == (approx(90), approx(np.diff(uns[:2])))
    assert lives(life_expectancy_65={2050: 26})[2:].mean() == approx(26)
    assert lives(life_expectancy_65={"male": {2050: 24}})[2:] == approx([24, uns[3]])


def test_lee_carter_runs_through_the_uns_rates():
    even, uns = (ssfund.population(population="KOR", mortality=m) for m in ("lee-carter", None))
    assert even.iloc[[4, 74], -4:].to_numpy() == approx(uns.iloc[[4, 74], -4:].to_numpy())
    assert "not fitted to the past" in even.attrs["notes"][-1]


@pytest.mark.parametrize("name", ["civ", "Côte d'Ivoire", "COTE D IVOIRE"])
def test_a_country_by_its_code_or_name(name, tr2026):
    assert population_for(name, tr2026).country == "CIV"


def test_the_list_and_the_credit(cli):
    listed = cli("list countries")
    assert (len(listed.rows), "CC BY 3.0 IGO" in listed.err) == (187, True)
    assert ["KOR", "South Korea", "{country: KOR}"] in [list(row.values()) for row in listed.rows]
    assert "CC BY 3.0 IGO" in cli("population --population KOR").err
    assert "did you mean 'countries'" in cli("list country").err


@pytest.mark.parametrize("code", GULF_STATES)
def test_a_gulf_state_needs_its_own_people(code, write):
    with pytest.raises(
        ssfund.SsfundError, match=r"foreigners who leave.*population: nationals.csv"
    ):
        ssfund.population(population=code)
    rows = "".join(f"{age},1000,1000\n" for age in range(91))
    scheme = {"country": code, "population": write("n.csv", f"age,male,female\n{rows}")}
    table = ssfund.population(population=scheme)
    # Those aged 20-64 in 2027 are last year's 90 thousand less their deaths: no foreigners come.
    assert (table["total"][0], table["age_20_64"][1]) == (approx(182), approx(89.8, abs=0.2))
    assert "nil for migration" in " ".join(table.attrs["notes"])
