"""The tables by age and sex that a population model names. Bundled ones are parsed once."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.demography.grouped import spread_oldest
from ssfund.demography.model import AGES, SEXES, Mortality
from ssfund.reading.bundled import catalog, once_if_bundled
from ssfund.reading.life_tables.ages import read_age
from ssfund.reading.life_tables.sources import read_life_table
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.sources import read_table
from ssfund.reading.tables.table import Table

_BY_AGE = Schema(
    key="age",
    columns={"age": "age_from", "age_to": "", "male": "males, men", "female": "females, women"},
    read_key=read_age,
)
_FIT_COLUMNS = [f"{name}_{sex}" for name in ("a", "b", "drift", "sd") for sex in SEXES]
_FIT = Schema("age", dict.fromkeys(["age", *_FIT_COLUMNS, "correlation"], ""), read_age)


def read_profile(
    spec: str,
    sexes: tuple[str, ...] = SEXES,
    *,
    totals: bool = False,
    signed: bool = False,
    open_ended: bool = False,
) -> Array:
    """Values by sex and single age, from single ages or bands. Ages beyond either end get zero.

    With `totals`, a band's value is shared among its ages. With `open_ended`, a last band that
    reaches 100 goes on to the highest age.
    """

    def read() -> Array:
        return _spread(read_table(spec, _BY_AGE).sorted(), sexes, totals, signed, open_ended)

    return once_if_bundled(("profile", sexes, totals, signed, open_ended), [spec], read).copy()


def read_people(spec: str, mortality: Mortality) -> Array:
    """Thousands by age. The last row is an open group, spread as a stationary population is."""

    def read() -> tuple[Array, int]:
        table = read_table(spec, _BY_AGE).sorted()
        if table.keys[0] != 0 or table.keys[-1] < 80:
            raise table.error("the population must run from age 0 to at least 80")
        return _spread(table, SEXES, totals=True, signed=False, open_ended=False), table.keys[-1]

    people, open_age = once_if_bundled("people", [spec], read)
    return spread_oldest(people.copy(), mortality.rates, open_age) / 1000


def age_bands(table: Table) -> tuple[Array, Array]:
    """The first and last age of each row."""
    first = np.array(table.keys)
    last = table.numbers("age_to") if "age_to" in table else first
    skips = first > np.append(first[0], last[:-1] + 1)
    table.refuse(skips, "age", "the age before it is missing; bands need an age_to column")
    wrong = (last < first) | (last >= np.append(first[1:], AGES)) | (last % 1 != 0)
    table.refuse(wrong, "age", f"bands must not overlap, and must end by age {AGES - 1}")
    return first, last.astype(int)


def _spread(
    table: Table, sexes: tuple[str, ...], totals: bool, signed: bool, open_ended: bool
) -> Array:
    first, last = age_bands(table)
    if open_ended and last[-1] >= 100:
        last[-1] = AGES - 1
    lowest = -1e12 if signed else 0
    values = np.zeros((len(sexes), AGES))
    for row, sex in zip(values, sexes, strict=True):
        column = table.read(table.require(sex)).values
        table.refuse((column < lowest) | (column > 1e12), sex, "out of range")
        for low, high, value in zip(first, last, column, strict=True):
            row[low : high + 1] = value / (high - low + 1) if totals else value
    if values.sum() <= 0:
        raise table.error("its values must add up to more than zero")
    return values


def read_fit_table(spec: str) -> pd.DataFrame:
    """A file of Lee-Carter parameters, as it stands."""
    table = read_table(spec, _FIT).sorted()
    columns = {c: table.numbers(c) for c in _FIT.columns if c in table and c != "age"}
    return pd.DataFrame({"age": table.keys, **columns})


def read_mortality(life_table: str, fit: str, year: int) -> Mortality:
    """The death rates of a life table for `year`, and the Lee-Carter fit that moves them."""
    files = [fit] if life_table.lower() in catalog()["life_tables"] else [life_table, fit]
    key = ("mortality", life_table, year)
    return once_if_bundled(key, files, lambda: _mortality(life_table, fit, year))


def _mortality(life_table: str, fit_file: str, year: int) -> Mortality:
    rates = []
    for sex in SEXES:
        life = read_life_table(life_table, None, sex)
        q = life.q[life.q < 1]
        if life.first_age != 0 or len(q) < 80 or (q <= 0).any():
            raise SsfundError(f"{life.name}: a model needs q above zero from age 0 to at least 80")
        rates.append(_to_highest_age(-np.log1p(-q)))

    fit = read_table(fit_file, _FIT).sorted()
    fit.refuse(np.array(fit.keys) != np.arange(len(fit.keys)), "age", "give every age from 0")
    top = replace(fit.only([0]), notes=[])
    b = _by_sex(fit, "b")
    drift = _by_sex(top, "drift")[:, 0]
    sd = _by_sex(top, "sd")[:, 0]
    correlation = top.numbers(top.require("correlation"))
    top.refuse(np.abs(correlation) > 1, "correlation", "it must be from -1 to 1")
    if not 0 < np.abs(b).max() * max(np.abs(drift).max(), np.abs(sd).max()) < 0.25:
        raise fit.error("b, drift and sd must move death rates, by under 25% a year")
    return Mortality(
        year=year,
        rates=np.array(rates),
        b=np.array([_to_highest_age(row) for row in b]),
        drift=drift,
        sd=sd,
        correlation=float(correlation[0]),
    )


def _by_sex(table: Table, name: str) -> Array:
    return np.array([table.numbers(table.require(f"{name}_{sex}")) for sex in SEXES])


def _to_highest_age(values: Array) -> Array:
    """Hold the last age's value to the model's highest age."""
    return values[np.minimum(np.arange(AGES), len(values) - 1)]
