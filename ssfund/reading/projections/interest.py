"""The column of interest, and the ways to read it: as yields, or as amounts."""

from contextlib import suppress

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array

from .base import is_percent
from .columns import INTEREST, RESERVES
from .money import Money
from .reading import Interest
from .yields import stated_yields


def interest_choices(
    money: Money, given_yield: float | None, can_check: bool
) -> dict[Interest, str]:
    """List the ways to read interest, the usual one first and any other with words for it.

    With a `given_yield`, the table's own interest only ties its flows to its reserves.
    """
    table = money.table
    if given_yield is None:
        return _choices(money, table.require(*INTEREST))
    if "investment_income" in table:
        return _choices(money, "investment_income")
    if can_check and (column := table.first_of(*INTEREST)):
        with suppress(SsfundError):  # a column that only serves as a check need not be readable
            return _choices(money, column)
    return {Interest(): ""}


def known_earnings(money: Money, usual: Interest) -> Array | None:
    """Read investment income by year, if the table surely has it and it can be read."""
    column = usual.column if usual.is_amount else money.table.first_of("investment_income")
    with suppress(SsfundError):
        return money.earned(column) if column else None
    return None


def _choices(money: Money, column: str) -> dict[Interest, str]:
    """List the ways to read one column. Only "Interest" with no unit may be a rate or an amount."""
    table, label = money.table, money.table.label(column)
    as_rate, as_amount = Interest(column), Interest(column, is_amount=True)
    is_share_of_gdp = label.is_of_gdp and label.source != "span"
    is_rate = not is_share_of_gdp and is_percent(table, column)
    if column != "investment_income" and (column != "interest" or is_rate):
        stated_yields(table, column)
        return {as_rate: ""}
    money.earned(column)
    if column == "investment_income" or is_share_of_gdp or (label.scale and not label.implied):
        return {as_amount: ""}

    unusual = {as_amount: f"{quoted(label.text)} is an amount, not a rate"}
    try:
        stated_yields(table, column)
    except SsfundError:
        # It is no rate. It is taken for an amount only if the reserves can check that.
        if not any(
            reserve in table and len(table.numbers_found(reserve)) > 1 for reserve in RESERVES
        ):
            raise
        return unusual
    return {as_rate: "", **unusual}
