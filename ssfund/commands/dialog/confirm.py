"""A table that reads with no doubt: its reading is spelt out, and the user only confirms it."""

from dataclasses import replace

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.projection import SERIES, Projection
from ssfund.reading.projections.reading import Reading
from ssfund.reforms.scenario import Scenario

from .columns import Columns, Names
from .hints import FUNDING_HINTS, hints_at, leaves_interest_open
from .units import stated_percent
from .unused import name_unused, sized_like_flows
from .verdict import is_beyond_doubt, read_answers, show_verdict


def confirmed_guess(columns: Columns, spec: str) -> Scenario | None:
    """Offer the guesser's reading as a scenario, if it leaves no doubt. None unless accepted."""
    dialog, scenario = columns.dialog, Scenario(data=(spec,))
    loaded = read_answers(scenario)
    if isinstance(loaded, SsfundError) or not is_beyond_doubt(loaded.projection):
        return None
    unused = []
    if loaded.reading:  # a table that `project` wrote has none, as nothing in it is guessed
        guessed, named = loaded.projection, _named_as(columns, loaded.reading)
        scenario = replace(scenario, columns=columns.addresses(named), guess=False)
        loaded = read_answers(scenario)
        if isinstance(loaded, SsfundError) or not _is_same(loaded.projection, guessed):
            return None
        unused = [position for position in columns.listed if position not in named]
    p, unknown = loaded.projection, [each for each in unused if each not in columns.suggested]
    may_lack_payroll = bool(unknown) and p.base != "payroll"
    may_lack_funding = not p.funded_ratios and any(
        hints_at(columns, unused, n) for n in FUNDING_HINTS
    )
    may_count_twice = not loaded.reserves_agree and any(
        leaves_interest_open(columns, position) for position in columns.listed
    )
    if may_count_twice:
        return None
    if may_lack_payroll or may_lack_funding or sized_like_flows(columns, unused, loaded):
        return None
    name_unused(columns, unused)
    show_verdict(dialog, loaded)
    if dialog.yes_or_no("Is that right?", "yes"):
        return scenario
    dialog.say()
    return None


def _named_as(columns: Columns, reading: Reading) -> Names:
    """Spell out a reading: a name and a unit for each column that leave nothing to guess."""
    income = reading.income
    names = {"reserve": "opening_reserve"}
    if income.has_interest or income.adds == ("income", "other_income"):
        names["income"] = "total_income" if income.has_interest else "contributions"
    named = {}
    for column, (position, label) in reading.columns.items():
        if column != "year" and column not in reading.passed_over:
            name, header = reading.meaning(column), columns.label(position)
            is_inferred = label.to_percent and (header.implied or not header.to_percent)
            unit = ""
            if not label.implied and (is_inferred or label.source == "caption"):
                unit = stated_percent(label.of, is_fraction=label.to_percent == 100)
            named[position] = names.get(name, name), unit
    return named


def _is_same(p: Projection, guessed: Projection) -> bool:
    """Whether a projection has the guessed one's figures, and no doubt of its own."""
    parts = ("first_year", "reserve", "base", "funded_ratios", *SERIES)
    is_equal = all(np.array_equal(getattr(p, part), getattr(guessed, part)) for part in parts)
    return is_equal and is_beyond_doubt(p)
