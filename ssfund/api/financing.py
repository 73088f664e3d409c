"""What contribution rate would finance the scheme?"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Unpack

import pandas as pd

from ..engines import amortize as amortize_engine
from ..engines import fundratio as fundratio_engine
from ..engines import levelrate as levelrate_engine
from ..engines import rollforward as rollforward_engine
from ..engines import stepwise as stepwise_engine
from ..errors import SsfundError, at_most_one
from ..projection import Projection
from ..readers.bundled import is_scenario
from ..readers.trustees import ALTERNATIVES
from ..tables.files import split_selector
from . import arguments
from .command import ScenarioLike, command, load_scenario
from .inputs import Case, Data, Inputs, OneData, compare, load_projection


@command
def rollforward(
    data: Data = None,
    *,
    n: int = 1,
    start: int | None = None,
    end: int | None = None,
    every: int = 1,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """Required income and reserve under n-year roll-forward financing (Nesbitt 1995, 1.1).

    ₙI(k) = O(k+n) · v(k+½, k+n+½)        ₙA(k) = Σ O(k+j) · v(k+1, k+j+½), j = 1..n

    O is outgo and v(s, t) discounts from time t to time s. ₙA is the reserve on 31 December.

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        n: The years of outgo that the reserve holds.
        start: The first year shown.
        end: The last year shown; by default the last that the data allows.
        every: Show one year in this many.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        year, force_of_interest, payroll, outgo, required_income, required_rate, required_reserve
        and current_law_reserve.
    """
    return compare(
        data, inputs, lambda c: rollforward_engine.rollforward(c.projection, n, start, end, every)
    )


@command
def levelrate(
    data: Data = None,
    *,
    m: int | Sequence[int] | str = 16,
    n: int = 1,
    start: int | None = None,
    end: int | None = None,
    moving: bool = False,
    by_year: bool = False,
    operation: bool = False,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """Level rates that provide the required incomes over m-year terms (Nesbitt 1995, section 3).

    ₙr(k, k+m−1) = 100 · ₙI(k, k+m−1) / W(k, k+m−1)

    ₙI and W are the values on 1 January of year k of the term's required incomes and payrolls.

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        m: The term's length in years, or several lengths.
        n: The years of outgo that the reserve holds.
        start: The first term's first year.
        end: The last year shown.
        moving: Start a term in every year.
        by_year: Give the rate in force in each year.
        operation: Give the supplementary fund in each year.
        **inputs: As elsewhere, but `reserve` is the fund on 1 January of `start`. If it is short
            of the required reserve, the shortfall joins the first term's ₙI.

    Returns:
        m, start_year, pv_income, pv_payroll, level_rate, rate_change and shortfall. `moving` adds
        required_rate, and `by_year` that and year. With `operation`: year, payroll, contribution,
        required_income, excess, supplementary_fund, required_reserve and total_reserve.
    """
    views = {"moving": moving, "by_year": by_year, "operation": operation}
    at_most_one(**views)
    view = next((name for name, chosen in views.items() if chosen), "fixed")
    terms, reserve = arguments.numbers("--m", m), inputs.pop("reserve", None)

    def engine(case: Case) -> pd.DataFrame:
        on_hand, scenario = reserve, case.scenario
        # With no income to roll it forward, a scenario's reserve can only mean its own start.
        own_start = scenario.options.get("levelrate", {}).get("start")
        if on_hand is None and case.projection.income is None and start == own_start:
            on_hand = scenario.reserve
        return levelrate_engine.levelrate(case.projection, terms, n, start, end, on_hand, view)

    return compare(data, inputs, engine)


@command
def stepwise(
    data: Data = None,
    *,
    m: int = 12,
    target: float = 1.5,
    actual: OneData | None = None,
    benefit_tax: bool = True,
    review: bool = True,
    by_year: bool = False,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """Successive m-year level rates, with reviews (Nesbitt and Clark 1997, part I).

    cost rate = 100 · (PV(outgo) + PV(target fund) − fund on hand) / PV(payroll)

    Args:
        data: The plan: a bundled name, a file, a DataFrame or a Projection, or a list to compare.
        m: The term's length in years.
        target: The fund at a term's end, in years of the next year's outgo.
        actual: Experience: a projection, a scenario, or an alternative of the plan's workbook.
        benefit_tax: Count the tax on benefits as income, so that `level_rate` is payroll tax.
        review: Start a new term when a year-end reserve is outside the corridor.
        by_year: Give each year's reserve against the corridor.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        For each term: start_year, end_year, years, reserve_start, obligation, pv_payroll,
        cost_rate, level_rate, first_contribution, interest_on_obligation, covers_interest,
        reserve_end and ended_by. With `by_year`: year, start_year, level_rate, payroll, outgo,
        reserve_end, lower_bound, upper_bound and corridor.
    """

    def engine(case: Case) -> pd.DataFrame:
        experience = None if actual is None else _experience(actual, case, inputs)
        frame = stepwise_engine.stepwise(
            case.projection, experience, m, target, benefit_tax, review, by_year
        )
        if experience is not None:
            for kind in ("notes", "warnings"):
                frame.attrs[kind] += [f"{experience.name}: {t}" for t in getattr(experience, kind)]
        return frame

    return compare(data, inputs, engine)


def _experience(actual: OneData, plan: Case, inputs: Inputs) -> Projection:
    """Experience is taken as it is given: the plan's scenario does not change it."""
    if not isinstance(actual, str | os.PathLike):
        return load_projection(actual)
    spec, fund = os.fspath(actual), inputs.get("fund") or plan.scenario.fund
    if spec.lower().removesuffix("-cost") in ALTERNATIVES:
        book, block = split_selector(plan.loaded.name)
        if block not in ALTERNATIVES:
            raise SsfundError(f"--actual {spec} needs the Trustees' workbook as --data")
        return load_projection(f"{'-' if book == 'standard input' else book}#{spec}", fund=fund)
    if not is_scenario(spec):
        return load_projection(spec, fund=fund if split_selector(spec)[1] in ALTERNATIVES else None)
    scenario = load_scenario(spec)
    if scenario.data:
        return replace(load_projection(scenario=scenario), name=spec)
    if scenario.alternative:
        base = _experience(scenario.alternative[0], plan, inputs)
    else:
        base = plan.loaded
    scenario = replace(scenario, population=scenario.population or plan.scenario.population)
    return replace(Case(base, scenario).projection, name=spec)


