"""The one shape of a result: a tidy table, and the words that go with it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from .base import PAYROLL, TAX_BASE, Base, common_base
from .ledger import Array
from .remarks import Remark, Topic, merged
from .views import Chart, Layout

# The columns that tell compared results apart.
COMPARED = ("scenario", "data")
UNSTATED_UNIT = "the data's unit"


@dataclass(frozen=True)
class Source:
    """An input of a result."""

    name: str
    source: str = ""
    fund: str = ""
    unit: str = ""
    base: str = "payroll"
    is_reformed: bool = field(default=False, compare=False)
    has_tax_base: bool = field(default=False, compare=False)


@dataclass
class Result:
    """An engine gives the table and its words, and the command adds the rest.

    `subtitle` gives the settings, `findings` the answer in words, `notes` how it was reached and
    `warnings` why to doubt it. `files` has the SHA-256 of each file read. `format` is the one that
    a scenario asks for. A terminal gets `digest` in place of a long table. People are shown
    `table_to_read` if there is one: it has rows that the CSV of a release lacked. A chart draws
    `series` if there is one. `money` names the unit of amounts, where it is not the sources', and
    `prices` their year.
    """

    table: pd.DataFrame
    subtitle: str = ""
    findings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    table_to_read: pd.DataFrame | None = None
    series: pd.DataFrame | None = None
    sources: list[Source] = field(default_factory=list)
    scenario: str = ""
    money: str = ""
    prices: str = ""
    files: dict[str, str] = field(default_factory=dict)
    layout: Layout = field(default_factory=lambda: Layout("", ()))
    chart: Chart | None = None
    format: str | None = None
    digest: "Result | None" = None
    failed: bool = False

    @property
    def remarks(self) -> dict[str, list[str]]:
        """The three kinds of remark, by their public names."""
        return {"findings": self.findings, "notes": self.notes, "warnings": self.warnings}

    @property
    def rows_to_read(self) -> pd.DataFrame:
        """The rows that a terminal or a page shows."""
        return self.table if self.table_to_read is None else self.table_to_read

    @property
    def is_reformed(self) -> bool:
        """Whether any of its projections holds a change to the law."""
        return any(source.is_reformed for source in self.sources)

    @property
    def tax_base(self) -> Base:
        """What tax rates are a percent of: the base, unless a reform gives the tax its own."""
        has_own = any(source.has_tax_base for source in self.sources)
        return TAX_BASE if has_own and self.base is PAYROLL else self.base

    @property
    def base(self) -> Base:
        """What rates are a percent of."""
        return common_base(source.base for source in self.sources)

    def said_on(self, *topics: Topic) -> list[str]:
        """Its findings on any of those topics."""
        return [text for text in self.findings if Remark.of(text).topic in topics]

    def shown(self, layout: Layout, chart: Chart | None = None) -> "Result":
        """The result with its layout and chart."""
        return replace(self, layout=layout, chart=chart)


def result(
    data: Mapping[str, Any] | Sequence[Mapping[str, Any]] | pd.DataFrame,
    *,
    whole: Iterable[str] = (),
    subtitle: str = "",
    prices: str = "",
    findings: Iterable[str] = (),
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
) -> Result:
    """A result from columns or rows. `whole` names integer columns that may have no value."""
    table = pd.DataFrame(list(data) if isinstance(data, Sequence) else dict(data.items()))
    for column in whole:
        table[column] = table[column].astype("Int64")
    return Result(table, subtitle, list(findings), list(notes), list(warnings), prices=prices)


def padded(values: Array, length: int) -> Array:
    """Fill the years that the data cannot give with NaN."""
    return np.concatenate([values, np.full(length - len(values), np.nan)])


def fraction_warnings(**rates: float) -> list[str]:
    """Warn of rates so small that they were probably typed as fractions."""
    return [
        f"--{name.replace('_', '-')} is in percent: {rate:g} means {rate:g}%, not {100 * rate:g}%."
        for name, rate in rates.items()
        if 0 < abs(rate) < 0.2
    ]


def stack(results: Mapping[str, Result], column: str) -> Result:
    """Results as one, with their names in a first column. A remark names the one it is about."""
    first, *others = parts = list(results.values())
    if not others:
        return first
    short = short_names(results)
    findings = merged({short[name]: part.findings for name, part in results.items()})
    notes = merged({short[name]: part.notes for name, part in results.items()})
    warnings = merged({short[name]: part.warnings for name, part in results.items()})

    def joined(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
        if any("data" in table for table in tables):
            tables = [
                table if "data" in table else table.assign(data=part.sources[0].name)
                for table, part in zip(tables, parts, strict=True)
            ]
        both = pd.concat(dict(zip(results, tables, strict=True)), names=[column])
        both = both.reset_index(level=0).reset_index(drop=True)
        return both[sorted(both.columns, key=lambda name: name not in COMPARED)]

    if len(bases := dict.fromkeys(part.base.name for part in parts)) > 1:
        unlike = f"The inputs' rates are percents of {' and of '.join(bases)}, so they are unlike."
        warnings.append(unlike)
    has_more_rows = any(part.table_to_read is not None for part in parts)
    series = [part.series for part in parts if part.series is not None]
    return replace(
        first,
        table=joined([part.table for part in parts]),
        table_to_read=joined([part.rows_to_read for part in parts]) if has_more_rows else None,
        series=joined(series) if series else None,
        subtitle=" / ".join(dict.fromkeys(part.subtitle for part in parts)),
        scenario=" / ".join(dict.fromkeys(part.scenario for part in parts)),
        prices=first.prices
        if all(p.prices == first.prices for p in parts)
        else "at first-year prices",
        findings=findings,
        notes=notes,
        warnings=warnings,
        sources=[source for part in parts for source in part.sources],
    )


def short_names(names: Iterable[str]) -> dict[str, str]:
    """The shortest names that still tell compared inputs apart."""
    full = list(dict.fromkeys(names))
    files = [os.path.basename(name) for name in full]
    # What follows a # is enough only among parts of one file.
    is_one_file = len({name.partition("#")[0] for name in files}) == 1
    parts = [name.rpartition("#")[2] for name in files]
    for shorter in (parts, files) if is_one_file else (files,):
        if len(set(shorter)) == len(full):
            return dict(zip(full, shorter, strict=True))
    return dict(zip(full, full, strict=True))
