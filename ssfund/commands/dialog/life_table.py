"""The questions on a life table. Their answers are flags."""

from dataclasses import dataclass, replace

from ssfund.core.errors import SsfundError, shell_word, spans
from ssfund.demography.lifetable import LifeTable
from ssfund.demography.model import SEXES
from ssfund.reading.life_tables.columns import FORMS, row_sexes, row_years
from ssfund.reading.life_tables.sources import read_life_table
from ssfund.reading.tables.schema import Named
from ssfund.reading.tables.survey import Survey
from ssfund.reading.tables.table import Column, Table

from .columns import Columns
from .replies import Picked, one_of
from .terminal import Dialog, StartOver
from .verdict import reject

_FORMS = {"probabilities": "qx", "survivors": "lx", "rates": "mx"}
_UNITS = {"percent": "%", "thousand": "per 1000"}
_AGE = 65


@dataclass(frozen=True)
class LifeAnswers:
    """How to read a life table."""

    spec: str
    columns: Named = ()
    year: int | None = None
    sex: str | None = None

    @property
    def flags(self) -> str:
        """The same, to be typed."""
        words = ["--table", self.spec]
        for name, header in self.columns:
            words += ["--column", f"{name}={header}"]
        for flag, value in (("--year", self.year), ("--sex", self.sex)):
            words += [] if value is None else [flag, str(value)]
        return " ".join(map(shell_word, words))

    def read(self) -> LifeTable | SsfundError:
        """The table that the answers give, or why they give none."""
        try:
            return read_life_table(self.spec, self.year, self.sex, self.columns)
        except SsfundError as error:
            return error


def has_known_deaths(survey: Survey) -> bool:
    """Whether a header says that this is a life table."""
    return any(name and name.startswith((*FORMS, "value")) for name in survey.header.names)


def ask_about_life_table(dialog: Dialog, spec: str, survey: Survey) -> LifeAnswers:
    """A table that its headers, a year and a sex settle is only confirmed."""
    suggested = {position: name for position, name in enumerate(survey.header.names) if name}
    columns = Columns(dialog, survey, suggested)
    columns.show()
    answers = _rows(columns, LifeAnswers(spec, survey.key_named))
    by_column = [sex for sex in SEXES if any(n.endswith(f"_{sex}") for n in suggested.values())]
    sex = _sex(dialog, by_column)
    by_headers = replace(answers, sex=answers.sex or sex)
    if isinstance(life := by_headers.read(), LifeTable):
        _show(dialog, life)
        if dialog.yes_or_no("Is that right?", "yes"):
            return by_headers

    columns.explain(adds=False)
    answers = replace(answers, columns=(*answers.columns, *_deaths(columns, sex)))
    life = answers.read()
    if isinstance(life, SsfundError):
        reject(dialog, life)
    _show(dialog, life)
    if dialog.confirm("Is that right? If not, you can change the answers.", "yes"):
        return answers
    raise StartOver


def _rows(columns: Columns, answers: LifeAnswers) -> LifeAnswers:
    """The year and the sex, if the rows hold several."""
    table = _with_year_and_sex(columns)
    if not table.has_any("year", "sex") and len(set(table.keys)) < len(table.keys):
        question = "The ages repeat. Which column has the year?"
        (position,) = columns.pick(question, "the year", [], needed=True).positions
        table.columns["year"] = Column(position, columns.label(position))
        named = ("year", columns.survey.address(position))
        answers = replace(answers, columns=(*answers.columns, named))
    years = sorted(set(row_years(table))) if "year" in table else []
    if len(years) > 1:
        question = f"Which year, of {spans(years)}?"
        year = columns.dialog.ask(question, lambda reply: one_of(reply, years))
        answers = replace(answers, year=year)
    held = set(row_sexes(table))
    return replace(answers, sex=_sex(columns.dialog, [sex for sex in SEXES if sex in held]))


def _with_year_and_sex(columns: Columns) -> Table:
    table = columns.survey.table.copied()
    for position, name in columns.suggested.items():
        if name in ("year", "sex"):
            table.columns[name] = Column(position, columns.label(position))
            columns.taken[position] = f"the {name}"
    return table


def _sex(dialog: Dialog, held: list[str]) -> str | None:
    return dialog.choose("Which sex?", held) if len(held) > 1 else next(iter(held), None)


def _deaths(columns: Columns, sex: str | None) -> Named:
    """The column that gives mortality, and any that helps to close the table."""
    suffix = f"_{sex}" if sex else ""
    usual = columns.with_name([form + suffix for form in (*FORMS, "value")])
    question = "Which column has the probabilities of dying, the survivors or the death rates?"
    picked = columns.pick(question, "mortality", usual[:1], needed=True)
    (position,) = picked.positions
    form = columns.suggested.get(position, "")[:2]
    if form not in FORMS:
        question = f"What does {columns.called([position])} hold?"
        form = _FORMS[columns.dialog.choose(question, list(_FORMS))]
    named = [(form, columns.survey.address(position, _unit(columns, picked, form)))]

    if form == "lx" or columns.survey.table.numbers_found(position)[-1:] != [1]:
        question = "Which has the life expectancy? It closes a table that stops early."
        expectancy = columns.pick(question, "life expectancy", columns.with_name([f"ex{suffix}"]))
        named += [("ex", columns.survey.address(each)) for each in expectancy.positions]
    return named


def _unit(columns: Columns, picked: Picked, form: str) -> str:
    (position,) = picked.positions
    is_stated = columns.label(position).to_percent or columns.has_percent_signs(position)
    most = {"qx": 1, "mx": 6}.get(form)
    if picked.unit or is_stated or most is None or columns.largest([position]) <= most:
        return picked.unit
    question = f"Is {columns.called([position])} in percent, or per thousand?"
    return _UNITS[columns.dialog.choose(question, list(_UNITS))]


def _show(dialog: Dialog, life: LifeTable) -> None:
    age = _AGE if _AGE in life.ages else life.first_age
    expectancy = life.survival(age).sum() - 0.5
    dialog.say()
    dialog.say(
        f"It runs from age {life.first_age} to {life.last_age}. Life expectancy at {age} is "
        f"{expectancy:.2f} years, with the part of the last year."
    )
    for warning in life.warnings:
        dialog.say(warning, "yellow")
