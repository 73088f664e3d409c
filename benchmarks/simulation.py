"""The simulation against its floor: one in-cache float32 exp for every cell of the run."""

import sys
from functools import partial

import numpy as np
from measure import SSFUND, Report, best_times, peak_megabytes

import ssfund

PATHS = 10_000
CELLS = PATHS * 2 * 111 * 75
# 128 KB in and 128 KB out, which stays in a core's own cache.
CHUNK = 32_768


def floor() -> None:
    values = np.linspace(-1, 0, CHUNK, dtype=np.float32)
    out = np.empty_like(values)
    for _ in range(CELLS // CHUNK):
        np.exp(values, out=out)


if __name__ == "__main__":
    jobs = {
        "default": partial(ssfund.simulate, paths=PATHS),
        "one thread": partial(ssfund.simulate, paths=PATHS, workers=1),
        "--depletion": partial(ssfund.simulate, paths=PATHS, depletion=True),
        "--reassess": partial(ssfund.simulate, paths=PATHS, reassess=True),
    }
    large = partial(ssfund.simulate, paths=10 * PATHS)
    times = best_times({"floor": floor, "large": large, **jobs}, rounds=5)
    report = Report()
    for name in jobs:
        report.add(f"10,000 paths / floor, {name}", times[name] / times["floor"], 10)
    report.add("time, 100,000 / 10,000 paths", times["large"] / times["default"], 12)
    for flags in ([], ["--fan"], ["--per-path"]):
        peak = peak_megabytes(SSFUND, "simulate", "--paths", "100000", *flags)
        report.add(f"peak MB, 100,000 paths {' '.join(flags)}", peak, 500)
    sys.exit(report.missed)
