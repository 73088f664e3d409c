"""Tables that `project` wrote. They hold all of a projection, and may hold several."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import AMOUNTS, Changed, Projection, with_note
from ssfund.core.result import COMPARED
from ssfund.fund.accounts import Accounts
from ssfund.reading.grid import is_blank
from ssfund.reading.tables.table import Table

from .columns import How, Loaded
from .table import as_asked, from_table

# Every release wrote these.
_ALWAYS = {"payroll", "income", "outgo", "interest", "reserve_start", "reserve_end", "fund_ratio"}
_FACTS = ("tax_timing", "benefit_tax_timing", "base", "other_income_follows")
_CHANGES = ("outgo_steps", "transfer_share", "equity_share", "equity_risk")
# A spreadsheet may save as few as nine digits.
_ROUNDING = 1e-7


def is_saved(table: Table) -> bool:
    """Whether a table has the headers that `project` writes."""
    return _by_header(table).columns.keys() >= _ALWAYS


def _by_header(table: Table) -> Table:
    """The table with each column that has something in it under its own header."""
    entries = (*table.columns.values(), *table.unused)
    own = replace(table, columns={e[1].text: e for e in entries}, unused=[], notes=[])
    own.columns["year"] = table.columns["year"]
    own.set_aside(
        *(c for c in own.columns if c not in _ALWAYS and all(map(is_blank, own.cells(c))))
    )
    return own


def compared(table: Table, name: str) -> dict[str, Table]:
    """Each input or scenario that stands in a saved table, by its name."""
    own, rows = _by_header(table), dict[str, list[int]]()
    labels = [own.cells(column) for column in COMPARED if column in own]
    for index, label in enumerate(zip(*labels, strict=True)):
        rows.setdefault(", ".join(map(str, label)), []).append(index)
    if len(rows) < 2 or len(set(table.keys)) == len(table.keys):
        return {name: table}
    return {f"{name}#{label}": table.only(kept).copied() for label, kept in rows.items()}


def read(table: Table, name: str, how: How) -> Loaded:
    """One saved projection, under what the user said."""
    p = None if how.columns and how.strict else _as_written(table, name)
    if p is None:
        return _as_any_table(table, name, how)
    return Loaded(as_asked(p, how))


def _as_written(table: Table, name: str) -> Projection | None:
    """The very projection that was saved, unless its columns no longer follow from each other."""
    own = _by_header(table).sorted()
    if not own.columns.keys() >= {*_FACTS, "interest_rate", "deflator"}:
        return None
    with suppress(SsfundError), np.errstate(all="ignore"):
        prices = own.numbers("deflator")
        series: dict[str, Any] = {
            column: own.numbers(column) * (1 if column == "cpi" else prices)
            for column in AMOUNTS
            if column in own
        }
        if np.array_equal(series.get("tax_base", []), series["payroll"]):
            del series["tax_base"]
        opening, closing = (own.numbers(f"reserve_{end}") * prices for end in ("start", "end"))
        p = Projection(
            own.keys[0],
            interest_rate=own.numbers("interest_rate"),
            reserve=float(opening[0]),
            name=name,
            _changed=_changes(own, own.keys[0]),
            **series | _facts(own),
        )
        fund, slack = Accounts.of(p).fund, _ROUNDING * (p.outgo.sum() + np.abs(closing).max())
        paying = own.only(np.flatnonzero(p.payroll > 0).tolist())
        costs = paying.numbers("cost_rate") * paying.numbers("payroll") if "cost_rate" in own else 0
        if (
            own.keys == p.years.tolist()
            and np.allclose([fund[:-1], closing[:-1]], opening[1:], 0, slack)
            and abs(fund[-1] - closing[-1]) <= slack
            and np.allclose(costs, 100 * paying.numbers("outgo"), 10 * _ROUNDING, 0)
        ):
            return with_note(p, "This is a table that 'project' wrote, read as it was saved.")
    return None


def _facts(own: Table) -> dict[str, Any]:
    first = own.only([0])
    return {
        fact: float(first.numbers(fact)[0]) if "timing" in fact else first.cells(fact)[0]
        for fact in _FACTS
        if fact in own
    }


def _changes(own: Table, first_year: int) -> Changed | None:
    if not own.columns.keys() >= set(_CHANGES):
        return None
    own.refuse(own.numbers("outgo_steps") <= 0, "outgo_steps", "it must be above zero")
    ends = str(own.cells("phasing_in")[0]) if "phasing_in" in own else ""
    settling = tuple((n, int(year)) for n, year in re.findall(r"(.+?) to (\d{1,4})(?:; |$)", ends))
    years = range(first_year, own.keys[-1] + 1)
    steps, transfers, equities, risk = (
        np.interp(years, own.keys, own.numbers(c)) for c in _CHANGES
    )
    return Changed(first_year, steps, transfers / 100, equities / 100, risk[0] / 100, settling)


def _as_any_table(table: Table, name: str, how: How) -> Loaded:
    """A saved table that was edited, or that an earlier release wrote, with all the checks."""
    own = _by_header(table).sorted()
    if "deflator" in own:
        cause = (
            "the table is at constant prices, and was changed; save it without --constant-dollars"
        )
        own.refuse(own.numbers("deflator") != 1, "deflator", cause)
    known = {*_FACTS, *_CHANGES, "phasing_in", "deflator", "tax_rate", "payable", "fund_ratio"}
    table = replace(table, unused=[entry for entry in table.unused if entry[1].text not in known])
    p, traces = from_table(table, name, how)
    p = replace(p, _changed=_changes(own, p.first_year), **_facts(own))
    if "deflator" not in own and p.benefit_tax is None and p.other_income is None:
        p = _split_income(p, own.only(i for i, year in enumerate(own.keys) if year >= p.first_year))
    if "deflator" not in own and _is_deflated(own):
        warning = (
            "This table seems to have been saved with --constant-dollars by an earlier release, "
            "so its yields are too high for its amounts. Save it again with 'ssfund project'."
        )
        p = replace(p, warnings=(warning, *p.warnings))
    return Loaded(p, traces)


def _is_deflated(own: Table) -> bool:
    """At constant prices a year opens with a little less than the one before closed with."""
    with suppress(SsfundError), np.errstate(all="ignore"):
        shrinking = own.numbers("reserve_end")[:-1] / own.numbers("reserve_start")[1:]
        return len(own.keys) > 2 and bool(1.002 < np.median(shrinking) < 1.5)
    return False


def _split_income(p: Projection, own: Table) -> Projection:
    """Earlier releases left out the parts of income. The tax rate, if there, gives their sum."""
    lead, again = "An earlier release saved this table", "Save it again with 'ssfund project'."
    warning = (
        f"{lead}, without the parts of income. All of it counts as payroll tax, so tax rates are "
        f"too high if there is a tax on benefits. {again}"
    )
    if p.income is not None and p.tax_base is not None and own.keys == p.years.tolist():
        with suppress(SsfundError, KeyError):
            taxed = p.tax_base > 0
            rest: Array = p.income.copy()
            rates = own.only(np.flatnonzero(taxed).tolist()).numbers("tax_rate")
            rest[taxed] -= rates / 100 * p.tax_base[taxed]
            if (np.abs(rest) <= 1e-3 * p.income).all():
                return p
            p = replace(p, other_income=np.maximum(rest, 0))
            warning = (
                f"{lead}. What income has beyond its tax_rate counts as other income that follows "
                f"payroll, though it may be a tax on benefits or a subsidy. {again}"
            )
    return replace(p, warnings=(*p.warnings, warning))
