"""The frozen, validated value that every engine takes."""

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .base import BASES, Base
from .errors import MissingColumn, SsfundError, choice, number, whole
from .ledger import MID_YEAR, Array, Ledger

MAX_YEARS = 2000
# These two keep every discounted amount far inside the range of a float.
MAX_AMOUNT = 1e50
MAX_LOG_DISCOUNT = 400

AMOUNTS = ("payroll", "outgo", "income", "benefit_tax", "other_income", "tax_base", "gdp", "cpi")
SERIES = (*AMOUNTS, "interest_rate")
SINGLE_FUNDS = ("OASI", "DI")
FOLLOWED = ("payroll", "outgo")


class Changed(NamedTuple):
    """What changes did to a projection that its flows do not show, by year from `first_year`.

    `steps` is the factor on outgo that is no trend, as a phase-in is not. `transfers` is the share
    of other income that the changes added. `equities` is the part of 100 + the yield that is earned
    on equities, and `equity_risk` the standard deviation of their log return. `phase_in_ends` has
    the last year in which each change moves.
    """

    first_year: int
    steps: Array
    transfers: Array
    equities: Array
    equity_risk: float = 0.0
    phase_in_ends: tuple[tuple[str, int], ...] = ()


class _Before(NamedTuple):
    """The series of the projection that `dataclasses.replace` copies."""

    first_year: int
    payroll: Array
    outgo: Array
    tax_base: Array | None
    other_income: Array | None


