"""Every figure in a command's findings is one of its table's, under a reform and on each base."""

import re

import pandas as pd
import pytest

import ssfund
from ssfund.core.listing import COMMANDS
from ssfund.core.remarks import Topic
from ssfund.inputs.command import command_of

KOREA = "{country: KOR, pension_age: 65, indexation: prices}"
REFORM = ["tax_rate: {2027: 1}", "cola: {2027: -0.5}"]
US = ssfund.project()


def own(*base, years=75):
    table = US[[*base, "year", "income", "outgo", "interest_rate"]][:years]
    return {"data": table, "reserve": 2500, "population": KOREA, "change": REFORM}


INPUTS = {
    "payroll": {"change": [*REFORM, "tax_above_maximum: {start: 2027}"]},
    "GDP": own("gdp"),
    "contributions": own(),
    "short": own("payroll", years=30),
    "long": {"data": "jp2024", "change": "benefits: {2030: 12}"},
}


def debt(inputs):
    """The first and last year in debt, and what is payable in each, from `project`'s table."""
    rows = ssfund.project(**inputs).query("reserve_end < 0")
    return rows.iloc[[0, -1]] if len(rows) else rows


def ends(years):
    """The first and last of each run of years."""
    return [y for y in years if y - 1 not in list(years) or y + 1 not in list(years)]


def of_solvency(t, inputs):
    last = t.iloc[-1]
    whole = [last["years"], last["actuarial_balance"], last["tax_increase"]]
    dates = last[["depletion_year", "payable_at_depletion", "payable_at_end"]]
    return [
        *(dates if pd.notna(last["depletion_year"]) else []),
        *([] if last["years"] == 75 else whole),
    ]


def of_score(t, inputs):
    before = t["actuarial_balance"][0] - t["balance_change"][0]
    package, parts = t.iloc[-1], t["balance_change"][:-1].sum()
    scores = package[["actuarial_balance", "depletion_year", "balance_change"]]
    return [before, *debt(inputs)["year"][:1], *scores, parts]


def of_ffr(t, inputs):
    unstable = t.set_index("measure").loc["unstable"]
    no_debt = ssfund.solvency(**inputs, years=len(ssfund.project(**inputs)))["tax_increase"][0]
    rates = unstable[["interest_rate", "outgo_growth", "payroll_growth"]]
    return [max(t["tax_increase"][1], no_debt), *rates, *debt(inputs)["year"]]


def of_fundratio(t, inputs):
    gap = 100 * (t["rollforward_reserve"] / t["reserve_at_ratio_n"] - 1)
    if gap.abs().max() < 1e-9:
        return [2]
    return [2, gap[gap.abs().idxmax()], t["year"][gap.abs().idxmax()]]


def of_simulate(t, inputs):
    paths = ssfund.simulate(**inputs, paths=20, per_path=True)
    borrowing = (paths["flat_fund_ratio"] < paths["solvency_rise"]).sum()
    counts = [t["never"][1], *(n for n in (t["never"][2], borrowing) if n)]
    return [t["end_year"][0], 20, *(5 * count for count in counts)]


def of_earners(t, inputs):
    row = t.query("earner == 'medium'").iloc[0]
    late = ssfund.earners(**inputs, year=2075, age=85).set_index("earner")["change"]["medium"]
    amounts = row[["scheduled", "payable", "reformed", "reformed_payable", "change"]]
    return [65, 85, 2075, *amounts, late]


def of_lifetime(t, inputs):
    men = t.query("sex == 'male'").set_index("earner")
    changes = men.loc[["medium", "twice_maximum"], ["whole_tax_change", "benefits_change"]]
    ratios = ["ratio", "ratio_payable", "ratio_reformed", "ratio_payable_reformed"]
    return [65, 2075, *men.loc["medium", ratios], *changes.to_numpy().ravel()]


def of_generations(t, inputs):
    obligations = t[["open_group_obligation", "closed_group_obligation"]].iloc[0]
    state = t["other_income"][:2].sum()
    without = [state, obligations.iloc[1] + state] if state else []
    ages = [int(age) for group in t["group"] for age in re.findall(r"\d+", group)]
    return [*obligations, *without, *ages, *t["net_change"][:-1]]


def of_valuation(t, inputs):
    figures = t.set_index("indicator")["value"][["general_average_premium", "funding_ratio"]]
    return [*figures, *debt(inputs)["year"], *debt(inputs)["payable"]]


