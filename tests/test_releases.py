"""Programs written against a release keep working. `releases/` lists what each one promised."""

import inspect
import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import ssfund
from ssfund.core.listing import COMMANDS
from ssfund.inputs.command import command_of

RELEASES = [
    yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted((Path(__file__).parent / "releases").glob("*.yaml"))
]


def each(section):
    """Every promise of a section. One that several releases make in the same words is one case."""
    items = [item for release in RELEASES for item in release[section].items()]
    items = list({repr(item): item for item in items}.values())
    return pytest.mark.parametrize(("name", "promised"), items, ids=[name for name, _ in items])


@pytest.fixture(scope="module")
def provisions():
    return set(ssfund.score()["provision"])


@pytest.mark.parametrize("release", RELEASES)
def test_names(release, tr2026, provisions):
    assert set(release["names"]) <= set(ssfund.__all__)
    assert all(hasattr(ssfund, name) for name in release["names"])
    assert all(hasattr(tr2026, name) for name in release["projection_attributes"])
    assert issubclass(ssfund.SsfundError, ValueError)
    assert set(release["provisions"]) <= provisions
    assert set(release["tables"]) <= set(ssfund.reproduce()["table"])


# The releases' files do not list arguments that can only be given by position.
BY_POSITION_ONLY = {"plot": ["command"]}


