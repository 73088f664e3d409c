"""The answers on a projection, as a scenario with comments."""

import os
from contextlib import suppress

from ssfund.reading.bundled import catalog
from ssfund.reading.files import split_selector
from ssfund.reading.scenarios.scenario_file import FORMAT_VERSION
from ssfund.reading.scenarios.writing import reading_keys, yaml_text
from ssfund.reforms.scenario import Scenario

_TOP = """\
# How to read a table, as answered to 'ssfund inspect --save'.
# Give this file to any command with --scenario. Flags override it.
"""
_COMMENTS = {
    "data": "The table, from this file's folder. After a # comes its sheet or block.",
    "columns": "Each column by its header or its number, then any unit. Several add up.",
    "guess": "No other column is read, and the numbers overrule nothing that is said here.",
    "first_year": "The valuation year. Earlier rows are history.",
    "reserve": "The fund at the start of the valuation year.",
    "interest_rate": "The yield in every year, in percent.",
    "growth": "The yearly growth of what the rates are a percent of, in percent.",
}


def scheme_text(answers: Scenario, target: str) -> str:
    """The content of the file `target`."""
    keys = reading_keys(answers)
    keys["data"] = _relative(answers.data[0], target)
    keys["columns"] = {name: h[0] if len(h) == 1 else h for name, h in keys["columns"].items()}
    parts = [_TOP + yaml_text({"version": FORMAT_VERSION}, inline=False)]
    for key, comment in _COMMENTS.items():
        if text := yaml_text({key: keys[key]}, inline=False):
            parts.append(f"# {comment}\n{text}")
    return "\n".join(parts)


def _relative(spec: str, target: str) -> str:
    """A file as seen from the folder of `target`, so that the two can move together."""
    path, selector = split_selector(spec)
    folder, name = os.path.split(os.path.expanduser(path))
    file = os.path.join(os.path.realpath(folder), name)
    with suppress(ValueError):  # on Windows, it may be on another drive
        file = os.path.relpath(file, os.path.realpath(os.path.dirname(os.path.expanduser(target))))
    if file.lower() in catalog()["projections"]:
        file = os.path.join(os.curdir, file)
    return file.replace(os.sep, "/") + (f"#{selector}" if selector else "")
