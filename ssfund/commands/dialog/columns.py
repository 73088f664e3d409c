"""A table's columns as the user sees them, and which of them have been given a name."""

from collections.abc import Collection, Sequence

import numpy as np

from ssfund.core.errors import amount, listed, quoted
from ssfund.reading.grid import BlankOrZero
from ssfund.reading.projections.columns import RATES
from ssfund.reading.projections.totals import Doubt
from ssfund.reading.projections.words import says_rate
from ssfund.reading.tables.labels import Label
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.survey import Survey
from ssfund.reading.tables.table import asks_to_be_filled
from ssfund.reading.tables.traces import ends

from .replies import NONE, Picked, WrongReply, columns_in
from .terminal import MOST_LISTED, Dialog

# The name and the stated unit of each chosen column, by its position.
Names = dict[int, tuple[str, str]]


class Columns:
    """`suggested` has the name that each column's header gives it, by position, if it gives one.

    `doubts` are the reader's on those names. `doubted` has the columns of those that were shown.
    """

    def __init__(
        self,
        dialog: Dialog,
        survey: Survey,
        suggested: dict[int, str],
        doubts: Sequence[Doubt] = (),
    ) -> None:
        self.doubts = doubts
        self.doubted: set[int | None] = set()
        self.dialog = dialog
        self.survey = survey
        self.suggested = suggested
        table = survey.table
        self.listed = [c.position for c in table.unused if table.has_values(c.position)]
        self.taken = {table.columns[table.key].position: f"the {table.key}"}

    def show(self) -> None:
        """List the key and the columns of numbers."""
        table = self.survey.table
        key = table.columns[table.key].position
        rows = []
        for position in sorted([key, *self.listed]):
            if position == key:
                values, name = [str(table.keys[0]), str(table.keys[-1])], table.key
            else:
                values = [_short(value) for value in ends(table.numbers_found(position))]
                name = self.suggested.get(position, "").replace("_", " ")
            rows.append([str(position + 1), self.survey.title(position), *values, name])
        self.dialog.say()
        if table.grid.transposed:
            self.dialog.say(
                f"The {table.key}s run across the page, so each row counts as a column."
            )
        self.dialog.show_list(["", "Header", "First", "Last", "Looks like"], rows, right={0, 2, 3})
        self.dialog.say()

    def explain(self, adds: bool) -> None:
        """Say how to reply."""
        several = ", or several to add up, as in 3+4" if adds else ""
        self.dialog.say(
            f"Type a column's number{several}. Enter takes the answer in [brackets], b goes back, "
            "and l lists the columns again.",
            "dim",
        )
        self.dialog.say()

    def with_name(self, names: Sequence[str]) -> list[int]:
        """The free columns whose headers give the first of some names that any does."""
        free = [position for position in self.listed if position not in self.taken]
        having = ([p for p in free if self.suggested.get(p) == name] for name in names)
        return next(filter(None, having), [])

    def pick(
        self,
        question: str,
        role: str,
        usual: Sequence[int],
        *,
        adds: bool = False,
        needed: bool = False,
        is_rare: bool = True,
        is_yearly: bool = False,
    ) -> Picked:
        """Ask for the columns with a role. The `usual` ones are the default, unless in doubt.

        With none, a rare role's default is none, but only if every free column's header is known.
        A role that `is_yearly` needs a number in every year.
        """
        free = [position for position in self.listed if position not in self.taken]
        if not (needed or free):
            return Picked([])
        default = "+".join(str(position + 1) for position in usual)
        if is_rare and not (usual or needed) and all(p in self.suggested for p in free):
            default = NONE
        for doubt in self.doubts:
            if doubt.position in usual:
                self.dialog.say(f"By the headers alone, {doubt.warning.statement}", "yellow")
                self.doubted |= {doubt.position, doubt.rival}
                default = ""

        def check(reply: str) -> Picked:
            picked = columns_in(reply, self.listed, self.taken, adds, needed)
            return self._require_numbers(picked) if is_yearly else picked

        try:
            check(default)
        except WrongReply:
            default = ""
        picked = self.dialog.ask(question, check, default)
        self.taken |= dict.fromkeys(picked.positions, role)
        return picked

    def addresses(self, named: Names) -> tuple[tuple[str, str], ...]:
        """Write some columns, and the key, as a scenario's `columns`."""
        survey, table = self.survey, self.survey.table
        key = survey.key_named
        position, label = table.columns[table.key]
        if not (key or table.grid.transposed) and survey.address(position) == label.text:
            key = [(table.key, label.text)]
        return (*key, *((name, survey.address(p, unit)) for p, (name, unit) in named.items()))

    def label(self, position: int) -> Label:
        """A column's header."""
        return self.survey.header.labels[position]

    def is_rate(self, position: int) -> bool:
        """Whether a column's header makes it a flow in percent of payroll."""
        name = self.suggested.get(position)
        return name in RATES or (name == "contributions" and says_rate(self.label(position)))

    def called(self, positions: Sequence[int]) -> str:
        """Name some columns in a sentence: the first few, and how many more there are."""
        titles = ((self.survey.title(position), position) for position in positions[:MOST_LISTED])
        words = [quoted(title) if title else f"column {p + 1}" for title, p in titles]
        if more := len(positions) - len(words):
            words.append(f"{more} more (l lists every column)")
        return listed(words)

    def _require_numbers(self, picked: Picked) -> Picked:
        """Refuse a column with no number in one of the last two years, which no history can be."""
        table = self.survey.table
        last_rows = table.from_key(sorted(table.keys)[-2:][0])
        for position in picked.positions:
            for year, cell in zip(last_rows.keys, last_rows.cells(position), strict=True):
                if not (
                    read_number(cell) or isinstance(cell, BlankOrZero) or asks_to_be_filled(cell)
                ):
                    raise WrongReply(
                        f"{self.called([position])} has no number for {year}, and needs one in "
                        "every year. Pick another, or stop with Ctrl-C and fill it in."
                    )
        return picked

    def largest(self, positions: Collection[int]) -> float:
        """The size of the largest number in some columns."""
        values = [
            value for position in positions for value in self.survey.table.numbers_found(position)
        ]
        return float(np.abs(values).max(initial=0))

    def decimal_marks(self) -> dict[str, str]:
        """Give the file's decimal mark under each separator that its numbers use, if it has one."""
        table = self.survey.table
        cells = [c for p in self.listed for c in table.cells(p) if isinstance(c, str)]
        numbers = {cell: number for cell in cells if (number := read_number(cell))}
        marks = {number.mark for number in numbers.values()} - {""}
        used = {separator for cell in numbers for separator in ".," if separator in cell}
        if marks == {","}:
            used.discard(",")  # the questions themselves show a comma between thousands
        return dict.fromkeys(used, marks.pop()) if len(marks) == 1 else {}

    def has_percent_signs(self, position: int) -> bool:
        """Whether a column's own cells say that they are percents."""
        numbers = map(read_number, self.survey.table.cells(position))
        return any(number.percent for number in numbers if number)


def _short(value: float | None) -> str:
    if value is None:
        return "formula"
    if abs(value) >= 1e15:
        return f"{value:.4g}"
    return f"{value / 1e9:,.1f}bn" if abs(value) >= 1e10 else amount(value)
