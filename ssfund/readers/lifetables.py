"""Life tables from bundled names and from the files of SSA, NCHS, the HMD and the SOA."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..demography.lifetable import MAX_AGE, LifeTable, close_table, makeham
from ..demography.model import SEXES
from ..errors import SsfundError, choice, quoted, spans, whole
from ..ledger import Array
from ..tables.files import display_name, split_selector
from ..tables.grid import from_frame
from ..tables.headers import Label, Schema
from ..tables.locate import find_table, read_table
from ..tables.numbers import clean, read_number, read_year
from ..tables.table import Table
from .bundled import DATA, bundled_name, catalog
from .soa import ultimate_table

_FORMS = ("qx", "lx", "mx")
# Observed central death rates reach 6 where a single person dies early in the year.
_MAX_RATE = 6
_SEX_WORDS = {
    word: sex
    for sex, words in zip(SEXES, ("male males men m", "female females women f"), strict=True)
    for word in words.split()
}
_AGE = re.compile(
    r"(\d{1,3})(?: ?(?:-|to) ?(\d{1,3})|( ?\+| (?:years )?(?:and|or) \w+))?(?: years?)?"
)


def read_age(cell: Any) -> int | None:
    """An age from 65, "65–66", "110+" or "100 and older"."""
    if isinstance(cell, str) and (found := _AGE.fullmatch(clean(cell).lower())):
        return int(found[1])
    reading = read_number(cell)
    if reading is None or reading.percent:
        return None
    return int(age) if (age := reading.value()).is_integer() and 0 <= age < 1000 else None


def is_open_age(cell: Any) -> bool:
    """Whether an age stands for all later ages too."""
    found = _AGE.fullmatch(clean(str(cell)).lower())
    return bool(found and found[3])


def _by_symbol(label: Label) -> str | None:
    """Name a header by the symbol at its end, as in NCHS's, or by a sex and a column's name."""
    sexes = {_SEX_WORDS[word] for word in label.words if word in _SEX_WORDS and len(word) > 1}
    rest = replace(label, words=tuple(w for w in label.words if len(w) < 2 or w not in _SEX_WORDS))
    if len(sexes) == 1:
        form = SCHEMA.exact(rest) if rest.words else "qx"
        return f"{form}_{sexes.pop()}" if form in (*_FORMS, "ex") else None
    symbol = label.text.rpartition(" ")[2]
    return symbol if len(label.words) > 3 and symbol in (*_FORMS, "ex") else None


SCHEMA = Schema(
    key="age",
    columns={
        "age": "x, ages, age (years), age in years, exact age, attained age, age x",
        "qx": "q, probability of dying, probability of death, death probability",
        "lx": "survivors, number of lives, number surviving, number alive",
        "mx": "central death rate, central mortality rate",
        "ex": "life expectancy, expectation of life",
        "year": "calendar year",
        "sex": "gender",
    },
    read_key=read_age,
    fallback=_by_symbol,
)


def read_life_table(spec: str | pd.DataFrame, year: int | None, sex: str | None) -> LifeTable:
    """One year's table for one sex."""
    sex = None if sex is None else _SEX_WORDS[choice("--sex", sex, _SEX_WORDS)]
    if not isinstance(spec, str):
        table = find_table(from_frame(spec, "DataFrame"), SCHEMA)
        return _life_table(table, "DataFrame", "", year, sex)
    entries = catalog()["life_tables"]
    name = bundled_name(split_selector(spec)[0], entries, "life table")
    if name is None:
        return _life_table(_read(spec), display_name(spec), "", year, sex)
    entry = entries[name]
    for flag, asked in (("year", year), ("sex", sex)):
        if asked is not None and entry.get(flag, "any" if "law" in entry else asked) != asked:
            raise SsfundError(f"{name} has no table for --{flag} {asked}")
    if "law" in entry:
        law = entry["law"]
        return close_table(name, law["first_age"], makeham(**law), source=entry["source"])
    table = replace(_read(str(DATA / entry["file"])), unused=[])
    return _life_table(table, name, entry["source"], None, sex or entry.get("sex"))


def read_death_rates(
    spec: str, sex: str, start: int | None, end: int | None, max_age: int
) -> pd.DataFrame:
    """Central death rates by age and year; those from q are −ln(1 − q)."""
    table = _read(spec)
    table.require("year")
    table, _ = _one_sex(table, sex, must_have=False)
    form, of_row = table.require("mx", "qx"), _years(table)
    first, last, why = min(of_row), max(of_row), f"the years of {table.name}"
    first = first if start is None else whole("--start", start, first, last, why)
    last = last if end is None else whole("--end", end, first, last, why)
    kept = [
        i for i, year in enumerate(of_row) if first <= year <= last and table.keys[i] <= max_age
    ]
    if not kept:
        raise SsfundError(f"{table.name}: no rates for {first}-{last} at ages up to {max_age}")
    table, of_row = table.only(kept), [of_row[i] for i in kept]
    rates = _per_one(table, form)
    if form == "qx":
        table.refuse(rates == 1, form, "certain death has no finite rate; lower --max-age")
        rates = -np.log1p(-rates)
    series = pd.Series(rates, index=pd.MultiIndex.from_arrays([table.keys, of_row]))
    table.refuse(series.index.duplicated(), "age", "that age and year are repeated")
    return series.unstack()


