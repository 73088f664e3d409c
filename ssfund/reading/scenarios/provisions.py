"""Scored provisions, and users' own tables of rate changes."""

from dataclasses import replace
from functools import cache

import numpy as np

from ssfund.core.errors import SsfundError, quoted, suggestion
from ssfund.core.remarks import Remark
from ssfund.reading.bundled import DATA, bundled_rows, catalog
from ssfund.reading.files import read_bytes
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.sources import read_table
from ssfund.reading.tables.table import Table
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
# A table with nothing this large may be fractions. It is taken for points only if it has no more
# than the two decimals to which scores are published.
_FRACTION_BELOW = 0.05


def read_rate_changes(spec: str, place: str) -> RateChanges:
    """Read changes in points of payroll by year. As a schedule, they are linear between years."""
    table = read_table(spec, _SCHEMA).sorted()
    table.require("cost_rate_change", "income_rate_change")
    if table.unused and not {"cost_rate_change", "income_rate_change"} <= set(table.columns):
        table.require(*({"cost_rate_change", "income_rate_change"} - set(table.columns)))
    columns = [column for column in _SCHEMA.columns if column != "year"]
    given = [column for column in columns if column in table]
    # A small side effect beside a large change is no fraction, so the columns are judged together.
    values = np.concatenate([table.read(column).values for column in given])
    is_small = abs(values).max() < _FRACTION_BELOW
    is_like_a_score = np.allclose(values, values.round(2), rtol=0, atol=1e-12)
    floor = _FRACTION_BELOW if is_small and not is_like_a_score else 0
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
        read_warnings=_unit_warnings(spec, table, given) if is_small else (),
        place=place,
    )


def _unit_warnings(spec: str, table: Table, columns: list[str]) -> tuple[Remark, ...]:
    """Say how small numbers were read, unless their cells or their header settle it."""
    for column in columns:
        values, is_percent = table.read(column)
        plain = values[~is_percent]
        if plain.any() and np.array_equal(table.rates(column, 0), values):
            size = plain[abs(plain).argmax()]
            statement = f"{spec}: {column} is read as points, so {size:g} means {size:g}%."
            advice = f"If it means {100 * size:g}%, end the header with '(fraction)'."
            return (Remark(statement, advice=advice),)
    return ()


@cache
def provisions() -> dict[str, Provision]:
    """List every bundled provision, by name."""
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
                by_formula=row["by_formula"] == "yes",
                as_lever=row["as_lever"],
            )
    return by_name


def provision_named(name: str, place: str) -> Provision:
    """Find a provision by its name. An error is placed at `place`."""
    provision = provisions().get(name.strip().upper())
    if provision is None:
        raise SsfundError(f"no provision {quoted(name)}", advice=suggestion(name, provisions()))
    for file in catalog()["provisions"][provision.baseline].values():
        read_bytes(str(DATA / file))  # they are parsed once, but are inputs of every run
    return replace(provision, place=place)
