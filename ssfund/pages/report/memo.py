"""A report's page, from the other commands' own results."""

import os
from collections.abc import Mapping
from dataclasses import replace

from ssfund.inputs.command import digests
from ssfund.output.page import Page, Section
from ssfund.output.text import sources
from ssfund.reading.bundled import catalog
from ssfund.reforms.levers.scored import Provision
from ssfund.reforms.scenario import as_typed

from . import brief, sections
from .runs import NOW, REFORM, Runs

_METHOD = (
    "The fund ratio is the fund at the start of a year, in percent of that year's outgo. Solvent "
    "means that no year ends in debt. Sustainable means solvent, with a fund ratio that does not "
    "fall at the horizon.",
    "The actuarial balance is the opening fund and income, less outgo and a final fund ratio of "
    "100%, as present values in percent of current-law payroll.",
    "Income is payroll tax, any tax on benefits and other income. The fund earns each year's "
    "yield, and after depletion is a debt at that yield. A tax rise is in points of the tax base.",
    "The flat fund ratio and infinite-horizon measures are Lee and Yamagata's (2000). Random "
    "futures follow Lee and Tuljapurkar's design. The models supply only departures from the data.",
)


def page(runs: Runs, invocation: str, files: Mapping[str, bytes]) -> Page:
    """The whole report. `files` is the recording of what the runs read."""
    # The sensitivities come last, as they push the central run's cells out of the models' cache.
    doubts, verdict, first = brief.doubts(runs), brief.headline(runs), brief.brief(runs)
    detail = sections.sections(runs)
    hashes = digests(files)
    bundled = {name: sha for name, sha in hashes.items() if name.startswith("ssfund: ")}
    return Page(
        title=_title(runs),
        headline=verdict,
        facts=facts(runs),
        brief=first,
        doubts=doubts,
        sections=detail,
        warnings=_said(detail, "warnings"),
        notes=_said(detail, "notes"),
        method=[runs.worded(text) for text in _METHOD],
        sources=_sources(runs, hashes),
        invocation=invocation,
        digests={name: sha for name, sha in hashes.items() if name not in bundled},
        bundled=bundled,
    )


def _title(runs: Runs) -> str:
    p, scenario = runs.case.loaded, runs.sides[runs.subjects[0]]
    name = p.fund or os.path.basename(p.name)
    if len(runs.reforms) > 1:
        return f"{len(runs.reforms)} reforms of {name}"
    if scenario.title:
        return f"{scenario.title}, amended" if scenario.added else scenario.title
    return f"A reform of {name}" if runs.reforms else f"The outlook for {name}"


def facts(runs: Runs) -> list[str]:
    """The data, its unit, and any assumptions that are not its own."""
    found, scenario = sources(replace(runs.summary(NOW), scenario="")), runs.sides[NOW]
    moved = [
        f"{name.replace('_', ' ')} {as_typed(value)}"
        for name, value in scenario.assumptions.moved.items()
    ]
    if scenario.interest_rate is not None:
        moved.append(f"interest {scenario.interest_rate:g}%")
    if scenario.other_income_follows:
        moved.append(f"that other income follows {runs.worded(scenario.other_income_follows)}")
    if scenario.first_year and runs.case.loaded.source:
        moved.append(f"a valuation in {scenario.first_year}")
    if runs.case.given_reserve:
        moved.append(runs.case.given_reserve)
    return [*found, f"Every figure assumes {'; '.join(moved)}"] if moved else found


def _sources(runs: Runs, files: Mapping[str, str]) -> list[str]:
    p = runs.case.loaded
    found = [f"{p.name}: {p.source or 'the figures of whoever made this report'}."]
    for section, kind in (("populations", "Population"), ("reforms", "Reform")):
        read = (e for e in catalog()[section].values() if any(f.endswith(e["file"]) for f in files))
        found += [f"{kind} model: {entry['source']}." for entry in read]
    if any(isinstance(c, Provision) for s in runs.reforms.values() for c in s.changes):
        found.append("Provisions: SSA's Office of the Chief Actuary.")
    return list(dict.fromkeys(found))


def _said(parts: list[Section], kind: str) -> list[str]:
    """Every remark once. One that a single section makes has that section's title."""
    where: dict[str, list[str]] = {}
    for section in parts:
        for found in (*section.tables, *section.charts):
            for text in found.remarks[kind]:
                where.setdefault(text.removeprefix(f"{REFORM}: "), []).append(section.title)
    return [
        f"{titles[0]}: {text}" if len(set(titles)) == 1 else text
        for text, titles in where.items()
        if not (text.startswith(f"{NOW}: ") and text.removeprefix(f"{NOW}: ") in where)
    ]
