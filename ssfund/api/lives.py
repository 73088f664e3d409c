"""Methods on a life table."""

import os
from collections.abc import Sequence

import pandas as pd

from ..demography.leecarter import fit_lee_carter
from ..demography.lifetable import MAX_AGE, LifeTable
from ..engines import funding as funding_engine
from ..engines import variance as variance_engine
from ..engines.leecarter import fit_columns, lee_carter_table
from ..errors import SsfundError, whole
from ..readers.bundled import catalog
from ..readers.lifetables import read_death_rates, read_life_table
from ..readers.populations import read_fit
from . import arguments
from .command import ScenarioLike, command

File = str | os.PathLike[str]


def _life_table(table: File | pd.DataFrame, year: int | None, sex: str | None) -> LifeTable:
    return read_life_table(
        table if isinstance(table, pd.DataFrame) else os.fspath(table), year, sex
    )


def _described(frame: pd.DataFrame, table: LifeTable) -> pd.DataFrame:
    frame.attrs["inputs"] = [{"name": table.name, "source": table.source}]
    frame.attrs["notes"] = [*table.notes, *frame.attrs["notes"]]
    return frame


@command
def variance(
    table: File | pd.DataFrame = "ilt",
    *,
    age: int | Sequence[int] | str = 65,
    interest: float = 6.0,
    continuous: bool = False,
    year: int | None = None,
    sex: str | None = None,
    scenario: ScenarioLike = None,
) -> pd.DataFrame:
    """Means and variances of whole life insurance and annuity (Nesbitt and Clark 1997, part II).

    Annuity by K: (²A − A²) / d²        Annuity by J: (1 + e) · ²ä − ä²

    K is the curtate lifetime, e its mean, and J the authors' survival variable. An insurance's
    variances are d² times these. T, S and δ take their places in continuous time.

    Args:
        table: A bundled name, a file or a DataFrame, with age and qx, lx or mx.
        age: One age, several, or a range such as "60-70".
        interest: The effective yearly rate, in percent.
        continuous: Pay at the moment of death, and the annuity continuously.
        year: The year to take from a file that holds several.
        sex: "male" or "female", for a table that holds both.
        scenario: A scenario whose options give defaults.

    Returns:
        age, benefit, mean, variance_lifetime, variance_survival, life_expectancy,
        expected_survival, criterion_left, criterion_right, turning_age, timing and
        fractional_ages.
    """
    life = _life_table(table, year, sex)
    frame = variance_engine.variance(life, arguments.ages(age), interest, continuous)
    frame.attrs["ages"] = f"{life.first_age}-{min(life.last_age, max(life.first_age + 10, 110))}"
    return _described(frame, life)


@command
def funding(
    table: File | pd.DataFrame = "ilt",
    *,
    entry_age: int = 20,
    retirement_age: int = 65,
    population_growth: float = 1.0,
    wage_growth: float = 2.0,
    time_preference: float = 1.5,
    interest: float = 2.5,
    year: int | None = None,
    sex: str | None = None,
    scenario: ScenarioLike = None,
) -> pd.DataFrame:
    """Pay-as-you-go against entry-age funding, for a pension equal to the wage (Hickman).

    f = ā(retired) / ā(working) at the force g        n = the same at the force δ′ − h

    Args:
        table: A bundled name, a file or a DataFrame, with age and qx, lx or mx.
        entry_age: The age a at which work starts.
        retirement_age: The age r at which it ends.
        population_growth: The force g of growth in entrants, in percent.
        wage_growth: The force h of real wage growth, in percent.
        time_preference: The force δ at which a worker discounts, in percent.
        interest: The force δ′ that a fund earns, in percent.
        year: The year to take from a file that holds several.
        sex: "male" or "female", for a table that holds both.
        scenario: A scenario whose options give defaults.

    Returns:
        One row: paygo_rate (f), entry_age_rate (n), paygo_taxes (C), entry_age_taxes (Y),
        benefits (B), case, ordering and meaning.
    """
    life = _life_table(table, year, sex)
    frame = funding_engine.funding(
        life, entry_age, retirement_age, population_growth, wage_growth, time_preference, interest
    )
    return _described(frame, life)


@command
def leecarter(
    *,
    male: File | None = None,
    female: File | None = None,
    start: int | None = None,
    end: int | None = None,
    max_age: int = 99,
) -> pd.DataFrame:
    """Fit Lee-Carter mortality to both sexes, as a population model's `lee_carter` table.

    ln m(x, t) = a(x) + b(x) · k(t)

    Args:
        male: A file with year, age, and mx or qx. With no files, the bundled fit is returned.
        female: The same for women. It may be the same file, if that tells the sexes apart.
        start: The first year to fit.
        end: The last year to fit.
        max_age: The highest age to fit.

    Returns:
        age, then a, b, drift and sd for each sex, and the correlation of their steps in k.
    """
    if male is None and female is None and start is None and end is None and max_age == 99:
        name = next(iter(catalog()["populations"]))
        return lee_carter_table(read_fit(name), f"the bundled fit of {name}")
    if male is None or female is None:
        raise SsfundError("a fit needs death rates for both sexes; give --male and --female")
    fits = {}
    for sex, file in (("male", male), ("female", female)):
        path = os.fspath(file)
        rates = read_death_rates(path, sex, start, end, whole("--max-age", max_age, 1, MAX_AGE))
        try:
            fits[sex] = fit_lee_carter(rates)
        except SsfundError as error:
            raise SsfundError(f"{path}: {error}") from None
    men, women = fits.values()
    if not (men.k.index.equals(women.k.index) and men.b.index.equals(women.b.index)):
        raise SsfundError("the files differ in years or ages; set --start, --end and --max-age")
    return lee_carter_table(fit_columns(fits), f"{men.k.index[0]}-{men.k.index[-1]}")
