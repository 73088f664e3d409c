"""The n-year roll-forward reserve, and the income that keeps it: Nesbitt et al. 1995, 1.1."""

from ssfund.core.errors import whole
from ssfund.core.ledger import Array, window_sums
from ssfund.core.projection import Projection, ledger_of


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
