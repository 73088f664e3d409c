"""The small awkward tables in cases/, and the remarks on a result."""

from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"


def remarks(table, kind="notes"):
    return " ".join(table.attrs[kind])


READING = CASES / "reading"


def said(table, kind="findings"):
    return " ".join(table.attrs[kind])
