"""The whole tool on the workbook of a later report, and on other data that starts later."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.inputs import models
from ssfund.inputs.examples import example_for
from ssfund.inputs.inputs import load_case
from ssfund.reading.projections import trustees_book
from ssfund.reading.scenarios.provisions import provisions
from ssfund.reforms.levers.registry import CHANGES
from tests.helpers.builders import xlsx
from tests.helpers.trustees_workbook import later_report

INDEXING = "price_indexing: {start: 2033, protect: 30}"
# Table IV.B5 of the 2026 report: OASI, DI and both, under each alternative.
DEPLETED = [2032, "c", 2034, 2035, "c", 2048, 2031, 2049, 2032]
# The dollars of a flat benefit are the first year's, and a pension age is a country's.
LEVERS = [
    f"{key}: {kind.example}"
    for key, kind in CHANGES.items()
    if key not in ("flat_benefit", "pension_age")
]


@pytest.fixture(scope="module")
def gloomy(tmp_path_factory):
    """A 2027 report whose intermediate block is 2026's high-cost one."""
    file = tmp_path_factory.mktemp("reports") / "gloomy.xlsx"
    file.write_bytes(xlsx(later_report(central="high")))
    return load_projection(file)


def moves(p, change):
    """The percent by which a change moves outgo and income, by year."""
    changed = load_projection(p, change=change)
    ratios = {flow: getattr(changed, flow) / getattr(p, flow) for flow in ("outgo", "income")}
    return 100 * pd.DataFrame(ratios, index=p.years) - 100


def assert_same_moves(later, earlier, change):
    ours, theirs = moves(later, change), moves(earlier, change).loc[later.first_year :]
    # Where an effect passes through zero, a share of it means nothing.
    assert ours.loc[:2100].to_numpy() == approx(theirs.to_numpy(), rel=0.03, abs=0.002)


def said(table, kind):
    return " ".join(table.attrs[kind])


@pytest.mark.parametrize("change", LEVERS)
def test_a_lever_does_what_it_does_on_the_alternative_behind_the_workbook(gloomy, change):
    assert_same_moves(gloomy, load_projection(alternative="high"), change)


@pytest.mark.parametrize(
    "change", [INDEXING, "cola: {2034: -1}", "taxable_share: {percent: {2034: 90}}"]
)
def test_a_later_first_year_leaves_each_years_effect(tr2026, change):
    assert_same_moves(load_projection(first_year=2032), tr2026, change)


def test_people_are_carried_forward():
    pd.testing.assert_frame_equal(
        ssfund.population(first_year=2040), ssfund.population()[14:].reset_index(drop=True)
    )


def test_dollars_are_those_of_the_first_year(gloomy):
    high = load_case(None, {"alternative": "high"}).models.law
    prices, wages = high.cpi(2027) / high.cpi(2026), high.awi(2025) / high.awi(2024)
    later, earlier = (ssfund.earners(p, year=2050) for p in (gloomy, "tr2026#high"))
    assert later["scheduled"].tolist() == approx(prices * earlier["scheduled"], rel=1e-3)
    todays = f"formula: {{start: 2030, bend_points: [{1286 * wages}, {7749 * wages}]}}"
    assert moves(gloomy, todays).abs().max(axis=None) < 1e-6
    flat = "flat_benefit: {{start: 2030, dollars: {}, follows: wages}}"
    ours = moves(gloomy, flat.format(2000 * wages))
    theirs = moves(load_projection(alternative="high"), flat.format(2000))[1:]
    assert ours.to_numpy() == approx(theirs.to_numpy(), rel=0.03)


def test_past_inflation_is_the_same_under_each_alternative(write):
    """Each alternative's prices are 100 in the report's year, so their past levels differ."""
    book = write("next.xlsx", xlsx(later_report()))
    low, central = (load_case(book, {"alternative": a}).models.law.cpi for a in ("low", None))
    assert low(2026) != approx(central(2026), rel=1e-3)
    assert low(2026) / low(2025) == approx(central(2026) / central(2025))


