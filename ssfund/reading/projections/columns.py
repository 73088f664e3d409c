"""The columns of a projection table, and what a user can say about reading them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ssfund.core.projection import Projection
from ssfund.reading.tables.schema import Named, Schema

# Each flow, its form as a percent of payroll, and the size below which that could be a fraction.
FLOWS = {
    "outgo": ("cost_rate", 1.0),
    "income": ("income_rate", 1.0),
    "total_income": ("total_income_share", 1.0),
    "contributions": ("contribution_rate", 1.0),
    "benefit_tax": ("benefit_tax_rate", 0.02),
    "other_income": ("other_income_rate", 0.02),
}
RATES = tuple(rate for rate, _ in FLOWS.values())
# In order of preference. The last two may be amounts.
INTEREST = (
    *("interest_rate", "force_of_interest", "interest_factor", "new_issue_factor"),
    *("investment_income", "interest"),
)
RESERVES = ("opening_reserve", "closing_reserve", "reserve")

_FUNDS = (
    "reserve",
    "assets",
    "fund",
    "trust fund",
    "balance",
    "asset reserve",
    "net assets",
    "fund balance",
    "trust fund reserve",
)


def _dated(before: str, after: str) -> str:
    """Every word for a fund, with any of the words before it or after it."""
    leading = (f"{word} {fund}" for word in before.split(",") for fund in _FUNDS)
    trailing = (
        f"{fund} {at}{word}" for word in after.split(",") for at in ("", "at ") for fund in _FUNDS
    )
    return ",".join([*leading, *trailing])


SCHEMA = Schema(
    key="year",
    columns={
        "year": "calendar year, years, yr, cy, fiscal year; fy, financial year, date, period, "
        "year ending",
        "payroll": "taxable payroll, effective taxable payroll, total payroll, taxable earnings, "
        "taxable wages, wages, covered payroll, contributory earnings, contribution base; "
        "insurable earnings, total insurable earnings, pensionable earnings, wage bill",
        "tax_base": "",
        "outgo": "cost, costs, total cost, total outgo, outlays, expenditure, expenditures, "
        "spending, outflow, total expenditures, benefits and administration; total outlays, "
        "total spending",
        "cost_rate": "outgo rate, total cost rate, expenditure rate; pay-as-you-go rate, payg rate",
        "income": "non-interest income, income excluding interest, tax income, revenue, "
        "revenues, tax revenue",
        "income_rate": "non-interest income rate, total income rate",
        "total_income": "total revenue",
        "contributions": "; contribution income, total contributions, payroll tax, payroll taxes, "
        "premiums, "
        "payroll tax contributions, net payroll tax contributions",
        "contribution_rate": "; payroll tax rate",
        "benefit_tax": "tax on benefits, taxes on benefits, taxation of benefits",
        "benefit_tax_rate": "tax on benefits rate, taxation of benefits rate",
        "other_income": "other revenue, subsidy, subsidies, state subsidy, state subsidies, "
        "government subsidy, national subsidy, state contribution, government contribution, "
        "transfers in, state transfer, government transfer, general fund transfer, general revenue",
        "other_income_rate": "",
        "interest_rate": "yield, effective yield, effective interest rate, rate of interest, "
        "rate of return, discount rate",
        "force_of_interest": "force, delta, δ",
        "interest_factor": "compound interest factor, accumulation factor, "
        "compound effective trust fund interest factor",
        "new_issue_factor": "compound interest-rate factor, compound new-issue interest factor, "
        "new-issue interest factor",
        "investment_income": "interest income, net interest, net investment income, "
        "investment earnings, interest earned",
        "interest": "",
        "reserve": "reserves, trust fund, trust fund reserve, trust fund reserves, "
        "asset reserves, assets; net assets, fund balance",
        "opening_reserve": "reserve start, initial reserve, starting reserve, opening balance, "
        "reserve at start of year, reserve start of year, reserves at beginning of year, "
        "opening reserves, reserves at start of year, reserve 1 january, reserve january 1;"
        + _dated(
            "opening,initial,starting,start of year",
            "start,start of year,beginning of year,1 january,january 1",
        ),
        "closing_reserve": _dated(
            "closing,ending,year-end,end of year",
            "end,end of year,year end,31 december,december 31",
        ),
        "gdp": "gross domestic product",
        "cpi": "adjusted cpi, cpi-w, consumer price; price",
    },
    families=[
        ("outgo", "cost_rate"),
        ("income", "income_rate", "total_income", "contributions", "contribution_rate"),
        ("benefit_tax", "benefit_tax_rate"),
        INTEREST,
        RESERVES,
    ],
    adds=["other_income"],
    may_add=["other_income", "outgo", "contributions", "income"],
)


@dataclass(frozen=True)
class How:
    """What the user said. Only a `strict` table must have every header in `columns`."""

    columns: Named = ()
    first_year: int | None = None
    interest: float | None = None
    reserve: float | None = None
    strict: bool = True
    growth: float | None = None


class Trace(NamedTuple):
    """How one column was read. One that was left out has no `column`."""

    column: str
    header: str
    unit: str = ""
    first: float | None = None
    last: float | None = None
    note: str = ""


def ends(values: Sequence[float]) -> tuple[float | None, float | None]:
    """A trace's first and last values."""
    return (values[0], values[-1]) if values else (None, None)


class Loaded(NamedTuple):
    """A projection, and how its table was read if it had one."""

    projection: Projection
    traces: tuple[Trace, ...] = ()
