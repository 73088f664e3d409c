"""What is bundled: data and scenarios, or levers, provisions or countries."""

import os
import re
from dataclasses import replace
from typing import Annotated, Any

import pandas as pd

from ssfund.core.errors import SsfundError, choice, listed
from ssfund.core.result import Result, result
from ssfund.core.views import Column, Layout, Row
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.reading.bundled import catalog, scenario_files, trusted_yaml
from ssfund.reforms.scenario import as_typed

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


@command("levers")
def list_bundled(
    what: Annotated[str | None, Flag("WHAT", positional=True)] = None,
    *,
    data: Annotated[str | os.PathLike[str] | None, Flag("NAME|FILE")] = None,
) -> Result:
    """The bundled projections, life tables, populations and scenarios, or another list.

    Args:
        what: levers or provisions, for --change and score; or countries, for --population.
        data: For levers: a projection, to whose first year the examples are moved.

    Returns:
        kind, name, description, source and interpolated. Another list has name, what and example.
        That of levers adds works_on, takes_who, group and title.
    """
    chosen = None if what is None else choice("the list", what, ["levers", *_LISTS])
    if chosen == "levers":
        return _levers(data)
    if data is not None:
        raise SsfundError("is only for 'ssfund list levers'", about="--data")
    return _inputs() if chosen is None else _LISTS[chosen]()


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
    note = "See also 'ssfund list levers', 'ssfund list provisions' and 'ssfund list countries'."
    rows_by_name = [dict(zip(columns, row, strict=True)) for row in rows]
    return result(rows_by_name, notes=[note]).shown(_LAYOUT)


def _levers(data: str | os.PathLike[str] | None) -> Result:
    from ssfund.inputs.examples import example_for
    from ssfund.inputs.inputs import load_case
    from ssfund.reforms.levers.change import WHO, Change, Group, Needs
    from ssfund.reforms.levers.registry import CHANGES

    works_on = {
        Needs.NOTHING: "Any data that has what they change",
        Needs.POPULATION: "US law, or a scheme in any country",
        Needs.US_LAW: "US law",
        Needs.SCHEME: "A scheme in any country, as with --data jp2024",
    }
    only = {
        Needs.POPULATION: " It needs US law or a country's scheme.",
        Needs.US_LAW: " It needs US law.",
        Needs.SCHEME: " It needs a country's scheme, as jp2024 has.",
    }

    case = None if data is None else load_case(data, {})

    def example(kind: type[Change]) -> str:
        if case is None:
            return kind.example
        written = example_for(kind, case).written()[kind.key]
        return as_typed(written, lambda value: str(value).removesuffix(".0"))

    def row(kind: type[Change]) -> dict[str, Any]:
        return {
            "name": kind.key,
            "what": kind.about,
            "example": f"{kind.key}: {example(kind)}",
            "works_on": works_on[kind.needs],
            "takes_who": kind.takes_who,
            "group": str(kind.group),
            "title": kind.title,
        }

    def explained(row: Row) -> str:
        return f"{row['what']}.{only.get(CHANGES[row['name']].needs, '')}\n{row['example']}"

    rows = [row(kind) for needs in works_on for kind in CHANGES.values() if kind.needs is needs]
    by_group = [row(kind) for group in Group for kind in CHANGES.values() if kind.group is group]
    findings = [
        'Score one with: ssfund score "cola: {2027: -0.3}". Any other command takes it after '
        "--change.",
        "A schedule, {year: value}, is linear between its years and held after the last.",
        f"On US law, a lever on benefits may be for some of {listed(WHO)}: "
        '"cola: {2027: -0.3, who: [retired]}".',
    ]
    columns = [
        Column("title", "Lever"),
        Column("what", "What it does, and an example", cell=explained, prose=True),
    ]
    found = result(rows, findings=findings).shown(Layout("Levers", columns, split=Column("group")))
    return replace(found, table_to_read=pd.DataFrame(by_group))


def _provisions() -> Result:
    from ssfund.reading.scenarios.provisions import provisions

    rows = [
        {"name": name, "what": each.description, "example": name, "sets": each.lever}
        for name, each in sorted(provisions().items(), key=lambda item: item[0][0])
    ]
    findings = ["Score them with: ssfund score E2.1 C1.4. Any other command takes --change E2.1."]
    columns = [Column("name", "Name"), Column("what", "What it does", prose=True)]
    layout = Layout("Provisions that SSA's actuaries scored on the 2026 report", columns)
    return result(rows, findings=findings).shown(layout)


def _countries() -> Result:
    from ssfund.reading.models.countries import CREDIT, GULF_STATES, country_names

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


_LISTS = {"provisions": _provisions, "countries": _countries}
