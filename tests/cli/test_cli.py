import ast
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import ssfund
from ssfund.cli import run
from ssfund.core.listing import COMMANDS
from ssfund.inputs.command import Command, command_of

pytestmark = pytest.mark.usefixtures("no_server")

SSFUND = [sys.executable, "-m", "ssfund"]
by_command = pytest.mark.parametrize("name", COMMANDS)

VIEWS = [
    *(name for name in COMMANDS if name not in ("report", "reconcile", "explore")),
    "explore --scenario example-mixed",
    "reconcile --alternative intermediate,high",
    "stepwise --paths 50",
    "stepwise --paths 50 --per-path",
    "stepwise --paths 50 --scenario current-law --scenario package",
    "levelrate --moving",
    "levelrate --operation",
    "levelrate --by-year --m 4,8,12,16 --data tr1993 --data tr1994",
    "rollforward --data tr1993 --data tr2026",
    "solvency --data tr2026 --data tr2026",
    "policies --by-year",
    "stepwise --by-year --actual low-fertility",
    "variance --continuous --age 20-90:10",
    "reproduce nesbitt-1995",
    *(
        f"simulate --paths 50 {flag}"
        for flag in (
            "--depletion",
            "--fan",
            "--per-path",
            "--reassess",
            "--reassess --per-path",
            "--solvent-share 50,90",
        )
    ),
]


@pytest.fixture
def one_run(monkeypatch):
    """A command that is given the same arguments again shows the result that it has."""
    compute, results = Command.run, {}

    def once(command, *args, **kwargs):
        key = repr((command.name, args, kwargs | {"invocation": None}))
        if key not in results:
            results[key] = compute(command, *args, **kwargs)
        return results[key]

    monkeypatch.setattr(Command, "run", once)


@pytest.mark.usefixtures("one_run")
@pytest.mark.parametrize("line", VIEWS)
def test_every_view_in_every_format(cli, line):
    table, markdown = (cli(line, "--format", name) for name in ("table", "markdown"))
    assert (table.status, markdown.status) == (0, 0)
    assert max(map(len, table.out.splitlines())) <= 80
    assert not re.search(r"…|\bnan\b|<NA>", table.out + markdown.out)
    assert len(json.loads(cli(line, "--format", "json").out)) == len(cli(line).rows) > 0


def test_csv_has_full_precision(cli):
    assert (
        float(cli("rollforward").rows[3]["required_rate"])
        == ssfund.rollforward()["required_rate"][3]
    )


def test_wide_numbers_are_split_by_column_and_never_cut(cli, write):
    rows = "".join(f"{y},123456789012345,15,13,3\n" for y in (2026, 2027))
    file = write("big.csv", "year,payroll,cost_rate,income_rate,interest_rate\n" + rows)
    out = cli("project --reserve 1e14 --format table --data", file).out
    assert max(map(len, out.splitlines())) <= 80
    for value in ssfund.project(file, reserve=1e14).iloc[1][["payroll", "outgo", "reserve_end"]]:
        assert f"{value:,.0f}" in out


def test_compared_data_stands_side_by_side(cli):
    line = "rollforward --data tr1993 --data tr1994 --every 4"
    assert {row["data"] for row in cli(line).rows} == {"tr1993", "tr1994"}
    assert re.search(
        r"1994 +7.60 +7.60 +2,817 +2,790 +326 +325", cli(line, "--format", "table").out
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rollforward --n 0", "--n must be from 1 to 74"),
        ("rollforward --n x", "--n"),
        ("rollforward --end 2100", "tr2026 ends in 2100"),
        ("rollforward --nn 2", "--nn"),
        ("levelrate --m 75", "--m must be from 1 to 74"),
        ("levelrate --m 4,x", "--m must be a number"),
        ("levelrate --moving --operation", "give one of them"),
        ("ffr --year 2101", "tr2026 ends in 2100"),
        ("ffr --year 2026", "--year must be after"),
        ("ffr --growth-window 99", "--growth-window"),
        ("solvency --years 76", "--years"),
        ("solvency --reserve nan", "--reserve"),
        ("solvency --data tr2025", "did you mean 'tr2026'"),
        ("solvency --data missing.csv", "missing.csv: no such file"),
        ("solvency --format xml", "--format 'xml' is unknown"),
        ("stepwise --target 150", "years of outgo"),
        ("stepwise --actual tr1994", "must start together"),
        ("fundratio --ratio 150", "150% is 1.5"),
        ("amortize --m 0", "--m"),
        ("variance --age 12", "--age must be from 13"),
        ("variance --age 70-60", "backwards"),
        ("variance --interest -100", "--interest"),
        ("variance --table us2023", "--sex"),
        ("variance --sex male", "ilt has no table for --sex"),
        ("funding --retirement-age 20", "must be above --entry-age"),
        ("simulate --paths 0", "--paths"),
        ("simulate --solvent-share 0.9", "90, not 0.9"),
        ("reproduce 9.9", "no paper or table"),
        ("nonsense", "nonsense"),
    ],
)
def test_bad_input_gets_one_line(cli, line, message):
    outcome = cli(line)
    assert (outcome.status > 0, outcome.out, outcome.err.count("\n")) == (True, "", 1)
    assert message in outcome.err


