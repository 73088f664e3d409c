"""The bundled US models, with the assumptions that SSA's workbook prints in place of their own.

A report differs from a bundled one as the bundled alternatives differ from each other: in the
population's central path, in wages and prices, and in each fund's cost.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, listed
from ssfund.core.schedule import Schedule, path
from ssfund.demography.model import SEXES, Assumptions, PopulationModel
from ssfund.reading.projections.trustees import report_year
from ssfund.reading.projections.trustees_book import Block, Title, TrusteesBook

if TYPE_CHECKING:
    from ssfund.reforms.model.parameters import ReformModel


class Column(NamedTuple):
    """Where a workbook prints a series, and the range in which its values must lie."""

    what: str
    unit: str
    title: Title
    header: str
    low: float
    high: float
    group: str = ""


# Each assumption is taken whole or not at all, since its columns only make sense together.
_ASSUMPTIONS = {
    "fertility": [Column("fertility", "children", Title.FERTILITY, "totalfertility", 0.5, 5)],
    "immigration": [
        Column("net immigration", "thousands", Title.IMMIGRATION, "totalnet", -5000, 10_000)
    ],
    "life expectancy": [
        Column(
            f"life expectancy at 65, {sex}", "years", Title.LIFE_EXPECTANCY, sex, 10, 40, "atage"
        )
        for sex in SEXES
    ],
    "long-run growth": [
        Column("real wage growth", "percent", Title.GROWTH, "real(wagegrowth)?.?$", -20, 20),
        Column("inflation", "percent", Title.GROWTH, "consumerpriceindex", -20, 50),
    ],
    "real interest": [Column("real interest", "percent", Title.INTEREST, "real.?$", -20, 20)],
    "wages and prices": [
        Column("average wage index", "dollars", Title.ECONOMY, "averagewageindex", 1000, 1e9),
        Column("price index", "", Title.ECONOMY, "(adjusted)?cpi", 0.1, 1e6),
    ],
    "each fund's cost": [
        Column(f"{fund.upper()}'s cost rate", "percent", Title.RATES, "costrate", 0.01, 100, fund)
        for fund in ("oasi", "di")
    ],
}
# History is read from this year on. Earlier rows have gaps, and the bundled models have them.
_EARLIEST = 2020


class Printed(NamedTuple):
    """A series by year, history included, and where it is from."""

    column: Column
    sheet: str
    values: Schedule

    @property
    def last(self) -> float:
        """The value in the last year, which is the report's long-run assumption."""
        return self.values[max(self.values)]


@dataclass(frozen=True, eq=False)
class ReportAssumptions:
    """What one alternative of a report assumes. `lacking` has why any assumption was not read."""

    year: int
    printed: Mapping[str, list[Printed]]
    lacking: Mapping[str, SsfundError]

    def warnings(self, bundled_year: int) -> list[str]:
        """Say which assumptions are still those of the bundled report, and why."""
        by_cause: dict[str, list[str]] = {}
        for what, error in self.lacking.items():
            by_cause.setdefault(str(error), []).append(what)
        return [
            f"{cause}. So the models keep what the {bundled_year} report assumed of "
            f"{listed(names)}, and scores of levers may be far off."
            for cause, names in by_cause.items()
        ]

    def name_for(self, bundled: str) -> str:
        """The name of a bundled model that has these assumptions."""
        return f"{bundled} (with the {self.year} report's assumptions)"

    def source_for(self, bundled: str) -> str:
        """The source of such a model, from its own."""
        return f"the {self.year} Trustees Report's assumptions, and otherwise {bundled}"


@lru_cache(maxsize=6)
def assumptions_in(book: TrusteesBook, alternative: str) -> ReportAssumptions:
    """Read one alternative's assumptions. One that cannot be read is no error."""
    printed, lacking = {}, {}
    for what, columns in _ASSUMPTIONS.items():
        try:
            printed[what] = [_read(book, alternative, column) for column in columns]
        except SsfundError as error:
            lacking[what] = error
    return ReportAssumptions(report_year(book), printed, lacking)


