"""The model anchored to a projection: it supplies departures, and the projection the levels."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.reshape import held, rescale

from .cohorts import forecast_for
from .model import Assumptions, PopulationModel


@lru_cache(maxsize=8)
def carried_to(model: PopulationModel, year: int) -> PopulationModel:
    """The same model from a later year, with the people that its central path has by then."""
    if year == model.first_year:
        return model
    people = forecast_for(model, Assumptions(), year - model.first_year + 1).people[-1]
    return replace(model, first_year=year, population=people, carried_from=model)


@lru_cache(maxsize=2)
def central_flows(model: PopulationModel, count: int) -> tuple[Array, Array]:
    """Payroll and outgo on the central path, by which every other path's are divided."""
    payroll, outgo = forecast_for(model, Assumptions(), count).flows()
    if not (lasting := (payroll > 0) & (outgo > 0)).all():
        raise SsfundError(
            f"on its central path, the population {model.name} has no workers or no pensioners in "
            f"{model.first_year + lasting.argmin()}"
        )
    return payroll, outgo


def late_growth(series: Array | None) -> float | None:
    """The mean yearly factor of growth over a series' last ten years, if it has one."""
    if series is None or not (last := series[-11:]).all():
        return None
    return float((last[-1] / last[0]) ** (1 / (len(last) - 1)))


def departure(model: PopulationModel, assumptions: Assumptions, count: int) -> tuple[Array, Array]:
    """Payroll and outgo under `assumptions`, as multiples of the central path's."""
    payroll, outgo = forecast_for(model, assumptions, count).flows()
    central_payroll, central_outgo = central_flows(model, count)
    return payroll / central_payroll, outgo / central_outgo


def extend(
    projection: Projection, model: PopulationModel, assumptions: Assumptions, count: int
) -> Projection:
    """Carry a projection to `count` years.

    Payroll and outgo grow from their last values as the model's do. The payroll tax rate, the
    taxed share of benefits and interest stay at their last values.
    """
    last = len(projection) - 1
    if last >= count - 1:
        return projection
    wages = ((1 + model.real_wage_growth / 100) * (1 + model.inflation / 100)) ** np.arange(count)
    payroll, outgo = (
        np.where(np.arange(count) > last, flow * wages / (flow * wages)[last], 1)
        for flow in forecast_for(model, assumptions, count).flows()
    )
    return rescale(replace(held(projection, count), cpi=None), payroll, outgo)
