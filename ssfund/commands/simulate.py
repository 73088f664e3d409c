"""Random futures of fertility, mortality, wages and interest."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.base import Base, common_base
from ssfund.core.errors import at_most_one
from ssfund.core.projection import is_reformed
from ssfund.core.result import Result
from ssfund.core.views import DEPLETION, YEAR, Chart, Column, Layout, Row, Units, percentiles
from ssfund.engines import simulate as method
from ssfund.fund.futures import SEED, Progress
from ssfund.fund.horizon import Horizon, summary_years
from ssfund.fund.kind import Kind
from ssfund.inputs import arguments
from ssfund.inputs.answers import run_each
from ssfund.inputs.case import Case
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag, Year, Years
from ssfund.inputs.funds import with_each_fund
from ssfund.inputs.futures import futures_of, with_random_remarks
from ssfund.inputs.inputs import Data, Inputs, load_cases
from ssfund.output.figure import FUND_RATIO, GREY, bands, pen, years_on

from .policies import policy_names

_VIEWS = ("depletion", "rises", "reassess", "solvent_share", "fan", "per_path")
_RISES = [step / 2 for step in range(17)]
_NAMES = {
    "peak_shortfall": "Largest shortfall",
    "final_shortfall": "Final shortfall",
    "level_rise": "Level rise that\ncloses it",
    "actuarial_balance": "Actuarial balance",
    "flat_fund_ratio": "Flat fund ratio tax",
    "depletion_year": "Fund runs out in",
    "cost_rate": "Final cost rate",
    "benefit_level": "Final benefits, %\nof scheduled",
}


def _with_error(name: str, row: Row) -> str:
    is_year = row["measure"] == "depletion_year"
    if pd.isna(row[name]):
        return f"after\n{row['end_year']}" if is_year else "not finite"
    text = f"{row[name]:.0f}" if is_year else f"{row[name]:z,.2f}"
    return text if pd.isna(error := row[f"se_{name}"]) else f"{text}\n±{error:.2f}"


_ESTIMATES = [replace(c, cell=partial(_with_error, c.name)) for c in percentiles(2, "never")]


def _summary_layout(base: Base) -> Layout:
    return Layout(
        f"Percentiles of random futures, {base.percent}",
        [Column("measure", "Measure", names=_NAMES), *_ESTIMATES],
    )


_PER_PATH = Layout(
    "Random futures",
    [
        Column("path", "Path"),
        Column("actuarial_balance", "Actuarial\nbalance, %", 2),
        DEPLETION,
        Column("flat_fund_ratio", "Flat fund ratio\ntax rise, %", 2, empty="not finite"),
        Column("cost_rate", "Final cost\nrate, %", 2),
        Column("solvency_rise", "Rise for\nsolvency", 2),
        Column("benefit_level", "Benefits, %\nof scheduled", 1),
    ],
)


def _depletion_layout(base: Base) -> Layout:
    return Layout(
        "Chance of depletion by the horizon, and percentiles of its date",
        [
            Column("tax_increase", f"Tax rise,\n{base.points}", 2),
            Column("depletion_chance", "Chance,\n%", 1),
            Column("se", "s.e.", 1),
            *percentiles("text", "later"),
        ],
    )


def _share_layout(base: Base) -> Layout:
    return Layout(
        "Tax rise that keeps the fund solvent",
        [
            Column("solvent_share", "Share of\nfutures, %", 1),
            Column("tax_increase", f"Tax rise,\n{base.points}", 2),
            Column("se", "s.e.", 2),
        ],
    )


_FAN = Layout(
    "Percentiles of the fund ratio, %",
    [YEAR, *percentiles(0), Column("depletion_chance", "Depleted\nby then, %", 1)],
)


def _shortfall_layout(base: Base) -> Layout:
    columns = [replace(column, name=f"shortfall_{column.name}") for column in percentiles(2)]
    chance = Column("shortfall_chance", "Futures with a\nshortfall, %", 1)
    return Layout(f"Percentiles of the shortfall, {base.percent}", [YEAR, *columns, chance])


def _reassess_layout(names: Mapping[str, str]) -> Layout:
    return Layout(
        "Chance, in %, of each tax change at the horizon",
        [
            Column("policy", "Policy", names=names),
            Column("tax_increase", "Rise\nnow", 2),
            Column("median_later_rise", "Median\nlater\nrise", 2),
            Column("rise_needed", "Any\nrise", 1),
            Column("rise_over_2", "Rise\nover\n2", 1),
            Column("rise_over_5", "Rise\nover\n5", 1),
            Column("cut_over_2", "Cut\nover\n2", 1),
            Column("within_2", "Within\n±2", 1),
            Column("debt_chance", "Debt\nfirst", 1),
            Column("se", "s.e.", 1),
        ],
    )


def _reassess_paths_layout(base: Base, names: Mapping[str, str]) -> Layout:
    return Layout(
        f"Further tax rise needed at the horizon, {base.points}",
        [
            Column("path", "Path"),
            Column("current_law", names["current_law"], 2, empty="not finite"),
            Column("actuarial_balance", "Actuarial balance tax", 2, empty="not finite"),
            Column("flat_fund_ratio", "Flat fund ratio tax", 2, empty="not finite"),
        ],
    )


def answer(
    cases: Sequence[Case],
    *,
    paths: int,
    seed: int,
    workers: int | None,
    year: int | None,
    growth_window: int,
    volatility: float,
    depletion: bool,
    rises: float | Sequence[float] | str | None,
    reassess: bool,
    solvent_share: float | Sequence[float] | str | None,
    fan: bool,
    per_path: bool,
    progress: Progress | None = None,
    with_fan: bool = False,
) -> Result:
    """The command's result for cases that are already built.

    `with_fan` gives the default table the series for its chart, which else takes a second run.
    """
    at_most_one(
        depletion=depletion or rises is not None,
        reassess=reassess,
        solvent_share=solvent_share is not None,
        fan=fan,
        per_path=per_path and not reassess,
    )
    base = common_base(case.loaded.base for case in cases)
    no_fund = all(case.kind is Kind.PAY_AS_YOU_GO for case in cases)

    def engine(case: Case) -> Result:
        projection = case.projection
        futures = futures_of(case, paths, seed, workers, volatility, progress)
        default_year = projection.first_year + summary_years(projection) - 1
        horizon = Horizon.of(projection, default_year if year is None else year, growth_window)
        if depletion or rises is not None:
            sizes = _RISES if rises is None else arguments.numbers("--rises", rises)
            chart = Chart("Depletion of the fund by size of tax rise", _depletion, 2)
            found = with_each_fund(case, method.depletion(futures, horizon, sizes), is_random=True)
            return found.shown(_depletion_layout(base), chart)
        if solvent_share is not None:
            shares = arguments.numbers("--solvent-share", solvent_share)
            every = {"solvent_share": range(1, 100)}
            chart = Chart("The tax rise that keeps the fund solvent", _solvent_share, 1, every)
            return method.solvent_share(futures, horizon, shares).shown(_share_layout(base), chart)
        if reassess:
            each = {"reassess": True, "per_path": True}
            chart = Chart("The tax rise still needed at the horizon", _reassess, 2, each)
            names = policy_names(any(is_reformed(each.projection) for each in cases))
            layout = _reassess_paths_layout(base, names) if per_path else _reassess_layout(names)
            return method.reassess(futures, horizon, per_path).shown(layout, chart)
        title = f"The {'shortfall' if no_fund else 'fund ratio'} in random futures"
        chart = Chart(title, _fan, 2, {"fan": True, "per_path": False})
        if fan:
            layout = _shortfall_layout(base) if no_fund else _FAN
            return method.fan(futures, case.kind, horizon).shown(layout, replace(chart, detail={}))
        if per_path:
            return method.each_path(futures, horizon).shown(_PER_PATH, chart)
        found = method.summary(futures, case.kind, horizon, with_fan)
        return with_each_fund(case, found, is_random=True).shown(_summary_layout(base), chart)

    return run_each(cases, lambda case: with_random_remarks(case, engine(case)))


@command(
    "--paths 5000 --solvent-share 90",
    views=_VIEWS,
    plots=True,
    answer=answer,
)
def simulate(
    data: Data = None,
    *,
    paths: int = 1000,
    seed: Annotated[int, Flag("NUMBER")] = SEED,
    workers: int | None = None,
    year: Year = None,
    growth_window: Years = 5,
    volatility: Annotated[float, Flag("FACTOR")] = 1.0,
    depletion: bool = False,
    rises: Annotated[float | Sequence[float] | str | None, Flag("POINTS")] = None,
    reassess: bool = False,
    solvent_share: Annotated[float | Sequence[float] | str | None, Flag("PERCENT")] = None,
    fan: bool = False,
    per_path: bool = False,
    progress: Progress | None = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """Random futures of fertility, mortality, wages and interest (Lee and Tuljapurkar's design).

    payroll(path) = payroll · model payroll(path) / model payroll(central), and outgo likewise

    Args:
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

    Returns:
        By default measure, p2.5, p10, p50, p90, p97.5, their standard errors se_p2.5 and so on,
        never: the count of paths on which a measure has no finite value; and end_year.
    """
    return answer(
        load_cases(data, inputs),
        paths=paths,
        seed=seed,
        workers=workers,
        year=year,
        growth_window=growth_window,
        volatility=volatility,
        depletion=depletion,
        rises=rises,
        reassess=reassess,
        solvent_share=solvent_share,
        fan=fan,
        per_path=per_path,
        progress=progress,
    )


def _shortfall_fan(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    size, chance = axes
    bands(size, frame, prefix="shortfall_")
    size.axhline(0, color=GREY, linewidth=0.8)
    size.set(ylabel=units.rate, title="Outgo less income")
    chance.plot(frame["year"], frame["shortfall_chance"], **pen(1))
    chance.set(ylabel="Percent of futures", title="Income falls short", ylim=(-2, 102))
    for ax in axes:
        years_on(ax.xaxis)


def _fan(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    if "shortfall_chance" in frame and frame["shortfall_chance"].notna().any():
        _shortfall_fan(axes, frame, units)
        return
    ratio, gone = axes
    # Once nearly every path is in debt, there is nothing left to show.
    solvent = frame.loc[frame["p97.5"] > 0, "year"]
    frame = frame[frame["year"] <= max([frame["year"].min(), *solvent]) + 5]
    bands(ratio, frame)
    top = min(frame["p97.5"].max(), 1.5 * frame["p90"].max())
    years_on(ratio.xaxis)
    ratio.set(
        ylabel=FUND_RATIO,
        title="The fund while it lasts",
        ylim=(0, 1.05 * top if top > 0 else 100),
    )
    gone.plot(frame["year"], frame["depletion_chance"], **pen(1))
    years_on(gone.xaxis)
    gone.set(ylabel="Percent of futures", title="Depleted by each year", ylim=(-2, 102))


def _depletion(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    chance, dates = axes
    frame = frame.sort_values("tax_increase")
    rise, label = frame["tax_increase"], f"{units.base.rise_heading}, {units.base.points}"
    chance.plot(rise, frame["depletion_chance"], marker="o", markersize=3, **pen(0))
    chance.set(xlabel=label, ylabel="Percent of futures", title="Depleted by the horizon")
    for index, (column, name) in enumerate(
        {"p50": "Median", "p2.5": "2.5%", "p97.5": "97.5%"}.items()
    ):
        years = frame[column].to_numpy(dtype=float, na_value=np.nan)
        dates.plot(rise, years, marker="o", markersize=3, label=name, **pen(index))
    years_on(dates.yaxis)
    dates.set(xlabel=label, title="Year of depletion, if within the data")


def _reassess(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    density, cumulative = axes
    names = policy_names(units.is_reformed)
    policies = [policy for policy in names if policy in frame]
    low, high = np.nanquantile(np.append(frame[policies].to_numpy(), 0), [0.005, 0.995])
    edges = np.linspace(low - 0.5, high + 0.5, 41)
    for index, policy in enumerate(policies):
        rises, label = np.sort(frame[policy].to_numpy()), names[policy]
        shares = 100 * np.histogram(rises, edges)[0] / len(rises) / np.diff(edges)
        density.plot((edges[:-1] + edges[1:]) / 2, shares, label=label, **pen(index))
        fine = np.linspace(edges[0], edges[-1], 400)
        cumulative.plot(fine, 100 * np.searchsorted(rises, fine) / len(rises), **pen(index))
    for ax in axes:
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.set_xlabel(f"Further tax rise, {units.base.points}")
    density.set(ylabel="Percent of futures per point", title="Distribution")
    cumulative.set(ylabel="Percent of futures that need no more", title="Cumulative")


def _solvent_share(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    frame = frame.sort_values("solvent_share")
    ax.plot(frame["solvent_share"], frame["tax_increase"], **pen(0))
    ax.set(
        xlabel="Percent of futures kept solvent",
        ylabel=f"{units.base.rise_heading}, {units.base.points}",
    )
