"""Projections from bundled names, users' tables and the Trustees' workbook."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import SsfundError, quoted, spans
from ..ledger import Array
from ..projection import MAX_AMOUNT, MAX_YEARS, Projection
from ..tables.files import display_name, read_bytes, split_selector
from ..tables.grid import from_frame, is_blank
from ..tables.headers import Schema
from ..tables.locate import find_table, read_table, text_table, workbook_table
from ..tables.numbers import read_number
from ..tables.table import Table
from ..tables.xlsx import Workbook, is_workbook
from . import trustees
from .alternatives import variant
from .bundled import DATA, bundled_name, catalog
from .series import fill, yields_from_factors

SCHEMA = Schema(
    key="year",
    columns={
        "year": "calendar year, years, yr, cy, fiscal year",
        "payroll": "taxable payroll, effective taxable payroll, total payroll, taxable earnings, "
        "taxable wages, wages, covered payroll, contributory earnings, contribution base, tax base",
        "outgo": "cost, costs, total cost, total outgo, outlays, expenditure, expenditures, "
        "total expenditures, spending, outflow, benefits and administration",
        "cost_rate": "outgo rate, total cost rate, expenditure rate",
        "income": "non-interest income, income excluding interest, tax income, revenue, revenues, "
        "tax revenue, contributions",
        "income_rate": "non-interest income rate, total income rate, contribution rate",
        "benefit_tax": "tax on benefits, taxes on benefits, taxation of benefits",
        "benefit_tax_rate": "tax on benefits rate, taxation of benefits rate",
        "interest_rate": "yield, effective yield, effective interest rate, rate of interest, "
        "rate of return, discount rate",
        "force_of_interest": "force, delta, δ",
        "interest_factor": "compound interest factor, compound interest-rate factor, "
        "compound effective trust fund interest factor, accumulation factor",
        "interest": "",
        "reserve": "reserves, reserve start, opening reserve, opening reserves, initial reserve, "
        "starting reserve, opening balance, trust fund, trust fund reserve, trust fund reserves, "
        "asset reserves, assets, reserve at start of year, reserves at start of year, "
        "reserve start of year, reserves at beginning of year, reserve 1 january, "
        "reserve january 1",
        "gdp": "gross domestic product",
        "cpi": "adjusted cpi, cpi-w, consumer price index, price index",
    },
)
# Each flow, its form as a percent of payroll, and the size below which that could be a fraction.
_FLOWS = {
    "outgo": ("cost_rate", 1.0),
    "income": ("income_rate", 1.0),
    "benefit_tax": ("benefit_tax_rate", 0.02),
}
_INTEREST_FORMS = ("interest_rate", "force_of_interest", "interest_factor")
_INTEREST_FRACTION = 0.25
_UNITS = {1e3: "thousands", 1e6: "millions", 1e9: "billions", 1e12: "trillions"}


def read_projections(
    spec: str, alternatives: Sequence[str], funds: Sequence[str]
) -> list[Projection]:
    """The projection that `spec` names, or one for each alternative and fund of a report."""
    path, selector = split_selector(spec)
    if bundled := bundled_name(path, catalog()["projections"], "projection"):
        main, entry = _bundled(bundled), catalog()["projections"][bundled]
        choices = trustees.choices(selector, alternatives, funds)
        if "alternatives" in entry:
            return [variant(main, entry, *each) for each in choices]
        if main.fund != "OASDI" or choices != [("intermediate", "oasdi")]:
            _refuse_choices(bundled, [selector] if selector else alternatives, funds)
        return [main]
    content, name = read_bytes(path), display_name(path)
    if is_workbook(content, name):
        book = Workbook(content, name)
        if (tables := trustees.find_tables(book)) is not None:
            choices = trustees.choices(selector, alternatives, funds)
            found = [trustees.projection(book.name, tables, *each) for each in choices]
            if len(funds) > 1:
                return [replace(p, name=f"{p.name}-{p.fund.lower()}") for p in found]
            return found
        table = workbook_table(book, selector, SCHEMA)
    else:
        table = text_table(content, name, selector, SCHEMA)
    _refuse_choices(name, alternatives, funds)
    return [from_table(table, display_name(spec))]


def projection_from_frame(frame: Any, name: str = "DataFrame") -> Projection:
    """A projection from a DataFrame with the columns of a file."""
    return from_table(find_table(from_frame(frame, name), SCHEMA), name)


def _refuse_choices(name: str, alternatives: Sequence[str], funds: Sequence[str]) -> None:
    asked = [f"--alternative {each}" for each in alternatives] + [f"--fund {f}" for f in funds]
    if asked:
        raise SsfundError(
            f"{asked[0]} needs tr2026 or the Trustees' single-year workbook as --data; {name} "
            "holds one projection"
        )


def _bundled(name: str) -> Projection:
    entry = catalog()["projections"][name]
    projection = from_table(read_table(str(DATA / entry["file"]), SCHEMA), name)
    facts = entry["projection"] | {"notes": tuple(entry["projection"].get("notes", ()))}
    return replace(projection, **facts, source=entry["source"], baseline=name)


def from_table(table: Table, name: str) -> Projection:
    """A projection from a table in any of the column forms."""
    span = max(table.keys) - min(table.keys) + 1
    if max(span, len(table.keys)) > MAX_YEARS:
        raise SsfundError(
            f"{table.name}: the years run from {min(table.keys)} to {max(table.keys)} in "
            f"{len(table.keys):,} rows; the limit is {MAX_YEARS:,} years"
        )
    table = table.sorted()
    empty = [c for c in table.columns if all(map(is_blank, table.cells(c)))]
    table.unused += [table.columns.pop(column)[1].text for column in empty]
    _rename_percent_columns(table)
    table.require("payroll")
    table.require("outgo", "cost_rate")
    _check_income(table)
    interest_form = _interest_form(table)
    if len(table.keys) < 2:
        raise SsfundError(f"{table.name}: a projection needs at least two years")

    payroll = _amount(table, "payroll")
    given = {"payroll": payroll}
    given |= {flow: v for flow in _FLOWS if (v := _flow(table, flow, payroll)) is not None}
    given |= {column: _amount(table, column) for column in ("gdp", "cpi") if column in table}
    years = np.array(table.keys)
    series = {
        column: fill(table.name, column, years, v, amount=True) for column, v in given.items()
    }
    interest = _interest(table, interest_form, years)
    reserve = _reserve(table)

    if span > len(years):
        missing = spans(np.setdiff1d(np.arange(years[0], years[-1]), years))
        which = missing if len(missing) < 30 else f"all but the {len(years)} given years"
        table.notes.append(f"Values for {which} are interpolated.")
    spare = [c for c in (*_INTEREST_FORMS, "interest") if c in table and c != interest_form]
    return Projection(
        int(years[0]),
        series["payroll"],
        series["outgo"],
        interest,
        income=series.get("income"),
        benefit_tax=series.get("benefit_tax"),
        gdp=series.get("gdp"),
        cpi=series.get("cpi"),
        reserve=reserve,
        name=name,
        unit=_UNITS.get(table.label("payroll").scale or 0, ""),
        notes=(*table.notes, *table.unused_note(spare)),
        warnings=(*table.warnings, *_jumps(int(years[0]), series)),
    )


def _rename_percent_columns(table: Table) -> None:
    """Take a flow as its rate if its header or its cells say percent."""
    for flow, (rate, _) in _FLOWS.items():
        if flow in table and rate not in table:
            first = read_number(table.cells(flow)[0])
            if table.label(flow).to_percent or (first and first.percent):
                table.columns[rate] = table.columns.pop(flow)


def _check_income(table: Table) -> None:
    """Income includes the tax on benefits, and contributions do not."""
    labels = [table.label(column) for column in ("income", "income_rate") if column in table]
    for label in labels if "benefit_tax" in table or "benefit_tax_rate" in table else ():
        if label.squashed.startswith("contribution"):
            raise SsfundError(
                f"{table.name}: income must include the tax on benefits, which "
                f"{quoted(label.text)} would not; give their sum in a column named income"
            )


def _amount(table: Table, column: str) -> Array:
    """A column of money in payroll's unit, or the price index."""
    values = table.numbers(column, gaps=column != "reserve")
    if table.label(column).to_percent:
        raise SsfundError(f"{table.name}: {column} must be an amount, but its header says percent")
    table.refuse(np.abs(values) > MAX_AMOUNT, column, "that is too large")
    if column in ("income", "benefit_tax"):
        table.refuse(values < 0, column, "it must not be negative")
    elif column != "reserve":
        table.refuse(values < 1 / MAX_AMOUNT, column, "it must be above zero")
    scales = [table.label(c).scale for c in ("payroll", "outgo", "income") if c in table]
    scale, unit = table.label(column).scale, next(filter(None, scales), None)
    if scale and unit and scale != unit:
        table.notes.append(f"{column} was converted from {_UNITS[scale]} to {_UNITS[unit]}.")
        return values * (scale / unit)
    return values


