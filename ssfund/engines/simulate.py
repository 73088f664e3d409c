"""Tables of random futures: Lee and Yamagata 2000, Table 4 and Figures 3 to 5."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ssfund.core.errors import number
from ssfund.core.ledger import Array, EndCondition, first_index, percent_of, perpetuity
from ssfund.core.projection import Projection, base_words, is_reformed, side_of
from ssfund.core.remarks import Remark, Topic, on, routine
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts, tax_after, yearly_growth
from ssfund.fund.futures import Futures
from ssfund.fund.horizon import Horizon
from ssfund.fund.kind import Kind
from ssfund.fund.outcome import depletion_year
from ssfund.fund.sampling import (
    PERCENTILES,
    benefit_findings,
    chance,
    chance_by_year,
    of_paths,
    percentiles,
    percentiles_by_year,
    quantiles,
)
from ssfund.fund.spending import opening_years, years_of_outgo

_IN_THE_CSV = ("actuarial_balance", "depletion_year", "flat_fund_ratio", "cost_rate")
_SAMPLING_NOTE = routine(
    "Standard errors (± or s.e.) are sampling error; more --paths shrinks them."
)


def _table(
    data: Mapping[str, Any] | Sequence[Mapping[str, Any]] | pd.DataFrame,
    futures: Futures,
    horizon: Horizon,
    measures: Mapping[str, Array],
    findings: Sequence[str] = (),
    notes: Iterable[str] = (),
    whole: Iterable[str] = (),
    lasting: bool = False,
) -> Result:
    """`lasting` says that the table rests on the years after the horizon."""
    return result(
        data,
        subtitle=f"horizon {horizon.year}; {futures.describe()}",
        whole=whole,
        findings=[*findings[:1], *benefit_findings(measures, horizon.year), *findings[1:]],
        notes=[routine(f"{futures.paths:,} paths, seed {futures.seed}."), *notes],
        warnings=on(Topic.TABLE_ROW, horizon.warnings()) if lasting else [],
    )


def _depletion_years(futures: Futures, index: Array, count: int) -> Array:
    """Years from positions; a path that outlasts `count` years ranks as infinitely late."""
    return np.where(index < count, futures.projection.first_year + index.astype(float), np.inf)


def _reassessment(accounts: Accounts, horizon: Horizon) -> tuple[Array, Array]:
    """The further rise that A.14 asks for at the horizon, and its fall per point raised now.

    Where outgo grows as fast as interest no finite tax is enough, and the rise is infinite.
    """
    last = horizon.last
    growth = yearly_growth(accounts.outgo / accounts.steps, last, horizon.window)
    fund = accounts.fund[..., last]
    unraised, raised = (
        tax_after(accounts, balance, last, growth, horizon.interest)
        for balance in (fund, fund + accounts.per_point[..., last])
    )
    current = 100 * accounts.payroll_tax[..., last] / accounts.tax_base[..., last]
    endless = np.isnan(perpetuity(1.0, growth, horizon.interest, 0))
    return np.where(endless, np.inf, unraised - current), np.where(
        endless, 1, 1 + unraised - raised
    )


def _endless(count: int, futures: Futures) -> list[str]:
    """Say on what share of paths there is no finite tax."""
    if not count:
        return []
    return [
        f"On {of_paths(count, futures.paths)} outgo grows as fast as interest at the horizon, so "
        "the tax that lasts has no finite answer. They rank highest."
    ]


def _finite(values: Array) -> Array:
    return np.where(np.isinf(values), np.nan, values)


def _measures(accounts: Accounts, futures: Futures, horizon: Horizon) -> dict[str, Array]:
    """Each path's measures."""
    last = horizon.last
    depletion = first_index(accounts.in_debt()[:, : last + 1])
    return {
        "actuarial_balance": accounts.actuarial_balance(last),
        "depletion_year": _depletion_years(futures, depletion, last + 1),
        "flat_fund_ratio": np.divide(*_reassessment(accounts, horizon)),
        "cost_rate": 100 * accounts.outgo[:, last] / accounts.payroll[:, last],
        "solvency_rise": accounts.solvency_rise(last),
    }


def _shortfalls(accounts: Accounts, horizon: Horizon) -> dict[str, Array]:
    """Each path's largest and last shortfall, and the level rise that closes all of them."""
    rates = accounts.shortfall_rate[:, : horizon.last + 1]
    return {
        "peak_shortfall": np.fmax.reduce(rates, axis=1),
        "final_shortfall": rates[:, -1],
        "level_rise": accounts.rise(horizon.last, EndCondition()),
    }


def _shortfall_range(measures: Mapping[str, Array], p: Projection, year: int) -> str:
    """The middle 80% of the last shortfall, and of the level rise."""
    (low, high), (least, most) = (
        quantiles(measures[name], [0.1, 0.9])[0] for name in ("final_shortfall", "level_rise")
    )
    rise = base_words(p).tax_change("rise", f"{least:z.2f} to {most:z.2f}", is_reformed(p))
    surplus = " A figure below zero is a surplus." if min(low, least) <= -0.005 else ""
    return (
        f"In eight random futures of ten, the shortfall in {year} is {low:z.2f}% to {high:z.2f}% "
        f"of {p.base}. To close the shortfalls until then takes {rise}.{surplus}"
    )


