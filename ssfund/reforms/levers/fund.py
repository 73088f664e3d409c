"""Changes to the funds themselves: what they earn, and how they share the tax."""

from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import MissingSetting, SsfundError, spans
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection, changed_in
from ssfund.core.remarks import Remark, Topic, routine
from ssfund.core.schedule import Schedule
from ssfund.fund.accounts import Accounts

from .change import Change, Group, Today, idle_warning
from .effect import Effect
from .phrases import course, higher, movement, percent, points
from .settings import setting, yearly

# The standard deviation of large US companies' yearly returns in 1926-2000, in points. Source:
# Ibbotson Associates, Stocks, Bonds, Bills, and Inflation, 2001 Yearbook; second-hand.
_VOLATILITY = 20.2


def equities_in_debt(p: Projection, count: int) -> list[str]:
    """Warn if a fund that holds equities is in debt in any of its first `count` years."""
    return _yield_in_debt(p, count, "equities") if changed_in(p).equities.any() else []


def _yield_in_debt(p: Projection, count: int, what: str) -> list[str]:
    """Warn that a higher yield flatters the balance of a fund that is in debt."""
    if p.income is None or p.reserve is None:
        return []
    debt = p.years[:count][Accounts.of(p).in_debt()[:count]]
    if not len(debt):
        return []
    return [
        Remark(
            f"With no further change the fund is in debt in {spans(debt)}, and earns nothing then. "
            "Do not quote the balance, the unfunded obligation or a share of the gap as a gain "
            f"from {what}: they count a yield on money that the fund does not have.",
            topic=Topic.IDLE_YIELD,
        )
    ]


@dataclass(frozen=True, kw_only=True)
class Interest(Change):
    key = "interest"
    group = Group.FUND
    title = "Interest rate"
    about = "Raise or lower the yield that the fund earns"
    example = "{2030: 0.5}"
    stacks = True

    schedule: Schedule = setting("Change", "schedule", -100, 100, "points")

    def words(self, data: Projection, today: Today) -> str:
        return f"The fund's yield is {course(self.schedule, higher(points))}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        return Effect(interest=yearly(self.schedule, projection.years))

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        is_higher = max(self.schedule.values()) > 0
        return _yield_in_debt(changed, len(loaded), "a higher yield") if is_higher else []


@dataclass(frozen=True, kw_only=True)
class Equities(Change):
    key = "equities"
    group = Group.FUND
    title = "Invest in shares"
    about = "Hold part of the fund in equities, for a higher yield and more risk"
    main = ("share",)
    example = "{share: {2026: 0, 2041: 40}, real_return: 5.8}"

    share: Schedule = setting("Share of the fund", "schedule", 0, 100, "%")
    real_return: float = setting("Real return", "number", -10, 20, "%")
    volatility: float = setting("Volatility", "number", 0, 50, "points", default=_VOLATILITY)
    inflation: float | None = setting("Inflation", "number", -10, 100, "%", default=None)

    def words(self, data: Projection, today: Today) -> str:
        share = movement(self.share, percent, data.first_year, today=0)
        earns = f"at a real return of {self.real_return:g}% a year"
        return f"The fund's share in equities {share}, {earns}"

    def _price_growth(self, loaded: Projection, count: int) -> Array:
        """Each year's growth of prices, as a factor."""
        if self.inflation is not None:
            return np.full(count, 1 + self.inflation / 100)
        if loaded.cpi is None:
            raise MissingSetting(
                f"equities has a real return, and {loaded.name} has no cpi column",
                advice="add inflation to it, as in inflation: 2",
            )
        growth = loaded.cpi[1:] / loaded.cpi[:-1]
        return np.asarray(growth[np.clip(np.arange(count) - 1, 0, len(growth) - 1)])

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        """interest = s · (G − 100 − i),  risk² = ln(1 + (volatility / G)²)

        s is the share in equities, G is 100 + their return in money, and i the yield on bonds. The
        risk takes the G of the data's last year.
        """
        share = yearly(self.share, projection.years) / 100
        growth = (100 + self.real_return) * self._price_growth(loaded, len(projection))
        return Effect(
            interest=share * (growth - 100 - projection.interest_rate),
            equities=share * growth,
            equity_risk=float(np.log1p((self.volatility / growth[len(loaded) - 1]) ** 2) ** 0.5),
        )

    def notes(self, loaded: Projection, changed: Projection) -> list[str]:
        return [
            routine(
                "Equities are scored as a higher yield, which also discounts the future more. That "
                "puts no price on their risk, which only random futures show."
            )
        ]

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        warnings = []
        if 0 < max(self.share.values()) <= 1 or 0 < abs(self.real_return) < 0.2:
            warnings.append("The share and the return of equities are in percent: 0.4 means 0.4%.")
        if not any(self.share.values()):
            warnings.append(
                idle_warning("equities has no share above zero, so it changes nothing.")
            )
        warnings += equities_in_debt(changed, len(loaded))
        return warnings


@dataclass(frozen=True, kw_only=True)
class Reallocate(Change):
    key = "reallocate"
    group = Group.FUND
    title = "Move tax between funds"
    about = "Pass points of the payroll tax from DI to OASI; for --fund oasi or di"
    example = "{2027: 0.3}"

    # Neither fund can give more than the law now gives it.
    schedule: Schedule = setting("From DI to OASI", "schedule", -10.6, 1.8, "points")

    def words(self, data: Projection, today: Today) -> str:
        def moved(size: float) -> str:
            return f"{points(abs(size))} ({'DI to OASI' if size >= 0 else 'OASI to DI'})"

        return f"The payroll tax that is moved between the funds is {course(self.schedule, moved)}"

    def effect(self, projection: Projection, loaded: Projection) -> Effect:
        signs = {"OASI": 1, "DI": -1, "OASDI": 0}
        if loaded.fund not in signs:
            raise SsfundError(
                f"reallocate moves tax between the US funds OASI and DI, and {loaded.name} is "
                "neither",
                advice="the nearest change that works here is tax_rate",
            )
        return Effect(tax_rate=signs[loaded.fund] * yearly(self.schedule, projection.years))

    def warnings(self, loaded: Projection, changed: Projection) -> list[str]:
        if loaded.fund != "OASDI":
            return []
        advice = "See --fund oasi and --fund di."
        return [idle_warning("reallocate changes nothing in the combined funds.", advice)]
