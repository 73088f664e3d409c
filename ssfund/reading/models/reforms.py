"""Reform models: a YAML file of law and parameters, and the tables that it names."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.demography.model import AGES
from ssfund.reading.bundled import beside, catalog, model_file, once_if_bundled
from ssfund.reading.life_tables.ages import read_age
from ssfund.reading.tables.numbers import read_number, read_year
from ssfund.reading.tables.schema import Schema
from ssfund.reading.tables.sources import read_table
from ssfund.reading.tables.table import Table
from ssfund.reforms.model.parameters import ByIncome, CurrentLaw, Fitted, ReformModel, Yearly

from .age_tables import age_bands
from .populations import population_in

_EARNERS = ("very_low", "low", "medium", "high")
# The optional tables, and their columns.
_BY_INCOME = {
    "incomes": ["single", "joint"],
    "investment": ["single", "joint", "single_with_business", "joint_with_business"],
}
# Ages in a band this old are shared out as survivors thin, by this much a year.
_OLD, _THINNING = 90, 0.8


def _checked_settings(path: str) -> dict[str, Any]:
    from .reform_schema import read_settings  # pydantic is slow to load

    return read_settings(path)


def read_reform_model(spec: str) -> ReformModel:
    """A bundled model, or a user's model file or folder."""
    name, path, settings = model_file(spec, "reforms", "reform model", _checked_settings)
    if "based_on" in settings:  # only a bundled file has this key
        parent = model_file(settings["based_on"], "reforms", "reform model", _checked_settings)
        tables = parent.settings["tables"] | settings["tables"]
        settings = parent.settings | settings | {"tables": tables}
    law = CurrentLaw(**settings["law"])
    percentiles = dict(sorted(settings.get("aime_percentiles", {}).items()))
    _check_law(path, law, list(percentiles.values()))
    years = settings["years"]
    counts = settings["pia_awards"]

    def table(file: str, key: str, columns: Iterable[str]) -> tuple[Table, dict[str, Array]]:
        return _table(beside(path, settings["tables"][file]), key, list(columns))

    def by_age(file: str, *kinds: str) -> tuple[dict[str, Array], dict[str, Array]]:
        names = (f"{kind}_{what}" for kind in kinds for what in ("number", "benefit"))
        bands, v = table(file, "age", names)
        numbers = {kind: _by_age(bands, v[f"{kind}_number"]) for kind in kinds}
        return numbers, {k: _by_age(bands, v[f"{k}_number"] * v[f"{k}_benefit"]) for k in kinds}

    on_rolls, paid = by_age("beneficiaries", "retired", "disabled", "widow")
    awards, award_dollars = by_age("awards", "retired", "disabled", "conversion")
    pia_table, shares = table("pia", "from", counts)
    pia = {group: count * shares[group] / shares[group].sum() for group, count in counts.items()}
    awi, cpi = _series(*table("indexes", "year", ["awi", "cpi"]))
    (maximum,) = _series(*table("maximum", "year", ["taxable_maximum"]))
    wage_table, wages = table("wages", "from", ["earners", "wages"])
    bands = np.maximum(wage_table.keys, 1)
    wage_table.refuse(wages["earners"] == 0, "earners", "it must be above zero")
    means = 1000 * wages["wages"] / wages["earners"]
    outside = (means <= bands) | (means >= np.append(bands[1:], np.inf))
    wage_table.refuse(outside, "wages", "its mean is outside the band; wages are in thousands")
    fund_table, funds = table("funds", "year", ["oasi_cost_rate", "di_cost_rate"])
    fund_table.refuse(funds["oasi_cost_rate"] == 0, "oasi_cost_rate", "it must be above zero")
    disability = funds["di_cost_rate"] / (funds["di_cost_rate"] + funds["oasi_cost_rate"])
    earner_table, factors = table("earners", "age", _EARNERS)
    others = {kind: sum(n * each for n, each in v) for kind, v in settings["others"].items()}
    in_oasi = (paid["retired"].sum() + paid["widow"].sum() + sum(others.values())) / (
        paid["retired"].sum() + others["retired"]
    )
    oasi = settings.get("oasi") or {}
    return ReformModel(
        name=name,
        source=catalog()["reforms"].get(name, {}).get("source", f"the file {name}"),
        first_year=settings["first_year"],
        law_year=settings["first_year"],
        population=population_in(path, settings["population"]) or "",
        law=law,
        paid_year=years["beneficiaries"],
        paid=paid,
        others=others,
        disabled_on_rolls=float(on_rolls["disabled"].sum()),
        awards=awards,
        award_dollars=award_dollars,
        awards_at_retirement_age=settings["awards_at_retirement_age"],
        pia_year=years["pia"],
        pia_bands=np.array(pia_table.keys),
        pia={
            "retired": np.sum([v for group, v in pia.items() if "reduced" in group], axis=0),
            "men": pia["reduced_male"] + pia["unreduced_male"],
            "women": pia["reduced_female"] + pia["unreduced_female"],
            "disabled": pia["disabled_male"] + pia["disabled_female"],
        },
        wage_bands=bands / maximum(years["wages"]),
        wage_earners=wages["earners"],
        wage_means=means / maximum(years["wages"]),
        awi=awi,
        cpi=cpi,
        maximum=maximum,
        disability_share=dict(zip(fund_table.keys, disability.tolist(), strict=True)),
        earners={earner: _by_age(earner_table, values) for earner, values in factors.items()},
        fitted={lever: Fitted(**own) for lever, own in settings["fitted"].items() if own},
        aime_percentiles=percentiles,
        top_up_share=settings.get("top_ups", 0) / 100 * in_oasi,
        oasi_share_of_benefit_tax=oasi.get("benefit_tax"),
        oasi_tax=oasi.get("tax", {}),
        by_income=_by_income_readers(path, settings),
    )


