"""The words around a result: where it came from, and text made safe to show."""

import os
import re
from collections.abc import Iterable

from ..result import Result

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: object) -> str:
    """Text with no character that a terminal would act on or a file could not hold."""
    return _CONTROL.sub("\ufffd", str(text))


def one_line(text: object) -> str:
    """Printable text on a single line."""
    return printable(" ".join(str(text).split()))


def short_names(names: Iterable[str]) -> dict[str, str]:
    """The shortest names that still tell compared inputs apart."""
    full = list(dict.fromkeys(names))
    files = [os.path.basename(name) for name in full]
    for shorter in ([name.rpartition("#")[2] for name in files], files):
        if len(set(shorter)) == len(full):
            return dict(zip(full, map(one_line, shorter), strict=True))
    return {name: one_line(name) for name in full}


def sources(result: Result) -> list[str]:
    """Lines that name a result's data, fund, units and scenario."""
    lines = [
        f"{os.path.basename(item.name)}: {item.source}" if item.source else item.name
        for item in result.sources
    ]
    funds, units = (
        " and ".join(dict.fromkeys(filter(None, words)))
        for words in ([s.fund for s in result.sources], [s.unit for s in result.sources])
    )
    if units:
        lines.append(f"{funds}; amounts in {units}" if funds else f"Amounts in {units}")
    if result.scenario:
        lines.append(f"Scenario: {result.scenario}")
    return [one_line(line) for line in lines]


def heading(result: Result) -> list[str]:
    """The lines under a title: the sources, then the settings."""
    return sources(result) + ([one_line(result.subtitle)] if result.subtitle else [])


def remarks(result: Result) -> list[tuple[str, str]]:
    """A result's findings, notes and warnings, each with the word that introduces it."""
    kinds = {"findings": "", "notes": "note: ", "warnings": "warning: "}
    return [
        (prefix, one_line(text))
        for kind, prefix in kinds.items()
        for text in dict.fromkeys(result.remarks[kind])
    ]
