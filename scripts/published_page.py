"""Write docs/published.md from `ssfund.reproduce()`."""

import math
from pathlib import Path

import pandas as pd

import ssfund
from ssfund.reading.bundled import bundled_rows

PAGE = Path(__file__).parent.parent / "docs" / "published.md"
KINDS = {
    "input": "Inputs, which check nothing but the loading",
    "comparison": "Comparisons with another baseline or model, which are no check",
}
INTRODUCTION = """\
# Published figures beside ours

`ssfund reproduce` computes every figure here, and `python scripts/published_page.py` writes the
page. Each cell is **published / ours**. A dash means that the source omits its inputs, and †
marks a misprint. `data/published/` holds each figure's source and tolerance.

| Source | What it is | Tolerance, and why |
|---|---|---|
| `nesbitt-1995` | Nesbitt et al., Some Financing Options for Social Security, ARCH 1995.1 | Level rates 0.035, their differences 0.05, amounts 0.3% or 2 billion: inputs are printed for every fourth year only. A yearly rate takes its amount's tolerance. Table 2.1.1 is the input itself |
| `nesbitt-clark-1997` | Nesbitt and Clark, m-Year Step-Wise Level Percent Financing; Life Insurance and Life Annuity Variances, ARCH 1997.1 | Half the last digit |
| `trowbridge-1991` | Trowbridge, commentary on Elementary Models of Reserve Fund, ARCH 1991.1 | Rounding error: two identities |
| `lee-yamagata-2000` | Lee and Yamagata, Sustainable Social Security: What Would It Cost? | 0.1: A.14 on rounded inputs |
| `hickman` | Hickman, Funding Theories for Social Insurance | Exact: 1 means that the order holds |
| `trustees-2026` | 2026 Trustees Report and SSA's scored provisions | Summary rates 0.01 and tax rises 0.015: yearly rates are published to 0.01. Age groups 2%, depletion range 1 and 2 years, median balance 0.2: a smaller model than SSA's. [Levers](methods/reforms.md) 0.1, or a tenth in `more-levers`, for the same reason. The comparisons there are estimates from the 2024 report |
| `trustees-2025` | 2025 Trustees Report, Tables VI.D1 and VI.D3 | 0.15: ours are on the 2026 baseline |
| `trustees-2014` | 2014 Trustees Report, Tables VI.D1-D6 | 0.15: ours are on the 2026 baseline |
| `ssa-accounts` | SSA's money's worth ratios and its 2025 Statement of Social Insurance | 25%: SSA's ratios count disability and survivors too. 5%: the Statement is a year older |
| `life-tables` | Illustrative and Standard Ultimate Life Tables | Half the last digit |
| `other-scores` | SSA's F9 and B7.7, CRFB's cap on the COLA and CBO's uniform benefit, as [levers](methods/reforms.md#levers-on-incomes-and-on-the-spread-of-benefits) | 0.15 for B7.7, 20% for CRFB and 25% for CBO: they are on other baselines, by far larger models. F9 is fitted |
"""


def markdown(frame: pd.DataFrame) -> str:
    rows = [list(frame.columns), ["---"] * frame.shape[1], *frame.to_numpy().tolist()]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)


def pair(figure: pd.Series) -> str:
    """Ours gets the printed digits, and one more if the tolerance is as fine as they are."""
    printed, tolerance, ours = figure["printed"], figure["tolerance"], figure["computed"]
    digits = len(printed.partition(".")[2])
    if tolerance <= 10**-digits and not math.isclose(ours, round(ours, digits), abs_tol=1e-9):
        digits += 1
    shown = "–" if pd.isna(ours) else f"{ours:z.{digits}f}"
    return f"{printed}{'†' * (figure['status'] == 'misprint')} / {shown}"


def footnote(reason: str, figures: pd.DataFrame) -> str:
    """A reason, after the cells that it is about."""
    if (figures["status"] == "unavailable").all():
        return f"- Dashes: {reason}"
    rows, columns = (", ".join(figures[key].unique()) for key in ("row", "column"))
    return f"- {rows} ({columns}): {reason}"


def section(name: str, figures: pd.DataFrame) -> str:
    source, _, number = name.partition(" ")
    rows = bundled_rows(f"published/{source}.csv")
    figures = figures.assign(printed=[row["published"] for row in rows if row["table"] == number])
    cells = figures.assign(cell=figures.apply(pair, axis=1))
    table = cells.pivot(index="row", columns="column", values="cell")
    table = table.reindex(index=cells["row"].unique(), columns=cells["column"].unique())
    kinds = [
        f"{KINDS[str(kind)]}: {', '.join(part['column'].unique())}.\n"
        for kind, part in figures.groupby("kind")
        if kind in KINDS
    ]
    reasons = [footnote(str(r), part) for r, part in figures.groupby("reason", sort=False) if r]
    return "\n".join(
        [f"## {name}", "", *kinds, markdown(table.fillna("").reset_index()), "", *reasons]
    )


if __name__ == "__main__":
    everything = ssfund.reproduce()
    blocks = [
        INTRODUCTION,
        everything.attrs["findings"][0],
        markdown(ssfund.reproduce(figures=False)),
    ]
    blocks += [section(str(name), part) for name, part in everything.groupby("table", sort=False)]
    PAGE.write_text("\n\n".join(block.strip() for block in blocks) + "\n", encoding="utf-8")
