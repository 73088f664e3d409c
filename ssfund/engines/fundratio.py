"""The income that holds or moves a fund ratio: Trowbridge 1991, equation 5.1."""

import numpy as np

from ssfund.core.errors import SsfundError, choice, number
from ssfund.core.ledger import percent_of
from ssfund.core.projection import Projection, ledger_of, tax_base_of
from ssfund.core.result import Result, padded, result
from ssfund.core.schedule import Schedule, path
from ssfund.core.words import money
from ssfund.fund.reserves import check_n, required_reserve


def fundratio(
    projection: Projection, ratio: float | Schedule, base: str, timing: float, n: int | None
) -> Result:
    """Required income by year, in its three parts, and the answer to Trowbridge's question.

    The fund is valued at mid-year, just before that year's income and outgo.
    """
    schedule = {projection.first_year: ratio} if isinstance(ratio, int | float) else ratio
    if not schedule:
        raise SsfundError(
            "is an empty schedule; give a number or year:ratio pairs", about="--ratio"
        )
    for year, value in schedule.items():
        number("a year of --ratio", year, projection.first_year - 100, projection.last_year)
        number("--ratio", value, 0, 25, "it counts years of the base: 150% is 1.5")
    base = choice("--base", base, ("outgo", "payroll"))
    timing = number("--timing", timing, 0, 1, "the share of the year still to run")
    ratios = path(schedule, projection.years)
    if n is None:
        n = min(max(round(float(ratios[-1])), 1), len(projection) - 1)
    n = check_n(projection, n)

    ledger, outgo = ledger_of(projection), projection.outgo[:-1]
    parameter = projection.outgo if base == "outgo" else projection.payroll
    interest = ledger.discount()[:-1] / ledger.discount()[1:]  # from mid-year to mid-year
    keep = ratios[:-1] * (parameter[1:] - interest * parameter[:-1]) / interest**timing
    change = np.diff(ratios) * parameter[1:] / interest**timing
    income = outgo + keep + change

    on_first_day = padded(required_reserve(projection, n), len(projection))
    rolled = (on_first_day * ledger.to_year_start / ledger.discount())[:-1]
    gap = np.nan_to_num(percent_of(rolled, n * outgo) - 100)
    ratio_to = "outgo" if base == "outgo" else projection.base
    widest = int(np.nanargmax(np.abs(gap)))
    answer = f"differs by at most {gap[widest]:+.2f}% (in {projection.years[widest]}) from"
    answer = "equals" if abs(gap[widest]) < 1e-9 else answer
    return result(
        {
            "year": projection.years[:-1],
            "ratio": ratios[:-1],
            "reserve": ratios[:-1] * parameter[:-1],
            "outgo": outgo,
            "keep_ratio": keep,
            "change_ratio": change,
            "required_income": income,
            "required_rate": percent_of(income, tax_base_of(projection)[:-1]),
            "reserve_at_ratio_n": n * outgo,
            "rollforward_reserve": rolled,
        },
        subtitle=f"ratio to {ratio_to}; timing {timing:g}; n = {n}; reserves at mid-year, before "
        "that year's flows",
        findings=[f"The {n}-year roll-forward reserve {answer} the reserve at ratio {n}."],
        warnings=_opening_warnings(projection, float(ratios[0] * parameter[0]), base),
    )


def _opening_warnings(projection: Projection, assumed: float, base: str) -> list[str]:
    """The equation starts at its ratio. Say so unless the real fund does, by mid-year or before."""
    real = projection.reserve
    if real is None:
        return []
    at_mid_year = real / float(ledger_of(projection).discount()[0])
    if min(real, at_mid_year) * 0.995 <= assumed <= max(real, at_mid_year) * 1.005:
        return []
    target = f"{assumed / projection.outgo[0]:g}" if base == "outgo" and assumed else "RATIO"
    return [
        f"These rates assume {money(assumed, projection.unit)} on hand in "
        f"{projection.first_year}, but the fund is {money(real, projection.unit)}. For a rate "
        f"from the real fund, use 'ssfund solve --target {target}'."
    ]