def _read(book: TrusteesBook, alternative: str, column: Column) -> Printed:
    """One alternative's series, after the table's history."""
    block, blocks = book.block(column.title, alternative), book.table(column.title)
    last_year = max(book.block(Title.RATES, alternative).rows)
    values = _by_year(block, column, list(range(min(block.rows), last_year + 1)))
    if history := blocks.get("historical"):
        start = min(values)
        years = [year for year in history.rows if _EARLIEST <= year < start]
        past = _by_year(history, column, years)
        # Each alternative's prices are 100 in the report's year, and history is on the
        # intermediate one's base. Their common first year joins the two.
        if column.what == "price index" and start < report_year(book):
            intermediate = _by_year(book.block(column.title, "intermediate"), column, [start])
            past = {year: cpi * values[start] / intermediate[start] for year, cpi in past.items()}
        values = past | values
    return Printed(column, block.sheet, values)


def _by_year(block: Block, column: Column, years: list[int]) -> dict[int, float]:
    position = block.column(column.what, column.header, column.group)
    numbers = block.values(position, years, letter_is_zero=column.low < 0)
    values = dict(zip(years, numbers.tolist(), strict=True))
    for year, value in values.items():
        if not column.low <= value <= column.high:
            raise SsfundError(
                f"{block.grid.name}, {block.grid.place(block.rows[year])}: {column.what} of "
                f"{value:g} is outside {column.low:g} to {column.high:g}"
            )
    return values


@lru_cache(maxsize=6)
def population_under(model: PopulationModel, report: ReportAssumptions) -> PopulationModel:
    """A bundled population on a report's central path."""
    printed, central = report.printed, model.central

    def schedule(what: str, bundled: Schedule) -> Schedule:
        return printed[what][0].values if what in printed else bundled

    model = replace(model, name=report.name_for(model.name), source=report.source_for(model.source))
    lives = central.life_expectancy_65
    if "life expectancy" in printed:
        by_sex = zip(SEXES, printed["life expectancy"], strict=True)
        lives = {sex: _at_selected_years(series.values, lives[sex]) for sex, series in by_sex}
        model = replace(model, last_year=max(lives["male"]))
    if "long-run growth" in printed:
        wages, prices = printed["long-run growth"]
        model = replace(model, real_wage_growth=wages.last, inflation=prices.last)
    if "real interest" in printed:
        model = replace(model, real_interest=printed["real interest"][0].last)
    fertility = schedule("fertility", central.fertility)
    immigration = schedule("immigration", central.net_immigration)
    return replace(model, central=Assumptions(fertility, immigration, lives))


def _at_selected_years(printed: Schedule, bundled: Schedule) -> Schedule:
    """Life expectancy in the years that a bundled model gives, but ending in the report's last.

    It is printed to a tenth of a year, so taken year by year it would rise in jumps.
    """
    last = max(printed)
    years = [*(year for year in sorted(bundled)[:-1] if year < last), last]
    return dict(zip(years, path(printed, np.array(years)).tolist(), strict=True))


@lru_cache(maxsize=6)
def law_under(model: "ReformModel", report: ReportAssumptions) -> "ReformModel":
    """A bundled reform model with a report's wages and prices, and its share of the disabled."""
    printed = report.printed
    model = replace(model, name=report.name_for(model.name), source=report.source_for(model.source))
    if "wages and prices" in printed:
        awi, cpi = (series.values for series in printed["wages and prices"])
        model = replace(model, awi=model.awi.followed_by(awi), cpi=model.cpi.followed_by(cpi))
    if "each fund's cost" in printed:
        oasi, di = (series.values for series in printed["each fund's cost"])
        shares = {year: cost / (cost + oasi[year]) for year, cost in di.items()}
        model = replace(model, disability_share=shares)
    return model
