"""Level rates that finance roll-forward reserves: Nesbitt et al. 1995, section 3."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ssfund.core.errors import SsfundError, number, spans, whole
from ssfund.core.ledger import MID_YEAR, Array, Ledger, percent_of, window_sums
from ssfund.core.projection import (
    MAX_AMOUNT,
    Projection,
    base_words,
    ledger_of,
    other_income_of,
    position,
    tax_base_of,
)
from ssfund.core.remarks import routine
from ssfund.core.result import Result, result
from ssfund.core.words import money
from ssfund.fund.accounts import Accounts
from ssfund.fund.reserves import check_n, required_income, required_reserve
from ssfund.fund.spending import LARGE_EXCESS, years_of_outgo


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
        raise SsfundError(f"{start} is after --end {end}", about="--start")
    income = required_income(projection, n)
    why = (
        f"from {projection.first_year + first} with n = {n}; "
        f"{projection.name} ends in {projection.last_year}"
    )
    if first >= len(income):
        raise SsfundError(f"no term fits {why}")
    lengths = dict.fromkeys(whole("--m", m, 1, len(income) - first, why) for m in terms)
    shortfall, note = _shortfall(projection, n, first, on_hand)
    plan = _Plan(projection, n, first, last, income, max(shortfall, 0.0))

    build = {"by_year": _by_year, "operation": _operation, "fixed": _terms, "moving": _moving}[view]
    tables = [build(plan, m) for m in lengths]
    findings = [_rates_in_words(table) for table in tables] if view == "operation" else []
    notes = [note]
    if end is None or last >= len(income) - max(lengths):
        notes.append(routine(f"Terms that need outgo after {projection.last_year} are left out."))
    if projection.benefit_tax is not None or projection.other_income is not None:
        notes.append(
            routine(
                "level_rate is all income, the tax on benefits included. payroll_tax_rate is "
                f"{base_words(projection).tax} alone, as level_rate is in stepwise."
            )
        )
    names = sorted(
        tables[0], key=lambda name: name in ("payroll_tax_rate", "pv_tax_base", "tax_base")
    )
    return result(
        {name: np.concatenate([table[name] for table in tables]) for name in names},
        warnings=_unused(projection, first, -shortfall)
        + [w for m in lengths for w in _borrowing(plan, m, 1 if view == "moving" else None)],
        subtitle=f"the reserve holds n = {n} × a year's outgo",
        findings=findings,
        notes=notes,
    )


def _rates_in_words(table: dict[str, Array]) -> str:
    rates = dict(zip(table["start_year"], table["level_rate"], strict=True))
    terms = ", ".join(f"{rate:.2f}% from {year}" for year, rate in rates.items())
    return f"The level rate of all income for m = {table['m'][0]} is {terms}."


def _shortfall(
    projection: Projection, n: int, first: int, on_hand: float | None
) -> tuple[float, str]:
    """How far the fund at the start falls short of the required reserve, and a note on it."""
    date = f"the start of {projection.first_year + first}"
    if on_hand is not None:
        on_hand = number("--reserve", on_hand, -MAX_AMOUNT, MAX_AMOUNT)
    elif first == 0:
        on_hand = projection.reserve
    elif projection.income is not None and projection.reserve is not None:
        on_hand = float(Accounts.of(projection).fund[first - 1])
    if on_hand is None:
        return 0.0, f"The fund at {date} is unknown, so nothing is adjusted; --reserve gives it."
    required = float(required_reserve(projection, n)[first])
    fund, reserve = (money(value, projection.unit) for value in (on_hand, required))
    facts = f"At {date} the fund is {fund} and the required reserve {reserve}"
    shortfall = required - on_hand
    if shortfall <= 0:
        return shortfall, f"{facts}. The excess is left alone."
    size = money(shortfall, projection.unit)
    return shortfall, f"{facts}. The shortfall of {size} joins the first term."


def _unused(projection: Projection, first: int, excess: float) -> list[str]:
    """Warn of a fund so far above the required reserve that the rates ask for too much."""
    outgo = projection.outgo[first]
    if not 0 < LARGE_EXCESS * outgo < excess:
        return []
    year = projection.first_year + first
    return [
        f"At the start of {year} the fund holds {years_of_outgo(excess / outgo)} more than the "
        "required reserve. These rates use neither that nor its interest. For a rate that counts "
        "the whole fund, use 'ssfund solve'."
    ]


def _terms(plan: _Plan, m: int, step: int | None = None) -> dict[str, Array]:
    """Each term's present values on its own first day, and their ratio (3.2.1)."""
    p, count = plan.projection, len(plan.income)
    ledger, starts = ledger_of(p), np.arange(plan.first, min(count - m, plan.last) + 1, step or m)

    def value(flow: Array, timing: float = MID_YEAR) -> Array:
        sums = window_sums(flow[:count] * ledger.discount(timing)[:count], m)
        worth: Array = sums[starts] / ledger.to_year_start[starts]
        return worth

    shortfall = np.where(starts == plan.first, plan.shortfall, 0.0)
    pv_income, base = value(plan.income) + shortfall, tax_base_of(p)
    rate = percent_of(pv_income, value(base))
    untaxed = value(p.tax_on_benefits, p.benefit_tax_timing) + value(other_income_of(p))
    return {
        "m": np.full(len(starts), m),
        "start_year": p.years[starts],
        "pv_income": pv_income,
        "pv_payroll": value(p.payroll),
        "level_rate": rate,
        "rate_change": np.diff(rate, prepend=np.nan),
        "shortfall": shortfall,
        "payroll_tax_rate": percent_of(pv_income - untaxed, value(base, p.tax_timing)),
        "pv_tax_base": value(base),
    }


