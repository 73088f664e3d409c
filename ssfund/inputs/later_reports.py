"""What is said of data that is later than its models, and a workbook's checks on our figures.

No report but the bundled one exists to test on, so each run checks what its workbook allows.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection, choices_in
from ssfund.core.remarks import Remark
from ssfund.demography.cohorts import forecast_for
from ssfund.demography.model import Assumptions
from ssfund.fund.outcome import depletion_year
from ssfund.reading.projections import trustees
from ssfund.reading.projections.trustees_book import Block, Title, TrusteesBook

from .models import Models
from .populations import Remarks

# A model that is this many years older than the data gets a warning, and not just a note.
_OLD = 5
# The percent by which our figure may differ from the workbook's. On the 2026 workbook the largest
# differences are about half of these.
_PEOPLE, _BENEFITS = 5.0, 2.0


class Check(NamedTuple):
    """A sentence that sets one of our figures beside the workbook's, and whether they agree."""

    sentence: str
    agrees: bool


def disagreements(checks: Iterator[Check]) -> list[str]:
    """The warnings among some checks."""
    return [check.sentence for check in checks if not check.agrees]


def remarks_on_later_data(models: Models, uses_law: bool) -> Remarks:
    """For a result that used the models: what in them is old, and any check that they fail.

    The reform model is slow to read, so it is left alone unless the result `uses_law`.
    """
    data, report = models.data, models.report
    old = "The law, the people by age and the spread of pay" if models.has_law else "The people"
    if uses_law and models.has_law:
        year = models.law.law_year
    elif models.has_population:
        year = (models.population.carried_from or models.population).first_year
    else:
        return [], []
    if year == data.first_year and not report:
        return [], []

    statement = f"{old} are those of {year}, carried forward to {data.first_year}."
    warnings = []
    if report and models.scenario.population:
        statement += f" Wages and prices are the {report.year} report's."
    elif report:
        statement += f" The assumptions about the future are the {report.year} report's."
        warnings = disagreements(model_checks(models, uses_law))
    elif not data.baseline:
        statement += f" The models keep their own assumptions, which may not be {data.name}'s."
    if report:
        warnings = [*report.warnings(year), *warnings]

    # --first-year moves the valuation, but makes a report's own figures no newer.
    age = (report.year if report else year if data.baseline else data.first_year) - year
    if age < _OLD:
        return [statement], warnings
    warning = Remark(
        f"{statement} In {age} years the law or the people may have changed in ways that these "
        "figures miss.",
        advice="A later release of ssfund may have newer models.",
    )
    return [], [warning, *warnings]


def depletion_checks(data: Projection) -> Iterator[Check]:
    """Compare each date that a workbook prints for the data's funds with that of its flows."""
    if book := trustees.workbook_of(data):
        _, alternative, own = choices_in(data.baseline)
        funds = trustees.FUNDS if own == "oasdi" else [own]
        yield from _if_printed("depletion", _depletion(book, alternative, funds))


def model_checks(models: Models, uses_law: bool = True) -> Iterator[Check]:
    """Compare the models' people and typical benefits with those that a workbook prints."""
    if book := trustees.workbook_of(models.data):
        _, alternative, _ = choices_in(models.data.baseline)
        yield from _if_printed("the population", _people(models, book, alternative))
        if uses_law and alternative == "intermediate":  # the only one whose benefits are printed
            yield from _if_printed("typical benefits", _benefits(models, book))


def _if_printed(what: str, checks: Iterator[Check]) -> Iterator[Check]:
    """The checks or, where the workbook lacks what they need, one sentence that says so."""
    try:
        yield from checks
    except SsfundError as error:
        yield Check(f"There is no check of {what}: {error.statement}.", agrees=True)


def _depletion(book: TrusteesBook, alternative: str, funds: Sequence[str]) -> Iterator[Check]:
    sheet = book.block(Title.RATIOS, alternative).sheet
    for fund in funds:
        printed = trustees.printed_depletion(book, alternative, fund)
        ours = depletion_year(trustees.projection(book, alternative, fund))
        sentence = f"On the workbook's flows under current law, {fund.upper()} {_fate(ours)}"
        if ours == printed:
            yield Check(f"{sentence}, as sheet {sheet} says.", agrees=True)
        else:
            yield Check(f"{sentence}, but sheet {sheet} says that it {_fate(printed)}.", False)


def _fate(year: int | None) -> str:
    return f"runs out in {year}" if year else "does not run out"


def _people(models: Models, book: TrusteesBook, alternative: str) -> Iterator[Check]:
    block, years = book.block(Title.POPULATION, alternative), models.data.years
    people = forecast_for(models.people, Assumptions(), len(years)).people.sum(axis=1)
    aged = block.column("the aged dependency ratio", ".*aged")
    # The total of the age groups stands just before that ratio. Another "Total" is a ratio too.
    total, ratio = (block.values(column, years.tolist()) for column in (aged - 1, aged))
    millions = "{:,.1f} million".format
    ours = people.sum(axis=1) / 1000
    yield _compared("population", ours, total / 1000, years, block, _PEOPLE, millions)
    ours = people[:, 65:].sum(axis=1) / people[:, 20:65].sum(axis=1)
    what = "ratio of the old to those of working age"
    yield _compared(what, ours, ratio, years, block, _PEOPLE, "{:.3f}".format)


def _benefits(models: Models, book: TrusteesBook) -> Iterator[Check]:
    """Check the medium earner's first benefit at 65, in every tenth year."""
    from ssfund.reforms.model.benefit import Indexing  # only a workbook's models pay for these
    from ssfund.reforms.model.earner import NAMING_AGE, typical_earners

    block, years = book.block(Title.BENEFITS, "medium"), models.data.years[::10]
    column = block.column("the benefit at 65", ".*dollars", "retirementatage")
    printed = block.values(column, years.tolist())
    economy = models.economy(Assumptions(), len(models.data) + 1)
    law, cpi = economy.law_under(()), economy.model.cpi
    ours = []
    for year in years:
        medium = next(e for e in typical_earners(economy, year, NAMING_AGE) if e.name == "medium")
        ours.append(medium.benefits(law, Indexing.none(law), np.array([NAMING_AGE]))[0])
    real = np.array(ours) * cpi(trustees.report_year(book)) / cpi(years)
    what = "benefit for a medium earner at 65"
    yield _compared(what, real, printed, years, block, _BENEFITS, "${:,.0f}".format)


def _compared(
    what: str,
    ours: Array,
    printed: Array,
    years: Array,
    block: Block,
    tolerance: float,
    say: Callable[[float], str],
) -> Check:
    """The check of one series, by the year in which it differs most."""
    errors = 100 * np.abs(ours / printed.clip(1e-9) - 1)
    worst = errors.argmax()
    if errors[worst] <= tolerance:
        return Check(
            f"The model's {what} is within {errors[worst]:.1f}% of sheet {block.sheet}'s.", True
        )
    return Check(
        f"The model's {what} is {say(ours[worst])} in {years[worst]}, but sheet {block.sheet} "
        f"has {say(printed[worst])}. Figures that rest on the model may be off too.",
        False,
    )
