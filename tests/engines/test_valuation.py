"""`valuation` against a plain loop, the other commands and a separate calculation on Korea."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from tests.helpers.builders import fund_by_loop, schemes
from tests.helpers.schemes import KOREA, NO_FUND, said, scheme


def indicators(*data, **inputs):
    table = ssfund.valuation(*data, **inputs).set_index("indicator")
    return table["value"], table["year"].astype(object).where(table["year"].notna(), None)


def first(p, events):
    return p.first_year + int(np.argmax(events)) if events.any() else None


@given(schemes(), st.integers(2, 12))
def test_against_a_plain_loop(p, count):
    p = replace(p, reserve=p.reserve + 1)
    value, year = indicators(p, years=count)
    rates, fund = (100 * p.outgo / p.tax_base)[:count], fund_by_loop(p)[:count]
    assert value[:3].tolist() == approx([rates[0], rates.max(), rates[-1]])
    assert year[:3].tolist() == [2030, 2030 + rates.argmax(), 2029 + count]
    untaxed = replace(p, income=p.benefit_tax + p.other_income)
    under_premium = fund_by_loop(untaxed, value["general_average_premium"])[:count]
    assert under_premium[-1] == approx(0, abs=1e-7)
    assert ("borrowing" in said(ssfund.valuation(p, years=count))) == (under_premium < -1e-6).any()
    reserves = np.append(p.reserve, fund)
    assert year["income_short"] == first(p, (p.income < p.outgo)[:count])
    assert year["total_income_short"] == first(
        p, (np.diff(reserves) < 0) & (p.income < p.outgo)[:count]
    )
    assert value["reserve_peak"] == approx(reserves.max())
    assert year["reserve_peak"] == 2029 + reserves.argmax()
    assert year["reserve_exhausted"] == first(p, fund < 0)


@settings(max_examples=15)
@given(schemes(), st.sampled_from([None, "benefits: {2033: -10}", "cola: {2032: -1}"]))
def test_it_agrees_with_solvency_solve_and_generations(p, change):
    income = 0.11 * p.tax_base + p.benefit_tax + p.other_income
    p = replace(p, income=income, reserve=p.reserve + 1)
    inputs = {"data": p, "change": change, "population": KOREA}
    value, year = indicators(**inputs)
    summary = ssfund.solvency(**inputs, years=len(p)).iloc[0]
    assets = value[["reserve", "future_contributions", "future_other_income"]].sum()
    assert value["future_outgo"] - assets == approx(summary["unfunded_obligation"])
    assert value["funding_ratio"] == approx(100 * assets / value["future_outgo"])
    depleted = summary["depletion_year"]
    assert year["reserve_exhausted"] == (None if pd.isna(depleted) else depleted)
    level = ssfund.solve(**inputs, target=0, borrow=True)["tax_rate"][0]
    assert value["general_average_premium"] == approx(level)
    total = ssfund.generations(**inputs).iloc[-1]
    assert [value["future_outgo"], assets - p.reserve] == approx([total["cost"], total["income"]])


def test_korea(samples):
    value, year = indicators(samples / "korea-2023-reconstructed.csv")
    assert value[:4].tolist() == approx([6.0, 35.0, 29.7, 17.31], abs=0.005)
    assert year.iloc[[1, 4, 5, 6, 7]].tolist() == [2078, 2030, 2041, 2040, 2055]
    assets = value["reserve"] + value["future_contributions"]
    amounts = [value["reserve_peak"], assets, value["future_outgo"]]
    assert amounts == approx([1755, 3259, 5461], abs=0.5)
    assert value["funding_ratio"] == approx(59.7, abs=0.05)


def test_a_scheme_with_no_fund_has_no_peak_and_no_exhaustion(cli):
    value, year = indicators(**NO_FUND)
    assert (year["reserve_peak"], year["reserve_exhausted"]) == (None, None)
    assert value["general_average_premium"] == approx(11.5 + 3.9, abs=0.005)
    shown = cli("valuation --interest 4 --reserve 0 --format table --data", NO_FUND["data"]).out
    assert shown.count(" no fund\n") == 2


def test_a_reserve_that_is_still_rising_or_is_enough_alone():
    table = ssfund.valuation(scheme([10] * 5, 12, reserve=9000))
    assert "still rising in 2034" in said(table)
    assert "alone would pay for outgo" in said(table)


def test_compared_inputs_and_scenarios():
    table = ssfund.valuation(["tr2026", "jp2024"])
    assert list(table) == ["data", "indicator", "value", "year"]
    assert table.query("indicator == 'payg_rate_last'")["year"].tolist() == [2100, 2120]
    both = ssfund.valuation(scenario=["current-law", "benefit-cut"])
    before, after = both.query("indicator == 'payg_rate_last'")["value"]
    assert after == approx(before * (1 - 0.285))


@pytest.mark.parametrize(
    ("flags", "words"), [("--years 76", "--years"), ("--data tr1994", "income")]
)
def test_bad_input(cli, flags, words):
    outcome = cli(f"valuation {flags}")
    assert (outcome.status, outcome.err.count("\n"), words in outcome.err) == (1, 1, True)