def _flow(table: Table, flow: str, payroll: Array) -> Array | None:
    """A flow from its amounts or its rates. If the table has both, they must agree."""
    rate, fraction_below = _FLOWS[flow]
    from_rate = None
    if rate in table:
        rates = table.rates(rate, fraction_below, gaps=True)
        if flow == "outgo":
            table.refuse(rates <= 0, rate, "it must be above zero")
        table.refuse((rates < 0) | (rates > 500), rate, "it must be from 0 to 500% of payroll")
        from_rate = rates / 100 * payroll
    if flow not in table:
        return from_rate
    amounts = _amount(table, flow)
    if from_rate is not None:
        # Room for a rate with one decimal and amounts with three digits.
        apart = np.abs(amounts - from_rate) > 0.01 * amounts + 0.0006 * payroll
        table.refuse(apart, flow, f"that disagrees with {rate} times payroll; keep one of them")
    shares = (amounts / payroll)[~np.isnan(amounts / payroll) & (amounts > 0)]
    if flow != "benefit_tax" and from_rate is None and len(shares):
        like_rates = shares.max() < 0.01 and np.nanmax(amounts) < 100
        if like_rates or shares.max() < 0.001 or shares.min() > 5:
            raise SsfundError(
                f"{table.name}: {flow} is {100 * shares[0]:.3g}% of payroll; give both in one "
                f"unit, or name the column {rate} if it holds percents of payroll"
            )
    return amounts


