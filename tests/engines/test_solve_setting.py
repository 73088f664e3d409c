"""`solve` with an x: the value, put back in, just meets the condition."""

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.core.listing import COMMANDS
from ssfund.engines.search import Search
from ssfund.inputs.command import command_of
from ssfund.reading.scenarios.changes import read_change
from ssfund.reforms.levers.registry import CHANGES
from ssfund.reforms.levers.settings import key_of
from ssfund.reforms.scenario import as_typed
from tests.helpers.builders import fund_by_loop
from tests.helpers.cases import said

pytestmark = pytest.mark.usefixtures("no_server")

UNCAPPED = "tax_above_maximum: {start: 2027}"
# Changes that have the numeric settings which the examples leave out.
MORE = [
    "tax_above_maximum: {start: 2027, above: 400000, indexed_from: 2030, rate: 6, credit: 5}",
    "taxable_maximum: {dollars: {2027: 250000}, credit: 5}",
    "flat_increase: {percent: {2028: 5}, years_eligible: [16, 20]}",
    "formula: {bend_points: [1200, 6000], start: 2028, end: 2060}",
    "equities: {share: {2030: 40}, real_return: 5.8, inflation: 2, volatility: 15}",
    "investment_tax: {start: 2028, rate: 6, above: 200000, indexed_from: 2030}",
    "demographic_indexing: {start: 2030, end: 2057, follows: workers, extra: 0.3}",
    "demographic_indexing: {start: 2030, follows: dependency, new_pensions: false, least_rise: 1}",
    "flat_benefit: {start: 2027, dollars: 1995, follows: wages, full: 2040}",
    "means_test: {start: 2033, from: 60000, full: 180000, cut: 50, indexed_from: 2030}",
]


def openings(value, path=()):
    """Each number or year in a change's value: where it is, and a function that replaces it."""
    if isinstance(value, dict):
        for key, inner in value.items():
            for where, old, put in openings(inner, (*path, key)):
                yield where, old, lambda x, key=key, put=put: value | {key: put(x)}
        if isinstance(last := list(value)[-1], int):
            rest = {key: inner for key, inner in value.items() if key != last}
            yield (*path, "year"), last, lambda x: rest | {x: value[last]}
    elif isinstance(value, list | tuple):
        yield path, value[-1], lambda x: [*value[:-1], x]
    elif not isinstance(value, str | bool):
        yield path, value, lambda x: x


def every_setting():
    for text in (*(f"{key}: {kind.example}" for key, kind in CHANGES.items()), *MORE):
        (change,) = read_change(text, "test")
        for where, old, put in openings(change.written()[change.key]):
            yield pytest.param(change.key, old, put, id=".".join(map(str, (change.key, *where))))


def test_every_numeric_setting_is_tried():
    tried = {".".join(param.id.split(".")[:2]) for param in every_setting()}
    for key, kind in CHANGES.items():
        for name, setting in kind.declared().items():
            if setting.form not in ("switch", "choice") and name != "schedule":
                assert f"{key}.{key_of(name)}" in tried


def spare(p, condition):
    """The least of the condition's margins, in years of outgo, by a plain loop."""
    last = condition["year"] - p.first_year
    ratio = fund_by_loop(p)[: last + 1] / p.outgo[1 : last + 2]
    if "steady" in condition:
        own = ratio[last] - ratio[condition["steady"][0] - p.first_year]
    else:
        own = ratio[last] - condition["target"]
    return own if condition["borrow"] else min(own, ratio.min())


@pytest.mark.parametrize(("key", "old", "put"), list(every_setting()))
def test_the_value_put_back_in_just_meets_the_condition(key, old, put, request):
    draw = random.Random(request.node.name)
    data = {"pension_age": {"data": "jp2024"}, "reallocate": {"fund": "oasi"}}.get(key, {})
    year = draw.randint(2065, 2095)
    aim = draw.choice([{"target": round(draw.uniform(0.5, 3), 1)}, {"steady": [year - 15, year]}])
    condition = aim | {"year": year, "borrow": draw.random() < 0.3}

    def changes(x, rise):
        return [f"{key}: {as_typed(put(x))}", f"tax_rate: {{2026: {rise}}}"]

    # A tax makes the example's own value just enough, so that there is an answer to find.
    rest = ssfund.solve(**data, change=changes(old, 0), start=2026, **condition)["tax_increase"][0]
    rise = rest + 1e-6
    table = ssfund.solve(**data, change=changes("x", rise), **condition)
    value = table["value"][0]
    assert not math.isnan(value)

    def margin(x):
        x = int(x) if x == int(x) else x
        return spare(ssfund.load_projection(**data, change=changes(x, rise)), condition)

    assert margin(value) > -1e-7
    if "Every value" in said(table):  # as for a volatility, which moves no central figure
        assert margin(old) > -1e-7
    elif "is not enough" in said(table):
        short = float(said(table).split(" is not enough")[0].split()[-1])
        assert (abs(short - value) <= 1, margin(short) < 0) == (True, True)
    else:
        assert margin(value) < 1e-5


@pytest.mark.parametrize(
    "flags",
    [
        {},
        {"target": 3, "year": 2080},
        {"steady": "2060,2090"},
        {"no_deficit": True},
        {"borrow": True, "target": 0},
        {"fund": "oasi"},
        {"fund": "di"},
        {"data": "jp2024"},
        {"scenario": "low-fertility", "alternative": "high"},
    ],
)
def test_a_tax_rate_of_x_is_the_plain_answer(flags):
    plain = ssfund.solve(start=2030, **flags)
    table = ssfund.solve(change="tax_rate: {2030: x}", **flags)
    assert table["value"][0] == approx(plain["tax_increase"][0], abs=1e-7)
    assert table["binding_year"][0] == plain["binding_year"][0]
    assert list(table) == [*plain, "setting", "value", "best_value"]


