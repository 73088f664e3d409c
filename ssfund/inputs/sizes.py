"""How many inputs and changes one run is meant for."""

from collections.abc import Mapping, Sequence
from typing import Any

from ssfund.reforms.scenario import Scenario

from .arguments import several, words

# More are slow, and no table of them can be read. Releases took any number, so more still run.
MAX_COMPARED = 20
MAX_CHANGES = 50


def size_warnings(scenarios: Sequence[Scenario], arguments: Mapping[str, Any]) -> list[str]:
    """Warn of a run that is past a limit. `arguments` are the command's, by name."""
    compared = 0
    for scenario in scenarios:
        data = several(arguments.get("data")) or scenario.data
        alternatives = words(arguments.get("alternative")) or scenario.alternative
        funds = words(arguments.get("fund"))
        compared += max(len(data), 1) * max(len(alternatives), 1) * max(len(funds), 1)
    changes = max(len(scenario.changes) for scenario in scenarios)
    changes += len(several(arguments.get("change"))) + len(several(arguments.get("provisions")))
    warnings = []
    if compared > MAX_COMPARED:
        warnings.append(
            f"{compared} compared inputs are more than the {MAX_COMPARED} that one run is meant "
            "for, so it may take minutes. Run them in groups."
        )
    if changes > MAX_CHANGES:
        warnings.append(
            f"{changes} changes are more than the {MAX_CHANGES} that one run is meant for, so it "
            "may take minutes. One schedule can hold many years of a change."
        )
    return warnings
