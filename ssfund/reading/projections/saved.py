"""Tables that `project` wrote. They hold all of a projection, and may hold several."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import AMOUNTS, Changed, Projection, tax_base_of, with_note
from ssfund.core.result import COMPARED
from ssfund.fund.accounts import Accounts
from ssfund.reading.grid import is_blank
from ssfund.reading.tables.table import CellError, Table

from .flows import own_tax_base
from .options import ReadingOptions, with_options
from .saved_layout import by_header
from .stages import Loaded, read_all_columns

_FACTS = ("tax_timing", "benefit_tax_timing", "base", "other_income_follows")
_CHANGES = ("outgo_steps", "transfer_share", "equity_share", "equity_risk")
# A spreadsheet may save as few as nine digits.
_ROUNDING = 1e-7


def read_saved(table: Table, name: str, options: ReadingOptions) -> list[Loaded]:
    """Read each projection in a saved table, under the user's options."""
    projections = []
    for own_name, rows in _compared(table, name).items():
        is_renamed = options.columns and options.strict
        p = None if is_renamed else _as_written(by_header(rows).sorted(), own_name)
        if p is None:
            projections.append(_as_any_table(rows, own_name, options))
        else:
            projections.append(Loaded(with_options(p, options)))
    return projections


def _compared(table: Table, name: str) -> dict[str, Table]:
    """Split a saved table into its compared inputs or scenarios, by name."""
    saved = by_header(table)
    rows: dict[str, list[int]] = {}
    labels = [saved.cells(column) for column in COMPARED if column in saved]
    for index, label in enumerate(zip(*labels, strict=True)):
        rows.setdefault(", ".join(map(str, label)), []).append(index)
    if len(rows) < 2 or len(set(table.keys)) == len(table.keys):
        return {name: table}
    return {f"{name}#{label}": table.only(kept) for label, kept in rows.items()}


def _as_written(saved: Table, name: str) -> Projection | None:
    """Rebuild the projection that was saved; None if its columns no longer fit each other."""
    if not saved.columns.keys() >= {*_FACTS, "interest_rate", "deflator"}:
        return None
    try:
        with np.errstate(all="ignore"):
            p = _from_columns(saved, name)
            is_unchanged = _gives_columns(p, saved)
    except SsfundError:
        return None  # a cell was edited, and the checks on any table will say which
    if not is_unchanged:
        return None
    return with_note(p, "This is a table that 'project' wrote, read as it was saved.")


def _from_columns(saved: Table, name: str) -> Projection:
    prices = saved.numbers("deflator")
    series: dict[str, Any] = {
        column: saved.numbers(column) * (1 if column == "cpi" else prices)
        for column in AMOUNTS
        if column in saved
    }
    series["tax_base"] = own_tax_base(series.get("tax_base"), series["payroll"])
    return Projection(
        saved.keys[0],
        interest_rate=saved.numbers("interest_rate"),
        reserve=float(saved.numbers("reserve_start")[0] * prices[0]),
        name=name,
        funded_ratios=_funded_ratios(saved),
        _changed=_changes(saved, saved.keys[0]),
        **series | _facts(saved),
    )


def _gives_columns(p: Projection, saved: Table) -> bool:
    """Whether a projection has the table's years, and gives its reserves and cost rates."""
    prices = saved.numbers("deflator")
    opening = saved.numbers("reserve_start") * prices
    closing = saved.numbers("reserve_end") * prices
    fund = Accounts.of(p).fund
    room = _ROUNDING * (p.outgo.sum() + np.abs(closing).max())
    paying = saved.only(np.flatnonzero(p.payroll > 0).tolist())
    costs = paying.numbers("cost_rate") * paying.numbers("payroll") if "cost_rate" in saved else 0
    return bool(
        saved.keys == p.years.tolist()
        and np.allclose([fund[:-1], closing[:-1]], opening[1:], 0, room)
        and abs(fund[-1] - closing[-1]) <= room
        and np.allclose(costs, 100 * paying.numbers("outgo"), 10 * _ROUNDING, 0)
    )


def _funded_ratios(saved: Table) -> tuple[tuple[int, float], ...]:
    name = "funded_ratio_end"
    if name not in saved:
        return ()
    given = saved.only(k for k, cell in enumerate(saved.cells(name)) if not is_blank(cell))
    return tuple(zip(given.keys, given.numbers(name).tolist(), strict=True))