def _by_year(accounts: Accounts, kind: Kind, horizon: Horizon) -> dict[str, Array]:
    """What a fan needs of each path. "gone" is the position of its first year in debt."""
    series = {"ratio": percent_of(accounts.opening(accounts.fund), accounts.outgo)}
    if kind is Kind.PAY_AS_YOU_GO:
        series["shortfall"] = accounts.shortfall_rate
    kept = {name: v[:, : horizon.last + 1].astype(np.float32) for name, v in series.items()}
    return kept | {"gone": first_index(accounts.in_debt()).astype(np.int16)}


def _fan_rows(futures: Futures, found: dict[str, Array]) -> pd.DataFrame:
    """Percentiles by year. It takes the arrays of `_by_year` out of `found`."""
    ratio, gone = found.pop("ratio"), found.pop("gone")
    rows = pd.DataFrame(percentiles(year.astype(float)) for year in ratio.T)
    rows.insert(0, "year", futures.projection.years[: len(rows)])
    rows["depletion_chance"] = chance_by_year(gone, len(rows))
    if (shortfall := found.pop("shortfall", None)) is None:
        return rows
    rows = rows.join(percentiles_by_year(shortfall, "shortfall_"))
    return rows.assign(shortfall_chance=100 * (shortfall > 0).mean(axis=0))


def summary(futures: Futures, kind: Kind, horizon: Horizon, with_fan: bool = False) -> Result:
    """Percentiles of each measure. `never` counts the paths on which it has no finite value.

    `with_fan` takes the table of `fan` from the same run, as the result's series.
    """

    def measure(accounts: Accounts) -> dict[str, Array]:
        shortfalls = _shortfalls(accounts, horizon) if kind is Kind.PAY_AS_YOU_GO else {}
        yearly = _by_year(accounts, kind, horizon) if with_fan else {}
        return shortfalls | _measures(accounts, futures, horizon) | yearly

    measures = futures.run(measure, level_in=horizon.last)
    series = _fan_rows(futures, measures) if with_fan else None
    borrowing = int((measures["flat_fund_ratio"] < measures.pop("solvency_rise")).sum())
    never = {name: int(np.isinf(values).sum()) for name, values in measures.items()}
    rows = [
        {"measure": name, **percentiles(values), "never": never[name], "end_year": horizon.year}
        for name, values in measures.items()
    ]
    p, own = futures.projection, [row for row in rows if row["measure"] in _IN_THE_CSV]
    if kind is Kind.PAY_AS_YOU_GO:
        findings: list[str] = on(Topic.VERDICT, [_shortfall_range(measures, p, horizon.year)])
        rows = [row for row in rows if row["measure"] != "depletion_year"]
    else:
        lasts = of_paths(never["depletion_year"], futures.paths)
        findings = [f"{side_of(p)} fund lasts through {horizon.year} on {lasts}."]
        findings += _later_years(p, horizon)
    findings += _endless(never["flat_fund_ratio"], futures)
    if borrowing:
        findings.append(
            f"The flat fund ratio tax rests on borrowing on {of_paths(borrowing, futures.paths)}."
        )
    table = _table(own, futures, horizon, measures, findings, [_SAMPLING_NOTE], lasting=True)
    return replace(table, series=series, table_to_read=pd.DataFrame(rows))


def _later_years(p: Projection, horizon: Horizon) -> list[str]:
    """A chance of lasting through the horizon says nothing of the data's years after it."""
    if horizon.year >= p.last_year:
        return []
    gone = depletion_year(p)
    statement = f"The data runs to {p.last_year}."
    if gone is not None and gone > horizon.year:
        statement = (
            f"The data runs to {p.last_year}, and on the central path the fund runs out in {gone}."
        )
    return [Remark(statement, advice=f"--year {p.last_year} counts all of it.", flags=("--year",))]


def each_path(futures: Futures, horizon: Horizon) -> Result:
    """One row for each path."""
    measures = futures.run(
        lambda accounts: _measures(accounts, futures, horizon), level_in=horizon.last
    )
    columns = {name: _finite(v) for name, v in measures.items() if name != "benefit_level"}
    numbered = {"path": np.arange(1, futures.paths + 1), **columns, "end_year": horizon.year}
    if "benefit_level" in measures:
        numbered["benefit_level"] = measures["benefit_level"]
    endless = _endless(int(np.isinf(measures["flat_fund_ratio"]).sum()), futures)
    note = routine("A flat_fund_ratio tax below its path's solvency_rise rests on borrowing.")
    return _table(
        numbered, futures, horizon, measures, endless, [note], ["depletion_year"], lasting=True
    )


