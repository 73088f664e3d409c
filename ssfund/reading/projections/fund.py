"""Stage 7: choose how to read income, interest and the reserve, and check that against the table.

A table may leave three things unsaid: whether "Reserve" opens or closes a year, whether "Interest"
is a rate or an amount, and what "Income" includes. Each has a usual reading, which stands unless
another fits the table's own reserves far better. Under `guess: false` it always stands.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import amount, listed, quoted, spans
from ssfund.core.ledger import Array
from ssfund.core.remarks import Remark, Topic
from ssfund.reading.tables.table import Table

from .columns import RESERVES, column_flag
from .convert import read_roll
from .flows import Flows
from .incomes import income_choices, named_income
from .interest import interest_choices, known_earnings
from .money import Money
from .options import ReadingOptions
from .reading import Interest, Reading
from .reserves import Reserves
from .roll import Check, Tolerance
from .totals import income_doubts, may_hide_interest

# Each unusual choice must leave less than this share of the error without it.
_FAR_BETTER = 0.3
# Flows that do not all come at mid-year move the fund by about this share of outgo, and
# interpolated ones by this.
_TIMING, _INTERPOLATION = 0.002, 0.01
# A reserve is nearly right within this share of itself, and this share of the year's outgo.
_NEAR_FUND, _NEAR_OUTGO = 0.005, 0.03
# The share of misses that may be larger, as slips in single years.
_MOST_SLIPS = 0.05
_COUNTED_TWICE = Remark(
    "The file's own reserves move by income less outgo alone. Unless its fund earns nothing, "
    "income includes interest, which then counts twice.",
    advice="To take it out, name that income total_income in a scenario with 'guess: false'; "
    "'ssfund inspect FILE --save scheme.yaml' asks, and writes one.",
    topic=Topic.UNUSUAL_READING,
)


class Fund(NamedTuple):
    """A `reading`, with its `checks` on the reserves after the valuation date.

    It `is_checked` if the table has reserves to compare, and none of those disagrees.
    """

    reading: Reading
    checks: tuple[Check, ...]
    is_checked: bool


def choose_fund(
    money: Money, flows: Flows, reserves: Reserves, first_flows: int, options: ReadingOptions
) -> Fund:
    """Complete the reading. What was decided or looks wrong goes in the table's remarks."""
    table = money.table
    # The notes on a way of reading that is only tried are dropped.
    quiet = Money(table.copied(), money.base_source, money.valuation_year)
    dates = reserves.date_choices(first_flows) if options.guess else {False: ""}
    opening = reserves.opening(next(iter(dates)))
    interests = interest_choices(quiet, options.interest, can_check=len(opening) > 1)
    usual_interest = next(iter(interests))
    earned = known_earnings(quiet, usual_interest)
    if options.guess:
        incomes, income_warning = income_choices(table, flows, earned)
    else:
        incomes, income_warning = {named_income(table, flows): ""}, ""
        # "Interest" is an amount only if its unit says so.
        interests = {Interest("interest") if interests[usual_interest] else usual_interest: ""}
    tolerance = _tolerance(quiet, flows, opening, reserves.rounding, usual_interest.column)

    def checks_of(reading: Reading) -> list[Check]:
        roll = read_roll(quiet, flows, reserves, reading)
        return roll.checks(tolerance) if reading.income.adds else []

    def moves_without_interest(reading: Reading) -> bool:
        readings = (replace(reading, reserve_closes=closes) for closes in dates)
        rolls = (read_roll(quiet, flows, reserves, each).without_interest() for each in readings)
        return any(_mostly_agree(roll.checks(tolerance)) for roll in rolls)

    def unusual(reading: Reading) -> list[str]:
        words = dates[reading.reserve_closes], incomes[reading.income], interests[reading.interest]
        return list(filter(None, words))

    settled = dict(table.columns), money.base_source, table.keys[0], money.valuation_year, options
    reading = min(
        (Reading(*settled, *choices) for choices in product(dates, incomes, interests)),
        key=lambda each: misfit(checks_of(each)) / _FAR_BETTER ** len(unusual(each)),
    )
    table.notes += [f"The file's reserves show that {words}." for words in unusual(reading)]

    checks = checks_of(reading)
    later = tuple(c for c in checks if c.position > reading.valuation_year - reading.first_year)
    failed = [check for check in later if check.error > 1]
    is_checked = bool(checks) and not failed
    if failed and misfit(checks) > 1 and moves_without_interest(reading):
        table.warnings.append(_COUNTED_TWICE)
    elif failed:
        end_fits = ""
        if len(dates) > 1 and not reading.reserve_closes:
            end_fits = _how_end_fits(checks, checks_of(replace(reading, reserve_closes=True)))
        given_yield = None if reading.interest.column else options.interest
        near = None if end_fits else _small_miss(table, failed, flows.outgo)
        table.warnings.append(near or _disagreement(table, failed, given_yield, end_fits))
    if reading.income.adds and not is_checked and not incomes[reading.income]:
        table.warnings += filter(None, [income_warning])
        earned_was_read = earned is not None or reading.interest.is_amount
        table.warnings += [doubt.warning for doubt in income_doubts(table, earned_was_read)]

    if options.interest is not None and not (
        reading.interest.is_amount or reading.has_hidden_interest
    ):
        # The table's own yields have served their check.
        reading = replace(reading, interest=Interest())
    return Fund(reading, later, is_checked)


