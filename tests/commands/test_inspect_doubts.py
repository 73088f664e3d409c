"""Enter alone never settles what the reader has a doubt on."""

import pandas as pd
import pytest
from pytest import approx

import ssfund
from tests.helpers.cases import READING
from tests.helpers.dialogs import balance, saved

pytestmark = pytest.mark.usefixtures("in_scratch_folder")


BASE = pd.read_csv(READING / "base.csv").rename(columns={"Reserve": "Opening reserve"})
NO_YIELD = BASE.drop(columns="Interest rate")


def said(outcome):
    return " ".join(outcome.err.split())


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        (pd.read_csv(READING / "net-of-fees.csv"), "A fund earns its yield after fees"),
        (BASE.assign(**{"Noninterest spending": 200}), "Interest on debt then counts twice"),
        (BASE.rename(columns={"Payroll": "Wages"}).assign(**{"Tax base": 9}), "may be that column"),
        (BASE.rename(columns={"Contributions": "Total revenue"}), "taken to exclude interest"),
        (BASE.assign(**{"Transfers from budget": 44}), "in or out: 'Transfers from budget'"),
        (BASE.assign(Survivors=23), "in or out: 'Survivors'"),
    ],
)
def test_enter_alone_saves_nothing(ask, write, table, doubt):
    outcome = ask(write("a.csv", table.to_csv(index=False)), "||none" + "|" * 20)
    assert (outcome.status, doubt in said(outcome)) == (1, True)


def test_interest_on_debt_is_no_default_for_the_yield(ask):
    outcome = ask(READING / "spending-with-interest.csv", "3" + "|" * 20)
    assert "interest paid on debt" in said(outcome)
    assert "no answer came to \"Which is the fund's yield" in said(outcome).replace("to '", 'to "')


def test_a_flow_that_was_left_out_can_be_added(ask, write):
    table = BASE.assign(Benefits=BASE["Benefits"] - 23, Survivors=23)
    ask(write("a.csv", table.to_csv(index=False)), "||none||||no|4+7|||||||")
    assert balance() == approx(-2.285, abs=0.001)


def test_rates_of_two_payers_are_not_taken_for_money(ask, write):
    rates = {"Employer contribution rate": 6, "Member contribution rate": 5}
    table = NO_YIELD.drop(columns="Contributions").assign(**rates)
    ask(write("a.csv", table.to_csv(index=False)), "|||||4||money||")
    assert balance() == approx(-2.285, abs=0.002)  # base.csv has 11%, rounded


def test_small_numbers_beside_amounts_have_no_default_unit(ask, write):
    table = BASE.drop(columns="Contributions").assign(Beitragssatz=11)
    outcome = ask(write("a.csv", table.to_csv(index=False)), "|6||")
    assert "Type money or GDP or payroll." in outcome.err


def test_a_confirmed_table_has_its_columns_saved(ask):
    ask(READING / "reserve-loop.csv", "|")
    assert saved()["columns"]["outgo"] == ["benefits", "admin_exp"]
    assert ssfund.load_projection(scenario="s.yaml", interest=5).outgo[0] == 1400 + 12


def test_a_small_miss_is_explained_once(ask, samples):
    told = said(ask(samples / "chicago-municipal.csv", "||none||none|6.75||end|||yes||")).partition(
        "Saved"
    )[0]
    assert (told.count("nearly agree"), "Only in 2059" in told, "differ too" in told) == (
        1,
        True,
        False,
    )


@pytest.fixture
def with_total(write):
    """Total income has the interest in it."""
    loop = pd.read_csv(READING / "reserve-loop.csv")
    table = {
        "year": loop["year"],
        "Masa": loop["payroll"],
        "Ingresos": loop["er_cont"] + loop["ee_cont"] + loop["invest_income"],
        "Intereses": loop["invest_income"],
        "Gastos": loop["benefits"] + loop["admin_exp"],
        "Opening reserve": loop["mva_boy"],
        "Ayuda": 150,
    }
    return write("a.csv", pd.DataFrame(table).to_csv(index=False))


