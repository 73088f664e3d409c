"""The whole of `inspect --save`: pick a table, ask about it, and save the answers."""

import os
from collections.abc import Sequence

from ssfund.core.errors import SsfundError, shell_word
from ssfund.inputs.inputs import load_projection
from ssfund.output.files import write_all
from ssfund.reading.bundled import bundled_name, catalog
from ssfund.reading.files import STDIN, split_selector
from ssfund.reading.life_tables.columns import SCHEMA as LIFE_TABLE
from ssfund.reading.life_tables.columns import as_ages_down
from ssfund.reading.projections.naming import BY_WORDS
from ssfund.reading.projections.trustees_book import as_trustees
from ssfund.reading.projections.words import looks_like_flow
from ssfund.reading.tables.long import widened
from ssfund.reading.tables.sources import TableSource, WorkbookSource, open_source
from ssfund.reading.tables.survey import Survey, surveys

from .life_table import LifeAnswers, ask_about_life_table, has_known_deaths
from .projection import ask_about_projection
from .replies import WrongReply, one_of
from .scheme_file import scheme_text
from .terminal import MOST_LISTED, Dialog

# The letters that describe each table in a list.
_ABOUT = 46


def interview(spec: str, target: str, is_life_table: bool) -> str | LifeAnswers:
    """The scenario file that was saved or, of a life table, the answers."""
    if fault := _fault_in(target):
        raise SsfundError(fault, places=(f"--save {target}",))
    tables = _tables_in(_opened(spec), is_life_table)
    dialog = Dialog()

    def ask() -> str | LifeAnswers:
        survey = _pick_table(dialog, tables)
        chosen = f"{split_selector(spec)[0]}#{survey.selector}" if survey.selector else spec
        if survey.table.key == LIFE_TABLE.key:
            return ask_about_life_table(dialog, chosen, survey)
        answers = ask_about_projection(dialog, chosen, survey)
        name = _free_name(dialog, target)
        write_all({name: scheme_text(answers, name).encode()}, [split_selector(spec)[0]])
        return name

    outcome = dialog.run(ask)
    dialog.say()
    if isinstance(outcome, LifeAnswers):
        dialog.say("A life table needs no scenario, so none was saved. Give it by its flags:")
        dialog.show_command(f"ssfund variance {outcome.flags}")
    else:
        command = (
            "solvency" if load_projection(scenario=outcome).income is not None else "levelrate"
        )
        dialog.say(f"Saved {outcome}. Give it to a command, as in:", "green")
        dialog.show_command(f"ssfund {command} --scenario {shell_word(outcome)}")
    return outcome


def _fault_in(target: str) -> str:
    """Why a scenario cannot be saved under a name, if it cannot."""
    path = os.path.expanduser(target)
    folder = os.path.dirname(path) or os.curdir
    if os.path.splitext(path)[1].lower() not in (".yaml", ".yml"):
        return "the name must end in .yaml"
    if not os.path.isdir(folder):
        return "its folder does not exist"
    if os.path.isdir(path) or not os.access(folder, os.W_OK):
        return "no file can be written there"
    return ""


def _opened(spec: str) -> TableSource:
    path = split_selector(spec)[0]
    if path == STDIN:
        raise SsfundError("needs a file, as its answers come from standard input", about="--save")
    bundled = [*catalog()["projections"], *catalog()["life_tables"]]
    if not bundled_name(path, bundled, "table"):
        source = open_source(spec)
        if not (isinstance(source, WorkbookSource) and as_trustees(source.book)):
            return source
    raise SsfundError(f"is for your own table; {path} is read as it is", about="--save")


def _tables_in(source: TableSource, is_life_table: bool) -> list[Survey]:
    """Life tables if their headers say so, or else projections, or else any tables by age."""
    lives = surveys(source, LIFE_TABLE, as_ages_down)
    projections = []
    are_known = all(has_known_deaths(survey) and not survey.key_named for survey in lives)
    if not (is_life_table or (lives and are_known)):
        projections = surveys(source, BY_WORDS, widened)
        if projections:
            return [*projections, *filter(has_known_deaths, lives)]
    if not lives:
        raise SsfundError(
            "found no table; it needs a row of headers, in any words, over a run of years or ages "
            "with numbers beside it",
            places=(source.name,),
        )
    return lives


def _pick_table(dialog: Dialog, tables: Sequence[Survey]) -> Survey:
    if len(tables) == 1:
        return tables[0]
    rows = []
    for number, survey in enumerate(tables, 1):
        table = survey.table
        headers = filter(None, (survey.title(column.position) for column in table.unused))
        title = max(table.titles, key=len, default="").strip()
        about = title if len(title) > _ABOUT / 2 else ", ".join(headers)
        keys = "ages " * (table.key == LIFE_TABLE.key) + f"{min(table.keys)}-{max(table.keys)}"
        rows.append(
            [
                str(number),
                survey.selector or "(all)",
                keys,
                about[:_ABOUT] + "…" * (len(about) > _ABOUT),
            ]
        )
    likeliest = sorted(range(len(tables)), key=lambda i: _likelihood(tables[i]), reverse=True)
    dialog.say()
    dialog.show_list(
        ["", "Table", "Span", "Title or headers"], rows, {0, 2}, likeliest[:MOST_LISTED]
    )
    dialog.say()
    number = dialog.ask("Which table?", lambda reply: one_of(reply, range(1, len(tables) + 1)))
    dialog.subject = str(number)
    return tables[number - 1]


def _likelihood(survey: Survey) -> tuple[int, int]:
    """Rank a table by its headers that are known or look like flows, and then by its length."""
    header = survey.header
    flows = sum(looks_like_flow(label, has_income=True) for label in header.labels)
    return header.score + flows, len(survey.table.keys)


def _free_name(dialog: Dialog, name: str) -> str:
    """A name that no file has, or one whose file may be replaced."""

    def checked(reply: str) -> str:
        if fault := _fault_in(reply):
            raise WrongReply(f"That will not do: {fault}.")
        return reply

    while os.path.lexists(os.path.expanduser(name)):
        if dialog.confirm(f"{name} exists. Replace it?", "no"):
            break
        name = dialog.ask("Save under what name?", checked)
    return name
