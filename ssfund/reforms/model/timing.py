"""When each lever changes the law, and whether it does anything."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import SINGLE_FUNDS
from ssfund.reforms.levers.change import Change, idle_warning

from .outlook import Outlook


@dataclass(frozen=True, eq=False)
class Timing:
    """The years in which a lever alone changes the law, beside the years of payment."""

    lever: Change
    years_changed: Array
    first_year: int
    last_year: int

    @property
    def is_backdated(self) -> bool:
        """Whether it changes the law before the first year."""
        return bool((self.years_changed < self.first_year).any())

    @property
    def phase_in_end(self) -> int:
        """The last year in which it is still working its way into outgo."""
        later_dates = [year for year in self.lever.dates() if year > self.last_year]
        last_step = max([*self.years_changed, *later_dates], default=0)
        return int(last_step) + self.lever.outgo_lag()

    def idle_warnings(self, fund: str, has_effect: Callable[[Change, str], bool]) -> list[str]:
        """Warn if the lever does nothing to a fund, and say why. `has_effect` is slow to call."""
        lever = self.lever
        if not len(self.years_changed):
            return [idle_warning(f"{lever.name} leaves the law as it is, so it changes nothing.")]
        if self.years_changed[0] >= self.last_year - 1 and not has_effect(lever, fund):
            return [f"{lever.name} starts too late to change anything by {self.last_year}."]
        if (lever.who or fund in SINGLE_FUNDS) and not has_effect(lever, fund):
            whom = f"anyone whom {fund} pays" if fund in SINGLE_FUNDS else "those it is for"
            return [idle_warning(f"{lever.name} does not affect {whom}, so it changes nothing.")]
        return []


def timings(outlook: Outlook, levers: Sequence[Change]) -> list[Timing]:
    """Each lever's timing. The law runs a year past the last, to show a lever that still moves."""
    first_year = int(outlook.years[0])
    last_year = int(outlook.years[-1])
    years = np.append(outlook.cohorts, last_year + 1)
    current = outlook.law_under((), years)
    changed = (outlook.law_under([lever], years).years_changed(current) for lever in levers)
    return [
        Timing(lever, years_changed, first_year, last_year)
        for lever, years_changed in zip(levers, changed, strict=True)
    ]
