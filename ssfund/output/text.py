"""The words around a result: where it came from, and text made safe to show."""

import os
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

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


def sources(frame: pd.DataFrame) -> list[str]:
    """Lines that name a result's data, fund, units and scenario."""
    inputs: list[dict[str, Any]] = frame.attrs.get("inputs", [])
    lines = [
        f"{os.path.basename(item['name'])}: {item['source']}" if item["source"] else item["name"]
        for item in inputs
    ]
    funds, units = (
        " and ".join(dict.fromkeys(item[key] for item in inputs if item.get(key)))
        for key in ("fund", "unit")
    )
    if units:
        lines.append(f"{funds}; amounts in {units}" if funds else f"Amounts in {units}")
    if frame.attrs.get("scenario"):
        lines.append(f"Scenario: {frame.attrs['scenario']}")
    return [one_line(line) for line in lines]


def heading(frame: pd.DataFrame) -> list[str]:
    """The lines under a title: the sources, then the settings."""
    subtitle = frame.attrs.get("subtitle")
    return sources(frame) + ([one_line(subtitle)] if subtitle else [])


def remarks(frame: pd.DataFrame) -> list[tuple[str, str]]:
    """A result's findings, notes and warnings, each with the word that introduces it."""
    kinds = {"findings": "", "notes": "note: ", "warnings": "warning: "}
    return [
        (prefix, one_line(text))
        for kind, prefix in kinds.items()
        for text in dict.fromkeys(frame.attrs.get(kind, ()))
    ]