def of_reconcile(t, inputs):
    return [*t["actuarial_balance"].iloc[[0, -1]], t["change"][t["change"].abs().idxmax()]]


# Each command's flags, and the figures that its findings should give.
FIGURES = {
    "solvency": ({}, of_solvency),
    "project": ({}, lambda t, i: [*debt(i)["year"], *debt(i)["payable"]]),
    "solve": (
        {},
        lambda t, i: [1, *t[["tax_increase", "benefit_cut_alone", "binding_year"]].iloc[0]],
    ),
    "score": ({"provisions": ["benefits: {2030: -2}", "tax_rate: {2030: 0.1}"]}, of_score),
    "ffr": ({}, of_ffr),
    "policies": ({}, lambda t, i: ssfund.ffr(**i)[["interest_rate", "outgo_growth"]].iloc[2]),
    "reconcile": ({"scenario": ["current-law", "low-fertility"]}, of_reconcile),
    "rollforward": (
        {},
        lambda t, i: ends(t.query("current_law_reserve >= required_reserve")["year"]),
    ),
    "levelrate": (
        {"m": 12, "operation": True},
        lambda t, i: [12, *t["level_rate"].unique(), *t["start_year"].unique()],
    ),
    "stepwise": (
        {},
        lambda t, i: [len(t), (t["ended_by"] != "term").sum(), t["covers_interest"].sum()],
    ),
    "fundratio": ({"ratio": 2}, of_fundratio),
    "sensitivity": ({}, lambda t, i: (t["actuarial_balance"] - t["balance_change"])[:1]),
    "simulate": ({"paths": 20}, of_simulate),
    "valuation": ({}, of_valuation),
    "generations": ({}, of_generations),
    "earners": ({"year": 2075}, of_earners),
    "lifetime": ({"year": 2075}, of_lifetime),
}
# The pages are held to these commands by their own tests. The rest take no reform or base.
OTHERS = "report explore inspect population amortize leecarter variance funding reproduce list"
SCALES = {"trillion": 1e12, "billion": 1e9, "million": 1e6, "": 1}


def figures_in(text, unit):
    """Each figure's size, and half of its last digit. Money is in the data's unit."""
    for digits, decimals, scale in re.findall(r"(\d[\d,]*\d|\d)(\.\d+)?(?: (\w+illion))?", text):
        size = float(digits.replace(",", "") + decimals)
        half = 0.5 * 10.0 ** -max(len(decimals) - 1, 0)
        factor = SCALES[scale] / SCALES[unit.partition("s ")[0]] if scale else 1
        yield size * factor, half * factor


def test_every_command_is_here():
    assert {*FIGURES, *OTHERS.split()} == set(COMMANDS)


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        (name, kind)
        for name in FIGURES
        for kind in INPUTS
        if kind == "payroll" or name not in ("earners", "lifetime")  # they need US law
    ],
)
def test_the_findings_give_the_tables_figures(name, kind):
    (flags, expected_from), inputs = FIGURES[name], INPUTS[kind]
    answer = command_of(getattr(ssfund, name)).run(**inputs | flags)
    p = ssfund.load_projection(**inputs)
    expected = [abs(v) for v in expected_from(answer.rows_to_read, inputs) if pd.notna(v)]
    elsewhere = answer.said_on(Topic.EACH_FUND, Topic.PAID_FOR)  # they have their own tests
    text = " ".join(f for f in answer.findings if f not in elsewhere)
    said = list(figures_in(text, p.unit))
    # Money has three digits.
    rounded = [float(f"{value:.3g}") if name == "generations" else value for value in expected]
    dates = [p.first_year, p.first_year + min(len(p), 75) - 1, p.last_year]
    for size, half in said:
        assert any(abs(size - value) <= 1.001 * half for value in (*rounded, *dates)), (size, text)
    for value in rounded:
        assert any(abs(size - value) <= 1.001 * half for size, half in said), (value, text)


def test_lifetime_names_the_sex_whose_row_it_quotes():
    table = ssfund.lifetime(year=2075).query("earner == 'medium'").set_index("sex")
    assert table["ratio"]["female"] > table["ratio"]["male"] + 0.05
    for sex, person in (("male", "a man"), ("female", "a woman")):
        said = ssfund.lifetime(year=2075, sex=sex).attrs["findings"][0]
        assert f"law {person} on medium pay" in said
        assert f"${table['ratio'][sex]:.2f}" in said
