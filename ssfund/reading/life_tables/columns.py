"""A life table's columns: what each holds and in what unit, and the rows of one year or sex."""

import re
from dataclasses import replace

import numpy as np

from ssfund.core.errors import SsfundError, quoted, spans
from ssfund.core.ledger import Array
from ssfund.demography.model import SEXES
from ssfund.reading.grid import Grid
from ssfund.reading.tables.labels import Label, plain, read_label
from ssfund.reading.tables.numbers import read_year
from ssfund.reading.tables.schema import Named, Schema
from ssfund.reading.tables.sources import TableSource
from ssfund.reading.tables.table import Table

from .ages import read_age
from .layouts import plain_layout

FORMS = ("qx", "lx", "mx")
# Observed central death rates reach 6 where a single person dies early in the year.
_MAX_RATE = 6
_GROUPS = {
    "male": "male males men männlich männer hommes hombres",
    "female": "female females women weiblich frauen femmes mujeres",
    "total": "total persons",
}
_SEXES = {word: sex for sex, words in _GROUPS.items() for word in words.split()}
SEX_WORDS = _SEXES | {"m": "male", "f": "female"}
# How a title says what its values are. The first that it has counts.
_IN_TITLES = {
    "qx": r"probabilit|\bq ?x\b",
    "mx": r"death rate|central (mortality )?rate|\bm ?x\b",
    "lx": r"survivors|\bl ?x\b",
    "ex": "expectanc",
}


def _by_symbol(label: Label) -> str | None:
    """Name a header by the symbol at its end, as in NCHS's, in brackets or beside its unit."""
    symbols = (*FORMS, "ex")
    rest = [word for word in label.words if word not in ("no", "number", "rate", "years")]
    if len(rest) == 1 and rest[0] in symbols:
        return rest[0]
    if in_brackets := re.search(r"\[([qlme])\(?x\)?\]", label.text):
        return f"{in_brackets[1]}x"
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
    usual_keys=range(131),
    fallback=_by_symbol,
    groups=_SEXES,
    bare="value",
    families=[(*FORMS, "value")],
)


def as_ages_down(grid: Grid, schema: Schema) -> Grid:
    """Reshape a grid in any known layout of a life table to have a row for each age."""
    return plain_layout(grid, [], schema.given or ())


def life_columns(source: TableSource, columns: Named) -> Table:
    """Find the life table in a file or a DataFrame, in any known layout."""
    schema = SCHEMA.naming(columns)
    notes: list[str] = []
    table = source.table(schema, lambda grid, _: plain_layout(grid, notes, columns))
    table.notes += dict.fromkeys(notes)
    # Beside D(x) and N(x), a capital M(x) is a commutation function and no death rate.
    beside = {re.sub(r"\W", "", form) for _, label in table.unused for form in label.forms}
    if {"Dx", "Nx"} <= beside:
        rates = [column for column in table.columns if column.startswith("mx")]
        table.set_aside(*(c for c in rates if table.label(c).forms[-1].startswith("M")))
    _name_by_title(table)
    return table


def _name_by_title(table: Table) -> None:
    """Name a column headed only by a sex or a year: as the title says, or else as qx."""
    unnamed = [column for column in table.columns if column.startswith("value")]
    headers = (table.label(column).forms[0] for column in unnamed)
    title = read_label(" ".join([*table.titles, *headers])[-300:])
    words = " ".join(title.words)
    form = next((form for form, pattern in _IN_TITLES.items() if re.search(pattern, words)), "qx")
    per_thousand = 0.1 if title.to_percent == 0.1 else None
    for column in unnamed:
        name = column.replace("value", form)
        if name in table or (column == "value" and table.has_any(*FORMS)):
            table.set_aside(column)
            continue
        table.rename(column, name)
        table.relabel(name, to_percent=table.label(name).to_percent or per_thousand)
        if form != "qx":
            table.notes.append(
                f"The values were read as {form}, as the title says; --column qx=HEADER "
                "overrules it."
            )


def row_years(table: Table) -> list[int]:
    """Read each row's year."""
    cells = table.cells("year")
    known = {cell: read_year(cell) for cell in set(cells)}
    table.refuse(np.array([known[cell] is None for cell in cells]), "year", "that is not a year")
    return [known[cell] or 0 for cell in cells]


