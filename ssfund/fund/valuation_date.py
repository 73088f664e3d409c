"""A projection valued at a later date than its first year."""

import numpy as np

from ssfund.core.projection import Projection, first_year_of
from ssfund.core.reshape import at_rows

from .accounts import Accounts


def starting_in(p: Projection, year: int, reserve: float | None = None) -> Projection:
    """A projection from a later year. Unless it is given, the reserve is rolled forward to it."""
    first, notes, warnings = year - p.first_year, p.notes, p.warnings
    if first == 0:
        return p
    if reserve is None and p.reserve is not None and p.income is not None:
        accounts = Accounts.of(p)
        reserve = float(accounts.fund[first - 1])
        notes += (f"The reserve at the start of {year} is that of {p.first_year}, rolled forward.",)
        if accounts.in_debt()[first - 1] and p.reserve > 0:
            warnings += (
                f"The fund ran out in {first_year_of(p, accounts.in_debt())}, and so opens {year} "
                "in debt. A later year of depletion here is only its first year of debt from then.",
            )
    rows = np.arange(first, len(p))
    return at_rows(p, rows, first_year=year, reserve=reserve, notes=notes, warnings=warnings)
