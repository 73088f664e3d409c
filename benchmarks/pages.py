"""The report and a step of `explore`, with six levers, as multiples of the import baseline."""

import sys
from itertools import count

from measure import SSFUND, Report, best_times, process
from startup import BASELINE

from ssfund.pages.explore import view
from ssfund.pages.explore.design import Design

SCENARIO = "example-mixed"
LIMITS = {"report": 3.8, "explore: the whole page, with its scores": 1}

design, steps = Design(None, {"scenario": SCENARIO}), count(1)


def form() -> dict[str, str]:
    """The start's form, with a COLA that no earlier step had."""
    values = {}
    for card in design.cards:
        boxes = (box for row in card.rows() for box in row if box.type == "text")
        values |= {box.name: box.value for box in boxes} | ({card.name: "on"} if card.on else {})
    return values | {"cola.schedule.0": str(-next(steps) / 100)}


if __name__ == "__main__":
    jobs = (
        process(SSFUND, "report", "--scenario", SCENARIO, "--output", "-"),
        lambda: view.answer(design, form()),
    )
    baseline = {"baseline": process(sys.executable, "-c", BASELINE)}
    times = best_times(baseline | dict(zip(LIMITS, jobs, strict=True)), rounds=7)
    report = Report()
    for name, limit in LIMITS.items():
        report.add(name, times[name] / times["baseline"], limit)
    sys.exit(report.missed)
