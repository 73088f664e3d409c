"""A projection valued at a later date than its first year."""

import numpy as np

from ssfund.core.projection import Projection
from ssfund.core.reshape import at_rows

from .accounts import Accounts


def starting_in(p: Projection, year: int, reserve: float | None = None) -> Projection:
    """A projection from a later year. Unless it is given, the reserve is rolled forward to it."""
    first, notes = year - p.first_year, p.notes
    if first == 0:
        return p
    if reserve is None and p.reserve is not None and p.income is not None:
        reserve = float(Accounts.of(p).fund[first - 1])
        notes += (f"The reserve at the start of {year} is that of {p.first_year}, rolled forward.",)
    return at_rows(p, np.arange(first, len(p)), first_year=year, reserve=reserve, notes=notes)
