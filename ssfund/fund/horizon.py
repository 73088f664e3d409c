"""Valuation periods, and the rates at which the years after a horizon run."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ssfund.core.base import Base
from ssfund.core.errors import SsfundError, listed, whole
from ssfund.core.ledger import Amount, EndCondition
from ssfund.core.projection import Projection, changed_in, position
from ssfund.core.remarks import Remark

from .accounts import yearly_growth

PERIODS = (25, 50, 75)
EXTENDED_YEARS = 300
# One year's growth may be a step of rounding. Over this many years it is a trend.
_TREND_WINDOW = 10
# The window decides an answer that it moves by this many points, and by this share of it.
_WINDOW_POINTS, _WINDOW_SHARE = 0.05, 0.25


def summary_years(projection: Projection) -> int:
    """The valuation period: 75 years, or the whole of a shorter projection."""
    return min(len(projection), PERIODS[-1])


@dataclass(frozen=True)
class Horizon:
    """A horizon's position, and the yearly factors at which the tail after it runs.

    A change's steps are no part of that growth. `phasing_in` names those that have more to come.
    """

    last: int
    window: int
    interest: float
    outgo_growth: float
    payroll_growth: float
    year: int
    phasing_in: tuple[str, ...]

    @classmethod
    def of(cls, projection: Projection, year: int | None, window: int) -> "Horizon":
        """The horizon `year`, with growth averaged over the `window` years up to it."""
        last = position(projection, "--year", year, default=-1)
        if last == 0:
            raise SsfundError(
                f"must be after {year}, the first year of {projection.name}", about="--year"
            )
        window = whole("--growth-window", window, 1, last, f"the data starts {last} years before")
        for name, flow in ((projection.base, projection.payroll), ("outgo", projection.outgo)):
            if not flow[[last - window, last]].all():
                raise SsfundError(
                    f"{projection.name} has no {name} at the horizon, {projection.years[last]}, or "
                    "just before, so it has no growth to carry on",
                    advice="give another --year",
                    flags=("--year",),
                )
        changed = changed_in(projection)
        return cls(
            last,
            window,
            1 + float(projection.interest_rate[last]) / 100,
            float(yearly_growth(projection.outgo / changed.steps, last, window)),
            float(yearly_growth(projection.payroll, last, window)),
            projection.first_year + last,
            tuple(
                name for name, end in changed.phase_in_ends if end > projection.first_year + last
            ),
        )

    @property
    def flat_ratio(self) -> EndCondition:
        """The fund grows as fast as outgo in the horizon year (A.12)."""
        return EndCondition(carry=self.outgo_growth)

    def warnings(self, advice: str = "") -> list[str]:
        """Warn of changes whose later steps the years after the horizon leave out."""
        if not self.phasing_in:
            return []
        names = listed(self.phasing_in)
        return [
            Remark(
                f"The effect of {names} is still phasing in at the horizon, {self.year}. The tax "
                "that lasts leaves out what is still to come.",
                advice=advice,
            )
        ]

    def describe(self, base: Base) -> str:
        """The rates that the tail rests on."""
        return (
            f"After the horizon interest is {100 * (self.interest - 1):.2f}%, outgo grows "
            f"{100 * (self.outgo_growth - 1):.2f}% and {base.name} "
            f"{100 * (self.payroll_growth - 1):.2f}% a year."
        )


def window_warnings(
    projection: Projection, horizon: Horizon, name: str, rise_at: Callable[[Horizon], Amount]
) -> list[str]:
    """Warn if a longer window of growth would change the tax rise of that `name` a great deal."""
    window, start = min(_TREND_WINDOW, horizon.last), max(horizon.last - _TREND_WINDOW, 0)
    if horizon.window >= window or not (projection.payroll[start] and projection.outgo[start]):
        return []
    own = float(rise_at(horizon))
    longer = float(rise_at(Horizon.of(projection, horizon.year, window)))
    if math.isnan(own) or abs(longer - own) <= max(_WINDOW_POINTS, _WINDOW_SHARE * abs(own)):
        return []
    other = "has no finite answer" if math.isnan(longer) else f"is {longer:z.2f}"
    years = "one year" if horizon.window == 1 else f"{horizon.window} years"
    statement = (
        f"The {name} turns on how growth is measured. From the {years} to {horizon.year} it is "
        f"{own:z.2f}, and from the last {window} years it {other}. A short window can take "
        "rounding for a trend."
    )
    advice = f"Compare --growth-window {window}."
    return [Remark(statement, advice=advice, flags=("--growth-window",))]
