"""Read a projection by the answers, and say how well they fit the file."""

from dataclasses import replace
from typing import NoReturn

from ssfund.core.errors import MissingColumn, SsfundError, amount, listed
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic, has_topic
from ssfund.fund.accounts import Accounts
from ssfund.fund.outcome import depletion_sentence
from ssfund.inputs.inputs import reading_options
from ssfund.reading.projections.choice import Outcome
from ssfund.reading.projections.ranges import reserve_warnings
from ssfund.reading.projections.sources import read_projections
from ssfund.reading.projections.stages import Loaded
from ssfund.reading.tables.locate import NoTable
from ssfund.reforms.scenario import Scenario

from .terminal import Dialog


def read_answers(answers: Scenario) -> Outcome:
    """The projection that the answers give, or why they give none."""
    try:
        loaded = read_projections(answers.data[0], (), (), reading_options(answers))[0]
    except SsfundError as error:
        return error
    p = loaded.projection
    p = p if answers.reserve is None else replace(p, reserve=answers.reserve)
    return loaded._replace(projection=replace(p, warnings=(*p.warnings, *reserve_warnings(p))))


def is_beyond_doubt(p: Projection) -> bool:
    """Whether there is a fund to project, and no doubt about it."""
    return (
        p.income is not None
        and p.reserve is not None
        and all(has_topic(warning, Topic.SMALL_MISS) for warning in p.warnings)
    )


def reject(dialog: Dialog, error: SsfundError) -> NoReturn:
    """Say why the last answer cannot work, and ask again. Advice on flags is of no use here."""
    told = error.but(advice="") if isinstance(error, MissingColumn | NoTable) else error
    dialog.reject(f"That cannot work. {told}.")


def show_verdict(dialog: Dialog, loaded: Loaded) -> None:
    """Say what was read, and how well it fits the file's own reserves."""
    p = loaded.projection
    dialog.say(_first_year(p))
    if p.income is None or p.reserve is None:
        lacking = "income" if p.income is None else "opening reserve"
        dialog.say(f"With no {lacking}, the fund cannot be projected.", "yellow")
    else:
        dialog.say(depletion_sentence(p, Accounts.of(p)))
        if not loaded.checks:
            dialog.say("The file has no later reserves to check this against.")
        elif loaded.reserves_agree:
            agree = f"The file's own reserves agree with this: {len(loaded.checks)} checked."
            dialog.say(agree, "green")
    if p.funded_ratios:
        year, ratio = p.funded_ratios[0]
        dialog.say(f"By its own figures, the plan is {ratio:.1f}% funded at the end of {year}.")
    for warning in p.warnings:
        style = "" if has_topic(warning, Topic.SMALL_MISS) else "yellow"
        dialog.say(Remark.of(warning).statement, style)
    dialog.say()


def _first_year(p: Projection) -> str:
    flows = {"outgo": p.outgo, "income": p.income}
    parts = [
        f"{name} is {amount(values[0])}"
        + (f" ({100 * values[0] / p.payroll[0]:.1f}% of {p.base})" if p.payroll[0] else "")
        for name, values in flows.items()
        if values is not None
    ]
    parts.append(f"the yield is {p.interest_rate[0]:z.3g}%")
    opening = "" if p.reserve is None else f" The fund opens at {amount(p.reserve)}."
    return f"In {p.first_year}, the valuation year, {listed(parts)}.{opening}"
