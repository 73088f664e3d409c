"""Several scenarios, inputs and values of one flag."""

import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund.core.listing import COMMANDS
from ssfund.inputs.command import command_of

WITH_SCENARIOS = [
    name
    for name, entry in COMMANDS.items()
    if "scenario" in (command := command_of(entry.load())).flags and command.compares
]
PAIR = ("current-law", "benefit-cut")


@pytest.mark.parametrize("name", WITH_SCENARIOS)
def test_compared_scenarios_are_their_single_runs(cli, name):
    function = COMMANDS[name].load()
    both = function(scenario=PAIR)
    assert both.columns[0] == "scenario"
    for scenario in PAIR:
        rows = both[both["scenario"] == scenario].drop(columns="scenario").reset_index(drop=True)
        pd.testing.assert_frame_equal(rows, function(scenario=scenario))
    table = cli(f"{name} --scenario {PAIR[0]} --scenario {PAIR[1]} --format table").out
    assert max(map(len, table.splitlines())) <= 80
    assert all(word in table for word in ("Current law", "benefit-"))


def test_scenarios_cross_with_data_and_keep_their_options(write):
    files = [write(f"{m}.yaml", f"options: {{levelrate: {{m: {m}}}}}") for m in (4, 8)]
    table = ssfund.levelrate(["tr1993", "tr1994"], scenario=files)
    assert list(table.columns[:3]) == ["scenario", "data", "m"]
    assert len(table.groupby(["scenario", "data", "m"])) == 4
    assert (
        "different data"
        in ssfund.levelrate(scenario=[files[0], "nesbitt-table-3.2.1"]).attrs["warnings"][0]
    )
    with pytest.raises(ssfund.SsfundError, match="different tables"):
        ssfund.levelrate(scenario=["nesbitt-table-3.2.1", "nesbitt-table-3.4.1"])
    with pytest.raises(ssfund.SsfundError, match="expected one projection"):
        ssfund.load_projection(scenario=PAIR)


def test_a_chart_has_every_scenario(cli, tmp_path):
    chart = tmp_path / "chart.svg"
    cli("solve --scenario current-law --scenario package --plot", chart)
    text = list(ElementTree.parse(chart).getroot().itertext())
    assert {"current-law", "package"} <= set(text)
    assert text.count("After") == 2


def test_a_remark_names_its_scenario():
    findings = ssfund.solvency(scenario=["current-law", "package"]).attrs["findings"]
    assert findings[0].startswith("current-law: The fund is depleted in 2034")


def test_compared_inputs_share_headers_that_span_them(cli):
    table = cli("levelrate --data tr1993 --data tr1994 --format table").out
    assert table.count("from") == 1
    assert re.search(r"from( +tr1993 +tr1994){4}", table)
    assert (
        "Value of payroll: tr1993 |"
        in cli("levelrate --data tr1993 --data tr1994 --format markdown").out
    )
    assert "not finite" not in cli("ffr --alternative intermediate,high --format table").out


@pytest.mark.parametrize("name", COMMANDS)
def test_no_repeated_flag_drops_a_value(cli, name):
    for flag in command_of(COMMANDS[name].load()).flags.values():
        twice = (
            [flag.spelling, f"--{flag.off}"]
            if flag.off
            else [flag.spelling, "1", flag.spelling, "2"]
        )
        if not (flag.repeats or flag.positional) and (flag.off or flag.kind is not bool):
            outcome = cli(name, *twice)
            assert (outcome.status, "more than once" in outcome.err) == (2, True)


def test_flags_that_take_several_values_keep_them_all(cli):
    assert {row["m"] for row in cli("levelrate --m 4 --m 8,12").rows} == {"4", "8", "12"}
    assert len(cli("solvency --years 75 --fund oasi --fund di").rows) == 2
    assert "once for each compared" in cli("solvency --reserve 1 --reserve 2").err
    rows = cli("project --fund oasi,di --reserve 1 --reserve 2").rows
    assert [row["reserve_start"] for row in rows if row["year"] == "2026"] == ["1", "2"]
    assert "replaces its own 223" in cli("project --fund oasi,di --reserve 1").err
    short = (
        ssfund.levelrate(["tr1993", "tr1994"], reserve=[0, 1e4]).groupby("data")["shortfall"].max()
    )
    assert (short["tr1993"] > 0, short["tr1994"]) == (True, approx(0))
