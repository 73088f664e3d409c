"""The questions of `inspect --save`. Replies are written with a bar for each Enter."""

import io
import os
import shlex
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from pytest import approx
from rich.cells import cell_len

import ssfund
from ssfund.commands.dialog.terminal import Dialog
from tests.helpers.builders import xlsx
from tests.helpers.cases import CASES, READING
from tests.helpers.dialogs import balance, saved
from tests.helpers.layouts import CLEAN, MONEY, layouts, same, scheme, written

pytestmark = pytest.mark.usefixtures("in_scratch_folder")

GERMAN = CLEAN.set_axis(["Jahr", "Lohn", "Ausgaben", "Einnahmen", "Zins", "Stand"], axis=1)
# Outgo, income, no other income, payroll, the yield, the reserve at the start, the year.
IN_GERMAN = "3|4|none|2|5|rate|6|||"


@pytest.fixture
def german(write):
    return os.path.basename(write("de.csv", GERMAN.to_csv(index=False)))


def dialog_of(outcome):
    """What was shown before the closing command, which is never broken."""
    return outcome.err.partition("\n  ssfund ")[0]


@pytest.mark.parametrize(
    ("file", "replies", "right"),
    [
        ("texas-teachers.csv", "|", 10.63),
        ("texas-teachers.csv", "no||4+5|none||||||yes||", 10.63),
        ("chicago-municipal.csv", "||none||none|6.75||end|||yes||", 6.85),
        ("spain-simulation.csv", "||none|none||none|3|none||0|yes|yes|", -20.72),
        ("airef-2025.xlsx", "13|11|gdp|10||none|none||none|3|none||0|yes||", -1.93),
    ],
)
def test_other_publishers_tables(ask, samples, file, replies, right):
    outcome = ask(samples / file, replies)
    assert (outcome.status, balance()) == (0, approx(right, abs=0.005))
    assert max(map(cell_len, dialog_of(outcome).splitlines())) <= 80


@pytest.mark.parametrize(
    ("file", "replies", "right"),
    [
        ("base.csv", "|", -2.285),
        ("hint-twin-columns.csv", "||none|none||none|4|none||0|yes||", -1.195),
        ("hint-wrong-sheet.xlsx", "2|3|2||||4||0||", -1.195),
        ("hint-balance-sheet.csv", "||none||none|7||||||", 17.784),
        ("share-of-payroll-in-title.csv", "||||||4|no||2||", -0.932),
        ("year-end-assets.csv", "|||||7||end|||", 17.98),
        ("spending-with-interest.csv", "|3||||||||none|4||no|||0||", -3.094),
        ("net-of-fees.csv", "||none||6|rate||start||", -2.285),
        ("contents-first.xlsx", "3|2|4||200||", -20.78),
        ("long-two-labels.csv", "2|||4|no||200||", -20.78),
    ],
)
def test_the_cases(ask, file, replies, right):
    assert (ask(READING / file, replies).status, balance()) == (0, approx(right, abs=0.005))


def expectancy_by(outcome, cli):
    """Run the command that the dialog ends with."""
    line = outcome.err.partition("\n  ssfund ")[2].splitlines()[0]
    assert "s.yaml" not in os.listdir()
    return float(cli(line, "--age", 65, "--continuous").rows[0]["life_expectancy"])


@pytest.mark.parametrize(
    ("replies", "published"), [("male||", 17.71), ("f||", 20.91), ("f|no|20|||", 20.91)]
)
def test_germanys_life_table(ask, cli, samples, replies, published):
    outcome = ask(samples / "destatis-2022-2024.csv", replies)
    assert expectancy_by(outcome, cli) == approx(published, abs=0.005)
    assert f"at 65 is {published}" in outcome.err


@pytest.mark.parametrize(
    ("file", "replies", "curtate"),
    [("juvenile-sheet.xlsx", "1|3|prob||", 17.14), ("sex-h-m.csv", "female||", 21.35)],
)
def test_life_tables_get_their_flags(ask, cli, file, replies, curtate):
    assert expectancy_by(ask(READING / file, replies), cli) == approx(curtate + 0.5, abs=0.005)