def _read(spec: str) -> Table:
    notes: list[str] = []
    table = read_table(spec, SCHEMA, lambda grid: ultimate_table(grid, notes))
    table.notes += notes
    # Beside D(x) and N(x), a capital M(x) is a commutation function and no death rate.
    beside = {re.sub(r"\W", "", text) for text in table.unused}
    if "mx" in table and table.label("mx").text.startswith("M") and {"Dx", "Nx"} <= beside:
        table.unused.append(table.columns.pop("mx")[1].text)
    return table


def _years(table: Table) -> list[int]:
    cells = table.cells("year")
    known = {cell: read_year(cell) for cell in set(cells)}
    table.refuse(np.array([known[cell] is None for cell in cells]), "year", "that is not a year")
    return [known[cell] or 0 for cell in cells]


def _one_year(table: Table, year: int | None) -> tuple[Table, int | None]:
    if "year" not in table:
        if year is not None:
            raise SsfundError(f"{table.name}: it has no year column, so leave out --year")
        return table, None
    of_row = _years(table)
    years = sorted(set(of_row))
    if year not in years and (year is not None or len(years) > 1):
        raise SsfundError(f"{table.name}: it holds the years {spans(years)}; pick one with --year")
    year = years[0] if year is None else year
    return table.only(i for i, each in enumerate(of_row) if each == year), year


def _one_sex(table: Table, sex: str | None, must_have: bool = True) -> tuple[Table, str | None]:
    """Keep one sex's rows or columns, and give the columns their plain names."""
    of_row = [str(cell).strip().lower() for cell in table.cells("sex")] if "sex" in table else []
    of_row = [_SEX_WORDS.get(word, word) for word in of_row]
    held = sorted(set(of_row) or {name.partition("_")[2] for name in table.columns} - {""})
    if sex is None and not of_row and any(form in table for form in _FORMS):
        return table, None
    if not held:
        if sex is not None and must_have:
            raise SsfundError(f"{table.name}: it does not tell the sexes apart, so leave out --sex")
        return table, None
    if sex not in held and (sex is not None or len(held) > 1):
        kinds = " and ".join(map(quoted, held[:4]))
        raise SsfundError(f"{table.name}: it holds {kinds}; pick male or female with --sex")
    sex = sex or held[0]
    if of_row:
        return table.only(i for i, each in enumerate(of_row) if each == sex), sex
    columns = {
        name.removesuffix(f"_{sex}"): column
        for name, column in table.columns.items()
        if name.endswith(f"_{sex}") or name in ("age", "year")
    }
    return replace(table, columns=columns), sex


def _per_one(table: Table, column: str) -> Array:
    """Probabilities or rates as fractions, whatever unit the header or the cells state."""
    values, percent = table.read(column)
    factor = (table.label(column).to_percent or 100) / 100
    rates = np.where(percent, values / 100, values * factor)
    table.refuse(rates < 0, column, "it must not be negative")
    way_out = "if it is per 1,000 or in percent, end the header with '(per 1000)' or '(%)'"
    table.refuse(
        rates > (1 if column == "qx" else _MAX_RATE), column, f"that is too high; {way_out}"
    )
    return rates


def _life_table(
    table: Table, name: str, source: str, year: int | None, sex: str | None
) -> LifeTable:
    table, year = _one_year(table, year)
    table, sex = _one_sex(table, sex)
    table = table.sorted()
    form, ages = table.require(*_FORMS), np.array(table.keys)
    table.refuse(ages > MAX_AGE, "age", f"the limit is {MAX_AGE}")
    skips = np.diff(ages, prepend=ages[0] - 1) != 1
    table.refuse(skips, "age", "the age before it is missing, and every single age is needed")
    q = _from_survivors(table) if form == "lx" else _per_one(table, form)
    if form == "mx":
        q = np.minimum(q / (1 + q / 2), 1)
        table.notes.append("q = m / (1 + m/2), which spreads deaths evenly in each year of age.")

    expectancy, last = None, table.only([len(ages) - 1])
    if is_open_age(last.cells("age")[0]) and len(q) == len(ages):
        q[-1] = 1.0
        if "ex" in table:
            expectancy = float(last.numbers("ex")[0])
        elif "mx" in table and (rate := float(_per_one(last, "mx")[0])) > 0:
            expectancy = 1 / rate
        else:
            table.notes.append(f"The open age group from {ages[-1]} is taken to die within a year.")
        if expectancy is not None:
            last.refuse(np.array([not 0 < expectancy < 20]), "age", "that open group is too wide")
    used = ("age", "year", "sex", form, *(() if expectancy is None else ("ex",)))
    chosen = ", ".join(str(part) for part in (year, sex) if part and str(part) not in name)
    return close_table(
        f"{name} ({chosen})" if chosen else name,
        int(ages[0]),
        q,
        open_expectancy=expectancy,
        source=source,
        notes=[*table.notes, *table.unused_note([c for c in table.columns if c not in used])],
    )


def _from_survivors(table: Table) -> Array:
    """q for every age whose next l is given, and for an open last age group."""
    alive = table.numbers("lx")
    table.refuse((alive < 0) | (alive[0] == 0) | (len(alive) < 2), "lx", "that gives no survivors")
    table.refuse(np.diff(alive, prepend=np.inf) > 0, "lx", "survivors cannot rise with age")
    if re.fullmatch(r"L\W*x\W*", table.label("lx").text) and np.log10(alive[0]) % 1:
        raise SsfundError(f"{table.name}: Lx is years lived; if it is survivors, name it lx")
    alive = np.append(alive, 0) if is_open_age(table.cells("age")[-1]) else alive
    living = alive[:-1] > 0
    q: Array = 1 - alive[1:][living] / alive[:-1][living]
    return q
