"""One small projection, in each form in which people save it."""

import numpy as np

from tests.helpers.builders import xlsx

HEADER = ["year", "payroll", "outgo", "income", "interest_rate"]
ROWS = [
    [2026, 11043, 1697.3, 1425.7, 2.72],
    [2027, 11516, 1798.8, 1479.8, -0.5],
    [2028, 12066, 1894.4, 1569.8, 2.934],
    [2029, 12643, 1990.5, 1651.2, 3.0],
]


def text(header=HEADER, rows=ROWS, sep=",", cell=lambda value, column: value):
    lines = [header, *([cell(value, c) for c, value in enumerate(row)] for row in rows)]
    return "".join(sep.join(map(str, line)) + "\n" for line in lines)


def money(template):
    return lambda value, column: template(value) if 0 < column < 4 else value


def european(value, column):
    return f"{value:,}".translate(str.maketrans(",.", ".,")) if column else value


CLEAN = text()
TURNED = [list(line) for line in zip(HEADER, *ROWS, strict=True)]
SYNONYMS = [
    "Calendar Year",
    "Taxable Payroll ($ billions)",
    "COST",
    "Non-interest income",
    "Interest Rate (%)",
]
FORMS = {
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": text(sep="\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Prévisions – €\n" + text(sep=";", cell=money(lambda v: f"{v}\xa0€"))).encode(
        "cp1252"
    ),
    "old line ends": CLEAN.replace("\n", "\r"),
    "separator hint": "sep=|\n" + text(sep="|"),
    "spaces": text(sep="   "),
    "decimal commas": text(sep=";", cell=european),
    "dollars": text(cell=money(lambda v: f'"${v:,}"')),
    "spaced thousands": text(cell=money(lambda v: f"{v:,}".replace(",", "\u202f"))),
    "percent signs": text(cell=lambda v, c: f"{v}%" if c == 4 else v),
    "true minus": CLEAN.replace("-", "−"),
    "accounting minus": CLEAN.replace("-0.5", "(0.5)"),
    "synonyms": text(SYNONYMS),
    "titles and notes": f"Table 1\nPayroll, outgo, by year\n\n{CLEAN}\nSource: SSA, 2026\n1,A "
    "note on this\n",
    "empty rows": CLEAN.replace("\n", "\n,,,,\n\n"),
    "footnotes": text(["Year", "Payrollb", "Cost¹", "Income [a]", "Yield*"])
    .replace("2027", "2027b")
    .replace("12066", "d12066")
    .replace("1990.5", "1990.5²"),
    "reversed": text(rows=ROWS[::-1]),
    "across": text(TURNED[0], TURNED[1:]),
    "across, blank corner": "Title\n" + text(["", *TURNED[0][1:]], TURNED[1:]) + "Note: 1, 2\n",
    "two header rows": ",Taxable,,,Interest\n"
    + text(["Year", "payroll", "Cost", "Income", "rate"]),
    "units row": CLEAN.replace("\n", "\n,$ billions,$ billions,$ billions,%\n", 1),
    "numbered columns": CLEAN.replace("\n", "\n(1),(2),(3),(4),(5)\n", 1),
    "short fiscal years": CLEAN.replace("\n20", "\nFY"),
    "total row": CLEAN + "Total,1,2,3,4\n",
    "unnamed index": text(["", *HEADER[1:]]),
    "declared fractions": text(
        [*HEADER[:4], "interest_rate (fraction)"], cell=lambda v, c: v / 100 if c == 4 else v
    ),
    "mixed units": text(
        ["year", "payroll (billions)", "outgo ($ millions)", *HEADER[3:]],
        cell=lambda v, c: v * 1000 if c == 2 else v,
    ),
    "rates": text(
        ["year", "payroll", "Cost (% of payroll)", "income_rate", "force_of_interest"],
        [[y, w, 100 * o / w, 100 * i / w, 100 * np.log1p(r / 100)] for y, w, o, i, r in ROWS],
    ),
    "xlsx": xlsx(
        {
            "Read me": [["About"]],
            "Data": [["Title"], [], ["", *SYNONYMS], *(["", *r] for r in ROWS)],
        }
    ),
    "xlsx across": xlsx({"Data": TURNED}),
    "xlsx percent format": xlsx(
        {"Data": [HEADER, *([*r[:4], r[4] / 100] for r in ROWS)]}, {4: "0.000%"}
    ),
    "xlsx percent label": xlsx({"Data": [HEADER, *ROWS]}, {4: '0.0"%"'}),
}
