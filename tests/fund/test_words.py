"""Sentences that users quote: their horizon, their fund, their shares and their base."""

import re
from dataclasses import replace
from functools import partial

import pytest

import ssfund
from ssfund.fund.sampling import of_paths
from tests.helpers.builders import steady


def said(table):
    return " ".join(table.attrs["findings"])


def test_a_fund_that_runs_out_after_the_75_years_is_not_said_to_last(cli):
    table = ssfund.score(["benefits: {2030: 2}", "benefits: {2040: 1}"], data="jp2024")
    year = ssfund.solvency("jp2024", change="benefits: {2030: 2}", years=97)["depletion_year"][0]
    assert table["depletion_year"][0] == year > 2098
    assert "not depleted by 2120" in said(table)
    assert f"depleted in {year}" in said(
        ssfund.score("tax_rate: {2030: 0.1}", data="jp2024", change="benefits: {2030: 2}")
    )
    shown = cli("solvency --data jp2024 --format table --change", "benefits: {2030: 2}").out
    assert re.search(r"not by 2048 +not by 2073 +not by 2098", shown)


@pytest.mark.parametrize(
    "function",
    [
        ssfund.solvency,
        ssfund.score,
        ssfund.project,
        ssfund.ffr,
        ssfund.sensitivity,
        partial(ssfund.simulate, paths=5),
        partial(ssfund.simulate, paths=5, rises=1),
    ],
)
def test_the_combined_date_has_oasis_beside_it(function):
    assert "OASI alone runs out in 2032, and DI alone lasts through 2100." in said(
        function(data="tr2026")
    )
    year = ssfund.solvency(fund="oasi", interest=9)["depletion_year"][2]
    assert year > 2032
    assert f"OASI alone runs out in {year}" in said(function(interest=9))


@pytest.mark.parametrize("alternative", ["low", "high"])
def test_each_alternative_has_its_own(alternative):
    year = ssfund.solvency(alternative=alternative, fund="oasi")["depletion_year"][2]
    assert f"OASI alone runs out in {year}" in said(ssfund.solvency(alternative=alternative))


def test_other_data_gets_no_date_for_oasi():
    assert "OASI" not in said(ssfund.solvency(fund="di")) + said(ssfund.solvency("jp2024"))
    own = replace(ssfund.load_projection(), baseline="")
    assert "OASI alone may run out sooner" in said(ssfund.solvency(own))


def test_paths_are_given_as_shares():
    table = ssfund.simulate(change="tax_rate: {2026: 3}", paths=400)
    assert f"lasts through 2100 on {table['never'][1] / 4:.1f}".removesuffix(".0") in said(table)
    assert [of_paths(n, 100_000) for n in (0, 3, 8300, 99_999)] == [
        f"{share}% of the 100,000 paths" for share in ("0", "0.003", "8.3", "99.999")
    ]


LINES = [
    "solvency",
    "solve --benefit-share 30",
    "solve --start 2060",
    "project",
    "ffr",
    "policies",
    "policies --by-year",
    "score 'tax_rate: {2030: 1}' 'transfer: {2030: 1}'",
    "rollforward",
    "levelrate --m 8",
    "levelrate --m 8 --by-year",
    "levelrate --m 8 --operation",
    "stepwise",
    "stepwise --paths 5",
    "fundratio",
    "sensitivity",
    "simulate --paths 5",
    "simulate --paths 5 --reassess",
    "simulate --paths 5 --depletion",
    "simulate --paths 5 --solvent-share 90",
    "reconcile --scenario current-law --scenario low-fertility",
]


@pytest.mark.parametrize("base", ["GDP", "contributions"])
@pytest.mark.parametrize("line", LINES)
def test_no_label_or_sentence_says_payroll_of_another_base(cli, monkeypatch, tmp_path, line, base):
    p = replace(steady(), first_year=2026, base=base)
    monkeypatch.setattr("ssfund.inputs.inputs._projections", lambda *_: [(p, ())])
    chart = tmp_path / "chart.svg"
    drawn = base == "GDP" and "--plot" in cli(line.split()[0], "--help").out
    outcome = cli(f"{line} --population us2026 --format markdown", *["--plot", chart][: 2 * drawn])
    text = outcome.out + outcome.err + (chart.read_text("utf-8") if chart.exists() else "")
    assert outcome.status == ("2060" in line)
    assert not re.findall(r"(?i).{20}payroll(?!_).{20}|, points(?! a year)", text)


def test_a_rise_is_said_in_its_base():
    p = steady()
    rise = ssfund.solve(p)["tax_increase"][0]
    words = said(ssfund.solve(replace(p, base="GDP")))
    assert f"a rise in contributions of {rise:.2f}% of GDP" in words
    own = ssfund.solve(replace(p, payroll=p.income, base="contributions"))
    assert f"a rise of {rise / 0.13:.2f}% of contributions gives" in said(own)
    both = ssfund.solvency([p, replace(p, base="GDP", name="payroll.csv")])
    assert list(both["base"]) == ["payroll", "GDP"]
    assert "percents of payroll and of GDP" in both.attrs["warnings"][0]


def test_a_changed_copy_of_the_report_is_not_taken_for_it(tr2026):
    assert "own assumptions" in said(ssfund.solvency(replace(tr2026, outgo=1.3 * tr2026.outgo)))
    assert "own assumptions" not in said(ssfund.solvency(tr2026))


def test_the_rise_that_the_verdict_names_is_for_sustainability_and_has_its_own_horizon():
    change = "tax_rate: {2026: 5.5, 2080: 5.5, 2081: -5}"
    rise = ssfund.solvency(change=change)["tax_increase"][2]
    assert (
        "with no debt through 2100 and a fund that keeps pace with outgo in 2075, it would need "
        f"a further payroll tax rise of {rise:.2f} points from 2026"
        in said(ssfund.ffr(change=change, year=2075))
    )
