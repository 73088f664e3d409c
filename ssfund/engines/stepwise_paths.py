"""Nesbitt and Clark's rule through Lee and Tuljapurkar's futures, with no foresight."""

from dataclasses import replace

import numpy as np

from ..fund.accounts import Accounts
from ..fund.corridor import Rule, untaxed
from ..fund.futures import Futures
from ..fund.sampling import chance, chance_by_year, percentiles, quantiles
from ..ledger import Array, first_index
from ..result import Result, result

# Past this many paths, rates are kept to seven digits, in half the memory.
_MANY = 200_000


def stepwise_paths(rule: Rule, futures: Futures, per_path: bool) -> Result:
    """Percentiles of the rate by year or, with `per_path`, how each path fared."""
    years, kind = rule.plan.years, np.float32 if futures.paths > _MANY else np.float64

    def measure(accounts: Accounts) -> dict[str, Array]:
        course = rule.follow(accounts)
        return {
            "reviews": course.reviews.sum(axis=-1, dtype=np.int16),
            "largest_jump": np.abs(np.diff(course.rate)).max(axis=-1),
            "gone": first_index(accounts.in_debt(course.fund)).astype(np.int16),
        } | ({} if per_path else {"rate": course.rate.astype(kind)})

    found = replace(futures, projection=untaxed(rule.plan)).run(measure)
    ever, error = chance(found["gone"] < len(years))
    reviews, jumps = (
        quantiles(found[name], [0.5, 0.1, 0.9])[0] for name in ("reviews", "largest_jump")
    )
    findings = [
        "Reviews: {:.0f} on the median path, and {:.0f} to {:.0f} on 80% of paths.".format(
            *reviews
        ),
        "The largest jump in the rate: {:.2f} points on the median path, and {:.2f} to {:.2f} on "
        "80% of paths.".format(*jumps),
        f"The chance that the fund is ever gone by {years[-1]} is {ever:.1f}% (s.e. {error:.1f}).",
    ]
    notes = [f"{futures.paths:,} paths, seed {futures.seed}. No rate knows its path's future."]
    notes += ["Where the fund is gone, the rates rest on borrowing."] * (ever > 0)
    subtitle = f"{rule.describe()}; {futures.describe()}"
    if per_path:
        columns = {
            "path": np.arange(1, futures.paths + 1),
            "reviews": found["reviews"],
            "largest_jump": found["largest_jump"],
            "depletion_year": np.append(years, np.nan)[found["gone"]],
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
