"""Which columns a title's or a footnote's "percent of GDP", or of payroll, is the unit of.

Its words say which columns it may cover, and their numbers whether it does: an amount grows with
its base, and a percent does not.
"""

import re

import numpy as np

from ssfund.core.errors import quoted
from ssfund.core.ledger import Array
from ssfund.reading.tables.labels import read_label
from ssfund.reading.tables.table import Table, whole_of
from ssfund.reading.tables.titles import Clause, clauses

from .base import flow_columns, has_gdp, is_percent, payroll_is_gdp
from .columns import FLOWS, OUTGO, RATE_OF, RATES, RESERVES
from .options import ReadingOptions

# The words by which a title names a kind of column. One that names none is about them all.
_KINDS = {
    "outgo": "cost|expen|outgo|outlay|outflow|spending|benefit|flows",
    "income": "(?<!investment )(?<!interest )income|revenue|contribution|receipt|inflow|flows",
    "interest": "interest|investment|income|revenue",
    "reserve": "reserve|asset|fund balance",
    "rate": "^(all )?rates",
    "payroll": "payroll|wage|earning",
    "other": r"gdp|rates?\b|ratio|yield|return|growth|inflation|debt|deficit",
}
_OTHERS = {"payroll": "payroll", "tax_base": "payroll", "interest": "interest"}
_OTHERS |= {"investment_income": "interest"} | dict.fromkeys(RESERVES, "reserve")
# Larger numbers than these are amounts, whatever a title says. A flow's limit goes by its base.
MOST_FLOW, MOST_RESERVE = 100, 300
_MOST = {"GDP": 50, "payroll": MOST_FLOW, "interest": MOST_RESERVE, "reserve": MOST_RESERVE}
# Few schemes cost less of payroll than this, or hold more years of outgo.
_LEAST_COST, _MOST_YEARS = 0.015, 30


def apply_captions(table: Table, options: ReadingOptions) -> None:
    """Give a title's percent to the columns that are in it, and warn of those in doubt."""
    _apply_unit_line(table)
    captions = list(clauses([*table.titles, *table.footnotes]))
    flows = [column for column in flow_columns(table) if _lacks_unit(table, column)]
    share = next((c for flow in flows if (c := _clause_about(captions, flow)) and c.of), None)
    if share is None:
        _warn_of_mention(table)
    elif covered := _columns_in_percent(
        table, share, _flows_named(table, captions, share, flows), options
    ):
        for column in covered:
            if _clause_about(captions, column) is None and column in (*FLOWS, *RATES):
                _warn(table, share, column, "and {} was taken to be in it too")
            _apply(table, share, column)
    else:
        share = None
    for column in (c for c in _OTHERS if c in table and _lacks_unit(table, c)):
        if column != "payroll" and not (column == "interest" and is_percent(table, column)):
            _apply_to_other(table, column, _clause_about(captions, column), share)


def ignore_captions(table: Table) -> None:
    """Take no percent from a title or a span, and warn of each column that may be in one."""
    captions = list(clauses([*table.titles, *table.footnotes]))
    for column in (*flow_columns(table), *(c for c in RESERVES if c in table)):
        label, share = table.label(column), _clause_about(captions, column)
        if label.implied and label.to_percent:
            share = Clause("", "", False, label.of or "payroll")
        elif not _lacks_unit(table, column):
            continue
        is_small = not (_values(table, column) > _MOST.get(_kind(column), MOST_FLOW)).any()
        if share and share.of and is_small and not is_percent(table, column):
            table.warnings.append(
                f"{quoted(label.text)} was read as an amount, though the file speaks of percent; "
                f"{_way_out(table, share, column)}."
            )
    for column in table.columns:
        if table.label(column).implied:
            table.relabel(column, to_percent=None)


