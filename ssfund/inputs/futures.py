"""The random futures around a case."""

from dataclasses import replace

from ssfund.core.projection import changed_in
from ssfund.core.remarks import routine
from ssfund.core.result import Result
from ssfund.fund.futures import Futures, Progress
from ssfund.reforms.levers.demographic import DemographicIndexing

from .case import Case, fixed_score_warnings
from .later_reports import remarks_on_later_data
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
    futures = Futures(p, models.population, assumptions, paths, seed, workers, volatility, progress)
    if not case.levers:
        return futures
    reform = models.reform(case.levers, assumptions, len(p))
    if not reform.is_indexed:
        return futures
    return replace(
        futures,
        response=reform.response(p.fund),
        follows_heads=reform.follows_heads,
        benefit_level=case.benefit_level,
    )


def with_random_remarks(case: Case, answer: Result) -> Result:
    """A result of random futures, with what the scenario's changes do and do not do there."""
    scenario = case.scenario
    notes, warnings = remarks_on(
        case.models.population, case.loaded, scenario.assumptions, random=True
    )
    later_notes, later_warnings = remarks_on_later_data(case.models, bool(case.levers))
    answer.notes += notes + later_notes
    answer.warnings += fixed_score_warnings(scenario.changes, ["longevity", "wages"])
    answer.warnings += warnings + later_warnings
    if changed_in(case.projection).equities.any():
        answer.notes.append(
            "The risk of equities leaves the fund's median growth as it is. By spreading the "
            "outcomes it can still raise the chance of lasting, most where that chance is low."
        )
    if any(isinstance(lever, DemographicIndexing) for lever in case.levers):
        answer.notes.append(
            "The floor of demographic_indexing holds on every path, but a warning names the years "
            "in which it binds only for the central one."
        )
    if case.levers:
        answer.notes.append(
            routine(
                "Indexing to prices, to longevity or to demography follows each path. Other levers "
                f"keep their central shares of outgo and {case.loaded.base}."
            )
        )
    return answer
