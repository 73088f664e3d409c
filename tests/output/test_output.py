"""Files and charts, and users' text in them."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import ssfund
from ssfund.core.result import Result
from ssfund.inputs.command import command_of
from ssfund.output import figure, formats
from tests.helpers.builders import steady
from tests.helpers.projection_forms import CLEAN

HOSTILE = "=1+[bold]$x^{$|<b>*"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def svg_text(path):
    return " ".join(ElementTree.parse(path).getroot().itertext())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("rollforward --n 2", "Projected fund"),
        ("rollforward --data tr1993 --data tr1994", "years of the next year's outgo"),
        ("solve --ramp 10", "Tightest year, 2100"),
        ("levelrate --m 4,16", "Yearly required rate"),
        ("levelrate --moving", "m = 16"),
        ("levelrate --operation", "Percent of taxable payroll"),
        ("stepwise", "Corridor"),
        ("earners --scenario example-benefits", "2026 dollars"),
        ("policies", "Linear rise"),
        ("project", "Fund depleted, 2034"),
        ("project", "Payable benefits"),
        ("policies --constant-dollars", "dollars, at 2026 prices"),
        ("ffr --year 2075", "Horizon, 2075"),
        ("ffr --data jp2024", "Past the data"),
        ("ffr --alternative intermediate,high", "No rise"),
        ("reconcile --scenario current-law --scenario low-fertility", "−4.42"),
        ("stepwise --paths 50 --per-path", "95% of futures"),
        ("simulate --paths 50 --fan", "Depleted by each year"),
        ("variance --continuous", "By S"),
        ("population", "Millions of people"),
        ("simulate --paths 50", "95% of futures"),
        ("simulate --paths 50 --per-path", "Median"),
        ("simulate --paths 50 --depletion", "Year of depletion"),
        ("simulate --paths 50 --reassess", "Cumulative"),
        ("simulate --paths 50 --solvent-share 90", "kept solvent"),
    ],
)
def test_charts(cli, line, words):
    assert cli(line, "--plot", "chart.svg").out == cli(line).out
    text = svg_text("chart.svg")
    assert words in text
    assert "Source: " in text


def test_a_chart_draws_the_tables_numbers():
    result = command_of(ssfund.project).run()
    income, cost, *_ = figure.build(result, result.chart).axes[0].lines
    assert (income.get_ydata()[0], cost.get_ydata()[-1]) == approx((12.91, 20.02))


def axes_of(function, **arguments):
    result = command_of(function).run(**arguments)
    return figure.build(result, result.chart).axes


def test_the_flat_fund_ratio_stays_flat_past_the_horizon():
    """In a steady scheme the horizon's growth goes on, as the measure assumes."""
    (ax,) = axes_of(ssfund.ffr, data=steady(), year=2060)
    lines = {line.get_label(): dict(line.get_xydata()) for line in ax.lines}
    flat, balance = lines["Flat fund ratio tax"], lines["Actuarial balance"]
    assert flat[2085] == approx(flat[2060])
    assert (balance[2061], balance[2085] < 0) == (approx(100), True)


def test_the_fan_shows_the_solvent_part_and_the_chance_of_depletion():
    fund, gone = axes_of(ssfund.simulate, paths=200, fan=True)
    assert fund.get_ylim() == approx((0, 159), abs=10)  # the opening fund ratio is 151%
    years = ssfund.simulate(paths=200, per_path=True)["depletion_year"]
    for year, chance in gone.lines[0].get_xydata():
        assert chance == approx(100 * (years <= year).sum() / 200)


def test_payable_benefits_are_what_income_covers():
    (ax,) = axes_of(ssfund.project, data=steady(reserve=50))
    assert ax.lines[2].get_ydata()[-1] == approx(13)


def test_a_source_line_names_no_unit_that_the_axis_lacks(cli):
    cli("population --plot chart.svg")
    assert "thousands" not in svg_text("chart.svg")


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_chart_formats(cli, tmp_path, suffix, start):
    cli("project --plot", f"chart.{suffix}")
    assert (tmp_path / f"chart.{suffix}").read_bytes().startswith(start)