def test_a_users_later_table_takes_the_bundled_models(tr2026):
    own = replace(load_projection(first_year=2028), baseline="", name="mine")
    with pytest.raises(SsfundError, match=r"give --reform-model us2026$"):
        ssfund.score(INDEXING, data=own)
    scored = ssfund.score(INDEXING, data=own, reform_model="us2026")
    same = ssfund.score(INDEXING, first_year=2028)
    assert scored["balance_change"][0] == approx(same["balance_change"][0])
    assert "may not be mine's" in said(scored, "notes")
    assert ssfund.population(own, population="us2026")["year"][0] == 2028


@pytest.mark.parametrize(
    "command",
    ["earners", "lifetime", "generations", "population", "sensitivity", "ffr", "simulate"],
)
def test_every_command_with_a_model_says_what_is_old(gloomy, command):
    table = getattr(ssfund, command)(gloomy, **{"paths": 20} if command == "simulate" else {})
    assert said(table, "notes").count("the spread of pay are those of 2026") == 1
    assert "2026" not in said(table, "warnings")


def test_from_five_years_on_that_is_a_warning(write):
    for year, kind in ((2030, "notes"), (2031, "warnings")):
        book = write(f"{year}.xlsx", xlsx(later_report(year)))
        assert "are those of 2026" in said(ssfund.score(INDEXING, data=book), kind)
    assert not ssfund.score(INDEXING, first_year=2032).attrs["warnings"]


@pytest.mark.parametrize(
    ("sheet", "assumption"),
    [("X.4", "fertility"), ("X.5", "immigration"), ("X.7", "life expectancy"), ("X.8", "growth")],
)
def test_a_missing_table_is_named_and_the_bundled_figures_stand_in(write, sheet, assumption):
    sheets = later_report(central="high")
    del sheets[sheet]
    book = write("part.xlsx", xlsx(sheets))
    people = ssfund.population(book)
    assert f"{assumption}, and scores" in people.attrs["warnings"][0]
    expected = ssfund.population(alternative="intermediate" if sheet == "X.7" else "high")
    column = "life_expectancy_65_male"
    assert people[column].iloc[-1] == approx(expected[column].iloc[-1])
    if sheet in ("X.4", "X.5"):
        assert "but sheet X.6 has" in said(people, "warnings")


def test_an_assumption_in_the_wrong_unit_is_not_used(write):
    sheets = later_report()
    sheets["X.4"][7][2] *= 1000
    warnings = said(ssfund.population(write("odd.xlsx", xlsx(sheets))), "warnings")
    assert "sheet 'X.4', row 8: fertility of 1600 is outside" in warnings


def test_each_fund_needs_no_reserve_and_a_verdict_has_both_dates(write):
    book = write("next.xlsx", xlsx(later_report(depleted=DEPLETED)))
    for fund in ("oasi", "di"):
        expected = ssfund.project(fund=fund)["reserve_end"][0]
        assert load_projection(book, fund=fund).reserve == approx(expected, rel=1e-3)
    table = ssfund.solvency(book, alternative="high")
    assert "OASI alone runs out in 2031, and DI alone runs out in 2049" in said(table, "findings")
    assert not table.attrs["warnings"]
    assert "OASI alone runs out in 2032" in said(ssfund.solvency(first_year=2028), "findings")


def test_one_given_reserve_goes_to_the_workbook_in_reconcile(write):
    book = write("next.xlsx", xlsx(later_report()))
    given = ssfund.reconcile(["tr2026", book], fund="di", reserve=100)
    both = ssfund.reconcile(["tr2026", book], fund="di", reserve=[223, 100])
    pd.testing.assert_frame_equal(given, both)