def depletion(futures: Futures, horizon: Horizon, rises: Sequence[float]) -> Result:
    """Figure 3: the chance of depletion by the horizon, and its date, for each tax rise."""
    rises = [number("--rises", rise, -50, 50) for rise in rises]

    def measure(accounts: Accounts) -> dict[str, Array]:
        by_rise = [
            first_index(accounts.in_debt(accounts.fund + rise * accounts.per_point))
            for rise in rises
        ]
        return {"index": np.stack(by_rise, axis=-1).astype(np.int16)}

    found, rows = futures.run(measure, level_in=horizon.last), []
    for rise, index in zip(rises, found["index"].T, strict=True):
        share, error = chance(index <= horizon.last)
        years = _depletion_years(futures, index, len(futures.projection))
        rows.append(
            {"tax_increase": rise, "depletion_chance": share, "se": error}
            | percentiles(years, errors=False)
        )
    note = routine(f"Dates run to the end of the data, {futures.projection.last_year}.")
    dates = (f"p{p:g}" for p in PERCENTILES)
    return _table(rows, futures, horizon, found, notes=[note, _SAMPLING_NOTE], whole=dates)


def solvent_share(futures: Futures, horizon: Horizon, shares: Sequence[float]) -> Result:
    """The level tax rise that keeps the fund solvent in each given percent of futures."""
    shares = [number("--solvent-share", s, 1, 100, "a percent: 90, not 0.9") for s in shares]
    last = horizon.last
    found = futures.run(lambda accounts: {"rise": accounts.solvency_rise(last)}, level_in=last)
    rise, error = quantiles(found["rise"], [share / 100 for share in shares])
    columns = {"solvent_share": shares, "tax_increase": rise, "se": error}
    notes = [_SAMPLING_NOTE]
    if (rise <= -0.005).any():
        opening = years_of_outgo(opening_years(Accounts.of(futures.projection)))
        notes.append(
            f"A negative rise is a cut in the tax. It is paid for out of the fund, which opens at "
            f"{opening}, and out of its surpluses. In the other futures the fund runs out."
        )
    return _table(columns, futures, horizon, found, notes=notes)


def fan(futures: Futures, kind: Kind, horizon: Horizon) -> Result:
    """Percentiles of the fund ratio in each year, and the chance of depletion by its end."""
    found = futures.run(lambda accounts: _by_year(accounts, kind, horizon), level_in=horizon.last)
    rows = _fan_rows(futures, found)
    note = routine("A negative ratio is the debt that paying benefits in full would run up.")
    return _table(rows, futures, horizon, found, notes=[note])


def reassess(futures: Futures, horizon: Horizon, per_path: bool) -> Result:
    """Table 4: the further rise needed at the horizon under three taxes, with interest fixed."""

    def measure(accounts: Accounts) -> dict[str, Array]:
        needed, per_point = _reassessment(accounts, horizon)
        return {
            "needed": needed,
            "per_point": per_point,
            "balancing": accounts.balancing_rise(horizon.last),
            "solvency": accounts.solvency_rise(horizon.last),
        }

    found = futures.run(measure, fixed_interest=True, level_in=horizon.last)
    flat = found["needed"] / found["per_point"]
    endless = int(np.isinf(flat).sum())
    taxes = {
        "current_law": 0.0,
        "actuarial_balance": float(quantiles(found["balancing"], [0.5])[0][0]),
        "flat_fund_ratio": float(quantiles(flat, [0.5])[0][0]),
    }
    later = {name: found["needed"] - tax * found["per_point"] for name, tax in taxes.items()}
    notes = [
        routine(
            "The yield, on any equities too, follows the central path. Each tax is the median "
            f"over all paths, and outgo's growth after the horizon is its last {horizon.window} "
            "years' mean."
        )
    ]
    if np.isnan(taxes["flat_fund_ratio"]):
        del later["flat_fund_ratio"]
        notes.append("No tax flattens the fund ratio on most paths, so that policy is left out.")
    if per_path:
        columns = {"path": np.arange(1, futures.paths + 1)}
        columns |= {name: _finite(rise) for name, rise in later.items()}
        return _table(
            columns, futures, horizon, found, _endless(endless, futures), notes, lasting=True
        )
    rows = []
    for name, rise in later.items():
        events = {
            "rise_needed": rise > 0,
            "rise_over_2": rise > 2,
            "rise_over_5": rise > 5,
            "cut_over_2": rise < -2,
            "within_2": np.abs(rise) <= 2,
        }
        chances = {column: chance(event) for column, event in events.items()}
        rows.append(
            {
                "policy": name,
                "tax_increase": taxes[name],
                "median_later_rise": float(_finite(np.asarray(np.median(rise)))),
            }
            | {column: share for column, (share, _) in chances.items()}
            | {"se": max(error for _, error in chances.values()), "never": endless}
            | {"debt_chance": chance(found["solvency"] > taxes[name])[0]}
        )
    notes.append(routine("The s.e. is the largest sampling error of a row's chances."))
    notes.append(
        routine("On the paths that are in debt before the horizon, a policy rests on borrowing.")
    )
    return _table(rows, futures, horizon, found, _endless(endless, futures), notes, lasting=True)
