"""The tax rise that lasts: flat fund ratio and infinite-horizon measures."""

from typing import Unpack

from ..api.command import command
from ..api.flags import Year, Years
from ..api.inputs import Case, Data, Inputs, compare, with_mortality
from ..demography import anchor
from ..demography.model import Assumptions
from ..engines import sustainable as method
from ..fund.horizon import EXTENDED_YEARS
from ..result import Result
from ..views import Column, Layout

_NAMES = {
    "actuarial_balance": "Actuarial balance",
    "flat_fund_ratio": "Flat fund ratio tax",
    "stable": "Infinite, stable",
    "unstable": "Infinite, unstable",
    "extended": "300-year projection",
}
_LAYOUT = Layout(
    "Measures of imbalance",
    [
        Column("measure", "Measure", names=_NAMES),
        Column("tax_increase", "Tax rise,\n% of\npayroll", 2, empty="not finite"),
        Column("tax_increase_lee_carter", "With\nLee-Carter", 2, empty="not finite"),
        Column("imbalance", "Present\nvalue", "money", empty="not finite"),
        Column("imbalance_lee_carter", "With\nLee-Carter", "money", empty="not finite"),
        Column("tail_share", "Tail's\nshare\n%", 0),
    ],
)


@command("--year 2075")
def ffr(
    data: Data = None, *, year: Year = None, growth_window: Years = 1, **inputs: Unpack[Inputs]
) -> Result:
    """Long-run imbalance, as a tax rise and as a present value (Lee and Yamagata, Table 1).

    The flat fund ratio tax makes F(T) = (1 + β) · F(T−1), where F is the year-end fund, T the
    horizon and β the growth of outgo there.

    Args:
        year: The horizon; by default the last year.
        growth_window: The years over which growth at the horizon is averaged.

    Returns:
        measure, tax_increase, imbalance, interest_rate, outgo_growth, payroll_growth and
        tail_share. With a population model there is also an `extended` row and, unless mortality
        is Lee-Carter's already, tax_increase_lee_carter and imbalance_lee_carter.
    """

    def measures(case: Case, assumptions: Assumptions) -> Result:
        projection = case.under(assumptions)
        extended = anchor.extend(projection, case.model, assumptions, EXTENDED_YEARS)
        return method.ffr(projection, year, growth_window, extended)

    def engine(case: Case) -> Result:
        assumptions = case.scenario.assumptions
        if case.population is None:
            found = method.ffr(case.projection, year, growth_window, None)
            found.notes.append("The 300-year row and Lee-Carter need a matching --population.")
            return found
        found = measures(case, assumptions)
        if year is not None:
            found.notes.append("The 300-year row does not depend on the horizon.")
        if assumptions.mortality != "lee-carter":
            other = measures(case, with_mortality(assumptions, "lee-carter"))
            for column in ("tax_increase", "imbalance"):
                found.table[f"{column}_lee_carter"] = other.table[column].to_numpy()
            tail = other.table.set_index("measure").loc["unstable"]
            found.notes.append(
                f"With Lee-Carter mortality outgo grows {tail['outgo_growth']:.2f}% and payroll "
                f"{tail['payroll_growth']:.2f}%."
            )
            if other.table["imbalance"].isna().sum() > found.table["imbalance"].isna().sum():
                found.warnings += [f"Lee-Carter: {w}" for w in other.warnings]
        return found

    return compare(data, inputs, engine).shown(_LAYOUT)
