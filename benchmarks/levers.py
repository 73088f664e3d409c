"""What six levers cost inside one process, over a change that needs no model."""

import sys

from measure import Report, best_times

import ssfund

SIX = [
    "tax_above_maximum: {start: 2027, above: 400000, credit: 2}",
    "cola: {2027: -0.3}",
    "retirement_age: {2026: 67, 2038: 69}",
    "price_indexing: {start: 2033, protect: 50}",
    "formula: {factors: [92, 32, 10], start: 2028, full: 2032}",
    "computation_years: {2026: 35, 2035: 38}",
]

if __name__ == "__main__":
    changes = {
        "tax_rate": "tax_rate: {2030: 1}",
        "six": SIX,
        "formula": [*SIX[1:], "tax_above_maximum: {start: 2027, credit: formula}"],
    }
    jobs = {name: lambda c=change: ssfund.solvency(change=c) for name, change in changes.items()}
    times, report = best_times(jobs, rounds=30), Report()
    report.add("solvency with six levers, over tax_rate", times["six"] / times["tax_rate"], 3)
    report.add("with credit: formula among them", times["formula"] / times["tax_rate"])
    sys.exit(report.missed)
