"""Each command's whole time, as a multiple of importing the libraries that it rests on."""

import shlex
import sys

from measure import SSFUND, Report, best_times, process

BASELINE = "import pandas, typer, rich.table, yaml"
LIMITS = {
    "--help": 0.9,
    "rollforward --n 2": 1.5,
    "rollforward --n 2 --format table": 1.5,
    "levelrate --m 16 --moving": 1.5,
    "project": 1.5,
    "solvency": 1.5,
    "ffr --year 2075": 1.5,
    "ffr --year 2075 --format table": 1.5,
    "policies": 1.5,
    "stepwise": 1.5,
    "fundratio": 1.5,
    "amortize": 1.5,
    "variance": 1.5,
    "funding": 1.5,
    "valuation": 1.5,
    "score --all": 1.5,
    "population": 1.5,
    "sensitivity": 1.5,
    "list": 1.5,
    "solve": 1.5,
    "solvency --fund oasi --alternative high": 1.5,
    "solvency --change E2.1": 1.5,
    "solvency --scenario example-mixed": 2.0,
    "solve for a lever beside five others": 2.8,
    "earners": None,
    "lifetime": None,
    "generations": None,
    "simulate": None,
    "solvency --scenario package": None,
    "rollforward --data tr1994": None,
}
FIVE_LEVERS = (
    "taxable_share: {percent: {2026: 82.5, 2036: 90}, credit: 15}",
    "tax_above_maximum: {start: 2027, rate: 6}",
    "retirement_age: {2026: 67, 2032: 68}",
    "longevity_indexing: {start: 2036}",
    "formula: {factors: [90, 32, 5], start: 2028, full: 2032}",
)
ARGUMENTS = {
    "solve for a lever beside five others": "solve "
    + " ".join(f"--change '{change}'" for change in (*FIVE_LEVERS, "cola: {2027: x}"))
}

if __name__ == "__main__":
    jobs = {line: process(SSFUND, *shlex.split(ARGUMENTS.get(line, line))) for line in LIMITS}
    times = best_times({"baseline": process(sys.executable, "-c", BASELINE), **jobs}, rounds=9)
    report = Report()
    for line, limit in LIMITS.items():
        report.add(line, times[line] / times["baseline"], limit)
    sys.exit(report.missed)
