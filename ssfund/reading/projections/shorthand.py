"""Headers as programs write them, such as `benefitPayments` and `mva_eoy`, and flows in parts."""

import re
from dataclasses import replace

from ssfund.core.errors import listed, quoted
from ssfund.reading.tables.labels import GDP_WORDS, Label, read_label
from ssfund.reading.tables.table import Column, Table, part_name

from .columns import CONTRIBUTIONS, SCHEMA
from .words import column_for, says_rate, text_of, words_of

_SPELT_OUT = {
    "cont": "contribution",
    "conts": "contribution",
    "mva": "assets",
    "payg": "",
    "er": "employer",
    "employers": "employer",
    "s": "",  # as in "employer's"
    **dict.fromkeys(("ee", "employee", "employees", "members"), "member"),
    **dict.fromkeys(GDP_WORDS.split("|"), "gdp"),
}
_PAYERS = ("employer", "member")
_INCOMES = SCHEMA.family_of("income")
# Outgo that is no benefit, and benefits alone.
_COSTS = re.compile(
    r"admin(istration|istrative)?( (exp|expenses?|expenditures?|costs?))?|"
    r"(contribution )?refunds?( of contributions| paid)?"
)
_BENEFITS = re.compile(r"(benefits?|pensions?)( (benefits?|payments?|paid))*")


def _spelt_out(label: Label) -> Label:
    words = (_SPELT_OUT.get(word, word) for word in words_of(label))
    return replace(label, words=tuple(filter(None, words)))


def shorthand_for(label: Label) -> str | None:
    """Find the column that a header names once it is spelt out; or a payer, or "costs"."""
    if read_label(text_of(label)).words != words_of(label):
        return None  # it ends in a unit, as "costMillions" does, which would be lost
    label = _spelt_out(label)
    if _COSTS.fullmatch(" ".join(label.words)):
        return "costs"
    payers = [word for word in label.words if word in _PAYERS]
    name = column_for(replace(label, words=tuple(w for w in label.words if w not in _PAYERS)))
    if not payers:
        return name
    return payers[0] if len(payers) == 1 and name in CONTRIBUTIONS else None


def with_shorthand(table: Table, but_for: str = "") -> Table | None:
    """Copy a table, with each missing part that shorthand gives; None if it gives none."""
    fuller = with_income(table) or table.copied()
    found = _by_shorthand(fuller)
    for name, columns in found.items():
        is_wanted = (
            name in SCHEMA.columns and name not in (*_INCOMES, but_for) and _lacks(table, name)
        )
        if is_wanted and len(columns) == 1:
            _add(fuller, name, columns)
    if "costs" in found and "outgo" in fuller and _is_benefits_alone(fuller.label("outgo")):
        _add(fuller, "outgo", found["costs"])
    return fuller if len(fuller.columns) > len(table.columns) else None


def with_income(table: Table) -> Table | None:
    """Copy a table, with its missing income from shorthand; None if that gives none.

    Contributions add up only if employers and members have one column each.
    """
    if not _lacks(table, "income"):
        return None
    fuller, found = table.copied(), _by_shorthand(table)
    for name in _INCOMES:
        if len(found.get(name, [])) == 1:
            _add(fuller, name, found[name])
    if _lacks(fuller, "income") and all(len(found.get(payer, [])) == 1 for payer in _PAYERS):
        _add(fuller, "contributions", [_as_rate_if_one(found[payer][0]) for payer in _PAYERS])
    if fuller.has_any(*CONTRIBUTIONS) and "other_income" in found:
        _add(fuller, "other_income", found["other_income"])
    return None if _lacks(fuller, "income") else fuller


def _by_shorthand(table: Table) -> dict[str, list[Column]]:
    found: dict[str, list[Column]] = {}
    for column in table.unused:
        name = None if column.label.given else shorthand_for(column.label)
        if name and table.has_values(column.position):
            found.setdefault(name, []).append(column)
    return found


def _lacks(table: Table, name: str) -> bool:
    return not table.has_any(*SCHEMA.family_of(name))


def _is_benefits_alone(outgo: Label) -> bool:
    return not outgo.given and bool(_BENEFITS.fullmatch(text_of(outgo)))


def _as_rate_if_one(column: Column) -> Column:
    position, label = column
    if not says_rate(label):
        return column
    percent = label.to_percent or 1.0
    return Column(position, replace(label, to_percent=percent, scale=None, source="header"))


def _add(table: Table, name: str, columns: list[Column]) -> None:
    for column in columns:
        table.columns[part_name(name, len(table.parts(name)) + 1)] = column
    taken = {column.position for column in columns}
    table.unused = [column for column in table.unused if column.position not in taken]
    headers = [quoted(table.label(part).text) for part in table.parts(name)]
    how = "was read" if len(headers) == 1 else "were added up"
    table.notes.append(f"{listed(headers)} {how} as {name}.")
