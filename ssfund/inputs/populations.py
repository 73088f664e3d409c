"""From a name, a file or a scheme to the population model behind a projection, and its limits."""

import numpy as np

from ssfund.core.errors import listed
from ssfund.core.projection import SINGLE_FUNDS, Projection
from ssfund.core.remarks import Remark, routine
from ssfund.demography import anchor
from ssfund.demography.model import Assumptions, PopulationModel
from ssfund.reading.bundled import catalog
from ssfund.reading.models.populations import model_from, settings_of

from .baselines import combined_baseline

# A model and a projection part widely if one's cost rate grows this many times as much.
_WIDELY = 1.6
# Or, for wages past the projection's end, by this many points a year.
_WAGE_GAP = 0.75
_PATH = {
    "fertility": ("central.fertility",),
    "migration": ("central.net_immigration",),
    "life expectancy": ("central.life_expectancy_0", "central.life_expectancy_65"),
}
_VOLATILE = {
    "fertility": "random.fertility",
    "mortality": "mortality",
    "wages": "random.real_wage_growth",
    "interest": "random.real_interest",
}

Remarks = tuple[list[str], list[str]]


def population_for(spec: str, projection: Projection) -> PopulationModel:
    """The model that `spec` names. A country's is made for the projection."""
    name, path, settings = settings_of(spec)
    if "country" not in settings:
        return model_from(name, path, settings)
    from ssfund.reading.models.country_models import country_model  # only a country pays for it

    return country_model(name, path, settings, projection)


def remarks_on(
    model: PopulationModel, projection: Projection, assumptions: Assumptions, random: bool
) -> Remarks:
    """The notes and warnings for a result that used the model, in `random` futures or not."""
    notes, warnings = [], []
    if projection.fund in SINGLE_FUNDS and (random or not assumptions.is_central):
        warnings.append(
            f"The population model {model.name} moves outgo as it would all benefits', and "
            f"{projection.fund} pays only some of them."
        )
    own = catalog()["populations"].get(model.name, {}).get("baseline")
    baseline = combined_baseline(projection)
    if own and baseline and own != baseline:
        warnings.append(
            f"The population model {model.name} has the central path of {own}, not of {baseline}."
        )
    if 0 < model.wage_indexation <= 0.01:
        percent = 100 * model.wage_indexation
        warnings.append(f"indexation is in percent: {percent:g} means {percent:g}% of wage growth.")
    bundled = catalog()["projections"].get(projection.baseline or projection.name, {})
    warnings += bundled.get("with_a_population", [])
    if model.country:
        notes += [*notes_on_people(model, assumptions), _volatilities(model)]
        warnings += [*_far_off(model), *_known_errors(model, assumptions, random)]
    if model.country and not model.origin.lacks:
        notes += _scheme(model, projection)
        rates = {"central.real_wage_growth", "central.inflation"} & model.origin.given
        if rates == {"central.real_wage_growth"} and projection.cpi is None:
            notes.append(
                f"{projection.name} has no price index, so past its end wages keep its own growth, "
                "whatever real_wage_growth is. To set them, give inflation too."
            )
        warnings += _mismatches(model, projection)
    return notes, warnings


def population_source(model: PopulationModel) -> str:
    """Where a model's figures come from."""
    if model.name in catalog()["populations"]:
        return str(catalog()["populations"][model.name]["source"])
    if not model.country:
        return model.source or f"the file {model.name}"
    from ssfund.reading.models.countries import CREDIT

    own = model.source or "the scheme's own settings"
    return f"{own}; other figures for {model.origin.country_name} are from {CREDIT}"


def _left_to_the_un(model: PopulationModel) -> list[str]:
    return [what for what, keys in _PATH.items() if model.origin.given.isdisjoint(keys)]


def notes_on_people(model: PopulationModel, assumptions: Assumptions) -> list[str]:
    """Whose people and whose central path a country's model has."""
    from ssfund.reading.models.countries import COUNTED, CREDIT, GULF_STATES

    origin, uns = model.origin, _left_to_the_un(model)
    own = [what for what in _PATH if what not in uns]
    source = f" ({model.source})" if model.source else ""
    parts = [(own, f"the scheme's own{source}"), (uns, "the UN's")]
    if model.country in GULF_STATES and "migration" in uns:
        uns.remove("migration")
        parts.append((["migration"], "nil"))
    whose = "; ".join(f"{owner} for {listed(words)}" for words, owner in parts if words)
    notes = [
        routine(f"The central path is {whose}."),
        routine(f"Figures for {origin.country_name}: {CREDIT}."),
    ]
    central = model.central
    starts = {
        "fertility": min(central.fertility),
        "migration": min(central.net_immigration),
        "life expectancy": max(map(min, central.life_expectancy_65.values())),
    }
    notes += [
        f"The scheme gives {what} from {starts[what]}; that year's value holds before it too."
        for what in own
        if starts[what] > model.first_year
    ]
    if "population" in origin.given:
        notes.append("The people are the scheme's own. The UN's rates are those of all residents.")
    elif model.first_year < COUNTED[0]:
        notes.append(f"The people of {model.first_year} are carried back from {COUNTED[0]}.")
    if assumptions.mortality == "lee-carter" and "mortality" not in origin.given:
        notes.append(
            f"Lee-Carter mortality is not fitted to the past in {origin.country_name}: it falls "
            "evenly through the UN's death rates of 2030 and 2100."
        )
    return notes