@pytest.mark.parametrize(
    ("changes", "value"),
    [
        (["tax_above_maximum: {start: 2027, rate: x}"], 22.88),
        ([UNCAPPED, "cola: {2027: x}"], -0.990),
        ([UNCAPPED, "retirement_age: {2026: 67, 2050: x}"], 71.56),
    ],
)
def test_the_values_that_bisection_gave(changes, value):
    assert ssfund.solve(change=changes)["value"][0] == approx(value, rel=3e-4)


def test_the_value_that_is_quoted_is_enough_and_the_change_is_in_words():
    table = ssfund.solve(change="tax_rate: {2030: x}")
    words = ssfund.score("tax_rate: {2030: 4.728}")["what"][0]
    assert 4.727 < table["value"][0] < 4.728
    assert said(table).startswith(f"x is 4.728. {words}.")


def test_a_start_is_the_latest_that_is_enough():
    year = int(ssfund.solve(change=[UNCAPPED, "tax_rate: {x: 3}"])["value"][0])
    needs = [ssfund.solve(change=[UNCAPPED, f"tax_rate: {{{y}: 3}}"]) for y in (year, year + 1)]
    assert needs[0]["tax_increase"][0] < 0 < needs[1]["tax_increase"][0]


def test_if_no_value_is_enough_it_says_what_the_best_leaves():
    table = ssfund.solve(change="retirement_age: {2026: 67, 2050: x}")
    left = ssfund.solve(change="retirement_age: {2026: 67, 2050: 80}")["tax_increase"][0]
    assert (np.isnan(table["value"][0]), table["best_value"][0]) == (True, 80)
    assert table["tax_increase"][0] == approx(left)
    assert f"is 80, which would still need a payroll tax rise of {left:.2f} points" in said(table)
    assert "checked only up to 73" in said(table, "warnings")


def test_an_effect_that_turns_back_gives_both_answers():
    """A means test's lines are in the dollars of its start, so a later start can save more."""
    changes = ["tax_rate: {2026: 3}", "means_test: {start: x, from: 60000, full: 180000, cut: 100}"]
    table = ssfund.solve(change=changes)
    enough = [
        year
        for year in range(2030, 2065)
        if ssfund.solve(change=[c.replace(" x,", f" {year},") for c in changes])["tax_increase"][0]
        < 0
    ]
    assert 2030 < enough[0] < enough[-1] < 2064
    assert {table["value"][0], int(said(table, "warnings").split("also just met at ")[1][:4])} == {
        enough[0],
        enough[-1],
    }


@given(st.floats(-80, 80), st.floats(0.5, 15))
def test_a_search_finds_both_ends_of_a_stretch_that_is_enough(middle, half):
    middle += math.pi / 100  # so that neither end is one of the values that are scanned
    search = Search(lambda x: (x - middle) ** 2 - half**2, -100, 100, is_integer=False)
    assert [c.enough for c in search.crossings()] == approx(
        [middle - half, middle + half], abs=1e-6
    )


def test_a_search_looks_up_to_the_edge_of_what_is_valid():
    search = Search(lambda x: math.nan if x > 71.3 else 71 - x, 50, 80, is_integer=False)
    assert [c.enough for c in search.crossings()] == approx([71])


def test_a_scenario_may_hold_the_x_and_stand_beside_one_that_has_none(write):
    mine = write("x.yaml", f"changes:\n- {UNCAPPED}\n- cola: {{2027: X}}\n  who: [retired]")
    table = ssfund.solve(scenario=[mine, "current-law"])
    alone = ssfund.solve(change=[UNCAPPED, "cola: {2027: x, who: [retired]}"])["value"][0]
    assert table["value"][0] == approx(alone)
    assert (alone < -1, np.isnan(table["value"][1])) == (True, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ('--change "cola: {2027: x, 2030: x}"', "cola has more than one x"),
        (
            '--change "cola: {2027: x}" --change "tax_rate: {x: 1}"',
            "cola.2027 and for tax_rate.year",
        ),
        ('--change "cola: {2027: x}" --ramp 5', "--ramp shapes a tax rise"),
        ('--change "cola: {2027: x}" --start 2030', "--start shapes a tax rise"),
        ('--change "formula: {start: 2030, on_rolls: x}"', "on_rolls is neither"),
        ('--change "price_indexing: {start: 2030, protekt: x}"', "did you mean 'protect'"),
        ('--change "price_indexing: {start: x, protect: 300}"', "protect"),
        ('--change "cola: {2040: -1, x: 0, 2041: 1}"', "fits in the place of x"),
        ('--change "pension_age: {2030: x}"', "retirement_age"),
        ('--change "cola: {2027: x}" --change A2', "both set"),
    ],
)
def test_refusals(cli, flags, message):
    outcome = cli(f"solve {flags}")
    assert (outcome.status, outcome.err.count("\n"), message in outcome.err) == (1, 1, True)


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "solve"])
def test_any_other_command_refuses_an_x(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = COMMANDS[name].load()
    if "change" in command_of(function).flags:
        data = ["tr2026"] * (2 if name == "reconcile" else 1)
        with pytest.raises(SsfundError, match=r"cola\.2027 is x, and only 'ssfund solve'"):
            function(data=data, change="cola: {2027: x}")


def test_an_x_may_first_act_in_the_last_year_that_counts():
    def solved(year):
        return ssfund.solve(change="tax_rate: {2030: x}", year=year, target=1.5)

    assert solved(2030)["value"][0] == approx(
        ssfund.solve(start=2030, year=2030, target=1.5)["tax_increase"][0], abs=1e-4
    )
    with pytest.raises(ssfund.SsfundError, match="after the last year that counts"):
        solved(2029)
