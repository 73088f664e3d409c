"""The combined funds are a convention. In law OASI and DI each pay their own way."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, listed
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic
from ssfund.core.result import Result
from ssfund.demography.model import Assumptions
from ssfund.fund.accounts import Accounts
from ssfund.fund.outcome import Debt
from ssfund.reading.bundled import catalog, read_once
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.sources import read_projections
from ssfund.reforms.effects import with_effect
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.effect import combined
from ssfund.reforms.scenario import Scenario

from .case import Case
from .models import Models

_FUNDS = ("oasdi", "oasi", "di")


class EachFund(NamedTuple):
    """What a verdict on the combined funds leaves out.

    `dates` is a sentence on each fund alone. `move` is "from DI to OASI", or the reverse, if the
    combined verdict is known to need tax to be moved.
    """

    dates: str
    move: str = ""

    def after(self, subject: str) -> str:
        """The words that follow a verdict, which they call `subject`."""
        caveat = (
            f"and needs tax to be moved {self.move}" if self.move else "which the law keeps apart"
        )
        return f"{subject} is for OASI and DI combined, {caveat}. {self.dates}"


def with_each_fund(
    case: Case, answer: Result, after: int = 0, is_random: bool = False, subject: str = "That"
) -> Result:
    """A result whose finding number `after` is on the combined funds, with each fund's own date."""
    if (funds := each_fund(case, is_random)) is not None:
        words = funds.after(subject if answer.findings else "This table")
        answer.findings.insert(after + 1, Remark(words, topic=Topic.EACH_FUND))
    return answer


def each_fund(case: Case, is_random: bool = False, reform: str = "the reform") -> EachFund | None:
    """Each fund alone under the case's changes, which are called `reform`. None for other data."""
    data, changes = case.loaded, case.scenario.changes
    if data.fund != "OASDI":
        return None
    report, _, alternative = data.baseline.partition("#")
    if "funds" not in catalog()["projections"].get(report, {}):
        return EachFund("OASI alone may run out sooner.")
    interest = case.scenario.interest_rate
    options = ReadingOptions(interest=interest)
    read = partial(read_projections, report, [alternative or "intermediate"], _FUNDS, options)
    funds = [loaded.projection for loaded in read_once((data.baseline, _FUNDS, interest), read)]
    unsplit = [change.name for change in changes if not change.splits_by_fund]
    if not math.isclose(data.reserve or 0, funds[0].reserve or 0, rel_tol=0.01):
        unsplit.insert(0, "The given opening fund")
    if unsplit:
        under = f" under {reform}" if changes else ""
        return EachFund(
            f"{listed(unsplit)} cannot be split between them, so neither fund's own date{under} "
            "is known."
        )
    models = Models(funds[1], Scenario(reform_model=case.scenario.reform_model))
    try:
        oasi, di = (_depletion(fund, changes, models) for fund in funds[1:])
    except SsfundError:  # as with a reform model that does not tell the funds apart
        return EachFund(f"Neither fund's own date under {reform} is known.")

    def fate(year: int | None) -> str:
        return f"runs out in {year}" if year else f"lasts through {funds[0].last_year}"

    law = f"Under {reform}" if changes else "Under current law"
    dates = f"OASI alone {fate(oasi)}, and DI alone {fate(di)}."
    if not _is_the_trustees(case, funds[0]):
        return EachFund(f"{law}, on the Trustees' own assumptions, {dates}")
    if is_random:
        return EachFund(f"{law}, on the central path, {dates}")
    p = case.projection
    both = Debt.of(p, Accounts.of(p).in_debt()).first or np.inf
    move = ""
    if oasi is not None and oasi < both:
        move = "from DI to OASI"
    elif di is not None and di < both:
        move = "from OASI to DI"
    return EachFund(f"{law} {dates}", move)


def _depletion(fund: Projection, changes: Sequence[Change], models: Models) -> int | None:
    """The year in which one fund runs out. The remarks on the changes are not needed again."""
    effects = [change.effect(fund, fund) for change in changes if not change.is_lever]
    if levers := [change for change in changes if change.is_lever]:
        effects.append(models.reform(levers, Assumptions(), len(fund)).effect(fund.fund))
    p = with_effect(fund, combined(effects), ()) if effects else fund
    return Debt.of(p, Accounts.of(p).in_debt()).first


def _is_the_trustees(case: Case, bundled: Projection) -> bool:
    """Whether the case's current law is the bundled one. The workbook differs by its rounding."""
    scenario = case.scenario
    if not scenario.assumptions.is_central or (case.levers and scenario.population):
        return False
    for name in ("income", "outgo", "interest_rate"):
        ours, theirs = getattr(case.loaded, name), getattr(bundled, name)
        if ours is None or np.shape(ours) != np.shape(theirs):
            return False
        if not np.allclose(ours, theirs, rtol=0.01):
            return False
    return True
