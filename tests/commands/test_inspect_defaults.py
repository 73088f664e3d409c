"""The questions give the right result to a user who takes every default that is offered."""

import pandas as pd
import pytest
from pytest import approx

import ssfund
from tests.helpers.builders import ASKED, answered, fund_by_loop, steady, table_of, xlsx

GERMAN = {"outgo:": "3", "contributions,": "4", "other income": "none", "payroll?": "2"}
GERMAN |= {"What yield": "4", "Which is the": "none"}


@pytest.fixture
def ask(tmp_path, capsys):
    """The projection that is saved, each question with its default, and all that was said."""

    def ask(file, replies, **how):
        target = tmp_path / "s.yaml"
        target.unlink(missing_ok=True)
        asked = answered(file, target, {**replies, "Save these": "yes", "leave": "yes"}, **how)
        said = " ".join(capsys.readouterr().err.split())
        return ssfund.load_projection(scenario=target), asked, said

    return ask


def defaults(asked, words):
    return [default for question, default in asked if words in question]


def solvency(p):
    return ssfund.solvency(p, years=min(len(p), 25)).iloc[0]


def test_a_typed_number_is_read_as_the_file_writes_its_own(ask):
    p, *_ = ask(ASKED / "german.csv", GERMAN | {"reserve at": "120.000"}, take_defaults=False)
    assert (p.reserve, solvency(p)["depletion_year"]) == (120_000, 2043)
    assert solvency(p)["actuarial_balance"] == approx(-0.90, abs=0.005)


@pytest.mark.parametrize(
    ("cell", "typed", "reserve"),
    [
        ("5.000,5", ["120,125", "120,1250"], 120.125),
        ("5,000.5", ["120,125"], 120125),
        ("5000.5", ["120.125"], 120.125),
        ("5000.5", ["120,125", "7"], 7),
        ("5000,5", ["120.125", "120.1250"], 120.125),
        ("5000", ["120.125", "120125"], 120125),
    ],
)
def test_a_separator_that_the_file_does_not_use_is_asked_about(ask, write, cell, typed, reserve):
    file = write("a.csv", f"Jahr;L;A;B\n2030;{cell};600;500\n2031;{cell};600;500\n")
    replies = GERMAN | {"reserve at": typed, "What yield": "4,125"}
    p, asked, _ = ask(file, replies, take_defaults=False)
    assert (p.reserve, p.interest_rate[0]) == (reserve, 4.125)
    assert len(defaults(asked, "reserve at")) == len(typed)


@pytest.mark.parametrize("rate", ["6", "6.5", "6.75", "7"])
def test_a_reserve_that_fits_neither_end_of_the_year_has_no_default(ask, rate):
    """The employer pays at the year's end, which makes the start fit better at some yields."""
    p, asked, _ = ask(ASKED / "year-end-assets.csv", {"What yield": rate, "its end": "end"})
    assert defaults(asked, "its end") == [""]
    assert rate != "6.75" or solvency(p)["actuarial_balance"] == approx(31, abs=0.5)


def test_nor_does_the_guesser_call_that_a_small_miss():
    (warning,) = ssfund.load_projection(ASKED / "year-end-assets.csv", interest=6.75).warnings
    assert "its end fits about as well. If it closes the year, give --column closing" in warning


@pytest.mark.parametrize("when", ["start", "end"])
def test_a_reserve_that_fits_one_end_has_that_default(ask, write, when):
    right = steady(12, growth=9)
    table = table_of(right).assign(**{"reserve": fund_by_loop(right)} if when == "end" else {})
    file = write("a.csv", table.rename(columns={"reserve": "Stand"}).to_csv(index=False))
    p, asked, _ = ask(file, {"the reserve": "6", "other income": "none"})
    assert (defaults(asked, "its end"), p.reserve) == ([when], approx(right.reserve))


def test_none_is_no_default_beside_an_unknown_header(ask):
    replies = GERMAN | {"outgo:": "4", "contributions,": "3", "reserve at": "50"}
    p, asked, _ = ask(ASKED / "header-08.csv", replies | {"Which table": "1"})
    assert (defaults(asked, "is payroll"), p.base, p.payroll[0]) == ([""], "payroll", 1000)


CHICAGO = {"other income": "none", "fund's yield": "none", "What yield": "6.75", "its end": "end"}


def test_chicagos_fire_fund(ask, samples):
    p, *_ = ask(samples / "chicago-fire.csv", CHICAGO)
    assert (p.first_year, fund_by_loop(p)[0]) == (2025, approx(2_027_244))
    assert (p.outgo[0], p.income[0]) == (452_301 + 3_917, 460_268 + 54_480)