def test_a_date_that_differs_from_the_printed_one_is_a_warning(write):
    book = write("next.xlsx", xlsx(later_report(depleted=[2033, *DEPLETED[1:]])))
    warning = "OASI runs out in 2032, but sheet X.3 says that it runs out in 2033."
    assert warning in said(ssfund.solvency(book), "warnings")
    assert "sheet" not in said(ssfund.solvency(book, fund="di"), "warnings")


@pytest.mark.parametrize(("factor", "warns"), [(1.01, False), (1.05, True)])
def test_so_is_a_typical_benefit(write, factor, warns):
    years = range(2027, 2101)
    earners = ssfund.earners(first_year=2027, year=years).query("earner == 'medium'")
    rows = [[y, 1, factor * b] for y, b in zip(years, earners["scheduled"], strict=True)]
    table = [
        ["Annual Scheduled Benefit Amounts"],
        ["", "Retirement at normal retirement age", "Retirement at age 65"],
        ["Year attain age 65", "CPI-Indexed 2027 dollars", "CPI-Indexed 2027 dollars"],
        ["Scaled medium earnings:f"],
    ]
    book = write("next.xlsx", xlsx(later_report() | {"X.12": table + rows}))
    assert ("but sheet X.12 has $" in said(ssfund.earners(book), "warnings")) is warns


def test_inspect_names_the_sheets(cli, write):
    book = write("next.xlsx", xlsx(later_report(central="high")))
    shown = " ".join(cli("inspect --format table", book).out.split())
    assert "fertility Sheet X.4" in shown
    assert "population is within 0.0% of sheet X.6's" in shown
    piped = cli("inspect", book)
    assert "Sheet X.7 gives life expectancy" in piped.err
    assert [row["column"] for row in piped.rows][-1] == "reserve"


def test_a_command_with_no_model_reads_none_of_its_tables(write, monkeypatch):
    book, parsed = write("next.xlsx", xlsx(later_report())), []
    blocks = trustees_book._blocks
    monkeypatch.setattr(
        trustees_book, "_blocks", lambda grid: parsed.append(grid.titles[0]) or blocks(grid)
    )
    ssfund.solvency(book, change="benefits: {2030: -5}")
    assert sorted(parsed) == ["X.1", "X.10", "X.11", "X.2", "X.3"]


def test_a_provision_gives_its_lever(gloomy):
    with pytest.raises(SsfundError, match="no lever does the same"):
        ssfund.score("F3", data=gloomy)
    with pytest.raises(SsfundError) as refusal:
        ssfund.score("B1.2", data=gloomy)
    assert refusal.value.advice == f'write it as the lever "{INDEXING}"'


@pytest.mark.parametrize(
    "call", [ssfund.earners, ssfund.simulate, lambda book: ssfund.score(INDEXING, data=book)]
)
def test_an_earlier_report_is_told_why_and_what_works(write, call):
    def earlier(cell):
        return cell - 2 if isinstance(cell, int) and cell > 2000 else cell

    sheets = {
        n: [[*map(earlier, r[:1]), *r[1:]] for r in rows] for n, rows in later_report().items()
    }
    book = write("old.xlsx", xlsx(sheets))
    with pytest.raises(SsfundError, match=r"carried back to 2025.*solvency.*--first-year 2026"):
        call(book)
    with pytest.raises(SsfundError, match="and give --first-year 2026"):
        ssfund.score("E2.1", data=book)
    assert "only with --first-year 2026" in said(ssfund.inspect(book), "notes")
    assert ssfund.score(INDEXING, data=book, first_year=2026)["balance_change"][0] > 1
    assert ssfund.solvency(book, change="tax_rate: {2030: 1}")["years"].iloc[0] == 25


def test_examples_move_with_the_first_year(gloomy):
    case = load_case(gloomy, {})
    assert example_for(CHANGES["cola"], case).schedule == {2028: -0.3}
    assert example_for(CHANGES["benefits"], case).schedule == {2030: -5}  # as saved addresses have
    examples = ssfund.list_bundled("levers", data=gloomy).set_index("name")["example"]
    assert examples["retirement_age"] == "retirement_age: {2027: 67, 2039: 69}"


