"""The random futures around a case."""

from ssfund.core.result import Result
from ssfund.fund.futures import Futures, Progress

from .case import Case, fixed_score_warnings
from .populations import remarks_on


def futures_of(
    case: Case,
    paths: int,
    seed: int,
    workers: int | None,
    volatility: float,
    progress: Progress | None,
) -> Futures:
    """The random futures around the reformed projection."""
    p, assumptions, models = case.projection, case.scenario.assumptions, case.models
    response = None
    if case.levers:
        response = models.reform(case.levers, assumptions, len(p)).response(p.fund)
    return Futures(
        p, models.population, assumptions, paths, seed, workers, volatility, progress, response
    )


def with_random_remarks(case: Case, answer: Result) -> Result:
    """A result of random futures, with what the scenario's changes do and do not do there."""
    scenario = case.scenario
    notes, warnings = remarks_on(
        case.models.population, case.loaded, scenario.assumptions, random=True
    )
    answer.notes += notes
    answer.warnings += fixed_score_warnings(scenario.changes, ["longevity", "wages"]) + warnings
    if case.levers:
        answer.notes.append(
            "Price and longevity indexing follow each path. Other levers keep their central "
            f"shares of outgo and {case.loaded.base}."
        )
    return answer
