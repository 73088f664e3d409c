"""A scheme in a country as a population model: the UN's figures fill what the scheme leaves out."""

from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError, at
from ssfund.core.ledger import Array
from ssfund.core.projection import Projection
from ssfund.core.schedule import Schedule, path
from ssfund.demography.anchor import central_flows, late_growth
from ssfund.demography.cohorts import drivers_for, project_population
from ssfund.demography.grouped import people_in
from ssfund.demography.leecarter import k_for_life_expectancy, life_expectancy
from ssfund.demography.model import (
    AGES,
    SEXES,
    Assumptions,
    Mortality,
    Origin,
    PopulationModel,
    Shift,
)
from ssfund.reading.bundled import DATA, bundled_rows, read_once

from .countries import COUNTED, DECADES, GULF_STATES, Country, read_country
from .populations import model_from, settings_of, with_unlisted
from .schemes import flow_text

FIRST_YEARS = range(2010, 2091)
_NEEDED = {"pension_age": 65, "indexation": "prices"}
_FIRST_WORKING_AGE = 20
_YOUNG = slice(15, 50)

Settings = dict[str, Any]


def country_model(name: str, file: str, given: Settings, projection: Projection) -> PopulationModel:
    """The model of a scheme's checked settings, from the projection's first year."""
    un = read_country(given["country"])
    year = given.get("first_year", projection.first_year)
    name = name or un.name
    us = settings_of("us2026").settings
    if un.code in GULF_STATES and "population" not in given:
        raise SsfundError(
            f"the UN's people cannot stand for a scheme in {un.name}: most workers there are "
            "foreigners who leave, and schemes cover nationals",
            advice="give the people by age and sex, "
            f"as in {_flag(given | {'population': 'nationals.csv'})}",
        )
    if year not in FIRST_YEARS:
        raise SsfundError(
            f"{projection.name} starts in {year}, but the UN's figures for {un.name} serve first "
            f"years from {FIRST_YEARS[0]} to {FIRST_YEARS[-1]}",
            advice="give --first-year, or a whole population model of your own",
        )
    if given.get("last_year", DECADES[-1]) <= year:
        raise SsfundError(f"{file or '--population'}: last_year must be after {year}")
    # Past the UN's last count, the model itself carries the people on to the first year.
    counted = year if "population" in given else min(year, COUNTED[-1])
    people = people_in(min(counted, COUNTED[-1]), un.counts, un.mortality)
    is_flat = given.get("flat_pensions", False)
    model = model_from(
        name,
        file,
        _with_defaults(given, un, us) | {"first_year": counted},
        country=un.code,
        origin=Origin(un.name, _keys(given), _lacking(file, given, un), is_flat),
        population=people,
        mortality=_with_us_noise(un.mortality),
        birth_pattern=un.birth_pattern,
        **_flat_profiles(given),
    )
    model = _with_migration(model, given, un, model.population.sum() / people.sum())
    with at(file or "--population"):
        model = _with_life_expectancy(model, given.get("central", {}), un)
    counted_people = model.population
    if counted < year:
        drivers = drivers_for(model, Assumptions(), year - counted + 1)
        model = replace(model, first_year=year, population=project_population(model, drivers)[-1])
    if model.origin.lacks:
        return model
    model = _with_economy(model, given, projection)
    benefits = given.get("benefits", {})
    if is_flat or "profile" in benefits:
        return model
    pensions = _flat_profiles(given)["benefits"] * _behind_wages(model)
    unlisted = benefits.get("unlisted_share", 0) / 100
    return replace(model, benefits=with_unlisted(file or name, pensions, unlisted, counted_people))


def _with_us_noise(mortality: Mortality) -> Mortality:
    """Both have b summing to 1, so a step in k moves the mean log death rate alike."""
    file = "population/us2026/lee-carter.csv"
    fit = read_once(file, lambda: bundled_rows(file)[0])
    sd = np.array([float(fit[f"sd_{sex}"]) for sex in SEXES])
    return replace(mortality, sd=sd, correlation=float(fit["correlation"]))


