"""What reading the Trustees' workbook adds, and how cost grows with a projection's length."""

import os
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

from measure import SSFUND, Job, Report, best_times, process

import ssfund

# Four times the years may cost this much: in line with size, and a quarter more for noise.
LINEAR = 5


def write_projection(folder: str, years: int) -> Path:
    """Made-up steady flows; only their number matters."""
    rows = (f"{2000 + k},{1000 * 1.03**k:.2f},{15 + k % 7 / 10},13,4.5\n" for k in range(years))
    path = Path(folder) / f"{years}.csv"
    path.write_text("year,payroll,cost_rate,income_rate,interest_rate\n" + "".join(rows))
    return path


def peak_bytes(job: Job) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def workbook(report: Report) -> None:
    folder = os.environ.get("SSFUND_SAMPLES")
    if not folder:
        print("workbook: not measured; set SSFUND_SAMPLES to the folder that holds it")
        return
    book = str(Path(folder) / "SingleYearTRTables_TR2026.xlsx")
    jobs = {
        "bundled": process(SSFUND, "solvency"),
        "book": process(SSFUND, "solvency", "--data", book),
    }
    times = best_times(jobs, rounds=15)
    report.add("solvency: workbook / bundled", times["book"] / times["bundled"], 1.3)


def scaling(report: Report) -> None:
    commands = {
        "rollforward": ssfund.rollforward,
        "levelrate --moving": partial(ssfund.levelrate, moving=True),
        "project": ssfund.project,
        "ffr": ssfund.ffr,
        "policies --by-year": partial(ssfund.policies, by_year=True),
        "stepwise": ssfund.stepwise,
    }
    with tempfile.TemporaryDirectory() as folder:
        files = {str(years): write_projection(folder, years) for years in (250, 1000)}
        for name, function in commands.items():
            jobs = {size: partial(function, path, reserve=200) for size, path in files.items()}
            times = best_times(jobs, rounds=15)
            memory = peak_bytes(jobs["1000"]) / peak_bytes(jobs["250"])
            report.add(f"{name}: time, 1,000 / 250 years", times["1000"] / times["250"], LINEAR)
            report.add(f"{name}: memory, 1,000 / 250 years", memory, LINEAR)


if __name__ == "__main__":
    results = Report()
    workbook(results)
    scaling(results)
    sys.exit(results.missed)
