"""Population models: a YAML file of parameters, and the tables by age that it names."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.demography.grouped import spread_oldest
from ssfund.demography.model import (
    AGES,
    SEXES,
    Arma,
    Assumptions,
    Mortality,
    PopulationModel,
    Shift,
)
from ssfund.reading.bundled import beside, catalog, model_settings
from ssfund.reading.files import STDIN
from ssfund.reading.life_tables.ages import read_age
from ssfund.reading.life_tables.sources import read_life_table
from ssfund.reading.tables.locate import read_table
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.table import Table
from ssfund.reforms.scenario import as_typed

_BY_AGE = Schema(
    key="age",
    columns={"age": "age_from", "age_to": "", "male": "males, men", "female": "females, women"},
    read_key=read_age,
)
_FIT_COLUMNS = [f"{name}_{sex}" for name in ("a", "b", "drift", "sd") for sex in SEXES]
_FIT = Schema("age", dict.fromkeys(["age", *_FIT_COLUMNS, "correlation"], ""), read_age)
_FILE_KEYS = (
    *("population", "immigrants", "earnings", "benefits"),
    *("rates", "profile", "death_probabilities", "lee_carter"),
)
SCHEME_FLAG = '--population "{country: KOR, pension_age: 65, indexation: prices}"'
# This name comes before a user's file. Names bundled since must not hide a file that was in use.
_FIRST_BUNDLED = "us2026"


def _checked_settings(path: str) -> dict[str, Any]:
    from ssfund.reading.yaml_files.document import read_yaml

    from .population_schema import checked_settings  # pydantic is slow to load

    return checked_settings(read_yaml(path))


def _checked_text(text: str, label: str) -> dict[str, Any]:
    from ssfund.reading.yaml_files.document import parse_yaml

    from .population_schema import checked_settings

    try:
        return checked_settings(parse_yaml(text, label))
    except SsfundError as error:
        raise SsfundError(str(error).replace(f"{label}, line 1:", f"{label}:")) from None


def _is_file(spec: str) -> bool:
    """Whether there is a file, or a folder with a model in it."""
    file = os.path.expanduser(spec)
    return os.path.exists(os.path.join(file, "model.yaml") if os.path.isdir(file) else file)


def _is_word(spec: str) -> bool:
    return not (spec == STDIN or Path(spec).suffix or os.sep in spec)


def settings_of(spec: str) -> tuple[str, str, dict[str, Any]]:
    """A model's name, its file and the values in it. A country or an inline scheme has no file."""
    bundled = catalog()["populations"]
    if spec.lower() not in bundled and not _is_file(spec):
        if spec.lstrip().startswith("{"):
            return "", "", _checked_text(spec, "--population")
        if _is_word(spec) and ":" in spec:
            raise SsfundError(f'--population: put a scheme in braces, as in "{{{spec}}}"')
        if _is_word(spec):
            from .countries import country_code, country_hint

            if code := country_code(spec):
                return "", "", {"country": code}
            raise SsfundError(
                f"{quoted(spec)} is neither a file nor a bundled population or country; "
                + country_hint(spec, bundled)
            )
    name, path, settings = model_settings(spec, "populations", "population", _checked_settings)
    if "based_on" in settings:  # only a bundled file has this key
        settings = settings_of(settings["based_on"])[2] | settings
    return name, path, settings


def model_from(name: str, path: str, settings: dict[str, Any], **tables: Any) -> PopulationModel:
    """The model that checked settings describe. `tables` are fields for any that they leave out."""
    if settings["last_year"] <= settings["first_year"]:
        raise SsfundError(f"{path or name}: last_year must be after first_year")
    central, random, births = settings["central"], settings["random"], settings["births"]
    if "mortality" in settings:
        tables["mortality"] = _mortality(path, settings["mortality"])
    if "population" in settings:
        tables["population"] = _population(
            beside(path, settings["population"]), tables["mortality"]
        )
    if "rates" in births:
        rates = _by_age(beside(path, births["rates"]), sexes=("female",))[0]
        tables["birth_pattern"] = rates / rates.sum()
    arrivals = _by_age(beside(path, settings["immigrants"]), totals=True, signed=True)
    if "earnings" in settings:
        tables["earnings"] = _by_age(beside(path, settings["earnings"]), open_ended=True)
    if "profile" in settings["benefits"]:
        tables["benefits"] = _by_age(beside(path, settings["benefits"]["profile"]), open_ended=True)
    share = settings["benefits"].get("unlisted_share", 0) / 100
    tables["benefits"] = _with_unlisted(
        path or name, tables["benefits"], share, tables["population"]
    )
    return PopulationModel(
        name=name,
        source=settings.get("source", ""),
        first_year=settings["first_year"],
        last_year=settings["last_year"],
        boys_per_girl=births["boys_per_1000_girls"] / 1000,
        immigrant_pattern=arrivals / arrivals.sum(),
        indexing_age=settings["benefits"]["indexing_age"],
        central=Assumptions(
            central["fertility"], central["net_immigration"], central["life_expectancy_65"]
        ),
        real_wage_growth=central["real_wage_growth"],
        real_interest=central["real_interest"],
        inflation=central["inflation"],
        random_fertility=Arma(**random["fertility"]),
        fertility_bounds=(min(random["fertility_bounds"]), max(random["fertility_bounds"])),
        random_wage_growth=Arma(**random["real_wage_growth"]),
        random_interest=Arma(**random["real_interest"]),
        sensitivity={
            assumption: Shift(by["change"], by.get("up", by["change"]), by.get("years", 0))
            for assumption, by in settings.get("sensitivity", {}).items()
        },
        pension_age=settings.get("pension_age"),
        wage_indexation=settings.get("indexation", 0) / 100,
        **tables,
    )


