"""Fit Lee-Carter mortality, or show the bundled fit."""

import os
from typing import Annotated

from ssfund.core.errors import SsfundError, whole
from ssfund.core.result import Result
from ssfund.core.views import Column, Layout
from ssfund.demography.leecarter import fit_lee_carter
from ssfund.demography.lifetable import MAX_AGE
from ssfund.engines.leecarter import fit_columns, lee_carter_table
from ssfund.inputs.arguments import pairs
from ssfund.inputs.command import command
from ssfund.inputs.flags import Age, Columns, Flag, Year
from ssfund.reading.bundled import catalog
from ssfund.reading.files import spec_of
from ssfund.reading.life_tables.death_rates import read_death_rates
from ssfund.reading.models.populations import read_fit

File = Annotated[str | os.PathLike[str] | None, Flag("FILE")]
_LAYOUT = Layout(
    "Lee-Carter parameters",
    [
        Column("age", "Age"),
        Column("a_male", "a, men", 4),
        Column("a_female", "a, women", 4),
        Column("b_male", "b, men", 5),
        Column("b_female", "b, women", 5),
    ],
)


@command("--male men.csv --female women.csv --start 1950")
def leecarter(
    *,
    male: File = None,
    female: File = None,
    start: Year = None,
    end: Year = None,
    max_age: Age = 99,
    column: Columns = None,
) -> Result:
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
    if (
        male is None
        and female is None
        and start is None
        and end is None
        and max_age == 99
        and not column
    ):
        name = next(iter(catalog()["populations"]))
        return lee_carter_table(read_fit(name), f"the bundled fit of {name}").shown(_LAYOUT)
    if male is None or female is None:
        raise SsfundError("a fit needs death rates for both sexes; give --male and --female")
    fits = {}
    for sex, file in (("male", male), ("female", female)):
        path = spec_of(file)
        rates = read_death_rates(
            path, sex, start, end, whole("--max-age", max_age, 1, MAX_AGE), pairs(column)
        )
        try:
            fits[sex] = fit_lee_carter(rates)
        except SsfundError as error:
            raise SsfundError(f"{path}: {error}") from None
    men, women = fits.values()
    if not (men.k.index.equals(women.k.index) and men.b.index.equals(women.b.index)):
        raise SsfundError("the files differ in years or ages; set --start, --end and --max-age")
    return lee_carter_table(fit_columns(fits), f"{men.k.index[0]}-{men.k.index[-1]}").shown(_LAYOUT)
