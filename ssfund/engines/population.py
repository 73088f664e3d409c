"""Age groups and life expectancy by year."""

import numpy as np

from ssfund.core.errors import whole
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.demography.cohorts import drivers_for, project_population
from ssfund.demography.leecarter import life_expectancy
from ssfund.demography.model import SEXES, Assumptions, PopulationModel
from ssfund.fund.horizon import EXTENDED_YEARS


def population(model: PopulationModel, assumptions: Assumptions, end: int, every: int) -> Result:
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
    mortality = assumptions.mortality
    if model.country and mortality == "trustees":
        mortality = "as assumed"
    return result(
        {name: values[::every] for name, values in columns.items()},
        subtitle=f"on 1 July; mortality: {mortality}",
        notes=[routine("The dependency ratio is people 65 and over per 100 aged 20 to 64.")],
    )