@each("calls")
def test_arguments(name, promised, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)  # a report is written
    function = getattr(ssfund, name)
    parameters = inspect.signature(function).parameters
    positional = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert positional[: len(promised["positional"])] == promised["positional"]
    assert {key: parameters[key].default for key in promised["defaults"]} == promised["defaults"]
    added = parameters.keys() - {*promised["positional"], *promised["keywords"], "inputs"}
    unnamed = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_ONLY]
    assert unnamed == BY_POSITION_ONLY.get(name, [])
    starred = [p.name for p in parameters.values() if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    added -= {*unnamed, *starred}
    assert all(parameters[key].default is not inspect.Parameter.empty for key in added)
    monkeypatch.setattr("ssfund.pages.explore.explore._serve", lambda *_, **__: None)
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


def test_a_funded_plan_keeps_its_ratios_in_a_saved_table():
    plan = ssfund.load_projection(SAVED / "v1/0.4.0/plan.csv")
    saved = ssfund.load_projection(ssfund.project(plan))
    assert dict(saved.funded_ratios) == pytest.approx(dict(plan.funded_ratios))
    assert len(saved.funded_ratios) == 30


def test_the_three_attrs_are_lists_of_text():
    attrs = ssfund.ffr(year=2075).attrs
    for kind in ("findings", "notes", "warnings"):
        assert isinstance(attrs[kind], list)
        assert {type(text) for text in attrs[kind]} == {str}


SAVED = Path(__file__).parent / "formats"
HELD = yaml.safe_load((SAVED / "results.yaml").read_text(encoding="utf-8"))
# Results that were corrected since, and how far each may have moved, in points of payroll.
CORRECTED = {
    # A provision is a share of outgo, so it grows with the scenario's own assumptions.
    ("2aa22c4", "v1/bundled-data.yaml"): dict.fromkeys(
        ("actuarial_balance", "income_rate", "cost_rate"), 0.32
    )
    | {"unfunded_obligation": 900},
    # Benefits fall 10% in the last year, and the final fund no longer expects that fall again.
    ("2aa22c4", "v1/own-data.yaml"): {"actuarial_balance": 0.46},
    ("a266d0d", "v1/own-data.yaml"): {"actuarial_balance": 0.46},
    # The reform model dates its cells and its awards more truly. It is held to 0.1 a lever on
    # SSA's scores, and these hold nine levers and two.
    ("a266d0d", "v1/a266d0d/benefit-levers.yaml"): {
        "actuarial_balance": 0.2,
        "unfunded_obligation": 1400,
        "income_rate": 0.05,
        "cost_rate": 0.4,
    },
    ("a266d0d", "v1/a266d0d/tax-levers.yaml"): {
        "actuarial_balance": 0.02,
        "unfunded_obligation": 140,
        "income_rate": 0.005,
        "cost_rate": 0.05,
    },
    # Pensions that get half of wage growth are smaller at higher ages, so a later age saves more.
    ("0.2.0", "v1/0.2.0/scheme.yaml"): {
        "actuarial_balance": 0.12,
        "unfunded_obligation": 9,
        "cost_rate": 0.16,
    },
    # Its flat increase is a percent of the mean PIA under its own formula and maximum.
    ("0.2.0", "v1/0.2.0/bill.yaml"): {
        "actuarial_balance": 0.003,
        "unfunded_obligation": 15,
        "income_rate": 0.0003,
        "cost_rate": 0.005,
    },
}
# The same correction, where a change hardly moves in the last year.
LAST_STEP = {"actuarial_balance": 1e-4}


@pytest.mark.parametrize(("release", "file"), [(r, f) for r, files in HELD.items() for f in files])
def test_saved_files_keep_their_results(release, file):
    found = {
        **ssfund.solvency(scenario=SAVED / file).iloc[-1],
        **ssfund.project(scenario=SAVED / file).iloc[-1],
    }
    moved = LAST_STEP | CORRECTED.get((release, file), {})
    for name, held in HELD[release][file].items():  # they are held to eight digits
        assert found[name] == pytest.approx(held, rel=1e-7, abs=moved.get(name, 0)), name


def test_flat_pensions_give_a_scheme_its_released_result(write):
    file = "v1/0.2.0/scheme.yaml"
    text = (SAVED / file).read_text(encoding="utf-8")
    flat = write("s.yaml", text.replace("country: JPN,", "country: JPN, flat_pensions: true,"))
    found = {**ssfund.solvency(scenario=flat).iloc[-1], **ssfund.project(scenario=flat).iloc[-1]}
    held = HELD["0.2.0"][file]
    assert {name: found[name] for name in held} == pytest.approx(held, rel=1e-7)


def test_the_manuals_way_back_to_japans_old_results():
    later_age = "pension_age: {2030: 65, 2036: 67}"
    scores = [ssfund.score(later_age, data="jp2024", population=p) for p in ("jp2024-flat", None)]
    assert [round(score["balance_change"][0], 2) for score in scores] == [1.26, 1.33]


def test_a_new_name_or_flag_needs_a_new_version():
    file = Path(__file__).parent / "releases" / f"{ssfund.__version__}.yaml"
    release = yaml.safe_load(file.read_text(encoding="utf-8"))
    assert set(release["names"]) == set(ssfund.__all__)
    for name, entry in COMMANDS.items():
        flags = command_of(entry.load()).flags.values()
        assert {f.spelling for f in flags if not f.positional} <= set(
            release["flags"][name].split()
        )


# The money fields and the other series that release 2aa22c4 had.
MONEY, OTHERS = ("payroll", "outgo", "income", "benefit_tax", "gdp"), ("interest_rate", "cpi")


@pytest.mark.parametrize("inputs", [{"change": "E2.1"}, {"data": "jp2024"}])
def test_a_program_that_knows_only_the_first_fields_can_change_the_unit(inputs):
    p = replace(ssfund.load_projection(**inputs), name="a copy of a copy")
    known = {name: getattr(p, name) for name in (*MONEY, "reserve")}
    millions = replace(p, **{n: 1000 * v for n, v in known.items() if v is not None})
    for column in ("tax_increase", "tax_rate"):
        assert ssfund.solve(millions)[column][0] == pytest.approx(ssfund.solve(p)[column][0])
    if "change" in inputs:  # an independent calculation gives 1.41
        rise = ssfund.solvency(millions)["tax_increase"].iloc[-1]
        assert rise == pytest.approx(1.41, abs=0.005)


@pytest.mark.parametrize("inputs", [{"change": "E2.1"}, {"data": "jp2024"}])
@pytest.mark.parametrize("first", [0, 10])
def test_and_shorten_the_series(inputs, first):
    p = ssfund.load_projection(**inputs)
    known = {name: getattr(p, name) for name in (*MONEY, *OTHERS)}
    cut = {name: values[first:50] for name, values in known.items() if values is not None}
    short = replace(p, first_year=p.first_year + first, **cut)
    for column in ("tax_base", "tax_rate"):
        assert ssfund.project(short)[column].tolist() == pytest.approx(
            ssfund.project(p)[column][first:50].tolist()
        )


def test_a_program_that_knows_the_later_fields_is_obeyed():
    p = ssfund.load_projection(change="E2.1")
    assert replace(p, payroll=2 * p.payroll, tax_base=3 * p.tax_base).tax_base == pytest.approx(
        3 * p.tax_base
    )
    japan = ssfund.load_projection("jp2024")
    assert (replace(japan, outgo=1.1 * japan.outgo).other_income == japan.other_income).all()


def test_a_rates_table_before_benefits_keeps_todays_meaning_and_says_how_to_get_the_other(write):
    def run(points, changes):
        write("rates.csv", f"year,cost_rate_change,income_rate_change\n2030,{points},0\n")
        table = ssfund.solvency(scenario=write("s.yaml", f"changes: [{changes}]"), years=75)
        return round(table["actuarial_balance"][0], 2), " ".join(table.attrs["warnings"])

    table, cut = "rates: rates.csv", "benefits: {2030: -20}"
    balance, warning = run(2, f"{table}, {cut}")
    assert (balance, "multiply the table's cost_rate_change" in warning) == (-3.07, True)
    assert run(2, f"{cut}, {table}") == (-3.07, "")
    assert run(2 * 0.8, f"{cut}, {table}") == (-2.69, "")  # as release 2aa22c4 read the first
