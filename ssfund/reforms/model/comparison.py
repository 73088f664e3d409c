"""Current law beside a scenario's changes, as they fall on single earners."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, listed, spans, whole
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark
from ssfund.demography.model import AGES
from ssfund.fund.accounts import Accounts
from ssfund.reforms.levers.change import Change, Unknown
from ssfund.reforms.levers.law import UsLaw
from ssfund.reforms.levers.scored import Provision

from .benefit import Indexing
from .earner import NAMING_AGE, Earner
from .economy import Economy
from .formula import us_indexing

# The years past the data that the last cohort may live.
YEARS_PAST_DATA = 46


class Pair(NamedTuple):
    """One set of figures under current law, and under the changes. What is unknown is NaN."""

    current: Array
    reformed: Array


@dataclass(frozen=True, eq=False)
class Comparison:
    """The law for retired workers and the fund's projection, without the changes and with them."""

    economy: Economy
    changes: Sequence[Change]
    current: Projection
    reformed: Projection

    def __post_init__(self) -> None:
        if self.current.fund == "DI":
            raise SsfundError(
                "DI pays no retirement benefit", advice="give --fund oasi, or leave it out"
            )

    @cached_property
    def _current_law(self) -> UsLaw:
        return self.economy.law_under(())

    @cached_property
    def _reformed_law(self) -> UsLaw:
        return self.economy.checked_law_under([c for c in self.changes if c.is_for("retired")])

    @cached_property
    def _reformed_indexing(self) -> Indexing:
        return us_indexing(self.economy, self._reformed_law, future=self.economy)

    @property
    def moves_the_maximum(self) -> bool:
        """Whether any pay above today's maximum is taxed."""
        return self._reformed_law.raises_maximum or self._reformed_law.has_threshold

    def line_above(self, earners: Sequence[Earner]) -> float | None:
        """The pay at which a new tax starts, or None if any of these earners reaches it.

        It is the lowest in their careers, in dollars at the first year's wages, to two digits.
        """
        law, economy = self._reformed_law, self.economy
        if not law.has_threshold:
            return None
        worked = earners[0].worked
        line = law.effective_threshold[worked - law.years[0]] * economy.maximum(worked)
        if any((earner.pay > line).any() for earner in earners):
            return None
        lowest = (line * economy.awi(economy.years[0]) / economy.awi(worked)).min()
        return float(f"{lowest:.2g}") if np.isfinite(lowest) else None

    def cohorts(self, years: Sequence[float]) -> list[int]:
        """The years of turning 65, checked and in order."""
        p = self.current
        why = f"the years of {p.name}"
        return sorted({whole("--year", year, p.first_year, p.last_year, why) for year in years})

    def claim_age(self, age: int) -> int:
        """Check an age at claim: it must lie from the earliest age to either law's latest age."""
        latest = max(self._current_law.latest_age.max(), self._reformed_law.latest_age.max())
        return whole("--claim-age", age, self.economy.model.law.earliest_age, int(latest))

    def _unknown(self, what: Unknown, earner: Earner) -> list[Change]:
        """The changes that may reach an earner's taxes or benefits, but cannot be followed."""
        return [
            change
            for change in self.changes
            if what in change.unknown_for_earners()
            and not change.spares(earner.eligible_in, earner.born + AGES - 1)
        ]

    def only_on_the_fund(self) -> list[str]:
        """The names of the changes that alter no retired worker's own taxes or benefits."""

        def amends_the_law(change: Change) -> bool:
            years = self.economy.law_under([change]).years_changed(self._current_law)
            return change.is_for("retired") and len(years) > 0

        return [
            c.name for c in self.changes if not c.unknown_for_earners() and not amends_the_law(c)
        ]

    def deflator(self, years: Array | int) -> Array:
        """The factor that turns those years' dollars into dollars of the first year."""
        cpi = self.economy.model.cpi
        return np.asarray(cpi(self.current.first_year) / cpi(years))

    def benefits(self, earner: Earner, ages: Array, in_january: bool = False) -> Pair:
        """A year's benefit at each age, or one month's, in the dollars of the time."""
        under = earner.january_benefits if in_january else earner.benefits
        current = under(self._current_law, Indexing.none(self._current_law), ages)
        if self._unknown(Unknown.BENEFITS, earner):
            return Pair(current, np.full(len(current), np.nan))
        return Pair(current, under(self._reformed_law, self._reformed_indexing, ages))

    def taxes(self, earner: Earner, with_di: bool = False) -> Pair:
        """Each year's payroll tax: OASI's part of today's or, `with_di`, the whole of it."""
        under = earner.whole_tax if with_di else earner.taxes
        current = under(self._current_law)
        if self._unknown(Unknown.TAXES, earner):
            return Pair(current, np.full(len(current), np.nan))
        return Pair(current, under(self._reformed_law))

    @cached_property
    def _payable(self) -> Pair:
        return Pair(*(Accounts.of(p).paid() / 100 for p in (self.current, self.reformed)))

    def payable(self, years: Array) -> Pair:
        """The share of benefits that can be paid in those years. After the data it is held."""
        return Pair(
            np.interp(years, self.current.years, self._payable.current, left=1),
            np.interp(years, self.current.years, self._payable.reformed, left=1),
        )

    def warnings(self, earners: Sequence[Earner], shown: Sequence[Unknown]) -> list[str]:
        """Why some of the reformed figures that are `shown` are empty."""
        warnings: list[str] = []
        for what in shown:
            by_year = {e.born + NAMING_AGE: self._unknown(what, e) for e in earners}
            unknown = [change for changes in by_year.values() for change in changes]
            years = sorted(year for year, changes in by_year.items() if changes)
            whom = ""
            if len(years) < len(by_year):
                whom = f" for those who turn {NAMING_AGE} in {spans(years)}"
            for why in dict.fromkeys(change.why_unknown for change in unknown):
                alike = [change for change in unknown if change.why_unknown == why]
                names = listed(change.name for change in alike)
                statement = f"The effect of {names} on an earner's {what} is unknown{whom}. {why}"
                warnings.append(Remark(statement, advice=_as_levers(alike)))
        too_young = {
            e.born + NAMING_AGE
            for e in earners
            if not (e.can_claim(self._reformed_law) or self._unknown(Unknown.BENEFITS, e))
        }
        if too_young:
            statement = (
                f"Under the reform those who turn {NAMING_AGE} in {spans(sorted(too_young))} "
                f"cannot claim at {earners[0].claim_age}."
            )
            warnings.append(Remark(statement, advice="Raise --claim-age.", flags=("--claim-age",)))
        return warnings


def _as_levers(changes: Sequence[Change]) -> str:
    """Advice to write any of SSA's provisions among some changes as the lever that matches it."""
    provisions = [change for change in changes if isinstance(change, Provision)]
    known = [f'{each.name} as "{each.as_lever}"' for each in provisions if each.as_lever]
    return f"Write {listed(known)}." if known else ""
