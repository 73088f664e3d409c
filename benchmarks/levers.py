"""What six levers cost inside one process, over a change that needs no model."""

import sys
from itertools import count

from measure import Report, best_times

import ssfund

calls = count()


def six(credit: str) -> list[str]:
    """Levers that no earlier call had, since the same ones are calculated only once."""
    step = next(calls) / 1000
    return [
        f"tax_above_maximum: {{start: 2027, above: {400000 + 1000 * step}, credit: {credit}}}",
        f"cola: {{2027: {-0.3 - step}}}",
        f"retirement_age: {{2026: 67, 2038: {69 - step}}}",
        f"price_indexing: {{start: 2033, protect: {50 - step}}}",
        f"formula: {{factors: [92, 32, {10 + step}], start: 2028, full: 2032}}",
        "computation_years: {2026: 35, 2035: 38}",
    ]


if __name__ == "__main__":
    jobs = {
        "tax_rate": lambda: ssfund.solvency(change="tax_rate: {2030: 1}"),
        "six": lambda: ssfund.solvency(change=six("2")),
        "formula": lambda: ssfund.solvency(change=six("formula")),
    }
    times, report = best_times(jobs, rounds=30), Report()
    report.add("solvency with six levers, over tax_rate", times["six"] / times["tax_rate"], 3)
    report.add("with credit: formula among them", times["formula"] / times["tax_rate"], 5)
    sys.exit(report.missed)
