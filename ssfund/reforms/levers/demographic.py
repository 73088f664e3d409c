"""A lever by which the law adjusts itself: pensions rise less when demography worsens."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import spans
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic, routine

from .benefits import BenefitLever
from .change import RETIREMENT_YEARS, Group, Needs, Today
from .law import Law, Outlook
from .phrases import points
from .settings import setting
from .slide import Slide

# The years of lag at each end of the change that a rule looks at.
_LAGS = {"workers": (5, 2), "dependency": (2, 1)}


@dataclass(frozen=True, kw_only=True)
class DemographicIndexing(BenefitLever):
    key = "demographic_indexing"
    group = Group.INDEXING
    title = "Demographic indexing"
    about = "Let benefits rise less when there are fewer workers to pay for them"
    main = ("extra",)
    example = "{start: 2030, follows: dependency, share: 25}"
    needs = Needs.POPULATION
    may_be_backdated = False

    start: int = setting("From", "year")
    end: int | None = setting("Last year", "year", default=None)
    follows: str = setting("Follows", "choice", choices=tuple(_LAGS))
    share: float = setting("Share of the change", "number", 0, 100, "%", default=100.0)
    extra: float = setting("And a further", "number", 0, 5, "points", default=0.0)
    new_pensions: bool = setting("New pensions too", "switch", default=True)
    least_rise: float = setting("Least yearly rise", "number", 0, 10, "%", default=0.0)

    @property
    def is_nil(self) -> bool:
        return not (self.share or self.extra)

    def words(self, data: Projection, today: Today) -> str:
        when = f"From {self.start}" if self.end is None else f"From {self.start} to {self.end}"
        change = {
            "workers": "the fall in the number of workers",
            "dependency": "the rise in the ratio of pensioners to workers",
        }[self.follows]
        parts = (
            [change if self.share == 100 else f"{self.share:g}% of {change}"] if self.share else []
        )
        if self.extra or not parts:
            parts.append(points(self.extra))
        by = " plus ".join(parts)
        whose = "new and current pensions" if self.new_pensions else "pensions already being paid"
        floor = f", but not below {self.least_rise:g}%" if self.least_rise else ""
        return f"{when}, each year's rise in {whose} is lowered by {by}{floor}"

    def settings_error(self) -> str:
        if self.end is not None and self.end < self.start:
            return f"ends in {self.end}, before its start in {self.start}"
        return ""

    def amend(self, law: Law) -> None:
        if self.is_nil:
            return
        law.demographic_indexing = self._slide
        law.is_indexed |= law.years >= self.start
        if self.end is not None:
            law.slide_steps = np.cumsum(self._is_in_force(law.years))

    def outgo_lag(self) -> int:
        return 0 if self.new_pensions else RETIREMENT_YEARS

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        fate = "carried forward to later years, until the rule ends"
        notes = [
            routine(
                "By itself, demographic_indexing never takes a pension down in money. What its "
                f"floor holds back is {fate if self.new_pensions else 'never taken later'}."
            )
        ]
        if self.start - _LAGS[self.follows][0] < loaded.first_year:
            notes.append(
                f"Where demographic_indexing looks back before {loaded.first_year}, it takes the "
                "population's first years instead."
            )
        return notes

    def range_warnings(self, law: Law) -> Iterator[str]:
        if 0 < self.share <= 1:
            share = self.share
            yield f"The share of demographic_indexing is in percent: {share:g} means {share:g}%."
        slide = self._slide(law.outlook, law)
        if not slide.in_force.any():
            return
        # The floor binds hardest on those who already drew a pension when the rule began.
        first, last = np.flatnonzero(slide.in_force)[[0, -1]]
        oldest = slide.levels[:, max(first - 1, 0)]
        is_held = slide.in_force & (np.maximum(oldest, slide.new) > slide.aim * (1 + 1e-9))
        if not self.new_pensions:  # nothing is carried forward, so only that year's step counts
            wanted = _steps(self.aim(law.outlook, law.years))
            is_held = _steps(slide.aim) > wanted * (1 + 1e-9)
        if is_held.any():
            statement = (
                f"In {spans(law.years[is_held])} some pensions rise too little to bear all of "
                "demographic_indexing, so its floor holds part of it back."
            )
            if self.new_pensions and slide.new[last] > slide.aim[last] + 0.0005:
                statement += (
                    f" New pensions in {law.years[last]} are at {100 * slide.new[last]:.1f}% of "
                    f"their level without it, and would be at {100 * slide.aim[last]:.1f}% with no "
                    "floor."
                )
            yield Remark(statement, topic=Topic.FLOOR)
        elif not self.is_nil and np.allclose(slide.aim, 1, rtol=0, atol=1e-9):
            yield (
                "On the central path the number of workers does not fall in those years, so "
                "demographic_indexing acts only in random futures."
            )

    def _is_in_force(self, years: Array) -> Array:
        return (years >= self.start) & (years <= (self.end or np.inf))

    def aim(self, outlook: Outlook, years: Array) -> Array:
        """The factor on pensions in each year, then on any path, if there were no floor.

            aim(t) = Π (1 − a(s)), over the years s up to t in which the rule is in force

            workers:     a(s) = share · (1 − (N(s − 2) / N(s − 5))^⅓) + extra, but at least 0
            dependency:  a(s) = share · (D(s − 1) / D(s − 2) − 1) + extra

        N counts workers, and D is pensioners over workers.
        """
        workers, pensioners = outlook.heads
        counted = workers if self.follows == "workers" else pensioners / workers
        far, near = _LAGS[self.follows]
        span = min(far - near, len(counted) - 1)
        growth = (counted[span:] / counted[:-span]) ** (1 / span) - 1
        in_force = self._is_in_force(years)
        growth = growth[np.clip(years[in_force] - far - outlook.years[0], 0, len(growth) - 1)]
        if self.follows == "workers":
            cut = np.maximum(self.extra - self.share * growth, 0)
        else:
            cut = self.extra + self.share * growth
        return _in_all_years(np.cumprod(np.maximum(1 - cut / 100, 0), axis=0), in_force)

    def _slide(self, outlook: Outlook, law: Law) -> Slide:
        """The rule with its floor.

        A rule for new pensions too takes what the floor holds back as soon as it can. One for
        pensions in payment alone never does.
        """
        in_force = self._is_in_force(law.years)
        aim = self.aim(outlook, law.years)[in_force]
        earlier = law.years[in_force] - 1
        # Transposed, so that a factor by year broadcasts over any paths.
        changed = law.cola[np.maximum(earlier - law.years[0], 0)]
        least = 1 + self.least_rise / 100
        colas = np.maximum((1 + outlook.current_colas(earlier).T / 100) * changed / least, 1)
        wages = np.maximum((1 + outlook.wage_rises(earlier).T / 100) / least, 1)
        risen, wages_risen = np.cumprod(colas, axis=-1), np.cumprod(wages, axis=-1)
        if self.new_pensions:
            new = np.maximum.accumulate(np.maximum(aim.T * wages_risen, 1), axis=-1) / wages_risen
        else:
            aim = np.cumprod(np.maximum(_steps(aim).T, 1 / colas), axis=-1).T
            new = np.ones_like(aim.T)
        return Slide(
            in_force=in_force,
            aim=_in_all_years(aim, in_force),
            new=_in_all_years(new.T, in_force),
            risen=_in_all_years(risen.T, in_force),
            ends=self.end is not None or not self.new_pensions,
            spares_new=not self.new_pensions,
        )


def _steps(factors: Array) -> Array:
    """Each year's own factor, from their running product with the year first. After 0 it is 1."""
    before = np.concatenate([np.ones((1, *factors.shape[1:])), factors[:-1]])
    return np.asarray(np.divide(factors, before, out=np.ones_like(factors), where=before > 0))


def _in_all_years(factors: Array, in_force: Array) -> Array:
    """Factors for the years in force, with 1 before them and the last held after."""
    with_one = np.concatenate([np.ones((1, *factors.shape[1:])), factors])
    return np.asarray(with_one[np.cumsum(in_force)])