def test_a_life_table_with_no_known_header(ask, cli, write):
    rows = [f"{y};{age};{q}" for y in (2020, 2021) for age, q in ((65, y - 1821), (66, 1000))]
    file = write("t.csv", "\n".join(["Jahr;Alter;Tote", *rows]))
    outcome = ask(f"--table={file}", "1|2021|3|prob|thousand||")
    assert expectancy_by(outcome, cli) == approx(0.5 + 0.8)


def test_the_scenario_goes_with_its_table_and_with_every_command(ask, cli, german, tmp_path):
    os.makedirs("project/runs")
    shutil.move(german, "project")
    outcome = ask("project/de.csv", IN_GERMAN + "|", "project/runs/s.yaml")
    assert ("reserves agree with this: 14 checked" in outcome.err, outcome.out) == (True, "")
    shutil.move("project", "moved")
    assert not same(None, scenario="moved/runs/s.yaml")
    assert "# The valuation year." in Path("moved/runs/s.yaml").read_text()
    for command in ("project", "solve", "levelrate --m 4", "inspect", "variance"):
        assert not cli(command, "--scenario", "moved/runs/s.yaml").status


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("headers", [["", "x", "x", "", "1", "null"], ["Cost"] * 6])
def test_columns_with_no_header_or_the_same_one(ask, write, headers, turned):
    rows = [headers, *CLEAN.to_numpy().tolist()]
    rows = [list(row) for row in zip(*rows, strict=True)] if turned else rows
    assert not ask(write("a.xlsx", xlsx({"P": rows})), IN_GERMAN + "|").status
    assert not same(None, scenario="s.yaml")


def test_a_known_header_that_was_not_chosen_is_left_out(ask, write):
    file = write("a.csv", GERMAN.assign(Subsidy=500, mva=900).to_csv(index=False))
    ask(file, "3|4|none|2|5|rate|6|||yes||")
    assert (saved()["guess"], "unused" in saved()["columns"]) == (False, False)
    assert not same(None, scenario="s.yaml")


def test_fractions_and_rates_alone(ask, write):
    file = write("a.csv", "Jahr,Kosten,Satz,Zins\n2030,0.15,12,0.04\n2031,0.16,12,0.04\n")
    ask(file, "2|payroll|fraction|3||none|none|3|4|rate|fraction||50||")
    p = ssfund.load_projection(scenario="s.yaml")
    assert [*p.outgo, *p.income, *p.interest_rate] == approx([15, 16.48, 12, 12.36, 4, 4])
    assert p.reserve == 50


def test_wrong_replies_are_asked_again(ask, german):
    replies = (
        "|none|x|99|1|3+3|3|3|4|none|2+5|2|none|four|0.04|400|4|none|2040|2027|1,200|1200|yes||"
    )
    said = " ".join(ask(german, replies).err.split())
    for complaint in (
        *("This one is needed", "no column 99", "already the year", "a column twice"),
        *("already outgo", "one column only", "Type 4 for 4%", "from -20 to 100"),
        *("one of 2026-2039", "could be two numbers"),
    ):
        assert complaint in said
    assert [saved()[key] for key in ("interest_rate", "first_year", "reserve")] == [4, 2027, 1200]


def test_going_back(ask, german):
    outcome = ask(german, "b|4|b|l|3|4|none|2|5|rate|6|b||||b|||")
    assert "This is the first question" in outcome.err
    assert not same(None, scenario="s.yaml")


def test_the_reserves_show_a_wrong_answer_and_the_rest_are_kept(ask, german):
    outcome = ask(german, "3|4|none|2|5|rate|6|end||" + "|no|" + "|||||||start|||")
    first, second = " ".join(outcome.err.split()).split("Type yes or no.")
    assert ("later reserves differ" in first, "reserves agree" in second) == (True, True)
    assert not same(None, scenario="s.yaml")


def test_answers_that_give_no_projection_are_not_saved(ask, write):
    file = write("a.csv", GERMAN.assign(Lohn=0).to_csv(index=False))
    outcome = ask(file, "3|4|none|2|")
    assert (outcome.status, "That cannot work" in outcome.err) == (1, True)
    assert os.listdir() == ["a.csv"]


def test_a_file_is_replaced_only_on_a_yes(ask, german, write):
    write("s.yaml", "mine")
    ask(german, IN_GERMAN + "||s.txt|s.yaml|no|t.yaml|")
    assert (saved(), same(None, scenario="t.yaml")) == ("mine", "")
    ask(german, IN_GERMAN + "|yes|")
    assert saved()["data"] == "de.csv"