@pytest.mark.parametrize(("reply", "income"), [("yes", 1000), ("no", 2106)])
def test_whether_income_has_interest_in_it_is_as_answered(ask, with_total, reply, income):
    outcome = ask(with_total, f"5|3|none|2|4||{reply}||" + "yes|" * (1 + (reply == "no")))
    assert ssfund.load_projection(scenario="s.yaml").income[0] == income
    assert ("reserves agree" in said(outcome)) == (reply == "yes")


def test_the_reserves_warn_of_an_answer_but_do_not_overrule_it(ask, with_total):
    outcome = ask(with_total, "5|3|7|yes|2|4||no||yes|")
    assert "which then counts twice" in said(outcome)
    assert ssfund.load_projection(scenario="s.yaml").income[0] == 2106


def test_a_table_with_no_header_is_not_sent_to_the_questions(ask, cli, write):
    file = write("a.csv", BASE.to_csv(index=False, header=False))
    assert "--save" not in cli("solvency --data", file).err
    assert "it needs a row of headers" in ask(file, "").err


@pytest.mark.parametrize("header", ["Lump sums", "State aid", "Bundeszuschuss", ""])
@pytest.mark.parametrize(("scale", "value"), [(1, 23), (1e6, 23e6), (1e6, 1.5)])
def test_a_column_of_the_size_of_a_flow_is_asked_about(ask, write, header, scale, value):
    table = BASE.assign(**{header: value})
    table[["Payroll", "Contributions", "Benefits", "Opening reserve"]] *= scale
    outcome = ask(write("a.csv", table.to_csv(index=False)), "||none" + "|" * 20)
    assert (outcome.status, "no answer came to 'Is it right to leave" in said(outcome)) == (1, True)


def test_a_flow_under_an_unknown_header_can_be_added(ask, write):
    table = BASE.assign(**{"Benefits": BASE["Benefits"] - 23, "Lump sums": 23})
    ask(write("a.csv", table.to_csv(index=False)), "||none||||no|4+7|||||||")
    assert balance() == approx(-2.285, abs=0.001)


@pytest.mark.parametrize("replies", ["|", "no|||none|||||"])
def test_a_column_too_large_for_a_flow_is_only_named(ask, write, replies):
    outcome = ask(write("a.csv", BASE.assign(Heads=1e6).to_csv(index=False)), replies)
    assert outcome.status == 0
    assert "Not used: 'Heads'." in said(outcome).rpartition("the valuation year,")[0]


def test_reserves_that_agree_spare_the_question(ask, write):
    table = pd.read_csv(READING / "reserve-loop.csv").assign(Heads=100)
    outcome = ask(write("a.csv", table.to_csv(index=False)), "|")
    assert (outcome.status, "'Heads'" in said(outcome)) == (0, True)


@pytest.mark.parametrize(
    ("gross", "net"),
    [
        ("Interest rate", "Net return"),
        ("Interest rate", "Net yield"),
        ("Rate of return", "Rate of return less fees"),
        ("Interest", "Nettorendite"),
    ],
)
def test_a_second_yield_gets_a_warning_and_a_question(ask, write, gross, net):
    rates = BASE["Interest rate"]
    file = write("a.csv", NO_YIELD.assign(**{gross: rates + 1, net: rates}).to_csv(index=False))
    (warning,) = ssfund.load_projection(file).warnings
    assert f"though '{net}' may be that column" in warning
    for flags in ({"interest": 4}, {"column": f"unused={net}"}, {"column": f"interest_rate={net}"}):
        assert not ssfund.load_projection(file, **flags).warnings
    assert "no answer came to \"Which is the fund's yield" in said(ask(file, "||none" + "|" * 20))


@pytest.mark.parametrize("other", [{"Real return": 1.5}, {"Fees": 2}, {"Net return": 900}])
def test_what_is_no_second_yield(other):
    assert not ssfund.load_projection(BASE.assign(**other)).warnings
