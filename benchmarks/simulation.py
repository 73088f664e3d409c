"""The simulation against its floor: one in-cache float32 multiply for every cell of the run."""

import sys
from functools import partial

import numpy as np
from measure import SSFUND, Report, best_times, peak_megabytes

import ssfund

PATHS = 10_000
CELLS = PATHS * 2 * 111 * 75
# The floor is that of the size which suits the processor's cache best.
CHUNKS = (8_192, 16_384, 32_768, 65_536)
# A short job finds the quiet moments of a shared machine and a long one cannot, so the floor is
# repeated until it lasts about as long as the simulation.
REPEATS = 30
RULE = "demographic_indexing: {{start: 2030, follows: {}}}"


def floor(chunk: int) -> None:
    # Left to chance, the start of the arrays within a cache line moves the time by a third.
    spare = np.ones(2 * chunk + 16, np.float32)
    start = -(spare.ctypes.data // 4) % 16
    values, factors = spare[start : start + 2 * chunk].reshape(2, chunk)
    for _ in range(REPEATS * CELLS // chunk):
        np.multiply(values, factors, out=values)


if __name__ == "__main__":
    simulate = partial(ssfund.simulate, paths=PATHS, workers=1)
    jobs = {
        "one thread": simulate,
        "one thread, --depletion": partial(simulate, depletion=True),
        "one thread, --reassess": partial(simulate, reassess=True),
        "one thread, --volatility 3": partial(simulate, volatility=3),
        "default threads": partial(simulate, workers=None),
    }
    others = {
        "large": partial(simulate, paths=10 * PATHS),
        "stepwise": partial(ssfund.stepwise, paths=PATHS, workers=1),
        "workers": partial(simulate, change=RULE.format("workers, extra: 0.3")),
        "dependency": partial(simulate, change=RULE.format("dependency, share: 25")),
    }
    floors = {f"floor {chunk}": partial(floor, chunk) for chunk in CHUNKS}
    times = best_times(floors | jobs | others, rounds=15)
    least, report = min(times[name] for name in floors) / REPEATS, Report()
    for name in jobs:
        report.add(f"10,000 paths / floor, {name}", times[name] / least, 32)
    report.add("time, 100,000 / 10,000 paths", times["large"] / times["one thread"], 12)
    report.add("stepwise / simulate, 10,000 paths", times["stepwise"] / times["one thread"], 3)
    for rule in ("workers", "dependency"):
        ratio = times[rule] / times["one thread"]
        report.add(f"with demographic_indexing by {rule} / without", ratio, 1.5)
    views = ("simulate", "simulate --fan", "simulate --per-path", "stepwise")
    for view in (*views, "stepwise --benefit-share 50"):
        peak = peak_megabytes(SSFUND, *view.split(), "--paths", "1000000")
        report.add(f"peak MB, a million paths of {view}", peak, 500)
    rule = ("--change", RULE.format("dependency"))
    peak = peak_megabytes(SSFUND, "simulate", "--fan", *rule, "--paths", "1000000")
    report.add("the same for --fan with demographic_indexing", peak, 500)
    sys.exit(report.missed)