@dataclass(frozen=True, eq=False)
class Projection:
    """A pension scheme's yearly flows, one value a year from `first_year`.

    Attributes:
        first_year: The valuation date is 1 January of this year.
        payroll: Taxable payroll under current law, W. Amounts may be in any one unit.
        outgo: Benefits and administration, O.
        interest_rate: Each year's effective yield, in percent.
        income: All income but interest.
        benefit_tax: The part of income that is tax on benefits.
        other_income: The part that is neither that nor payroll tax, such as a state subsidy.
        tax_base: What a tax rate applies to, if a reform makes it differ from payroll.
        reserve: The fund at the valuation date.
        gdp: Gross domestic product.
        cpi: A price index, for constant dollars.
        tax_timing: The share of the year still to run when payroll tax arrives.
        benefit_tax_timing: The same for tax on benefits.
        name: Labels results and messages.
        source: Where the figures come from.
        fund: The name of the fund.
        unit: The unit of the amounts.
        base: What stands in `payroll`: "payroll", "GDP" or "contributions".
        other_income_follows: What moves other income: "payroll" or "outgo".
        baseline: The official baseline that these figures are, such as "tr2026" or
            "tr2026#low-oasi". It decides which scored provisions and which models apply.
        notes: What was filled in or left out in reading.
        warnings: What looked wrong in reading.
        funded_ratios: For a funded plan, its table's own assets in percent of its liability. Each
            pair is a year and the ratio at that year's end.
    """

    first_year: int
    payroll: Array
    outgo: Array
    interest_rate: Array
    _: KW_ONLY
    income: Array | None = None
    benefit_tax: Array | None = None
    other_income: Array | None = None
    tax_base: Array | None = None
    reserve: float | None = None
    gdp: Array | None = None
    cpi: Array | None = None
    tax_timing: float = MID_YEAR
    benefit_tax_timing: float = MID_YEAR
    name: str = "projection"
    source: str = ""
    fund: str = ""
    unit: str = ""
    base: str = "payroll"
    other_income_follows: str = "payroll"
    baseline: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    funded_ratios: tuple[tuple[int, float], ...] = ()
    _changed: Changed | None = field(default=None, repr=False)
    _before: _Before | None = field(default=None, repr=False)
    _workbook: object = field(default=None, repr=False)  # SSA's, if it was read from that

    def __post_init__(self) -> None:
        first_year = whole(f"{self.name}: the first year", self.first_year, 0, 9999)
        object.__setattr__(self, "first_year", first_year)
        for word, known in (("base", BASES), ("other_income_follows", FOLLOWED)):
            chosen = choice(f"{self.name}: {word}", getattr(self, word), known)
            object.__setattr__(self, word, chosen)
        for column in SERIES:
            if column in ("tax_base", "other_income"):
                self._bring_along(column)
            if getattr(self, column) is not None or column in ("payroll", "outgo", "interest_rate"):
                object.__setattr__(self, column, self._checked(column))
        if self._before is not None:
            object.__setattr__(self, "_before", _series_of(self))
        if self.reserve is not None:
            number(f"{self.name}: the reserve", self.reserve, -MAX_AMOUNT, MAX_AMOUNT)
        number(f"{self.name}: the timing of payroll tax", self.tax_timing, 0, 1)
        number(f"{self.name}: the timing of tax on benefits", self.benefit_tax_timing, 0, 1)
        compounded = np.abs(np.cumsum(np.log1p(self.interest_rate / 100)))
        self._refuse(compounded > MAX_LOG_DISCOUNT, "interest compounds beyond any usable size")
        taxed = self.tax_on_benefits
        self._refuse((taxed >= self.outgo) & (taxed > 0), "benefit_tax must be less than outgo")
        if self.income is not None:
            excess = self.tax_on_benefits > self.income * (1 + 1e-9)
            self._refuse(excess, "benefit_tax is a part of income, but exceeds it")
            excess = payroll_tax_of(self) < -1e-9 * self.income
            self._refuse(excess, "other_income is a part of income, but exceeds the rest of it")

    def _bring_along(self, column: str) -> None:
        """A series that a copy leaves as it was follows the years and the unit of the others."""
        old, values = self._before, getattr(self, column)
        if old is None or values is None or values is not getattr(old, column):
            return
        rows = _same_years(self, old.first_year, len(values))
        payroll, outgo = (
            np.divide(new, was[rows], out=np.ones(len(self)), where=was[rows] > 0)
            for new, was in ((self.payroll, old.payroll), (self.outgo, old.outgo))
        )
        # Other income is a part of `income`, so it moves only when all the money does.
        moves = column == "tax_base" or np.allclose(payroll, outgo, rtol=1e-9, atol=0)
        object.__setattr__(self, column, values[rows] * payroll if moves else values[rows])

    def _checked(self, column: str) -> Array:
        try:
            values = np.array(getattr(self, column), dtype=float)
        except (TypeError, ValueError):
            raise SsfundError(f"{self.name}: {column} must be numbers") from None
        if values.ndim != 1 or len(values) != np.size(self.payroll):
            raise SsfundError(f"{self.name}: {column} must have one value for each year")
        whole(f"{self.name}: the number of years", len(values), 2, MAX_YEARS)
        self._refuse(~(np.abs(values) <= MAX_AMOUNT), f"{column} is missing or too large")
        if column == "interest_rate":
            unusable = (values <= -100) | (values > 1000)
            self._refuse(unusable, "interest_rate must be above -100 and at most 1000 percent")
        elif column in ("income", "benefit_tax", "other_income"):
            self._refuse(values < 0, f"{column} must not be negative")
        elif column in ("payroll", "outgo", "tax_base") and values.any():
            # A scheme may close to contributions, or pay nothing at first.
            self._refuse((values != 0) & (values < 1 / MAX_AMOUNT), f"{column} must be above zero")
        else:
            self._refuse(values < 1 / MAX_AMOUNT, f"{column} must be above zero")
        values.flags.writeable = False
        return values

    def _refuse(self, wrong: Array, cause: str) -> None:
        if wrong.any():
            raise SsfundError(
                cause, places=(f"{self.name}, year {self.first_year + wrong.argmax()}",)
            )

    def __len__(self) -> int:
        return len(self.payroll)

    @property
    def last_year(self) -> int:
        """The last year with data."""
        return self.first_year + len(self) - 1

    @property
    def years(self) -> Array:
        """Every calendar year."""
        return np.arange(self.first_year, self.last_year + 1)

    @property
    def tax_on_benefits(self) -> Array:
        """`benefit_tax`, or zeros where the data has none."""
        return np.zeros(len(self)) if self.benefit_tax is None else self.benefit_tax

    @cached_property
    def _ledger(self) -> Ledger:
        return Ledger(self.interest_rate)


def _same_years(p: Projection, first_year: int, count: int) -> Array:
    """Where a projection's years stand in an earlier copy's series. The last is held."""
    shift = p.first_year - first_year if len(p) != count else 0
    return np.clip(np.arange(len(p)) + shift, 0, count - 1)


def changed_in(p: Projection) -> Changed:
    """What changes did in each of a projection's own years."""
    if (known := p._changed) is None:
        return Changed(p.first_year, np.ones(len(p)), *np.zeros((2, len(p))))
    rows = _same_years(p, known.first_year, len(known.steps))
    return known._replace(
        first_year=p.first_year,
        steps=known.steps[rows],
        transfers=known.transfers[rows],
        equities=known.equities[rows],
    )


def _series_of(p: Projection) -> _Before:
    return _Before(p.first_year, p.payroll, p.outgo, p.tax_base, p.other_income)


