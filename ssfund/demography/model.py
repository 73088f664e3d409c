"""The inputs of the population model. Arrays by age have the shape (sex, age), men first."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.schedule import Schedule

SEXES = ("male", "female")
AGES = 111
MORTALITY_PATHS = ("trustees", "lee-carter")


@dataclass(frozen=True)
class Assumptions:
    """Departures from a model's central path. Whatever is left empty stays central."""

    fertility: Schedule = field(default_factory=dict)
    net_immigration: Schedule = field(default_factory=dict)
    life_expectancy_65: Mapping[str, Schedule] = field(default_factory=dict)
    wage_growth_change: Schedule = field(default_factory=dict)
    mortality: str = "trustees"

    def __hash__(self) -> int:
        """Schedules are dicts, which have no hash of their own."""
        schedules = (self.fertility, self.net_immigration, self.wage_growth_change)
        by_sex = (self.life_expectancy_65.get(sex, {}) for sex in SEXES)
        return hash((self.mortality, *(frozenset(s.items()) for s in (*schedules, *by_sex))))

    @property
    def is_central(self) -> bool:
        """Whether nothing departs from the central path."""
        return not self.moved

    @property
    def moved(self) -> dict[str, Any]:
        """Those that depart from it, by name."""
        central = vars(Assumptions())
        return {name: value for name, value in vars(self).items() if value != central[name]}


@dataclass(frozen=True)
class Arma:
    """A departure x from a central path: x(t) = ar · x(t−1) + e(t) + ma · e(t−1), e ~ N(0, sd²)."""

    ar: float
    sd: float
    ma: float = 0.0


@dataclass(frozen=True)
class Shift:
    """A fall and a rise in an assumption, and the years over which each is reached."""

    down: float
    up: float
    years: int = 0


@dataclass(frozen=True, eq=False)
class Mortality:
    """Lee-Carter death rates m(x, t) = rates(x) · exp(b(x) · k(t)), with k = 0 in `year`.

    k is a random walk; `drift` and `sd` are by sex, and `correlation` is between the sexes.
    """

    year: int
    rates: Array
    b: Array
    drift: Array
    sd: Array
    correlation: float


@dataclass(frozen=True)
class Origin:
    """What a country's model rests on, for the words that go with its results.

    `given` has the keys that the scheme sets, such as "earnings" and "central.fertility". `lacks`
    is the error for a scheme that has too few facts for payroll and outgo. `flat_pensions` is
    whether the scheme says that every age draws the same.
    """

    country_name: str = ""
    given: frozenset[str] = frozenset()
    lacks: SsfundError | None = None
    flat_pensions: bool = False


@dataclass(frozen=True, eq=False)
class PopulationModel:
    """A population in the middle of `first_year`, and all that moves it.

    People are in thousands and economic rates in percent. `birth_pattern` (by the mother's age)
    and `immigrant_pattern` each sum to 1. `wage_indexation` is the share of real wage growth that
    a pension gets after the `indexing_age`. `country` is an ISO code. `turnover` is the yearly
    migrants by age who come and go whatever the net total; it sums to zero. A model that was
    carried forward to its `first_year` keeps the one that it was `carried_from`.
    """

    name: str
    source: str
    first_year: int
    last_year: int
    population: Array
    mortality: Mortality
    birth_pattern: Array
    boys_per_girl: float
    immigrant_pattern: Array
    earnings: Array
    benefits: Array
    indexing_age: int
    central: Assumptions
    real_wage_growth: float
    real_interest: float
    inflation: float
    random_fertility: Arma
    fertility_bounds: tuple[float, float]
    random_wage_growth: Arma
    random_interest: Arma
    sensitivity: Mapping[str, Shift]
    pension_age: float | None = None
    wage_indexation: float = 0.0
    country: str = ""
    turnover: Array | None = None
    origin: Origin = Origin()
    carried_from: "PopulationModel | None" = None

    def require_scheme(self) -> None:
        """Refuse a country of which too little is known for payroll and outgo."""
        if self.origin.lacks is not None:
            raise copy(self.origin.lacks)

    @property
    def birth_shares(self) -> tuple[float, float]:
        """The shares of births that are boys and girls."""
        return self.boys_per_girl / (1 + self.boys_per_girl), 1 / (1 + self.boys_per_girl)
