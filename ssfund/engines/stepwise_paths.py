"""Nesbitt and Clark's rule through Lee and Tuljapurkar's futures, with no foresight."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ssfund.core.ledger import Array, first_index, percent_of
from ssfund.core.projection import base_words
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.corridor import Rule, untaxed
from ssfund.fund.futures import Futures
from ssfund.fund.sampling import (
    benefit_findings,
    chance,
    chance_by_year,
    of_paths,
    percentiles_by_year,
    quantiles,
    share_of,
)

# Past this many paths, rates are kept to seven digits, in half the memory.
_MANY = 200_000
# A cut of more than this percent at one review is counted.
_LARGE_CUT = 10


def stepwise_paths(rule: Rule, futures: Futures, per_path: bool, reformed: Array) -> Result:
    """Percentiles of the rate by year or, with `per_path`, how each path fared.

    With a benefit share, the level of benefits stands beside the rate. It is in percent of current
    law's, as is `reformed`, the plan's own level.
    """
    years, has_share = rule.plan.years, rule.benefit_share is not None
    lived = replace(futures, projection=untaxed(rule.plan))

    def run(series: Sequence[str]) -> dict[str, Array]:
        measure = partial(_measure, rule, reformed, series, futures.paths)
        return lived.run(
            measure,
            level_in=None if rule.benefit_share else len(years) - 1,
            with_indexing=has_share,
        )

    series = [] if per_path else ["rate", "level"] if has_share else ["rate"]
    # Very many paths have memory for one series by year at a time.
    found = run(series[:1] if futures.paths > _MANY else series)
    if per_path:
        table = _per_path(found, years, has_share)
    else:
        table = percentiles_by_year(found.pop("rate")).assign(
            depletion_chance=chance_by_year(found["gone"], len(years))
        )
        table.insert(0, "year", years)
        if has_share:
            levels = found["level"] if "level" in found else run(["level"])["level"]
            table = table.join(percentiles_by_year(levels, "benefit_"))

    gone = found["gone"] < len(years)
    findings = _findings(found, gone, rule) + benefit_findings(found, rule.plan.last_year)
    if has_share:
        findings += _benefit_cuts(found, rule)
    notes, warnings = rule.remarks()
    notes.append(
        routine(f"{futures.paths:,} paths, seed {futures.seed}. No rate knows its path's future.")
    )
    if gone.any():
        notes.append("Where the fund is gone, the rates rest on borrowing.")
    if has_share and (emptied := (found["lowest_level"] <= 0).sum()):
        warnings.append(
            f"On {of_paths(emptied, futures.paths)} the cut reaches its limit of 100%: no benefits "
            "are paid, and the rule would cut more if it could."
        )
    if negative := found["negative"].sum():
        notes.append(f"On {of_paths(negative, futures.paths)} a rate is below zero: a refund.")
    return result(
        table,
        whole=["depletion_year"] if per_path else [],
        subtitle=f"{rule.describe()}; {futures.describe()}",
        findings=findings,
        notes=notes,
        warnings=warnings,
    )


def _measure(
    rule: Rule, reformed: Array, series: Sequence[str], paths: int, accounts: Accounts
) -> dict[str, Array]:
    """What is kept of a block of paths. `series` names what is kept for every year."""
    course, kind = rule.follow(accounts), np.float32 if paths > _MANY else np.float64
    # A term that starts after this many years is cut short by the end of the data.
    full = len(rule.plan) - rule.m
    jumps = np.abs(np.diff(course.rate))
    measures = {
        "reviews": course.reviews.sum(axis=-1, dtype=np.int16),
        "largest_jump": jumps.max(axis=-1, initial=0),
        "full_term_jump": jumps[..., :full].max(axis=-1, initial=0).astype(kind),
        "negative": (course.rate < 0).any(axis=-1),
        "gone": first_index(accounts.in_debt(course.fund)).astype(np.int16),
    }
    if rule.benefit_share is not None:
        cuts = np.nan_to_num(percent_of(-np.diff(course.level), course.level[..., :-1]))
        levels = course.level * reformed
        if accounts.indexing is not None:
            levels *= accounts.indexing
        measures["first_level"] = levels[..., 0].astype(kind)
        measures["lowest_level"] = levels.min(axis=-1).astype(kind)
        measures["largest_cut"] = cuts.max(axis=-1, initial=0).astype(kind)
        measures["full_term_cut"] = cuts[..., :full].max(axis=-1, initial=0).astype(kind)
        if rule.benefit_share:
            measures["benefit_level"] = levels[..., -1].astype(kind)
        if "level" in series:
            measures["level"] = levels.astype(kind)
    if "rate" in series:
        measures["rate"] = course.rate.astype(kind)
    return measures


def _per_path(found: dict[str, Array], years: Array, has_share: bool) -> pd.DataFrame:
    columns = {
        "path": np.arange(1, len(found["gone"]) + 1),
        "reviews": found["reviews"],
        "largest_jump": found["largest_jump"],
        "depletion_year": np.append(years, np.nan)[found["gone"]],
        "end_year": years[-1],
    }
    if has_share:
        columns["largest_cut"] = found["largest_cut"]
        columns["lowest_benefit_level"] = found["lowest_level"]
    return pd.DataFrame(columns)


def _benefit_cuts(found: dict[str, Array], rule: Rule) -> list[str]:
    """The first level is the same on every path, so it is given apart from the later cuts."""
    paths, last = len(found["gone"]), rule.plan.last_year
    lowest = quantiles(found["lowest_level"], [0.5, 0.1, 0.9])[0]
    every, full_term = (
        int((found[name] > _LARGE_CUT).sum()) for name in ("largest_cut", "full_term_cut")
    )
    cuts = f"A later review cuts them by more than a tenth at once on {of_paths(every, paths)}."
    if full_term < every:
        cuts += (
            f" Without the shortened terms that start after {last - rule.m + 1}, that is "
            f"{share_of(full_term, paths)}%."
        )
    return [
        f"Benefits start at {found['first_level'][0]:.1f}% of what current law schedules. {cuts}",
        f"Their lowest level, in percent: {_spread(lowest, 1)}",
    ]


def _spread(values: Array, digits: int) -> str:
    median, low, high = (f"{value:.{digits}f}" for value in values)
    if low == high:
        return f"{median} on the median path, and on at least 80% of paths."
    return f"{median} on the median path, and {low} to {high} on 80% of paths."


def _findings(found: dict[str, Array], gone: Array, rule: Rule) -> list[str]:
    last = rule.plan.last_year
    reviews, jumps, full_term = (
        quantiles(found[name], [0.5, 0.1, 0.9])[0]
        for name in ("reviews", "largest_jump", "full_term_jump")
    )
    jump = f"The largest jump in the rate, in {base_words(rule.plan).points}: {_spread(jumps, 2)}"
    if jumps[0] - full_term[0] >= 0.005:
        jump += (
            f" Terms that start after {last - rule.m + 1} are shortened to end with the data, so "
            "their rates swing more."
        )
        if full_term[0]:
            jump += f" Without them the median is {full_term[0]:.2f}."
    if rule.benefit_share == 100:
        jump = f"The rate stays at {rule.own_rates[0]:.2f}% on every path."
    ever, error = chance(gone)
    # A standard error that rounds to zero would claim certainty.
    sampled = f"s.e. {error:.1f}" if error >= 0.05 else f"{gone.sum():,} of {len(gone):,} paths"
    return [
        "Reviews: " + (_spread(reviews, 0) if rule.review else "none, by --no-review."),
        jump,
        f"The chance that the fund is ever gone by {last} is {ever:.1f}% ({sampled}).",
    ]