def for_users(p: Projection) -> Projection:
    """A projection whose `tax_base` and `other_income` follow the rest into a copy.

    A program need not know of them, then, to change the unit or the years.
    """
    return replace(p, _before=_series_of(p))


def baseline_name(report: str, alternative: str, fund: str) -> str:
    """The name of one alternative of a Trustees Report, for one fund."""
    parts = [part for part in (alternative, fund) if part not in ("intermediate", "oasdi")]
    return f"{report}#{'-'.join(parts)}" if parts else report


def choices_in(baseline: str) -> tuple[str, str, str]:
    """The report, the alternative and the fund that `baseline_name` made a name from."""
    report, _, choices = baseline.partition("#")
    parts = choices.split("-")
    fund = parts.pop() if parts[-1].upper() in SINGLE_FUNDS else "oasdi"
    return report, "-".join(parts) or "intermediate", fund


def base_words(projection: Projection) -> Base:
    """The words for what a projection's rates are a percent of."""
    return BASES[projection.base]


def ledger_of(projection: Projection) -> Ledger:
    """The ledger at a projection's interest rates."""
    return projection._ledger


def first_year_of(projection: Projection, events: Array) -> int | None:
    """The first year that is flagged, if any is."""
    return projection.first_year + int(events.argmax()) if events.any() else None


def position(projection: Projection, flag: str, year: float | None, default: int = 0) -> int:
    """The position of a year that a user asked for, or of `default` (which may be -1)."""
    if year is None:
        return default % len(projection)
    first, last = projection.first_year, projection.last_year
    return whole(flag, year, first, last, f"{projection.name} ends in {last}") - first


def income_of(projection: Projection) -> Array:
    """A projection's income, or a message on how to supply it."""
    if projection.income is None:
        raise MissingColumn(
            f"{projection.name} has no income",
            "income",
            advice="give --data a file with an income or income_rate column",
        )
    return projection.income


def other_income_of(projection: Projection) -> Array:
    """`other_income`, or zeros where the data has none."""
    other = projection.other_income
    return np.zeros(len(projection)) if other is None else other


def subsidy_of(projection: Projection) -> Array:
    """The part of other income that follows outgo. A change's own transfer never does."""
    if projection.other_income_follows != "outgo":
        return np.zeros(len(projection))
    subsidy: Array = other_income_of(projection) * (1 - changed_in(projection).transfers)
    return subsidy


def payroll_tax_of(projection: Projection) -> Array:
    """Income less the tax on benefits and other income."""
    tax: Array = income_of(projection) - projection.tax_on_benefits - other_income_of(projection)
    return tax


def tax_base_of(projection: Projection) -> Array:
    """What a tax rate applies to."""
    return projection.payroll if projection.tax_base is None else projection.tax_base


def has_own_tax_base(projection: Projection) -> bool:
    """Whether a tax rate applies to something else than payroll."""
    return not np.allclose(tax_base_of(projection), projection.payroll, rtol=1e-9, atol=0)


def is_reformed(projection: Projection) -> bool:
    """Whether it holds a change, from a scenario or from the table that it was saved in."""
    return bool(changed_in(projection).phase_in_ends)


def side_of(projection: Projection) -> str:
    """The words that open a sentence on a projection's fund, so that it is clear whose it is."""
    return "Under the reform the" if is_reformed(projection) else "The"


def reserve_of(projection: Projection) -> float:
    """A projection's opening reserve, or a message on how to supply it."""
    if projection.reserve is None:
        which = f" for {projection.fund} alone" if projection.fund in SINGLE_FUNDS else ""
        if projection._workbook:
            tables = "trust fund ratios or its reserves" if which else "reserves in current dollars"
            which += f", as the workbook's {tables} are missing"
        raise MissingColumn(
            f"{projection.name} has no opening reserve{which}",
            "reserve",
            advice=f"give the fund at the start of {projection.first_year} with --reserve, a "
            "scenario's reserve or a reserve column",
        )
    return projection.reserve


def with_note(projection: Projection, note: str) -> Projection:
    """A copy that carries one more note."""
    return replace(projection, notes=(*projection.notes, note))


def deflator(projection: Projection, constant_dollars: bool) -> tuple[Array, str]:
    """What to divide each year's amounts by, and the words for the prices that result."""
    if not constant_dollars:
        return np.ones(len(projection)), ""
    if projection.cpi is None:
        raise MissingColumn(
            f"--constant-dollars needs a cpi column, and {projection.name} has none",
            "cpi",
            advice="leave the flag out, or add a price index",
        )
    return projection.cpi / projection.cpi[0], f"at {projection.first_year} prices"