def test_interest_is_taken_out_of_revenue_that_has_it(ask):
    p, asked, said = ask(ASKED / "revenue-has-interest.csv", {"What yield": "4.5"})
    assert (defaults(asked, "fund's interest"), defaults(asked, "its end")) == (["yes"], ["end"])
    assert ("move by income less outgo alone" in said, p.warnings) == (True, ())
    assert solvency(p)["depletion_year"] == 2044
    assert solvency(p)["actuarial_balance"] == approx(-1.5, abs=0.1)


def test_without_the_questions_that_is_a_warning():
    p = ssfund.load_projection(ASKED / "revenue-has-interest.csv", interest=4.5)
    (warning,) = p.warnings
    assert (p.income[0], "income includes interest, which then counts" in warning) == (112.5, True)


@pytest.mark.parametrize("lacking", [[], ["payroll"], ["interest_rate"], ["reserve"]])
def test_total_revenue_gives_back_the_income_that_it_was_made_from(ask, write, lacking):
    right = steady(12, growth=9, reserve=900)
    table = table_of(right)
    total = fund_by_loop(right) - table["reserve"] + right.outgo
    table = table.assign(income=total).rename(columns={"income": "Total revenue"})
    table = table.drop(columns=lacking)
    replies = {"contributions,": str(table.columns.get_loc("Total revenue") + 1)}
    replies |= {"fund's interest": "yes", "What yield": "5", "reserve at": "900"}
    p, *_ = ask(write("a.csv", table.to_csv(index=False)), replies)
    assert (p.income, p.reserve) == (approx(right.income), approx(900))
    assert p.payroll == approx(right.income if "payroll" in lacking else right.payroll)


IN_GDP = {"other income": "none", "payroll?": "none", "is GDP": "none", "fund's yield": "none"}
IN_GDP |= {"a percent of": "GDP", "How fast": "3", "What yield": "4", "reserve at": "0"}
IN_GDP |= {"Which is the reserve": "none"}


def test_a_label_that_only_marks_years_is_no_column(ask):
    replies = IN_GDP | {"outgo:": "2", "contributions,": "3", "a fraction": "fraction"}
    p, *_ = ask(ASKED / "long-with-status.csv", replies)
    wide = pd.read_csv(ASKED / "long-with-status.csv").pivot(index="year", columns="item")
    shares = wide["share of GDP"]
    assert (p.base, p.first_year) == ("GDP", 2024)
    assert p.outgo / p.payroll == approx(shares["depenses"].to_numpy())
    assert p.income / p.payroll == approx(shares["ressources"].to_numpy())


def test_each_combination_of_labels_is_a_column(ask, write):
    values = {("A", "Aus"): 150, ("B", "Aus"): 300, ("A", "Ein"): 200, ("B", "Ein"): 220}
    rows = [
        f"{year},{fund},{'Ist' if year < 2032 else 'Plan'},{flow},{value + year - 2030}"
        for year in range(2030, 2034)
        for (fund, flow), value in values.items()
    ]
    file = write("a.csv", "\n".join(["Jahr,Kasse,Stand,Art,Wert", *rows]))
    with pytest.raises(ssfund.SsfundError, match="--save"):
        ssfund.load_projection(file)
    p, *_ = ask(file, IN_GDP | {"outgo:": "2+3", "contributions,": "4+5"})
    assert (p.outgo.tolist(), p.income.tolist()) == ([450, 452, 454, 456], [420, 422, 424, 426])
    one = ssfund.load_projection(
        file, column=["year=Jahr", "outgo=B Aus", "income=B Ein"], interest=3
    )
    assert (one.outgo[0], one.income[0]) == (300, 220)


def test_spains_long_table(ask, samples):
    file = samples / "airef-long.csv"
    p, asked, _ = ask(file, IN_GDP | {"outgo:": "11", "contributions,": "10"})
    totals = pd.read_csv(file).query("block == 'TOTAL'").groupby("flow_type")["value_pct_gdp"]
    assert (p.base, defaults(asked, "Which table")) == ("GDP", [])
    assert 100 * p.outgo / p.payroll == approx(totals.get_group("Gastos").to_numpy())
    assert 100 * p.income / p.payroll == approx(totals.get_group("Ingresos").to_numpy())


def test_outgo_alone_is_refused_at_once(tmp_path):
    with pytest.raises(ssfund.SsfundError, match="is money, and needs payroll, GDP or income"):
        answered(ASKED / "closed-scheme.csv", tmp_path / "s.yaml", {"a percent of": "money"})


