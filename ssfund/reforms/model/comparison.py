"""Current law beside a scenario's changes, as they fall on single earners."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssfund.core.errors import SsfundError, listed, spans, whole
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.fund.accounts import Accounts
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.law import Law

from .earner import NAMING_AGE, Earner
from .economy import Economy
from .reform import amended

# The years past the data that the last cohort may live.
OLD_AGE = 46


@dataclass(frozen=True, eq=False)
class Sides:
    """Methods that give a pair give current law's first. What is unknown is NaN."""

    economy: Economy
    changes: Sequence[Change]
    current: Projection
    reformed: Projection

    def __post_init__(self) -> None:
        if self.current.fund == "DI":
            raise SsfundError("DI pays no retirement benefit; give --fund oasi, or leave it out")

    @cached_property
    def laws(self) -> tuple[Law, Law]:
        """The law for retired workers."""
        return amended(self.economy, (), "retired"), amended(self.economy, self.changes, "retired")

    @property
    def moves_the_maximum(self) -> bool:
        """Whether any pay above today's maximum is taxed."""
        return bool((self.laws[1].top > 1).any() or np.isfinite(self.laws[1].above).any())

    def cohorts(self, years: Sequence[float]) -> list[int]:
        """The years of turning 65, checked and in order."""
        p, why = self.current, f"the years of {self.current.name}"
        return sorted({whole("--year", year, p.first_year, p.last_year, why) for year in years})

    def claim_age(self, age: int) -> int:
        """The age at claim, if either law gives credit up to it."""
        latest = max(int(law.latest_age.max()) for law in self.laws)
        return whole("--claim-age", age, self.economy.model.law.earliest_age, latest)

    def unknown(self, what: str) -> list[str]:
        """The changes whose effect on an earner's "benefits" or "taxes" is unknown."""
        return [change.name for change in self.changes if what in change.unknown]

    def benefits(self, earner: Earner, ages: Array) -> tuple[Array, Array]:
        """A year's benefit at each age, in the dollars of the time."""
        now, after = (earner.benefits(law, ages) for law in self.laws)
        return now, after * np.nan if self.unknown("benefits") else after

    def taxes(self, earner: Earner) -> tuple[Array, Array]:
        """Each year's tax."""
        now, after = (earner.taxes(law) for law in self.laws)
        return now, after * np.nan if self.unknown("taxes") else after

    @cached_property
    def _shares(self) -> list[Array]:
        both = map(Accounts.of, (self.current, self.reformed))
        return [np.where(each.in_debt(), each.payable() / 100, 1.0) for each in both]

    def payable(self, years: Array) -> list[Array]:
        """The share of benefits that income covers in those years. After the data it is held."""
        return [np.interp(years, self.current.years, share, left=1) for share in self._shares]

    def warnings(self, earners: Sequence[Earner], shown: Sequence[str]) -> list[str]:
        """Why some of the reformed figures that are `shown` are empty."""
        found = [
            f"The effect of {listed(names)} on an earner's {what} is unknown. "
            "Only a change in the law's own terms can be followed to one person."
            for what in shown
            if (names := self.unknown(what))
        ]
        early = {e.born + NAMING_AGE for e in earners if not e.can_claim(self.laws[1])}
        if early and not self.unknown("benefits"):
            found.append(
                f"Under the reform those who turn {NAMING_AGE} in {spans(sorted(early))} cannot "
                f"claim at {earners[0].claim_age}; raise --claim-age."
            )
        return found
