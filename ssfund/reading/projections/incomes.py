"""The ways to put a table's columns of income together."""

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reading.tables.table import Table

from .flows import PARTS_OF_INCOME, Flows
from .reading import Income

_TOTAL = Income(("total_income",), has_interest=True)
_BEYOND = (
    "If what income has beyond its listed parts is interest, that counts twice; name only the "
    "contributions then, with --column contributions=HEADER."
)
_ON_TOP = (
    "other_income was added to income. If it is not the scheme's, remove it; if it is, name the "
    "income column with --column contributions=HEADER."
)
_INCLUDED = (
    "Income was taken to include other_income. If that comes on top, name the income column with "
    "--column contributions=HEADER."
)


def income_choices(
    table: Table, flows: Flows, earned: Array | None
) -> tuple[dict[Income, str], str]:
    """List the ways to read income, the usual one first and each other with words for it.

    `earned` is investment income by year, if the table has it. Also returns any warning that the
    usual way needs when no reserves confirm it.
    """
    if "contributions" in flows.amounts:
        income, warning = _from_parts(table, flows, earned)
        return {income: ""}, warning
    if "income" in flows.amounts:
        return _from_income(table, flows, earned)
    if earned is None or "total_income" not in flows.amounts:
        return {Income(): ""}, ""
    table.notes.append("Income is total income less investment income.")
    return {_TOTAL: ""}, ""


def named_income(table: Table, flows: Flows) -> Income:
    """Read income by its columns' names alone. "income" has its parts in it, and no interest."""
    if "contributions" in flows.amounts:
        return _from_parts(table, flows, None)[0]
    if "income" in flows.amounts:
        if flows.or_zero("other_income").any():
            table.notes.append(_INCLUDED)
        return Income(("income",))
    return _TOTAL if "total_income" in flows.amounts else Income()


def _from_parts(table: Table, flows: Flows, earned: Array | None) -> tuple[Income, str]:
    """Read income from contributions and the other parts, or from "income" if that has more.

    Also returns any warning that this needs when no reserves confirm it.
    """
    parts = flows.parts_of_income
    rest = flows.amounts.get("income", parts) - parts
    room = 0.005 * parts.max()
    if np.allclose(rest, 0, 0, room) or (earned is not None and np.allclose(rest, earned, 0, room)):
        return Income(PARTS_OF_INCOME), ""
    if rest.min() < -room:
        column = table.require("income", "income_rate")
        raise table.value_error(0, column, "that is less than its parts")

    is_most_of_it = np.median(rest - parts) > 0
    remarks = table.warnings if is_most_of_it else table.notes
    remarks.append("What income has beyond its listed parts counts as other income.")
    return Income(("income",)), "" if is_most_of_it else _BEYOND


def _from_income(table: Table, flows: Flows, earned: Array | None) -> tuple[dict[Income, str], str]:
    income, other = flows.amounts["income"], flows.or_zero("other_income")
    listed_parts = other + flows.or_zero("benefit_tax")
    usual, on_top = Income(("income",)), Income(("income", "other_income"))
    if not other.any():
        choices, warning = {usual: ""}, ""
    elif (income < listed_parts).any():
        table.notes.append("Other income exceeds income, so it was taken to come on top.")
        usual = on_top
        choices, warning = {usual: ""}, _ON_TOP
    else:
        choices, warning = {usual: "", on_top: "other income comes on top of income"}, _INCLUDED
    if earned is not None and (income - earned >= listed_parts).all():
        choices[usual._replace(has_interest=True)] = "income includes investment income"
    return choices, warning
