"""The average indexed monthly earnings (AIME) behind recent awards.

Amounts are dollars a month at the first year's wage index. A group is "retired", "men", "women" or
"disabled"; the men and the women are retirees too.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array

from .economy import Economy

# Points in each of the model's bands of PIA.
_POINTS = 6


class Awards(NamedTuple):
    """Rising AIMEs, and the share of a group's awards at each."""

    aime: Array
    shares: Array


@lru_cache(maxsize=16)
def recent_awards(economy: Economy, group: str) -> Awards:
    """The distribution of AIME in a group's recent awards.

    Retirees' shares are scaled so that the distribution has the model's known percentiles.
    """
    if group == "disabled":
        return Awards(_aimes(economy, "disabled"), _shares(economy, group))
    aime = _aimes(economy, "retired")
    shares = _shares(economy, group)
    percentiles = economy.model.aime_percentiles
    if not percentiles:
        return Awards(aime, shares)
    edges = economy.first_year_awi / 12 * np.array(list(percentiles.values()))
    bands = np.searchsorted(edges, aime)
    known = np.diff([0, *percentiles, 100]) / 100
    unscaled = np.bincount(bands, _shares(economy, "retired"), len(known))
    scaled = shares * (known / unscaled.clip(1e-12))[bands]
    return Awards(aime, scaled / scaled.sum())


def _shares(economy: Economy, group: str) -> Array:
    """The share of a group's awards at each point of AIME: shape (points,)."""
    by_band = economy.model.pia[group]
    return np.repeat(by_band / by_band.sum() / _POINTS, _POINTS)


@lru_cache(maxsize=8)
def _aimes(economy: Economy, kind: str) -> Array:
    """The AIME at each point, worked back from the PIAs that were awarded: shape (points,).

    `kind` is "retired" or "disabled". Each band of PIA is cut into `_POINTS` points, and the
    benefit formula is inverted at each.
    """
    model = economy.model
    formula = economy.formula
    highest = economy.maximum_aime
    awards = model.awards[kind]
    # An award's PIA has the wages of its year of eligibility, and only prices since.
    eligible = np.full(len(awards), model.pia_year)
    if kind == "retired":
        eligible -= np.maximum(np.arange(len(awards)) - model.law.earliest_age, 0)
    levels = economy.wage_index(eligible) * model.cpi(model.pia_year) / model.cpi(eligible - 1)
    starts = model.pia_bands / np.average(levels, weights=awards)
    widths = np.diff(starts, append=max(float(formula(highest)), starts[-1]))
    pias = starts[:, None] + widths[:, None] * (np.arange(_POINTS) + 0.5) / _POINTS
    edges = np.array([0, *(bend for bend in formula.bend_points if bend < highest), highest])
    return np.asarray(np.interp(pias.ravel(), formula(edges), edges))


@lru_cache(maxsize=4)
def top_ups(economy: Economy) -> Array:
    """Extra weights on the points of retirees' AIME, for top-ups to a spouse's benefit.

    Such a top-up is a husband's PIA less the wife's own, so a rise in hers costs nothing. Couples
    are paired at random, and are as many as give the top-ups' share of retirees' benefits.
    """
    retired = recent_awards(economy, "retired")
    men = recent_awards(economy, "men").shares
    women = recent_awards(economy, "women").shares
    above_their_wives = men * (np.cumsum(women) - women)
    below_their_husbands = women * (1 - np.cumsum(men))
    weights = above_their_wives - below_their_husbands
    pias = economy.formula(retired.aime)
    share = economy.model.top_up_share
    return np.asarray(weights * share / (1 - share) * (pias @ retired.shares) / (pias @ weights))
