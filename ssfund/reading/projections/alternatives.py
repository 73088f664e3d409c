"""The other alternatives and the single funds of a bundled Trustees Report."""

from dataclasses import replace
from typing import Any

import numpy as np

from ssfund.core.ledger import Array
from ssfund.core.projection import Projection, baseline_name
from ssfund.reading.bundled import bundled_rows

from .series import yields_from_factors


def variant(main: Projection, entry: dict[str, Any], alternative: str, fund: str) -> Projection:
    """One alternative for one fund. `main` is the intermediate one for the combined funds."""
    if (alternative, fund) == ("intermediate", "oasdi"):
        return main
    p = main
    notes = []

    def columns(of: str, *names: str) -> list[Array]:
        rows = bundled_rows(entry["alternatives"][of])
        given = ([(int(r["year"]), float(r[n])) for r in rows if r[n]] for n in names)
        return [np.interp(main.years, *np.transpose(pairs)) for pairs in given]

    prefix = "" if fund == "oasdi" else f"{fund}_"
    taxed_share = main.tax_on_benefits / main.outgo
    if fund != "oasdi":
        percent = entry["funds"][fund]["benefit_tax"]
        (cost_rate,) = columns("intermediate", f"{prefix}cost_rate")
        taxed_share = percent * main.tax_on_benefits / (cost_rate * main.payroll)
        p = replace(p, fund=fund.upper(), reserve=entry["funds"][fund]["reserve"])
        notes.append(
            f"{p.fund}'s tax on benefits is estimated, as {percent}% of the combined funds'. "
            "Interest is their combined yield."
        )
    if alternative != "intermediate":
        payroll, gdp, cpi, factors = columns(
            alternative, "payroll", "gdp", "cpi", "interest_factor"
        )
        p = replace(
            p,
            payroll=payroll,
            gdp=gdp,
            cpi=cpi,
            interest_rate=yields_from_factors(factors)[0],
            source=f"{main.source}, {alternative}-cost",
        )
        notes.append(
            "Rates after 2035 are interpolated between every fifth year. The tax on benefits is "
            "estimated, as its share of outgo in the intermediate projection."
        )
    income, outgo = (
        rate / 100 * p.payroll
        for rate in columns(alternative, f"{prefix}income_rate", f"{prefix}cost_rate")
    )
    name = baseline_name(main.name, alternative, fund)
    return replace(
        p,
        income=income,
        outgo=outgo,
        benefit_tax=taxed_share * outgo,
        name=name,
        baseline=name,
        notes=tuple(notes),
    )
