"""The questions give the right result to a user who takes every default that is offered."""

import pytest
from pytest import approx

import ssfund
from tests.builders import ASKED, answered

GERMAN = {"outgo:": "3", "contributions,": "4", "other income": "none", "payroll?": "2"}
GERMAN |= {"What yield": "4", "Which is the": "none"}


@pytest.fixture
def ask(tmp_path, capsys):
    """The projection that is saved, each question with its default, and all that was said."""

    def ask(file, replies, **how):
        target = tmp_path / "s.yaml"
        target.unlink(missing_ok=True)
        asked = answered(file, target, {**replies, "Save these": "yes", "leave": "yes"}, **how)
        said = " ".join(capsys.readouterr().err.split())
        return ssfund.load_projection(scenario=target), asked, said

    return ask


def defaults(asked, words):
    return [default for question, default in asked if words in question]


def solvency(p):
    return ssfund.solvency(p, years=min(len(p), 25)).iloc[0]


def test_a_typed_number_is_read_as_the_file_writes_its_own(ask):
    p, *_ = ask(ASKED / "german.csv", GERMAN | {"reserve at": "120.000"}, take_defaults=False)
    assert (p.reserve, solvency(p)["depletion_year"]) == (120_000, 2043)
    assert solvency(p)["actuarial_balance"] == approx(-0.90, abs=0.005)


@pytest.mark.parametrize(
    ("cell", "typed", "reserve"),
    [
        ("5.000,5", ["120,125"], 120.125),
        ("5,000.5", ["120,125"], 120125),
        ("5000.5", ["120.125"], 120.125),
        ("5000.5", ["120,125", "7"], 7),
        ("5000,5", ["120.125", "120.1250"], 120.125),
        ("5000", ["120.125", "120125"], 120125),
    ],
)
def test_a_separator_that_the_file_does_not_use_is_asked_about(ask, write, cell, typed, reserve):
    file = write("a.csv", f"Jahr;L;A;B\n2030;{cell};600;500\n2031;{cell};600;500\n")
    replies = GERMAN | {"reserve at": typed, "What yield": "4,125"}
    p, asked, _ = ask(file, replies, take_defaults=False)
    assert (p.reserve, p.interest_rate[0]) == (reserve, 4.125)
    assert len(defaults(asked, "reserve at")) == len(typed)
