"""From names, files and a scenario to the projections that engines take."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, TypedDict, Unpack

import pandas as pd

from ssfund.core.errors import SsfundError, amount, at, choice, number
from ssfund.core.projection import FOLLOWED, MAX_AMOUNT, Projection, for_users
from ssfund.core.remarks import Remark
from ssfund.core.result import Result
from ssfund.reading.bundled import reform_model_in
from ssfund.reading.files import once, spec_of
from ssfund.reading.models.populations import population_in
from ssfund.reading.projections.columns import SCHEMA
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.ranges import reserve_warnings
from ssfund.reading.projections.sources import projections_from_frame, read_projections, ready_made
from ssfund.reading.projections.stages import Loaded
from ssfund.reading.scenarios.provisions import provision_named
from ssfund.reading.tables.schema import UNUSED, WrongColumn
from ssfund.reforms.levers.change import Change
from ssfund.reforms.scenario import Scenario, as_typed

from .answers import run_each
from .arguments import distinct, pairs, several, words
from .case import Case, with_mortality
from .command import ScenarioLike, load_scenarios
from .flags import Columns, Flag, Year

DEFAULT_DATA = "tr2026"

OneData = str | os.PathLike[str] | pd.DataFrame | Projection
_DATA = "A projection: bundled (tr2026), a file, or - for standard input. Repeat to compare."
OneChange = str | Mapping[str, Any]
Data = Annotated[OneData | Sequence[OneData] | None, Flag("NAME|FILE", _DATA, panel="Input")]


class Inputs(TypedDict, total=False):
    """The keywords of every function that takes a projection. Each overrides the scenario.

    Attributes:
        scenario: A bundled scenario's name or a YAML file, or several to compare.
        change: A change after the scenario's, such as "tax_rate: {2030: 1}" or E2.1; or several.
            'ssfund list levers' and 'ssfund list provisions' have them all.
        reserve: The opening fund (for levelrate, at --start), or one for each compared input.
        alternative: intermediate, low or high, or several; for tr2026 and the Trustees' workbook.
        fund: oasdi, oasi or di, or several; for the same data.
        column: Which header of your table holds a column, such as outgo=Dépenses; or several.
            unused=HEADER leaves one out.
        first_year: The valuation year. Earlier rows are history.
        interest: One yield for every year, in place of the data's.
        growth: For a table of rates alone: the base's yearly growth.
        other_income_follows: What moves other income: payroll, or outgo as with a subsidy.
        population: The people behind the data: a bundled name, a file, a country such as KOR, or
            a scheme such as "{country: KOR, pension_age: 65, indexation: prices}".
        reform_model: The law and earners behind the data, for levers: a bundled name or a file.
        mortality: trustees or lee-carter; the second re-runs the population model.
    """

    scenario: ScenarioLike
    change: Annotated[OneChange | Sequence[OneChange] | None, Flag("CHANGE")]
    reserve: Annotated[float | Sequence[float] | None, Flag("AMOUNT")]
    alternative: str | Sequence[str] | None
    fund: str | Sequence[str] | None
    column: Columns
    first_year: Year
    interest: Annotated[float | None, Flag("PERCENT")]
    growth: Annotated[float | None, Flag("PERCENT")]
    other_income_follows: str | None
    population: Annotated[str | os.PathLike[str] | Mapping[str, Any] | None, Flag("NAME|FILE")]
    reform_model: Annotated[str | os.PathLike[str] | None, Flag("NAME|FILE")]
    mortality: str | None


def load_cases(data: Data, inputs: Inputs) -> list[Case]:
    """One case for each projection under each scenario."""
    if unknown := sorted(inputs.keys() - Inputs.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    cases: list[Case] = []
    for scenario in load_scenarios(inputs.get("scenario")):
        try:
            under = _cases_under(_overridden(scenario, inputs), data, inputs, len(cases))
        except SsfundError as error:
            raise _placed(error, scenario, inputs) from None
        for case in under:
            _require_population(case, scenario)
        cases += [_warned_of_moved_reserve(case, scenario, inputs) for case in under]
    given = reserves(inputs.get("reserve"), len(cases))
    return [_with_reserve(case, reserve, cases) for case, reserve in zip(cases, given, strict=True)]


def _placed(error: SsfundError, scenario: Scenario, inputs: Inputs) -> SsfundError:
    """An error about a flag is about the scenario's key of that name, if only that gave it."""
    if isinstance(error, WrongColumn):
        return _placed_in_columns(error, scenario, inputs)
    key = error.about.removeprefix("--").replace("-", "_")
    place = scenario.places.get((key,))
    if place is None or error.places or several(inputs.get(key)):
        return error
    return error.but(about=key).at(place)