def population_in(owner: str, written: Any) -> str | None:
    """What the `population` of the scenario file `owner` names, or else that of no file."""
    if isinstance(written, Mapping):
        _checked_text(flow_text(written), "population" if owner else "--population")
        return flow_text(_files_beside(owner, written))
    if written is None or isinstance(written, list):
        raise SsfundError("population must be a name, a file or a scheme")
    if not written:
        return None
    spec, bundled = str(written), catalog()["populations"]
    file = beside(owner, spec, [_FIRST_BUNDLED])
    if spec.lower() != _FIRST_BUNDLED and _is_file(file):
        return os.path.join(os.curdir, file) if file.lower() in bundled else file
    return spec if _is_word(spec) or spec.lstrip().startswith("{") else file


def _files_beside(owner: str, written: Mapping[str, Any]) -> dict[str, Any]:
    found = dict(written)
    for key, value in written.items():
        if isinstance(value, Mapping):
            found[key] = _files_beside(owner, value)
        elif key in _FILE_KEYS:
            names = catalog()["life_tables"] if key == "death_probabilities" else ()
            found[key] = beside(owner, str(value), names)
    return found


def flow_text(value: Any) -> str:
    """A value as one line of YAML, with quotes around any text that needs them."""
    return as_typed(value, _scalar)


def _scalar(value: Any) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else "null" if value is None else str(value)
    return text if re.fullmatch(r"[\w./+-]+", text) else json.dumps(text, ensure_ascii=False)


def read_fit(spec: str) -> pd.DataFrame:
    """The Lee-Carter parameters that a model uses."""
    _, path, settings = settings_of(spec)
    table = read_table(beside(path, settings["mortality"]["lee_carter"]), _FIT).sorted()
    columns = {c: table.numbers(c) for c in _FIT.columns if c in table and c != "age"}
    return pd.DataFrame({"age": table.keys, **columns})


def _by_age(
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
    return _spread(read_table(spec, _BY_AGE).sorted(), sexes, totals, signed, open_ended)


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
    values = np.zeros((len(sexes), AGES))
    for row, sex in zip(values, sexes, strict=True):
        column = table.read(table.require(sex))[0]
        table.refuse((np.abs(column) > 1e12) | ((column < 0) & (not signed)), sex, "out of range")
        for low, high, value in zip(first, last, column, strict=True):
            row[low : high + 1] = value / (high - low + 1) if totals else value
    if values.sum() <= 0:
        raise SsfundError(f"{table.name}: its values must add up to more than zero")
    return values


def _population(spec: str, mortality: Mortality) -> Array:
    """Thousands by age. The last row is an open group, spread as a stationary population is."""
    table = read_table(spec, _BY_AGE).sorted()
    if table.keys[0] != 0 or table.keys[-1] < 80:
        raise SsfundError(f"{table.name}: the population must run from age 0 to at least 80")
    people = _spread(table, SEXES, totals=True, signed=False, open_ended=False)
    return spread_oldest(people, mortality.rates, table.keys[-1]) / 1000


def _with_unlisted(path: str, profile: Array, share: float, people: Array) -> Array:
    """The benefit profile, with the share that it leaves out spread evenly over younger ages."""
    first_listed = int(profile.any(axis=0).argmax())
    if share and not people[:, :first_listed].any():
        raise SsfundError(f"{path}: unlisted_share needs ages below the benefit profile's first")
    if share:
        unlisted = (profile * people).sum() * share / (1 - share)
        profile[:, :first_listed] = unlisted / people[:, :first_listed].sum()
    return profile


def _to_highest_age(values: Array) -> Array:
    """Hold the last age's value to the model's highest age."""
    return values[np.minimum(np.arange(AGES), len(values) - 1)]


def _mortality(path: str, settings: dict[str, Any]) -> Mortality:
    rates = []
    for sex in SEXES:
        spec = beside(path, settings["death_probabilities"], catalog()["life_tables"])
        life = read_life_table(spec, None, sex)
        q = life.q[life.q < 1]
        if life.first_age != 0 or len(q) < 80 or (q <= 0).any():
            raise SsfundError(f"{life.name}: a model needs q above zero from age 0 to at least 80")
        rates.append(_to_highest_age(-np.log1p(-q)))

    fit = read_table(beside(path, settings["lee_carter"]), _FIT).sorted()
    fit.refuse(np.array(fit.keys) != np.arange(len(fit.keys)), "age", "give every age from 0")
    top = replace(fit.only([0]), notes=[])
    b, drift, sd = (
        np.array([table.numbers(table.require(f"{name}_{sex}")) for sex in SEXES])
        for table, name in ((fit, "b"), (top, "drift"), (top, "sd"))
    )
    correlation = top.numbers(top.require("correlation"))
    top.refuse(np.abs(correlation) > 1, "correlation", "it must be from -1 to 1")
    if not 0 < np.abs(b).max() * max(np.abs(drift).max(), np.abs(sd).max()) < 0.25:
        raise SsfundError(f"{fit.name}: b, drift and sd must move death rates, by under 25% a year")
    return Mortality(
        year=settings["year"],
        rates=np.array(rates),
        b=np.array([_to_highest_age(row) for row in b]),
        drift=drift[:, 0],
        sd=sd[:, 0],
        correlation=float(correlation[0]),
    )
