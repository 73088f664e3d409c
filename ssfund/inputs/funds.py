"""The combined funds are a convention. In law OASI and DI each pay their own way."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ssfund.core.errors import SsfundError, listed
from ssfund.core.projection import SINGLE_FUNDS, Projection, choices_in, payroll_tax_of, reserve_of
from ssfund.core.remarks import Remark, Topic, on
from ssfund.core.result import Result
from ssfund.demography.model import Assumptions
from ssfund.fund.outcome import depletion_year
from ssfund.reading.bundled import catalog, read_once
from ssfund.reading.projections import trustees
from ssfund.reading.projections.options import ReadingOptions, with_options
from ssfund.reading.projections.sources import read_projections
from ssfund.reforms.effects import with_effect
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.effect import combined
from ssfund.reforms.levers.flows import TaxRate
from ssfund.reforms.levers.fund import Reallocate
from ssfund.reforms.scenario import Scenario

from .case import Case
from .models import Models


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


def each_fund(case: Case, is_random: bool = False, reform: str = "") -> EachFund | None:
    """Each fund alone under the case's changes. None for other data.

    A page gives the `reform` a name, and its changes are then not named by their keys.
    """
    data, changes = case.loaded, case.scenario.changes
    if data.fund != "OASDI":
        return None
    if not (funds := _reports_funds(case)):
        why = ""
        if trustees.workbook_of(data):
            why = " The workbook's rates for each fund, reserves or trust fund ratios are missing."
        return EachFund(f"OASI alone may run out sooner.{why}")
    unsplit = [
        change.name
        for change in changes
        if not (change.splits_by_fund or isinstance(change, TaxRate))
    ]
    if unsplit and reform:
        unsplit = [
            f"Part of {reform}" if len(unsplit) < len(changes) else f"The effect of {reform}"
        ]
    reform = reform or "the reform"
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
        oasi, di = (
            _depletion(fund, _shared(changes, fund, funds[0]), models) for fund in funds[1:]
        )
    except SsfundError:  # as with a reform model that does not tell the funds apart
        return EachFund(f"Neither fund's own date under {reform} is known.")

    law = f"Under {reform}" if changes else "Under current law"
    dates = f"OASI alone {_fate(oasi, funds[1])}, and DI alone {_fate(di, funds[2])}."
    if any(isinstance(change, TaxRate) for change in changes):
        dates += " They are taken to share the change in the tax rate as they do today's tax."
    if not _is_the_trustees(case, funds[0]):
        unknown = "Their own dates on these assumptions are not known."
        return EachFund(f"{unknown} {law}, on the Trustees' own assumptions, {dates}")
    if is_random:
        return EachFund(f"{law}, on the central path, {dates}")
    both = depletion_year(case.projection) or np.inf
    move = ""
    if oasi is not None and oasi < both:
        move = "from DI to OASI"
    elif di is not None and di < both:
        move = "from OASI to DI"
    return EachFund(f"{law} {dates}", move)


def other_fund_warnings(case: Case) -> list[str]:
    """A result on one fund hides what tax that is moved to it does to the other."""
    return on(Topic.EACH_FUND, _on_the_other_fund(case))


def _on_the_other_fund(case: Case) -> list[str]:
    changes, own = case.scenario.changes, case.loaded.fund
    if own not in SINGLE_FUNDS or not any(isinstance(change, Reallocate) for change in changes):
        return []
    (other,) = set(SINGLE_FUNDS) - {own}
    warning = f"The tax that is moved changes {other} too, which these figures leave out."
    funds = {fund.fund: fund for fund in _reports_funds(case)}
    if not funds:
        return [warning]
    models = Models(funds[other], Scenario(reform_model=case.scenario.reform_model))
    try:
        # A change that does not say what falls on each fund goes wholly to the one that is shown.
        year = _depletion(funds[other], [c for c in changes if c.splits_by_fund], models)
    except SsfundError:
        return [warning]
    return [f"{warning} On the Trustees' assumptions {other} then {_fate(year, funds[other])}."]


def _reports_funds(case: Case) -> list[Projection]:
    """The combined funds, OASI and DI in the report and the alternative that the data is from.

    They have the case's first year and any yield of its own. There are none if the report lacks a
    fund's figures.
    """
    data = case.loaded
    report, alternative, _ = choices_in(data.baseline)
    options = ReadingOptions(first_year=data.first_year, interest=case.scenario.interest_rate)
    try:
        if book := trustees.workbook_of(data):
            funds = [trustees.projection(book, alternative, fund) for fund in trustees.FUNDS]
        elif "funds" in catalog()["projections"].get(report, {}):
            read = partial(
                read_projections, report, [alternative], trustees.FUNDS, ReadingOptions()
            )
            funds = [loaded.projection for loaded in read_once((report, alternative), read)]
        else:
            return []
        funds = [with_options(fund, options) for fund in funds]
    except SsfundError:
        return []
    return funds if all(fund.reserve is not None for fund in funds) else []


def _shared(changes: Sequence[Change], fund: Projection, both: Projection) -> list[Change]:
    """The changes as they fall on one fund, which gets its share of any change in the tax rate."""
    share = payroll_tax_of(fund).sum() / payroll_tax_of(both).sum()
    return [
        replace(change, schedule={year: share * size for year, size in change.schedule.items()})
        if isinstance(change, TaxRate)
        else change
        for change in changes
    ]


def _depletion(fund: Projection, changes: Sequence[Change], models: Models) -> int | None:
    """The year in which one fund runs out. The remarks on the changes are not needed again."""
    effects = [change.effect(fund, fund) for change in changes if not change.is_lever]
    if levers := [change for change in changes if change.is_lever]:
        effects.append(models.reform(levers, Assumptions(), len(fund)).effect(fund.fund))
    return depletion_year(with_effect(fund, combined(effects), ()) if effects else fund)


def _fate(year: int | None, fund: Projection) -> str:
    if year == fund.first_year and reserve_of(fund) < 0:
        return f"has run out before {year}"
    return f"runs out in {year}" if year else f"lasts through {fund.last_year}"


def _is_the_trustees(case: Case, reported: Projection) -> bool:
    """Whether the case's current law is, within 1%, the one that the Trustees `reported`."""
    scenario = case.scenario
    if not scenario.assumptions.is_central or (case.levers and scenario.population):
        return False
    for name in ("income", "outgo", "interest_rate"):
        ours, theirs = getattr(case.loaded, name), getattr(reported, name)
        if ours is None or np.shape(ours) != np.shape(theirs):
            return False
        if not np.allclose(ours, theirs, rtol=0.01):
            return False
    return True
