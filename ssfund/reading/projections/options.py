"""What a user can say about reading a projection."""

from dataclasses import dataclass, replace

import numpy as np

from ssfund.core.errors import SsfundError, whole
from ssfund.core.projection import Projection
from ssfund.fund.valuation_date import starting_in
from ssfund.reading.tables.schema import Named


@dataclass(frozen=True)
class ReadingOptions:
    """The flags of these names, or a scenario's keys for them.

    Compared inputs share their options, so they are not `strict`: a header in `columns`, or a
    `growth`, applies to those that can take it. Without `guess`, only `columns` are read, each as
    it is named.
    """

    columns: Named = ()
    first_year: int | None = None
    interest: float | None = None
    reserve: float | None = None
    strict: bool = True
    growth: float | None = None
    guess: bool = True


def with_options(p: Projection, options: ReadingOptions) -> Projection:
    """A finished projection from the user's first year, and at the user's yield."""
    if options.growth is not None and options.strict:
        raise SsfundError(
            f"is for a table of rates alone, and {p.name} has amounts", about="--growth"
        )
    if options.first_year not in (None, p.first_year):
        why = f"the years of {p.name}"
        year = whole("--first-year", options.first_year, p.first_year, p.last_year - 1, why)
        p = starting_in(p, year)
    if options.interest is not None:
        p = replace(p, interest_rate=np.full(len(p), options.interest))
    return p
