"""Code pages, cmd.exe's quotes, closed output and fonts."""

import os
import shlex
import subprocess
import sys

import pytest

from ssfund.cli.quoting import command_line
from ssfund.output import fonts
from ssfund.reading.bundled import DATA

SSFUND = [sys.executable, "-m", "ssfund"]
TABLE = (DATA / "projections/jp2024.csv").read_bytes()


def test_a_pipe_gets_utf_8_whatever_the_code_page(write):
    files = [word for name in ("厚生.csv", "国民.csv") for word in ("--data", write(name, TABLE))]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*SSFUND, "solvency", *files], capture_output=True, env=environment)
    assert all(name in done.stdout.decode("utf-8") for name in ("厚生.csv", "国民.csv"))


def test_a_report_to_a_closed_output_is_one_line():
    line = shlex.join([*SSFUND, "report", "--output", "-"]) + " >&-"
    done = subprocess.run(line, shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (
        1,
        "error: standard output is closed; give --output a file\n",
    )


@pytest.mark.parametrize(
    "words",
    [
        ["solvency", "--change", "'cola:", "{2027:", "-0.3}'"],
        ["score", "E2.1", "cola:", "{2027:", "-0.3}"],
        ["solvency", "--change='cola:", "{2027:", "-0.3}'", "--years", "75"],
    ],
)
def test_a_split_change_gets_the_line_to_type(cli, words):
    outcome = cli("", *words)
    assert outcome.status == 1
    assert outcome.err.endswith('use double quotes: "cola: {2027: -0.3}"\n')


def test_a_recorded_line_runs_in_any_shell():
    words = ["score", "cola: {2027: -0.3}", "E2.1", 'a "b" $c']
    assert command_line(words).startswith('ssfund score "cola: {2027: -0.3}" E2.1 ')
    assert shlex.split(command_line(words))[1:] == words


def test_text_that_no_font_has_is_warned_of(cli, write, tmp_path):
    data = write("a\U0010fffd.csv", TABLE)  # a private character
    assert "shows boxes" in cli("project --data", data, "--plot", tmp_path / "a.png").err
    assert "shows boxes" not in cli("project --data", data, "--plot", tmp_path / "a.svg").err


def test_an_installed_font_is_found(monkeypatch):
    import matplotlib

    # Matplotlib ships STIX, which has the script capitals that DejaVu Sans lacks.
    stix = os.path.join(matplotlib.get_data_path(), "fonts/ttf/STIXGeneralItalic.ttf")
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: [stix])
    assert fonts.fonts_for("é\U0001d49c") == (["STIXGeneral"], "")