PLAIN = table_of(steady(12, growth=9)).drop(columns="reserve").set_axis(["year", *"WOIR"], axis=1)
IN_ORDER = {"outgo:": "3", "contributions,": "4", "other income": "none", "payroll?": "2"}
IN_ORDER |= {"fund's yield": "5", "a rate, or": "rate", "the reserve:": "none", "reserve at": "9"}


@pytest.mark.parametrize(
    ("extra", "words", "replies", "told"),
    [
        ([150] * 11 + [""], "outgo:", ["6", "3"], "'X' has no number for"),
        ([0] * 12, "payroll?", ["6", "2"], "payroll is '0'; it must be above zero"),
        ([1e9] * 12, "payroll?", ["6", "2"], "% of payroll"),
        (["-150%"] * 12, "fund's yield", ["6", "5"], "interest_rate is '-150%'"),
    ],
)
def test_an_answer_that_cannot_work_is_told_so_at_its_question(
    ask, write, extra, words, replies, told
):
    file = write("a.csv", PLAIN.assign(X=extra).to_csv(index=False))
    _, asked, said = ask(file, IN_ORDER | {words: replies})
    first, second = (n for n, (question, _) in enumerate(asked) if words in question)
    assert (second - first, asked[second][1], told in said) == (1, "", True)


def test_a_valuation_year_that_cannot_work_is_neither_offered_nor_taken(ask, write):
    years = PLAIN["year"].astype(str).tolist()
    table = PLAIN.assign(O=["n/a", *PLAIN["O"][1:]])
    p, asked, said = ask(write("a.csv", table.to_csv(index=False)), IN_ORDER | {"valuation": years})
    assert (defaults(asked, "valuation"), p.first_year) == (["", ""], int(years[1]))
    assert "'n/a' is not a number" in said


def test_a_table_with_no_income_is_not_sent_back_to_the_questions(ask, write, cli, tmp_path):
    file = write("a.csv", PLAIN.drop(columns="I").to_csv(index=False))
    *_, said = ask(file, IN_ORDER | {"contributions,": "none", "fund's yield": "4"})
    assert "ssfund levelrate --scenario" in said
    assert not cli("levelrate --m 4 --scenario", tmp_path / "s.yaml").status
    refusal = cli("solvency --scenario", tmp_path / "s.yaml").err
    assert ("has no income" in refusal, "--save" in refusal) == (True, False)


def test_long_lists_are_cut_to_the_likely_entries(ask, write):
    other = [["year", "x"], [2030, 1], [2031, 2]]
    table = table_of(steady(12)).assign(**{f"Heads{n}": 1e9 for n in range(20)})
    sheets = {f"Side{n}": other for n in range(20)}
    sheets["Main"] = [list(table.columns), *table.to_numpy().tolist()]
    file = write("a.xlsx", xlsx(sheets))
    *_, said = ask(file, {"Which table": "21"})
    assert ("21 Main" in said, "Side19" in said, "likeliest of 21" in said) == (True, False, True)
    assert "'Heads7' and 12 more (l lists every column)" in said
    assert "Side19" in ask(file, {"Which table": ["l", "21"]})[2]


@pytest.mark.parametrize(
    ("file", "ratios"),
    [("chicago-fire.csv", {2025: 25.2, 2055: 90.0}), ("chicago-municipal.csv", {2025: 28.2})],
)
def test_the_questions_find_chicagos_liability(ask, samples, file, ratios):
    p, *_ = ask(samples / file, CHICAGO)
    assert {year: round(dict(p.funded_ratios)[year], 1) for year in ratios} == ratios


def test_a_confirmed_plan_keeps_its_liability(ask):
    p, asked, said = ask(ASKED / "funded-plan.csv", {})
    assert (len(asked), "25.0% funded at the end of 2026" in said) == (1, True)
    assert p.funded_ratios[-1] == (2055, approx(90))


@pytest.mark.parametrize(
    ("header", "offered"),
    [("Liability", ["7"]), ("Liability, entry age", [""]), ("Unfunded liability", [])],
)
def test_a_likely_liability_is_asked_for(ask, write, header, offered):
    table = table_of(steady(12, growth=9)).rename(columns={"payroll": "W"}).assign(**{header: 600})
    replies = {"other income": "none", "payroll?": "2", "accrued liability": "7"}
    p, asked, _ = ask(write("a.csv", table.to_csv(index=False)), replies)
    assert defaults(asked, "accrued liability") == offered
    assert [ratio for _, ratio in p.funded_ratios[:1]] == [50] * len(offered)
