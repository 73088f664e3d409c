"""Level rates that finance roll-forward reserves: Nesbitt et al. 1995, section 3."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import SsfundError, number, whole
from ..fund.accounts import Accounts
from ..fund.reserves import check_n, required_income, required_reserve
from ..ledger import Array, Ledger, window_sums
from ..projection import MAX_AMOUNT, Projection, ledger_of, position
from ..result import Result, result


@dataclass(frozen=True)
class _Plan:
    """What all term lengths share. `first` and `last` are positions."""

    projection: Projection
    n: int
    first: int
    last: int
    income: Array
    shortfall: float


def levelrate(
    projection: Projection,
    terms: Sequence[int],
    n: int,
    start: int | None,
    end: int | None,
    on_hand: float | None,
    view: str,
) -> Result:
    """Level rates for each term length, as the view `fixed`, `moving`, `by_year` or `operation`."""
    n = check_n(projection, n)
    first = position(projection, "--start", start)
    last = position(projection, "--end", end, default=-1)
    if first > last:
        raise SsfundError(f"--start {start} is after --end {end}")
    income = required_income(projection, n)
    why = (
        f"from {projection.first_year + first} with n = {n}; "
        f"{projection.name} ends in {projection.last_year}"
    )
    if first >= len(income):
        raise SsfundError(f"no term fits {why}")
    lengths = dict.fromkeys(whole("--m", m, 1, len(income) - first, why) for m in terms)
    shortfall, note = _shortfall(projection, n, first, on_hand)
    plan = _Plan(projection, n, first, last, income, shortfall)

    build = {"by_year": _by_year, "operation": _operation, "fixed": _terms, "moving": _moving}[view]
    tables = [build(plan, m) for m in lengths]
    findings = [_rates_in_words(table) for table in tables] if view == "operation" else []
    notes = [note]
    if end is None or last >= len(income) - max(lengths):
        notes.append(f"Terms that need outgo after {projection.last_year} are left out.")
    return result(
        {name: np.concatenate([table[name] for table in tables]) for name in tables[0]},
        subtitle=f"n = {n}",
        findings=findings,
        notes=notes,
    )


def _rates_in_words(table: dict[str, Array]) -> str:
    rates = dict(zip(table["start_year"], table["level_rate"], strict=True))
    terms = ", ".join(f"{rate:.2f}% from {year}" for year, rate in rates.items())
    return f"The level rate for m = {table['m'][0]} is {terms}."


def _shortfall(
    projection: Projection, n: int, first: int, on_hand: float | None
) -> tuple[float, str]:
    """How far the fund at the start falls short of the required reserve, and a note on it."""
    date = f"1 January {projection.first_year + first}"
    if on_hand is not None:
        on_hand = number("--reserve", on_hand, -MAX_AMOUNT, MAX_AMOUNT)
    elif first == 0:
        on_hand = projection.reserve
    elif projection.income is not None and projection.reserve is not None:
        on_hand = float(Accounts.of(projection).fund[first - 1])
    if on_hand is None:
        return 0.0, f"The fund on {date} is unknown, so nothing is adjusted; --reserve gives it."
    required = float(required_reserve(projection, n)[first])
    facts = f"On {date} the fund is {on_hand:,.6g} and the required reserve {required:,.6g}"
    if on_hand >= required:
        return 0.0, f"{facts}. The excess is left alone."
    shortfall = required - on_hand
    return shortfall, f"{facts}. The shortfall of {shortfall:,.4g} joins the first term."


def _terms(plan: _Plan, m: int, step: int | None = None) -> dict[str, Array]:
    """Each term's present values on its own first day, and their ratio (3.2.1)."""
    projection, count = plan.projection, len(plan.income)
    ledger = ledger_of(projection)
    starts = np.arange(plan.first, min(count - m, plan.last) + 1, step or m)
    pv_income, pv_payroll = (
        window_sums(flow[:count] * ledger.discount()[:count], m)[starts]
        / ledger.to_year_start[starts]
        for flow in (plan.income, projection.payroll)
    )
    pv_income[0] += plan.shortfall
    rate = 100 * pv_income / pv_payroll
    return {
        "m": np.full(len(starts), m),
        "start_year": projection.years[starts],
        "pv_income": pv_income,
        "pv_payroll": pv_payroll,
        "level_rate": rate,
        "rate_change": np.diff(rate, prepend=np.nan),
        "shortfall": np.where(starts == plan.first, plan.shortfall, 0.0),
    }


def _moving(plan: _Plan, m: int) -> dict[str, Array]:
    terms = _terms(plan, m, step=1)
    rows = terms["start_year"] - plan.projection.first_year
    return terms | {"required_rate": 100 * plan.income[rows] / plan.projection.payroll[rows]}


def _by_year(plan: _Plan, m: int) -> dict[str, Array]:
    terms = _terms(plan, m)
    rows = np.arange(plan.first, min(plan.first + m * len(terms["m"]), plan.last + 1))
    return {
        "year": plan.projection.years[rows],
        **{name: np.repeat(values, m)[: len(rows)] for name, values in terms.items()},
        "required_rate": 100 * plan.income[rows] / plan.projection.payroll[rows],
    }


def _operation(plan: _Plan, m: int) -> dict[str, Array]:
    """The supplementary fund that a level rate builds up and runs down in each term (3.4.1)."""
    projection, yearly = plan.projection, _by_year(plan, m)
    rows = yearly["year"] - projection.first_year
    contribution = yearly["level_rate"] / 100 * projection.payroll[rows]
    surplus = contribution - plan.income[rows]
    excess, fund = np.empty(len(rows)), np.empty(len(rows))
    for start in range(0, len(rows), m):
        term = slice(start, start + m)
        ledger = Ledger(projection.interest_rate[rows[term]])
        excess[term] = ledger.at_year_end(surplus[term])
        fund[term] = ledger.fund(-yearly["shortfall"][start], ledger.value(surplus[term]))
    reserve = required_reserve(projection, plan.n)[rows + 1]
    return {
        "year": yearly["year"],
        "payroll": projection.payroll[rows],
        "contribution": contribution,
        "required_income": plan.income[rows],
        "excess": excess,
        "supplementary_fund": fund,
        "required_reserve": reserve,
        "total_reserve": fund + reserve,
        "m": yearly["m"],
        "start_year": yearly["start_year"],
        "level_rate": yearly["level_rate"],
    }
