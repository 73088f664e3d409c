"""Questions on the unit of a projection's columns, where their headers leave it open."""

from typing import NamedTuple

from ssfund.reading.projections.flows import FRACTION_OF_BASE
from ssfund.reading.projections.yields import FRACTION_OF_FUND
from ssfund.reading.tables.labels import read_label
from ssfund.reading.tables.titles import clauses

from .columns import Columns
from .replies import Picked

MONEY = "money"


class Unit(NamedTuple):
    """What a column is a percent `of`, if anything, and the unit `stated` after its header."""

    of: str = ""
    stated: str = ""


def unit_of_money(columns: Columns, picked: Picked, most: float, usual: str = "") -> Unit:
    """Numbers over `most` are money. Smaller ones may be percents, and `usual` says of what."""
    if picked.unit:
        typed = read_label(picked.unit)
        return Unit((typed.of or "payroll") if typed.to_percent else "", picked.unit)
    positions = picked.positions
    labels = [columns.label(position) for position in positions]
    own = [label for label in labels if not label.implied]
    has_signs = any(map(columns.has_percent_signs, positions))
    is_percent = has_signs or any(label.to_percent for label in own)
    of = next((label.of for label in own if label.to_percent and label.of), "")
    if any(map(columns.is_rate, positions)):
        is_percent, of = (
            True,
            of or ("" if percent_nearby(columns, positions) == "GDP" else "payroll"),
        )
    if not is_percent and (any(label.scale for label in own) or columns.largest(positions) > most):
        return Unit()

    if not of:
        nearby = percent_nearby(columns, positions)
        # Where the file and the earlier answers differ, neither is offered.
        usual = "" if nearby and usual and nearby != usual else nearby or usual
        choices = ["GDP", "payroll"] if is_percent else [MONEY, "GDP", "payroll"]
        verb = "Are" if positions[1:] else "Is"
        kinds = "a percent" if is_percent else "money, or a percent"
        question = f"{verb} {columns.called(positions)} {kinds} of GDP or of payroll?"
        of = columns.dialog.choose(question, choices, usual if usual in choices else "")
    if of == MONEY:
        return Unit("", "amount")
    if not has_signs and _is_fraction(columns, picked, FRACTION_OF_BASE):
        return Unit(of, stated_percent(of, is_fraction=True))
    says_so = all(label.to_percent and label.of and not label.implied for label in labels)
    is_plain = says_so and columns.largest(positions) >= FRACTION_OF_BASE
    return Unit(of, "" if is_plain else stated_percent(of))


def stated_percent(of: str, is_fraction: bool = False) -> str:
    """Write the unit of a column that is a percent or a fraction `of` a base, or of nothing."""
    if is_fraction:
        return "fraction of GDP" if of == "GDP" else "fraction"
    return f"% of {of}" if of else "%"


def percent_nearby(columns: Columns, positions: list[int]) -> str:
    """Find what a span or a title says that percents are of: "" if none does."""
    table, labels = columns.survey.table, map(columns.label, positions)
    spans = (label.of for label in labels if label.to_percent)
    titles = (clause.of for clause in clauses(table.titles) if clause.is_exact)
    return next(filter(None, (*spans, *titles)), "")


def unit_of_yield(columns: Columns, picked: Picked) -> str:
    """The unit to be stated of a column of yields."""
    if picked.unit or columns.has_percent_signs(picked.positions[0]):
        return picked.unit
    if columns.largest(picked.positions) >= FRACTION_OF_FUND:
        return ""
    return "fraction" if _is_fraction(columns, picked, FRACTION_OF_FUND) else "%"


def _is_fraction(columns: Columns, picked: Picked, below: float) -> bool:
    if all(columns.label(position).to_percent == 100 for position in picked.positions):
        return True
    largest = columns.largest(picked.positions)
    if not 0 < largest < below:
        return False
    question = (
        f"In {columns.called(picked.positions)}, is {largest:.3g} a fraction, for "
        f"{100 * largest:.3g}%, or already a percent?"
    )
    return columns.dialog.choose(question, ["fraction", "percent"]) == "fraction"
