"""What a cap on the COLA leaves of each cohort's benefits. It follows every PIA, year by year."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ssfund.core.ledger import Array
from ssfund.demography.model import AGES
from ssfund.reforms.levers.law import UsLaw

from .benefit import cola_index
from .cells import Dates
from .claiming import retired_claims
from .economy import Economy
from .formula import Earnings, EarningsByPoint, pia_under, us_indexing
from .pay import pay_distribution
from .retirees import own_earnings

# Gives a December's largest rise, from its position in `Law.years` and the PIAs then in payment.
Limit = Callable[[int, Array], float]


def kept_under_cap(
    economy: Economy, law: UsLaw, retirees_law: UsLaw, earnings: Earnings, longevity_share: float
) -> Array:
    """The share of their benefits that people with these earnings keep under a cap on the COLA.

    The shape is (years of payment + 1, cohorts), and both axes are positions in `Law.years`.
    """
    limits = _limits(economy, law, retirees_law)
    rolls = _Rolls.of(economy, law, earnings, longevity_share)
    return rolls.kept(np.isfinite(limits), lambda row, _: limits[row])


@dataclass(frozen=True, eq=False)
class _Rolls:
    """Every PIA in payment, at constant prices and before any change to the COLAs.

    `pias` has the shape (cohorts, points of AIME), and `shares` weighs those points.
    """

    law: UsLaw
    pias: Array
    rise: Array | None  # what a formula `on_rolls` adds
    shares: Array

    @classmethod
    def of(
        cls, economy: Economy, law: UsLaw, earnings: Earnings, longevity_share: float
    ) -> "_Rolls":
        """The PIAs that the law gives on some earnings."""
        pia, on_rolls = pia_under(economy, law, _by_point(economy, earnings))
        indexing = us_indexing(economy, law, economy)
        level = economy.wage_index(law.years) / economy.price_index(law.years) / cola_index(law)
        pias = pia.awarded(law, indexing, longevity_share) * level[:, None]
        rise = None
        if on_rolls is not None:
            rise = on_rolls.rise.awarded(law, indexing, longevity_share) * level[:, None]
        return cls(law, pias, rise, earnings.aimes.shares)

    def kept(self, is_watched: Array, limit: Limit) -> Array:
        """Follow every PIA from December to December, and give the table of `kept_under_cap`.

        In each year that `is_watched`, `limit` gives the largest rise in dollars, and a PIA rises
        by the smaller of that and its COLA.
        """
        law = self.law
        count = len(law.years)
        colas = _colas(law)
        index = cola_index(law)
        by_point = np.ones(self.pias.shape)
        table = np.ones((count + 1, count))
        for row in np.flatnonzero(is_watched).tolist():
            alive = slice(max(row - AGES, 0), row + 1)
            uncapped = self.pias[alive]
            if self.rise is not None:
                uncapped = uncapped + law.new_formula_weight[row] * self.rise[alive]
            # A formula may give nothing, and then nothing is lost.
            uncapped = np.maximum(uncapped * index[row], 1e-9)
            paid = uncapped * by_point[alive]
            lost = np.maximum(colas[row] * paid - limit(row, paid), 0)
            by_point[alive] -= lost / ((1 + colas[row]) * uncapped)
            capped = (uncapped * by_point[alive]) @ self.shares
            table[row + 1, alive] = capped / (uncapped @ self.shares)
        return table


def _colas(law: UsLaw) -> Array:
    """Each December's COLA before the cap, as a share."""
    return np.maximum((1 + law.economy.current_colas(law.years) / 100) * law.cola - 1, 0)


def _by_point(economy: Economy, earnings: Earnings) -> EarningsByPoint:
    """The earnings with a column for each point of AIME, since a cap treats each PIA apart.

    Any flat credit on newly taxed pay goes to the highest AIMEs, in proportion to the pay above the
    maximum at the same rank.
    """
    shares = earnings.aimes.shares
    weights = np.ones(1)
    if len(shares) > 1:
        pay, earners = pay_distribution(economy.model)
        excess = np.cumsum(np.maximum(pay - 1, 0) * earners)
        ranks = np.cumsum(shares) / shares.sum()
        up_to_each = np.interp(ranks, np.cumsum(earners) / earners.sum(), excess / excess[-1])
        weights = np.diff(up_to_each, prepend=0) / np.where(shares == 0, np.inf, shares)
    return EarningsByPoint(
        earnings.aimes,
        earnings.rows,
        credit=np.atleast_2d(earnings.credit).mean(axis=1, keepdims=True) * weights,
        aime_rise=np.atleast_2d(earnings.aime_rise).mean(axis=1, keepdims=True),
        wage_index=earnings.wage_index,
    )


@lru_cache(maxsize=4)
def _limits(economy: Economy, law: UsLaw, retirees_law: UsLaw) -> Array:
    """The largest rise that a law allows in each December; infinite where it has no cap.

    It is the COLA of the retiree at its percentile, after what retirees' own cap has taken so far.
    """
    no_cap = np.zeros(len(law.years))
    above = no_cap if law.cola_cap is None else law.cola_cap
    own_above = no_cap if retirees_law.cola_cap is None else retirees_law.cola_cap
    rolls = _Rolls.of(economy, retirees_law, own_earnings(economy, retirees_law), 1.0)
    heads = _retirees(economy, retirees_law)
    colas = _colas(retirees_law)
    limits = np.full(len(law.years), np.inf)

    def retirees_limit(row: int, paid: Array) -> float:
        """Record this December's limit under `law`, and return that under retirees' own law."""
        cohorts = min(len(paid), heads.shape[1])
        pias = paid[-cohorts:].ravel()
        order = pias.argsort()
        weights = np.outer(heads[row, :cohorts][::-1], rolls.shares).ravel()[order]
        ranks = (np.cumsum(weights) - weights / 2) / max(weights.sum(), 1e-12)
        percentiles = np.interp([1 - above[row], 1 - own_above[row]], ranks, pias[order])
        limit, own_limit = colas[row] * percentiles
        if above[row] > 0:
            limits[row] = limit
        return float(own_limit) if own_above[row] > 0 else np.inf

    rolls.kept((above > 0) | (own_above > 0), retirees_limit)
    return limits


def _retirees(economy: Economy, law: UsLaw) -> Array:
    """The number of retirees who have claimed: shape (years, years since eligibility).

    Years before the data are given the first year's people.
    """
    ages = np.arange(economy.model.law.earliest_age, AGES)[None, :, None]
    year = np.arange(len(law.years))[:, None, None]
    dates = Dates(year=year, age=ages, cohort=np.maximum(year - (ages - ages.min()), 0))
    drawing = np.asarray(retired_claims(economy.model, law, dates).drawing)[..., 0]
    people = economy.forecast.people.sum(axis=1)[np.maximum(year.ravel() - AGES, 0)]
    return np.asarray(people[:, ages.ravel()] * drawing)
