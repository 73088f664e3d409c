"""One chart for each view that has a picture."""

from typing import Any

import numpy as np
import pandas as pd

from .figure import COLOURS, GREY, Draw, money, pen, render
from .names import NAMES

_OF_PAYROLL = "Percent of taxable payroll"
_RATIO = "Fund ratio, percent of the year's outgo"


def _until_depleted(values: "pd.Series[float]") -> "pd.Series[float]":
    """A fund's path down to its first debt, so that decades of debt do not dwarf the rest."""
    return values.where(~(values < 0).cummax().shift(fill_value=False))


def _rollforward(axes: list[Any], frame: pd.DataFrame) -> None:
    (ax,) = axes
    ax.plot(frame["year"], frame["required_reserve"], label="Required reserve", **pen(0))
    if frame["current_law_reserve"].notna().any():
        fund = _until_depleted(frame["current_law_reserve"])
        ax.plot(frame["year"], fund, label="Current-law fund, until depleted", **pen(1))
    ax.set(xlabel="Year", ylabel=money(frame), ylim=(0, None))


def _levelrate(axes: list[Any], frame: pd.DataFrame) -> None:
    (ax,) = axes
    yearly = frame.drop_duplicates("year").sort_values("year")
    ax.plot(
        yearly["year"],
        yearly["required_rate"],
        color=GREY,
        linewidth=1,
        label="Yearly required rate",
    )
    for index, (m, term) in enumerate(frame.groupby("m", sort=False)):
        style = "default" if frame.attrs["view"].endswith("moving") else "steps-mid"
        ax.plot(term["year"], term["level_rate"], drawstyle=style, label=f"m = {m}", **pen(index))
    ax.set(xlabel="Year", ylabel=_OF_PAYROLL)


def _moving(axes: list[Any], frame: pd.DataFrame) -> None:
    _levelrate(axes, frame.assign(year=frame["start_year"]))


def _operation(axes: list[Any], frame: pd.DataFrame) -> None:
    _levelrate(axes, frame.assign(required_rate=100 * frame["required_income"] / frame["payroll"]))


def _stepwise(axes: list[Any], frame: pd.DataFrame) -> None:
    fund, rate = axes
    year, lower = frame["year"], frame["lower_bound"]
    upper = frame["upper_bound"] / lower
    fund.fill_between(year, 1, upper, color=COLOURS[5], alpha=0.25, linewidth=0, label="Corridor")
    ratio = frame["reserve_end"] / lower
    fund.plot(year, ratio, label="Year-end reserve", **pen(0))
    outside = frame["corridor"] != "inside"
    if outside.any():
        fund.plot(year[outside], ratio[outside], "x", color=COLOURS[1], label="Outside")
    fund.margins(y=0.2)  # room for the legend outside the corridor
    fund.set(xlabel="Year", ylabel="Years of the next year's outgo", title="Reserve")
    rate.plot(year, frame["level_rate"], drawstyle="steps-mid", label="Level rate", **pen(0))
    rate.plot(year, 100 * frame["outgo"] / frame["payroll"], label="Yearly cost rate", **pen(1))
    rate.set(xlabel="Year", ylabel=_OF_PAYROLL, title="Contribution rate")


def _policies(axes: list[Any], frame: pd.DataFrame) -> None:
    fund, ratio = axes
    for index, (policy, path) in enumerate(frame.groupby("policy", sort=False)):
        label = NAMES["policy"][str(policy)]
        fund.plot(path["year"], path["reserve_end"], label=label, **pen(index))
        ratio.plot(path["year"], path["fund_ratio"], **pen(index))
    # Current law's debt leaves the picture, so that the other policies can be told apart.
    others = frame[frame["policy"] != "current_law"]
    for ax, column in ((fund, "reserve_end"), (ratio, "fund_ratio")):
        top = max(frame[column].max(), 0)
        ax.axhline(0, color=GREY, linewidth=0.8)
        if top > 0:
            ax.set_ylim(
                max(frame[column].min(), min(others[column].min(), -top / 2)) - top / 20, 1.05 * top
            )
    fund.set(xlabel="Year", ylabel=money(frame), title="Fund at year end")
    ratio.set(xlabel="Year", ylabel=_RATIO, title="Fund ratio")


def _project(axes: list[Any], frame: pd.DataFrame) -> None:
    (ax,) = axes
    ax.plot(frame["year"], frame["income_rate"], label="Income rate", **pen(0))
    ax.plot(frame["year"], frame["cost_rate"], label="Cost rate", **pen(1))
    for year in frame.loc[frame["reserve_end"] < 0, "year"].head(1):
        ax.axvline(year, color=GREY, linewidth=1, linestyle=":", label=f"Fund depleted, {year}")
    ax.set(xlabel="Year", ylabel=_OF_PAYROLL)


def _variance(axes: list[Any], frame: pd.DataFrame) -> None:
    letters = "TS" if frame.attrs["view"].endswith("continuous") else "KJ"
    for ax, (benefit, rows) in zip(axes, frame.groupby("benefit", sort=False), strict=True):
        rows, marker = rows.sort_values("age"), "o" if len(rows) < 15 else ""
        for index, column in enumerate(("variance_lifetime", "variance_survival")):
            ax.plot(
                rows["age"], rows[column], marker=marker, label=f"By {letters[index]}", **pen(index)
            )
        ax.set(
            xlabel="Age",
            ylabel="Variance, for a benefit of 1",
            title=NAMES["benefit"][str(benefit)],
        )


