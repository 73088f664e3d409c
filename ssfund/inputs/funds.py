"""The combined funds are a convention. In law OASI pays its own way, and runs out first."""

from functools import partial

import numpy as np

from ssfund.core.projection import Projection
from ssfund.core.remarks import Topic, on
from ssfund.core.result import Result
from ssfund.fund.accounts import Accounts
from ssfund.fund.outcome import Debt
from ssfund.reading.bundled import catalog, read_once
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.sources import read_projections
from ssfund.reforms.scenario import Scenario

from .case import Case

_FUNDS = ("oasdi", "oasi")


def with_each_fund(case: Case, answer: Result) -> Result:
    """A result whose verdict is on the combined funds, with OASI's own date after it."""
    subject = "That" if answer.findings else "The fund here"
    answer.findings[1:1] = on(Topic.EACH_FUND, oasi_alone(case.loaded, case.scenario, subject))
    return answer


def oasi_alone(data: Projection, scenario: Scenario, subject: str = "That") -> list[str]:
    """The sentence to put after a date for the combined funds, or none for other data."""
    if data.fund != "OASDI":
        return []
    apart = f"{subject} is OASI and DI combined, which the law keeps apart"
    report, _, alternative = data.baseline.partition("#")
    if "funds" not in catalog()["projections"].get(report, {}):
        return [f"{apart}: OASI alone may run out sooner."]
    read = partial(
        read_projections, report, [alternative or "intermediate"], _FUNDS, ReadingOptions()
    )
    both, oasi = (loaded.projection for loaded in read_once((data.baseline, _FUNDS), read))
    year = Debt.of(oasi, Accounts.of(oasi).in_debt()).first
    fate = f"runs out in {year}" if year else f"lasts through {oasi.last_year}"
    # The workbook's own figures differ from the bundled ones by their rounding.
    is_own = scenario.assumptions.is_central and all(
        np.shape(ours := getattr(data, name)) == np.shape(theirs := getattr(both, name))
        and np.allclose(0 if ours is None else ours, theirs, rtol=0.01)
        for name in ("reserve", "income", "outgo", "interest_rate")
    )
    assumed = "" if is_own else ", on the Trustees' own assumptions,"
    return [f"{apart}: under current law{assumed} OASI alone {fate}."]
