"""Settle a table's income, yields and opening reserve, by the reading that fits it best."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...errors import SsfundError
from ...ledger import Array
from . import options
from .columns import INTEREST, How
from .flows import Flows
from .fund import Reading, best_reading, disagreement, readings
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
    # With a given yield, investment income still ties the flows to the reserves.
    forms = INTEREST if how.interest is None else ["investment_income"]
    form = next((form for form in forms if form in table), None)
    interests = options.interests(flows, form, how, len(years))
    incomes = options.incomes(table, series, interests[0][0][1])
    candidates = readings(outgo, known, incomes or [(0 * outgo, "")], interests)
    slack = options.slack(flows, form, known[0][0], outgo, years)
    reading = best_reading(candidates, slack, rounding) if incomes else candidates[0]
    table.notes += [f"The file's reserves show that {words}." for words in reading.unusual]

    is_checked = False
    if incomes and form and any(reading.misses(slack, rounding)):
        wrong = disagreement(reading, slack, rounding, years[0], valuation_year - years[0])
        table.warnings += wrong
        is_checked = not wrong
    if len(incomes) > 1 and not is_checked and reading.income is incomes[0][0]:
        table.warnings.append(
            "Income was taken to include other_income. If that comes on top, name the income "
            "column with --column contributions=HEADER."
        )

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
    return Fund(reading, form, reading.income if incomes else None, yields, reserve, is_checked)