def test_a_projection_keeps_its_report_when_pickled_but_not_without_its_baseline(gloomy):
    copy = pickle.loads(pickle.dumps(gloomy))
    pd.testing.assert_frame_equal(moves(copy, INDEXING), moves(gloomy, INDEXING))
    with pytest.raises(SsfundError, match="no reform model"):
        moves(replace(gloomy, baseline=""), INDEXING)


@pytest.mark.parametrize(("name", "behind"), [("same", "intermediate"), ("gloomy", "high")])
def test_the_made_up_samples(samples, name, behind):
    later = load_projection(samples / f"made-up-TR2027-{name}.xlsx")
    earlier = load_projection(samples / "SingleYearTRTables_TR2026.xlsx", alternative=behind)
    for change in LEVERS:
        assert_same_moves(later, earlier, change)


@pytest.mark.parametrize("alternative", ["intermediate", "low", "high"])
def test_models_from_the_real_workbook_score_as_the_bundled_ones(samples, monkeypatch, alternative):
    real = load_projection(samples / "SingleYearTRTables_TR2026.xlsx", alternative=alternative)
    levers = [each.as_lever for each in provisions().values() if each.as_lever]

    def scores():
        return np.array([ssfund.score(each, data=real)["balance_change"][0] for each in levers])

    bundled = scores()
    monkeypatch.setattr(models, "borrows_models", lambda data: True)
    assert 0 < np.abs(scores() - bundled).max() < 0.03
    assert not ssfund.earners(real).attrs["warnings"]


def test_compared_reports_are_told_apart_by_their_files(cli, write):
    book = write("next.xlsx", xlsx(later_report(central="high")))
    shown = cli("solvency --format table --data tr2026 --data", book).out
    assert "next.xlsx#intermediate: The fund is depleted in 2032" in shown


def test_a_plan_and_its_experience_may_be_from_two_reports(write):
    book = write("next.xlsx", xlsx(later_report(central="high")))

    def lived(*data, **inputs):
        return ssfund.stepwise(*data, by_year=True, **inputs)["outgo"].tolist()

    with pytest.raises(SsfundError, match="with --first-year 2027"):
        lived(actual=book)
    high = load_projection(alternative="high", fund="oasi").outgo[1:]
    assert lived(actual=book, first_year=2027, fund="oasi")[:60] == approx(high[:60])
    assert lived(book, actual="tr2026")[0] == approx(load_projection().outgo[1])
    low_fertility = load_projection(book, scenario="low-fertility").outgo
    assert lived(book, actual="low-fertility")[:60] == approx(low_fertility[:60])


def test_a_fund_that_is_gone_by_the_first_year_is_said_to_be():
    assert "OASI alone has run out before 2033" in said(
        ssfund.solvency(first_year=2033), "findings"
    )
    assert "The fund ran out in 2034" in said(ssfund.solvency(first_year=2036), "warnings")
    assert not ssfund.solvency(first_year=2034).attrs["warnings"]


def test_missing_ratios_or_reserves_are_named(write):
    sheets = later_report()
    no_ratios = write("a.xlsx", xlsx({n: rows for n, rows in sheets.items() if n != "X.3"}))
    assert "trust fund ratios are missing" in said(ssfund.solvency(no_ratios), "findings")
    with pytest.raises(SsfundError, match="trust fund ratios or its reserves are missing"):
        ssfund.solvency(no_ratios, fund="di")
    no_reserves = write("b.xlsx", xlsx({n: rows for n, rows in sheets.items() if n != "X.11"}))
    assert load_projection(no_reserves, fund="di").reserve == approx(262, abs=2)


def test_a_decimal_comma_in_the_workbook_is_refused(write):
    sheets = later_report()
    sheets["X.1"][-1][-1] = "32,51"
    with pytest.raises(SsfundError, match="'32,51' is not a number"):
        load_projection(write("next.xlsx", xlsx(sheets)), alternative="high")