def _interest_form(table: Table) -> str:
    if "interest" in table and not any(form in table for form in _INTEREST_FORMS):
        return "interest"
    return table.require(*_INTEREST_FORMS)


def _interest(table: Table, form: str, years: Array) -> Array:
    if form == "interest_factor":
        factors = table.numbers(form, gaps=True)
        table.refuse((factors < 1e-100) | (factors > 1e100), form, "it must be above zero")
        filled = fill(table.name, form, years, factors, amount=True)
        if _is_one_plus_rate(filled):
            raise SsfundError(
                f"{table.name}: interest_factor does not accumulate from year to year; if it is "
                "1 + i, give interest_rate in percent instead"
            )
        yields, exact = yields_from_factors(filled, yearly=len(filled) == (factors > 0).sum())
        if not exact:
            table.notes.append(
                "Yields were taken from the ratios of neighbouring interest factors."
            )
        return yields
    rates = table.rates(form, _INTEREST_FRACTION, gaps=True)
    if form == "interest" and not table.label(form).to_percent:
        cause = "if that column is a rate in percent, name it interest_rate"
        table.refuse((np.abs(rates) > 20) | bool(table.label(form).scale), form, cause)
        table.notes.append("The column 'interest' was read as the interest rate, in percent.")
    table.refuse((rates <= -100) | (rates > 200), form, "it must be above -100 and at most 200%")
    sizes = np.abs(rates)
    dips = (sizes[1:-1] > 0) & (50 * sizes[1:-1] < np.minimum(sizes[:-2], sizes[2:]))
    for index in np.flatnonzero(dips)[:1] + 1:
        table.warnings.append(f"{form} is {rates[index]:g} in {years[index]}; is that a fraction?")
    filled = fill(table.name, form, years, rates, amount=False)
    return 100 * np.expm1(filled / 100) if form == "force_of_interest" else filled


def _is_one_plus_rate(factors: Array) -> bool:
    """Whether factors stay near 1 + i. True ones add about twice their first excess a year."""
    excess = factors[0] - 1
    added = (factors.max() - factors[0]) / (len(factors) - 1)
    return bool(excess > 0 and factors.max() < 1.25 and added < excess / 5)


def _reserve(table: Table) -> float | None:
    if "reserve" not in table:
        return None
    if is_blank(table.cells("reserve")[0]):
        raise table.error(0, "reserve", "reserve is empty, and only the first year's is read")
    return float(_amount(table.only([0]), "reserve")[0])


def _jumps(first_year: int, series: dict[str, Array]) -> list[str]:
    """Warn of a slipped decimal mark or digit."""
    warnings = []
    for column, values in series.items():
        before, after = values[:-1], values[1:]
        jumps = (np.minimum(before, after) > 0) & ((after > 5 * before) | (before > 5 * after))
        for index in np.flatnonzero(jumps)[:1]:
            warnings.append(
                f"{column} jumps from {before[index]:,.6g} to {after[index]:,.6g} in "
                f"{first_year + index + 1}; check that cell."
            )
    return warnings
