"""Write docs/published.md from `ssfund.reproduce()`."""

from pathlib import Path

import pandas as pd

import ssfund
from ssfund.verification import summarize

PAGE = Path(__file__).parent.parent / "docs" / "published.md"
INTRODUCTION = """\
# Published figures beside ours

`ssfund reproduce` computes every figure here, and `python scripts/published_page.py` writes the
page. Each cell is **published / ours**. A dash means that the inputs were never published, and †
marks a misprint. `data/published/` holds each figure's source and tolerance.

| Source | What it is | Tolerance, and why |
|---|---|---|
| `nesbitt-1995` | Nesbitt et al., Some Financing Options for Social Security, ARCH 1995.1 | Level rates 0.035, their differences 0.05, amounts 0.3% or 2 billion: inputs are printed for every fourth year only. A yearly rate takes its amount's tolerance. Table 2.1.1 is the input itself |
| `nesbitt-clark-1997` | Nesbitt and Clark, m-Year Step-Wise Level Percent Financing; Life Insurance and Life Annuity Variances, ARCH 1997.1 | Half the last digit |
| `trowbridge-1991` | Trowbridge, commentary on Elementary Models of Reserve Fund, ARCH 1991.1 | Rounding error: two identities |
| `lee-yamagata-2000` | Lee and Yamagata, Sustainable Social Security: What Would It Cost? | 0.1: A.14 on rounded inputs |
| `hickman` | Hickman, Funding Theories for Social Insurance | Exact: 1 means that the order holds |
| `trustees-2026` | 2026 Trustees Report and SSA's scored provisions | Summary rates 0.01 and tax rises 0.015: yearly rates are published to 0.01. Age groups 2%, depletion range 1 and 2 years, median balance 0.2: a smaller model than SSA's |
| `trustees-2014` | 2014 Trustees Report, Tables VI.D1-D6 | 0.15: ours are on the 2026 baseline |
| `life-tables` | Illustrative and Standard Ultimate Life Tables | Half the last digit |
"""


def markdown(frame: pd.DataFrame) -> str:
    rows = [list(frame.columns), ["---"] * frame.shape[1], *frame.to_numpy().tolist()]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)


def pair(figure: pd.Series) -> str:
    """Ours gets one digit more than the tolerance needs; years and counts get none."""
    tolerance, ours = figure["tolerance"], figure["computed"]
    digits = next((d for d in range(7) if tolerance >= 2 * 10**-d), 0)
    digits = max(digits, 2) if 0 < tolerance < 0.5 else digits
    shown = "–" if pd.isna(ours) else f"{ours:z.{0 if ours % 1 == 0 else digits}f}"
    return f"{figure['published']:g}{'†' * (figure['status'] == 'misprint')} / {shown}"


def section(name: str, figures: pd.DataFrame) -> str:
    cells = figures.assign(cell=figures.apply(pair, axis=1))
    table = cells.pivot(index="row", columns="column", values="cell")
    table = table.reindex(index=cells["row"].unique(), columns=cells["column"].unique())
    reasons = "".join(f"\n- {reason}" for reason in cells["reason"].unique() if reason)
    return f"## {name}\n\n{markdown(table.fillna('').reset_index())}\n{reasons}".rstrip()


if __name__ == "__main__":
    everything = ssfund.reproduce()
    blocks = [INTRODUCTION, everything.attrs["findings"][0], markdown(summarize(everything))]
    blocks += [section(str(name), part) for name, part in everything.groupby("table", sort=False)]
    PAGE.write_text("\n\n".join(block.strip() for block in blocks) + "\n", encoding="utf-8")
