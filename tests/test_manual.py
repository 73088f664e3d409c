"""The README and the manual against the tool that they describe."""

import io
import re
from pathlib import Path

import pytest

from ssfund.cli.execute import output_flags
from ssfund.core.listing import COMMANDS
from ssfund.inputs.command import command_of

pytestmark = pytest.mark.usefixtures("no_server", "in_scratch_folder")

ROOT = Path(__file__).parents[1]
PAGES = {
    page.relative_to(ROOT).as_posix(): page.read_text("utf-8")
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
}


def blocks(page):
    """Each fenced block: the file it is to be saved as, its language and its text."""
    return re.findall(r"(?s)(?:as `(\S+)`:\n\n)?```(\w*)\n(.*?)```", PAGES[page])


def first(page, language):
    return next(text for _, kind, text in blocks(page) if kind == language)


def commands(text):
    found = r"(?m)(?:^|/bin/)ssfund (.*?)(?:  +#.*)?$"
    return re.findall(found, text.replace("\\\n", " "))


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_run_and_say_what_is_quoted(cli, write, monkeypatch, page):
    write("reform.yaml", first("docs/scenarios.md", "yaml"))
    is_whole, said = page == "README.md" or "tutorials" in page, ""
    for name, language, text in blocks(page):
        if name:
            write(name, text)
        elif language == "console":  # a command that asks, with the answers after its questions
            line, *shown = text.splitlines()
            answers = re.findall(r"(?m)\?.*?(?:\]| (\d+))$", text)
            monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(answers) + "\n"))
            asked = " ".join(cli(line.removeprefix("$ ssfund")).err.split())
            assert not [each for each in shown if " ".join(each.split()) not in asked]
        elif language == "text":
            for sentence in re.split(r"(?<=\.)\n", text):
                assert " ".join(sentence.split()) in said
        elif not language:
            # Elsewhere, a command on a table needs the reader's own file.
            lines = [c for c in commands(text) if is_whole or not re.search(r"\.(xlsx|csv)", c)]
            outcomes = {line: cli(line) for line in lines}
            assert not [line for line, outcome in outcomes.items() if outcome.status]
            said = " ".join(outcome.err for outcome in outcomes.values())


def test_the_python_and_the_table_run(cli, write, capsys):
    exec(first("docs/library.md", "python"), {})
    assert "reserve_end" in capsys.readouterr().out
    assert len(cli("project --data", write("a.csv", first("docs/inputs.md", "csv"))).rows) == 3


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_and_flag_is_described(name):
    command, manual = command_of(COMMANDS[name].load()), "".join(PAGES.values())
    assert f"ssfund {name}" in manual
    for flag in (*command.flags.values(), *output_flags(command)):
        assert flag.help, flag.name
        spelling = rf"--({flag.name.replace('_', '-')}|{flag.off or '@'})\b"
        assert flag.positional or re.search(spelling, manual)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles]