def _apply_unit_line(table: Table) -> None:
    """Apply a title that is just "percent of payroll" to flows that do not grow with payroll."""
    labels = {column: table.label(column) for column in flow_columns(table) if column not in RATES}
    under = [c for c, label in labels.items() if label.source == "title" and label.of == "payroll"]
    if "payroll" not in table or "outgo" not in under or "cost_rate" in table:
        return
    small = [c for c in under if not (_values(table, c) > _MOST["payroll"]).any()]
    flow = next((c for c in ("contributions", "income") if c in small), "outgo")
    values = _values(table, flow)
    if "outgo" in small and _is_steadier(values, values / _values(table, "payroll")):
        for column in dict.fromkeys((flow, "outgo")):
            _apply(table, Clause("", "", False, "payroll"), column)


def _lacks_unit(table: Table, column: str) -> bool:
    """Whether a column's own header leaves its unit, or what it is a percent of, unsaid."""
    label = table.label(column)
    if label.source == "title":
        return not label.to_percent
    return label.source == "header" and not (label.scale or (label.to_percent and label.of))


def _kind(column: str) -> str:
    return _OTHERS.get(column, "outgo" if column.startswith(("outgo", "cost")) else "income")


def _kinds(subject: str) -> set[str]:
    return {kind for kind, words in _KINDS.items() if re.search(rf"\b({words})", subject)}


def _clause_about(captions: list[Clause], column: str) -> Clause | None:
    """Find the titles' clause on a column: one that names its kind, or else one that names none."""
    own = {_kind(column), "rate"} if column in RATES else {_kind(column)}
    about = [c for c in captions if own & _kinds(c.subject)]
    about = about or [c for c in captions if not _kinds(c.subject)]
    if not about:
        return None
    best = max(about, key=lambda clause: (bool(clause.of), clause.is_exact))
    return best._replace(is_money=any(clause.is_money for clause in about))


def _values(table: Table, column: str) -> Array:
    """Read a column's numbers, shape (rows,), with NaN for zero and for any other cell."""
    values = table.numbers_or_nan(column)
    return np.where(values == 0, np.nan, values)


def _flows_named(
    table: Table, captions: list[Clause], share: Clause, flows: list[str]
) -> list[str]:
    """List the flows that could be in a title's percent: none if other columns give it."""
    small = [c for c in flows if not (_values(table, c) > _MOST[share.of]).any()]
    if "outgo" in flows and "outgo" not in small:
        return []
    shares = [
        label.text.lower()
        for _, label in table.unused
        if label.of == share.of and (label.to_percent or "/" in label.text)
    ]
    if any(_kind(column) in _kinds(header) for column in small for header in shares):
        return []
    if "payroll" in table and any(c in small and rate in table for c, rate in RATE_OF.items()):
        return []
    return [column for column in small if (_clause_about(captions, column) or share).of == share.of]


def _columns_in_percent(
    table: Table, share: Clause, flows: list[str], options: ReadingOptions
) -> list[str]:
    """List the flows that are in a title's percent, and payroll if it is too."""
    bare = [column for column in flows if not is_percent(table, column)]
    has_payroll = "payroll" in table and not payroll_is_gdp(table)
    # Percents are of payroll anyway, and a rate is so by its name.
    rates = [c for c in flows if c in RATES and (has_payroll or c == "contribution_rate")]
    if share.of == "payroll":
        flows, rates = bare, []
    if rates and has_payroll:
        _warn(table, share, rates[0], "but {} was read in percent of payroll")
    flows = [column for column in flows if column not in rates]
    if not flows:
        return []
    if has_payroll and _payroll_is_share(table, share, options):
        return [*flows, "payroll"]
    if _numbers_agree(table, share, bare, has_payroll):
        if has_payroll and not bare:
            _warn(table, share, flows[0], "so {} was not read in percent of payroll")
        return flows
    if "payroll" not in table:
        header = quoted(table.label(flows[0]).text)
        raise table.error(
            f"{quoted(share.text)} may or may not be the unit of {header}",
            advice=_way_out(table, share, flows[0]),
        )
    _warn(table, share, flows[0], "but {} was not read so")
    return []


def _payroll_is_share(table: Table, share: Clause, options: ReadingOptions) -> bool:
    payroll = _values(table, "payroll")
    if share.of != "GDP" or share.is_money or not _lacks_unit(table, "payroll"):
        return False
    if (payroll > _MOST["payroll"]).any():
        return False
    if not has_gdp(table):
        return options.growth is not None
    return bool(_is_steadier(payroll, payroll / _values(table, "gdp")))


