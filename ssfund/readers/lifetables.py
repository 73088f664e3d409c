"""Life tables from bundled names and from the files of SSA, NCHS, the HMD and the SOA."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..demography.lifetable import MAX_AGE, LifeTable, close_table, makeham
from ..demography.model import SEXES
from ..errors import SsfundError, choice, quoted, spans, whole
from ..ledger import Array
from ..tables.files import display_name, split_selector
from ..tables.grid import from_frame, is_blank
from ..tables.labels import Label, plain, read_label
from ..tables.locate import find_table, read_table
from ..tables.numbers import read_year
from ..tables.schema import Named, Schema
from ..tables.table import Table
from .ages import is_open_age, read_age
from .bundled import DATA, bundled_name, catalog
from .life_layouts import plain_layout
from .scheme.columns import Trace, ends

_FORMS = ("qx", "lx", "mx")
# Observed central death rates reach 6 where a single person dies early in the year.
_MAX_RATE = 6
# A table that stops with this share of its first lives alive is closed from its ex or mx.
_WORTH_CLOSING, _MOST_ALIVE = 1e-4, 0.2
_GROUPS = {"male": "male males men", "female": "female females women", "total": "total persons"}
_SEXES = {word: sex for sex, words in _GROUPS.items() for word in words.split()}
_SEX_WORDS = _SEXES | {"m": "male", "f": "female"}


def _by_symbol(label: Label) -> str | None:
    """Name a header by the symbol at its end, as in NCHS's, or by one beside its unit."""
    symbols = (*_FORMS, "ex")
    rest = [word for word in label.words if word not in ("no", "number", "rate", "years")]
    if len(rest) == 1 and rest[0] in symbols:
        return rest[0]
    symbol = label.text.rpartition(" ")[2]
    is_mixed = any(word in SEXES or word.removesuffix("s") in SEXES for word in label.words)
    return symbol if len(label.words) > 3 and symbol in symbols and not is_mixed else None


SCHEMA = Schema(
    key="age",
    columns={
        "age": "x, ages, age years, age in years, exact age, attained age, age x",
        "qx": "q, q x, probability of dying, probability of death, death probability",
        "lx": "survivors, number of lives, number surviving, number alive",
        "mx": "central death rate, central mortality rate, death rate",
        "ex": "life expectancy, expectation of life",
        "year": "calendar year",
        "sex": "gender",
        "value": "",
    },
    read_key=read_age,
    fallback=_by_symbol,
    groups=_SEXES,
    bare="value",
    families=[(*_FORMS, "value")],
)


def read_life_table(
    spec: str | pd.DataFrame, year: int | None, sex: str | None, columns: Named = ()
) -> LifeTable:
    """One year's table for one sex."""
    return traced_life_table(spec, year, sex, columns)[0]


def traced_life_table(
    spec: str | pd.DataFrame, year: int | None, sex: str | None, columns: Named
) -> tuple[LifeTable, list[Trace]]:
    """The same, and how each column was read."""
    sex = None if sex is None else _SEX_WORDS[choice("--sex", sex, _SEX_WORDS)]
    if not isinstance(spec, str):
        return _life_table(_read(spec, columns), "DataFrame", "", year, sex)
    entries = catalog()["life_tables"]
    name = bundled_name(split_selector(spec)[0], entries, "life table")
    if name is None:
        return _life_table(_read(spec, columns), display_name(spec), "", year, sex)
    if columns:
        raise SsfundError(f"--column names the headers of your own table, and {name} needs none")
    entry = entries[name]
    for flag, asked in (("year", year), ("sex", sex)):
        if asked is not None and entry.get(flag, "any" if "law" in entry else asked) != asked:
            raise SsfundError(f"{name} has no table for --{flag} {asked}")
    if "law" in entry:
        law = entry["law"]
        life = close_table(name, law["first_age"], makeham(**law), source=entry["source"])
        ages = Trace("age", "", "", life.first_age, life.last_age)
        return life, [ages, Trace("qx", "", "per 1", life.q[0], life.q[-1], "from Makeham's law")]
    table = replace(_read(str(DATA / entry["file"]), ()), unused=[], notes=[])
    return _life_table(table, name, entry["source"], None, sex or entry.get("sex"))


