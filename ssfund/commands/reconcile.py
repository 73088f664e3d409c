"""Why the balance moved between two projections, step by step."""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from ssfund.core.base import Base
from ssfund.core.errors import SsfundError
from ssfund.core.projection import SINGLE_FUNDS, Projection
from ssfund.core.remarks import merged
from ssfund.core.result import Result, short_names
from ssfund.core.views import Chart, Column, Layout, Units
from ssfund.engines import reconcile as method
from ssfund.inputs.answers import model_remarks, source_of
from ssfund.inputs.arguments import distinct, several
from ssfund.inputs.case import Case
from ssfund.inputs.command import command, load_scenarios
from ssfund.inputs.inputs import Data, Inputs, load_cases, reserves
from ssfund.output.figure import COLOURS, GREY
from ssfund.reading.projections.trustees import workbook_of


def _names(base: Base) -> dict[str, str]:
    return {
        "old": "Old balance",
        "valuation_period": "Valuation period",
        "reserve": "Opening reserve",
        "interest": "Interest",
        "payroll": " ".join(base.heading.split()),
        "income_rate": "Income rates",
        "cost_rate": "Cost rates",
        "new": "New balance",
    }


def _layout(base: Base) -> Layout:
    return Layout(
        "Why the actuarial balance moved",
        [
            Column("step", "Step", names=_names(base)),
            Column("change", "Change", 2, signed=True),
            Column("actuarial_balance", "Balance", 2, signed=True),
        ],
    )


@command("--scenario current-law --scenario low-fertility", plots=True, compares=False)
def reconcile(data: Data = None, **inputs: Unpack[Inputs]) -> Result:
    """The change in the actuarial balance between two projections or scenarios, the old one first.

    new balance = old balance + Σ step

    Each step swaps one thing: the valuation period, the opening reserve, interest, payroll, income
    rates and cost rates. One reserve goes to the input that has none; two go to each in turn.

    Returns:
        step, change and actuarial_balance.
    """
    cases = _sides(data, inputs)
    old, new = (case.projection for case in cases)
    if old.base != new.base:
        raise SsfundError(
            f"the rates of {old.name} are percents of {old.base}, and those of {new.name} of "
            f"{new.base}; give both the same base"
        )
    # A table of rates alone has a base of 100 in its own first year, whichever year that is.
    is_index = any(c.scenario.growth is not None and c.loaded.payroll[0] == 100 for c in cases)
    found = method.reconcile(old, new, same_unit=not is_index)
    names = [p.name for p in (old, new)]
    if names[0] == names[1]:
        names = distinct([case.scenario.name or old.name for case in cases])
    notes, warnings = {}, {}
    for name, case in zip(short_names(names).values(), cases, strict=True):
        model_notes, model_warnings = model_remarks(case)
        notes[name] = [*case.projection.notes, *model_notes]
        warnings[name] = [*case.projection.warnings, *model_warnings]
    found.notes = merged(notes) + found.notes
    found.warnings = merged(warnings) + found.warnings
    added = "; ".join(cases[0].scenario.added)
    found = replace(found, sources=[source_of(old), source_of(new)], scenario=added)
    return found.shown(_layout(found.base), Chart("Why the actuarial balance moved", _draw))


def _sides(data: Data, inputs: Inputs) -> list[Case]:
    """The old case and the new. Two data and two scenarios go together in their order."""
    sources, scenarios = several(data), load_scenarios(inputs.get("scenario"))
    given = several(inputs.get("reserve"))
    amounts = reserves(given, 2) if len(given) != 1 else [None, None]
    if len(sources) == len(scenarios) == 2:
        sides = zip(sources, scenarios, amounts, strict=True)
        cases = [
            c for d, s, r in sides for c in load_cases(d, inputs | {"scenario": s, "reserve": r})
        ]
    else:
        cases = load_cases(data, inputs | {"reserve": given if len(given) == 2 else None})
    if len(cases) != 2:
        raise SsfundError(
            f"reconcile needs two inputs, not {len(cases)}: two --data or two --scenario, the old "
            "one first"
        )
    if len(given) != 1:
        return cases
    own = [case.loaded.reserve for case in cases]
    is_same = cases[0].loaded.name == cases[1].loaded.name
    is_one_projection = len(sources) < 2 and len(scenarios) == 2 and is_same
    if is_one_projection:
        own = [None, None]
    elif None not in own:
        # One fund's reserve in SSA's workbook is an estimate, so a given one goes before it.
        own = [None if _is_estimate(case.loaded) else case.loaded.reserve for case in cases]
    if own.count(None) != 1 and not is_one_projection:
        raise SsfundError(
            "each input needs its own reserve; give --reserve twice, the old one first"
        )
    return _sides(data, inputs | {"reserve": [given[0] if r is None else r for r in own]})


def _is_estimate(p: Projection) -> bool:
    return p.fund in SINGLE_FUNDS and workbook_of(p) is not None


def _draw(axes: list[Any], frame: pd.DataFrame, units: Units) -> None:
    (ax,) = axes
    ends = frame["actuarial_balance"].to_numpy()
    sizes = frame["change"].fillna(frame["actuarial_balance"]).to_numpy()
    kinds = np.where(frame["change"].isna(), GREY, np.where(sizes < 0, COLOURS[1], COLOURS[2]))
    places = np.arange(len(frame))
    bars = ax.bar(places, sizes, bottom=ends - sizes, color=kinds, width=0.65)
    ax.bar_label(bars, [f"{size:+z.2f}".replace("-", "−") for size in sizes], padding=2, fontsize=9)
    ax.hlines(ends[:-1], places[:-1], places[1:], color=GREY, linewidth=0.7)
    names = _names(units.base)
    ax.set_xticks(places, [names[step].replace(" ", "\n") for step in frame["step"]])
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.use_sticky_edges = False
    ax.margins(y=0.1)
    ax.xaxis.grid(False)
    ax.set(ylabel=units.rate)