def _volatilities(model: PopulationModel) -> str:
    borrowed = [what for what, key in _VOLATILE.items() if key not in model.origin.given]
    if not borrowed:
        return routine("In random futures, the volatilities are the scheme's own.")
    return routine(
        f"In random futures, the volatilities of {listed(borrowed)} are the United States', "
        "and are not checked for any other country. The key 'random' gives others."
    )


def _scheme(model: PopulationModel, projection: Projection) -> list[str]:
    """What the model assumes of pay and pensions by age."""
    given, working = model.origin.given, np.flatnonzero(model.earnings.any(axis=0))
    pay = (
        "the scheme's own" if "earnings" in given else f"flat over ages {working[0]}-{working[-1]}"
    )
    share = model.wage_indexation
    rule = {0.0: "prices", 1.0: "wages"}.get(share, f"prices and {share:.0%} of real wage growth")
    opening = routine(f"In the population model, pay by age is {pay} and pensions")
    follow = f"follow wages to age {model.indexing_age}, and {rule} after"
    if "benefits.profile" in given:
        return [f"{opening} are the scheme's own. They {follow}."]
    if share == 1:
        return [f"{opening} are flat from {model.pension_age:g}. They {follow}."]
    if model.origin.flat_pensions:
        return [
            f"{opening} are flat from {model.pension_age:g}. Only where wages leave their central "
            f"path do pensions {follow}."
        ]
    return [f"{opening} start at {model.pension_age:g}. They {follow}.", _slope(model, projection)]


def _slope(model: PopulationModel, projection: Projection) -> Remark:
    """How pensions differ by age, and the growth of wages on which that rests."""
    given, growth = model.origin.given, model.real_wage_growth
    advice = "Give central.real_wage_growth for another rate."
    if "central.real_wage_growth" in given:
        whose, advice = "the scheme's own rate", ""
    elif "central.inflation" in given or projection.cpi is not None:
        whose = f"as the last years of {projection.name} imply"
    else:
        whose = "the United States' rate, for want of another"
    step = 100 * ((1 + growth / 100) ** (model.wage_indexation - 1) - 1)
    statement = (
        f"So a pensioner who is past {model.indexing_age} draws {abs(step):.2f}% "
        f"{'more' if step > 0 else 'less'} than one who is a year younger. That assumes real wage "
        f"growth of {growth:z.2f}% a year, in the past too: {whose}."
    )
    return Remark(statement, advice=advice)


def _far_off(model: PopulationModel) -> list[str]:
    if not (uns := _left_to_the_un(model)):
        return []
    return [
        f"The valuation's own {listed(uns)} may be far from the UN's, and "
        "far-off effects can then be much too large: by about a quarter in a check on Korea. "
        "Give its assumptions under 'central'."
    ]


def _known_errors(model: PopulationModel, assumptions: Assumptions, random: bool) -> list[str]:
    warnings = []
    if assumptions.net_immigration:
        warnings.append(
            "Effects of migration are likely to be too large, since migrants here earn and draw "
            "what others do: by up to a half in checks on Korea."
        )
    if max(assumptions.net_immigration, default=0) > model.last_year:
        warnings.append(
            f"After {model.last_year} migration keeps its rates by age, so later values of "
            "net_immigration are not used."
        )
    if random or assumptions.life_expectancy_65 or assumptions.mortality == "lee-carter":
        warnings.append(
            "Effects of longevity are too large for a scheme with survivors' pensions: by 43-120% "
            "in a trial with flat pensions against Japan's model of its civil servants' scheme. "
            "Pensions that fall with age take only 4% off such effects in Japan."
        )
    return warnings


def _mismatches(model: PopulationModel, projection: Projection) -> list[str]:
    """Signs that the country's population does not describe the projection's scheme."""
    warnings, name, country = [], projection.name, model.origin.country_name
    report = projection.baseline.partition("#")[0]
    home = catalog()["projections"].get(report, {}).get("country", model.country)
    if home != model.country:
        warnings.append(f"{name} is not a scheme in {country}; name your projection with --data.")
    doubt = f"The population of {country} may not describe the scheme, as in a young or closed one."
    if not (paying := (projection.payroll > 0) & (projection.outgo > 0)).all():
        year = projection.years[paying.argmin()]
        return [*warnings, f"{name} has no {projection.base} or no outgo in {year}. {doubt}"]
    payroll, outgo = anchor.central_flows(model, len(projection))
    ours, theirs = (
        rate / rate[0] for rate in (outgo / payroll, projection.outgo / projection.payroll)
    )
    gaps = np.abs(np.log(ours / theirs))
    if gaps[worst := gaps.argmax()] > np.log(_WIDELY):
        warnings.append(
            f"From {projection.first_year} to {projection.years[worst]} the cost rate is "
            f"multiplied by {theirs[worst]:.2f} in {name}, but by {ours[worst]:.2f} in the "
            f"population model. {doubt}"
        )
    stated = (100 + model.real_wage_growth) * (100 + model.inflation) / 100 - 100
    implied = 100 * (anchor.late_growth(projection.payroll / payroll) or 1) - 100
    if abs(stated - implied) > _WAGE_GAP:
        warnings.append(
            f"real_wage_growth and inflation make wages grow {stated:.1f}% a year, but at the end "
            f"of {name} they grow {implied:.1f}%. Years past its end take the first."
        )
    return warnings
