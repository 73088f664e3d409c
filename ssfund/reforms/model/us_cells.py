"""Current law's outgo in cells, from the population and the reform model."""

from functools import lru_cache

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.schedule import path
from ssfund.demography.cohorts import Forecast, forecast_for
from ssfund.demography.model import AGES, Assumptions

from .cells import Cells, onsets_at
from .economy import Economy
from .parameters import ReformModel

_ALL_AGES = np.arange(AGES)
# Ages at the onset of disability are taken in bands of this many.
_BAND = 5


@lru_cache(maxsize=4)
def us_cells(economy: Economy) -> list[Cells]:
    """Split current law's outgo into cells, one set for each kind of benefit.

    Their shares add up to 1 in every year.

    The funds' costs set the levels on the central path, and other assumptions move them.
    """
    model = economy.model
    central_forecast = forecast_for(economy.population, Assumptions(), len(economy.years))
    central = _weights(central_forecast, model)
    central_disabled = central["disabled"].sum(axis=1)
    central_others = sum(weight.sum(axis=1) for weight in central.values()) - central_disabled
    disability_share = path(model.disability_share, economy.years)
    disabled_scale = disability_share / central_disabled
    others_scale = (1 - disability_share) / central_others

    weights = {}
    for kind, weight in _weights(economy.forecast, model).items():
        scale = disabled_scale if kind == "disabled" else others_scale
        weights[kind] = weight * scale[:, None]
    total = np.sum([weight.sum(axis=1) for weight in weights.values()], axis=0)

    cells = []
    for kind, weight in weights.items():
        ages = np.flatnonzero(weight.any(axis=0))
        if kind in ("retired", "widow"):
            onsets = onsets_at(model.law.earliest_age)
            by_onset = np.full((AGES, 2), 0.5)
        else:
            onsets, by_onset = _disability_onsets(model)
        by_age = weight[:, ages] / total[:, None]
        cells.append(Cells(kind, ages, onsets, by_age[..., None] * by_onset[ages]))
    return cells


@lru_cache(maxsize=4)
def _weights(forecast: Forecast, model: ReformModel) -> dict[str, Array]:
    """Each kind's outgo under current law, up to a factor for each year: shape (years, ages).

        weight(t, x) = paid(x) · N(t, x) / N(T, x) · W(t, x) / W(T, x)

    T is the year in which the dollars `paid` at each age x were counted. N is the number of
    residents, and W the real wage when that cohort reached the indexing age.
    """
    economy = Economy(forecast, model)
    population = forecast.model
    people = forecast.people.sum(axis=1)
    # The residents behind the beneficiaries: the earliest known ones, taken back to that December.
    counted = population.carried_from or population
    lag = counted.first_year - model.paid_year - 0.5
    death_rates = np.average(population.mortality.rates, axis=0)
    survivors = np.interp(_ALL_AGES + lag, _ALL_AGES, counted.population.sum(axis=0))
    people_then = survivors * np.exp(lag * death_rates)
    since_indexing = np.maximum(_ALL_AGES - population.indexing_age, 0)
    wage = economy.real_wage(economy.cohorts)[
        economy.years[:, None] - since_indexing - economy.cohorts[0]
    ]
    wage_then = economy.real_wage(model.paid_year - since_indexing)
    growth = people / np.maximum(people_then, 1e-9) * wage / wage_then

    paid = {
        kind: dollars * (1 + model.others.get(kind, 0) / dollars.sum())
        for kind, dollars in model.paid.items()
    }
    awarded = model.award_dollars
    conversions = awarded["conversion"].sum() / (awarded["conversion"] + awarded["retired"]).sum()
    converted = np.where(model.law.retirement_age <= _ALL_AGES, conversions, 0)
    return {
        "retired": growth * paid["retired"] * (1 - converted),
        "converted": growth * paid["retired"] * converted,
        "widow": growth * paid["widow"],
        "disabled": growth * paid["disabled"],
        "survivor": growth * paid["disabled"] * model.others["survivor"] / paid["disabled"].sum(),
    }


@lru_cache(maxsize=4)
def _disability_onsets(model: ReformModel) -> tuple[Array, Array]:
    """When the disabled became so: each band's mean age of onset, and its share of benefits.

    The shares have the shape (ages of payment, bands). Each year's awards are taken to end at one
    yearly rate, which bisection sets so that the number on the rolls comes out right.
    """
    onsets = np.flatnonzero(model.awards["disabled"])
    awards = model.awards["disabled"][onsets]
    award_dollars = model.award_dollars["disabled"][onsets]
    elapsed = np.minimum(_ALL_AGES, onsets[-1])[:, None] - onsets

    def still_drawing(staying: float) -> Array:
        return np.where(elapsed >= 0, staying ** np.maximum(elapsed, 0), 0)

    low, high = 0.5, 1.0
    for _ in range(24):
        staying = (low + high) / 2
        on_rolls = (still_drawing(staying)[: onsets[-1] + 1] * awards).sum()
        if on_rolls < model.disabled_on_rolls:
            low = staying
        else:
            high = staying
    dollars = still_drawing(staying) * award_dollars
    dollars[: onsets[0], 0] = 1  # anyone younger than the first onset is put in the first band

    band_starts = np.arange(0, len(onsets), _BAND)
    band_awards = np.add.reduceat(award_dollars, band_starts)
    mean_onsets = np.add.reduceat(award_dollars * onsets, band_starts) / band_awards
    band_dollars = np.add.reduceat(dollars, band_starts, axis=1)
    return mean_onsets.round().astype(int), band_dollars / band_dollars.sum(axis=1, keepdims=True)
