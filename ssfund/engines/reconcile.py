"""Why the actuarial balance moved between two projections, one change at a time."""

from dataclasses import replace

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.projection import Projection, base_words, first_year_of, reserve_of
from ssfund.core.remarks import routine
from ssfund.core.reshape import carried_on, held, rescale
from ssfund.core.result import Result, result
from ssfund.core.words import money
from ssfund.fund.accounts import Accounts
from ssfund.fund.horizon import summary_years
from ssfund.fund.outcome import Outcome
from ssfund.fund.valuation_date import starting_in

# Each step, and what it is called in a sentence.
STEPS = {
    "valuation_period": "the valuation period",
    "reserve": "the opening reserve",
    "interest": "interest",
    "payroll": "payroll",
    "income_rate": "income rates",
    "cost_rate": "cost rates",
}


def reconcile(old: Projection, new: Projection, same_unit: bool = True) -> Result:
    """The old balance, each step with the balance after it, and the new balance.

    Without `same_unit`, the old amounts are scaled so that both bases are equal in the new first
    year.
    """
    before, after = Outcome.of(old), Outcome.of(new)
    period = summary_years(new)
    # The target at the period's end needs one year more, where the data has it.
    new = held(new, min(len(new), period + 1))
    moved, notes = _moved(old, new, same_unit)

    stages = [moved, replace(moved, reserve=new.reserve)]
    stages.append(replace(stages[-1], interest_rate=new.interest_rate))
    stages.append(rescale(stages[-1], new.payroll / moved.payroll, new.payroll / moved.payroll))
    accounts = [*map(Accounts.of, stages), replace(Accounts.of(new), outgo=stages[-1].outgo)]
    balances = [float(each.actuarial_balance(period - 1)) for each in accounts]
    levels = np.array([before.balance, *balances, after.balance])
    changes = np.diff(levels)

    largest = int(np.abs(changes).argmax())
    finding = f"The balance moved from {before.balance:z.2f} to {after.balance:z.2f}."
    if abs(changes[largest]) < 0.005 and abs(changes.sum()) < 0.005:
        finding = f"The balance is {after.balance:z.2f}, and no step moves it by 0.005."
    elif abs(changes[largest]) >= 0.005:
        cause = list((STEPS | {"payroll": new.base}).values())[largest]
        finding += f" The largest step, {changes[largest]:+.2f}, comes from {cause}."
    if summary_years(old) != period:
        notes.append(
            f"The period goes from {summary_years(old)} years to {period}, in its first step."
        )
    notes.append(routine("Each step's size depends on their order, which is that of the rows."))
    return result(
        {
            "step": ["old", *STEPS, "new"],
            "change": [np.nan, *changes, np.nan],
            "actuarial_balance": [*levels, after.balance],
        },
        subtitle=f"from {_period(old)} to {_period(new)}; in {base_words(new).percent}",
        findings=[finding],
        notes=notes,
        warnings=[
            warning
            for which, outcome in (("old", before), ("new", after))
            if outcome.balance > -0.005
            for warning in outcome.debt.warnings(f"The {which} balance")
        ],
    )


def _period(p: Projection) -> str:
    return f"{p.first_year}-{p.first_year + summary_years(p) - 1}"


def _moved(old: Projection, new: Projection, same_unit: bool) -> tuple[Projection, list[str]]:
    """The old projection over the new one's years, from the fund that it expected then."""
    if new.first_year < old.first_year:
        raise SsfundError(
            f"{new.name} starts in {new.first_year}, before {old.name} in {old.first_year}; give "
            "the old one first"
        )
    for p in (old, new):
        if (year := first_year_of(p, p.payroll == 0)) is not None:
            raise SsfundError(f"{p.name} has no {p.base} in {year}, so no rates to reconcile")
    growth, notes = old.payroll[-1] / old.payroll[-2], []
    longer = carried_on(old, new.last_year - old.first_year + 1, growth, growth)
    if new.last_year > old.last_year:
        notes.append(
            f"{old.name} ends in {old.last_year}. After that its last rates are held, and "
            f"{old.base} keeps growing {100 * (growth - 1):.2f}% a year."
        )
    moved = held(starting_in(longer, new.first_year), len(new))
    if not same_unit:
        scale = new.payroll[0] / moved.payroll[0]
        moved = replace(rescale(moved, scale, scale), reserve=scale * reserve_of(moved))
        notes.append(
            f"A table of rates alone has no amounts, so the two are given the same {new.base} in "
            f"{new.first_year}. The step for {new.base} is that of its later growth."
        )
    units = [p.unit.split()[:1] for p in (old, new)]
    is_unlike = same_unit and all(units) and units[0] != units[1]
    if is_unlike or not 0.2 < new.payroll[0] / moved.payroll[0] < 5:
        raise SsfundError(
            f"for {new.first_year}, {old.name} has {base_words(old).amount} of "
            f"{moved.payroll[0]:,.6g} and {new.name} {new.payroll[0]:,.6g}",
            advice="give two projections of one scheme, in one unit",
        )
    if new.first_year > old.first_year:
        expected, actual = (money(reserve_of(p), p.unit or new.unit) for p in (moved, new))
        notes.append(
            f"{old.name} expected a fund of {expected} at the start of {new.first_year}, "
            f"and {new.name} has {actual}."
        )
    return moved, notes
