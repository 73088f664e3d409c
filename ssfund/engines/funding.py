"""Pay-as-you-go against entry-age funding: Hickman, Funding Theories for Social Insurance."""

from itertools import pairwise

import numpy as np

from ssfund.core.errors import SsfundError, number
from ssfund.core.result import Result, fraction_warnings, result
from ssfund.demography.lifetable import FRACTIONAL_AGES, LifeTable, lifetime

_PREFERENCE, _INTEREST, _GROWTH = "δ", "δ′", "g + h"
# Rates closer than this, in points, are a tie: 0.1 + 0.2 must equal 0.3.
_TIE = 1e-9

# Each case: its rates from lowest to highest, the order of C, Y and B, and what follows.
CASES = {
    1: (
        (_PREFERENCE, _INTEREST, _GROWTH),
        "CYB",
        "Both methods pay, and pay-as-you-go is cheaper.",
    ),
    2: ((_PREFERENCE, _GROWTH, _INTEREST), "YCB", "Both methods pay, and funding is cheaper."),
    3: ((_GROWTH, _PREFERENCE, _INTEREST), "YBC", "Only entry-age funding is worth its taxes."),
    4: ((_GROWTH, _INTEREST, _PREFERENCE), "BYC", "Neither method pays; funding loses less."),
    5: ((_INTEREST, _GROWTH, _PREFERENCE), "BCY", "Neither method pays; pay-as-you-go loses less."),
    6: ((_INTEREST, _PREFERENCE, _GROWTH), "CBY", "Only pay-as-you-go is worth its taxes."),
}
# B, C and Y rank in the reverse order of these rates: each is the return that its rate earns.
_AMOUNT = {_PREFERENCE: "B", _GROWTH: "C", _INTEREST: "Y"}
_TIES = {
    frozenset("BC"): "Pay-as-you-go returns exactly what it costs (Aaron's boundary).",
    frozenset("BY"): "Entry-age funding returns exactly what it costs.",
    frozenset("CY"): "The two methods cost the same.",
}


def funding(
    table: LifeTable,
    entry_age: int,
    retirement_age: int,
    population_growth: float,
    wage_growth: float,
    time_preference: float,
    interest: float,
) -> Result:
    """The two tax rates, C, Y and B for a wage of 1 at entry, and the case. Rates are forces."""
    entry = table.check_age("--entry-age", entry_age)
    retirement_age = table.check_age("--retirement-age", retirement_age)
    working_years = retirement_age - entry
    if working_years <= 0:
        raise SsfundError(f"must be above --entry-age, which is {entry}", about="--retirement-age")
    given = {
        "population_growth": population_growth,
        "wage_growth": wage_growth,
        "time_preference": time_preference,
        "interest": interest,
    }
    g, h, preference, earned = (
        number("--" + name.replace("_", "-"), rate, -25, 25) / 100 for name, rate in given.items()
    )
    life = lifetime(table, entry, continuous=True)
    retired = life.times > working_years

    def annuities(force: float) -> tuple[float, float]:
        """The worth at entry of 1 a year while working, and of 1 a year while retired."""
        values = life.alive * np.exp(-force * life.times)
        return float(values[~retired].sum()), float(values[retired].sum())

    paygo, entry_rate = (after / before for before, after in map(annuities, (g, earned - h)))
    wages, pensions = annuities(preference - h)
    to_retirement = np.exp(preference * working_years) / table.survival(entry)[working_years]

    rates = {_PREFERENCE: time_preference, _INTEREST: interest}
    case, ordering, meaning = _classify(rates | {_GROWTH: population_growth + wage_growth})
    row = {
        "paygo_rate": 100 * paygo,
        "entry_age_rate": 100 * entry_rate,
        "paygo_taxes": paygo * wages * to_retirement,
        "entry_age_taxes": entry_rate * wages * to_retirement,
        "benefits": pensions * to_retirement,
        "case": case,
        "ordering": ordering,
        "meaning": meaning,
    }
    return result(
        [row],
        subtitle=f"entry at {entry} with a wage of 1, retirement at {retirement_age}; forces: "
        f"g = {population_growth:g}%, h = {wage_growth:g}%, δ = {time_preference:g}%, "
        f"δ′ = {interest:g}%; {FRACTIONAL_AGES}",
        findings=[meaning],
        warnings=fraction_warnings(**given) + table.closing_warnings(retirement_age),
    )


def _classify(rates: dict[str, float]) -> tuple[str, str, str]:
    """The case, the order of C, Y and B, and their meaning. A tie borders several cases."""
    fitting = [
        case
        for case, (order, _, _) in CASES.items()
        if all(rates[low] <= rates[high] + _TIE for low, high in pairwise(order))
    ]
    _, amounts, meaning = CASES[fitting[0]]
    rate_of = {_AMOUNT[name]: rate for name, rate in rates.items()}
    ordering, ties = amounts[0], []
    for low, high in pairwise(amounts):
        tied = abs(rate_of[low] - rate_of[high]) <= _TIE
        ordering += f" {'=' if tied else '<'} {high}"
        ties += [_TIES[frozenset(low + high)]] if tied else []
    if len(fitting) == 1:
        return str(fitting[0]), ordering, meaning
    if len(fitting) > 2:
        return "tie of all", ordering, "Both methods cost exactly what the benefits are worth."
    return f"tie of {fitting[0]} and {fitting[1]}", ordering, " ".join(ties)