def _flag(settings: Settings) -> str:
    """The flag for a scheme, with an example of each fact that it lacks."""
    shown: Settings = {"country": "", **_NEEDED} | settings
    shown["indexation"] = {0: "prices", 100: "wages"}.get(shown["indexation"], shown["indexation"])
    return f'--population "{flow_text(shown)}"'


def _lacking(file: str, given: Settings, un: Country) -> SsfundError | None:
    missing = " and ".join(key for key in _NEEDED if key not in given)
    if not missing:
        return None
    rule = ""
    if "indexation" not in given:
        rule = "; indexation is prices, wages, or the percent of real wage growth that pensions get"
    return SsfundError(
        f"a scheme in {un.name} needs its {missing}",
        advice=f"with your own values, give {_flag(given)}{rule}",
        places=(file,) if file else (),
    )


def _keys(given: Settings) -> frozenset[str]:
    sections = {key: value for key, value in given.items() if isinstance(value, dict)}
    return frozenset([*given, *(f"{key}.{inner}" for key in sections for inner in sections[key])])


def _with_defaults(given: Settings, un: Country, us: Settings) -> Settings:
    """The settings of a whole model. Life expectancy and the economy are set later."""
    own = given.get("central", {})
    schedules = [own.get("net_immigration", {})]
    schedules += [s for age in (0, 65) for s in own.get(f"life_expectancy_{age}", {}).values()]
    boys, girls = un.counts[COUNTED[-1]][:, :5].sum(axis=1)
    # Fertility has as much room above its central path as it has in the United States.
    low, high = us["random"]["fertility_bounds"]
    room = high - max(us["central"]["fertility"].values())
    highest = max(own.get("fertility", un.fertility).values())
    pension_age = given.get("pension_age", _NEEDED["pension_age"])
    defaults = {
        "last_year": max([DECADES[-1], *(year for schedule in schedules for year in schedule)]),
        "immigrants": str(DATA / "population/un/migrants.csv"),
        "births": {"boys_per_1000_girls": 1000 * boys / girls},
        "benefits": {"indexing_age": given.get("indexing_age", int(pension_age))},
        "central": us["central"]
        | {"fertility": un.fertility, "net_immigration": un.net_immigration},
        "random": us["random"] | {"fertility_bounds": (low, max(high, highest + room))},
        "sensitivity": us["sensitivity"],
    }
    sections = (key for key, value in defaults.items() if isinstance(value, dict))
    return defaults | given | {key: defaults[key] | given.get(key, {}) for key in sections}


def _flat_profiles(given: Settings) -> dict[str, Array]:
    """Equal pay at each working age, and an equal pension from the pension age."""
    ages = np.tile(np.arange(AGES), (len(SEXES), 1))
    drawing = np.clip(ages + 1 - given.get("pension_age", AGES), 0.0, 1.0)
    working = np.where(ages >= _FIRST_WORKING_AGE, 1 - drawing, 0.0)
    if "working_ages" in given:
        first, last = given["working_ages"]
        working = np.where((first <= ages) & (ages <= last), 1.0, 0.0)
    return {"earnings": working, "benefits": drawing}


def _behind_wages(model: PopulationModel) -> Array:
    """The pension at each age, as a share of one that had kept up with wages.

        share(x) = (1 + g)^(−(1 − s) · (x − indexing age)), and 1 up to that age

    g is the long-run growth of real wages, taken to have held in the past too. s is the share of it
    that pensions get. `Forecast.flows_by_age` adds only departures from g, so none counts twice.
    """
    years = np.maximum(np.arange(AGES) - model.indexing_age, 0)
    growth = 1 + model.real_wage_growth / 100
    return np.asarray(growth ** (-(1 - model.wage_indexation) * years))


