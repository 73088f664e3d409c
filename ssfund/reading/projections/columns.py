"""The columns of a projection table, and the headers that are known to name them."""

from ssfund.core.errors import shell_word
from ssfund.reading.tables.schema import Schema

# Each flow, and its form as a percent of the base.
RATE_OF = {
    "outgo": "cost_rate",
    "income": "income_rate",
    "total_income": "total_income_share",
    "contributions": "contribution_rate",
    "benefit_tax": "benefit_tax_rate",
    "other_income": "other_income_rate",
}
FLOWS = tuple(RATE_OF)
RATES = tuple(RATE_OF.values())
OUTGO = ("outgo", "cost_rate")
CONTRIBUTIONS = ("contributions", "contribution_rate")
YIELDS = ("interest_rate", "force_of_interest", "interest_factor")
# In order of preference. The last two may be amounts.
INTEREST = (*YIELDS, "new_issue_factor", "investment_income", "interest")
RESERVES = ("opening_reserve", "closing_reserve", "reserve")
# What a funded plan has besides, in order of preference.
FUNDING = ("liability", "funded_ratio")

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
    """Spell out every word for a fund with each of some words before it, or after it."""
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
        OUTGO,
        ("income", "income_rate", "total_income", *CONTRIBUTIONS),
        ("benefit_tax", "benefit_tax_rate"),
        INTEREST,
        RESERVES,
    ],
    may_be_long=True,
    extras=FUNDING,
    adds=["other_income"],
    may_add=["other_income", "outgo", "contributions", "income"],
)


def way_to_name(column: str) -> str:
    """Word the advice on naming a column. A reserve needs a date, or it could be a year off."""
    if column != "reserve":
        return f"--column {column}=HEADER"
    return "--column opening_reserve=HEADER, or closing_reserve=HEADER if it ends each year"


def column_flag(column: str, header: str) -> str:
    """Write the flag that names a column, for advice."""
    return f"--column {shell_word(f'{column}={header}')}"
