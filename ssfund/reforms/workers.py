"""The people behind the cells: their spread of earnings, and when they claim."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..changes.law import Law
from ..ledger import Amount, Array
from . import claiming
from .benefit import Claims, Dates, cola_index
from .economy import Economy
from .formula import Earnings, Pia, awarded, mean_pia
from .model import INDEX_LAG
from .pay import Taxes

# A working life, for the share of it that came before a disability.
_WORK_FROM, _WORK_YEARS = 22, 40
# Whose PIAs each kind's benefits rest on.
_PIA_OF = {"retired": "retired", "widow": "men"}


@dataclass(frozen=True, eq=False)
class Workers:
    """One kind of cell. `laws` has the law for each of `WHO`, since a life can pass through two."""

    economy: Economy
    kind: str
    onsets: Array
    laws: Mapping[str, Law]
    taxes: Taxes

    def pias(self, law: Law) -> list[Pia]:
        earnings = self._earnings(law)
        formulas = [law.formula] if law.reformed is None else [law.formula, law.reformed]
        return [mean_pia(self.economy, law, formula, earnings) for formula in formulas]

    def _earnings(self, law: Law) -> Earnings:
        model = self.economy.model
        now, shares = awarded(self.economy, _PIA_OF.get(self.kind, "disabled"))
        aime, counted = now[None, :], model.law.computation_years
        if self.kind not in ("disabled", "converted") and (law.computation_years != counted).any():
            years = law.computation_years[:, None]
            aime = aime * (counted + model.fitted["computation_years"].value * (years - counted))
            aime /= years
        fall, credited = self.taxes.wage_fall, self.taxes.credited
        if not (fall.any() or credited.any()):
            return Earnings(aime, shares)
        # Against a lower wage index, unchanged pay counts for more; but the bend points fall.
        return Earnings(
            aime,
            shares,
            credit=(aime @ shares)[:, None] * self._over_career(credited),
            lift=self._over_career(fall / (1 - fall)),
            level=1 - np.append(np.zeros(INDEX_LAG), fall)[:-INDEX_LAG, None],
        )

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

    def borne(self, at: Dates) -> Amount:
        if self.kind == "converted":
            return np.asarray(np.clip((self.onsets - _WORK_FROM) / _WORK_YEARS, 0, 1))
        return 0.0 if self.kind == "disabled" else 1.0

    def colas(self, law: Law, at: Dates) -> Amount:
        index = cola_index(law)
        if self.kind != "converted" or np.array_equal(law.cola, self.laws["disabled"].cola):
            return np.asarray(index[at.year] / index[at.cohort])
        retired = at.year - np.maximum(at.age - round(self.economy.retirement_age), 0)
        earlier = cola_index(self.laws["disabled"])
        return np.asarray(index[at.year] / index[retired] * earlier[retired] / earlier[at.cohort])
