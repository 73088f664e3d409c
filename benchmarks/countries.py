"""A scheme in a country: its start-up, and its simulation beside that of the United States."""

import sys
from functools import partial

from measure import SSFUND, Report, best_times, process
from startup import BASELINE

import ssfund

SCHEMES = {
    "prices": "{country: KOR, pension_age: 65, indexation: prices}",
    "half of wages": "{country: KOR, pension_age: 65, indexation: 50}",
}

if __name__ == "__main__":
    commands = {
        "sensitivity, Korea": process(SSFUND, "sensitivity", "--population", SCHEMES["prices"]),
        "sensitivity, jp2024": process(SSFUND, "sensitivity", "--data", "jp2024"),
        "population, Korea": process(SSFUND, "population", "--population", "KOR"),
    }
    times = best_times({"baseline": process(sys.executable, "-c", BASELINE), **commands}, rounds=9)
    report = Report()
    for name in commands:
        report.add(f"{name} / imports", times[name] / times["baseline"], 2.3)

    # All run on tr2026, so that only the population differs. A tenth allows for noise.
    simulate = partial(ssfund.simulate, paths=10_000, workers=1)
    jobs = {name: partial(simulate, population=scheme) for name, scheme in SCHEMES.items()}
    times = best_times({"us": simulate, **jobs}, rounds=15)
    for name in jobs:
        report.add(f"10,000 paths, Korea with {name} / US", times[name] / times["us"], 1.1)
    sys.exit(report.missed)
