"""Levers on US law: a law for each group of beneficiaries, two funds, and a taxable maximum."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ssfund.core.ledger import Amount, Array, percent_of
from ssfund.core.projection import SINGLE_FUNDS, Projection, payroll_tax_of, tax_base_of
from ssfund.core.remarks import Remark, routine
from ssfund.demography.cohorts import Drivers
from ssfund.demography.model import AGES
from ssfund.reforms.levers.change import WHO, Change, Figure
from ssfund.reforms.levers.effect import Effect
from ssfund.reforms.levers.law import Law, UsLaw

from .benefit import Indexing
from .economy import Economy
from .formula import us_indexing
from .outgo import Payments
from .pay import Taxes, taxes_under
from .reform import Reform
from .us_cells import us_cells
from .workers import Laws, benefits_in

# The data's payroll tax may differ from the law's by this many points without a warning.
_RATE_TOLERANCE = 0.2


@dataclass(frozen=True, eq=False)
class UsReform(Reform):
    """Levers on a reform model."""

    outlook: Economy

    @cached_property
    def laws(self) -> Laws:
        """The amended law for each of `WHO`. Groups with the same levers share one."""
        laws: dict[str, UsLaw] = {}
        by_levers: dict[tuple[bool, ...], UsLaw] = {}
        for group in WHO:
            applies = tuple(lever.is_for(group) for lever in self.levers)
            if applies not in by_levers:
                by_levers[applies] = self._law_under([x for x in self.levers if x.is_for(group)])
            laws[group] = by_levers[applies]
        return laws

    def _law_under(self, levers: Sequence[Change]) -> UsLaw:
        """The law under some levers. It is checked, unless they are only a part of a package."""
        if self.is_part:
            return self.outlook.law_under(levers)
        return self.outlook.checked_law_under(levers)

    @cached_property
    def taxes(self) -> Taxes:
        """What the levers on the maximum bring in. They are the same in every group's law."""
        return taxes_under(self.outlook.model, self.laws["retired"])

    def payments(self) -> list[Payments]:
        economy = self.outlook
        cells = us_cells(economy)
        benefits = benefits_in(cells, economy, self.laws, self.taxes)
        kinds = zip(cells, benefits, _outgo_per_dollar(economy), strict=True)
        return [
            Payments(own, part, per_dollar) for own, parts, per_dollar in kinds for part in parts
        ]

    def indexing(self, drivers: Drivers) -> Mapping[Law, Indexing]:
        future = self.outlook.with_drivers(drivers)
        return {law: us_indexing(self.outlook, law, future) for law in set(self.laws.values())}

    def effect(self, fund: str) -> Effect:
        """With the levers on taxes. Each fund's tax on benefits follows its own outgo."""
        effect = replace(
            super().effect(fund),
            tax_base=self.taxes.tax_base[AGES:],
            other_income=self._new_taxes[AGES:] * self._share_of_payroll_tax(fund),
        )
        oasi_share = self._oasi_share_of_benefit_tax(fund)
        if oasi_share is None:
            return effect
        di = self.outgo.factor("DI")
        return replace(effect, benefit_tax=di + oasi_share * (self.outgo.factor("OASI") - di))

    @property
    def _new_taxes(self) -> Array:
        """What the taxes that have their own rate bring in, in points of payroll."""
        points = 100 * self.taxes.surtax
        investment_tax = self.laws["retired"].investment_tax
        if investment_tax is None:
            return points
        reached = self.outlook.model.fitted.get("investment_tax")
        return np.asarray(points + investment_tax * (1 if reached is None else reached.value))

    def taxed_by_age(self, fund: str) -> Array:
        oasi_share = self._oasi_share_of_benefit_tax(fund)
        if oasi_share is None:
            return self.by_age(fund)
        di_share_of_outgo = self.outgo.current_di_share[:, None].clip(1e-12)
        oasi = oasi_share * self.by_age("OASI") / (1 - di_share_of_outgo)
        di = (1 - oasi_share) * self.by_age("DI") / di_share_of_outgo
        return np.asarray(oasi + di)

    def _oasi_share_of_benefit_tax(self, fund: str) -> float | None:
        """OASI's share of the tax on benefits; None for one fund, or if it is unknown."""
        percent = self.outlook.model.oasi_share_of_benefit_tax
        return percent / 100 if percent and fund not in SINGLE_FUNDS else None

    def _share_of_payroll_tax(self, fund: str) -> Amount:
        """A fund's share of the payroll tax in each year, under current law."""
        if fund not in SINGLE_FUNDS:
            return 1.0
        model = self.outlook.model
        oasi = model.oasi_rate(self.outlook.years) / model.law.payroll_tax
        return oasi if fund == "OASI" else 1 - oasi

    def notes(self) -> list[str]:
        model = self.outlook.model
        names = {lever.name for lever in self.levers}
        notes = [
            routine(f"Levers are scored by the reform model {model.name}, not by SSA's actuaries.")
        ]
        notes += [
            routine(f"{name} rests on one constant that was fitted to SSA's score of {fitted.to}.")
            for name, fitted in model.fitted.items()
            if name in names
        ]
        return notes + [note for x in self.levers for note in x.us_notes(self._law_of(x))]

    def _law_of(self, lever: Change) -> UsLaw:
        """The law of one of the groups that a lever applies to."""
        return self.laws[lever.who[0] if lever.who else "retired"]

    def range_warnings(self, lever: Change) -> Iterator[str]:
        yield from lever.us_range_warnings(self._law_of(lever))
        if known_error := lever.known_errors().get(Figure.ALL):
            yield known_error

    def warnings(self, data: Projection) -> list[str]:
        return super().warnings(data) + self._tax_rate_warnings(data)

    def _tax_rate_warnings(self, data: Projection) -> list[str]:
        """Warn if newly taxed pay would bear a rate, implied by the data, that is not the law's."""
        if data.income is None or (self.taxes.tax_base == 1).all():
            return []
        model = self.outlook.model
        legal = model.law.payroll_tax
        if data.fund in SINGLE_FUNDS:
            oasi = float(model.oasi_rate(data.years)[-1])
            legal = oasi if data.fund == "OASI" else legal - oasi
        implied = float(percent_of(payroll_tax_of(data), tax_base_of(data))[-1])
        if abs(implied - legal) < _RATE_TOLERANCE:
            return []
        statement = (
            f"{data.name} implies a payroll tax of {implied:.1f}% in {data.last_year}, and the "
            f"law's is {legal:g}%. Newly taxed pay bears the first."
        )
        advice = "If income holds the tax on benefits or other income, give each its own column."
        return [Remark(statement, advice=advice)]


@lru_cache(maxsize=4)
def _outgo_per_dollar(economy: Economy) -> list[Array]:
    """For each kind of cell, the share of the year's outgo that a dollar of benefit stands for."""
    law = economy.law_under(())
    all_cells = us_cells(economy)
    # Current law gives the same benefits in every year, so the first year stands for all.
    first_year = [replace(cells, share=cells.share[:1]) for cells in all_cells]
    taxes = taxes_under(economy.model, law)
    benefits = benefits_in(first_year, economy, dict.fromkeys(WHO, law), taxes)
    per_dollar = []
    for cells, (benefit,) in zip(all_cells, benefits, strict=True):
        amount = benefit.amount(Indexing.none(law))
        per_dollar.append(cells.share / np.where(amount > 0, amount, np.inf))
    return per_dollar
