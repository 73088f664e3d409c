"""n-year roll-forward reserves: Nesbitt et al. 1995, sections 1.1 and 2."""

import numpy as np

from ssfund.core.errors import SsfundError, spans, whole
from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection, ledger_of, position, tax_base_of
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.fund.accounts import Accounts, next_outgo_of
from ssfund.fund.reserves import check_n, required_income, required_reserve


def rollforward(
    projection: Projection, n: int, start: int | None, end: int | None, every: int
) -> Result:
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
        raise SsfundError(f"{start} is after --end {end}", about="--start")

    income, reserve = required_income(projection, n), required_reserve(projection, n)[1:]
    fund, findings, notes = np.full(count, np.nan), [], []
    if projection.income is not None and projection.reserve is not None:
        fund = Accounts.of(projection).fund[:count]
        covered = projection.years[first : last + 1][(fund >= reserve)[first : last + 1]]
        findings.append(
            f"The projected fund covers the required reserve at the end of {spans(covered)}."
            if len(covered)
            else "The projected fund does not cover the required reserve in any of these years."
        )
        if (fund[first : last + 1] < 0).any():
            notes.append(
                routine("A negative fund is the debt that paying benefits in full would run up.")
            )
    elif projection.income is not None:
        notes.append("Give --reserve to see the projected fund beside the required reserve.")

    columns = {
        "year": projection.years,
        "force_of_interest": 100 * ledger_of(projection).force,
        "payroll": projection.payroll,
        "outgo": projection.outgo,
        "required_income": income,
        "required_rate": percent_of(income, tax_base_of(projection)[:count]),
        "required_reserve": reserve,
        "current_law_reserve": fund,
        "tax_base": tax_base_of(projection),
        "next_outgo": next_outgo_of(projection),
    }
    return result(
        {name: values[first : last + 1 : every] for name, values in columns.items()},
        subtitle=f"n = {n}; reserves at the year's end",
        findings=findings,
        notes=notes,
    )