def _placed_in_columns(error: WrongColumn, scenario: Scenario, inputs: Inputs) -> SsfundError:
    """The flags add to the scenario's `columns`, so either may hold the pair at fault."""
    place = scenario.places.get(("columns",))
    if place and error.named and error.named in scenario.columns:
        return error.but(about="columns").at(
            scenario.places.get(("columns", error.named[0]), place)
        )
    if place and not several(inputs.get("column")):
        return error.but(about="columns").at(place)
    return error


def _require_population(case: Case, written: Scenario) -> None:
    """A scenario's assumptions need a population model to move."""
    place = written.places.get(("assumptions",))
    is_moved = not (written.assumptions.is_central or case.scenario.assumptions.is_central)
    if place and is_moved and not case.models.has_population:
        with at(place), at("assumptions"):
            _ = case.models.population  # it says how to give one


def reading_options(scenario: Scenario) -> ReadingOptions:
    """What a scenario says about reading its data."""
    return ReadingOptions(
        columns=scenario.columns,
        first_year=scenario.first_year,
        interest=scenario.interest_rate,
        reserve=scenario.reserve,
        growth=scenario.growth,
        guess=scenario.guess,
    )


def _cases_under(scenario: Scenario, data: Data, inputs: Inputs, earlier: int) -> list[Case]:
    """One case for each of a scenario's projections. `earlier` counts the cases before them."""
    sources = several(data) or scenario.data or [DEFAULT_DATA]
    funds = words(inputs.get("fund")) or several(scenario.fund)
    given = reserves(inputs.get("reserve"), len(several(inputs.get("reserve"))))
    loaded: list[Loaded] = []
    for index, source in enumerate(sources, earlier):
        # A reader needs the reserve to turn investment income into yields.
        reserve = given[index % len(given)] if given else scenario.reserve
        options = replace(reading_options(scenario), reserve=reserve, strict=len(sources) == 1)
        loaded += _projections(source, scenario.alternative, funds, options)
    cases = []
    for name, (p, traces, *_) in zip(distinct([p.name for p, *_ in loaded]), loaded, strict=True):
        timing: dict[str, Any] = dict(scenario.timing)
        as_asked = replace(
            p,
            name=name,
            reserve=p.reserve if scenario.reserve is None else scenario.reserve,
            other_income_follows=scenario.other_income_follows or p.other_income_follows,
            **timing,
        )
        cases.append(Case.of(as_asked, scenario, traces, own_reserve=p.reserve))
    return cases


def _warned_of_moved_reserve(case: Case, written: Scenario, inputs: Inputs) -> Case:
    """A scenario's reserve is for its own valuation year, which --first-year may replace."""
    p = case.loaded
    is_moved = written.first_year not in (None, p.first_year)
    if not is_moved or written.reserve is None or several(inputs.get("reserve")):
        return case
    warning = Remark(
        f"The scenario's reserve of {amount(written.reserve)} is for the start of "
        f"{written.first_year}, but was used unchanged for the start of {p.first_year}.",
        advice=f"Give the fund at the start of {p.first_year} with --reserve.",
    )
    return replace(case, loaded=replace(p, warnings=(*p.warnings, warning)))


def _overridden(scenario: Scenario, inputs: Inputs) -> Scenario:
    if (population := inputs.get("population")) is not None:
        spec = population if isinstance(population, Mapping) else spec_of(population)
        scenario = replace(scenario, population=population_in("", spec))
    if (model := inputs.get("reform_model")) is not None:
        scenario = replace(scenario, reform_model=reform_model_in("", spec_of(model)))
    if (mortality := inputs.get("mortality")) is not None:
        scenario = replace(scenario, assumptions=with_mortality(scenario.assumptions, mortality))
    if (first_year := inputs.get("first_year")) is not None:
        scenario = replace(scenario, first_year=first_year)
    if (interest := inputs.get("interest")) is not None:
        scenario = replace(scenario, interest_rate=number("--interest", interest, -20, 100))
    if (growth := inputs.get("growth")) is not None:
        scenario = replace(scenario, growth=number("--growth", growth, -20, 100))
    if (follows := inputs.get("other_income_follows")) is not None:
        follows = choice("--other-income-follows", follows, FOLLOWED)
        scenario = replace(scenario, other_income_follows=follows)
    named = pairs(inputs.get("column"))
    # A flag replaces what the scenario says of its name or its header. Columns left out add up.
    replaced, headers = dict(named).keys() - {UNUSED}, {header for _, header in named}
    kept = [
        (name, header)
        for name, header in scenario.columns
        if name in SCHEMA.known and name not in replaced and header not in headers
    ]
    typed = [as_typed(change) for change in several(inputs.get("change"))]
    return replace(
        scenario,
        alternative=tuple(words(inputs.get("alternative"))) or scenario.alternative,
        changes=(*scenario.changes, *(c for text in typed for c in read_changes(text, "--change"))),
        columns=(*kept, *named),
        added=(*scenario.added, *typed),
    )