def _by_income_readers(path: str, settings: dict[str, Any]) -> dict[str, Callable[[], ByIncome]]:
    """For each optional table that the model names, a function that reads it."""
    readers: dict[str, Callable[[], ByIncome]] = {}
    for name in _BY_INCOME:
        if not settings["tables"].get(name):
            continue
        if not (year := settings["years"].get(name)):
            raise SsfundError(f"{path}: the table {name} needs its year, under years")
        file = beside(path, settings["tables"][name])
        read = partial(_read_by_income, name, file, year)
        readers[name] = partial(once_if_bundled, (name, year), [file], read)
    return readers


def _read_by_income(name: str, file: str, year: int) -> ByIncome:
    table, columns = _table(file, "from", _BY_INCOME[name])
    if table.keys[0] != 0:
        raise table.error("its first row must be from 0")
    for column, values in columns.items():
        rises = np.diff(values, prepend=values[0]) > 0
        table.refuse(rises, column, "it is all that lies above a line, so it cannot rise")
    total = columns["single"][0] + columns["joint"][0]
    if name == "incomes" and abs(total - 100) > 0.5:
        raise table.error(f"its first row must add up to 100 percent of benefits, not {total:g}")
    return ByIncome(year, np.array(table.keys), columns)


def _check_law(path: str, law: CurrentLaw, aimes: list[float]) -> None:
    if len(law.factors) != len(law.bend_points) + 1 or min(law.factors) <= 0:
        raise SsfundError(f"{path}: the law needs one more factor than bend points, all above 0")
    if aimes != sorted(set(aimes)):
        raise SsfundError(f"{path}: aime_percentiles must rise with the percentile")
    if not law.earliest_age <= law.retirement_age <= law.latest_age:
        raise SsfundError(f"{path}: retirement_age must lie from earliest_age to latest_age")


def _read_dollars(cell: Any) -> int | None:
    reading = read_number(cell)
    return None if reading is None else round(reading.value())


def _table(spec: str, key: str, columns: list[str]) -> tuple[Table, dict[str, Array]]:
    """A table whose columns are all there, with no value below zero and some above."""
    synonyms = {"age": "age_from", "age_to": ""} if key == "age" else {key: ""}
    read_key = {"age": read_age, "year": read_year, "from": _read_dollars}[key]
    table = read_table(spec, Schema(key, synonyms | dict.fromkeys(columns, ""), read_key)).sorted()
    values = {column: table.read(table.require(column)).values for column in columns}
    for column, numbers in values.items():
        table.refuse((numbers < 0) | (numbers > 1e15), column, "it must be from 0 to 1e15")
        if not numbers.any():
            raise SsfundError(f"{table.name}: {column} is all zero")
    return table, values


def _by_age(table: Table, totals: Array) -> Array:
    """Each band's total, shared among its ages."""
    values = np.zeros(AGES)
    for low, high, total in zip(*age_bands(table), totals, strict=True):
        shares = (_THINNING if low >= _OLD else 1.0) ** np.arange(high - low + 1)
        values[low : high + 1] = total * shares / shares.sum()
    return values


def _series(table: Table, columns: dict[str, Array]) -> list[Yearly]:
    gaps = np.diff(table.keys, prepend=table.keys[0] - 1) != 1
    table.refuse(gaps | (len(gaps) < 2), "year", "every year is needed, and at least two")
    for column, values in columns.items():
        table.refuse(values == 0, column, "it must be above zero")
    return [Yearly(table.keys[0], values) for values in columns.values()]