def misfit(checks: Sequence[Check]) -> float:
    """Score a reading by its median error, so that one mistyped reserve does not decide."""
    return float(np.median([check.error for check in checks])) + 0.01 if checks else 1.0


def fits_clearly_better(checks: Sequence[Check], other: Sequence[Check]) -> bool:
    """Whether one reading agrees in nearly all years, and another misses by far more.

    A smaller miss alone proves nothing: late payments or another yield can favour either.
    """
    return _mostly_agree(checks) and not _mostly_agree(other) and _is_far_nearer(checks, other)


def _mostly_agree(checks: Sequence[Check]) -> bool:
    return bool(checks) and sum(check.error > 1 for check in checks) <= _MOST_SLIPS * len(checks)


def _is_far_nearer(checks: Sequence[Check], other: Sequence[Check]) -> bool:
    """Whether the mean miss over all years is a small share of another reading's."""
    if not (checks and other):
        return False
    own, others = (np.mean([check.error for check in each]) for each in (checks, other))
    return bool(own < _FAR_BETTER * others)


def _how_end_fits(start: Sequence[Check], end: Sequence[Check]) -> str:
    """Say how a reserve fits the end of each year, beside its start. Empty if it is no rival."""
    if _is_far_nearer(end, start):
        return "better"
    is_start_right = misfit(start) <= 1 < misfit(end) or _is_far_nearer(start, end)
    return "" if is_start_right else "about as well"


def _tolerance(
    money: Money, flows: Flows, opening: Mapping[int, float], rounding: float, interest: str | None
) -> Tolerance:
    """Work out how far each year's roll may be off through rounding and timing."""
    keys = money.table.keys
    years = np.arange(keys[0], keys[-1] + 1)
    in_interest: Array = np.zeros(len(years))
    if interest is not None and len(opening) > 1:
        half_last_digit = money.half_last_digit(interest)
        if interest == "investment_income":
            in_interest = np.full(len(years), half_last_digit)
        else:
            # A yield in whole percents is more likely exact than rounded.
            points = 0.02 if interest.endswith("_factor") else min(half_last_digit, 0.05)
            positions = sorted(opening)
            sizes = np.interp(years - years[0], positions, [abs(opening[k]) for k in positions])
            in_interest = points / 100 * sizes
    in_flows = np.interp(years, keys, np.nan_to_num(flows.rounding))
    timing = np.where(np.isin(years, keys), _TIMING, _INTERPOLATION)
    return Tolerance(in_flows + in_interest + timing * flows.outgo, rounding)


def _small_miss(table: Table, failed: list[Check], outgo: Array) -> Remark | None:
    """Say what it means if the flows nearly lead to the reserves, and name any year that is off."""
    positions = np.array([check.position - 1 for check in failed])
    misses = np.array([abs(check.rolled - check.given) for check in failed])
    funds, paid = np.array([abs(check.given) for check in failed]), outgo[positions]
    is_near = misses < np.minimum(_NEAR_FUND * funds, _NEAR_OUTGO * paid)
    if (~is_near).mean() > _MOST_SLIPS:
        return None
    of_fund, of_outgo = (100 * np.median(misses[is_near] / of[is_near]) for of in (funds, paid))
    statement = (
        f"The file's own reserves nearly agree with its flows: a year typically misses by "
        f"{of_fund:.2g}% of the fund, or {of_outgo:.2g}% of its outgo. The timing of flows within "
        "the year, a slightly different yield or a minor flow would explain that."
    )
    if not is_near.all():
        years = spans(table.keys[0] + positions[~is_near])
        statement += f" Only in {years} is the miss larger, up to {amount(misses[~is_near].max())}."
    return Remark(statement, topic=Topic.SMALL_MISS)


def _disagreement(
    table: Table, failed: list[Check], given_yield: float | None, end_fits: str
) -> str:
    """Warn of the first reserve that the flows do not lead to."""
    first = failed[0]
    rolled, given = amount(first.rolled), amount(first.given)
    if rolled == given:
        rolled, given = f"{first.rolled:,.8g}", f"{first.given:,.8g}"
    more = f", and {len(failed) - 1} later reserves differ too" if len(failed) > 1 else ""
    statement = (
        f"The file's flows give a fund of {rolled} at the end of "
        f"{table.keys[0] + first.position - 1}, but its own reserves say {given}{more}."
    )
    advice = "A column may be missing or misread; see 'ssfund inspect'."
    headers = [table.label(column).text for column in RESERVES if column in table]
    if len(headers) > 1:
        advice += f" Or {listed(map(quoted, headers))} disagree; the opening reserve is used."
    if "income" in table and may_hide_interest(table.label("income")):
        advice += f" Or {quoted(table.label('income').text)} includes interest, which counts twice."
    if given_yield is not None:
        advice += f" Or the file's own yield is not the {given_yield:g}% that was given."
    if end_fits:
        header = headers[0] if end_fits == "better" else "HEADER"  # only sure advice can be pasted
        advice += (
            f" {quoted(headers[0])} was read at the start of each year, but its end fits "
            f"{end_fits}. If it closes the year, give {column_flag('closing_reserve', header)}."
        )
    return Remark(statement, advice=advice)
