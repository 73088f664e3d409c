"""What a terminal shows around a table: notes, help, names and money."""

import re

import pytest

import ssfund
from ssfund.core.listing import COMMANDS
from ssfund.core.words import money

LINE = "lifetime --change 'cola: {2027: -0.3}'"


def test_a_screen_folds_the_notes_on_the_method_and_keeps_the_warnings(cli):
    said = ssfund.lifetime(change="cola: {2027: -0.3}").attrs
    short, whole = (cli(f"{LINE} --format table {flag}").err for flag in ("", "--notes"))
    assert said["warnings"]
    assert all(warning in short for warning in said["warnings"])
    hidden = [note for note in said["notes"] if note not in short]
    assert f"Add --notes to see {len(hidden)} notes on the method." in short
    assert all(note in whole for note in said["notes"])
    assert "--notes" not in whole


def test_a_pipe_and_a_file_keep_every_note(cli, tmp_path):
    notes = ssfund.lifetime(change="cola: {2027: -0.3}").attrs["notes"]
    assert all(note in cli(LINE).err for note in notes)
    cli(f"{LINE} --output", tmp_path / "out.md")
    assert all(note in (tmp_path / "out.md").read_text("utf-8") for note in notes)


def test_a_note_on_this_run_is_never_folded(cli):
    assert "in place of the data's" in cli("solvency --reserve 6000 --format table").err


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_shows_no_name_of_a_type(cli, command):
    assert not re.search(r"<(bool|str|int|float|list)|\[\[", cli(f"{command} --help").out)


def test_score_keeps_each_name_on_one_line(cli):
    shown = cli("score example-mixed --format table").out
    for name in ssfund.score("example-mixed")["provision"]:
        assert len(re.findall(rf"^{name} ", shown, re.MULTILINE)) == 2  # once in each half


@pytest.mark.parametrize(
    ("value", "unit", "words"),
    [
        (16_712.4, "billions of dollars", "$16.7 trillion"),
        (814.2, "billions of dollars", "$814 billion"),
        (999.7, "billions of dollars", "$1 trillion"),
        (-0.0421, "billions of dollars", "-$42.1 million"),
        (292.5, "trillions of yen", "292 trillion yen"),
        (48_975, "dollars", "$49,000"),
        (1234.5, "", "1,230"),
    ],
)
def test_money_in_a_sentence_has_its_unit_and_three_digits(value, unit, words):
    assert money(value, unit) == words
