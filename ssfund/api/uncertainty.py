"""How sure is the outlook? The population model, its sensitivities and its random futures."""

from collections.abc import Sequence
from typing import Unpack

import pandas as pd

from ..engines import population as population_engine
from ..engines import sensitivity as sensitivity_engine
from ..engines import simulate as tables
from ..errors import SsfundError, at_most_one
from ..fund.futures import Futures, Progress
from ..fund.horizon import Horizon, summary_years
from . import arguments
from .command import command
from .inputs import Case, Data, Inputs, compare

_RISES = [step / 2 for step in range(17)]


@command
def population(
    data: Data = None, *, end: int | None = None, every: int = 1, **inputs: Unpack[Inputs]
) -> pd.DataFrame:
    """The population behind a projection, by the cohort-component method.

    P(x+1, t+1) = P(x, t) · survival + net immigrants

    Args:
        data: The projection whose population model is used, or a list to compare.
        end: The last year, up to 300 years on; by default the projection's last.
        every: Show one year in this many.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        year; under_20, age_20_64, age_65_plus and total, in thousands; dependency_ratio; and
        life_expectancy_0 and life_expectancy_65, each with _male and _female.
    """

    def engine(case: Case) -> pd.DataFrame:
        last = case.loaded.last_year if end is None else end
        return population_engine.population(case.model, case.scenario.assumptions, last, every)

    frame = compare(data, inputs, engine)
    frame.attrs["inputs"] = [
        {"name": i["name"], "source": i["source"]} for i in frame.attrs["inputs"]
    ]
    return frame


@command
def sensitivity(data: Data = None, **inputs: Unpack[Inputs]) -> pd.DataFrame:
    """What a change down and up in each assumption does to the actuarial balance.

    Args:
        data: A projection that has a population model, or a list to compare.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        assumption, change, phase_in_years, actuarial_balance, balance_change and depletion_year.
    """
    return compare(
        data,
        inputs,
        lambda c: sensitivity_engine.sensitivity(c.model, c.scenario.assumptions, c.under),
    )


@command
def simulate(
    data: Data = None,
    *,
    paths: int = 1000,
    seed: int = 2026,
    workers: int | None = None,
    year: int | None = None,
    growth_window: int = 5,
    volatility: float = 1.0,
    depletion: bool = False,
    rises: float | Sequence[float] | str | None = None,
    reassess: bool = False,
    solvent_share: float | Sequence[float] | str | None = None,
    fan: bool = False,
    per_path: bool = False,
    progress: Progress | None = None,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """Random futures of fertility, mortality, wages and interest (Lee and Tuljapurkar's design).

    payroll(path) = payroll · model payroll(path) / model payroll(central), and outgo likewise

    Args:
        data: A projection that has a population model, or a list to compare.
        paths: How many futures to draw.
        seed: Fixes the draws. Every table and scenario sees the same ones.
        workers: Threads to use. The result does not depend on it.
        year: The horizon; by default the 75th year, or the last of shorter data.
        growth_window: The years over which outgo's growth at the horizon is averaged.
        volatility: A factor on every standard deviation; 0 removes the randomness.
        depletion: Give the chance and date of depletion by size of tax rise (Figure 3).
        rises: The rises for that table, in points; by default 0 to 8 in halves.
        reassess: Give the further rise needed at the horizon under three taxes (Table 4).
        solvent_share: Give the rise that keeps the fund solvent in this percent of futures.
        fan: Give percentiles of the fund ratio by year.
        per_path: Give one row for each path, of the measures or of `reassess`.
        progress: Called with the paths done and the paths in all.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        By default measure, p2.5, p10, p50, p90, p97.5, their standard errors se_p2.5 and so on,
        and never: the count of paths on which a measure has no finite value.
    """
    at_most_one(
        depletion=depletion or rises is not None,
        reassess=reassess,
        solvent_share=solvent_share is not None,
        fan=fan,
        per_path=per_path and not reassess,
    )

    def engine(case: Case) -> pd.DataFrame:
        model, projection = case.model, case.projection
        if len(projection) > 300:
            raise SsfundError(f"{projection.name} is longer than the 300 years that simulate runs")
        futures = Futures(
            projection, model, case.scenario.assumptions, paths, seed, workers, volatility, progress
        )
        default_year = projection.first_year + summary_years(projection) - 1
        horizon = Horizon.of(projection, default_year if year is None else year, growth_window)
        if depletion or rises is not None:
            sizes = _RISES if rises is None else arguments.numbers("--rises", rises)
            return tables.depletion(futures, horizon, sizes)
        if solvent_share is not None:
            shares = arguments.numbers("--solvent-share", solvent_share)
            return tables.solvent_share(futures, horizon, shares)
        if reassess:
            return tables.reassess(futures, horizon, per_path)
        if fan:
            return tables.fan(futures, horizon)
        return (tables.each_path if per_path else tables.summary)(futures, horizon)

    return compare(data, inputs, engine)
