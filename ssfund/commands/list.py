"""The bundled projections, life tables and scenarios, with their sources."""

import re

from ..api.command import command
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


@command("--format csv")
def list_bundled() -> Result:
    """The bundled projections, life tables, populations and scenarios.

    Returns:
        kind, name, description, source and interpolated.
    """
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
