"""Read a projection by the answers, and say how well they fit the file."""

from dataclasses import replace

from ssfund.core.errors import MissingColumn, SsfundError, amount, listed
from ssfund.core.projection import Projection
from ssfund.core.remarks import Remark, Topic, has_topic
from ssfund.fund.accounts import Accounts
from ssfund.fund.outcome import depletion_sentence
from ssfund.reading.projections.choice import Outcome
from ssfund.reading.projections.options import ReadingOptions
from ssfund.reading.projections.ranges import reserve_warnings
from ssfund.reading.projections.sources import read_projections
from ssfund.reading.projections.stages import Loaded
from ssfund.reading.tables.locate import NoTable
from ssfund.reforms.scenario import Scenario

from .terminal import Dialog


def tried(answers: Scenario) -> Outcome:
    """The projection that the answers give, or why they give none."""
    options = ReadingOptions(
        columns=answers.columns,
        first_year=answers.first_year,
        interest=answers.interest_rate,
        reserve=answers.reserve,
        growth=answers.growth,
    )
    try:
        loaded = read_projections(answers.data[0], (), (), options)[0]
    except SsfundError as error:
        return error
    p = loaded.projection
    p = p if answers.reserve is None else replace(p, reserve=answers.reserve)
    return loaded._replace(projection=replace(p, warnings=(*p.warnings, *reserve_warnings(p))))


def is_whole(outcome: Outcome) -> bool:
    """Whether there is a fund to project, and no doubt about it."""
    if isinstance(outcome, SsfundError):
        return False
    p = outcome.projection
    return (
        p.income is not None
        and p.reserve is not None
        and all(has_topic(warning, Topic.SMALL_MISS) for warning in p.warnings)
    )


def is_overruled(dialog: Dialog, outcome: Outcome) -> bool:
    """Whether the reader takes the file's reserves over an answer. If so, that is said."""
    notes = outcome.projection.notes if isinstance(outcome, Loaded) else ()
    unusual = [note for note in notes if has_topic(note, Topic.UNUSUAL_READING)]
    if unusual:
        dialog.say(" ".join(["These answers do not work.", *unusual]), "yellow")
    return bool(unusual)


def show_refusal(dialog: Dialog, error: SsfundError) -> None:
    """Say why the answers do not work. Advice on naming columns by flags is of no use here."""
    told = error.but(advice="") if isinstance(error, MissingColumn | NoTable) else error
    dialog.say(f"These answers do not work. {told}.", "yellow")


def show_verdict(dialog: Dialog, outcome: Outcome) -> bool:
    """Say what was read, and return whether nothing is in doubt."""
    if isinstance(outcome, SsfundError):
        show_refusal(dialog, outcome)
        return False
    p = outcome.projection
    dialog.say(_first_year(p))
    if p.income is None or p.reserve is None:
        lacking = "income" if p.income is None else "opening reserve"
        dialog.say(f"With no {lacking}, the fund cannot be projected.", "yellow")
    else:
        dialog.say(depletion_sentence(p, Accounts.of(p)))
        if not outcome.checks:
            dialog.say("The file has no later reserves to check this against.")
        elif all(check.error <= 1 for check in outcome.checks):
            agree = f"The file's own reserves agree with this: {len(outcome.checks)} checked."
            dialog.say(agree, "green")
    for warning in p.warnings:
        style = "" if has_topic(warning, Topic.SMALL_MISS) else "yellow"
        dialog.say(Remark.of(warning).statement, style)
    dialog.say()
    return is_whole(outcome)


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
