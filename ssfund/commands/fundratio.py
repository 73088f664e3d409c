"""The income that holds a fund ratio, or moves it along a schedule."""

from collections.abc import Mapping
from typing import Annotated, Unpack

from ssfund.core.base import Base
from ssfund.core.result import Result
from ssfund.core.views import YEAR, Column, Layout
from ssfund.engines import fundratio as method
from ssfund.inputs import arguments
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.inputs.inputs import Data, Inputs, compare


def _layout(base: Base) -> Layout:
    return Layout(
        "Income for a fund ratio",
        [
            YEAR,
            Column("ratio", "Ratio", 2),
            Column("outgo", "Outgo", "money"),
            Column("keep_ratio", "To keep\nratio", "money"),
            Column("change_ratio", "To\nchange\nit", "money"),
            Column("required_income", "Income", "money"),
            Column("required_rate", f"% of\n{base.name}", 2),
            Column("reserve_at_ratio_n", "Reserve of\nn years'\noutgo", "money"),
            Column("rollforward_reserve", "Rolled-\nforward\nreserve", "money"),
        ],
    )


@command("--ratio 2026:1.5,2040:2")
def fundratio(
    data: Data = None,
    *,
    ratio: Annotated[float | Mapping[int, float] | str, Flag("RATIO")] = 1.0,
    base: str = "outgo",
    timing: Annotated[float, Flag("SHARE")] = 1.0,
    n: Annotated[int | None, Flag("YEARS")] = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """The income that holds a fund ratio or moves it along a schedule (Trowbridge 1991, 5.1).

    I(k) = O(k) + c(k) · (r − i) · P(k) · vˢ + (c(k+1) − c(k)) · P(k+1) · vˢ

    c is the ratio, P its base and r the base's growth; i and v are interest and discount from the
    middle of year k to the next mid-year, and s is the timing.

    Args:
        ratio: The fund as a multiple of the base, or a schedule: "2026:1.5,2040:2".
        base: "outgo" or "payroll".
        timing: The share of that year still to run when the contribution is paid.
        n: The roll-forward reserve to set beside a ratio of n; by default the last ratio, rounded.

    Returns:
        year, ratio, reserve, outgo, keep_ratio, change_ratio, required_income, required_rate,
        reserve_at_ratio_n and rollforward_reserve.
    """
    ratios = arguments.ratio(ratio)
    found = compare(data, inputs, lambda c: method.fundratio(c.projection, ratios, base, timing, n))
    return found.shown(_layout(found.tax_base))
