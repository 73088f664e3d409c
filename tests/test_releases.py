"""Programs written against a release keep working. `releases/` lists what each one promised."""

import inspect
import re
from pathlib import Path

import pytest
import yaml

import ssfund

RELEASES = [
    yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parent / "releases").glob("*.yaml"))
]


def each(section):
    items = [item for release in RELEASES for item in release[section].items()]
    return pytest.mark.parametrize(("name", "promised"), items, ids=[name for name, _ in items])


@pytest.mark.parametrize("release", RELEASES)
def test_names(release, tr2026):
    assert set(release["names"]) <= set(ssfund.__all__)
    assert all(hasattr(ssfund, name) for name in release["names"])
    assert all(hasattr(tr2026, name) for name in release["projection_attributes"])
    assert issubclass(ssfund.SsfundError, ValueError)
    assert set(release["provisions"]) <= set(ssfund.score()["provision"])
    assert set(release["tables"]) <= set(ssfund.reproduce()["table"])


@each("calls")
def test_arguments(name, promised):
    function = getattr(ssfund, name)
    parameters = inspect.signature(function).parameters
    positional = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert positional[: len(promised["positional"])] == promised["positional"]
    assert {key: parameters[key].default for key in promised["defaults"]} == promised["defaults"]
    added = parameters.keys() - {*promised["positional"], *promised["keywords"], "inputs"}
    assert all(parameters[key].default is not inspect.Parameter.empty for key in added)
    if shared := [key for key in promised["keywords"] if key not in parameters]:
        function(**dict.fromkeys(shared))
        with pytest.raises(TypeError):
            function(no_such_argument=None)


@each("flags")
def test_flags(cli, monkeypatch, name, promised):
    monkeypatch.setenv("COLUMNS", "200")
    assert set(promised.split()) <= set(re.findall(r"--[\w-]+", cli(name, "--help").out))


@each("options")
def test_a_scenarios_options(cli, write, name, promised):
    refusal = cli("solvency --scenario", write("s.yaml", f"options: {{{name}: {{zzzzzz: 1}}}}"))
    assert set(promised.split()) <= set(refusal.err.split("choose from ")[1].strip().split(", "))


@each("columns")
def test_csv_columns_keep_their_order(cli, name, promised):
    assert list(cli(name).rows[0])[: len(promised.split())] == promised.split()


@each("bundled")
def test_bundled_names(name, promised):
    listed = ssfund.list_bundled()
    assert set(promised) <= set(listed.loc[listed["kind"] == name, "name"])


def test_the_three_attrs_are_lists_of_text():
    attrs = ssfund.ffr(year=2075).attrs
    for kind in ("findings", "notes", "warnings"):
        assert isinstance(attrs[kind], list)
        assert {type(text) for text in attrs[kind]} == {str}
