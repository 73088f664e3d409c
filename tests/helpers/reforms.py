"""Short ways to score changes, and to hear their warnings."""

import ssfund
from ssfund.inputs.inputs import load_cases


def scored(*changes, **inputs):
    return ssfund.score(list(changes), **inputs)["balance_change"].iloc[-1]


def warned(*changes, **inputs):
    return " ".join(ssfund.solvency(change=list(changes), **inputs).attrs["warnings"])


def change_for(earner, *changes, year=2075, **arguments):
    table = ssfund.earners(year=year, change=list(changes), **arguments)
    return table.set_index("earner")["change"][earner]


def reform(*changes):
    (case,) = load_cases(None, {"change": changes})
    return case.models.reform(case.levers, case.scenario.assumptions, 75)


GERMANY = "demographic_indexing: {start: 2030, follows: dependency, share: 25}"