def _borrowing(plan: _Plan, m: int, step: int | None) -> list[str]:
    """Warn of terms in which the level rate runs the whole reserve below zero."""
    p, terms, count = plan.projection, _terms(plan, m, step), len(plan.income)
    ledger, starts = ledger_of(p), terms["start_year"] - p.first_year
    rows = starts[:, None] + np.arange(m)
    surplus = terms["level_rate"][:, None] / 100 * tax_base_of(p)[rows] - plan.income[rows]
    owed = terms["shortfall"] * ledger.to_year_start[starts]
    held = required_reserve(p, plan.n)[1:] * ledger.to_year_end[:count]
    total = held[rows] + np.cumsum(surplus * ledger.discount()[rows], axis=1) - owed[:, None]
    borrows = terms["start_year"][(total < -1e-9 * held[rows]).any(axis=1)]
    what = f"With m = {m} the level rate from {spans(borrows)} rests on borrowing"
    return [f"{what}: the total reserve is in debt during the term."] if len(borrows) else []


def _required_rate(plan: _Plan, rows: Array) -> Array:
    return percent_of(plan.income[rows], tax_base_of(plan.projection)[rows])


def _moving(plan: _Plan, m: int) -> dict[str, Array]:
    terms = _terms(plan, m, step=1)
    rows = terms["start_year"] - plan.projection.first_year
    return terms | {"required_rate": _required_rate(plan, rows)}


def _by_year(plan: _Plan, m: int) -> dict[str, Array]:
    terms = _terms(plan, m)
    rows = np.arange(plan.first, min(plan.first + m * len(terms["m"]), plan.last + 1))
    return {
        "year": plan.projection.years[rows],
        **{name: np.repeat(values, m)[: len(rows)] for name, values in terms.items()},
        "required_rate": _required_rate(plan, rows),
    }


def _operation(plan: _Plan, m: int) -> dict[str, Array]:
    """The supplementary fund that a level rate builds up and runs down in each term (3.4.1)."""
    projection, yearly = plan.projection, _by_year(plan, m)
    rows = yearly["year"] - projection.first_year
    contribution = yearly["level_rate"] / 100 * tax_base_of(projection)[rows]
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
        "payroll_tax_rate": yearly["payroll_tax_rate"],
        "tax_base": tax_base_of(projection)[rows],
    }