def read_changes(text: str, flag: str) -> list[Change]:
    """Changes in a scenario's own syntax, or provisions by name."""
    if ":" in text:
        from ssfund.reading.scenarios.changes import read_change  # pydantic is slow to load

        return read_change(text, flag)
    if not words(text):
        raise SsfundError(f'{flag} needs a provision, or a change such as "tax_rate: {{2030: 1}}"')
    return [provision_named(name, flag) for name in words(text)]


def reserves(given: float | Sequence[float] | None, count: int) -> list[float | None]:
    """The reserve given for each of `count` inputs: one for all, or one each in their order."""
    amounts: list[float | None] = [
        number("--reserve", r, -MAX_AMOUNT, MAX_AMOUNT) for r in several(given)
    ]
    if len(amounts) not in (0, 1, count):
        raise SsfundError(
            f"--reserve is given {len(amounts)} times; give it once, or once for each compared "
            f"projection ({count} here)"
        )
    return amounts if len(amounts) == count else (amounts or [None]) * count


def _with_reserve(case: Case, reserve: float | None, cases: Sequence[Case]) -> Case:
    loaded, own = case.loaded, case.loaded.reserve
    warnings = loaded.warnings
    if reserve is None:
        reserve = own
    elif own not in (None, reserve) and any(other.loaded.reserve != own for other in cases):
        warnings += (
            f"--reserve {reserve:g} replaces its own {own:g}. To give each input its own, repeat "
            "--reserve in their order.",
        )
    loaded = replace(loaded, reserve=reserve)
    loaded = replace(loaded, warnings=(*warnings, *reserve_warnings(loaded)))
    return Case.of(loaded, case.scenario, case.traces, case.own_reserve)


def _projections(
    source: OneData, alternatives: Sequence[str], funds: Sequence[str], how: ReadingOptions
) -> list[Loaded]:
    if isinstance(source, str | os.PathLike):
        asked = spec_of(source), tuple(alternatives), tuple(funds), how
        return once(asked, lambda: read_projections(*asked))
    if alternatives or funds:
        raise SsfundError("alternative and fund need tr2026 or the Trustees' workbook as data")
    if isinstance(source, pd.DataFrame):
        return projections_from_frame(source, how)
    if not isinstance(source, Projection):
        raise TypeError(f"data must be a name, a path, a DataFrame or a Projection, not {source!r}")
    return [ready_made(source, how)]


def load_case(data: Data, inputs: Inputs) -> Case:
    """The one case that the inputs name."""
    cases = load_cases(data, inputs)
    if len(cases) > 1:
        raise SsfundError(f"expected one projection, but the inputs name {len(cases)}")
    return cases[0]


def load_projection(data: OneData | None = None, **inputs: Unpack[Inputs]) -> Projection:
    """Read one projection, and apply a scenario to it.

    Args:
        data: A bundled name, a CSV, TSV or xlsx file, "-" for standard input, or a DataFrame.
            The default is the scenario's data, or else "tr2026".
        **inputs: scenario, change, reserve, alternative, fund, column, first_year, interest,
            growth, other_income_follows, population, reform_model and mortality, as the flags of
            those names.
    """
    case = load_case(data, inputs)
    # A changed projection is no longer the baseline that provisions were scored for.
    p = case.projection
    return for_users(p if p is case.loaded else replace(p, baseline=""))


def compare(data: Data, inputs: Inputs, engine: Callable[[Case], Result]) -> Result:
    """Load the inputs, and run an engine on each."""
    return run_each(load_cases(data, inputs), engine)
