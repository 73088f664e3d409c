"""Flags as data, and the ones that many commands share."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Flag:
    """One argument of an API function, as the command line spells it.

    A flag that is not given is not passed on, so that a scenario's options or the function's own
    default apply. `default` is only for the help. `off` spells a switch's opposite.
    """

    name: str
    kind: Any
    help: str
    default: str = ""
    metavar: str = ""
    off: str = ""
    positional: bool = False
    panel: str = ""


def _input(name: str, kind: Any, metavar: str, help: str, default: str = "") -> Flag:
    return Flag(name, kind, help, default, metavar, panel="Input")


SCENARIO = _input("scenario", str, "NAME|FILE", "A YAML scenario. Flags override it.")
PROJECTION = (
    _input(
        "data",
        list[str],
        "NAME|FILE",
        "A projection: bundled, CSV, xlsx, or - for standard input. Repeat to compare.",
        "tr2026",
    ),
    SCENARIO,
    _input("reserve", float, "AMOUNT", "The opening fund (for levelrate, at --start)."),
    _input(
        "alternative",
        list[str],
        "NAME",
        "intermediate, low or high, from SSA's workbook. Repeat to compare.",
    ),
    _input("fund", str, "NAME", "oasdi, oasi or di, from SSA's workbook."),
    _input("mortality", str, "NAME", "trustees or lee-carter."),
    _input("population", str, "NAME|FILE", "The population model for your own data."),
)
LIFE_TABLE = (
    _input("table", str, "NAME|FILE", "A life table: bundled, or age with qx, lx or mx.", "ilt"),
    _input("year", int, "YEAR", "The year, if the file holds several."),
    _input("sex", str, "SEX", "male or female, if the table holds both."),
    SCENARIO,
)
OUTPUT = (
    Flag(
        "format",
        str,
        "table, csv, json or markdown. A terminal gets a table, a pipe CSV.",
        metavar="NAME",
        panel="Output",
    ),
    Flag(
        "output",
        str,
        "Write a .csv, .tsv, .json, .md, .txt or .xlsx file.",
        "",
        "FILE",
        panel="Output",
    ),
)
PLOT = Flag("plot", str, "Draw a .png, .svg or .pdf chart.", metavar="FILE", panel="Output")