def read_death_rates(
    spec: str, sex: str, start: int | None, end: int | None, max_age: int, columns: Named = ()
) -> pd.DataFrame:
    """Central death rates by age and year; those from q are −ln(1 − q)."""
    table = _read(spec, columns)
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


def _read(spec: str | pd.DataFrame, columns: Named) -> Table:
    schema, notes = SCHEMA.naming(columns), list[str]()
    if isinstance(spec, str):
        table = read_table(spec, schema, lambda grid: plain_layout(grid, notes, columns))
    else:
        grid = from_frame(spec, "DataFrame", lambda header: schema.name_of(header) == "age")
        table = find_table(plain_layout(grid, notes, columns), schema)
    table.notes += dict.fromkeys(notes)
    # Beside D(x) and N(x), a capital M(x) is a commutation function and no death rate.
    beside = {re.sub(r"\W", "", form) for _, label in table.unused for form in label.forms}
    if {"Dx", "Nx"} <= beside:
        table.set_aside(
            *(c for c in table.columns if c[:2] == "mx" and table.label(c).forms[-1][:1] == "M")
        )
    _name_by_title(table)
    return table


def _name_by_title(table: Table) -> None:
    """A column headed only by a sex or a year holds what the title says, or else probabilities."""
    spans = (label.forms[0] for n, (_, label) in table.columns.items() if n.startswith("value"))
    title = read_label(" ".join([*table.titles, *spans])[-300:])
    words, form = " ".join(title.words), "qx"
    if not re.search(r"probabilit|\bq ?x\b", words):
        said = {
            "mx": r"death rate|central (mortality )?rate|\bm ?x\b",
            "lx": r"survivors|\bl ?x\b",
            "ex": "expectanc",
        }
        form = next((form for form, pattern in said.items() if re.search(pattern, words)), form)
    for column in [column for column in table.columns if column.startswith("value")]:
        index, label = table.columns[column]
        if (name := column.replace("value", form)) in table or (
            column == "value" and any(f in table for f in _FORMS)
        ):
            table.set_aside(column)
            continue
        per_thousand = 0.1 if title.to_percent == 0.1 else None
        del table.columns[column]
        table.columns[name] = index, replace(label, to_percent=label.to_percent or per_thousand)
        if form != "qx":
            table.notes.append(
                f"The values were read as {form}, as the title says; --column qx=HEADER "
                "overrules it."
            )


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
    by_column = {name.partition("_")[2] for name in table.columns if name[:2] in _FORMS} - {""}
    if sex is None and not of_row and any(form in table for form in _FORMS):
        return table, _titled_sex(table)
    held = sorted(set(of_row) or by_column or {_titled_sex(table) or ""} - {""})
    if not held:
        if sex is not None and must_have:
            table.require(*_FORMS)
            raise SsfundError(f"{table.name}: it does not tell the sexes apart, so leave out --sex")
        return table, None
    if sex not in held and (sex is not None or len(held) > 1):
        kinds = " and ".join(map(quoted, held[:4]))
        way_out = "pick one with --sex" if sex is None else f"it has nothing for {sex}s"
        raise SsfundError(f"{table.name}: it holds {kinds}; {way_out}")
    sex = sex or held[0]
    if of_row:
        return table.only(i for i, each in enumerate(of_row) if each == sex), sex
    own = {n.removesuffix(f"_{sex}"): c for n, c in table.columns.items() if n.endswith(f"_{sex}")}
    shared = {
        n: c
        for n, c in table.columns.items()
        if n in ("age", "year") or (not by_column and "_" not in n)
    }
    chosen = replace(table, columns=shared | own)
    differs = [
        read_age(cell) not in (age, None)
        for cell, age in zip(chosen.cells("age"), table.keys, strict=True)
    ]
    chosen.refuse(np.array(differs), "age", "the two sexes' ages must stand side by side")
    return replace(chosen, columns=chosen.columns | {"age": table.columns["age"]}), sex