def _population(axes: list[Any], frame: pd.DataFrame) -> None:
    groups, ratio = axes
    labels = {"under_20": "Under 20", "age_20_64": "20-64", "age_65_plus": "65 and over"}
    for index, (column, label) in enumerate(labels.items()):
        groups.plot(frame["year"], frame[column] / 1000, label=label, **pen(index))
    groups.set(xlabel="Year", ylabel="Millions of people", title="Age groups", ylim=(0, None))
    ratio.plot(frame["year"], frame["dependency_ratio"], **pen(0))
    ratio.set(xlabel="Year", ylabel="Aged 65 and over per 100 aged 20-64", title="Dependency ratio")


def _fan(axes: list[Any], frame: pd.DataFrame) -> None:
    (ax,) = axes
    for low, high, label in (("p2.5", "p97.5", "95%"), ("p10", "p90", "80%")):
        shade = 0.18 if label == "95%" else 0.3
        ax.fill_between(
            frame["year"], frame[low], frame[high], color=COLOURS[0], alpha=shade, linewidth=0,
            label=f"{label} of futures",
        )  # fmt: skip
    ax.plot(frame["year"], frame["p50"], label="Median", **pen(0))
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.set(xlabel="Year", ylabel=_RATIO)


def _depletion(axes: list[Any], frame: pd.DataFrame) -> None:
    chance, dates = axes
    frame = frame.sort_values("tax_increase")
    rise, label = frame["tax_increase"], "Payroll tax rise, points"
    chance.plot(rise, frame["depletion_chance"], marker="o", markersize=3, **pen(0))
    chance.set(xlabel=label, ylabel="Percent of futures", title="Depleted by the horizon")
    for index, (column, name) in enumerate(
        {"p50": "Median", "p2.5": "2.5%", "p97.5": "97.5%"}.items()
    ):
        years = frame[column].to_numpy(dtype=float, na_value=np.nan)
        dates.plot(rise, years, marker="o", markersize=3, label=name, **pen(index))
    dates.set(xlabel=label, ylabel="Year", title="Year of depletion, if within the data")


def _reassess(axes: list[Any], frame: pd.DataFrame) -> None:
    density, cumulative = axes
    policies = [policy for policy in NAMES["policy"] if policy in frame]
    low, high = np.quantile(frame[policies].to_numpy(), [0.005, 0.995])
    edges = np.linspace(low - 0.5, high + 0.5, 41)
    for index, policy in enumerate(policies):
        rises, label = np.sort(frame[policy].to_numpy()), NAMES["policy"][policy]
        shares = 100 * np.histogram(rises, edges)[0] / len(rises) / np.diff(edges)
        density.plot((edges[:-1] + edges[1:]) / 2, shares, label=label, **pen(index))
        fine = np.linspace(edges[0], edges[-1], 400)
        cumulative.plot(fine, 100 * np.searchsorted(rises, fine) / len(rises), **pen(index))
    for ax in axes:
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.set_xlabel("Further tax rise, points of payroll")
    density.set(ylabel="Percent of futures per point", title="Distribution")
    cumulative.set(ylabel="Percent of futures that need no more", title="Cumulative")


def _solvent_share(axes: list[Any], frame: pd.DataFrame) -> None:
    (ax,) = axes
    frame = frame.sort_values("solvent_share")
    ax.plot(frame["solvent_share"], frame["tax_increase"], **pen(0))
    ax.set(xlabel="Percent of futures kept solvent", ylabel="Payroll tax rise, points")


_LEVEL = "Level contribution rates and the yearly required rate"
_VARIANCES = "Variances of whole life benefits by age"

# Each view's title, its number of panels and its drawing.
CHARTS: dict[str, tuple[str, int, Draw]] = {
    "rollforward": ("The fund: current law against roll-forward financing", 1, _rollforward),
    "levelrate.by_year": (_LEVEL, 1, _levelrate),
    "levelrate.operation": (_LEVEL, 1, _operation),
    "levelrate.moving": ("Moving-term rates and the yearly required rate", 1, _moving),
    "stepwise.by_year": ("Step-wise financing and its corridor", 2, _stepwise),
    "policies.by_year": ("The fund under five tax policies", 2, _policies),
    "project": ("Income and cost rates", 1, _project),
    "variance": (_VARIANCES, 2, _variance),
    "variance.continuous": (_VARIANCES, 2, _variance),
    "population": ("Projected population", 2, _population),
    "simulate.fan": ("The fund ratio in random futures", 1, _fan),
    "simulate.depletion": ("Depletion of the fund by size of tax rise", 2, _depletion),
    "simulate.reassess_paths": ("The tax rise still needed at the horizon", 2, _reassess),
    "simulate.solvent_share": ("The tax rise that keeps the fund solvent", 1, _solvent_share),
}


def chart(frame: pd.DataFrame, file_format: str) -> bytes:
    """The chart of a result, as PNG, SVG or PDF."""
    return render(frame, *CHARTS[frame.attrs["view"]], file_format)


def chart_arguments(frame: pd.DataFrame) -> dict[str, Any]:
    """The arguments that turn a summary into the detail that its chart needs, if it does."""
    view = frame.attrs["view"]
    if view.startswith("variance") and frame["age"].nunique() == 1:
        return {"age": frame.attrs["ages"]}
    detail: dict[str, dict[str, Any]] = {
        "levelrate.fixed": {"by_year": True},
        "stepwise": {"by_year": True},
        "policies": {"by_year": True},
        "simulate": {"fan": True},
        "simulate.per_path": {"fan": True, "per_path": False},
        "simulate.reassess": {"reassess": True, "per_path": True},
        "simulate.solvent_share": {"solvent_share": range(1, 100)},
    }
    return detail.get(view, {})