def _facts(saved: Table) -> dict[str, Any]:
    first = saved.only([0])
    return {
        fact: float(first.numbers(fact)[0]) if "timing" in fact else first.cells(fact)[0]
        for fact in _FACTS
        if fact in saved
    }


def _changes(saved: Table, first_year: int) -> Changed | None:
    if not saved.columns.keys() >= set(_CHANGES):
        return None
    saved.refuse(saved.numbers("outgo_steps") <= 0, "outgo_steps", "it must be above zero")
    ends = str(saved.cells("phasing_in")[0]) if "phasing_in" in saved else ""
    phase_in_ends = tuple(
        (n, int(year)) for n, year in re.findall(r"(.+?) to (\d{1,4})(?:; |$)", ends)
    )
    years = range(first_year, saved.keys[-1] + 1)
    steps, transfers, equities, risk = (
        np.interp(years, saved.keys, saved.numbers(c)) for c in _CHANGES
    )
    return Changed(first_year, steps, transfers / 100, equities / 100, risk[0] / 100, phase_in_ends)


def _as_any_table(table: Table, name: str, options: ReadingOptions) -> Loaded:
    """Read, with every check, a saved table that was edited or that an earlier release wrote."""
    saved = by_header(table).sorted()
    if "deflator" in saved:
        cause = (
            "the table is at constant prices, and was changed; save it without --constant-dollars"
        )
        saved.refuse(saved.numbers("deflator") != 1, "deflator", cause)
    known = {*_FACTS, *_CHANGES, "phasing_in", "deflator", "tax_rate", "payable", "fund_ratio"}
    table = replace(table, unused=[c for c in table.unused if c.label.text not in known])
    p, traces, checks, *_ = read_all_columns(table, name, options)
    p = replace(p, _changed=_changes(saved, p.first_year), **_facts(saved))
    if "deflator" not in saved and p.benefit_tax is None and p.other_income is None:
        p = _split_income(p, saved.from_key(p.first_year))
    if "deflator" not in saved and _is_deflated(saved):
        warning = (
            "This table seems to have been saved with --constant-dollars by an earlier release, "
            "so its yields are too high for its amounts. Save it again with 'ssfund project'."
        )
        p = replace(p, warnings=(warning, *p.warnings))
    return Loaded(p, traces, checks)


def _is_deflated(saved: Table) -> bool:
    """Whether years open with a little less than the last closed with, as at constant prices."""
    try:
        closing, opening = saved.numbers("reserve_end"), saved.numbers("reserve_start")
    except CellError:
        return False
    with np.errstate(all="ignore"):
        return len(saved.keys) > 2 and bool(1.002 < np.median(closing[:-1] / opening[1:]) < 1.5)


def _split_income(p: Projection, saved: Table) -> Projection:
    """Recover other income from the tax rate, in a table that an earlier release saved."""
    rest = _beyond_tax_rate(p, saved)
    if rest is None or p.income is None:
        warning = (
            "An earlier release saved this table, without the parts of income. All of it counts as "
            "payroll tax, so tax rates are too high if there is a tax on benefits."
        )
    elif (np.abs(rest) <= 1e-3 * p.income).all():
        return p
    else:
        p = replace(p, other_income=np.maximum(rest, 0))
        warning = (
            "An earlier release saved this table. What income has beyond its tax_rate counts as "
            "other income that follows payroll, though it may be a tax on benefits or a subsidy."
        )
    return replace(p, warnings=(*p.warnings, f"{warning} Save it again with 'ssfund project'."))


def _beyond_tax_rate(p: Projection, saved: Table) -> Array | None:
    """Take the payroll tax off income, shape (years,); None if no tax rate fits that income."""
    if p.income is None or "tax_base" not in saved:
        return None
    if "tax_rate" not in saved or saved.keys != p.years.tolist():
        return None
    tax_base = tax_base_of(p)
    taxed = tax_base > 0
    try:
        rates = saved.only(np.flatnonzero(taxed).tolist()).numbers("tax_rate")
    except CellError:
        return None
    rest: Array = p.income.copy()
    rest[taxed] -= rates / 100 * tax_base[taxed]
    return None if (rest > p.income).any() else rest
