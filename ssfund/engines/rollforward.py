"""n-year roll-forward reserves: Nesbitt et al. 1995, sections 1.1 and 2."""

import numpy as np
import pandas as pd

from ..errors import SsfundError, spans, whole
from ..ledger import Array, window_sums
from ..projection import Projection, ledger_of, position
from .accounts import Accounts
from .result import result


def check_n(projection: Projection, n: int) -> int:
    """Return n if the data is long enough for an n-year reserve."""
    why = f"{projection.name} ends in {projection.last_year}"
    return whole("--n", n, 1, len(projection) - 1, why)


def required_income(projection: Projection, n: int) -> Array:
    """ₙI(k): the outgo of year k + n, discounted to the middle of year k (1.1.3)."""
    discount = ledger_of(projection).discount()
    income: Array = projection.outgo[n:] * discount[n:] / discount[:-n]
    return income


def required_reserve(projection: Projection, n: int) -> Array:
    """ₙA on each 1 January: the worth of the outgo of that year and the n − 1 after it (1.1.1)."""
    ledger = ledger_of(projection)
    values = window_sums(ledger.value(projection.outgo), n)
    reserve: Array = values / ledger.to_year_start[: len(values)]
    return reserve


def rollforward(
    projection: Projection, n: int, start: int | None, end: int | None, every: int
) -> pd.DataFrame:
    """Required income and year-end reserve by year, beside the current-law fund if it is known."""
    n = check_n(projection, n)
    every = whole("--every", every, 1, len(projection))
    count = len(projection) - n
    first = position(projection, "--start", start)
    last = position(projection, "--end", end, default=count - 1)
    if max(first, last) >= count:
        year = projection.first_year + max(first, last)
        raise SsfundError(
            f"with --n {n}, {year} needs the outgo of {year + n}, but {projection.name} ends in "
            f"{projection.last_year}"
        )
    if first > last:
        raise SsfundError(f"--start {start} is after --end {end}")

    income, reserve = required_income(projection, n), required_reserve(projection, n)[1:]
    fund, findings, notes = np.full(count, np.nan), [], []
    if projection.income is not None and projection.reserve is not None:
        fund = Accounts.of(projection).fund[:count]
        covered = projection.years[first : last + 1][(fund >= reserve)[first : last + 1]]
        findings.append(
            f"The current-law fund covers the required reserve at the end of {spans(covered)}."
            if len(covered)
            else "The current-law fund does not cover the required reserve in any of these years."
        )
        if (fund[first : last + 1] < 0).any():
            notes.append("A negative fund is the debt that paying benefits in full would run up.")
    elif projection.income is not None:
        notes.append("Give --reserve to see the current-law fund beside the required reserve.")

    columns = {
        "year": projection.years,
        "force_of_interest": 100 * ledger_of(projection).force,
        "payroll": projection.payroll,
        "outgo": projection.outgo,
        "required_income": income,
        "required_rate": 100 * income / projection.payroll[:count],
        "required_reserve": reserve,
        "current_law_reserve": fund,
    }
    return result(
        "rollforward",
        {name: values[first : last + 1 : every] for name, values in columns.items()},
        subtitle=f"n = {n}; reserves on 31 December",
        findings=findings,
        notes=notes,
    )
