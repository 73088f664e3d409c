"""What levers do to a projection, whether they are on US law or on a country's scheme."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ssfund.core.errors import listed
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection, changed_in
from ssfund.demography.cohorts import Drivers
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.effect import Effect
from ssfund.reforms.levers.law import Law

from .benefit import Indexing
from .outgo import Outgo, Payments
from .outlook import Outlook
from .response import response_to_paths
from .timing import Timing, timings


@dataclass(frozen=True, eq=False)
class Reform(ABC):
    """Levers under one outlook. All act on the same cells, so a package has its interactions.

    A reform that `is_part` of a package is not checked, since one lever may need another to stand.
    """

    outlook: Outlook
    levers: tuple[Change, ...]
    is_part: bool = False

    @abstractmethod
    def payments(self) -> list[Payments]:
        """Each kind's cells, with their benefit under the amended law."""

    @abstractmethod
    def indexing(self, drivers: Drivers) -> Mapping[Law, Indexing]:
        """Each amended law's factors of indexing, on the outlook's own drivers or random ones."""

    @abstractmethod
    def range_warnings(self, lever: Change) -> Iterator[str]:
        """A lever's own warnings on the amended law."""

    @abstractmethod
    def notes(self) -> list[str]:
        """What a reader should know of the model."""

    @cached_property
    def outgo(self) -> Outgo:
        """The reformed outgo on the outlook's own path."""
        return Outgo(self.payments(), self.indexing(self.outlook.drivers))

    @property
    def is_indexed(self) -> bool:
        """Whether any benefit follows an indexing rule."""
        return any(law.is_indexed.any() for law in self.outgo.indexing)

    @property
    def follows_heads(self) -> bool:
        """Whether any such rule needs the workers and the pensioners."""
        return any(law.demographic_indexing is not None for law in self.outgo.indexing)

    def effect(self, fund: str) -> Effect:
        """What the levers do to a fund's flows. Its tax on benefits follows its outgo."""
        outgo = self.outgo.factor(fund)
        trend = np.ones(len(outgo))
        if self.is_indexed:
            steps = self.outgo.without_trends().factor(fund)
            np.divide(outgo, steps, out=trend, where=steps > 0)
        return Effect(outgo=outgo, benefit_tax=outgo, trend=trend)

    def by_age(self, fund: str) -> Array:
        """A fund's reformed outgo by year and age, as a share of all outgo under current law."""
        return self.outgo.by_age(fund)

    def taxed_by_age(self, fund: str) -> Array:
        """Weights for a fund's tax on benefits, by year and age."""
        return self.by_age(fund)

    def response(self, fund: str) -> Callable[[Drivers], Array] | None:
        """A function from random drivers to reformed outgo, or None if no benefit is indexed.

        It gives that outgo as a share of current law's, with the shape (years, paths).
        """
        if not self.is_indexed:
            return None
        return response_to_paths(self.outgo.payments, fund, self.indexing)

    def only(self, levers: Sequence[Change]) -> Self:
        """The reform that only some of these levers would make."""
        if len(levers) == len(self.levers):
            return self
        return replace(self, levers=tuple(levers), is_part=True)

    @cached_property
    def _timings(self) -> list[Timing]:
        return timings(self.outlook, self.levers)

    def phase_in_ends(self) -> list[tuple[str, int]]:
        """Each lever's name, and the last year in which it is still phasing in."""
        return [(timing.lever.name, timing.phase_in_end) for timing in self._timings]

    def backdated(self) -> list[Change]:
        """The levers that change the law before the first year."""
        return [timing.lever for timing in self._timings if timing.is_backdated]

    def warnings(self, data: Projection) -> list[str]:
        """Where the levers leave the model's range, do nothing, or do not fit the data."""
        warnings: list[str] = []
        for timing in self._timings:
            warnings += self.range_warnings(timing.lever)
            warnings += timing.idle_warnings(data.fund, self._has_effect)
        held = [name for name, _ in changed_in(data).phase_in_ends]
        if held or data.tax_base is not None:
            warnings.append(
                f"{data.name} already holds {listed(held or ['a change to the tax base'])}. Levers "
                "are scored as if on current law, so one that sets the same thing counts twice."
            )
        return warnings

    def _has_effect(self, lever: Change, fund: str) -> bool:
        """Whether one lever alone moves any of a fund's flows."""
        effect = self.only([lever]).effect(fund)
        moves = (effect.outgo != 1, effect.tax_base != 1, effect.other_income != 0)
        return any(np.any(moved) for moved in moves)
