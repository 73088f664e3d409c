"""The three kinds of scheme. Each is judged by its own question."""

from enum import Enum, auto

from ssfund.core.ledger import first_index
from ssfund.core.projection import Projection

from .accounts import Accounts

# Surpluses that never add up to this many years' outgo are a working balance, and no fund.
_LEAST_FUND = 1 / 12


class Kind(Enum):
    """A kind of scheme, and the question to ask of it."""

    RESERVE = auto()  # Does the fund last?
    PAY_AS_YOU_GO = auto()  # How far does income fall short, and what level rate closes that?
    FUNDED = auto()  # Is it funded? Only its own table says, since ssfund tests cash

    @property
    def final_fund(self) -> float:
        """The years of outgo that the scheme must hold at the end, if it is to have no gap."""
        return 0.0 if self is Kind.PAY_AS_YOU_GO else 1.0


def kind_of(current_law: Projection) -> Kind:
    """The kind of scheme that a projection describes. A reform of it keeps that kind."""
    if current_law.funded_ratios:
        return Kind.FUNDED
    if current_law.income is None or current_law.reserve is None:
        return Kind.RESERVE
    return Kind.RESERVE if has_a_fund(current_law) else Kind.PAY_AS_YOU_GO


def has_a_fund(projection: Projection) -> bool:
    """Whether a scheme opens with a fund, or builds one up before it is first in debt."""
    accounts = Accounts.of(projection)
    is_held = accounts.fund > _LEAST_FUND * accounts.outgo
    return accounts.reserve > 0 or bool(is_held[: first_index(accounts.in_debt())].any())
