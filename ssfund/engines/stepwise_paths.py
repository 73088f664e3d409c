"""Nesbitt and Clark's rule through Lee and Tuljapurkar's futures, with no foresight."""

from dataclasses import replace

import numpy as np

from ssfund.core.ledger import Array, first_index
from ssfund.core.projection import base_words
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts
from ssfund.fund.corridor import Rule, untaxed
from ssfund.fund.futures import Futures
from ssfund.fund.sampling import chance, chance_by_year, of_paths, percentiles, quantiles

# Past this many paths, rates are kept to seven digits, in half the memory.
_MANY = 200_000


def stepwise_paths(rule: Rule, futures: Futures, per_path: bool) -> Result:
    """Percentiles of the rate by year or, with `per_path`, how each path fared."""
    years, kind = rule.plan.years, np.float32 if futures.paths > _MANY else np.float64
    # A term that starts after this many years is cut short by the end of the data.
    full = len(years) - rule.m

    def measure(accounts: Accounts) -> dict[str, Array]:
        course = rule.follow(accounts)
        jumps = np.abs(np.diff(course.rate))
        return {
            "reviews": course.reviews.sum(axis=-1, dtype=np.int16),
            "largest_jump": jumps.max(axis=-1, initial=0),
            "full_term_jump": jumps[..., :full].max(axis=-1, initial=0).astype(kind),
            "negative": (course.rate < 0).any(axis=-1),
            "gone": first_index(accounts.in_debt(course.fund)).astype(np.int16),
        } | ({} if per_path else {"rate": course.rate.astype(kind)})

    found = replace(futures, projection=untaxed(rule.plan)).run(measure)
    gone = found["gone"] < len(years)
    findings = _findings(found, gone, rule)
    notes = [f"{futures.paths:,} paths, seed {futures.seed}. No rate knows its path's future."]
    if gone.any():
        notes.append("Where the fund is gone, the rates rest on borrowing.")
    if negative := found["negative"].sum():
        notes.append(f"On {of_paths(negative, futures.paths)} a rate is below zero: a refund.")
    subtitle = f"{rule.describe()}; {futures.describe()}"
    if per_path:
        columns = {
            "path": np.arange(1, futures.paths + 1),
            "reviews": found["reviews"],
            "largest_jump": found["largest_jump"],
            "depletion_year": np.append(years, np.nan)[found["gone"]],
            "end_year": years[-1],
        }
        return result(
            columns, whole=["depletion_year"], subtitle=subtitle, findings=findings, notes=notes
        )
    rows = [
        {"year": year}
        | percentiles(found["rate"][:, k].astype(float), errors=False)
        | {"depletion_chance": share}
        for k, (year, share) in enumerate(
            zip(years, chance_by_year(found["gone"], len(years)), strict=True)
        )
    ]
    return result(rows, subtitle=subtitle, findings=findings, notes=notes)


def _spread(values: Array, digits: int) -> str:
    median, low, high = (f"{value:.{digits}f}" for value in values)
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
    ever, error = chance(gone)
    # A standard error that rounds to zero would claim certainty.
    sampled = f"s.e. {error:.1f}" if error >= 0.05 else f"{gone.sum():,} of {len(gone):,} paths"
    return [
        "Reviews: " + (_spread(reviews, 0) if rule.review else "none, by --no-review."),
        jump,
        f"The chance that the fund is ever gone by {last} is {ever:.1f}% ({sampled}).",
    ]
