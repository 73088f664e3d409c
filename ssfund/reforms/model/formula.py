"""From average indexed monthly earnings (AIME) to the full benefit (PIA), under US law.

Amounts are dollars a month at the first year's wage index, so one formula serves every cohort.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import Formula, UsLaw

from .awards import recent_awards
from .benefit import Indexing, Pia, RiseOnRolls
from .economy import Economy

# The step over which a PIA's slope is taken.
_NUDGE = 0.01


@dataclass(frozen=True, eq=False)
class Aimes:
    """Distributions of AIME: one row of `values` for each, with the same `shares` in all."""

    values: Array
    shares: Array
    _limited_means: dict[float, Array] = field(default_factory=dict, init=False)

    def mean_pia(self, formula: Formula, limit: float = np.inf, scale: float = 1.0) -> Array:
        """Each row's mean PIA, with every AIME times `scale` and then held to `limit`.

            mean PIA = Σ f(i) · (L(b(i)) − L(b(i − 1))),  L(b) = mean of min(AIME, b)

        f(i) is the factor of the bracket that ends at the bend point b(i). L is the limited mean.
        """
        edges = [min(edge, limit) / scale for edge in (0, *formula.bend_points, np.inf)]
        pia = np.zeros(len(self.values))
        for factor, (low, high) in zip(formula.factors, pairwise(edges), strict=True):
            if high > low:
                pia += factor / 100 * (self._limited_mean(high) - self._limited_mean(low))
        return pia * scale

    def _limited_mean(self, limit: float) -> Amount:
        """Formulas and price indexing have most limits in common, so each is worked out once."""
        if limit == 0:
            return 0.0
        if limit not in self._limited_means:
            self._limited_means[limit] = np.minimum(self.values, limit) @ self.shares
        return self._limited_means[limit]


@dataclass(frozen=True, eq=False)
class Earnings:
    """The AIMEs of every cohort. The last three fields are numbers, or by cohort and onset."""

    aimes: Aimes
    rows: Array | Sequence[int] = (0,)  # each cohort's row of `aimes`, or the one row of all
    credit: Amount = 0.0  # the PIA that newly taxed pay earns at a flat factor
    aime_rise: Amount = 0.0  # the share by which every AIME is higher against a lower wage index
    wage_index: Amount = 1.0  # that index, against current law's

    def pia(self, formula: Formula, limit: float, scale: float = 1.0) -> Array:
        """Each cohort's mean PIA: shape (cohorts, 1). See `Aimes.mean_pia` for the arguments."""
        return np.asarray(self.aimes.mean_pia(formula, limit, scale).take(self.rows)[:, None])


class EarningsByPoint(Earnings):
    """Earnings whose `pia` is not averaged, and so has the shape (cohorts, points of AIME)."""

    def pia(self, formula: Formula, limit: float, scale: float = 1.0) -> Array:
        return formula(np.minimum(scale * self.aimes.values, limit)).take(self.rows, axis=0)


def pia_under(economy: Economy, law: UsLaw, earnings: Earnings) -> tuple[Pia, RiseOnRolls | None]:
    """The mean PIA at award, and any rise in it once it is in payment.

        PIA = (1 − v) · the formula's PIA + v · flat benefit

    v is the weight of any flat benefit, by cohort.
    """
    pia, on_rolls = _by_formula(economy, law, earnings)
    if law.flat_benefit_weight is None:
        return pia, on_rolls
    weight = law.flat_benefit_weight[:, None]

    def rest_of(whole: Pia) -> Pia:
        return Pia((1 - weight) * whole.protected, (1 - weight) * whole.unprotected)

    flat = weight * law.flat_benefit
    if law.flat_benefit_indexing is None:
        flat = flat * earnings.wage_index
    if on_rolls is not None:
        on_rolls = on_rolls._replace(rise=rest_of(on_rolls.rise))
    return rest_of(pia)._replace(flat=flat), on_rolls


