"""The Lee-Carter mortality model: its fit, and the life expectancies that it gives."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array

from .model import SEXES, Mortality


@dataclass(frozen=True, eq=False)
class LeeCarter:
    """A fit of ln m(x, t) = a(x) + b(x) · k(t), with Σb = 1 and Σk = 0.

    Attributes:
        a: The mean log death rate, by age.
        b: Each age's response to k.
        k: The level of mortality, by year.
        drift: The mean yearly step of k.
        sd: The sample standard deviation of those steps.
    """

    a: "pd.Series[float]"
    b: "pd.Series[float]"
    k: "pd.Series[float]"
    drift: float
    sd: float


def fit_lee_carter(rates: pd.DataFrame) -> LeeCarter:
    """Fit the Lee-Carter model by singular value decomposition.

    ln m(x, t) = a(x) + b(x) · k(t)

    Args:
        rates: Central death rates m, with ages x as the index and three or more consecutive
            years t as the columns.

    Raises:
        SsfundError: A rate is zero, negative or missing. The message names its age and year.
    """
    try:
        years = np.array([float(year) for year in rates.columns])
    except (TypeError, ValueError):
        raise SsfundError("the columns of the death rates must be years") from None
    rates = rates.iloc[:, np.argsort(years)].sort_index()
    if rates.empty or len(years) < 3 or (np.diff(np.sort(years)) != 1).any():
        raise SsfundError("a Lee-Carter fit needs death rates for three or more consecutive years")
    values = rates.apply(pd.to_numeric, errors="coerce").to_numpy(dtype=float)
    unusable = np.argwhere(~(np.isfinite(values) & (values > 0)))
    if len(unusable):
        row, column = unusable[0]
        what = "missing" if np.isnan(values[row, column]) else f"{values[row, column]:g}"
        raise SsfundError(
            f"the death rate at age {rates.index[row]} in {rates.columns[column]} is {what}",
            advice="the fit takes logarithms, so narrow the ages or the years",
        )
    logs = np.log(values)
    a = logs.mean(axis=1)
    by_age, sizes, by_year = np.linalg.svd(logs - a[:, None], full_matrices=False)
    scale = by_age[:, 0].sum()
    if abs(scale) < 1e-9 or sizes[0] < 1e-12:
        raise SsfundError("the death rates have no common trend for Lee-Carter to fit")
    k = sizes[0] * scale * by_year[0]
    return LeeCarter(
        a=pd.Series(a, index=rates.index, name="a"),
        b=pd.Series(by_age[:, 0] / scale, index=rates.index, name="b"),
        k=pd.Series(k, index=rates.columns, name="k"),
        drift=float(np.diff(k).mean()),
        sd=float(np.diff(k).std(ddof=1)),
    )


def life_expectancy(mortality: Mortality, k: Array, age: int) -> Array:
    """Period life expectancy at `age`, for k with the shape (year, sex)."""
    rates = mortality.rates[:, age:] * np.exp(mortality.b[:, age:] * k[..., None])
    expectancy: Array = 0.5 + np.exp(-np.cumsum(rates, axis=-1)).sum(axis=-1)
    return expectancy


def k_for_life_expectancy(mortality: Mortality, target: Array, age: int = 65) -> Array:
    """The k, by year and sex, that gives each life expectancy at `age`. Newton's method."""
    k, nudge = np.zeros_like(target), 1e-5 / np.abs(mortality.b[:, age:]).max()
    with np.errstate(all="ignore"):
        for _ in range(50):
            reached = life_expectancy(mortality, k, age)
            missed = ~(np.abs(reached - target) < 1e-10)
            if not missed.any():
                return k
            slope = (life_expectancy(mortality, k + nudge, age) - reached) / nudge
            k = k - np.clip((reached - target) / slope, -1e5 * nudge, 1e5 * nudge)
    year, sex = np.argwhere(missed)[0]
    raise SsfundError(
        f"no level of mortality gives a {SEXES[sex]} life expectancy at {age} of "
        f"{target[year, sex]:g}"
    )
