"""One random scheme, and the many layouts in which it can be written."""

import csv
import io

import numpy as np
import pandas as pd
from hypothesis import strategies as st

import ssfund
from ssfund import Projection
from tests.helpers.builders import fund_by_loop, ods, xls, xlsx

YEARS = [
    "{y}",
    "FY{y}",
    "{y}-{z:02d}",
    "{y}/{z:02d}",
    "31.12.{y}",
    "1/1/{y}",
    "{y}-04-01",
    "Dec {y}",
]
MONEY = {"$ billions": 1, "(CHF million)": 1e3, "$000": 1e6, "($)": 1e9}
NAMES = {
    "year": ["Year", "Fiscal year", "Année", "Projection year"],
    "payroll": ["Payroll", "Insurable earnings", "Masse salariale", "Total insured wages"],
    "gdp": ["GDP", "Gross domestic product", "PIB", "GDP at market prices"],
    "outgo": ["Costs", "Total expenditure", "Dépenses", "Total outgoings"],
    "income": ["Income", "Revenues", "Recettes", "Receipts excl. interest"],
    "contributions": ["Contributions", "Payroll taxes", "Cotisations", "Contributions received"],
    "other_income": ["Other income", "State subsidy", "Subvention", "Subsidy"],
    "interest_rate": ["Yield", "Interest", "Rendement", "Average yield on fund"],
    "investment_income": ["Investment income", "Interest", "Revenus financiers", "Inv. earnings"],
    "reserve": ["Opening reserve", "Assets", "Réserve", "Fund as at 1 Jan."],
    "closing_reserve": [
        "Reserves at end of year",
        "Assets",
        "Réserve finale",
        "Bal. on 31st March",
    ],
}
layouts = st.fixed_dictionaries(
    {
        "seed": st.integers(0, 2**32),
        "year": st.sampled_from(YEARS),
        "names": st.integers(0, 3),
        "base": st.sampled_from(["payroll", "GDP"]),
        "long": st.booleans(),
        "units": st.sampled_from(["in name", "above", "below", "spanning", "merged"]),
        "money": st.sampled_from(list(MONEY)),
        "reserve money": st.sampled_from(list(MONEY)),
        "percent": st.booleans(),
        "subsidy": st.booleans(),
        "earned": st.booleans(),
        "closing": st.booleans(),
        "history": st.booleans(),
        "title": st.booleans(),
        "turned": st.booleans(),
        "file": st.sampled_from(["csv", "semicolons", "xlsx", "xls", "ods"]),
    }
)


def scheme(seed):
    rng = np.random.default_rng(seed)
    payroll = rng.uniform(50, 5000) * np.cumprod(rng.uniform(1.01, 1.05, 15))
    return Projection(
        2026,
        payroll,
        payroll * rng.uniform(0.13, 0.17, 15),
        rng.uniform(2, 6, 15),
        income=payroll * rng.uniform(0.12, 0.15, 15),
        reserve=payroll[0] * rng.uniform(0.6, 1),
    )


def written(p, how):
    """The file's content, and the columns that only the user can name."""
    closing, scale = fund_by_loop(p), MONEY[how["money"]]
    opening = np.append(p.reserve, closing[:-1])
    flow = (f"% of {how['base']}", 100 / p.payroll) if how["percent"] else (how["money"], scale)
    columns = {how["base"].lower(): (p.payroll, how["money"], scale), "outgo": (p.outgo, *flow)}
    if how["subsidy"]:
        columns |= {
            "contributions": (0.8 * p.income, *flow),
            "other_income": (0.2 * p.income, *flow),
        }
    else:
        columns["income"] = p.income, *flow
    if how["earned"]:
        columns["investment_income"] = closing - opening - p.income + p.outgo, how["money"], scale
    else:
        columns["interest_rate"] = p.interest_rate, "%", 1
    reserves = {"closing_reserve": closing} if how["closing"] else {"reserve": opening}
    columns |= {
        n: (v, how["reserve money"], MONEY[how["reserve money"]]) for n, v in reserves.items()
    }

    names = [NAMES[name][how["names"]] for name in ("year", *columns)]
    units, merged = ["", *(unit for _, unit, _ in columns.values())], []
    if how["units"] in ("spanning", "merged"):
        starts = [c for c in range(1, len(units)) if units[c] != units[c - 1]]
        merged = [
            (a, b - 1) for a, b in zip(starts, [*starts[1:], len(units)], strict=True) if b - a > 1
        ]
        units = [unit if c in starts else "" for c, unit in enumerate(units)]
    header = {
        "in name": [[f"{name} {unit}".strip() for name, unit in zip(names, units, strict=True)]],
        "below": [names, units],
    }.get(how["units"], [units, names])
    rows = np.transpose([values * factor for values, _, factor in columns.values()]).tolist()
    rows = [[*rows[0][:-1], ""]] * 3 * how["history"] + rows
    years = range(2041 - len(rows), 2041)
    rows = [
        [how["year"].format(y=y, z=y % 100 + 1), *row] for y, row in zip(years, rows, strict=True)
    ]
    rows = [*header, *rows]
    if how["turned"] and how["units"] == "in name":
        rows = [list(row) for row in zip(*rows, strict=True)]
    elif how["long"] and how["units"] == "in name":
        items = [[row[0], rows[0][c], row[c]] for c in range(1, len(names)) for row in rows[1:]]
        rows = [[names[0], "Item", "Value"], *(item for item in items if item[2] != "")]
    title = [["Table 3: the scheme, 2026-2040"], [""]] * how["title"]
    rows, merged = (
        title + rows,
        [(len(title), *span) for span in merged if how["units"] == "merged"],
    )
    named = dict(zip(("year", *columns), names, strict=True)) if how["names"] == 2 else None

    if how["file"] in ("xlsx", "xls", "ods"):
        return {"xlsx": lambda r, merged: xlsx({"P": r}, merged=merged), "xls": xls, "ods": ods}[
            how["file"]
        ](rows, merged=merged), named
    text = io.StringIO()
    if how["file"] == "semicolons":
        rows = [
            [str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in rows
        ]
    csv.writer(text, delimiter="," if how["file"] == "csv" else ";").writerows(rows)
    return text.getvalue().encode("cp1252"), named


CLEAN = pd.DataFrame(
    {"year": (p := scheme(1)).years, "payroll": p.payroll, "outgo": p.outgo, "income": p.income}
).assign(interest_rate=p.interest_rate, reserve=[p.reserve, *fund_by_loop(p)[:-1]])
EXPECTED = ssfund.solvency(p).drop(columns="base")


def same(data, **inputs):
    table = ssfund.solvency(data, **inputs)
    pd.testing.assert_frame_equal(table[EXPECTED.columns], EXPECTED, check_dtype=False)
    return " ".join(table.attrs["warnings"])
