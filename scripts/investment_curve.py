"""Fit the curve of investment income above a line, and write data/reforms/us2026/investment.csv.

    python scripts/investment_curve.py irs-income-by-agi-2022.csv

The file is the IRS's Statistics of Income, Table 1.4, for 2022, in thousands of dollars. It has a
row for each band of adjusted gross income (AGI), and the columns `agi_from`, `returns`, `agi`,
`interest`, `dividends`, `net_gains`, `rents_royalties` and `partnership_s_corp`. Its first row is
for returns with no AGI.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq, least_squares

from ssfund.core.ledger import Array

TABLE = Path(__file__).parent.parent / "data" / "reforms" / "us2026" / "investment.csv"
INVESTMENT = ["interest", "dividends", "net_gains", "rents_royalties"]
# Taxable payroll in 2022, in dollars. Source: SSA, second-hand.
PAYROLL = 9134e9
# The IRS's table has no filing status. This is the share of couples among the tax units that have
# benefits and over $200,000 of other income, in the file behind incomes.csv.
JOINT = 0.8
# The lines that the curve is fitted on, and those at which it is written.
FITTED_ON = np.append(0, np.geomspace(25e3, 1e7, 30))
WRITTEN_AT = np.append(0, (12_500 * 2 ** (np.arange(29) / 2)).round(-2))
# Points in each band. The open top band is taken to end at this many times its start.
POINTS, TOP = 200, 100


def spread(start: float, end: float, mean: float) -> tuple[Array, Array]:
    """Incomes in a band and their shares of its returns, on the power law that has its mean."""
    ratios = (end / start) ** ((np.arange(POINTS) + 0.5) / POINTS)
    power = brentq(lambda p: np.average(ratios, weights=ratios**p) - mean / start, -30, 30)
    return start * ratios, ratios**power / (ratios**power).sum()


def above_each_line(irs: pd.DataFrame, columns: list[str]) -> Array:
    """That income above each of `FITTED_ON`, in percent of payroll.

    As under today's 3.8% tax, a return counts the lesser of that income and its AGI over the line.
    Within a band, that income is the same share of everyone's AGI.
    """
    ends = np.append(irs["agi_from"][1:], TOP * irs["agi_from"].iloc[-1])
    total = np.zeros(len(FITTED_ON))
    for (_, band), end in zip(irs.iterrows(), ends, strict=True):
        agi, shares = spread(band["agi_from"], end, 1000 * band["agi"] / band["returns"])
        own = agi * max(band[columns].sum(), 0) / band["agi"]
        total += band["returns"] * np.clip(agi - FITTED_ON[:, None], 0, own) @ shares
    return 100 * total / PAYROLL


def curve(lines: Array, logs: Array) -> Array:
    """a · (1 + (line / b)^c)^(−d), from the logs of a, b, c and d."""
    a, b, c, d = np.exp(logs)
    return a * (1 + (lines / b) ** c) ** -d


def fitted(values: Array) -> tuple[Array, float]:
    """The curve at `WRITTEN_AT`, and its largest relative error."""
    start = np.log([values[0], 3e5, 1, 0.5])
    fit = least_squares(lambda logs: np.log(curve(FITTED_ON, logs) / values), start)
    return curve(WRITTEN_AT, fit.x), float(np.abs(np.expm1(fit.fun)).max())


def table_from(file: str | Path) -> str:
    """The text of the bundled table."""
    irs = pd.read_csv(file, comment="#").iloc[1:]
    plain, error = fitted(above_each_line(irs, INVESTMENT))
    wide, wide_error = fitted(above_each_line(irs, [*INVESTMENT, "partnership_s_corp"]))
    wide = np.maximum(wide, plain)  # the two curves cross, far beyond where they are fitted
    table = pd.DataFrame(
        {
            "from": WRITTEN_AT.astype(int),
            "single": (1 - JOINT) * plain,
            "joint": JOINT * plain,
            "single_with_business": (1 - JOINT) * wide,
            "joint_with_business": JOINT * wide,
        }
    )
    return (
        "# Investment income above each line of total income in 2022, in percent of payroll.\n"
        "# ESTIMATE: smooth curves that scripts/investment_curve.py fitted, within "
        f"{error:.0%} and with business\n# income {wide_error:.0%}, on lines up to 10 million. "
        f"Couples are taken to have {JOINT:.0%} of it.\n"
        "# Source: IRS, Statistics of Income, Table 1.4, second-hand.\n"
    ) + table.to_csv(index=False, float_format="%.3f", lineterminator="\n")


if __name__ == "__main__":
    TABLE.write_text(table_from(sys.argv[1]), encoding="utf-8")
