"""Successive level rates, reviewed when the reserve leaves its corridor."""

import os
from dataclasses import replace
from typing import Annotated, Any, Unpack

import pandas as pd

from ssfund.core.base import PAYROLL, Base
from ssfund.core.errors import SsfundError, listed
from ssfund.core.projection import SINGLE_FUNDS, Projection
from ssfund.core.remarks import Remark, about
from ssfund.core.result import Result
from ssfund.core.views import (
    DEPLETION,
    YEAR,
    YEARS_IN_DEBT,
    Chart,
    Column,
    Layout,
    Units,
    percentiles,
)
from ssfund.engines import stepwise as method
from ssfund.engines.stepwise_paths import stepwise_paths
from ssfund.fund.corridor import Rule
from ssfund.fund.futures import SEED, Progress
from ssfund.fund.valuation_date import starting_in
from ssfund.inputs.baselines import modelled_years
from ssfund.inputs.case import Case
from ssfund.inputs.command import command, load_scenario
from ssfund.inputs.flags import Flag, Years
from ssfund.inputs.futures import futures_of, with_random_remarks
from ssfund.inputs.inputs import (
    DEFAULT_DATA,
    Data,
    Inputs,
    OneData,
    compare,
    load_case,
    load_projection,
)
from ssfund.output.figure import COLOURS, GREY, bands, pen, years_on
from ssfund.reading.bundled import is_scenario
from ssfund.reading.files import spec_of, split_selector
from ssfund.reading.projections.trustees import ALTERNATIVES
from ssfund.reforms.scenario import Scenario

_LEVEL = Column("benefit_level", "Benefits,\n% of\ncurrent law", 1)
_ENDINGS = {"term": "its term", "above": "a high fund", "below": "a low fund"}


def _rate(base: Base, benefit_tax: bool) -> Column:
    if not benefit_tax:
        return Column("level_rate", "All\nincome\n%", 2)
    return Column("level_rate", "Payroll\ntax\n%" if base is PAYROLL else "Contributions\n%", 2)


def _terms_layout(rate: Column) -> Layout:
    return Layout(
        "Step-wise level rates",
        [
            Column("start_year", "From"),
            Column("end_year", "To"),
            Column("obligation", "Obligation", "money"),
            Column("cost_rate", "Cost\nrate\n%", 2),
            rate,
            _LEVEL,
            Column("first_contribution", "First\nyear's\nincome", "money"),
            Column("interest_on_obligation", "Interest\nowed", "money"),
            Column("reserve_end", "Closing\nreserve", "money"),
            Column("ended_by", "Ended\nby", names=_ENDINGS),
            YEARS_IN_DEBT,
        ],
        keys=2,
    )


def _by_year_layout(rate: Column) -> Layout:
    return Layout(
        "Year-end reserves against the corridor",
        [
            YEAR,
            Column("start_year", "Term\nfrom"),
            rate,
            _LEVEL,
            Column("outgo", "Outgo", "money"),
            Column("lower_bound", "Lower\nbound", "money"),
            Column("reserve_end", "Reserve", "money"),
            Column("upper_bound", "Upper\nbound", "money"),
            Column("corridor", "Corridor"),
        ],
    )


def _rates_layout(income: str) -> Layout:
    return Layout(
        f"Percentiles of the level rate of {income}, %",
        [
            YEAR,
            *percentiles(2),
            Column("depletion_chance", "Fund gone\nby then, %", 1),
            *(
                replace(c, name=f"benefit_{c.name}", group="Benefits, % of current law")
                for c in percentiles(1)
            ),
        ],
    )


def _per_path_layout(base: Base) -> Layout:
    return Layout(
        "Step-wise financing on each path",
        [
            Column("path", "Path"),
            Column("reviews", "Reviews"),
            Column("largest_jump", f"Largest jump,\n{base.points}", 2),
            replace(DEPLETION, needs_fund=False),  # the rule builds one
            Column("largest_cut", "Largest\ncut, %", 1),
            Column("lowest_benefit_level", "Lowest benefits,\n% of current law", 1),
        ],
    )


