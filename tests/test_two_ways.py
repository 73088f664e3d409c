"""The same thing two ways gives one answer, in every command that takes a projection.

A new command joins by itself. A new feature adds a pair to `PAIRS`.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.core.listing import COMMANDS
from ssfund.core.projection import AMOUNTS
from ssfund.inputs.command import command_of
from ssfund.reading.scenarios.provisions import provisions
from tests.helpers.builders import schemes
from tests.helpers.schemes import NO_FUND, funded_plan

# These describe the input itself, or are pages and not tables.
NO_FIGURES = {"inspect", "list", "report", "explore"}
TAKES_DATA = [
    name
    for name, entry in COMMANDS.items()
    if "data" in command_of(entry.load()).flags and name not in NO_FIGURES
]
ARGUMENTS = {
    "simulate": {"paths": 8, "per_path": True},
    "score": {"provisions": ["benefits: {2036: -3}", "tax_rate: {2038: 0.5}"]},
    "earners": {"year": 2050},
    "lifetime": {"year": 2050, "sex": "female"},
    "levelrate": {"m": 5},
    "stepwise": {"m": 5},
}
US = {"population": "us2026", "reform_model": "us2026"}
JAPAN = {"population": "jp2024"}
KOREA = {"country": "KOR", "pension_age": 65, "indexation": "prices"}
PACKAGE = ["tax_above_maximum: {start: 2027}", "benefits: {2050: 0, 2100: -20}"]
FLAT = "flat_benefit: {{start: 2027, dollars: {}, follows: prices}}"
CAP = "cola_cap: {start: 2030, percentile: 60}"
AT_THE_FLOOR = {"start": 2030, "follows": "workers", "extra": 5}
AT_THE_FLOOR |= {"new_pensions": False, "least_rise": 0.3}
every_command = pytest.mark.parametrize("name", TAKES_DATA)


def figures(name, inputs):
    """A command's numbers, or None if it refuses the inputs."""
    if name == "reconcile":
        p = load_projection(**inputs)
        inputs = {"data": [p, replace(p, interest_rate=p.interest_rate + 1)]}
    try:
        table = getattr(ssfund, name)(**ARGUMENTS.get(name, {}), **inputs)
    except SsfundError:
        return None
    if name == "valuation":  # its rows, and not its columns, each have one unit
        return table.set_index("indicator").astype(float).unstack().to_frame().T
    return table.select_dtypes("number").astype(float)


def saved(folder, suffix, **inputs):
    """What `project` writes, as data."""
    table, path = ssfund.project(**inputs), folder / f"saved.{suffix}"
    table.to_csv(path, sep={"csv": ",", "tsv": "\t"}[suffix], index=False)
    return {"data": path}


def scenario(folder, text):
    (folder / "s.yaml").write_text(text)
    return {"scenario": folder / "s.yaml"}


PAIRS = {
    "a bundled input and its saved table": lambda f: ({}, saved(f, "csv") | US),
    "Japan and its saved table": lambda f: (
        {"data": "jp2024", "change": "cola: {2030: -0.3}"},
        saved(f, "tsv", data="jp2024") | JAPAN | {"change": "cola: {2030: -0.3}"},
    ),
    "flags and a scenario": lambda f: (
        {"alternative": "high", "fund": "oasi", "change": PACKAGE, "reserve": 2000},
        scenario(
            f, f"alternative: high\nfund: oasi\nreserve: 2000\nchanges: [{', '.join(PACKAGE)}]"
        ),
    ),
    "a schedule's points, and the same line with more": lambda f: (
        {"change": ["benefits: {2050: 0, 2100: -20}", "cola: {2030: 0, 2040: -1}"]},
        {
            "change": [
                "cola: {2030: 0, 2035: -0.5, 2040: -1}",
                "benefits: {2050: 0, 2099: -19.6, 2100: -20}",
            ]
        },
    ),
    "a change to the flows and the lever for all ages": lambda f: (
        {"change": "benefits: {2100: -9}"},
        {"change": "old_age_benefits: {from_age: 0, percent: {2100: -9}}"},
    ),
    "a flat benefit that is cut, and a smaller one, under a cap": lambda f: (
        {"change": [FLAT.format(2000), "new_benefits: {2027: -10}", CAP]},
        {"change": [CAP, FLAT.format(1800)]},
    ),
    "two rules for Japan's pensions in payment that always meet their floor": lambda f: (
        {"data": "jp2024", "change": {"demographic_indexing": AT_THE_FLOOR}},
        {"data": "jp2024", "change": {"demographic_indexing": AT_THE_FLOOR | {"extra": 4}}},
    ),
    "a scheme with no fund, by flags and by a scenario": lambda f: (
        NO_FUND | {"population": KOREA},
        scenario(f, f"data: {NO_FUND['data']}\ninterest_rate: 4\nreserve: 0\npopulation: {KOREA}"),
    ),
    "a scheme inline and in a scenario": lambda f: (
        {"data": "jp2024", "population": KOREA, "change": "pension_age: {2040: 67}"},
        scenario(f, f"data: jp2024\npopulation: {KOREA}\nchanges: [pension_age: {{2040: 67}}]"),
    ),
}
# These follow the changes themselves, to one person or past the data, so flows are not enough.
FOLLOW_CHANGES = {"earners", "lifetime", "generations"}


