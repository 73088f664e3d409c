"""Timing helpers. Every result is a ratio of two things measured in the same run."""

import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable, Mapping
from pathlib import Path

SSFUND = str(Path(sysconfig.get_path("scripts")) / "ssfund")

Job = Callable[[], object]


def process(*arguments: str) -> Job:
    """A job that runs a program with its output in a pipe."""
    return lambda: subprocess.run(arguments, check=True, capture_output=True)


def best_times(jobs: Mapping[str, Job], rounds: int) -> dict[str, float]:
    """Each job's least time. The jobs take turns, so a slow spell hits them all alike."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def peak_megabytes(*arguments: str) -> float:
    """The most memory that a program holds. A fresh parent keeps other children out of it."""
    code = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", code, *arguments]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


class Report:
    """Prints each figure beside its limit, and remembers any miss."""

    def __init__(self) -> None:
        self.missed = False

    def add(self, name: str, value: float, limit: float | None = None) -> None:
        over = limit is not None and value > limit
        self.missed |= over
        verdict = "" if limit is None else f"  limit {limit:g}{'  MISSED' * over}"
        print(f"{name:<52}{value:8.2f}{verdict}", flush=True)