@command("--m 16 --actual low-fertility", views=["by_year", "per_path"], plots=True)
def stepwise(
    data: Data = None,
    *,
    m: Years = 12,
    target: Annotated[float, Flag("YEARS")] = 1.5,
    actual: OneData | None = None,
    benefit_tax: Annotated[bool, Flag(off="no-benefit-tax")] = True,
    review: Annotated[bool, Flag(off="no-review")] = True,
    benefit_share: Annotated[float | None, Flag("PERCENT")] = None,
    by_year: bool = False,
    paths: int | None = None,
    seed: int = SEED,
    workers: int | None = None,
    volatility: Annotated[float, Flag("FACTOR")] = 1.0,
    per_path: bool = False,
    progress: Progress | None = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """Successive m-year level rates, with reviews (Nesbitt and Clark 1997, part I).

    cost rate = 100 · (PV(outgo) + PV(target fund) − fund on hand) / PV(payroll)

    Args:
        m: The term's length in years.
        target: The fund at a term's end, in years of the next year's outgo.
        actual: Experience: a projection, a scenario, or an alternative of the plan's report.
        benefit_tax: Count the tax on benefits as income, so that `level_rate` is payroll tax.
        review: Start a new term when a year-end reserve is outside the corridor.
        benefit_share: Put this percent of each adjustment on benefits, and the rest on the rate.
        by_year: Give each year's reserve against the corridor.
        paths: Take this many of simulate's futures as experience, and give percentiles of the rate.
        seed: Fixes those draws.
        workers: Threads to use. The result does not depend on it.
        volatility: A factor on every standard deviation; 0 removes the randomness.
        per_path: Give each path's reviews, largest jump and depletion.
        progress: Called with the paths done and the paths in all.

    Returns:
        For each term: start_year, end_year, years, reserve_start, obligation, pv_payroll,
        cost_rate, level_rate, first_contribution, interest_on_obligation, covers_interest,
        reserve_end, ended_by and years_in_debt. With `by_year`: year, start_year, level_rate,
        payroll, outgo, reserve_end, lower_bound, upper_bound, corridor and tax_base. With
        `paths`: year, p2.5, p10, p50, p90, p97.5 and depletion_chance. `benefit_share` adds
        benefit_level, in percent of current law's, or its percentiles benefit_p2.5 and so on.
    """
    if paths is None and (seed != SEED or workers is not None or volatility != 1 or per_path):
        raise SsfundError("--seed, --workers, --volatility and --per-path need --paths")
    if paths is not None and actual is not None:
        raise SsfundError("--actual and --paths each give the experience; give one of them")

    def rule(case: Case) -> Rule:
        return Rule(case.projection, m, target, benefit_tax, review, benefit_share)

    def random(case: Case) -> Result:
        futures = futures_of(case, paths or 0, seed, workers, volatility, progress)
        return with_random_remarks(
            case, stepwise_paths(rule(case), futures, per_path, case.benefit_level)
        )

    def engine(case: Case) -> Result:
        if actual is None:
            return method.stepwise(rule(case), None, by_year, case.benefit_level)
        experience, lived = _experience(actual, case)
        found = method.stepwise(rule(case), experience, by_year, lived.benefit_level)
        found.notes += about(experience.name, experience.notes)
        found.warnings += about(experience.name, experience.warnings)
        found.warnings += _changes_left_out(case, lived, experience.name)
        return found

    more_panels = 0 if benefit_share is None else 1
    if paths is not None:
        fan = Chart(
            "Step-wise rates in random futures",
            _fan,
            1 + more_panels,
            {"per_path": False} if per_path else {},
        )
        found = compare(data, inputs, random)
        income = found.base.tax if benefit_tax else "all income"
        return found.shown(_per_path_layout(found.base) if per_path else _rates_layout(income), fan)
    found = compare(data, inputs, engine)
    layout = _by_year_layout if by_year else _terms_layout
    chart = Chart("Step-wise financing and its corridor", _draw, 2 + more_panels, {"by_year": True})
    return found.shown(layout(_rate(found.base, benefit_tax)), chart)


def _experience(actual: OneData, plan: Case) -> tuple[Projection, Case]:
    """What happens, and its own case. The plan's scenario does not change it."""
    if not (isinstance(actual, str | os.PathLike) and _is_scenario(spec := spec_of(actual))):
        data = _data(actual, plan)
        return data, Case.of(data, Scenario())
    scenario = load_scenario(spec)
    # A scenario that was written for the bundled report applies to a later one in its place.
    is_later = plan.loaded.baseline and plan.loaded.first_year > modelled_years()[0]
    if is_later and scenario.data == (DEFAULT_DATA,) and not scenario.first_year:
        scenario = replace(scenario, data=(), alternative=scenario.alternative or ("intermediate",))
    if scenario.data:
        case = load_case(None, {"scenario": scenario})
    else:
        data = _data(scenario.alternative[0], plan) if scenario.alternative else plan.loaded
        population = scenario.population or plan.scenario.population
        case = Case.of(data, replace(scenario, population=population))
    return replace(case.projection, name=spec), case


def _is_alternative(spec: str) -> bool:
    return spec.lower().removesuffix("-cost") in ALTERNATIVES


def _is_scenario(spec: str) -> bool:
    return not _is_alternative(spec) and is_scenario(spec)


def _data(actual: OneData, plan: Case) -> Projection:
    """A projection, or an alternative of the plan's report."""
    if not isinstance(actual, str | os.PathLike):
        return load_projection(actual)
    spec, planned = spec_of(actual), plan.loaded
    if _is_alternative(spec):
        report, block = split_selector(planned.name)
        if not (planned.fund and (block or planned.baseline == "tr2026")):
            raise SsfundError(
                f"{spec} needs tr2026 or the Trustees' workbook as --data", about="--actual"
            )
        spec = f"{'-' if report == 'standard input' else report}#{spec}"
    p = load_projection(spec)
    if not (p.baseline and p.income is not None):
        return p
    # A Trustees Report has the plan's fund too, and any later first year.
    if p.fund == "OASDI" and planned.fund in SINGLE_FUNDS:
        p = load_projection(spec, fund=planned.fund)
    is_earlier = planned.baseline and p.first_year < planned.first_year < p.last_year
    return starting_in(p, planned.first_year) if is_earlier else p


def _changes_left_out(plan: Case, lived: Case, name: str) -> list[str]:
    """Warn of the plan's changes that the experience does not hold."""
    held = [change.written() for change in lived.scenario.changes]
    missing = [change.name for change in plan.scenario.changes if change.written() not in held]
    if not missing:
        return []
    statement = f"The plan's changes are not applied to {name}."
    if held:
        statement = f"{name} has its own changes, which lack the plan's {listed(missing)}."
    advice = "If they are law there too, give --actual a scenario that holds them."
    return [Remark(statement, advice=advice, flags=("--actual",))]


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    fund, rate, *levels = axes
    year, lower = frame["year"], frame["lower_bound"]
    upper = frame["upper_bound"] / lower
    fund.fill_between(year, 1, upper, color=COLOURS[5], alpha=0.25, linewidth=0, label="Corridor")
    ratio = frame["reserve_end"] / lower
    fund.plot(year, ratio, label="Year-end reserve", **pen(0))
    outside = frame["corridor"] != "inside"
    if outside.any():
        fund.plot(year[outside], ratio[outside], "x", color=COLOURS[1], label="Outside")
    years_on(fund.xaxis)
    fund.set(ylabel="Years of the next year's outgo", title="Reserve")
    rate.plot(year, frame["level_rate"], drawstyle="steps-mid", label="Level rate", **pen(0))
    rate.plot(year, 100 * frame["outgo"] / frame["tax_base"], label="Yearly outgo", **pen(1))
    years_on(rate.xaxis)
    rate.set(ylabel=units.tax_rate, title="Contribution rate")
    for level in levels:
        level.plot(year, frame["benefit_level"], drawstyle="steps-mid", **pen(0))
        _label_levels(level)


def _fan(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    ax, *levels = axes
    bands(ax, frame, in_steps=True)
    years_on(ax.xaxis)
    ax.set(ylabel=units.tax_rate)
    for level in levels:
        ax.set(title="Contribution rate")
        bands(level, frame, in_steps=True, prefix="benefit_")
        _label_levels(level)


def _label_levels(ax: Any) -> None:
    ax.axhline(100, color=GREY, linewidth=0.8)
    years_on(ax.xaxis)
    ax.set(ylabel="Percent of current law's benefits", title="Benefit level")
