"""What is bundled."""

import re

import pandas as pd

from ..readers.bundled import catalog, scenario_files, trusted_yaml
from ..result import result
from .command import command

_KINDS = {"projections": "projection", "life_tables": "life table", "populations": "population"}


@command
def list_bundled() -> pd.DataFrame:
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
    return result("list", [dict(zip(columns, row, strict=True)) for row in rows])
