"""The report and a step of `explore`, with six levers, as multiples of the import baseline."""

import sys
from itertools import count

from measure import SSFUND, Report, best_times, process
from startup import BASELINE

from ssfund.pages.explore import view
from ssfund.pages.explore.design import Design
from ssfund.pages.report.brief import headline

SCENARIO = "example-mixed"
LIMITS = {"report": 3.5, "explore: the verdict and the scores": 1, "explore: the whole page": None}

design, steps = Design(None, {"scenario": SCENARIO}), count(1)


def form() -> dict[str, str]:
    """The start's form, with a COLA that no earlier step had."""
    values = {}
    for card in design.levers:
        if card.on:
            values |= {card.name: "on"} | {b.name: b.value for row in card.rows() for b in row}
            if card.change.key == "cola":
                values[f"{card.name}.schedule.0"] = str(-next(steps) / 100)
    return values


def verdict_and_scores() -> None:
    runs = design.runs(design.scenario(form()))
    headline(runs)
    runs.scores(runs.subjects[0])


if __name__ == "__main__":
    jobs = (
        process(SSFUND, "report", "--scenario", SCENARIO, "--output", "-"),
        verdict_and_scores,
        lambda: view.answer(design, form()),
    )
    baseline = {"baseline": process(sys.executable, "-c", BASELINE)}
    times = best_times(baseline | dict(zip(LIMITS, jobs, strict=True)), rounds=7)
    report = Report()
    for name, limit in LIMITS.items():
        report.add(name, times[name] / times["baseline"], limit)
    sys.exit(report.missed)
