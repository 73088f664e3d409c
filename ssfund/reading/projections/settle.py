"""Settle a table's income, yields and opening reserve, by the reading that fits it best."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, quoted
from ssfund.core.ledger import Array
from ssfund.reading.tables.numbers import read_number
from ssfund.reading.tables.table import Table

from . import doubts, options
from .columns import INTEREST, RESERVES, How
from .flows import Flows
from .fund import Interests, Reading, best_reading, disagreement, readings
from .yields import implied_yields


class Fund(NamedTuple):
    """`form` is the column of interest. It `is_checked` if the table's own reserves agree."""

    reading: Reading
    form: str | None
    income: Array | None
    yields: Array
    reserve: float | None
    is_checked: bool


def settle(
    flows: Flows,
    series: dict[str, Array],
    reserves: tuple[list[tuple[Mapping[int, float], str]], float],
    how: How,
    valuation_year: int,
) -> Fund:
    """The fund from the table's first row. What was decided or looks wrong goes in its remarks."""
    table, outgo, (known, rounding) = flows.table, series["outgo"], reserves
    years = np.arange(table.keys[0], table.keys[-1] + 1)
    form, interests = _interest(flows, how, len(years), checks=len(known[0][0]) > 1)
    earned = _earned(flows, interests)
    incomes, in_doubt = options.incomes(table, series, earned)
    candidates = readings(outgo, known, incomes or [(0 * outgo, "")], interests)
    slack = options.slack(flows, form, known[0][0], outgo, years)
    reading = best_reading(candidates, slack, rounding) if incomes else candidates[0]
    table.notes += [f"The file's reserves show that {words}." for words in reading.unusual]

    is_checked = False
    if incomes and any(reading.misses(slack, rounding)):
        wrong = disagreement(reading, slack, rounding, years[0], valuation_year - years[0])
        headers = [quoted(table.label(column).text) for column in RESERVES if column in table]
        if wrong and len(headers) > 1:
            wrong += f" Or {' and '.join(headers)} disagree; the opening reserve is used."
        if wrong and form is None:
            wrong += f" Or the file's own yield is not the {how.interest:g}% of --interest."
        if wrong:
            table.warnings.append(wrong)
        is_checked = not wrong
    if incomes and not is_checked and reading.income is incomes[0][0]:
        has_earned = earned is not None or reading.earned is not None
        table.warnings += [*in_doubt, *doubts.income_doubts(table, has_earned)]

    if how.interest is not None and reading.yields is not None:
        reading, form = replace(reading, yields=np.full(len(years), how.interest)), None
    reserve = reading.first_opening() if incomes else reading.reserves.get(0)
    if how.interest is not None:
        yields = np.full(len(years), how.interest)
    elif reading.yields is not None:
        yields = reading.yields
        if form == "interest" and not table.label(form).to_percent:
            table.notes.append("The column 'interest' was read as the interest rate, in percent.")
    else:
        start = how.reserve if reserve is None and years[0] == valuation_year else reserve
        if start is None or not incomes or reading.earned is None or form is None:
            raise SsfundError(
                f"{table.name}: investment income implies a yield only with income and a reserve; "
                "give --reserve, or a yield with --interest"
            )
        openings, net = reading.openings(start), reading.income - outgo
        yields = implied_yields(table, openings, net, reading.earned, outgo, flows.half_digit(form))
    if how.interest is None and form not in (None, "interest", "interest_rate") and not is_checked:
        table.warnings += _rival_yields(table, str(form), yields)
    return Fund(reading, form, reading.income if incomes else None, yields, reserve, is_checked)


def _earned(flows: Flows, interests: Interests) -> Array | None:
    """Investment income, if the table has it. Beside a yield, it need not be readable."""
    (_, earned), _ = interests[0]
    if earned is None and "investment_income" in flows.table:
        with suppress(SsfundError):
            amounts = _quiet(flows).amounts("investment_income", signed=True)
            return flows.filled("investment_income", amounts, amount=False)
    return earned


def _quiet(flows: Flows) -> Flows:
    """The flows, with their remarks thrown away."""
    quiet = copy(flows)
    quiet.table = replace(flows.table, notes=[], warnings=[])
    return quiet


def _rival_yields(table: Table, form: str, yields: Array) -> list[str]:
    """Warn if a column "Interest" that was passed over looks like another yield."""
    if "interest" not in table or not (rival := read_number(table.cells("interest")[0])):
        return []
    is_copy = table.cells("interest") == table.cells(form)
    if is_copy or rival.value() > 20 or abs(rival.value() - yields[0]) < 1:
        return []
    used, other = (quoted(table.label(column).text) for column in (form, "interest"))
    return [
        f"Yields are from {used}, and {other} differs; --column interest_rate=HEADER picks one."
    ]


def _interest(flows: Flows, how: How, count: int, checks: bool) -> tuple[str | None, Interests]:
    """The column of interest, and the ways to read it."""
    forms = [form for form in INTEREST if form in flows.table]
    if how.interest is None:
        return forms[0], options.interests(flows, forms[0], how, count)
    if "investment_income" in forms:
        return "investment_income", options.interests(flows, "investment_income", how, count)
    # With a given yield, the table's own still ties its flows to its reserves, if it can be read.
    if forms and checks:
        with suppress(SsfundError):
            return forms[0], options.interests(_quiet(flows), forms[0], how, count)
    return None, options.interests(flows, None, how, count)
