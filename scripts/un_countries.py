"""Rebuild data/population/un/ from tables of the UN's World Population Prospects.

    python scripts/un_countries.py FOLDER

FOLDER has un-population.csv and un-death-rates.csv (country, year, sex, then age groups),
un-births-by-age.csv (country, name, then age groups) and un-fertility-migration.csv (country, year,
fertility, net_migration). The people of 2050 and 2100 go to the tests alone, as a ratio.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from ssfund.demography.grouped import single_rates
from ssfund.demography.model import SEXES
from ssfund.reading.models.countries import (
    COUNTED,
    GULF_STATES,
    MIGRANTS_BELOW,
    MORTALITY_YEARS,
    read_country,
)

ROOT = Path(__file__).parents[1]
SOURCE = (
    "# Source: United Nations, DESA, Population Division, World Population Prospects {}, medium "
    "variant; second-hand.\n# Licence: CC BY 3.0 IGO, https://creativecommons.org/licenses/by/3.0/igo/\n"
)


def write(file: str, table: pd.DataFrame, what: str, edition: int = 2024) -> None:
    path = ROOT / file if "/" in file else ROOT / "data/population/un" / file
    path.parent.mkdir(exist_ok=True)
    rows = table.to_csv(float_format="%.6g", lineterminator="\n")
    path.write_text(f"# {what}\n{SOURCE.format(edition)}{rows}", encoding="utf-8")


def in_years(table: pd.DataFrame, years: tuple[int, ...]) -> pd.DataFrame:
    return table[table.index.isin(years, level="year")]


def common_migrants(codes: list[str]) -> tuple[pd.DataFrame, int]:
    """The mean pattern by age, of the countries whose migrants go mostly one way."""
    each = [read_country(code).migrants for code in codes if code not in GULF_STATES]
    shares = [flow / flow.sum() for flow in each if abs(flow.sum()) > np.abs(flow).sum() / 2]
    bands = np.mean(shares, axis=0)[:, :MIGRANTS_BELOW].reshape(len(SEXES), -1, 5).sum(axis=2)
    first = np.arange(0, MIGRANTS_BELOW, 5)
    ages = pd.MultiIndex.from_arrays([first, first + 4], names=["age_from", "age_to"])
    return pd.DataFrame(100 * bands.T, ages, list(SEXES)).round(2), len(shares)


def rebuild(folder: Path) -> None:
    def read(name: str, keys: int) -> pd.DataFrame:
        return pd.read_csv(folder / f"un-{name}.csv", comment="#", index_col=list(range(keys)))

    births, people = read("births-by-age", 1), read("population", 3)
    deaths, paths = read("death-rates", 3), read("fertility-migration", 2)
    what = "Percent of total fertility in 2040, by the first age of the mother's five-year group."
    write("countries.csv", births, what, 2022)
    what = "Thousands on 1 July, by the first age of each five-year group; 100 is 100 and over."
    write("people.csv", in_years(people, COUNTED), what)
    first, *between, last = MORTALITY_YEARS
    what = "Central death rates per 1,000, by the first age of each group."
    write("death-rates.csv", in_years(deaths, (first, last)), what)

    middle = in_years(deaths, tuple(between))
    rates = single_rates(middle.to_numpy() / 1000)[:, 65:]
    expectancy = pd.Series(0.5 + np.exp(-rates.cumsum(axis=1)).sum(axis=1), middle.index)
    table = expectancy.unstack("year").sort_index(ascending=[True, False]).round(2)
    write("life-expectancy.csv", table, "Life expectancy at 65, computed from grouped death rates.")
    table = paths.rename_axis(columns="series").stack().unstack("year")
    what = "Total fertility, and thousands of net migrants; each derived from the UN's crude rate."
    write("paths.csv", table, what)

    table, count = common_migrants(births.index.tolist())
    what = f"Percent of net migrants. An estimate: the mean of {count} countries' in 2020-2030."
    write("migrants.csv", table, what)
    both = in_years(people, (2050, 2100)).groupby(["country", "year"]).sum()
    ratio = 100 * both.loc[:, "65":].sum(axis=1) / both.loc[:, "20":"60"].sum(axis=1)
    what = "People 65 and over per 100 aged 20-64, computed from five-year groups."
    write("tests/demography/un-dependency.csv", ratio.unstack("year").round(2), what)


if __name__ == "__main__":
    rebuild(Path(sys.argv[1]))