def test_a_workbook_has_numbers_and_its_provenance(cli, write):
    write("mine.csv", CLEAN)
    assert cli("project --data mine.csv --reserve 5 --output out.xlsx").out == ""
    book = CalamineWorkbook.from_path("out.xlsx")
    assert book.get_sheet_by_name("result").to_python()[1][:4] == [2026, 11043, 1425.7, 1697.3]
    about = dict(book.get_sheet_by_name("about").to_python())
    assert about["command"] == "ssfund project --data mine.csv --reserve 5 --output out.xlsx"
    assert about["ssfund version"] == ssfund.__version__
    assert about["file"].startswith("mine.csv (SHA-256 ")


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.csv", "years,"),
        ("a.tsv", "years\t"),
        ("a.json", "[\n{"),
        ("a.md", "**Solv"),
        ("a.txt", "Solvency\n"),
    ],
)
def test_the_suffix_picks_the_format(cli, tmp_path, name, start):
    cli("solvency --output", name)
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_a_users_text_stays_text(cli, write, tmp_path):
    write(HOSTILE, CLEAN)
    write("s.yaml", f'title: "{HOSTILE}\\e[2J"\nreserve: 5')
    arguments = ("project --scenario s.yaml --data tr2026 --data", HOSTILE)
    assert cli(*arguments).rows[-1]["data"] == "'" + HOSTILE
    table = cli(*arguments, "--format", "table").out
    assert f"Scenario: {HOSTILE}" in table
    assert "\x1b" not in table
    assert r"=1+\[bold\]\$x^{\$\|&lt;b&gt;\*" in cli(*arguments, "--format", "markdown").out
    assert cli(*arguments, "--output", "out.xlsx", "--plot", "out.svg").status == 0
    assert HOSTILE in svg_text("out.svg")
    with zipfile.ZipFile(io.BytesIO((tmp_path / "out.xlsx").read_bytes())) as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


@pytest.mark.parametrize("target", ["mine.csv", "./mine.csv", "link.csv", "s.yaml", "r.csv"])
def test_an_input_is_never_overwritten(cli, write, tmp_path, target):
    write("mine.csv", CLEAN)
    write("r.csv", "year,cost_rate_change\n2027,1\n")
    write("s.yaml", "data: mine.csv\nreserve: 5\nchanges: [rates: r.csv]")
    os.symlink("mine.csv", "link.csv")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    outcome = cli("project --scenario s.yaml --format csv --plot a.png --output", target)
    assert (outcome.status, "is an input" in outcome.err) == (1, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_failed_write_leaves_the_old_file_and_nothing_else(cli, write, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write("out.csv", "old")
    assert cli("project --output out.csv --plot missing/a.png").status == 1
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in cli("project --output out.csv").err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.csv": "old"}


SSFUND = f"{sys.executable} -m ssfund"


def shell(line):
    return subprocess.run(line, shell=True, capture_output=True, text=True)


def test_standard_output_by_name_is_added_to(write, tmp_path):
    write("log", "before\n")
    assert shell(f"{SSFUND} solvency --output /dev/stdout >> log").returncode == 0
    assert (tmp_path / "log").read_text().startswith("before\nyears,")


def test_a_read_only_file_is_kept(cli, write, tmp_path):
    os.chmod(write("out.csv", "old"), 0o444)
    assert "read-only" in cli("project --output out.csv").err
    assert (tmp_path / "out.csv").read_text() == "old"


def test_a_closed_pipe_keeps_the_warnings():
    assert "warning: Interest exceeds" in shell(f"{SSFUND} ffr --year 2075 | true").stderr


def test_closed_streams(tmp_path):
    closed = shell(f"{SSFUND} solvency >&-")
    assert (closed.returncode, closed.stderr.count("\n")) == (1, 1)
    assert shell(f"{SSFUND} simulate --paths 9 --output a.csv >&- 2>&-").returncode == 0
    assert shell(f"{SSFUND} solvency 2>&-").stdout.count("\n") == 4
    assert (tmp_path / "a.csv").exists()


def test_a_table_too_long_for_a_sheet_is_refused():
    long = Result(pd.DataFrame({"path": range(1_048_576)}))
    with pytest.raises(ssfund.SsfundError, match="a sheet holds 1,048,576"):
        formats.as_file(long, "xlsx", "")


def test_a_path_is_a_file_before_it_is_a_bundled_name(write):
    assert len(ssfund.load_projection(Path("tr2026"))) == 75
    write("tr2026", CLEAN)
    write("ilt", "age,qx\n65,1\n")
    write("package", "title: Mine")
    assert (
        len(ssfund.load_projection(Path("./tr2026"))),
        len(ssfund.load_projection("tr2026")),
    ) == (4, 75)
    assert ssfund.variance(Path("ilt"))["life_expectancy"][0] == 0
    assert ssfund.solvency(scenario=Path("package")).equals(ssfund.solvency())
