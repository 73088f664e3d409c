"""From average indexed monthly earnings (AIME) to the full benefit (PIA).

Amounts are dollars a month at the first year's wage index, so one formula serves every cohort.
Arrays have the year of eligibility on the first axis.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..changes.law import Formula, Law
from ..ledger import Amount, Array
from .economy import Economy

_POINTS = 6
# The step over which a PIA's slope is taken.
_NUDGE = 0.01


class Earnings(NamedTuple):
    """The AIMEs of those in each cohort, with their `shares`; then, by cohort and onset:

    `credit`, the PIA that newly taxed pay earns at a flat factor; `lift`, the share by which every
    AIME is higher against a lower wage index; and `level`, that index against current law's.
    """

    aime: Array
    shares: Array
    credit: Amount = 0.0
    lift: Amount = 0.0
    level: Amount = 1.0


class Pia(NamedTuple):
    """A mean PIA, by cohort and onset: the part that keeps wage indexing, and the rest."""

    kept: Array
    rest: Array


@lru_cache(maxsize=16)
def awarded(economy: Economy, group: str) -> tuple[Array, Array]:
    """Rising AIMEs and their shares: the formula inverted on the PIAs of recent awards."""
    model, highest, formula = economy.model, economy.highest, economy.current_law().formula
    dated = model.cpi(model.pia_year) / model.cpi(model.first_year)
    starts = model.pia_bands * dated / economy.wage_index(model.pia_year)
    knots = np.array([0, *(bend for bend in formula.bend_points if bend < highest), highest])
    widths = np.diff(starts, append=max(float(formula(highest)), starts[-1]))
    amounts = starts[:, None] + widths[:, None] * (np.arange(_POINTS) + 0.5) / _POINTS
    shares = np.repeat(model.pia[group] / model.pia[group].sum() / _POINTS, _POINTS)
    return np.interp(amounts.ravel(), formula(knots), knots), shares


def protected(economy: Economy, law: Law) -> float:
    """The AIME up to which wage indexing is kept."""
    if law.price_indexing is None:
        return np.inf
    aime, shares = awarded(economy, "retired")
    below = np.concatenate([[0], np.cumsum(shares) - shares / 2])
    return float(np.interp(law.protect / 100, below, np.concatenate([[0], aime])))


def mean_pia(economy: Economy, law: Law, formula: Formula, earnings: Earnings) -> Pia:
    """The mean PIA under one formula, in the two parts that price indexing tells apart."""
    spared = protected(economy, law)

    def parts(aime: Array) -> Array:
        whole = formula(aime) @ earnings.shares
        kept = whole if np.isinf(spared) else formula(np.minimum(aime, spared)) @ earnings.shares
        return np.stack([kept, whole - kept])[..., None]

    both = parts(earnings.aime)
    if np.any(earnings.lift):
        both = both + (parts(earnings.aime * (1 + _NUDGE)) - both) / _NUDGE * earnings.lift
    return Pia(both[0] * earnings.level, (both[1] + earnings.credit) * earnings.level)


def shrinkage(economy: Economy, law: Law, lost: Array) -> Array:
    """The factor on unprotected brackets by which a career at the maximum loses `lost`."""
    aime = np.array([min(protected(economy, law), economy.highest), economy.highest])
    old, new = law.formula(aime), (law.reformed or law.formula)(aime)
    kept, whole = (old + law.new_formula[:, None] * (new - old)).T
    leverage = np.divide(whole, whole - kept, out=np.zeros_like(whole), where=whole > kept)
    factor: Array = np.maximum(1 - lost.T * leverage, 0).T
    return factor
