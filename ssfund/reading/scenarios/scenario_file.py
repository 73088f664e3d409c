"""Scenario files."""

from collections.abc import Callable, Collection, Mapping
from typing import Annotated, Any

from pydantic import Field

from ssfund.core.errors import SsfundError, at, choice
from ssfund.core.projection import FOLLOWED
from ssfund.demography.model import MORTALITY_PATHS, Assumptions
from ssfund.reading.bundled import beside, bundled_name, catalog, reform_model_in, scenario_files
from ssfund.reading.files import display_name
from ssfund.reading.life_tables.columns import SCHEMA as LIFE_TABLE
from ssfund.reading.models.populations import population_in
from ssfund.reading.projections import trustees
from ssfund.reading.projections.columns import SCHEMA as PROJECTION
from ssfund.reading.yaml_files.document import Document, read_yaml
from ssfund.reading.yaml_files.validation import (
    Fertility,
    Immigration,
    LifeExpectancy,
    Number,
    OneOrMore,
    Rate,
    ScheduleOf,
    Section,
    Text,
    Year,
    unknown_key,
    validate,
)
from ssfund.reforms.scenario import Scenario

from .changes import changes_in

FORMAT_VERSION = 1

# Gives the type of each flag of a command that a scenario may set.
Flags = Callable[[str], Mapping[str, Any]]

# The field of a projection that each key under `timing` sets.
_TIMING_FIELDS = {"payroll_tax": "tax_timing", "benefit_tax": "benefit_tax_timing"}

_Share = Annotated[Number, Field(ge=0, le=1)]


class _BySex(Section):
    male: LifeExpectancy = Field(default_factory=dict)
    female: LifeExpectancy = Field(default_factory=dict)


class _Assumptions(Section):
    fertility: Fertility = Field(default_factory=dict)
    net_immigration: Immigration = Field(default_factory=dict)
    life_expectancy_65: _BySex | None = None
    wage_growth_change: ScheduleOf[Annotated[Rate, Field(ge=-10, le=10)]] = Field(
        default_factory=dict
    )
    mortality: Text = "trustees"


class _Timing(Section):
    payroll_tax: _Share = 0.5
    benefit_tax: _Share = 0.5


class _File(Section):
    version: int = FORMAT_VERSION
    title: Text | None = None
    data: OneOrMore[Text] = Field(default_factory=list)
    alternative: OneOrMore[Text] = Field(default_factory=list)
    fund: Text = ""
    reserve: Number = 0.0
    columns: dict[Text, OneOrMore[Text]] | None = None
    guess: bool = True
    first_year: Year | None = None
    interest_rate: Annotated[Rate, Field(ge=-20, le=100)] | None = None
    timing: _Timing | None = None
    growth: Annotated[Rate, Field(ge=-20, le=100)] | None = None
    other_income_follows: Text = ""
    population: Any = ""
    reform_model: Text = ""
    changes: Any = None
    assumptions: _Assumptions | None = None
    options: dict[str, dict[str, Any] | None] | None = None


def read_scenario(spec: str, commands: list[str], flags: Flags) -> Scenario:
    """Read a bundled scenario or a file. Files that it names are relative to it."""
    bundled = bundled_name(spec, scenario_files(), "scenario")
    path = str(scenario_files()[bundled]) if bundled else spec
    document = read_yaml(path)
    document.name = bundled or display_name(spec)
    version = document.value.get("version", FORMAT_VERSION)
    if isinstance(version, int) and version != FORMAT_VERSION:
        raise SsfundError(
            f"{document.place(['version'])}: this ssfund reads scenario version {FORMAT_VERSION}, "
            f"not {version}; upgrade ssfund"
        )
    file: _File = validate(document, _File, document.value)

    options = _options(document, path, file.options or {}, commands, flags)
    with at(document.place(["alternative"])):
        alternative = tuple(trustees.alternative_named(a, "alternative") for a in file.alternative)
    with at(document.place(["fund"])):
        fund = choice("fund", file.fund, trustees.FUNDS) if file.fund else None
    with at(document.place(["columns"])):
        columns = _columns(file.columns or {})
    follows = None
    if file.other_income_follows:
        with at(document.place(["other_income_follows"])):
            follows = choice("other_income_follows", file.other_income_follows, FOLLOWED)
    with at(document.place(["population"])):
        population = population_in(path, file.population)
    changes = changes_in(document, path, ["changes"])
    with at(document.place(["assumptions"])):
        assumptions = _assumptions(file.assumptions)

    timing = {} if file.timing is None else file.timing.model_dump(exclude_unset=True)
    return Scenario(
        name=document.name,
        title=" ".join((file.title or "").split()),
        data=tuple(beside(path, spec, catalog()["projections"]) for spec in file.data),
        alternative=alternative,
        fund=fund,
        reserve=file.reserve if "reserve" in file.model_fields_set else None,
        columns=columns,
        guess=file.guess,
        first_year=file.first_year,
        interest_rate=file.interest_rate,
        timing={_TIMING_FIELDS[key]: share for key, share in timing.items()},
        growth=file.growth,
        other_income_follows=follows,
        population=population,
        reform_model=reform_model_in(path, file.reform_model) if file.reform_model else None,
        changes=tuple(changes),
        assumptions=assumptions,
        options=options,
        places={location: document.place(location) for location in document.lines},
    )


def _columns(written: Mapping[str, list[str]]) -> tuple[tuple[str, str], ...]:
    """Pair each header with its name, which must be a projection's or a life table's."""
    known = [*PROJECTION.known, *LIFE_TABLE.known]
    return tuple(
        (choice("column", name, known), h) for name, headers in written.items() for h in headers
    )


def _assumptions(section: _Assumptions | None) -> Assumptions:
    if section is None:
        return Assumptions()
    mortality = choice("mortality", section.mortality, MORTALITY_PATHS)
    by_sex = section.life_expectancy_65
    expectancy = {} if by_sex is None else by_sex.model_dump(exclude_unset=True)
    if expectancy and mortality == "lee-carter":
        raise SsfundError("life_expectancy_65 and 'mortality: lee-carter' both set mortality")
    return Assumptions(
        section.fertility,
        section.net_immigration,
        expectancy,
        section.wage_growth_change,
        mortality,
    )


def _options(
    document: Document,
    path: str,
    written: Mapping[str, Mapping[str, Any] | None],
    commands: list[str],
    flags: Flags,
) -> dict[str, dict[str, Any]]:
    options: dict[str, dict[str, Any]] = {}
    for command, given in written.items():
        if command not in commands:
            raise unknown_key(document, ["options", command], commands)
        if not (known := flags(command)):
            raise SsfundError(f"{document.place(['options', command])}: {command} takes no options")
        for key, value in (given or {}).items():
            flag = key.lstrip("-").replace("-", "_")
            location = ["options", command, key]
            if flag not in known:
                raise unknown_key(document, location, list(known))
            kind = known[flag]
            if flag in options.setdefault(command, {}):
                raise SsfundError(f"{document.place(location)}: the key '{flag}' is repeated")
            if value is None or (isinstance(value, bool) and kind is not bool):
                raise SsfundError(f"{document.place(location)}: {key} needs a value")
            if flag in ("actual", "table"):
                value = beside(path, str(value), _names_for(flag))
            options[command][flag] = validate(document, kind, value, location)
    return options


def _names_for(flag: str) -> Collection[str]:
    if flag == "table":
        return catalog()["life_tables"]
    return [*catalog()["projections"], *scenario_files(), *trustees.ALTERNATIVES]
