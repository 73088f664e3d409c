"""Each year's outgo, split by kind of beneficiary, by age and by age at first eligibility."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.schedule import path
from ssfund.demography.cohorts import drivers_for, project_population
from ssfund.demography.model import AGES, Assumptions

from .benefit import Dates
from .economy import Economy
from .parameters import ReformModel

_ALL_AGES = np.arange(AGES)
# Ages at the onset of disability are taken in bands of this many.
_BAND = 5


# Which of `WHO` each kind of cell is.
WHO_IS = {"widow": "survivors", "survivor": "survivors"}


@dataclass(frozen=True, eq=False)
class Cells:
    """One kind's shares of outgo, with the shape (year, age, onset).

    The kinds are "retired", "widow", "converted" (once disabled), "disabled" and "survivor".
    """

    kind: str
    onsets: Array
    share: Array
    at: Dates

    @classmethod
    def of(cls, kind: str, ages: Array, onsets: Array, share: Array) -> "Cells":
        """Cells for the years of payment, which come `AGES` years into `Law.years`."""
        year = AGES + np.arange(len(share))[:, None, None]
        # A widow can draw before the earliest age, and is then eligible in that very year.
        since = np.maximum(ages[:, None] - onsets, 0)
        at = Dates(year, ages[None, :, None], year - since, np.arange(len(onsets)))
        return cls(kind, onsets, share, at)

    @property
    def who(self) -> str:
        """Whose law applies."""
        return WHO_IS.get(self.kind, self.kind)


def half_years(age: int) -> Array:
    """The two onsets of those who become eligible at an age.

    Ages are at mid-year, so half of those of an age have their next birthday in the same year, and
    became eligible a calendar year sooner than the rest.
    """
    return np.array([age, age - 1])


@lru_cache(maxsize=4)
def outgo_cells(economy: Economy) -> list[Cells]:
    """Cells whose shares add up to 1 in every year."""
    model, years = economy.model, economy.years
    weights = central = _weights(economy)
    calm = drivers_for(economy.population, Assumptions(), len(years))
    if not all(
        np.array_equal(value, vars(economy.drivers)[name]) for name, value in vars(calm).items()
    ):
        central = _weights(Economy(economy.population, calm, model))
    # The funds' costs set the levels on the central path, and other assumptions move them.
    share = path(model.disability_share, years)
    disabled = central["disabled"].sum(axis=1)
    rest = sum(weight.sum(axis=1) for weight in central.values()) - disabled
    scaled = {
        kind: weight * (share / disabled if kind == "disabled" else (1 - share) / rest)[:, None]
        for kind, weight in weights.items()
    }
    total = sum(weight.sum(axis=1) for weight in scaled.values())

    onset_ages, onset_shares = _onsets(model)
    cells = []
    for kind, weight in scaled.items():
        ages = np.flatnonzero(weight.any(axis=0))
        onsets, shares = onset_ages, onset_shares[ages]
        if kind in ("retired", "widow"):
            onsets, shares = half_years(model.law.earliest_age), np.full((len(ages), 2), 0.5)
        cells.append(Cells.of(kind, ages, onsets, (weight.T / total).T[:, ages, None] * shares))
    return cells


def _weights(economy: Economy) -> dict[str, Array]:
    """People × the benefit per resident of that age × their real wage against that cohort's."""
    model, population = economy.model, economy.population
    people = project_population(population, economy.drivers).sum(axis=1)
    # The residents behind the beneficiaries: the first year's cohorts, taken back to that December.
    lag = model.first_year - model.paid_year - 0.5
    death_rates = np.average(population.mortality.rates, axis=0)
    then = np.interp(_ALL_AGES + lag, _ALL_AGES, people[0]) * np.exp(lag * death_rates)
    since_indexing = np.maximum(_ALL_AGES - population.indexing_age, 0)
    wage = economy.real_wage(economy.years[:, None] - since_indexing)
    growth = (
        people / np.maximum(then, 1e-9) * wage / economy.real_wage(model.paid_year - since_indexing)
    )
    paid = {
        kind: dollars * (1 + model.others.get(kind, 0) / dollars.sum())
        for kind, dollars in model.paid.items()
    }

    dollars = model.award_dollars
    converted = dollars["conversion"].sum() / (dollars["conversion"] + dollars["retired"]).sum()
    converted = converted * (model.law.retirement_age <= _ALL_AGES)
    return {
        "retired": growth * paid["retired"] * (1 - converted),
        "converted": growth * paid["retired"] * converted,
        "widow": growth * paid["widow"],
        "disabled": growth * paid["disabled"],
        "survivor": growth * paid["disabled"] * model.others["survivor"] / paid["disabled"].sum(),
    }


def _onsets(model: ReformModel) -> tuple[Array, Array]:
    """The ages of onset of disability, and their shares of the dollars paid at each age.

    Awards wear down at the one yearly rate that leaves the number who are on the rolls.
    """
    onsets = np.flatnonzero(model.awards["disabled"])
    elapsed = np.minimum(_ALL_AGES, onsets[-1])[:, None] - onsets

    def left(staying: float) -> Array:
        return np.where(elapsed >= 0, staying ** np.maximum(elapsed, 0), 0)

    low, high = 0.5, 1.0
    for _ in range(24):
        staying = (low + high) / 2
        rolls = (left(staying)[: onsets[-1] + 1] * model.awards["disabled"][onsets]).sum()
        low, high = (staying, high) if rolls < model.disabled_on_rolls else (low, staying)
    dollars = left(staying) * model.award_dollars["disabled"][onsets]
    dollars[: onsets[0], 0] = 1
    firsts = np.arange(0, len(onsets), _BAND)
    awarded = model.award_dollars["disabled"][onsets]
    means = np.add.reduceat(awarded * onsets, firsts) / np.add.reduceat(awarded, firsts)
    dollars = np.add.reduceat(dollars, firsts, axis=1)
    return means.round().astype(int), dollars / dollars.sum(axis=1, keepdims=True)
