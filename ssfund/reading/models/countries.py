"""The United Nations' figures for each country. Nothing here is read until it is asked for."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import SsfundError, nearest, quoted
from ssfund.core.ledger import Array
from ssfund.demography.grouped import implied_migrants, single_ages, single_rates
from ssfund.demography.leecarter import life_expectancy
from ssfund.demography.model import AGES, SEXES, Mortality
from ssfund.reading.bundled import DATA, bundled_rows, read_once
from ssfund.reading.files import read_bytes

CREDIT = "United Nations, World Population Prospects 2024 and 2022, medium variant; CC BY 3.0 IGO"
COUNTED = (2020, 2030)
DECADES = range(2020, 2101, 10)
# Death rates are bundled for the first and last of these years, and life expectancy for the rest.
MORTALITY_YEARS = (2030, 2050, 2070, 2100)
MIGRANTS_BELOW = 75
# Most of their workers are foreigners who leave before they are old.
GULF_STATES = ("ARE", "BHR", "KWT", "OMN", "QAT", "SAU")


@dataclass(frozen=True, eq=False)
class Country:
    """The UN's figures by single age. People and migrants are in thousands.

    `counts` has the people in two years, and `migrants` the yearly net migrants that those imply.
    """

    code: str
    name: str
    counts: dict[int, Array]
    mortality: Mortality
    migrants: Array
    birth_pattern: Array
    fertility: dict[int, float]
    net_immigration: dict[int, float]
    life_expectancy_65: dict[str, dict[int, float]]


def country_names() -> dict[str, str]:
    """Each country's name, by its ISO code."""
    return {row["country"]: row["name"] for row in bundled_rows("population/un/countries.csv")}


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name)).lower()


def country_code(word: str) -> str | None:
    """The ISO code of the country that a code or a name spells, whatever its case and accents."""
    names = country_names().items()
    return next(
        (code for code, name in names if _plain(word) in (code.lower(), _plain(name))), None
    )


def country_hint(word: str, others: Iterable[str] = ()) -> str:
    """What a word that names no country may have meant. `others` are further choices."""
    names = country_names()
    labels = {key: f"{code} ({name})" for code, name in names.items() for key in (code, name)}
    labels |= {other: f"'{other}'" for other in others}
    words = {part for part in word.lower().split() if part not in ("of", "the", "and", "republic")}
    near = [name for name in names.values() if words and words <= set(name.lower().split())]
    if not near and (label := nearest(word, labels)):
        near = [label]
    meant = f"did you mean {' or '.join(labels[key] for key in near)}? " if near else ""
    return f"{meant}'ssfund list countries' shows the countries"


def known_country(word: str) -> str:
    """The ISO code of a country that must exist."""
    if code := country_code(word):
        return code
    raise SsfundError(f"{quoted(word)} is unknown", advice=country_hint(word))


def _rows(file: str, code: str, labels: int) -> Array:
    """One country's numbers. The first `labels` cells of a row say what it is."""
    lines = read_bytes(str(DATA / "population/un" / file)).decode().splitlines()
    return np.array(
        [line.split(",")[labels:] for line in lines if line.startswith(f"{code},")], dtype=float
    )


def mortality_from(first: Array, last: Array) -> Mortality:
    """Lee-Carter's form through grouped death rates per 1,000 in two years, with no randomness.

    b is each age's share of the fall in the log rates at ages 0-99, as in the bundled fit.
    """
    rates = single_rates(first / 1000)
    years = MORTALITY_YEARS[-1] - MORTALITY_YEARS[0]
    fall = np.maximum(np.log(rates / single_rates(last / 1000)), 0)
    total = fall[:, :100].sum(axis=1)
    return Mortality(MORTALITY_YEARS[0], rates, fall / total[:, None], -total / years, 0 * total, 0)


def read_country(code: str) -> Country:
    """The figures of the country with this ISO code."""
    return read_once(("country", code), lambda: _country(code))


def _country(code: str) -> Country:
    mortality = mortality_from(*np.split(_rows("death-rates.csv", code, 3), 2))
    groups = np.split(_rows("people.csv", code, 3), 2)
    counts = {y: single_ages(g, mortality.rates) for y, g in zip(COUNTED, groups, strict=True)}
    births = np.zeros(AGES)
    births[10:55] = np.repeat(_rows("countries.csv", code, 2)[0], 5)
    fertility, migration = _rows("paths.csv", code, 2).tolist()
    k = np.outer([0, MORTALITY_YEARS[-1] - mortality.year], mortality.drift)
    first, last = life_expectancy(mortality, k, 65)
    expectancy = np.column_stack([first, _rows("life-expectancy.csv", code, 2), last]).tolist()
    return Country(
        code=code,
        name=country_names()[code],
        counts=counts,
        mortality=mortality,
        migrants=implied_migrants(counts, mortality, MIGRANTS_BELOW),
        birth_pattern=births / births.sum(),
        fertility=dict(zip(DECADES, fertility, strict=True)),
        net_immigration=dict(zip(DECADES, migration, strict=True)),
        life_expectancy_65={
            sex: dict(zip(MORTALITY_YEARS, values, strict=True))
            for sex, values in zip(SEXES, expectancy, strict=True)
        },
    )