def _titled_sex(table: Table) -> str | None:
    words = [word for title in table.titles for word in read_label(title).words]
    return SCHEMA.group_of([word for word in words if _SEXES.get(word) != "total"])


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
    return _deaths(table, rates) if column == "qx" else rates


def _deaths(table: Table, rates: Array) -> Array:
    """Probabilities that start over a half and fall with age are of surviving, not of dying."""
    ages = np.array(table.keys)
    youngest, older = rates[ages.argmin()], rates[ages >= np.median(ages)]
    if np.ptp(ages) < 5 or youngest <= 0.5 or np.median(older) >= youngest:
        return rates
    said = " ".join(map(plain, [*table.titles, *table.footnotes, *table.label("qx").forms]))
    if not re.search(r"\b1? ?p ?x\b|(one|1) year surviv", said):
        table.warnings.append(
            "qx falls with age, as survival does. If it is one year's survival, write px in the "
            "title or header; if it is the share still alive, use --column lx=HEADER."
        )
        return rates
    table.notes.append("The values are px, so q = 1 − p.")
    return 1 - rates


def _life_table(
    table: Table, name: str, source: str, year: int | None, sex: str | None
) -> tuple[LifeTable, list[Trace]]:
    for column in [c for c in table.columns if c.startswith(("year_", "sex_"))][:1]:
        table.columns.setdefault(column.partition("_")[0], table.columns[column])
    table, year = _one_year(table, year)
    table, sex = _one_sex(table, sex)
    form = table.require(*_FORMS)
    table = _with_values(table.sorted(), form)
    ages = np.array(table.keys)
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
        if (expectancy := _last_expectancy(last)) is None:
            table.notes.append(f"The open age group from {ages[-1]} is taken to die within a year.")
    elif _WORTH_CLOSING < np.prod(1 - q) <= _MOST_ALIVE:
        expectancy = _last_expectancy(last)
        if expectancy is not None and len(q) == len(ages):
            # The last q stands; those who outlive it have what is left of the expectancy.
            expectancy = (expectancy - 1 + q[-1] / 2) / (1 - q[-1])
        if expectancy is not None:
            q = np.append(q, 1.0)
    if expectancy is not None:
        wrong = np.array([not 0 < expectancy < 20])
        last.refuse(wrong, "age", "the life expectancy left at that age is out of range")
    used = ("age", "year", "sex", form, *(() if expectancy is None else ("ex",)))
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


def _with_values(table: Table, form: str) -> Table:
    """The rows from a column's first value to its last. Its neighbours may have more ages."""
    cells = table.cells(form)
    given = [
        i for i, c in enumerate(cells) if not (is_blank(c) or str(c).strip() in (".", "-", "–"))
    ]
    first, last = (given[0], given[-1]) if given else (0, 0)
    if first > 0:
        table.notes.append(f"{form} has no values before age {table.keys[first]}.")
    if last < len(cells) - 1:
        table.notes.append(f"{form} has no values after age {table.keys[last]}.")
    return table.only(range(first, last + 1))


def _last_expectancy(last: Table) -> float | None:
    """The life expectancy in a table's last row: its ex, or 1 / mx."""
    if "ex" in last and last.seen("ex"):
        return float(last.numbers("ex")[0])
    if "mx" in last and last.seen("mx") and (rate := _per_one(last, "mx")[0]) > 0:
        return float(1 / rate)
    return None


def _traces(table: Table, used: Collection[str]) -> list[Trace]:
    traces = []
    for column, (_, label) in sorted(table.columns.items(), key=lambda item: item[1][0]):
        header = label.forms[0] or label.text
        values: Sequence[float] = table.keys if column == "age" else table.seen(column)
        if column in _FORMS and column in used:
            values = table.read(column)[0].tolist()
        units = {1.0: "percent", 0.1: "per 1,000"}
        unit = units.get(label.to_percent or 0, "per 1") if column in ("qx", "mx") else ""
        unused = Trace("", header, note="not used")
        traces.append(Trace(column, header, unit, *ends(values)) if column in used else unused)
    return traces + [Trace("", label.text, note="not used") for _, label in table.unused]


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
