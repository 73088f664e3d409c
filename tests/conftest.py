import csv
import gc
import io
import os
import shlex
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import ssfund
from ssfund.cli import run
from tests.helpers import remembered

gc.set_threshold(500_000)  # as the console script does

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_repeated_work():
    gc.freeze()  # the collected tests and their modules stay to the end
    with pytest.MonkeyPatch.context() as patch:
        remembered.bundled_projections(patch)
        remembered.more_reforms(patch)
        remembered.published_figures(patch)
        yield


@pytest.fixture(scope="session")
def samples():
    """Publishers' own files, which are not part of the project."""
    folder = os.environ.get("SSFUND_SAMPLES")
    if not folder:
        pytest.skip("set SSFUND_SAMPLES to the folder of publishers' files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def tr2026():
    return ssfund.load_projection("tr2026")


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    return write


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command line in this process, with stdout as a pipe and 80 columns."""
    monkeypatch.setenv("COLUMNS", "80")

    def cli(line, *more):
        status = run([*shlex.split(line), *map(str, more)])
        return Outcome(status, *capsys.readouterr())

    return cli


@pytest.fixture
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def ask(cli, monkeypatch):
    def ask(file, replies, target="s.yaml", flags=""):
        monkeypatch.setattr("sys.stdin", piped := io.StringIO(replies.replace("|", "\n")))
        outcome = cli(f"inspect {flags} --save", target, file)
        assert outcome.status or not piped.read(), "not every reply was asked for"
        return outcome

    return ask


@pytest.fixture
def no_server(monkeypatch):
    """`explore` ends at once, as if by Ctrl-C."""
    monkeypatch.setattr("ssfund.pages.explore.explore._serve", lambda *_, **__: None)
