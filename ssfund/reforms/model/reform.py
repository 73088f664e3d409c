"""Levers on the cells and on pay: what a reform does to each year's outgo and tax base."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ssfund.core.errors import SsfundError, listed
from ssfund.core.ledger import Array, percent_of
from ssfund.core.projection import SINGLE_FUNDS, Projection, changed_in, payroll_tax_of, tax_base_of
from ssfund.demography.cohorts import Drivers
from ssfund.demography.model import AGES
from ssfund.reforms.levers.change import WHO, Change, idle
from ssfund.reforms.levers.effect import Effect
from ssfund.reforms.levers.law import Law
from ssfund.reforms.levers.maximum import OnTheMaximum

from .benefit import Benefit, indexing
from .cells import Cells, outgo_cells
from .economy import Economy, Lives
from .pay import Taxes, taxes
from .workers import Workers


def amended(lives: Lives, changes: Sequence[Change], who: str, check: bool = True) -> Law:
    """Current law for one of `WHO`, with the changes that are for them."""
    law, own = lives.current_law(), [change for change in changes if change.is_for(who)]
    for change in own:
        change.amend(law)
    for change in reversed(own if check else []):
        if misfit := change.misfit(law):
            raise SsfundError(f"{change.place}: {misfit}")
    return law


@lru_cache(maxsize=4)
def _units(lives: Lives) -> list[Array]:
    current, ones = Reform(lives, ()), np.ones(len(lives.cohorts))
    amounts = (benefit.amount(ones, ones) for benefit in current.benefits)
    return [
        np.divide(cells.share, amount, out=np.zeros(cells.share.shape), where=amount > 0)
        for cells, amount in zip(current.cells, amounts, strict=True)
    ]


@dataclass(frozen=True, eq=False)
class Reform:
    """Every lever acts on the same cells, so a package carries its interactions."""

    lives: Lives
    levers: Sequence[Change]

    @cached_property
    def laws(self) -> dict[str, Law]:
        """The reformed law for each of `WHO`."""
        if not any(lever.who for lever in self.levers):
            return dict.fromkeys(WHO, amended(self.lives, self.levers, "retired"))
        return {who: amended(self.lives, self.levers, who) for who in WHO}

    @property
    def cells(self) -> list[Cells]:
        """Current law's outgo by kind, age and onset."""
        assert isinstance(self.lives, Economy)
        return outgo_cells(self.lives)

    @cached_property
    def taxes(self) -> Taxes:
        """What the levers on the maximum bring in, in each of the law's years."""
        assert isinstance(self.lives, Economy)
        return taxes(self.lives.model, self.laws["retired"])

    @cached_property
    def benefits(self) -> list[Benefit]:
        """The calculation for each kind of cell."""
        lives, found = self.lives, []
        assert isinstance(lives, Economy)
        for cells in self.cells:
            people = Workers(lives, cells.kind, cells.onsets, self.laws, self.taxes)
            found.append(Benefit(lives, self.laws[cells.who], people, cells.at))
        return found

    @property
    def units(self) -> list[Array]:
        """For each kind of cell, the share of outgo that a dollar of benefit stands for."""
        return _units(self.lives)

    def _paid(self, indexed: bool = True) -> Iterator[tuple[Benefit, Array, Array]]:
        """Each kind's cells as shares of the year's outgo under current law, and DI's part."""
        ones = np.ones(len(self.lives.cohorts))
        factors = {
            law: indexing(self.lives, law, self.lives) if indexed else (ones, ones)
            for law in set(self.laws.values())
        }
        for benefit, unit in zip(self.benefits, self.units, strict=True):
            paid = unit * benefit.amount(*factors[benefit.law])
            yield benefit, paid, paid * benefit.claims.by_di

    def by_age(self, fund: str) -> Array:
        """A fund's reformed outgo by year and age, as a share of all outgo under current law."""
        found = np.zeros((len(self.lives.years), AGES))
        for benefit, paid, by_di in self._indexed:
            own = {"DI": by_di, "OASI": paid - by_di}.get(fund, paid)
            found[:, benefit.at.age.ravel()] += own.sum(axis=2)
        return found

    def taxed_by_age(self, fund: str) -> Array:
        """Weights for the tax on benefits by year and age. Each fund's follows its own outgo."""
        if fund in SINGLE_FUNDS or (oasi := self._oasi_share_of_benefit_tax()) is None:
            return self.by_age(fund)
        di = self._disability_share()[:, None].clip(1e-12)
        return np.asarray(
            oasi * self.by_age("OASI") / (1 - di) + (1 - oasi) * self.by_age("DI") / di
        )

    def _oasi_share_of_benefit_tax(self) -> float | None:
        known = isinstance(self.lives, Economy) and self.lives.model.oasi_share_of_benefit_tax
        return known / 100 if known else None

    @cached_property
    def _indexed(self) -> list[tuple[Benefit, Array, Array]]:
        return list(self._paid())

    @property
    def _is_indexed(self) -> bool:
        return any(law.indexed.any() for law in self.laws.values())

    def _factors(self, paid: Iterable[tuple[Benefit, Array, Array]]) -> dict[str, Array]:
        """By year, the factor on the outgo of each single fund, and under "" of both."""
        both, di = np.sum([[v.sum(axis=(1, 2)) for v in parts] for _, *parts in paid], axis=0)
        share = self._disability_share()
        factors = {"": both, "OASI": (both - di) / (1 - share), "DI": di / np.maximum(share, 1e-12)}
        # Rounding in the shares is no change.
        return {fund: np.where(np.abs(f - 1) < 1e-12, 1, f) for fund, f in factors.items()}

    def _disability_share(self) -> Array:
        """By year, under current law."""
        shares = [cells.share.sum(axis=(1, 2)) for cells in self.cells if cells.kind == "disabled"]
        return shares[0] if shares else np.zeros(len(self.lives.years))

    def effect(self, fund: str) -> Effect:
        """The departures from a fund's projection. A fund's tax on benefits follows its outgo."""
        fund, factors = fund if fund in SINGLE_FUNDS else "", self._factors(self._indexed)
        outgo = taxed = factors[fund]
        trend = np.ones(len(outgo))
        if self._is_indexed:
            plain = self._factors(self._paid(indexed=False))[fund]
            trend = np.divide(outgo, plain, out=trend, where=plain > 0)
        surtax = 100 * self.taxes.surtax[AGES:]
        if isinstance(self.lives, Economy) and (model := self.lives.model).oasi_tax:
            oasi = model.oasi_rate(self.lives.years) / model.law.payroll_tax
            surtax *= {"OASI": oasi, "DI": 1 - oasi}.get(fund, 1)
        if not fund and (share := self._oasi_share_of_benefit_tax()) is not None:
            taxed = factors["DI"] + share * (factors["OASI"] - factors["DI"])
        return Effect(outgo, taxed, self.taxes.base[AGES:], trend, other_income=surtax)

    def response(self, fund: str) -> Callable[[Drivers], Array] | None:
        """For indexed benefits: the factor on outgo, by year and path, under random drivers.

        Outgo is linear in each cohort's two indexing factors, so four runs give it for any.
        """
        if not self._is_indexed:
            return None
        count, ones = len(self.lives.years), np.ones(len(self.lives.cohorts))
        corners: dict[tuple[Law, int, int], Array] = {}
        for benefit, unit in zip(self.benefits, self.units, strict=True):
            by_di = benefit.claims.by_di
            own = unit * {"DI": by_di, "OASI": 1 - by_di}.get(fund, 1)
            places = benefit.at.cohort + len(ones) * np.arange(count)[:, None, None]
            for p, q in ((0, 0), (0, 1), (1, 0), (1, 1)):
                paid = own * benefit.amount(p * ones, q * ones)
                sums = np.bincount(places.ravel(), paid.ravel(), count * len(ones))
                key = benefit.law, p, q
                corners[key] = corners.get(key, 0) + sums.reshape(count, -1)

        def factor(drivers: Drivers) -> Array:
            drawn = replace(self.lives, drivers=drivers)
            factors = {
                law: [f.reshape(len(ones), -1) for f in indexing(self.lives, law, drawn)]
                for law in set(self.laws.values())
            }
            total: Array = np.zeros(1)
            for (law, at_p, at_q), outgo in corners.items():
                p, q = factors[law]
                total = total + outgo @ ((p if at_p else 1 - p) * (q if at_q else 1 - q))
            return total

        return factor

    @cached_property
    def _moves(self) -> list[Array]:
        """For each lever alone, the years in which it moves the law, to one past the last."""
        current, found = self.lives.current_law(beyond=1), []
        for lever in self.levers:
            lever.amend(law := self.lives.current_law(beyond=1))
            found.append(law.moves(current))
        return found

    def settling(self) -> list[tuple[str, int]]:
        """The last year in which each lever is still phasing in."""
        last, found = self.lives.years[-1], []
        for lever, moves in zip(self.levers, self._moves, strict=True):
            later = [year for year in lever.dates() if year > last]
            found.append((lever.name, int(max([*moves, *later], default=0)) + lever.lag))
        return found

    def notes(self) -> list[str]:
        """What a reader should know of the model."""
        assert isinstance(self.lives, Economy)
        model, names = self.lives.model, {lever.name for lever in self.levers}
        return [f"Levers are scored by the reform model {model.name}, not by SSA's actuaries."] + [
            f"{name} rests on one constant that was fitted to SSA's score of {fitted.to}."
            for name, fitted in model.fitted.items()
            if name in names
        ]

    def warnings(self, data: Projection) -> list[str]:
        """Where the levers leave the model's range, do nothing, or do not fit the data."""
        found, fund, last = list[str](), data.fund, self.lives.years[-1]
        for lever, moves in zip(self.levers, self._moves, strict=True):
            found += lever.doubts(self.laws[(lever.who or ("retired",))[0]])
            if not len(moves):
                found.append(idle(f"{lever.name} leaves the law as it is, so it changes nothing."))
            elif moves[0] >= last - 1 and self._is_idle(lever, fund):
                found.append(f"{lever.name} starts too late to change anything by {last}.")
            elif (lever.who or fund in SINGLE_FUNDS) and self._is_idle(lever, fund):
                whose = f"anyone whom {fund} pays" if fund in SINGLE_FUNDS else "those it is for"
                found.append(idle(f"{lever.name} does not affect {whose}, so it changes nothing."))
        held = [name for name, _ in changed_in(data).settling]
        if held or data.tax_base is not None:
            found.append(
                f"{data.name} already holds {listed(held or ['a change to the tax base'])}. Levers "
                "are scored as if on current law, so one that sets the same thing counts twice."
            )
        return found + self._other_rate(data)

    def _other_rate(self, data: Projection) -> list[str]:
        """Warn if a wider base is taxed at a rate that the data implies and the law does not."""
        if data.income is None or not any(isinstance(x, OnTheMaximum) for x in self.levers):
            return []
        assert isinstance(self.lives, Economy)
        model = self.lives.model
        legal = model.law.payroll_tax
        if data.fund in SINGLE_FUNDS:
            oasi = float(model.oasi_rate(data.years)[-1])
            legal = oasi if data.fund == "OASI" else legal - oasi
        rate = float(percent_of(payroll_tax_of(data), tax_base_of(data))[-1])
        if abs(rate - legal) < 0.2 or (self.taxes.base == 1).all():
            return []
        return [
            f"{data.name} implies a payroll tax of {rate:.1f}% in {data.last_year}, and the law's "
            f"is {legal:g}%. Newly taxed pay bears the first. If income holds the tax on benefits "
            "or other income, give each its own column."
        ]

    def early(self, fund: str) -> tuple[list[Change], float]:
        """The levers that move the law before the first year, and their factor on its outgo."""
        moved = zip(self.levers, self._moves, strict=True)
        early = [lever for lever, moves in moved if len(moves) and moves[0] < self.lives.years[0]]
        return early, float(np.ravel(self._alone(early).effect(fund).outgo)[0]) if early else 1.0

    def _alone(self, levers: Sequence[Change]) -> "Reform":
        """Some of the levers. One on the ages needs the others to stand."""
        if len(levers) == len(self.levers):
            return self
        alone = replace(self, levers=levers)
        vars(alone)["laws"] = {who: amended(self.lives, levers, who, check=False) for who in WHO}
        return alone

    def _is_idle(self, lever: Change, fund: str) -> bool:
        effect = self._alone([lever]).effect(fund)
        return bool(np.all(effect.outgo == 1) and np.all(effect.tax_base == 1))