def _numbers_agree(table: Table, share: Clause, bare: list[str], has_payroll: bool) -> bool:
    """Whether flows with no unit behave as percents. Beside payroll, they must show it."""
    if has_payroll and (share.is_money or not share.is_exact):
        return False
    if has_payroll and share.of == "GDP" and not has_gdp(table):
        return False
    base = table.first_of("payroll", "gdp")
    if not bare or base is None:
        return not (bare and share.is_money)
    # Income keeps closer to its base than outgo does.
    flow = next((c for c in ("contributions", "income") if c in bare), bare[0])
    as_amount = _values(table, flow) / _values(table, base)
    whole = "gdp" if has_payroll and share.of == "GDP" else base
    verdict = _is_steadier(as_amount * _values(table, whole), as_amount)
    if verdict is not None:
        return verdict
    if has_payroll:
        return bool((as_amount < _LEAST_COST).mean() > 0.5)
    return not share.is_money


def _is_steadier(one: Array, other: Array) -> bool | None:
    """Whether the first of two series is far the steadier. None if neither is."""
    known = (one > 0) & (other > 0)
    if not known.any():
        return None
    first, second = np.ptp(np.log(one[known])), np.ptp(np.log(other[known]))
    return bool(first < second) if max(first, second) > 4 * min(first, second) + 0.01 else None


def _apply_to_other(table: Table, column: str, own: Clause | None, share: Clause | None) -> None:
    """Apply a title's percent to a reserve, interest or a tax base, or warn that it may apply.

    `own` is the clause on that column, and `share` the one that the flows are under.
    """
    sizes = np.abs(_values(table, column))
    if (sizes > _MOST[_kind(column)]).any() or (own and not own.of):
        return
    if share is None:
        if own and own.is_exact and column in RESERVES and "reserve" in _kinds(own.subject):
            _warn(table, own, column, "but {} was not read so")
        return
    outgo = np.nan_to_num(_values(table, table.require(*OUTGO))).max()
    could_be = not (column in RESERVES and (sizes > _MOST_YEARS * outgo).any())
    if could_be and own and not own.is_money and (own.of == "GDP" or "payroll" not in table):
        _apply(table, own, column)
    elif "payroll" in table or "gdp" in table:
        _warn(table, share, column, "but {} was not read so")


def _apply(table: Table, share: Clause, column: str) -> None:
    label = table.label(column)
    factor = label.to_percent or 1.0
    table.relabel(column, to_percent=factor, scale=None, of=share.of, source="caption")
    table.notes.append(f"{quoted(label.text)} was read in percent of {share.of}, as the file says.")
    if not share.is_exact:
        table.warnings.append(f"{quoted(share.text)} was taken to mean percent of {share.of}.")


def _warn_of_mention(table: Table) -> None:
    """Warn of a title that has a percent of GDP in some other way, over small numbers."""
    if "outgo" not in table or any(label.is_of_gdp for label in table.labels.values()):
        return
    if table.label("outgo").source == "user" or (_values(table, "outgo") > _MOST["GDP"]).any():
        return
    title = next((t for t in (*table.titles, *table.footnotes) if read_label(t).is_of_gdp), None)
    if title is not None:
        _warn(table, Clause(title, "", False, "GDP"), "outgo", "but {} was not read so")


def _warn(table: Table, share: Clause, column: str, outcome: str) -> None:
    of = f" of {share.of}" if share.is_exact else ""
    table.warnings.append(
        f"{quoted(share.text)} speaks of percent{of}, "
        f"{outcome.format(quoted(table.label(column).text))}; {_way_out(table, share, column)}."
    )


def _way_out(table: Table, share: Clause, column: str) -> str:
    flag = f"{whole_of(column)}=HEADER"
    other = "% of payroll" if is_percent(table, column) and share.of == "GDP" else "amount"
    return f'state each unit, as in --column "{flag} (% of {share.of})" or "{flag} ({other})"'