def _by_formula(economy: Economy, law: UsLaw, earnings: Earnings) -> tuple[Pia, RiseOnRolls | None]:
    """The mean PIA by the formula alone, and any rise that a new formula gives in payment.

        PIA = old + w · (new − old)

    w is the weight of a new formula. It goes by cohort or, `on_rolls`, by the year of payment.
    """
    old = _mean_pia(economy, law, law.formula, earnings)
    if law.new_formula is None:
        return old, None
    new = _mean_pia(economy, law, law.new_formula, earnings)
    rise = Pia(new.protected - old.protected, new.unprotected - old.unprotected)
    if law.on_rolls:
        return old, RiseOnRolls(rise, law.new_formula_weight)
    weight = law.new_formula_weight[:, None]
    protected = old.protected + weight * rise.protected
    unprotected = old.unprotected + weight * rise.unprotected
    return Pia(protected, unprotected), None


def _mean_pia(economy: Economy, law: UsLaw, formula: Formula, earnings: Earnings) -> Pia:
    """The mean PIA under one formula, in the two parts that price indexing tells apart.

        PIA = (P + slope · aime_rise + credit) · wage_index

    P is the formula's mean over the AIMEs, and the slope its response to a rise in all of them.
    The rest are fields of `Earnings`.
    """
    whole = _by_cohort(earnings, formula, np.inf) + earnings.credit
    if law.price_indexing is None:
        protected = whole
    else:
        # What pay above the maximum earns is protected in the same share as today's top bracket.
        limit = _protected_aime(economy, law)
        last_bend = max([0, *law.formula.bend_points])
        top_bracket = max(economy.maximum_aime - last_bend, 1e-9)
        top_share = min(max((limit - last_bend) / top_bracket, 0), 1)
        above_maximum = whole - _by_cohort(earnings, formula, economy.maximum_aime)
        protected = _by_cohort(earnings, formula, limit) + top_share * above_maximum
    return Pia(protected * earnings.wage_index, (whole - protected) * earnings.wage_index)


def _by_cohort(earnings: Earnings, formula: Formula, limit: float) -> Array:
    """Each cohort's mean PIA on AIME up to a `limit`, after any rise in AIME: (cohorts, onsets).

    A fall in the wage index raises every AIME against the bend points. Its effect is taken as that
    rise times the PIA's slope.
    """
    pia = earnings.pia(formula, limit)
    if not np.any(earnings.aime_rise):
        return pia
    nudged = earnings.pia(formula, limit, 1 + _NUDGE)
    return np.asarray(pia + (nudged - pia) / _NUDGE * earnings.aime_rise)


def _protected_aime(economy: Economy, law: UsLaw) -> float:
    """The AIME up to which wage indexing is kept."""
    aime, shares = recent_awards(economy, "retired")
    ranks = np.concatenate([[0], np.cumsum(shares) - shares / 2, [1]])
    values = np.concatenate([[0], aime, [economy.maximum_aime]])
    return float(np.interp(law.protected_percent / 100, ranks, values))


def us_indexing(economy: Economy, law: UsLaw, future: Economy) -> Indexing:
    """Each cohort's factors under the law's indexing rules.

    `future` is the economy itself, or the same economy on a block of random paths.

        price = max(1 − loss · M / (M − P), 0)

    `loss` is the share of its PIA, M, that a career at the maximum is to lose. P is the protected
    part of that PIA, so the factor falls on the rest alone.
    """
    indexing = Indexing.of(law, future)
    if law.flat_benefit_indexing is not None:
        indexing = indexing._replace(flat=law.flat_benefit_indexing(future, law.years))
    if law.price_indexing is None:
        return indexing

    def pia_at(aime: float) -> Array:
        old = law.formula(aime)
        new = old if law.new_formula is None else law.new_formula(aime)
        return np.asarray(old + law.new_formula_weight * (new - old))

    whole = pia_at(economy.maximum_aime)
    unprotected = whole - pia_at(min(_protected_aime(economy, law), economy.maximum_aime))
    leverage = np.divide(whole, unprotected, out=np.zeros_like(whole), where=unprotected > 0)
    loss = law.price_indexing(future, law.years)
    price = np.maximum(1 - loss.T * leverage, 0).T  # transposed, so that any paths broadcast
    return indexing._replace(price=price)
