"""The people behind the cells: their spread of earnings, and when they claim."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import Law

from . import claiming
from .benefit import Claims, Dates, People, cola_index
from .economy import Economy, best_years
from .formula import Earnings, Pia, awarded, pias, top_ups
from .parameters import INDEX_LAG
from .pay import Taxes, distribution

# A working life, for the share of it that came before a disability.
_WORK_FROM, _WORK_YEARS = 22, 40
# Whose PIAs each kind's benefits rest on.
_PIA_OF = {"retired": "retired", "widow": "men"}


@dataclass(frozen=True, eq=False)
class Workers(People):
    """One kind of cell. `laws` has the law for each of `WHO`, since a life can pass through two."""

    economy: Economy
    kind: str
    onsets: Array
    laws: Mapping[str, Law]
    taxes: Taxes

    def pias(self, law: Law) -> list[Pia]:
        return pias(self.economy, law, self._earnings(law))

    def _earnings(self, law: Law) -> Earnings:
        now, ranked = awarded(self.economy, _PIA_OF.get(self.kind, "disabled"))
        shares = ranked + top_ups(self.economy) if self.kind == "retired" else ranked
        aime = self._over_years(now, law)
        mean = (aime @ shares)[:, None]
        if self.taxes.added is not None and self.taxes.dropped is not None:
            # The pay at each rank is that of the AIME at that rank.
            own, pay, part = _by_rank(ranked, distribution(self.economy.model)[1])
            dropped, added = (self._careers() @ v for v in (self.taxes.dropped, self.taxes.added))
            aime = aime[:, own] * (1 - dropped[:, pay])
            # Added pay is as much for every kind, whatever weight its top-ups give the top ranks.
            shares = shares[own] * part
            scale = (ranked[own] * part) @ added[-1, pay] / (shares @ added[-1, pay] or 1)
            aime += mean * added[:, pay] * (scale or 1)
        fall, credited = self.taxes.wage_fall, self.taxes.credited
        if not (fall.any() or credited.any()):
            return Earnings(aime, shares)
        # Against a lower wage index, unchanged pay counts for more; but the bend points fall.
        return Earnings(
            aime,
            shares,
            credit=mean * self._over_career(credited),
            lift=self._over_career(fall / (1 - fall)),
            level=1 - np.append(np.zeros(INDEX_LAG), fall)[:-INDEX_LAG, None],
        )

    def _over_years(self, aime: Array, law: Law) -> Array:
        """By cohort: AIMEs over the law's computation years. The disabled have their own."""
        model, years = self.economy.model, law.computation_years
        counted = model.law.computation_years
        if self.kind in ("disabled", "converted") or (years == counted).all():
            return aime[None, :]
        factors = (counted + model.fitted["computation_years"].value * (years - counted)) / years
        career = model.earners["medium"][: model.law.earliest_age]
        for fewer in np.unique(years[years < counted]):
            factors[years == fewer] = best_years(career, fewer) / best_years(career, counted)
        return np.asarray(np.minimum(aime * factors[:, None], self.economy.highest))

    def _careers(self) -> Array:
        """By cohort and year: that year's share of a career's pay, for the kind's usual onset."""
        weights, count = self._weights(), len(self.economy.cohorts)
        awards = self.economy.model.award_dollars["disabled"][self.onsets] + 1e-9
        career = np.concatenate([[0], weights @ awards / awards.sum(), np.zeros(count)])
        return np.asarray(career[np.maximum(np.arange(count)[:, None] - np.arange(count), 0)])

    def _weights(self) -> Array:
        """By years before eligibility, from 1, and by onset: the share of a career's pay."""
        profile = self.economy.population.earnings.sum(axis=0)
        back = np.arange(1, self.onsets.max() + 1)
        ages = self.onsets - back[:, None]
        weights = np.where(ages >= 0, profile[ages], 0) + 1e-12 * (back == 1)[:, None]
        return np.asarray(weights / weights.sum(axis=0))

    def _over_career(self, values: Array) -> Array:
        """By cohort and onset: a yearly series' mean over a working life."""
        weights = self._weights()
        worked = np.arange(len(values))[:, None] - np.arange(1, len(weights) + 1)
        return np.asarray(np.where(worked >= 0, values[worked], 0) @ weights)

    def claims(self, law: Law, at: Dates) -> Claims:
        model = self.economy.model
        if self.kind == "retired":
            return claiming.of_retired(model, law, at)
        if self.kind == "widow":
            return claiming.of_widows(model, law, at)
        if self.kind == "survivor":
            return Claims()
        # The disabled pass to the retirement fund at their own cohort's retirement age.
        turned_62 = np.clip(at.year - at.age + model.law.earliest_age, 0, len(law.years) - 1)
        ages = self.laws["retired"].retirement_age[turned_62]
        return Claims(as_disabled=np.clip(ages - at.age, 0, 1))

    def borne(self) -> Amount:
        if self.kind == "converted":
            return np.asarray(np.clip((self.onsets - _WORK_FROM) / _WORK_YEARS, 0, 1))
        return 0.0 if self.kind == "disabled" else 1.0

    def colas(self, law: Law, at: Dates) -> Amount:
        if self.kind != "converted" or np.array_equal(law.cola, self.laws["disabled"].cola):
            return super().colas(law, at)
        retired = at.year - np.maximum(at.age - round(self.economy.retirement_age), 0)
        index, earlier = cola_index(law), cola_index(self.laws["disabled"])
        return np.asarray(index[at.year] / index[retired] * earlier[retired] / earlier[at.cohort])


def _by_rank(shares: Array, others: Array) -> tuple[Array, Array, Array]:
    """Two rising distributions paired by rank: a pair's two points, and its part of the first."""
    ends = [np.cumsum(weights) / weights.sum() for weights in (shares, others)]
    cuts = np.union1d(*ends)
    sizes = np.diff(cuts, prepend=0)
    own, other = (np.minimum(np.searchsorted(e, cuts - sizes / 2), len(e) - 1) for e in ends)
    return own, other, sizes / np.bincount(own, sizes)[own]