def _with_migration(
    model: PopulationModel, given: Settings, un: Country, share: float
) -> PopulationModel:
    """Migration in proportion to the model's `share` of the UN's people."""
    if "net_immigration" not in given.get("sensitivity", {}):
        size = float(f"{model.population.sum() / 1000:.2g}")
        model = replace(
            model, sensitivity={**model.sensitivity, "net_immigration": Shift(size, size)}
        )
    if "net_immigration" in given.get("central", {}):
        return model
    if un.code in GULF_STATES:
        share = 0.0
    totals = {year: share * total for year, total in un.net_immigration.items()}
    model = replace(model, central=replace(model.central, net_immigration=totals))
    # Where people come on balance, the UN has the young come and some leave again, even in a year
    # with no net total. Elsewhere, and at other ages, its two counts differ by one-off flights.
    if "immigrants" in given or min(un.migrants.sum(), totals[COUNTED[-1]]) <= 0:
        return model
    own, common = un.migrants[:, _YOUNG], model.immigrant_pattern[:, _YOUNG]
    turnover = np.zeros_like(un.migrants)
    turnover[:, _YOUNG] = share * (own - own.sum() * common / common.sum())
    return replace(model, turnover=turnover)


def _with_life_expectancy(model: PopulationModel, own: Settings, un: Country) -> PopulationModel:
    """The scheme's life expectancies as those at 65 by sex, or else the UN's."""
    by_sex = {
        sex: _carried_on(schedule, FIRST_YEARS[0], model.last_year)
        for sex, schedule in un.life_expectancy_65.items()
    }
    theirs = dict(by_sex)
    for age in (0, 65):
        for whose, schedule in own.get(f"life_expectancy_{age}", {}).items():
            converted = _at_65(model.mortality, theirs, schedule, age, whose)
            by_sex |= converted if whose == "both" else {whose: converted[whose]}
    return replace(model, central=replace(model.central, life_expectancy_65=by_sex))


def _carried_on(schedule: Schedule, first: int, last: int) -> Schedule:
    """A schedule that goes on at its slope at each end."""
    years = sorted(schedule)
    longer = dict(schedule)
    for year, near, far in ((first, years[0], years[1]), (last, years[-1], years[-2])):
        slope = (schedule[far] - schedule[near]) / (far - near)
        longer[year] = schedule[near] + slope * (year - near)
    return longer


def _at_65(
    mortality: Mortality, uns: dict[str, Schedule], schedule: Schedule, age: int, whose: str
) -> dict[str, Schedule]:
    """Life expectancies at 65, from those at `age` for one sex or for the mean of both.

    The sexes keep the gap that they have in `uns`, the UN's life expectancies at 65.
    """
    years, values = np.array(list(schedule)), np.array(list(schedule.values()))
    k = k_for_life_expectancy(mortality, np.column_stack([path(uns[s], years) for s in SEXES]))
    target = life_expectancy(mortality, k, age)
    if whose == "both":
        target += (values - target.mean(axis=1))[:, None]
    else:
        target[:, SEXES.index(whose)] = values
    at_65 = life_expectancy(mortality, k_for_life_expectancy(mortality, target, age), 65)
    return {
        sex: dict(zip(schedule, at_65[:, i].tolist(), strict=True)) for i, sex in enumerate(SEXES)
    }


def _with_economy(
    model: PopulationModel, given: Settings, projection: Projection
) -> PopulationModel:
    """Long-run rates that the scheme leaves out, such that wages grow as the projection's do.

    Their product carries the projection past its end. With no word on prices or on real growth,
    the latter is the United States'.
    """
    own = {
        rate: 1 + getattr(model, rate) / 100
        for rate in ("real_wage_growth", "inflation", "real_interest")
        if rate in given.get("central", {})
    }
    real = own.get("real_wage_growth", 1 + model.real_wage_growth / 100)
    workers, _ = central_flows(model, len(projection))
    wages = late_growth(projection.payroll / workers) or real * (1 + model.inflation / 100)
    prices = own.get("inflation") or late_growth(projection.cpi) or wages / real
    interest = 1 + float(projection.interest_rate[-1]) / 100
    return replace(
        model,
        inflation=100 * (prices - 1),
        real_wage_growth=100 * (own.get("real_wage_growth", wages / prices) - 1),
        real_interest=100 * (own.get("real_interest", interest / prices) - 1),
    )
