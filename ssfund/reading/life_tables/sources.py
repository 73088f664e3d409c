"""Life tables from bundled names and from the files of SSA, NCHS, the HMD and the SOA."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError, choice
from ssfund.core.ledger import Array
from ssfund.demography.lifetable import MAX_AGE, LifeTable, close_table, makeham
from ssfund.reading.bundled import DATA, bundled_name, catalog
from ssfund.reading.files import display_name, split_selector
from ssfund.reading.grid import is_blank
from ssfund.reading.tables.schema import Named, WrongColumn
from ssfund.reading.tables.sources import FrameSource, open_source
from ssfund.reading.tables.survey import offering_tables
from ssfund.reading.tables.table import Table
from ssfund.reading.tables.traces import Trace, ends, not_used

from .ages import is_open_age
from .columns import (
    FORMS,
    SCHEMA,
    SEX_WORDS,
    as_ages_down,
    life_columns,
    one_sex,
    one_year,
    per_one,
)

# A table that stops with this share of its first lives alive is closed from its ex or mx.
_WORTH_CLOSING, _MOST_ALIVE = 1e-4, 0.2
# What tables write where they have no value.
_NO_VALUE = {".", "..", "...", "…", ":", "-", "–", "—", "na", "n/a", "n.a.", "nan", "null"}


def read_life_table(
    spec: str | pd.DataFrame, year: int | None, sex: str | None, columns: Named = ()
) -> LifeTable:
    """Read one year's life table for one sex."""
    return traced_life_table(spec, year, sex, columns)[0]


def traced_life_table(
    spec: str | pd.DataFrame, year: int | None, sex: str | None, columns: Named
) -> tuple[LifeTable, list[Trace]]:
    """Read one year's life table for one sex, and list how each column was read."""
    sex = None if sex is None else SEX_WORDS[choice("--sex", sex, SEX_WORDS)]
    if not isinstance(spec, str):
        return _life_table(life_columns(FrameSource(spec), columns), "DataFrame", "", year, sex)
    entries = catalog()["life_tables"]
    name = bundled_name(split_selector(spec)[0], entries, "life table")
    if name is None:
        source, name = open_source(spec, columns), display_name(spec)
        with offering_tables(source, name, SCHEMA, as_ages_down):
            return _life_table(life_columns(source, columns), name, "", year, sex)
    if columns:
        raise WrongColumn(f"is for the headers of your own table, and {name} needs none")
    entry = entries[name]
    for flag, asked in (("year", year), ("sex", sex)):
        # A file with no entry for the flag may hold several; a law has no year and no sex.
        may_have_it = entry[flag] == asked if flag in entry else "law" not in entry
        if asked is not None and not may_have_it:
            raise SsfundError(f"{name} has no table for --{flag} {asked}")
    if "law" in entry:
        law = entry["law"]
        life = close_table(name, law["first_age"], makeham(**law), source=entry["source"])
        ages = Trace("age", "", "", life.first_age, life.last_age)
        return life, [ages, Trace("qx", "", "per 1", life.q[0], life.q[-1], "from Makeham's law")]
    table = replace(life_columns(open_source(str(DATA / entry["file"])), ()), unused=[], notes=[])
    return _life_table(table, name, entry["source"], None, sex or entry.get("sex"))


def _life_table(
    table: Table, name: str, source: str, year: int | None, sex: str | None
) -> tuple[LifeTable, list[Trace]]:
    # Where the sexes stand side by side, each may have its own year or sex column.
    grouped = next((c for c in table.columns if c.startswith(("year_", "sex_"))), None)
    if grouped is not None:
        table.columns.setdefault(grouped.partition("_")[0], table.columns[grouped])
    table, year = one_year(table, year)
    table, sex = one_sex(table, sex)
    form = table.require(*FORMS)
    table = _with_values(table.sorted(), form)
    ages = np.array(table.keys)
    table.refuse(ages > MAX_AGE, "age", f"the limit is {MAX_AGE}")
    skips = np.diff(ages, prepend=ages[0] - 1) != 1
    table.refuse(skips, "age", "the age before it is missing, and every single age is needed")
    q = _from_survivors(table) if form == "lx" else per_one(table, form)
    if form == "mx":
        q = np.minimum(q / (1 + q / 2), 1)
        table.notes.append("q = m / (1 + m/2), which spreads deaths evenly in each year of age.")

    q, expectancy = _with_last_age(table, q)
    used = ["age", "year", "sex", form]
    if expectancy is not None:
        used.append("ex")
    spare = [column for column in table.columns if column not in used]
    chosen = ", ".join(str(part) for part in (year, sex) if part and str(part) not in name)
    life = close_table(
        f"{name} ({chosen})" if chosen else name,
        int(ages[0]),
        q,
        open_expectancy=expectancy,
        source=source,
        notes=[*table.notes, *table.unused_note(spare)],
        warnings=table.warnings,
    )
    return life, _traces(table, used)


