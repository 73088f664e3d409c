"""Levers on any country's scheme, from its population model alone."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.demography.cohorts import flows_by_age, project_population
from ssfund.demography.model import AGES
from ssfund.reforms.levers.law import Law

from .benefit import Benefit, Claims, Dates, People
from .cells import Cells, half_years
from .economy import Lives
from .formula import Pia
from .pay import Taxes
from .reform import Reform


@dataclass(frozen=True)
class _Pensioners(People):
    """Everyone has one unit of pension. Those who are not `of_age` draw it under other rules."""

    of_age: bool

    def pias(self, law: Law) -> list[Pia]:
        return [Pia(np.ones((1, 1)), np.zeros((1, 1)))]

    def claims(self, law: Law, at: Dates) -> Claims:
        if not self.of_age:
            return Claims()
        drawing = np.clip(at.age + 1 - law.pension_age[at.year], 0, 1)
        return Claims(drawing, drawing)

    def borne(self) -> Amount:
        return float(self.of_age)


@lru_cache(maxsize=4)
def _cells(lives: Lives) -> list[Cells]:
    """What each age would get if all of it drew a pension, and what younger people get anyway."""
    age, ages = lives.retirement_age, np.arange(AGES)
    outgo = flows_by_age(lives.population, lives.drivers)[1]
    people = project_population(lives.population, lives.drivers).sum(axis=1)
    drawing, first = np.clip(ages + 1 - age, 0, 1), int(np.ceil(age))
    younger = np.where(drawing > 0, 0, outgo)
    sooner = np.maximum(people * (outgo / people.clip(1e-12))[:, [first]] - younger, 0)
    pensions = np.where(drawing > 0, outgo / drawing.clip(1e-12), sooner)
    total, onsets = outgo.sum(axis=1, keepdims=True), half_years(int(age))
    # Those under the pension age are taken to have been drawing for as long as pensioners have.
    drawn_for = np.average(ages - int(age), weights=pensions[0] * drawing)
    return [
        Cells.of("retired", ages, onsets, (pensions / total)[..., None] * [0.5, 0.5]),
        *(
            Cells.of("other", ages[[x]], np.array([x - min(round(drawn_for), x)]), share)
            for x in np.flatnonzero(younger.any(axis=0))
            for share in [(younger / total)[:, [x], None]]
        ),
    ]


@dataclass(frozen=True, eq=False)
class SchemeReform(Reform):
    """The cells are the population's outgo by age."""

    @property
    def cells(self) -> list[Cells]:
        return _cells(self.lives)

    @property
    def units(self) -> list[Array]:
        return [cells.share for cells in self.cells]

    @cached_property
    def taxes(self) -> Taxes:
        none = np.zeros(len(self.lives.cohorts))
        return Taxes(none + 1, none, none, none)

    @cached_property
    def benefits(self) -> list[Benefit]:
        law = self.laws["retired"]
        return [
            Benefit(self.lives, law, _Pensioners(c.kind == "retired"), c.at) for c in self.cells
        ]

    def notes(self) -> list[str]:
        return [
            "Levers are scored by the population model's outgo by age, in which everyone first "
            f"qualifies at {self.lives.retirement_age:g}."
        ]