def one_year(table: Table, year: int | None) -> tuple[Table, int | None]:
    """Keep one year's rows."""
    if "year" not in table:
        if year is not None:
            raise SsfundError(f"{table.name}: it has no year column, so leave out --year")
        return table, None
    of_row = row_years(table)
    years = sorted(set(of_row))
    if year not in years and (year is not None or len(years) > 1):
        raise table.error(f"it holds the years {spans(years)}", advice="pick one with --year")
    year = years[0] if year is None else year
    return table.only(i for i, each in enumerate(of_row) if each == year), year


def row_sexes(table: Table) -> list[str]:
    """Read each row's sex, if a column has it. Beside H, for hombre, M is for mujer."""
    codes = [str(cell).strip().lower() for cell in table.cells("sex")] if "sex" in table else []
    words = SEX_WORDS | {"h": "male"}
    if {"h", "m"} <= set(codes):
        if "f" in codes:
            raise table.error("its sexes are H, M and F", advice="write male and female")
        words["m"] = "female"
        table.notes.append("Beside H for men, M was read as women.")
    return [words.get(code, code) for code in codes]


def _with_y_for_women(table: Table) -> Table:
    """Read qx as men's and qy as women's, as actuaries write them, if a table has both."""
    women = {c.label.squashed: c for c in table.unused if not c.label.given}
    forms = [form for form in (*FORMS, "ex") if form in table and f"{form[0]}y" in women]
    if set(forms).isdisjoint(FORMS) or any(table.label(form).given for form in forms):
        return table
    both = table.copied()
    for form in forms:
        both.rename(form, f"{form}_male")
        both.columns[f"{form}_female"] = women[f"{form[0]}y"]
        both.unused.remove(women[f"{form[0]}y"])
    return both


def one_sex(table: Table, sex: str | None, must_have: bool = True) -> tuple[Table, str | None]:
    """Keep one sex's rows or columns, and give the columns their plain names."""
    of_row = row_sexes(table)
    if sex is not None:
        table = _with_y_for_women(table)
    by_column = {name.partition("_")[2] for name in table.columns if name[:2] in FORMS} - {""}
    if sex is None and not of_row and any(form in table for form in FORMS):
        return table, _titled_sex(table)
    held = sorted(set(of_row) or by_column)
    if not held and (titled := _titled_sex(table)):
        held = [titled]
    if not held:
        if sex is not None and must_have:
            table.require(*FORMS)
            raise SsfundError(f"{table.name}: it does not tell the sexes apart, so leave out --sex")
        return table, None
    if sex not in held and (sex is not None or len(held) > 1):
        kinds = " and ".join(map(quoted, held[:4]))
        if sex is None:
            raise table.error(f"it holds {kinds}", advice="pick one with --sex")
        raise table.error(f"it holds {kinds}; it has nothing for {sex}s")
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


def per_one(table: Table, column: str) -> Array:
    """Read probabilities or rates as fractions, shape (rows,), whatever unit they are in."""
    values, percent = table.read(column)
    factor = (table.label(column).to_percent or 100) / 100
    rates = np.where(percent, values / 100, values * factor)
    table.refuse(rates < 0, column, "it must not be negative")
    way_out = "if it is per 1,000 or in percent, end the header with '(per 1000)' or '(%)'"
    highest = 1 if column == "qx" else _MAX_RATE
    table.refuse(rates > highest, column, "that is too high", way_out)
    return _deaths(table, rates) if column == "qx" else rates


def _deaths(table: Table, rates: Array) -> Array:
    """Check probabilities of dying, (rows,). Any that start over a half and fall are of living."""
    ages = np.array(table.keys)
    youngest, older = rates[ages.argmin()], rates[ages >= np.median(ages)]
    if np.ptp(ages) < 5 or youngest <= 0.5 or np.median(older) >= youngest:
        return rates
    words = " ".join(map(plain, [*table.titles, *table.footnotes, *table.label("qx").forms]))
    if not re.search(r"\b1? ?p ?x\b|(one|1) year surviv", words):
        table.warnings.append(
            "qx falls with age, as survival does. If it is one year's survival, write px in the "
            "title or header; if it is the share still alive, use --column lx=HEADER."
        )
        return rates
    table.notes.append("The values are px, so q = 1 − p.")
    return 1 - rates
