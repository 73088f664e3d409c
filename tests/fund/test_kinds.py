"""Each kind of scheme is asked its own question, in every command."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

import ssfund
from ssfund.fund.kind import Kind, kind_of
from tests.helpers.builders import fund_by_loop, schemes
from tests.helpers.schemes import KOREA, NO_FUND, chicago_fire, funded_plan, said, scheme

OF_A_FUND = re.compile(r"deplet|runs? out|is gone|sustainable:|not sustainable|fund lasts", re.I)


@pytest.mark.parametrize(
    ("cost", "reserve", "kind"),
    [
        ([12, 13, 14], 0, Kind.PAY_AS_YOU_GO),
        ([12, 13, 14], -50, Kind.PAY_AS_YOU_GO),
        ([12, 13, 14], 1, Kind.RESERVE),
        ([9.5, 13, 14], 0, Kind.PAY_AS_YOU_GO),  # a surplus of under three weeks' outgo
        ([9, 13, 14], 0, Kind.RESERVE),  # and one of nearly six
        ([11, 5, 5], 0, Kind.PAY_AS_YOU_GO),  # it has nothing to run out of in its first year
    ],
)
def test_the_kind(cost, reserve, kind):
    p = scheme(cost, 10, reserve)
    assert kind_of(p) is kind
    assert kind_of(replace(p, funded_ratios=((2029, 50.0),))) is Kind.FUNDED


def test_the_shortfall_now_at_its_peak_and_at_the_end():
    verdict, level = ssfund.solvency(**NO_FUND).attrs["findings"][:2]
    assert "by 2.00% of GDP in 2026, 5.30% at the peak in 2048 and 4.60% in 2055" in verdict
    assert "3.90% of GDP, level from 2026" in level
    assert "surpluses must be saved" in level


@settings(max_examples=25)
@given(schemes())
def test_the_level_rise_leaves_no_fund_and_no_debt(p):
    p = replace(p, reserve=0, outgo=1.5 * p.outgo)
    words = ssfund.solvency(p).attrs["findings"][1]
    rise = float(re.search(r"rise of ([\d.]+) points", words)[1])
    assert fund_by_loop(p, rise - 0.005)[-1] < 0 < fund_by_loop(p, rise + 0.005)[-1]
    exact = ssfund.solve(p, target=0, borrow=True)["tax_increase"][0]
    assert ("borrowing" in words) == (fund_by_loop(p, exact)[:-1] < 0).any()


def test_a_reform_of_later_years_lowers_the_level_rise_though_the_first_deficit_is_the_same():
    p = scheme([14] * 30, 10, reserve=0)
    before, after = (said(ssfund.ffr(p, change=c)) for c in (None, "tax_rate: {2035: 3}"))
    assert "a payroll tax rise of 4.00 points" in before
    worth = (1.03 / 1.04) ** np.arange(30)
    assert f"further payroll tax rise of {4 - 3 * worth[5:].sum() / worth.sum():.2f}" in after
    assert "It means borrowing in 2030-2058" in after


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        ([11, 12, 13], "by 1.00% of payroll in 2030 and 3.00% at the peak in 2032."),
        ([11, 9, 8], "by 1.00% of payroll at the peak in 2030. It covers outgo in 2031-2032."),
        ([9.9, 12, 11], "at the peak in 2031 and 1.00% in 2032. It covers outgo in 2030."),
        ([9.9, 9.9, 9.9], "covers outgo in every year through 2032."),
    ],
)
def test_a_year_with_a_surplus_is_not_called_short(cost, words):
    assert ssfund.project(scheme(cost, 10, reserve=0)).attrs["findings"][0].endswith(words)


def test_a_closed_scheme_has_its_shortfall_in_money():
    flows = {"payroll": [100, 50, 0], "outgo": [20, 30, 25], "income": [10, 5, 0]}
    p = ssfund.Projection(2030, **flows, interest_rate=[0] * 3, reserve=0, unit="euros")
    assert "by 10 euros in 2030, 25 euros at the peak in 2031" in said(ssfund.solvency(p))


@pytest.mark.parametrize("change", ["", "tax_rate: {2026: 6}"])
@pytest.mark.parametrize(
    "line",
    [
        *("project", "solvency", "solvency --start 2030", "ffr", "solve", "sensitivity"),
        *("score 'benefits: {2030: -5}'", "simulate --paths 20", "simulate --paths 20 --fan"),
    ],
)
def test_nothing_runs_out_where_there_is_no_fund(cli, line, change):
    flags = ["--data", NO_FUND["data"], "--population", KOREA, *["--change", change] * bool(change)]
    outcome = cli(f"{line} --interest 4 --reserve 0 --format table", *flags)
    assert outcome.status == 0
    assert not OF_A_FUND.findall(" ".join((outcome.out + outcome.err).split()))


def test_the_csv_keeps_its_date_and_a_comparison_says_which_has_no_fund(cli):
    assert ssfund.solvency(**NO_FUND)["depletion_year"].tolist() == [2026]
    line = "solvency --years 25 --interest 4 --reserve 0 --reserve 500 --format table"
    shown = cli(line, "--data", NO_FUND["data"], "--data", "tr2026").out
    assert re.search(r"Fund runs out in +no fund +20\d\d", shown)


def test_solve_also_gives_the_answer_that_builds_no_reserve():
    table = ssfund.solve(**NO_FUND)
    assert table["final_ratio"][0] == approx(1)
    assert "also builds a reserve. To end 2055 with no fund" in said(table)
    assert "takes a rise in contributions of 3.90% of GDP" in said(table)
    plain = ssfund.solve(**NO_FUND, target=0, borrow=True)
    assert "reserve" not in said(plain, "findings")
    x = ssfund.solve(**NO_FUND, change="benefits: {2026: x}")
    assert f"an x of -{plain['benefit_cut_alone'][0]:.1f}" in said(x)


def test_random_futures_give_the_range_of_the_shortfall():
    inputs = NO_FUND | {"population": KOREA, "paths": 50}
    paths = ssfund.simulate(**inputs, per_path=True)
    low, high = np.quantile(paths["cost_rate"] - 11.5, [0.1, 0.9], method="inverted_cdf")
    summary = ssfund.simulate(**inputs)
    assert f"shortfall in 2055 is {low:.2f}% to {high:.2f}% of GDP" in said(summary)
    assert summary["measure"].tolist() == ssfund.simulate(paths=2)["measure"].tolist()
    last = ssfund.simulate(**inputs, fan=True).iloc[-1]
    # The table's income is 11.5% of GDP to within its rounding.
    assert last[["shortfall_p10", "shortfall_p90"]].tolist() == approx([low, high], abs=0.002)
    assert "of 3.90 to 3.90% of GDP" in said(ssfund.simulate(**inputs, volatility=0))


@pytest.mark.parametrize("name", ["project", "solvency", "ffr", "solve", "valuation"])
def test_a_funded_plan_is_given_its_own_ratios(name):
    table = getattr(ssfund, name)(funded_plan())
    ratios = "25.0% funded at the end of 2029, and 90.0% at the end of 2059"
    assert ratios in table.attrs["findings"][0]
    assert "tests cash, and not funding" in said(table, "warnings")
    assert not re.search("is sustainable|room|given back|tax cut of", said(table))


@pytest.mark.parametrize("name", ["stepwise", "levelrate", "policies", "fundratio"])
def test_every_rate_for_a_funded_plan_comes_with_the_warning(name):
    assert "25.0% funded" in said(getattr(ssfund, name)(funded_plan()), "warnings")


def test_no_setting_is_advised_from_a_funded_plans_surplus():
    table = ssfund.solve(funded_plan(), change="benefits: {2035: x}")
    assert table["value"][0] > 0
    assert "this answer is no advice" in table.attrs["findings"][0]
    short = ssfund.solve(funded_plan(), change="tax_rate: {2030: -40}")
    assert "a payroll tax rise of" in short.attrs["findings"][0]


def test_a_saved_table_has_the_funded_ratios():
    saved = ssfund.project(funded_plan()).set_index("year")["funded_ratio_end"]
    assert saved.dropna().to_dict() == {2040: 50, 2059: 90}


def test_chicagos_fire_fund(samples):
    table = ssfund.solve(chicago_fire(samples))
    assert table["tax_increase"][0] == approx(-13.61, abs=0.005)
    assert "25.2% funded at the end of 2025" in said(table, "findings")
    assert "13.61" not in said(table)
