"""Projections from SSA's workbook: any alternative, for either fund or both."""

import re
from collections.abc import Sequence

from ssfund.core.errors import SsfundError, choice
from ssfund.core.ledger import MID_YEAR, Array
from ssfund.core.projection import Projection, baseline_name, choices_in
from ssfund.reading.tables.numbers import read_year

from .series import NEW_ISSUES, yields_from_factors
from .trustees_book import Block, Title, TrusteesBook

ALTERNATIVES = ("intermediate", "low", "high")
FUNDS = ("oasdi", "oasi", "di")
# The share of the year still to run when each tax arrives, in recent reports.
TAX_TIMING, BENEFIT_TAX_TIMING = 0.518, 0.625
# The table that each series comes from.
TABLE_OF = {
    "year": Title.RATES,
    "payroll": Title.ECONOMY,
    "outgo": Title.RATES,
    "income": Title.RATES,
    "benefit_tax": Title.COMPONENTS,
    "gdp": Title.ECONOMY,
    "cpi": Title.ECONOMY,
    "interest_rate": Title.ECONOMY,
    "reserve": Title.OPERATIONS,
}


def alternative_named(name: str, about: str = "--alternative") -> str:
    """An alternative's short name; "low-cost" is "low"."""
    return choice(about, re.sub(r"[-_ ]?cost$", "", name.lower()), ALTERNATIVES)


def choices(
    selector: str, alternatives: Sequence[str], funds: Sequence[str]
) -> list[tuple[str, str]]:
    """Each alternative with each fund. A selector, as in "tr2026#high-oasi", overrides flags."""
    alternative, _, fund = selector.lower().rpartition("-")
    if fund in FUNDS:
        funds = [fund]
        selector = alternative
    if selector:
        alternatives = [selector]
    return [
        (alternative_named(each), choice("--fund", fund, FUNDS))
        for each in alternatives or ["intermediate"]
        for fund in funds or ["oasdi"]
    ]


def workbook_of(p: Projection) -> TrusteesBook | None:
    """The workbook that a projection was read from, for as long as it is one of its baselines."""
    book = p._workbook
    if isinstance(book, TrusteesBook) and choices_in(p.baseline)[0] == f"tr{report_year(book)}":
        return book
    return None


def report_year(book: TrusteesBook) -> int:
    """The year of the report, which is the first that it projects."""
    blocks = book.table(Title.RATES)
    return min(min(blocks[name].rows) for name in ALTERNATIVES if name in blocks)


def projection(book: TrusteesBook, alternative: str, fund: str) -> Projection:
    """One alternative for one fund, from the first projected year."""
    rates = book.block(Title.RATES, alternative)
    economy = book.block(Title.ECONOMY, alternative)
    years = range(min(rates.rows), max(rates.rows) + 1)
    payroll = economy.values(economy.column("taxable payroll", "taxablepayroll"), years)

    def flow(block: Block, what: str, of: str = fund) -> Array:
        column = block.column(f"{of.upper()} {what}", what.replace(" ", ""), of)
        amounts: Array = block.values(column, years, letter_is_zero=True) / 100 * payroll
        return amounts

    def optional(pattern: str) -> Array | None:
        columns = economy.find(pattern)
        return economy.values(columns[0], years) if columns else None

    yields, from_valuation_date, warnings = _interest(economy, years)
    outgo, income = flow(rates, "cost rate"), flow(rates, "income rate")
    benefit_tax = None
    if book.table(Title.COMPONENTS):
        benefit_tax = flow(book.block(Title.COMPONENTS, alternative), "taxation of benefits")
    else:
        warnings.append(
            f"The workbook has no table '{Title.COMPONENTS.words}', so no tax on benefits."
        )

    reserve = _combined_reserve(book, alternative, years[0])
    notes = [] if fund == "oasdi" else ["Interest is the combined funds' yield."]
    if fund == "di" or (fund == "oasi" and reserve is not None):
        try:
            di = _di_ratio(book, alternative, years[0]) * float(flow(rates, "cost rate", "di")[0])
        except SsfundError as error:
            reserve = None
            notes.append(f"{error}, so {fund.upper()}'s own reserve is unknown.")
        else:
            reserve = di if fund == "di" or reserve is None else reserve - di
            notes.append(
                f"The workbook's reserve for DI at the start of {years[0]} is its rounded trust "
                f"fund ratio times its cost, or about {di:,.0f} billion. OASI has the rest."
            )
    cost = "" if alternative == "intermediate" else "-cost"
    return Projection(
        years[0],
        payroll,
        outgo,
        yields,
        income=income,
        benefit_tax=benefit_tax,
        reserve=reserve,
        gdp=optional("grossdomesticproduct|gdp"),
        cpi=optional("(adjusted)?cpi"),
        tax_timing=TAX_TIMING if from_valuation_date else MID_YEAR,
        benefit_tax_timing=BENEFIT_TAX_TIMING if from_valuation_date else MID_YEAR,
        name=f"{book.name}#{alternative}",
        source=f"{years[0]} Trustees Report, {alternative}{cost} assumptions",
        fund=fund.upper(),
        unit="billions of dollars",
        baseline=baseline_name(f"tr{years[0]}", alternative, fund),
        notes=tuple(notes),
        warnings=tuple(warnings),
        _workbook=book,
    )


def printed_depletion(book: TrusteesBook, alternative: str, fund: str) -> int | None:
    """The year in which the report says that a fund runs out, or None if it says that it lasts."""
    ratios = book.block(Title.RATIOS, alternative)
    rows = [row for words, row in ratios.footers.items() if words.endswith("depletedin")]
    if not rows:
        raise SsfundError(f"{ratios.grid.name}: found no year of depletion")
    return read_year(ratios.grid.cell(rows[-1], ratios.column(fund.upper(), "", fund)))


def _interest(economy: Block, years: range) -> tuple[Array, bool, list[str]]:
    """The yields, whether their factors start at the valuation date, and any warning on them."""
    warnings = []
    if effective := economy.find("(?!.*newissue).*(effective|trustfund).*factor"):
        column = effective[0]
    else:
        column = economy.column("the interest factor", ".*interest.*factor")
        warnings.append(NEW_ISSUES)
    factors = economy.values(column, years)
    if not ((factors > 1e-100) & (factors < 1e100)).all():
        raise SsfundError(f"{economy.grid.name}: an interest factor is not above zero")
    return *yields_from_factors(factors), warnings


def _combined_reserve(book: TrusteesBook, alternative: str, first_year: int) -> float | None:
    """Both funds' reserves at the end of the year before the valuation."""
    blocks = book.table(Title.OPERATIONS)
    for block in (blocks[name] for name in (alternative, "historical") if name in blocks):
        column = block.column("reserves at end of year", ".*(reserves|assets).*endofyear")
        if first_year - 1 in block.rows:
            return float(block.values(column, [first_year - 1])[0])
    return None


def _di_ratio(book: TrusteesBook, alternative: str, year: int) -> float:
    """DI's reserve at the start of a year, as a multiple of that year's cost."""
    ratios = book.block(Title.RATIOS, alternative)
    return float(ratios.values(ratios.column("DI", "", "di"), [year], letter_is_zero=True)[0]) / 100
