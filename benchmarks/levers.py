"""What six levers cost inside one process, over a change that needs no model."""

import cProfile
import os
import sys
from functools import partial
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


OTHERS = {
    "investment_tax": "{{start: 2028, rate: {}, above: 200000}}",
    "means_test": "{{start: 2033, from: 60000, full: 180000, cut: {}}}",
    "flat_benefit": "{{start: 2027, full: 2046, dollars: 19{}, follows: prices}}",
    "cola_cap": "{{start: 2027, percentile: {}}}",
}
LIMITS = dict.fromkeys(OTHERS, 1.5) | {"cola_cap": 6}


def beside_six(name: str) -> None:
    """The six, and one of the levers that need more of the model."""
    size = 12 + next(calls) / 1e5
    ssfund.solvency(change=[*six("2"), f"{name}: {OTHERS[name].format(size)}"])


def unused_work() -> int:
    """The calls that six other levers make into those levers' code and tables."""
    profile = cProfile.Profile()
    profile.runcall(ssfund.solvency, change=six("2"))
    files = ("cola_cap.py", "levelling.py", os.path.join("levers", "incomes.py"))
    functions = ("_read_by_income", "own_earnings", "_capped", "above")
    return sum(
        entry.callcount
        for entry in profile.getstats()
        if not isinstance(code := entry.code, str)
        and (code.co_filename.endswith(files) or code.co_name in functions)
    )


if __name__ == "__main__":
    jobs = {
        "tax_rate": lambda: ssfund.solvency(change="tax_rate: {2030: 1}"),
        "six": lambda: ssfund.solvency(change=six("2")),
        "formula": lambda: ssfund.solvency(change=six("formula")),
    }
    jobs |= {name: partial(beside_six, name) for name in OTHERS}
    times, report = best_times(jobs, rounds=30), Report()
    report.add("solvency with six levers, over tax_rate", times["six"] / times["tax_rate"], 3)
    report.add("with credit: formula among them", times["formula"] / times["tax_rate"], 5)
    report.add("calls from the six into the other four levers", unused_work(), 0)
    for name in OTHERS:
        report.add(f"with {name} too, over the six", times[name] / times["six"], LIMITS[name])
    sys.exit(report.missed)
