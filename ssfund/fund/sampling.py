"""Percentiles and chances over random paths, with their sampling errors."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ssfund.core.ledger import Array
from ssfund.core.remarks import Remark, Topic

PERCENTILES = (2.5, 10, 50, 90, 97.5)


def quantiles(values: Array, shares: Sequence[float]) -> tuple[Array, Array]:
    """Quantiles and their standard errors. Infinite values are ranked, and give NaN.

    The rank of a quantile is binomial, so the error is half the distance between the values one
    standard deviation of rank to either side.
    """
    wanted = np.asarray(shares)
    spread = np.sqrt(wanted * (1 - wanted) / len(values))
    points = np.clip([wanted - spread, wanted, wanted + spread], 0, 1)
    found = np.quantile(values, points, method="inverted_cdf")
    low, middle, high = np.where(np.isfinite(found), found, np.nan)
    return middle, (high - low) / 2


def percentiles(values: Array, errors: bool = True) -> dict[str, float]:
    """The five percentiles by their column names, and their standard errors."""
    found, error = quantiles(values, [p / 100 for p in PERCENTILES])
    row = {f"p{p:g}": value for p, value in zip(PERCENTILES, found, strict=True)}
    if errors:
        row |= {f"se_p{p:g}": value for p, value in zip(PERCENTILES, error, strict=True)}
    return row


def percentiles_by_year(values: Array, prefix: str = "") -> pd.DataFrame:
    """A row of percentiles for each year, from values with the shape (paths, years)."""
    rows = [percentiles(year.astype(float), errors=False) for year in values.T]
    return pd.DataFrame(rows).add_prefix(prefix)


def chance(events: Array) -> tuple[float, float]:
    """A probability and its standard error, in percent."""
    share = float(events.mean())
    return 100 * share, 100 * (share * (1 - share) / len(events)) ** 0.5


def share_of(count: int, total: int) -> str:
    """A percent, with digits enough that it is never rounded to none or all."""
    share, digits = 100 * count / total, 1
    while 0 < count < total and round(share, digits) in (0, 100):
        digits += 1
    return f"{round(share, digits):g}"


def of_paths(count: int, total: int) -> str:
    """A share of the paths, in words."""
    return f"{share_of(count, total)}% of the {total:,} path{'' if total == 1 else 's'}"


def chance_by_year(first: Array, count: int) -> Array:
    """The percent of paths on which an event has come by each year, from its first position."""
    shares: Array = 100 * np.cumsum(np.bincount(first, minlength=count)[:count]) / len(first)
    return shares


def benefit_findings(measures: Mapping[str, Array], year: int) -> list[str]:
    """The price of a safer fund: the spread of benefits, if they follow the path."""
    if "benefit_level" not in measures:
        return []
    levels = measures["benefit_level"]
    low, median, high = quantiles(levels, [0.1, 0.5, 0.9])[0]
    if f"{low:.0f}" == f"{high:.0f}":
        is_all = f"{levels.min():.0f}" == f"{levels.max():.0f}"
        where = "every future" if is_all else "at least eight futures of ten"
        statement = (
            f"In {year} benefits are {median:.0f}% of what current law schedules, in {where}."
        )
        return [Remark(statement, topic=Topic.BENEFIT_RISK)]
    statement = (
        f"Benefits differ from one future to another. In {year} their median is {median:.0f}% of "
        f"what current law schedules. In eight futures of ten they are {low:.0f}% to {high:.0f}% "
        "of it."
    )
    return [Remark(statement, topic=Topic.BENEFIT_RISK)]
