"""From average indexed monthly earnings (AIME) to the full benefit (PIA).

Amounts are dollars a month at the first year's wage index, so one formula serves every cohort.
Arrays have the year of eligibility on the first axis.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import Formula, Law

from .economy import Economy
from .parameters import INDEX_LAG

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


def _inverted(economy: Economy, group: str) -> tuple[Array, Array]:
    """Rising AIMEs and their shares: the formula inverted on the PIAs of recent awards."""
    model, highest, formula = economy.model, economy.highest, economy.current_law().formula
    # An award's PIA has the wages of its year of eligibility, and only prices since.
    awards = model.awards["disabled" if group == "disabled" else "retired"]
    waited = np.maximum(np.arange(len(awards)) - model.law.earliest_age, 0)
    eligible = model.pia_year - np.where(group == "disabled", 0, waited)
    levels = economy.wage_index(eligible) * model.cpi(model.pia_year) / model.cpi(eligible - 1)
    starts = model.pia_bands / np.average(levels, weights=awards)
    knots = np.array([0, *(bend for bend in formula.bend_points if bend < highest), highest])
    widths = np.diff(starts, append=max(float(formula(highest)), starts[-1]))
    amounts = starts[:, None] + widths[:, None] * (np.arange(_POINTS) + 0.5) / _POINTS
    shares = np.repeat(model.pia[group] / model.pia[group].sum() / _POINTS, _POINTS)
    return np.interp(amounts.ravel(), formula(knots), knots), shares


@lru_cache(maxsize=16)
def awarded(economy: Economy, group: str) -> tuple[Array, Array]:
    """The same, with retirees' shares scaled to the model's known percentiles of AIME."""
    (aime, shares), known = _inverted(economy, group), economy.model.aime_percentiles
    if group == "disabled" or not known:
        return aime, shares
    monthly = economy.awi(economy.model.first_year - INDEX_LAG) / 12
    bands = np.searchsorted(monthly * np.array(list(known.values())), aime)
    wanted = np.diff([0, *known, 100]) / 100
    found = np.bincount(bands, _inverted(economy, "retired")[1], len(wanted))
    scaled = shares * (wanted / found.clip(1e-12))[bands]
    return aime, scaled / scaled.sum()


@lru_cache(maxsize=4)
def top_ups(economy: Economy) -> Array:
    """What to add to the shares of retirees' AIMEs for those who also draw a spouse's benefit.

    Such a top-up is a husband's PIA less the wife's own, so a rise in hers costs nothing. Couples
    are paired at random, and are as many as give the top-ups' share of retirees' benefits.
    """
    (aime, shares), men, women = (awarded(economy, g) for g in ("retired", "men", "women"))
    his, hers = men[1], women[1]
    gaps = his * (np.cumsum(hers) - hers) - hers * (1 - np.cumsum(his))
    amounts, share = economy.current_law().formula(aime), economy.model.top_up_share
    return np.asarray(gaps * share / (1 - share) * (amounts @ shares) / (amounts @ gaps))


def protected(economy: Economy, law: Law) -> float:
    """The AIME up to which wage indexing is kept."""
    aime, shares = awarded(economy, "retired")
    below = [0, *(np.cumsum(shares) - shares / 2), 1]
    return float(np.interp(law.protect / 100, below, [0, *aime, economy.highest]))


def mean_pia(economy: Economy, law: Law, formula: Formula, earnings: Earnings) -> Pia:
    """The mean PIA under one formula, in the two parts that price indexing tells apart.

    What pay above the maximum earns is protected in the same share as today's top bracket.
    """
    spared, highest, top_share = np.inf, economy.highest, 1.0
    if law.price_indexing is not None:
        spared, bend = protected(economy, law), max([0, *law.formula.bend_points])
        top_share = float(np.clip((spared - bend) / max(highest - bend, 1e-9), 0, 1))

    def parts(aime: Array) -> Array:
        whole = kept = formula(aime) @ earnings.shares
        if law.price_indexing is not None:
            low, within = (
                formula(np.minimum(aime, a)) @ earnings.shares for a in (spared, highest)
            )
            kept = low + top_share * (whole - within)
        return np.stack([kept, whole - kept])[..., None]

    # Most cohorts have the AIMEs of the one before.
    is_new = np.append(True, (earnings.aime[1:] != earnings.aime[:-1]).any(axis=1))
    aime, rows = earnings.aime[is_new], np.cumsum(is_new) - 1
    both = parts(aime)[:, rows]
    if np.any(earnings.lift):
        both = both + (parts(aime * (1 + _NUDGE))[:, rows] - both) / _NUDGE * earnings.lift
    kept, rest = both[0] + top_share * earnings.credit, both[1] + (1 - top_share) * earnings.credit
    return Pia(kept * earnings.level, rest * earnings.level)


def pias(economy: Economy, law: Law, earnings: Earnings) -> list[Pia]:
    """The mean PIA under the formula in force, and under any new one."""
    formulas = [law.formula] if law.reformed is None else [law.formula, law.reformed]
    return [mean_pia(economy, law, formula, earnings) for formula in formulas]


def shrinkage(economy: Economy, law: Law, lost: Array) -> Array:
    """The factor on unprotected brackets by which a career at the maximum loses `lost`."""
    aime = np.array([min(protected(economy, law), economy.highest), economy.highest])
    old, new = law.formula(aime), (law.reformed or law.formula)(aime)
    kept, whole = (old + law.new_formula[:, None] * (new - old)).T
    leverage = np.divide(whole, whole - kept, out=np.zeros_like(whole), where=whole > kept)
    factor: Array = np.maximum(1 - lost.T * leverage, 0).T
    return factor