@command
def fundratio(
    data: Data = None,
    *,
    ratio: float | Mapping[int, float] | str = 1.0,
    base: str = "outgo",
    timing: float = 1.0,
    n: int | None = None,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """The income that holds a fund ratio or moves it along a schedule (Trowbridge 1991, 5.1).

    I(k) = O(k) + c(k) · (r − i) · P(k) · vˢ + (c(k+1) − c(k)) · P(k+1) · vˢ

    c is the ratio, P its base and r the base's growth; i and v are interest and discount from the
    middle of year k to the next mid-year, and s is the timing.

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        ratio: The fund as a multiple of the base, or a schedule {year: multiple}.
        base: "outgo" or "payroll".
        timing: The share of that year still to run when the contribution is paid.
        n: The roll-forward reserve to set beside a ratio of n; by default the last ratio, rounded.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        year, ratio, reserve, outgo, keep_ratio, change_ratio, required_income, required_rate,
        reserve_at_ratio_n and rollforward_reserve.
    """
    ratios = arguments.ratio(ratio)
    return compare(
        data, inputs, lambda c: fundratio_engine.fundratio(c.projection, ratios, base, timing, n)
    )


@command
def amortize(
    *,
    m: int = 16,
    moving: bool = False,
    interest: float = 6.196,
    growth: float = 5.0,
    obligation: float = 100.0,
    payroll: float = 100.0,
    years: int | None = None,
    new_obligation: float = 0.0,
    obligation_growth: float | None = None,
    scenario: ScenarioLike = None,
) -> pd.DataFrame:
    """Pay off an obligation by a level percent of a growing payroll (Nesbitt 1995, appendix).

    A = r · e^(−δ/2) · W · ä(m)

    A is the obligation, r the rate and W the first payroll; ä is an annuity-due at the force δ − τ.

    Args:
        m: The term in years.
        moving: Spread what is left over a fresh m years, every year.
        interest: The force of interest δ, in percent.
        growth: The force of payroll growth τ, in percent.
        obligation: The obligation at the start.
        payroll: The first year's payroll.
        years: How many years to show.
        new_obligation: The size, at the first year's level, of an obligation that arises at the
            start of every later year.
        obligation_growth: The force at which that grows; by default τ.
        scenario: A scenario whose options give defaults.

    Returns:
        year, payroll, new_obligation, principal_start, rate, payment, payment_at_year_end,
        interest, principal_end, principal_end_constant, longest_term and limit_rate.
    """
    return amortize_engine.amortize(
        m, moving, interest, growth, obligation, payroll, years, new_obligation, obligation_growth
    )
