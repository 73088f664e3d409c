"""Scored provisions, and users' own tables of rate changes."""

from dataclasses import replace
from functools import cache

from ssfund.core.errors import SsfundError, quoted, suggestion
from ssfund.reading.bundled import DATA, bundled_rows, catalog
from ssfund.reading.files import read_bytes
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.sources import read_table
from ssfund.reforms.levers.scored import Provision, RateChanges

_SCHEMA = Schema(
    key="year",
    columns={
        "year": "calendar year",
        "cost_rate_change": "change in cost rate, cost change",
        "income_rate_change": "change in income rate, income change",
        "benefit_tax_rate_change": "change in benefit tax rate",
    },
)
# Scored changes have two decimals, so a column with nothing this large is probably fractions.
_FRACTION_BELOW = 0.05


def read_rate_changes(spec: str, place: str) -> RateChanges:
    """Changes in points of payroll by year. Like any schedule, they are linear between years."""
    table = read_table(spec, _SCHEMA).sorted()
    table.require("cost_rate_change", "income_rate_change")
    if table.unused and not {"cost_rate_change", "income_rate_change"} <= set(table.columns):
        table.require(*({"cost_rate_change", "income_rate_change"} - set(table.columns)))
    columns = [column for column in _SCHEMA.columns if column != "year"]
    # A small side effect beside a large change is no fraction, so the columns are judged together.
    largest = max(abs(table.read(column).values).max() for column in columns if column in table)
    floor = _FRACTION_BELOW if largest < _FRACTION_BELOW else 0
    cost, income, benefit_tax = (
        dict(zip(table.keys, table.rates(column, floor).tolist(), strict=True))
        if column in table
        else {}
        for column in columns
    )
    notes = dict.fromkeys([*table.warnings, *table.notes, *table.unused_note()])
    return RateChanges(
        file=spec,
        cost=cost,
        income=income,
        benefit_tax=benefit_tax,
        read_notes=tuple(f"{spec}: {note}" for note in notes),
        place=place,
    )


@cache
def provisions() -> dict[str, Provision]:
    """Every bundled provision, by name."""
    by_name = {}
    for baseline, entry in catalog()["provisions"].items():
        by_year: dict[str, list[dict[str, str]]] = {}
        for row in bundled_rows(entry["by_year"]):
            by_year.setdefault(row["provision"], []).append(row)
        for row in bundled_rows(entry["file"]):
            name = row["provision"]
            cost, income = (
                {int(year["year"]): float(year[column]) for year in by_year[name]}
                for column in ("cost_rate_change", "income_rate_change")
            )
            by_name[name] = Provision(
                code=name,
                description=row["what"],
                lever=row["lever"],
                baseline=baseline,
                cost=cost,
                income=income,
                income_is=row["income_is"],
                excludes=tuple(row["excludes"].split()),
                follows=row["follows"],
            )
    return by_name


def provision_named(name: str, place: str) -> Provision:
    """The provision of that name, asked for at `place`."""
    provision = provisions().get(name.strip().upper())
    if provision is None:
        raise SsfundError(f"no provision {quoted(name)}", advice=suggestion(name, provisions()))
    for file in catalog()["provisions"][provision.baseline].values():
        read_bytes(str(DATA / file))  # they are parsed once, but are inputs of every run
    return replace(provision, place=place)
