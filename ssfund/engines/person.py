"""One person's monthly benefit at each age: as promised and as payable, under each law."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ssfund.core.errors import listed, number, whole
from ssfund.core.ledger import Array
from ssfund.core.remarks import Topic, on, routine
from ssfund.core.result import Result, result
from ssfund.demography.model import AGES
from ssfund.reforms.levers.change import Unknown
from ssfund.reforms.model.comparison import Comparison, Pair
from ssfund.reforms.model.earner import NAMING_AGE, Earner, steady_earner

from .earners import checked_pay, first_cut

_LAST_AGE = 100
# Beside the first age, the sentences quote this one, or one this many years later.
_OLD_AGE, _LATER = 85, 10
# The pays among which one is sought that earns a given benefit, in first-year dollars.
_PAYS = np.geomspace(2000, 400_000, 25)
_LEFT_OUT = (
    "This is an estimate for {}, and no statement from SSA. It leaves out benefits for a spouse, a "
    "survivor or disability, any work after the claim, income tax and Medicare premiums."
)
# A change in the promise of this share from one year to the next is given its date.
_STEP = 0.01


def with_pay(
    comparison: Comparison, born: float, pay: float, claim_age: int, later_age: int | None
) -> Result:
    """The benefits of someone whose yearly `pay`, in first-year dollars, follows the wage index."""
    economy, data = comparison.economy, comparison.current
    # Earlier cohorts had a lower retirement age than the model's law.
    oldest = economy.model.law_year - round(economy.retirement_age) + 1
    why = "someone who is older can give their benefit, or SSA's estimate of it"
    born = whole("--born", born, oldest, data.last_year - NAMING_AGE, why * (born < oldest))
    claim_age = comparison.claim_age(claim_age)
    earner = steady_earner(economy, "own", born, claim_age, checked_pay(pay))
    ages = _ages(max(claim_age, data.first_year - born))
    found = _result(comparison, earner, ages, _monthly(comparison, earner, ages), later_age)
    found.subtitle += f"; born in {born}, with pay of ${pay:,.0f}, claiming at {claim_age}"
    found.findings += _change_in_tax(comparison, earner)
    found.findings.append(_LEFT_OUT.format(f"steady pay from age 21 until a claim at {claim_age}"))
    found.warnings += on(Topic.UNKNOWN_EFFECT, comparison.warnings([earner], [Unknown.TAXES]))
    found.notes.append(
        f"Pay is ${pay:,.0f} in {data.first_year}, and follows the national average wage in every "
        "year, with no gaps in work. The birthday is 1 January."
    )
    return found


def with_benefit(
    comparison: Comparison, born: float, benefit: float, claim_age: int, later_age: int | None
) -> Result:
    """The benefits of a retired worker who draws `benefit` a month in the first year.

    Some levers turn on the size of the PIA, so the person is given the steady pay that earns it.
    """
    economy, first_year = comparison.economy, comparison.current.first_year
    earliest = economy.model.law.earliest_age
    why = f"a retirement benefit starts at {earliest}; someone who is younger can give their pay"
    youngest = first_year - earliest
    born = whole("--born", born, first_year - AGES + 2, youngest, why * (born > youngest))
    benefit = number("--benefit", benefit, 10, 10_000, "dollars a month")
    ages = _ages(first_year - born)
    claim_age = min(comparison.claim_age(claim_age), int(ages[0]))

    def earner_on(pay: float) -> Earner:
        return steady_earner(economy, "own", born, claim_age, pay)

    earned = [_monthly(comparison, earner_on(pay), ages[:1]).current[0] for pay in _PAYS]
    earner = earner_on(float(np.interp(benefit, earned, _PAYS)))
    current, reformed = _monthly(comparison, earner, ages)
    monthly = Pair(benefit * (current / current[0]), benefit * (reformed / current[0]))
    found = _result(comparison, earner, ages, monthly, later_age)
    found.subtitle += f"; born in {born}, drawing ${benefit:,.0f} a month now"
    found.findings.append(
        _LEFT_OUT.format(f"a benefit of your own that you claimed at {claim_age}")
    )
    found.notes.append(
        routine(
            "Each COLA follows prices a year late, so a benefit's worth moves a little under "
            "current law too."
        )
    )
    return found


def _change_in_tax(comparison: Comparison, earner: Earner) -> list[str]:
    """Say what the reform does to the payroll tax, in its first year and the last year of work."""
    current, reformed = comparison.taxes(earner, with_di=True)
    change = (reformed - current) * comparison.deflator(earner.worked)
    changed = np.flatnonzero(np.abs(change) >= 1)
    if not len(changed):
        return []
    amounts = (
        f"${abs(change[age]):,.0f} {'more' if change[age] > 0 else 'less'} in {earner.born + age}"
        for age in changed[[0, -1]]
    )
    return [f"Under the reform you and your employer pay {listed(amounts)} in payroll tax."]


def _ages(first: int) -> Array:
    return np.arange(first, min(max(_LAST_AGE, first + _LATER), AGES - 1) + 1)


def _monthly(comparison: Comparison, earner: Earner, ages: Array) -> Pair:
    """The benefit in January at each age, in the first year's dollars."""
    real = comparison.deflator(earner.born + ages)
    return Pair(*(real * each for each in comparison.benefits(earner, ages, in_january=True)))


