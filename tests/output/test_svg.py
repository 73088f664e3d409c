"""A page's charts, against the same charts as matplotlib draws them."""

import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund.inputs.command import command_of
from ssfund.output import figure
from ssfund.output.panel import Axis, Panel
from ssfund.output.svg import as_svg, ticks

SVG = "{http://www.w3.org/2000/svg}"


@pytest.mark.parametrize(
    ("function", "flags"),
    [
        (ssfund.project, {}),
        (ssfund.ffr, {}),
        (ssfund.lifetime, {"change": "cola: {2027: -1}"}),
        (ssfund.generations, {"by_cohort": True}),
        (ssfund.sensitivity, {}),
        (ssfund.simulate, {"paths": 5, "fan": True}),
    ],
)
def test_a_panel_has_the_labels_and_the_lines_of_the_file(function, flags):
    result = command_of(function).run(**flags)
    axes = figure.build(result, result.chart).axes
    for panel, ax in zip(figure.panels(result, result.chart), axes, strict=True):
        texts = {node.text for node in ElementTree.fromstring(as_svg(panel)[0]).iter(f"{SVG}text")}
        labels = {ax.get_xlabel(), ax.get_ylabel(), *ax.get_legend_handles_labels()[1]}
        assert labels - {""} <= texts
        lines = [mark for mark in panel.marks if mark.kind == "line"]
        for mark, line in zip(lines, ax.lines, strict=True):
            ours, theirs = np.concatenate([y for _, y in mark.pieces]), np.array(line.get_ydata())
            assert np.isinf(ours).all() or ours == approx(theirs[np.isfinite(theirs)])


def test_a_value_stands_level_with_its_tick():
    panel = Panel()
    panel.plot([0, 1, 2, 3, 4], [10, 20, np.nan, 40, 30])
    picture = ElementTree.fromstring(as_svg(panel)[0])
    first, second = (line.get("points").split() for line in picture.iter(f"{SVG}polyline"))
    at = {node.text: node.attrib for node in picture.iter(f"{SVG}text")}
    for point, x, y in zip(first + second, "0134", ("10", "20", "40", "30"), strict=True):
        # A tick's text stands 4 pixels under its line.
        expected = float(at[x]["x"]), float(at[y]["y"]) - 4
        assert tuple(map(float, point.split(","))) == approx(expected, abs=0.11)


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e9))
def test_ticks_are_few_and_say_their_values(low, span):
    found = ticks(Axis(), low, low + span)
    assert 2 <= len(found) <= 7
    for value, text in found:
        assert float(text.replace(",", "").replace("−", "-")) == approx(value, rel=1e-9)


def test_a_report_does_not_load_matplotlib(tmp_path):
    code = "import sys, ssfund; ssfund.report(paths=2); sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == 0


def test_a_legend_is_never_taller_than_its_plot_in_a_file_or_on_a_page():
    changes = [f"tax_rate: {{2030: {size / 100}}}" for size in range(1, 50)]
    result = command_of(ssfund.score).run(changes, by_year=True)
    drawn = figure.build(result, result.chart)
    drawn.draw_without_rendering()
    (ax,) = drawn.axes
    assert 100 < ax.get_legend().get_window_extent().height < ax.get_window_extent().height
    panel = Panel()
    for number in range(20):
        panel.plot([0, 1], [0, number], label=f"WOMEN-WORKERS-MAXIMUM-{number}" * 3)
    picture = ElementTree.fromstring(as_svg(panel)[0])
    lines = [float(node.get("y")) for node in picture[-1].iter(f"{SVG}text")]
    top, bottom = re.search(r" (\d+)V(\d+)H", picture[-2].get("d")).groups()
    assert len(set(lines)) == len(lines) >= 40
    assert max(lines) <= int(bottom) - int(top)


def test_a_users_text_stays_text():
    panel, name = Panel(), '<script>R&D "x"</script>'
    panel.plot([0, 1], [1, 2], label=name)
    panel.set(xlabel=name)
    picture = ElementTree.fromstring(as_svg(panel)[0])
    assert [node.text for node in picture.iter(f"{SVG}text")].count(name) == 2
    assert not list(picture.iter(f"{SVG}script"))