def assert_alike(one, other, **tolerance):
    assert (one is None) == (other is None)
    if one is not None:
        pd.testing.assert_frame_equal(one, other, **{"rtol": 1e-7, "atol": 1e-7} | tolerance)


@every_command
@pytest.mark.parametrize("pair", PAIRS)
def test_two_ways(name, pair, tmp_path):
    one, other = (figures(name, inputs) for inputs in PAIRS[pair](tmp_path))
    assert one is not None or re.search("Japan|scenario", pair)
    assert_alike(one, other)


@every_command
def test_a_funded_ratio_changes_the_words_and_no_figure(name):
    plain = replace(funded_plan(), funded_ratios=())
    one, other = (figures(name, {"data": p, "population": KOREA}) for p in (plain, funded_plan()))
    assert_alike(one, other if other is None else other[one.columns])


@pytest.mark.parametrize("name", [name for name in TAKES_DATA if name not in FOLLOW_CHANGES])
def test_changes_and_the_projection_or_the_table_that_they_gave(name, tmp_path):
    changes = {"change": [*PACKAGE, "equities: {share: {2030: 20}, real_return: 5}"]}
    made = [{"data": load_projection(**changes)}, saved(tmp_path, "csv", **changes)]
    direct, *others = (figures(name, inputs | US) for inputs in (changes, *made))
    if name == "ffr":  # the 300-year row and Lee-Carter's columns run the changes again
        direct, *others = (t.iloc[:4].filter(regex="^(?!.*lee)") for t in (direct, *others))
    assert_alike(*others)
    if name != "sensitivity":  # and so does this
        assert_alike(direct, others[0])


@every_command
@settings(max_examples=2)
@given(schemes(first_year=2026), st.sampled_from([1e-3, 1e6]))
def test_the_data_in_another_unit(name, p, unit):
    amounts = {n: v * unit for n in AMOUNTS if n != "cpi" and (v := getattr(p, n)) is not None}
    inputs = US | {"change": "new_benefits: {2028: -5}"}
    one, other = (
        figures(name, inputs | {"data": data})
        for data in (p, replace(p, **amounts, reserve=p.reserve * unit))
    )
    assert (one is None) == (other is None)
    for column in () if one is None else one:
        both = one[column].to_numpy(), other[column].to_numpy()
        assert any(
            np.allclose(both[0], both[1] / factor, rtol=1e-6, atol=1e-6, equal_nan=True)
            for factor in (1, unit)
        ), column


RATES = {
    "solvency": "actuarial_balance",
    "solve": "tax_increase",
    "ffr": "tax_increase",
    "policies": "tax_start",
    "simulate": "flat_fund_ratio",
    "sensitivity": "actuarial_balance",
    "stepwise": "level_rate",
    "levelrate": "level_rate",
}


@pytest.mark.parametrize("name", RATES)
def test_a_schedule_that_ends_in_the_last_year_and_one_that_ends_a_year_before(name):
    one, other = (
        figures(name, {"change": {"benefits": {2050: 0, end: -20}}})[RATES[name]]
        for end in (2100, 2099)
    )
    # Outgo differs by at most 0.4%, which is 0.08 of payroll.
    assert one.tolist() == approx(other.tolist(), abs=0.08, nan_ok=True)


@pytest.mark.parametrize("name", ["solvency", "solve", "ffr", "policies"])
@pytest.mark.parametrize("provision", ["A3", "B1.2", "B7.2", "C1.2", "E1.10", "E2.1"])
def test_a_provision_and_its_lever(name, provision):
    one, other = (
        figures(name, {"change": change})[RATES[name]][:4]
        for change in (provision, provisions()[provision].as_lever)
    )
    # The model is held to 0.1 over 75 years, and is up to 0.15 off in the last.
    assert one.tolist() == approx(other.tolist(), abs=0.15)


@settings(max_examples=15)
@given(
    st.sampled_from(["tr2026", "jp2024", "tr2026#low", "tr2026#di"]),
    st.integers(2030, 2100),
    st.floats(-6, 6),
)
def test_every_sentence_and_table_has_the_same_date(data, year, percent):
    inputs = {"data": data, "change": {"benefits": {year: percent}}}
    yearly = ssfund.project(**inputs)
    debt = yearly.loc[yearly["reserve_end"] < 0, "year"].tolist()
    fate = f"depleted in {debt[0]}" if debt else f"not depleted by {yearly['year'].max()}"
    scored = ssfund.score("tax_rate: {2030: 0}", **inputs)
    for table in (yearly, ssfund.solvency(**inputs), scored):
        assert fate in table.attrs["findings"][0]
    assert scored["depletion_year"].dropna().tolist() == debt[:1]


@pytest.mark.parametrize("data", ["tr2026", "jp2024"])
def test_a_reports_sentence_and_its_own_table(data, tmp_path):
    inputs = {"data": data, "change": ["benefits: {2030: 2}", "tax_rate: {2030: 0.1}"]}
    headline = ssfund.report(**inputs, output=tmp_path / "r.html", paths=5).attrs["findings"][0]
    year = ssfund.score(inputs["change"], data=data)["depletion_year"].iloc[-1]
    assert re.search(f"With the reform the fund (still )?runs out in {year}", headline)
    page = (tmp_path / "r.html").read_text("utf-8")
    assert f">{year}<" in page
    assert not re.search("not depleted(?! by)", page)
