"""The words around a result: where it came from, and text made safe to show."""

import os
import re
from dataclasses import replace

import pandas as pd

from ssfund.core.remarks import Remark
from ssfund.core.result import COMPARED, Result, short_names

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: object) -> str:
    """Text with no character that a terminal would act on or a file could not hold."""
    return _CONTROL.sub("\ufffd", str(text))


def one_line(text: object) -> str:
    """Printable text on a single line."""
    return printable(" ".join(str(text).split()))


def labels(frame: pd.DataFrame) -> list[str]:
    """For each row, the short name of its scenario and data, if several are compared."""
    columns = [frame[name].map(short_names(frame[name])) for name in COMPARED if name in frame]
    if not columns:
        return [""] * len(frame)
    return [one_line(", ".join(names)) for names in zip(*columns, strict=True)]


def sources(result: Result, with_units: bool = True) -> list[str]:
    """Lines that name a result's data, fund, units and scenario."""
    lines = [
        f"{os.path.basename(item.name)}: {item.source}" if item.source else item.name
        for item in result.sources
    ]
    funds, units = (
        " and ".join(dict.fromkeys(filter(None, words)))
        for words in ([s.fund for s in result.sources], [s.unit for s in result.sources])
    )
    if funds and not with_units:
        lines.append(funds)
    elif units and with_units:
        lines.append(f"{funds}; amounts in {units}" if funds else f"Amounts in {units}")
    if result.scenario:
        lines.append(f"Scenario: {result.scenario}")
    return [one_line(line) for line in dict.fromkeys(lines)]


def heading(result: Result, units: bool = True) -> list[str]:
    """The lines under a title: the sources, then the settings."""
    return sources(result, units) + ([one_line(result.subtitle)] if result.subtitle else [])


def remarks(result: Result) -> list[tuple[str, str]]:
    """A result's findings, notes and warnings, each with the word that introduces it."""
    kinds = {"findings": "", "notes": "note: ", "warnings": "warning: "}
    return [
        (prefix, one_line(text))
        for kind, prefix in kinds.items()
        for text in dict.fromkeys(result.remarks[kind])
    ]


def folded(result: Result) -> Result:
    """A result for a screen, with one line in place of the notes that are the same on every run."""
    notes = list(dict.fromkeys(result.notes))
    kept = [note for note in notes if not Remark.of(note).is_routine]
    if (count := len(notes) - len(kept)) == 0:
        return result
    more = "a note on the method" if count == 1 else f"{count} notes on the method"
    return replace(result, notes=[*kept, f"Add --notes to see {more}."])
