"""Levers on any country's scheme, from its population model alone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, routine
from ssfund.demography.cohorts import Drivers, Forecast
from ssfund.demography.model import AGES
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.law import Law

from .benefit import Benefit, Claims, Indexing, Pia, by_year_and_age, colas_since_eligibility
from .cells import Cells, onsets_at
from .outgo import Payments
from .outlook import Outlook
from .reform import Reform

# Everyone has one unit of pension, so that a cell's share of outgo is also its share per unit.
_ONE_UNIT = Pia(protected=np.ones((1, 1)), unprotected=np.zeros((1, 1)))


@dataclass(frozen=True, eq=False)
class SchemeReform(Reform):
    """One law for everyone. The cells are the population's outgo by age."""

    @cached_property
    def law(self) -> Law:
        """The amended law."""
        return self.outlook.law_under(self.levers)

    def payments(self) -> list[Payments]:
        all_cells = _scheme_cells(self.outlook.forecast, self.outlook.retirement_age)
        return [Payments(cells, self._benefit(cells), cells.share) for cells in all_cells]

    def _benefit(self, cells: Cells) -> Benefit:
        dates = cells.dates
        if cells.kind == "retired":
            drawing = _drawing(dates.age, self.law.pension_age[dates.year])
            claims = Claims(drawing=drawing, factor=drawing)
            longevity_share = 1.0
        else:  # they draw under other rules than the pension age
            claims = Claims()
            longevity_share = 0.0
        return Benefit(
            law=self.law,
            dates=dates,
            pia=_ONE_UNIT,
            claims=claims,
            in_payment=colas_since_eligibility(self.law, dates) * by_year_and_age(self.law, dates),
            longevity_share=longevity_share,
        )

    def indexing(self, drivers: Drivers) -> Mapping[Law, Indexing]:
        return {self.law: Indexing.of(self.law, self.outlook.with_drivers(drivers))}

    def range_warnings(self, lever: Change) -> Iterator[str]:
        return lever.range_warnings(self.law)

    def warnings(self, data: Projection) -> list[str]:
        return super().warnings(data) + self._inflation_warnings(data)

    def _inflation_warnings(self, data: Projection) -> list[str]:
        """Warn if the floor of demographic indexing rests on a rate that no one gave."""
        model = self.outlook.population
        is_given = not model.country or "central.inflation" in model.origin.given
        if not self.follows_heads or self.outlook.cpi is not None or is_given:
            return []
        statement = (
            f"{data.name} has no price index, so the floor of demographic_indexing assumes "
            f"inflation of {model.inflation:z.2f}% a year. With less, the floor holds back more."
        )
        advice = "Give the valuation's own rate as central.inflation in the population."
        return [Remark(statement, advice=advice)]

    def notes(self) -> list[str]:
        return [
            routine(
                "Levers are scored by the population model's outgo by age, in which everyone first "
                f"qualifies at {self.outlook.retirement_age:g}."
            )
        ]


def run_off(outlook: Outlook, from_age: int) -> Array:
    """By year, the pensions of those who are `from_age` or over in the first year, as a factor.

    The factor is 1 in the first year. Each pension then ends at death, and until then rises as
    current law indexes it: with wages up to the indexing age, and by the COLA after.
    """
    model, people = outlook.population, outlook.forecast.people
    colas, wages = outlook.current_colas(outlook.years), outlook.wage_rises(outlook.years)
    ages, pensions = np.arange(from_age, AGES), model.benefits[:, from_age:]
    paid = np.zeros(len(people))
    for year in range(min(len(people), len(ages))):
        paid[year] = (people[year][:, ages] * pensions).sum()
        rises = np.where(ages < model.indexing_age, wages[year], colas[year])
        ages, pensions = ages[:-1] + 1, (pensions * (1 + rises / 100))[:, :-1]
    return np.asarray(paid / (paid[0] or 1))


def _drawing(ages: Array, pension_age: Array | float) -> Array:
    """The share of those of each age who have reached the pension age."""
    return np.asarray(np.clip(ages + 1 - pension_age, 0, 1))


@lru_cache(maxsize=4)
def _scheme_cells(forecast: Forecast, pension_age: float) -> list[Cells]:
    """What each age would get if all of it drew a pension, and what younger people get anyway."""
    ages = np.arange(AGES)
    _, outgo = forecast.flows_by_age()
    people = forecast.people.sum(axis=1)
    total = outgo.sum(axis=1, keepdims=True)
    drawing = _drawing(ages, pension_age)
    below_pension_age = np.where(drawing > 0, 0, outgo)

    # A lower pension age would bring each younger person up to the first full year's pension.
    first_pension = (outgo / people.clip(1e-12))[:, [int(np.ceil(pension_age))]]
    if_drawn_sooner = np.maximum(people * first_pension - below_pension_age, 0)
    pensions = np.where(drawing > 0, outgo / drawing.clip(1e-12), if_drawn_sooner)
    by_onset = (pensions / total)[..., None] * [0.5, 0.5]
    cells = [Cells("retired", ages, onsets_at(int(pension_age)), by_onset)]

    # Those under the pension age are taken to have been drawing for as long as pensioners have.
    years_drawn = round(np.average(ages - int(pension_age), weights=pensions[0] * drawing))
    shares = below_pension_age / total
    for age in np.flatnonzero(below_pension_age.any(axis=0)):
        onset = max(age - years_drawn, 0)
        cells.append(Cells("other", np.array([age]), np.array([onset]), shares[:, [age], None]))
    return cells