def _with_last_age(table: Table, q: Array) -> tuple[Array, float | None]:
    """Close q, shape (ages,), as the table does. Also give any life expectancy at its last age."""
    last = table.only([len(table.keys) - 1])
    has_last_q = len(q) == len(table.keys)
    expectancy = None
    if has_last_q and (is_open_age(last.cells("age")[0]) or _is_open_unmarked(last, q)):
        q = np.append(q[:-1], 1.0)
        expectancy = _last_expectancy(last)
        if expectancy is None:
            table.notes.append(
                f"The open age group from {last.keys[0]} is taken to die within a year."
            )
    elif _WORTH_CLOSING < np.prod(1 - q) <= _MOST_ALIVE:
        expectancy = _last_expectancy(last)
        if expectancy is not None:
            if has_last_q:
                # The last q stands; those who outlive it have what is left of the expectancy.
                expectancy = (expectancy - 1 + q[-1] / 2) / (1 - q[-1])
            q = np.append(q, 1.0)
    if expectancy is not None and not 0 < expectancy < 20:
        raise last.value_error(0, "age", "the life expectancy left at that age is out of range")
    return q, expectancy


def _is_open_unmarked(last: Table, q: Array) -> bool:
    """Whether many reach a last age at which all die, though they have over a year to live."""
    is_reached = q[-1] == 1 and np.prod(1 - q[:-1]) > _WORTH_CLOSING
    return bool(is_reached and (_last_expectancy(last) or 0) > 1)


def _with_values(table: Table, form: str) -> Table:
    """Keep the rows from a column's first value to its last. Others may have more ages."""
    cells = table.cells(form)
    given = [
        i for i, c in enumerate(cells) if not (is_blank(c) or str(c).strip().lower() in _NO_VALUE)
    ]
    first, last = (given[0], given[-1]) if given else (0, 0)
    if first > 0:
        table.notes.append(f"{form} has no values before age {table.keys[first]}.")
    if last < len(cells) - 1:
        table.notes.append(f"{form} has no values after age {table.keys[last]}.")
    return table.only(range(first, last + 1))


def _last_expectancy(last: Table) -> float | None:
    """Read the life expectancy in a table's last row: its ex, or 1 / mx."""
    if "ex" in last and last.numbers_found("ex"):
        return float(last.numbers("ex")[0])
    if "mx" in last and last.numbers_found("mx") and (rate := per_one(last, "mx")[0]) > 0:
        return float(1 / rate)
    return None


def _traces(table: Table, used: Collection[str]) -> list[Trace]:
    traces = [
        _trace(table, column) if column in used else not_used(table.label(column).fullest)
        for column in table.names_from_left()
    ]
    return traces + [not_used(column.label.text) for column in table.unused]


def _trace(table: Table, column: str) -> Trace:
    label = table.label(column)
    values: Sequence[float] = table.keys
    if column in FORMS:
        values = table.read(column).values.tolist()
    elif column != "age":
        values = table.numbers_found(column)
    unit = ""
    if column in ("qx", "mx"):
        unit = {1.0: "percent", 0.1: "per 1,000"}.get(label.to_percent or 0, "per 1")
    return Trace(column, label.fullest, unit, *ends(values))


def _from_survivors(table: Table) -> Array:
    """Derive q, shape (ages,), for each age whose next l is given, and for an open last age."""
    alive = table.numbers("lx")
    table.refuse((alive < 0) | (alive[0] == 0) | (len(alive) < 2), "lx", "that gives no survivors")
    table.refuse(np.diff(alive, prepend=np.inf) > 0, "lx", "survivors cannot rise with age")
    if re.fullmatch(r"L\W*x\W*", table.label("lx").text) and np.log10(alive[0]) % 1:
        raise SsfundError(f"{table.name}: Lx is years lived; if it is survivors, name it lx")
    alive = np.append(alive, 0) if is_open_age(table.cells("age")[-1]) else alive
    living = alive[:-1] > 0
    q: Array = 1 - alive[1:][living] / alive[:-1][living]
    return q
