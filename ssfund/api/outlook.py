"""Is the scheme solvent, and would it stay so?"""

from collections.abc import Sequence
from typing import Unpack

import pandas as pd

from ..demography import anchor
from ..demography.model import Assumptions
from ..engines import operations, sustainable
from ..engines import policies as policies_engine
from ..engines import score as score_engine
from ..engines import solvency as solvency_engine
from ..errors import SsfundError
from ..fund.horizon import EXTENDED_YEARS
from ..readers import provisions as menu
from ..scenario.changes import Provision, check_package
from . import arguments
from .command import command
from .inputs import Case, Data, Inputs, compare, with_mortality


@command
def project(
    data: Data = None, *, constant_dollars: bool = False, **inputs: Unpack[Inputs]
) -> pd.DataFrame:
    """The fund's operations, year by year.

    F(k) = F(k−1) · (1 + i) + Σ flow · (1 + i)^e

    F is the year-end reserve, i the yield, and e the share of the year left after each flow.

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        constant_dollars: Give amounts at the first year's prices.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        year, payroll, income, outgo, interest, reserve_start, reserve_end, income_rate, cost_rate
        and fund_ratio; with GDP in the data, also cost_share_of_gdp.
    """
    return compare(data, inputs, lambda c: operations.project(c.projection, constant_dollars))


@command
def solvency(
    data: Data = None,
    *,
    years: int | Sequence[int] | str | None = None,
    start: int | None = None,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """The Trustees' summary measures, and the tax rise or benefit cut for solvency.

    balance = 100 · (reserve + PV(income) − PV(outgo) − PV(next year's outgo)) / PV(payroll)

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        years: The valuation periods; by default those of 25, 50 and 75 years that fit.
        start: The first year of the tax rise or benefit cut.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        years, income_rate, cost_rate, actuarial_balance, unfunded_obligation, depletion_year,
        payable_at_depletion, tax_increase, benefit_cut, end_year and payable_at_end.
    """
    periods = None if years is None else arguments.numbers("--years", years)
    return compare(data, inputs, lambda c: solvency_engine.solvency(c.projection, periods, start))


@command
def ffr(
    data: Data = None, *, year: int | None = None, growth_window: int = 1, **inputs: Unpack[Inputs]
) -> pd.DataFrame:
    """Long-run imbalance, as a tax rise and as a present value (Lee and Yamagata, Table 1).

    The flat fund ratio tax makes F(T) = (1 + β) · F(T−1), where F is the year-end fund, T the
    horizon and β the growth of outgo there.

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        year: The horizon; by default the last year.
        growth_window: The years over which growth at the horizon is averaged.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        measure, tax_increase, imbalance, interest_rate, outgo_growth, payroll_growth and
        tail_share. With a population model there is also an `extended` row and, unless mortality
        is Lee-Carter's already, tax_increase_lee_carter and imbalance_lee_carter.
    """

    def measures(case: Case, assumptions: Assumptions) -> pd.DataFrame:
        projection = case.under(assumptions)
        extended = anchor.extend(projection, case.model, assumptions, EXTENDED_YEARS)
        return sustainable.ffr(projection, year, growth_window, extended)

    def engine(case: Case) -> pd.DataFrame:
        assumptions = case.scenario.assumptions
        if case.population is None:
            frame = sustainable.ffr(case.projection, year, growth_window, None)
            frame.attrs["notes"].append(
                "The 300-year row and the Lee-Carter column need a matching --population."
            )
            return frame
        frame = measures(case, assumptions)
        if year is not None:
            frame.attrs["notes"].append("The 300-year row does not depend on the horizon.")
        if assumptions.mortality != "lee-carter":
            other = measures(case, with_mortality(assumptions, "lee-carter"))
            for column in ("tax_increase", "imbalance"):
                frame[f"{column}_lee_carter"] = other[column].to_numpy()
            tail = other.set_index("measure").loc["unstable"]
            frame.attrs["notes"].append(
                f"With Lee-Carter mortality outgo grows {tail['outgo_growth']:.2f}% and payroll "
                f"{tail['payroll_growth']:.2f}%."
            )
            if other["imbalance"].isna().sum() > frame["imbalance"].isna().sum():
                frame.attrs["warnings"] += [f"Lee-Carter: {w}" for w in other.attrs["warnings"]]
        return frame

    return compare(data, inputs, engine)


@command
def policies(
    data: Data = None,
    *,
    year: int | None = None,
    growth_window: int = 1,
    constant_dollars: bool = False,
    by_year: bool = False,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """Five tax policies, and the tax that each needs after the horizon (Lee and Yamagata, Table 2).

    τ* = ((β − r) · F + C) / W        (A.14)

    F is the fund, C outgo less the tax on it, W payroll, r interest and β growth. With
    `mortality="lee-carter"` this is their Table 3.

    Args:
        data: A bundled name, a file, a DataFrame or a Projection, or a list to compare.
        year: The horizon; by default the last year.
        growth_window: The years over which growth at the horizon is averaged.
        constant_dollars: Give amounts at the first year's prices.
        by_year: Give each policy's tax, fund and fund ratio in every year.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        policy, tax_start, tax_end, final_reserve, sustainable_tax and increase_after. With
        `by_year`: policy, year, tax_rate, reserve_end and fund_ratio.
    """

    def engine(case: Case) -> pd.DataFrame:
        return policies_engine.policies(
            case.projection, year, growth_window, constant_dollars, by_year
        )

    return compare(data, inputs, engine)


@command
def score(
    provisions: str | Sequence[str] = (),
    *,
    all: bool = False,
    data: Data = None,
    **inputs: Unpack[Inputs],
) -> pd.DataFrame:
    """What scored provisions do to the actuarial balance, alone and as a package.

    A package adds the provisions' yearly changes, so it ignores their interactions.

    Args:
        provisions: Names such as "E2.1". With none, every provision is scored alone.
        all: Score every provision alone.
        data: The baseline that the provisions were scored for.
        **inputs: scenario, reserve, alternative, fund, population and mortality.

    Returns:
        provision, balance_change, final_year_change, shortfall_closed, depletion_year,
        actuarial_balance and what. Two or more names add a last row, "package".
    """
    names = arguments.words(provisions)
    if names and all:
        raise SsfundError("--all lists every provision; leave it out to score the ones named")
    chosen = [menu.provision_named(name, "score") for name in names or menu.provisions()]

    def engine(case: Case) -> pd.DataFrame:
        in_force = [change for change in case.scenario.changes if isinstance(change, Provision)]
        if names:
            check_package([*in_force, *chosen])
        taken = {provision.lever for provision in in_force}
        open_to = [provision for provision in chosen if provision.lever not in taken]
        if not open_to:
            raise SsfundError(f"{case.scenario.name} already sets every provision's lever")
        frame = score_engine.score(case.projection, open_to, package=len(names) > 1)
        if len(open_to) < len(chosen):
            frame.attrs["notes"].append(
                "Provisions for levers that the scenario sets are left out."
            )
        return frame

    return compare(data, inputs, engine)
