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
        needed = {"data": ["tr2026"] * 2} if name == "reconcile" else {}
        function(**dict.fromkeys(shared) | needed)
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


SAVED = Path(__file__).parent / "formats"
HELD = yaml.safe_load((SAVED / "results.yaml").read_text(encoding="utf-8"))
# Results that were corrected since, and by how many points of payroll a rate may have moved.
CORRECTED = {
    # A provision is a share of outgo, so it now grows with the scenario's own assumptions.
    ("2aa22c4", "v1/bundled-data.yaml"): 0.32,
}


@pytest.mark.parametrize(("release", "file"), [(r, f) for r, files in HELD.items() for f in files])
def test_saved_files_keep_their_results(release, file):
    held = HELD[release][file]
    found = {
        **ssfund.solvency(scenario=SAVED / file).iloc[-1],
        **ssfund.project(scenario=SAVED / file).iloc[-1],
    }
    if (release, file) in CORRECTED:
        for rate in ("actuarial_balance", "income_rate", "cost_rate"):
            assert found[rate] == pytest.approx(held[rate], abs=CORRECTED[release, file])
    else:  # they are held to eight digits
        assert {name: found[name] for name in held} == pytest.approx(held, rel=1e-7)
