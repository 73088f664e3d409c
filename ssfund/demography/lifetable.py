"""A life table that ends in certain death, and the lifetime distributions that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import SsfundError, whole
from ssfund.core.ledger import Array

FRACTIONAL_AGES = "deaths spread evenly in each year of age"
MAX_AGE = 200
# A table is closed only if at most this share of its first lives outlives it.
MATERIAL_SHARE = 0.01
# An open last age group is followed until this share of it is left, or for 100 years.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Probabilities of death q by single age from `first_age`. Only the last is 1.

    `last_age` is the last age that the source gives. Any later q only closes the table.
    """

    name: str
    first_age: int
    last_age: int
    q: Array
    source: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def ages(self) -> range:
        """The ages that the source gives."""
        return range(self.first_age, self.last_age + 1)

    def check_age(self, flag: str, age: int) -> int:
        """Return `age` if the table has it."""
        return whole(flag, age, self.first_age, self.last_age, f"the ages of {self.name}")

    def survival(self, age: int) -> Array:
        """ₖpₓ for k = 0, 1, ... to the first zero."""
        return np.concatenate([[1.0], np.cumprod(1 - self.q[age - self.first_age :])])

    def closing_warnings(self, age: int) -> list[str]:
        """Warn where results at `age` rest on how the table was closed."""
        outliving = self.survival(age)[self.last_age + 1 - age]
        if len(self.q) != len(self.ages) + 1 or outliving <= MATERIAL_SHARE:
            return []
        return [f"{outliving:.0%} of lives aged {age} outlive the table, so its closing matters."]


def close_table(
    name: str,
    first_age: int,
    q: Array,
    *,
    open_expectancy: float | None = None,
    source: str = "",
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> LifeTable:
    """Make a table that ends in certain death.

    `open_expectancy` is the life expectancy of a last age group such as "100 and older".
    """
    notes = list(notes)
    certain = np.flatnonzero(q >= 1)
    if len(certain) and certain[0] < len(q) - 1:
        q, open_expectancy = q[: certain[0] + 1], None
        notes.append(f"No one outlives age {first_age + len(q) - 1}; later rows are not used.")
    last_age = first_age + len(q) - 1
    if open_expectancy is not None and open_expectancy > 0.5:
        level = 1 / (open_expectancy + 0.5)
        years = min(int(np.log(_NEGLIGIBLE) / np.log1p(-level)) + 2, 100)
        q = np.concatenate([q[:-1], np.full(years, level), [1.0]])
        notes.append(
            f"From age {last_age} q is held at {level:.4f}, which leaves the life expectancy of "
            f"{open_expectancy:.2f} that the file implies there."
        )
    elif q[-1] < 1:
        alive = float(np.prod(1 - q))
        if alive > MATERIAL_SHARE:
            raise SsfundError(
                f"{alive:.1%} of lives are still alive after the last age, {last_age}",
                advice="add the older ages or an ex column, or end the table with a qx of 1",
                places=(name,),
            )
        q = np.append(q, 1.0)
        notes.append(
            f"The table does not end in certain death, so it is closed with q = 1 at age "
            f"{last_age + 1}. A share of {alive:.1e} gets there."
        )
    return LifeTable(name, first_age, last_age, q, source, tuple(notes), tuple(warnings))


def makeham(a: float, b: float, c: float, first_age: int, last_age: int) -> Array:
    """q under Makeham's law μ = A + B·cˣ, with certain death at `last_age`."""
    ages = np.arange(first_age, last_age)
    return np.append(-np.expm1(-a - b * c**ages * (c - 1) / np.log(c)), 1.0)


@dataclass(frozen=True)
class Lifetime:
    """A future lifetime on a grid of `times`: sums over the grid are its sums or integrals.

    `alive` weighs each time by the chance of being alive, and `dying` by that of dying then.
    """

    times: Array
    alive: Array
    dying: Array


# Within a year each integrand is a line times an exponential, which 12 Gauss-Legendre points
# integrate to rounding error.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def lifetime(table: LifeTable, age: int, continuous: bool) -> Lifetime:
    """The lifetime of a person aged `age`, by whole years or continuously."""
    survival = table.survival(age)
    years, deaths = np.arange(len(survival) - 1), survival[:-1] * table.q[age - table.first_age :]
    if not continuous:
        return Lifetime(years, survival[:-1], deaths)
    part, weights = (_NODES + 1) / 2, _WEIGHTS / 2
    return Lifetime(
        (years[:, None] + part).ravel(),
        ((survival[:-1, None] - deaths[:, None] * part) * weights).ravel(),
        (deaths[:, None] * weights).ravel(),
    )
