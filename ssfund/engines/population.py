"""Tables of the population model: age groups by year, and the Lee-Carter parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..demography.cohorts import drivers_for, project_population
from ..demography.leecarter import LeeCarter, life_expectancy
from ..demography.model import SEXES, Assumptions, PopulationModel
from ..errors import whole
from .result import result
from .sustainable import EXTENDED_YEARS


def population(
    model: PopulationModel, assumptions: Assumptions, end: int, every: int
) -> pd.DataFrame:
    """Age groups in thousands, the dependency ratio and period life expectancy."""
    first = model.first_year
    count = whole("--end", end, first, first + EXTENDED_YEARS - 1) - first + 1
    every = whole("--every", every, 1, EXTENDED_YEARS)
    drivers = drivers_for(model, assumptions, count)
    people = project_population(model, drivers).sum(axis=1)
    young, working, old = np.add.reduceat(people, [0, 20, 65], axis=1).T
    columns = {
        "year": first + np.arange(count),
        "under_20": young,
        "age_20_64": working,
        "age_65_plus": old,
        "total": people.sum(axis=1),
        "dependency_ratio": 100 * old / working,
    }
    for age in (0, 65):
        by_sex = life_expectancy(model.mortality, drivers.k, age).T
        columns |= {f"life_expectancy_{age}_{sex}": e for sex, e in zip(SEXES, by_sex, strict=True)}
    return result(
        "population",
        {name: values[::every] for name, values in columns.items()},
        subtitle=f"thousands on 1 July; mortality: {assumptions.mortality}",
        notes=["The dependency ratio is people 65 and over per 100 aged 20 to 64."],
    )


def fit_columns(fits: Mapping[str, LeeCarter]) -> pd.DataFrame:
    """Both sexes' fits as the one table that a population model reads."""
    male, female = (fits[sex] for sex in SEXES)
    columns: dict[str, Any] = {"age": male.b.index.to_numpy()}
    for name in ("a", "b", "drift", "sd"):
        columns |= {f"{name}_{sex}": np.asarray(getattr(fits[sex], name))[()] for sex in SEXES}
    columns["correlation"] = np.corrcoef(np.diff(male.k), np.diff(female.k))[0, 1]
    return pd.DataFrame(columns)


def lee_carter_table(columns: pd.DataFrame, subtitle: str) -> pd.DataFrame:
    """Fitted parameters, with those that are the same at every age also put in words."""
    first = columns.iloc[0]
    finding = (
        f"k drifts {first['drift_male']:.3f} a year for men and {first['drift_female']:.3f} for "
        f"women, with standard deviations of {first['sd_male']:.3f} and {first['sd_female']:.3f} "
        f"and a correlation of {first['correlation']:.2f}."
    )
    return result("leecarter", columns, subtitle=subtitle, findings=[finding])
