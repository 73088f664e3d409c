"""The tutorial notebook, the charts that the library gives, and the citation."""

import ast
import json
from pathlib import Path

import pytest
import yaml

import ssfund

ROOT = Path(__file__).parents[1]


def test_the_notebook_runs_and_ends_in_a_chart(capsys):
    notebook = json.loads((ROOT / "docs/tutorials/question-to-chart.ipynb").read_text("utf-8"))
    *cells, last = ("".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == "code")
    names = {}
    for cell in cells:
        exec(cell, names)
    assert "depleted in 2057" in capsys.readouterr().out
    figure = eval(compile(ast.parse(last, mode="eval"), "cell", "eval"), names)
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_chart_draws_the_commands_own_figures():
    (axes,) = ssfund.plot(ssfund.score, "cola: {2027: -1}").axes
    by_year = ssfund.score("cola: {2027: -1}", by_year=True)
    assert axes.lines[0].get_ydata().tolist() == by_year["balance_change"].tolist()


def test_a_command_without_a_chart_says_so_and_is_not_run(tmp_path):
    with pytest.raises(ssfund.SsfundError, match="report has no chart"):
        ssfund.plot(ssfund.report, output=tmp_path / "report.html")
    assert not list(tmp_path.iterdir())
    with pytest.raises(TypeError, match="not one of ssfund's commands"):
        ssfund.plot(ssfund.project())


def test_the_citation_is_of_this_version_and_names_no_person():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))
    assert citation["version"] == ssfund.__version__
    assert [list(author) for author in citation["authors"]] == [["name"]]