def test_a_scenario_sets_the_format_and_a_flag_overrides_it(cli, write):
    file = write("s.yaml", "options:\n  amortize: {m: 2, moving: true, format: json}")
    assert len(json.loads(cli("amortize --scenario", file).out)) == 4
    rows = cli("amortize --fixed --format csv --scenario", file).rows
    assert float(rows[1]["principal_end"]) == approx(0)


@by_command
def test_help_has_an_example_that_runs(cli, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = command_of(COMMANDS[name].load())
    assert f"Example: ssfund {name}" in cli(f"{name} --help").out
    outcome = cli(f"{name} {command.example}")
    assert outcome.status == 0 or "men.csv" in outcome.err


def test_help_groups_commands_and_loads_no_pandas():
    code = (
        "import sys; from ssfund.cli import run; run(['--help']); sys.exit('numpy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0
    assert done.stdout.index("Is it solvent?") < done.stdout.index("How sure is that?")


@pytest.mark.parametrize("format_", ["csv", "table"])
def test_a_closed_pipe_ends_quietly(format_):
    read, write = os.pipe()
    os.close(read)
    done = subprocess.run(
        [*SSFUND, "rollforward", "--format", format_], stdout=write, stderr=subprocess.PIPE
    )
    os.close(write)
    assert (done.returncode, done.stderr) == (0, b"")


def on_a_terminal(*arguments, interrupt_at=None, encoding="utf-8"):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    process = subprocess.Popen(
        [*SSFUND, *arguments],
        stdout=theirs,
        stderr=theirs,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    screen = b""
    try:
        while chunk := os.read(ours, 4096):
            screen += chunk
            if interrupt_at and interrupt_at in screen:
                process.send_signal(signal.SIGINT)
                interrupt_at = None
    except OSError:  # Linux reports a closed terminal as an error
        pass
    os.close(ours)
    return process.wait(), screen.decode(encoding)


def test_a_terminal_gets_a_table():
    status, screen = on_a_terminal("ffr", "--year", "2075")
    assert status == 0
    assert all(text in screen for text in ("─", "5.58", "OASDI", "billions"))


def test_ctrl_c_ends_a_simulation_cleanly():
    status, screen = on_a_terminal("simulate", "--paths", "1000000", interrupt_at=b"%")
    assert (status, "Simulating" in screen, "Traceback" in screen) == (130, True, False)


def test_the_help_has_the_functions_own_words_and_defaults(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    assert re.search(r"--m +YEARS +The term in years. Default: 16\.", cli("amortize --help").out)


def test_shared_code_names_no_command():
    package = Path(ssfund.__file__).parent
    for path in (*package.glob("cli/*.py"), *package.glob("output/*.py")):
        nodes = ast.walk(ast.parse(path.read_bytes()))
        named = {node.value for node in nodes if isinstance(node, ast.Constant)} & set(COMMANDS)
        assert not named, path


def test_the_command_line_uses_only_typers_public_names():
    for path in Path(ssfund.__file__).parent.glob("cli/*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            assert not (isinstance(node, ast.ImportFrom) and "typer" in (node.module or "")), path
            assert not (isinstance(node, ast.ClassDef) and "yper" in ast.unparse(node)), path


def test_a_command_with_no_scenario_does_not_load_its_reader():
    code = "import sys, ssfund.cli as c; c.run(['ffr', '--year=2075']);"
    code += "sys.exit('ssfund.reading.yaml_files.validation' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("ssfund solv", ["solvency", "solve"]),
        ("ssfund solvency --data tr19", ["tr1994", "tr1993"]),
        ("ssfund solvency --change cola", ["cola", "cola_cap"]),
        ("ssfund score E2.1", ["E2.1", "E2.17"]),
        ("ssfund earners --bo", ["--born"]),
    ],
)
def test_the_shell_is_offered_names(monkeypatch, capsys, line, offered):
    monkeypatch.setenv("_SSFUND_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", line)
    monkeypatch.setenv("COMP_CWORD", str(line.count(" ")))
    with pytest.raises(SystemExit):
        run([])
    assert capsys.readouterr().out.split() == offered


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_without_rules_and_arrows_gets_ascii(monkeypatch, encoding):
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    for line, expected in (("earners --year 2050", "-----"), ("levelrate --by-year", " v")):
        status, screen = on_a_terminal(*line.split(), encoding=encoding)
        assert (status, expected in screen, "??" in screen, " ?" in screen) == (
            0,
            True,
            False,
            False,
        )
