"""A report's page, from the other commands' own results."""

import os
from collections.abc import Mapping
from contextlib import suppress

from ssfund.core.base import PAYROLL, Base
from ssfund.core.errors import SsfundError
from ssfund.core.remarks import Remark
from ssfund.inputs.answers import given_reserve
from ssfund.inputs.command import digests
from ssfund.inputs.populations import population_source
from ssfund.output.page import Page, Section
from ssfund.output.text import sources
from ssfund.reading.bundled import shown_path
from ssfund.reforms.levers.scored import Provision
from ssfund.reforms.scenario import as_typed

from . import brief, sections
from .figures import key_figures
from .runs import NOW, REFORM, Runs


def _method(base: Base) -> list[str]:
    return [
        "The fund ratio is the fund at the start of a year, in percent of that year's outgo. "
        "Solvent means that no year ends in debt. Sustainable means solvent, with a fund ratio "
        "that does not fall at the horizon.",
        "The actuarial balance is the opening fund and income, less outgo and a final fund ratio "
        f"of 100%, as present values in percent of {base.yardstick}.",
        f"Income is {base.tax}, any tax on benefits and other income. The fund earns each year's "
        "yield, and after depletion is a debt at that yield. A tax rise is in "
        + ("points of the tax base." if base is PAYROLL else f"percent of {base.name}."),
        "The flat fund ratio and infinite-horizon measures are Lee and Yamagata's (2000). Random "
        "futures follow Lee and Tuljapurkar's design. The models supply only departures from the "
        "data.",
    ]


def page(runs: Runs, invocation: str, files: Mapping[str, bytes]) -> Page:
    """The whole report. `files` is the recording of what the runs read."""
    # The sensitivities come last, as they push the central run's cells out of the models' cache.
    brief_warnings = brief.warnings(runs)
    headline = brief.headline(runs)
    caveat = brief.apart(runs)
    first_page = brief.brief(runs)
    detail = sections.sections(runs)
    hashes = digests(files)
    bundled = digests({path: data for path, data in files.items() if shown_path(path) != path})
    return Page(
        title=_title(runs),
        figures={side: key_figures(runs, side) for side in runs.subjects},
        headline=headline,
        caveat=caveat,
        facts=facts(runs),
        brief=first_page,
        brief_warnings=brief_warnings,
        sections=detail,
        warnings=_each_once(detail, "warnings"),
        notes=_each_once(detail, "notes"),
        method=_method(runs.base),
        sources=_sources(runs),
        invocation=invocation,
        digests={name: sha for name, sha in hashes.items() if name not in bundled},
        bundled=bundled,
    )


def _title(runs: Runs) -> str:
    p, scenario = runs.data, runs.sides[runs.subjects[0]].scenario
    name = p.fund or os.path.basename(p.name)
    if len(runs.reforms) > 1:
        return f"{len(runs.reforms)} reforms of {name}"
    if scenario.title:
        return f"{scenario.title}, amended" if scenario.added else scenario.title
    return f"A reform of {name}" if runs.reforms else f"The outlook for {name}"


def facts(runs: Runs) -> list[str]:
    """The data, its unit, and any assumptions that are not its own."""
    found, scenario = sources(runs.summary(NOW)), runs.sides[NOW].scenario
    moved = [
        f"{name.replace('_', ' ')} {as_typed(value)}"
        for name, value in scenario.assumptions.moved.items()
    ]
    if scenario.interest_rate is not None:
        moved.append(f"interest {scenario.interest_rate:g}%")
    if scenario.other_income_follows:
        follows = "outgo" if scenario.other_income_follows == "outgo" else runs.base.name
        moved.append(f"that other income follows {follows}")
    if scenario.first_year and runs.data.source:
        moved.append(f"a valuation in {scenario.first_year}")
    if reserve := given_reserve(runs.sides[NOW]):
        moved.append(reserve)
    return [*found, f"Every figure assumes {'; '.join(moved)}"] if moved else found


def _sources(runs: Runs) -> list[str]:
    p, models = runs.data, runs.sides[NOW].models
    found = [f"{p.name}: {p.source or 'the figures of whoever made this report'}."]
    if models.has_population:
        with suppress(SsfundError):  # the sections that need it give the reason
            found.append(f"Population model: {population_source(models.population)}.")
    if models.has_law:
        with suppress(SsfundError):
            found.append(f"Reform model: {models.law.source}.")
    changes = (change for case in runs.reforms.values() for change in case.scenario.changes)
    if any(isinstance(change, Provision) for change in changes):
        found.append("Provisions: SSA's Office of the Chief Actuary.")
    return list(dict.fromkeys(found))


def _each_once(sections: list[Section], kind: str) -> list[str]:
    """Every remark of a kind, once. One that a single section makes has that section's title."""
    titles_of: dict[Remark, set[str]] = {}
    for section in sections:
        for found in (*section.tables, *section.charts):
            for remark in map(Remark.of, found.remarks[kind]):
                # The page is about the reform, so a remark on it needs no subject.
                own = remark.but(subject="") if remark.subject == REFORM else remark
                titles_of.setdefault(own, set()).add(section.title)
    remarks = []
    for remark, titles in titles_of.items():
        if remark.subject == NOW and remark.but(subject="") in titles_of:
            continue
        remarks.append(f"{titles.pop()}: {remark}" if len(titles) == 1 else str(remark))
    return remarks
