"""What workbooks and junk cost to read, and how cost grows with a projection's length."""

import os
import random
import sys
import tempfile
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path

import xlsxwriter
from measure import SSFUND, Job, Report, best_times, peak_megabytes, process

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

    later = str(Path(folder) / "made-up-TR2027-same.xlsx")
    levers = ["--scenario", "example-mixed"]
    jobs = {
        "bundled": process(SSFUND, "solvency", *levers),
        "book": process(SSFUND, "solvency", *levers, "--data", later),
    }
    times = best_times(jobs, rounds=15)
    report.add("six levers: later workbook / bundled", times["book"] / times["bundled"], 1.5)


def write_workbook(path: Path, spare: int, beside: bool) -> str:
    """1,900 years, with `spare` columns of percents beside them or on another sheet."""
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet, percent = book.add_worksheet(), book.add_format({"num_format": "0%"})
        other = sheet if beside else book.add_worksheet()
        sheet.write_row(0, 0, ["year", "payroll", "cost_rate", "income_rate", "interest_rate"])
        for row in range(1, 1901):
            sheet.write_row(row, 0, [1999 + row, 1000, 15, 13, 1])
            other.write_row(row, 5, [0.5] * spare, percent)
    return str(path)


def big_workbooks(report: Report, folder: Path) -> None:
    """1.7 million percent cells that the projection does not need."""
    shapes = {"none": (0, True), "beside": (900, True), "on another sheet": (900, False)}
    commands = {
        name: (SSFUND, "inspect", write_workbook(folder / f"{name}.xlsx", *shape))
        for name, shape in shapes.items()
    }
    times = best_times({name: process(*line) for name, line in commands.items()}, rounds=3)
    memory = {name: peak_megabytes(*line) for name, line in commands.items()}
    for name, limit in (("beside", 7), ("on another sheet", 4)):
        report.add(f"unused cells {name}: time / none", times[name] / times["none"], limit)
        report.add(f"unused cells {name}: memory / none", memory[name] / memory["none"], 3)


def junk(report: Report, folder: Path) -> None:
    """Random words in as many columns as are allowed, with many rows that might be the header."""
    rng = random.Random(0)

    def refusal(columns: int) -> Job:
        rows = (
            [key, *("".join(rng.choices("abcdefghij %$", k=14)) for _ in range(columns))]
            for key in ["year", "2026", *["x"] * 10] * 20
        )
        path = folder / f"junk{columns}.csv"
        path.write_text("\n".join(map(",".join, rows)))

        def job() -> None:
            with suppress(ssfund.SsfundError):
                ssfund.load_projection(path)

        return job

    times = best_times({"wide": refusal(2490), "narrow": refusal(249)}, rounds=3)
    report.add("junk: time, 2,490 / 249 columns", times["wide"] / times["narrow"], LINEAR)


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
    with tempfile.TemporaryDirectory() as scratch:
        big_workbooks(results, Path(scratch))
        junk(results, Path(scratch))
    scaling(results)
    sys.exit(results.missed)
