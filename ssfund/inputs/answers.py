"""Run an engine on each case, and add what must be said of its data and its models."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ssfund.core.errors import MissingColumn, quoted
from ssfund.core.projection import Projection, changed_in, has_own_tax_base, is_reformed
from ssfund.core.result import UNSTATED_UNIT, Result, Source, fraction_warnings, stack
from ssfund.core.views import NO_FUND
from ssfund.core.words import money
from ssfund.fund.funded import only_cash
from ssfund.fund.kind import Kind
from ssfund.reading.projections.columns import way_to_name
from ssfund.reading.tables.survey import way_to_ask

from .case import Case
from .funds import other_fund_warnings
from .later_reports import depletion_checks, disagreements, remarks_on_later_data
from .models import mismatch
from .populations import Remarks, remarks_on


def run_each(
    cases: Sequence[Case],
    engine: Callable[[Case], Result],
    *,
    uses_population: bool = False,
    uses_law: bool = False,
) -> Result:
    """Run an engine on each case. Several are stacked, and told apart by a `data` column.

    An engine that itself uses the population model or the reform model says so, and its result
    then has that model's remarks.
    """
    results = {}
    for case in cases:
        with naming_headers(case):
            answer, p = engine(case), case.projection
        notes, warnings = model_remarks(case, uses_population, uses_law)
        if reserve := given_reserve(case):
            notes.append(f"Every figure assumes {reserve}.")
        warnings += other_fund_warnings(case)
        if case.kind is Kind.FUNDED:
            warnings.append(only_cash(case.loaded))
        elif case.kind is Kind.PAY_AS_YOU_GO:
            answer = replace(answer, table_to_read=answer.rows_to_read.assign(**{NO_FUND: True}))
        scenario = case.scenario
        slips = fraction_warnings(interest=scenario.interest_rate or 0, growth=scenario.growth or 0)
        results[p.name] = replace(
            answer,
            notes=[*p.notes, *answer.notes, *notes],
            warnings=[*p.warnings, *slips, *answer.warnings, *warnings, *_saved_equities(case)],
            scenario="; ".join(scenario.added),
            sources=answer.sources or [source_of(p)],
        )
    return stack(results, "data")


@contextmanager
def naming_headers(case: Case) -> Iterator[None]:
    """Inside, an error for a missing column gets the headers of the case's table."""
    try:
        yield
    except MissingColumn as error:
        raise _with_headers(error, case) from None


def model_remarks(case: Case, uses_population: bool = False, uses_law: bool = False) -> Remarks:
    """The notes and warnings on the models that the case's projection or an engine used."""
    models, assumptions = case.models, case.scenario.assumptions
    notes: list[str] = []
    warnings: list[str] = []
    if (uses_population or case.levers or not assumptions.is_central) and models.has_population:
        notes, warnings = remarks_on(models.population, case.loaded, assumptions, random=False)
    if (uses_law or case.levers) and models.has_law:
        warnings += mismatch(models.law, case.loaded)
    if uses_population or uses_law or case.levers or not assumptions.is_central:
        own_notes, own_warnings = remarks_on_later_data(models, uses_law or bool(case.levers))
        notes += own_notes
        warnings += own_warnings
    warnings += disagreements(depletion_checks(case.loaded))
    return notes, warnings


def given_reserve(case: Case) -> str:
    """Words for an opening fund that replaces the data's own, if one does."""
    given, own = case.loaded.reserve, case.own_reserve
    if own is None or given is None or given == own:
        return ""
    unit = case.loaded.unit
    if money(given, unit) == money(own, unit):
        return f"an opening fund of {given:,.7g}, in place of the data's {own:,.7g}"
    return f"an opening fund of {money(given, unit)}, in place of the data's {money(own, unit)}"


def source_of(p: Projection) -> Source:
    """What a heading says of a projection."""
    unit = p.unit or UNSTATED_UNIT
    return Source(p.name, p.source, p.fund, unit, p.base, is_reformed(p), has_own_tax_base(p))


def _with_headers(error: MissingColumn, case: Case) -> MissingColumn:
    """The error, with the headers of the user's own table to choose from."""
    if not case.traces or case.loaded.source:
        return error
    headers = ", ".join(quoted(trace.header) for trace in case.traces[:20])
    ways = [f"The headers are {headers}; name one with {way_to_name(error.column)}"]
    if error.column == "income":
        ways[0] += ", if it has no interest in it"
    if error.column == "income" and case.loaded.reserve is None:
        ways.append("it has no opening reserve either: name one too, or give --reserve")
    if error.column in ("income", "reserve") and case.scenario.guess:  # else it was asked
        ways.append(way_to_ask(case.loaded.name))
    return error.but(advice=f"{error.advice}. {'; '.join(filter(None, ways))}")


def _saved_equities(case: Case) -> list[str]:
    """A saved table keeps its equities, but not the warning that went with them."""
    p = case.projection
    if not changed_in(case.loaded).equities.any():
        return []
    from ssfund.reforms.levers.fund import equities_in_debt

    return [text for text in equities_in_debt(p, len(p)) if text not in p.warnings]