def _result(
    comparison: Comparison, earner: Earner, ages: Array, monthly: Pair, later_age: int | None
) -> Result:
    """The table by age, and a sentence on each law."""
    data, years = comparison.current, earner.born + ages
    now, after = (np.where(years <= data.last_year, s, np.nan) for s in comparison.payable(years))
    table = pd.DataFrame(
        {
            "age": ages,
            "year": years,
            "monthly_scheduled": monthly.current,
            "monthly_payable": monthly.current * now,
            "monthly_reformed": monthly.reformed,
            "monthly_reformed_payable": monthly.reformed * after,
        }
    )
    if later_age is None:
        later_age = min(max(_OLD_AGE, ages[0] + _LATER), ages[-1])
    later = whole("--age", later_age, ages[0], ages[-1]) - ages[0]

    laws = {f"In {data.first_year} dollars, current law": (monthly.current, now)}
    if comparison.changes and not np.isnan(monthly.reformed[0]):
        laws["The reform"] = monthly.reformed, after
    findings = [
        f"{law} promises you {_at_ages(promised, ages, [0, later], ' a month')}. "
        + _step(promised, ages, years)
        + _what_it_can_pay(promised, share, ages, years, later)
        for law, (promised, share) in laws.items()
    ]
    found = result(
        table,
        subtitle=f"an estimate in {data.first_year} dollars, not from SSA",
        findings=findings,
        notes=[routine("Payable is what that law's own income covers, once its fund is gone.")],
        warnings=on(Topic.UNKNOWN_EFFECT, comparison.warnings([earner], [Unknown.BENEFITS])),
    )
    if years[-1] > data.last_year:
        found.notes.append(f"What can be paid after {data.last_year} is unknown.")
    cuts = [first_cut(share) for share in (now, after)]
    is_shown = (ages % 5 == 0) | np.isin(np.arange(len(ages)), [0, later, *filter(None, cuts)])
    found.table_to_read, found.series = found.table[is_shown], found.table
    return found


def _at_ages(amounts: Array, ages: Array, rows: Sequence[int], unit: str = "") -> str:
    """Amounts at one or two positions, as in "$2,000 at 65 and $1,900 at 85". NaN is left out."""
    first, *rest = (row for row in dict.fromkeys(rows) if not np.isnan(amounts[row]))
    words = f"${amounts[first]:,.0f}{unit} at {ages[first]}"
    for row in rest:
        is_same = round(amounts[row]) == round(amounts[first])
        words += f" and {'the same' if is_same else f'${amounts[row]:,.0f}'} at {ages[row]}"
    return words


def _step(promised: Array, ages: Array, years: Array) -> str:
    """Say when a promised benefit moves fast, and by how much in all. All three are by age."""
    moving = 1 + np.flatnonzero(np.abs(promised[1:] / promised[:-1] - 1) >= _STEP)
    if not len(moving):
        return ""
    first, last = moving[[0, -1]]
    if abs(size := promised[last] / promised[first - 1] - 1) < _STEP:
        return ""
    when = f"in {years[first]}, when you are {ages[first]}"
    if last > first:
        when = f"over {years[first]}-{years[last]}, when you are {ages[first]} to {ages[last]}"
    return f"The promise {'rises' if size > 0 else 'falls'} by {100 * abs(size):.0f}% {when}. "


def _what_it_can_pay(promised: Array, share: Array, ages: Array, years: Array, later: int) -> str:
    """When a cut arrives, and what is left then and at position `later`. All are by age.

    `share` is the part of the benefit that can be paid, and NaN after the data ends.
    """
    known = years[~np.isnan(share)]
    if not len(known):
        return "What it can pay then is unknown."
    if (cut := first_cut(share)) is None:
        until = (
            f"to age {ages[-1]}"
            if len(known) == len(years)
            else f"through {known[-1]}, when the data ends"
        )
        return f"It can pay in full {until}."
    is_whole_again = (share == 1) & (years > years[cut])
    again = int(is_whole_again.argmax()) if is_whole_again.any() else len(years)
    paid = _at_ages(promised * share, ages, [cut, later] if cut < later < again else [cut])
    if again < len(years):
        next_cut = first_cut(share[again:])
        until = "" if next_cut is None else f" to {years[again + next_cut] - 1}"
        paid += f", and all that it then promises from {years[again]}{until}"
    if cut == 0:
        return f"Its fund is empty by then, so it can pay only {paid}."
    return (
        f"It can pay in full until its fund runs out in {years[cut]}, when you are {ages[cut]}. "
        f"It can then pay {paid}."
    )
