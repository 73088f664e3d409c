"""Columns that can be taken in two ways: the result is right, or a warning's flags make it so."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from ssfund import SsfundError, load_projection
from tests.helpers.builders import fund_by_loop
from tests.helpers.layouts import CLEAN, p, same

EARNED = fund_by_loop(p) - CLEAN["reserve"] - p.income + p.outgo
# With one reserve, the table cannot check itself.
UNCHECKED = CLEAN.assign(reserve=[p.reserve] + [np.nan] * 14)
REST = UNCHECKED.drop(columns="income")
PAID = UNCHECKED.rename(columns={"income": "Contributions"})


def names(warning):
    """The names that a warning offers. Only the user knows which header goes with each."""
    return re.findall(r"(\w+)=HEADER", warning)


@pytest.mark.parametrize("total", ["Revenue", "Total income"])
@pytest.mark.parametrize(
    "parts",
    [
        {"of which interest": EARNED},
        {"Of which: contributions": p.income, "Of which: investment income": EARNED},
    ],
)
def test_interest_that_is_part_of_income_counts_once(total, parts):
    assert load_projection(REST.assign(**{total: p.income + EARNED}, **parts)).income == approx(
        p.income
    )


def test_interest_that_is_part_of_something_else():
    table = REST.assign(Revenue=p.income, Debt=99, **{"of which interest": 9})
    assert load_projection(table).income == approx(p.income)


@pytest.mark.parametrize("header", ["Investment income", "Inv. earnings"])
@pytest.mark.parametrize("yields", [[], ["interest_rate"]])
def test_income_beside_investment_income(header, yields):
    table = REST.drop(columns=yields).assign(Revenue=p.income + EARNED, **{header: EARNED})
    read = load_projection(table)
    assert read.income == approx(p.income + EARNED)
    total, earned, net = names(read.warnings[0])
    assert not same(table, column={total: "Revenue", earned: header})
    assert "counts twice" not in " ".join(load_projection(table, column={net: "Revenue"}).warnings)


def test_income_that_says_it_has_no_interest():
    assert not same(REST.assign(**{"Non-interest income": p.income, "Net interest": EARNED}))


def test_a_total_beside_its_parts_and_a_yield():
    table = PAID.assign(Revenue=p.income + EARNED)
    assert not same(table.assign(investment_income=EARNED))
    assert "counts twice" in load_projection(table).warnings[0]


def test_total_income_alone_is_the_base():
    table = pd.DataFrame({"Year": p.years, "Total revenue": p.income, "Total expenditure": p.outgo})
    read = load_projection(table, interest=4)
    assert (read.base, read.payroll, read.income) == ("contributions", *[approx(p.income)] * 2)
    named = {names(read.warnings[0])[-1]: "Total revenue"}
    assert not load_projection(table, interest=4, column=named).warnings


@pytest.mark.parametrize(
    ("column", "meant", "stray"),
    [
        ("payroll", "Total insurable wages", "Wage"),
        ("payroll", "Tax base", "Wages"),
        ("payroll", "Insurable earnings", "Wages"),
        ("reserve", "Fund as at 1 Jan.", "Assets"),
        ("interest_rate", "Assumed rate of return", "Discount rate"),
    ],
)
def test_a_column_that_displaces_another(column, meant, stray):
    table = UNCHECKED.rename(columns={column: meant}).assign(**{stray: 1.5 * UNCHECKED[column]})
    (warning,) = load_projection(table).warnings
    assert repr(meant) in warning
    assert not same(table, column={names(warning)[0]: meant})


@pytest.mark.parametrize("rate", [False, True])
def test_a_subsidy_beside_contributions(rate):
    table = REST.assign(contribution_rate=100 * p.income / p.payroll) if rate else PAID
    table = table.assign(Subsidy=10)
    read = load_projection(table)
    header = "contribution_rate" if rate else "Contributions"
    flags = ({name: header} for name in names(read.warnings[0]))
    all_of_it, on_top = (load_projection(table, column=flag) for flag in flags)
    assert [*read.income, *on_top.income] == approx([*(p.income + 10)] * 2)
    assert (all_of_it.income, on_top.warnings) == (approx(p.income), ())


def test_other_income_that_exceeds_income():
    read = load_projection(UNCHECKED.assign(Subsidy=2 * p.income))
    assert (read.income, "was added" in read.warnings[0]) == (approx(3 * p.income), True)


@pytest.mark.parametrize(
    "header", ["Wage", "Payrolls", "Total expenditure", "Outflows", "Yields", "Asset", "Incomes"]
)
def test_a_name_to_the_letter_wins_over_one_in_another_number(header):
    same(UNCHECKED.assign(**{header: 7}))


@pytest.mark.parametrize(
    ("clean", "header", "cells"),
    [
        (PAID, "Transfers in", ["-", *[10] * 14]),
        (PAID, "Other revenue", -1),
        (UNCHECKED, "Contribution", 1),
        (UNCHECKED.assign(outgo=100 * p.outgo / p.payroll), "Total expenditure", 900),
    ],
)
def test_a_column_that_the_first_release_passed_over(clean, header, cells):
    names = {"outgo": "cost_rate"} if "expenditure" in header else {}
    assert f"Not used in any year: '{header}'" in same(
        clean.rename(columns=names).assign(**{header: cells})
    )


def test_two_names_to_the_letter_are_refused():
    with pytest.raises(SsfundError, match="both give outgo"):
        load_projection(UNCHECKED.assign(Costs=7))
