"""The ways to put a table's columns of income together."""

from typing import NamedTuple

import numpy as np

from ssfund.core.ledger import Array
from ssfund.reading.tables.table import Table

from .flows import Flows
from .roll import IncomeReading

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


class Incomes(NamedTuple):
    """The `readings` of all income but interest, the usual one first. A table may have none.

    The `warning` is for the usual one, if no reserves bear it out.
    """

    readings: list[IncomeReading]
    other_income: Array | None
    warning: str = ""


def read_incomes(table: Table, flows: Flows, earned: Array | None) -> Incomes:
    """`earned` is investment income, if the table has it."""
    if "contributions" in flows.amounts:
        return _from_parts(table, flows, earned)
    if "income" in flows.amounts:
        return _from_income(table, flows, earned)
    readings = []
    if "total_income" in flows.amounts and earned is not None:
        table.notes.append("Income is total income less investment income.")
        readings.append(IncomeReading(flows.amounts["total_income"] - earned))
    return Incomes(readings, flows.amounts.get("other_income"))


def _or_zero(flows: Flows, flow: str) -> Array:
    return flows.amounts.get(flow, np.zeros_like(flows.outgo))


def _from_parts(table: Table, flows: Flows, earned: Array | None) -> Incomes:
    """Beside its parts, "income" is their sum, with or without interest, or has more in it."""
    other = _or_zero(flows, "other_income")
    parts = flows.amounts["contributions"] + other + _or_zero(flows, "benefit_tax")
    rest = flows.amounts.get("income", parts) - parts
    room = 0.005 * parts.max()
    if np.allclose(rest, 0, 0, room) or (earned is not None and np.allclose(rest, earned, 0, room)):
        return Incomes([IncomeReading(parts)], flows.amounts.get("other_income"))
    if rest.min() < -room:
        column = table.require("income", "income_rate")
        raise table.value_error(0, column, "that is less than its parts")

    beyond = np.maximum(rest, 0)
    incomes = Incomes([IncomeReading(parts + beyond)], other + beyond)
    remark = "What income has beyond its listed parts counts as other income."
    if np.median(rest - parts) > 0:  # that is most of it
        table.warnings.append(remark)
        return incomes
    table.notes.append(remark)
    return incomes._replace(warning=_BEYOND)


def _from_income(table: Table, flows: Flows, earned: Array | None) -> Incomes:
    income = flows.amounts["income"]
    other = _or_zero(flows, "other_income")
    listed_parts = other + _or_zero(flows, "benefit_tax")
    if not other.any():
        readings = [IncomeReading(income)]
        warning = ""
    elif (income < listed_parts).any():
        table.notes.append("Other income exceeds income, so it was taken to come on top.")
        readings = [IncomeReading(income + other)]
        warning = _ON_TOP
    else:
        on_top = IncomeReading(income + other, "other income comes on top of income")
        readings = [IncomeReading(income), on_top]
        warning = _INCLUDED
    if earned is not None and (income - earned >= listed_parts).all():
        net = readings[0].amounts - earned
        readings.append(IncomeReading(net, "income includes investment income"))
    return Incomes(readings, flows.amounts.get("other_income"), warning)
