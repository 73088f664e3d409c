"""The bundled projections, life tables and scenarios, with their sources."""

import re
from typing import Annotated

from ..api.command import command
from ..api.flags import Flag
from ..errors import choice
from ..readers.bundled import catalog, scenario_files, trusted_yaml
from ..result import Result, result
from ..views import Column, Layout, Row

_KINDS = {
    "projections": "projection",
    "life_tables": "life table",
    "populations": "population",
    "reforms": "reform model",
}
_NAMES = {
    "projection": "Projections (--data)",
    "life table": "Life tables (--table)",
    "population": "Populations (--population)",
    "reform model": "Reform models (--reform-model)",
    "scenario": "Scenarios (--scenario)",
}


def _source(row: Row) -> str:
    filled = f". Interpolated: {row['interpolated']}" if row["interpolated"] else ""
    return f"{row['source']}{filled}"


_LAYOUT = Layout(
    "Bundled data",
    [
        Column("name", "Name"),
        Column("description", "What it is", prose=True),
        Column("source", "Source", cell=_source, prose=True),
    ],
    split=Column("kind", names=_NAMES),
)


@command("countries")
def list_bundled(what: Annotated[str | None, Flag("[WHAT]", positional=True)] = None) -> Result:
    """The bundled projections, life tables, populations and scenarios, or another list.

    Args:
        what: countries, for those that --population knows.

    Returns:
        kind, name, description, source and interpolated. Another list has name, what and example.
    """
    return _inputs() if what is None else _LISTS[choice("the list", what, _LISTS)]()


def _inputs() -> Result:
    rows = [
        (kind, name, entry["title"], entry["source"], entry.get("interpolated", ""))
        for section, kind in _KINDS.items()
        for name, entry in catalog()[section].items()
    ]
    for name, path in scenario_files().items():
        source = re.findall(r"# Source: (.*?)\.(?: Add |\n)", path.read_text(encoding="utf-8"))[0]
        rows.append(("scenario", name, trusted_yaml(path)["title"], source, ""))
    columns = ("kind", "name", "description", "source", "interpolated")
    return result([dict(zip(columns, row, strict=True)) for row in rows]).shown(_LAYOUT)


def _countries() -> Result:
    from ..readers.countries import CREDIT, GULF_STATES, country_names

    rows = []
    for code, name in country_names().items():
        people = ", population: nationals.csv" if code in GULF_STATES else ""
        rows.append({"name": code, "what": name, "example": f"{{country: {code}{people}}}"})
    notes = [
        f"Source: {CREDIT}.",
        f"{', '.join(GULF_STATES)} need your own table of people: most of their workers leave.",
    ]
    layout = Layout("Countries (--population)", [Column("name", "Code"), Column("what", "Country")])
    return result(rows, notes=notes).shown(layout)


_LISTS = {"countries": _countries}