def test_no_answers_and_ctrl_c_leave_nothing(ask, cli, german, monkeypatch):
    outcome = ask(german, "")
    assert (outcome.status, "no answer came" in outcome.err.splitlines()[-1]) == (1, True)

    class Interrupted(io.StringIO):
        def readline(self):
            if line := super().readline():
                return line
            raise KeyboardInterrupt

    monkeypatch.setattr("sys.stdin", Interrupted(IN_GERMAN.replace("|", "\n")))
    outcome = cli("inspect de.csv --save s.yaml")
    assert (outcome.status, outcome.err.endswith("Nothing was saved.\n")) == (130, True)
    assert os.listdir() == ["de.csv"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("de.csv --save de.csv", "must end in .yaml"),
        ("de.csv --save no/s.yaml", "folder does not exist"),
        ("de.csv --save s.yaml --interest 4", "leave out --interest"),
        ("de.csv de.csv --save s.yaml", "one file"),
        ("- --save s.yaml", "needs a file"),
        ("tr2026 --save s.yaml", "read as it is"),
        ("words.csv --save s.yaml", "found no table"),
        ("de.csv --scenario writes.yaml", "unknown"),
    ],
)
def test_refusals_come_before_any_question(cli, german, write, line, message):
    write("words.csv", "a,b\nc,d\n")
    write("writes.yaml", "options: {inspect: {save: s.yaml}}")
    outcome = cli("inspect", *shlex.split(line))
    assert (outcome.status, outcome.err.count("\n"), message in outcome.err) == (1, 1, True)


def test_the_library_asks_only_with_save(capsys, german, monkeypatch):
    ssfund.inspect(german)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr("sys.stdin", io.StringIO((IN_GERMAN + "|").replace("|", "\n")))
    table = ssfund.inspect(Path(german), save=Path("s.yaml"))
    assert table.set_index("column")["header"]["outgo"] == "Ausgaben"


@settings(max_examples=60)
@given(layouts)
def test_every_layout_in_french_can_be_answered_by_number(write, monkeypatch, how):
    p = scheme(how["seed"])
    content, named = written(p, how | {"names": 2})
    number = {name: str(position) for position, name in enumerate(named, 1)}
    replies = {
        "are outgo": number["outgo"],
        "are contributions": number.get("income") or number["contributions"],
        "other income": number.get("other_income", "none"),
        "is payroll": number.get("payroll", "none"),
        "is GDP": number.get("gdp", "none"),
        "yield, or": number.get("interest_rate") or number["investment_income"],
        "is the reserve": str(len(number)),
        "rate, or money": "money" if how["earned"] else "rate",
        "a part of": "no",
        "at its end": "end" if how["closing"] else "start",
        "valuation year": "2026",
        "Save these": "yes",
        "Replace": "yes",
    }
    asked = []

    def reply(dialog, question, default):
        assert question not in asked
        asked.append(question)
        if "or of payroll" in question:
            is_flow = any(
                named.get(n, "?") in question
                for n in ("outgo", "income", "contributions", "other_income")
            )
            return how["base"] if how["percent"] and is_flow else "money"
        return next(text for words, text in replies.items() if words in question)

    monkeypatch.setattr(Dialog, "_read", reply)
    ssfund.inspect(write("data", content), save="s.yaml")
    read, scale = ssfund.load_projection(scenario="s.yaml"), MONEY[how["money"]]
    assert (read.base, read.reserve / scale) == (how["base"], approx(p.reserve))
    for name in ("payroll", "outgo", "income"):
        assert getattr(read, name) / scale == approx(getattr(p, name))


def test_the_defaults_keep_every_part_of_a_table_that_project_wrote(ask):
    table = ssfund.project(change="E2.1")
    table.to_csv("a.csv", index=False)
    assert not ask("a.csv", "no|||||||||yes||").status
    again = ssfund.project(scenario="s.yaml")
    for column in ("income", "benefit_tax", "tax_base", "gdp", "reserve_end"):
        assert again[column].tolist() == approx(table[column].tolist())


def test_a_reserve_beside_rates_is_not_taken_for_a_rate_on_enter(ask):
    outcome = ask(CASES / "base.csv", "no||||||||money|start||")
    assert "Type money or GDP or payroll." in outcome.err
    assert ssfund.load_projection(scenario="s.yaml").reserve == 230
