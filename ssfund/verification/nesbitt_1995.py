"""The tables of Nesbitt et al. 1995, from its printed inputs."""

from ssfund.commands.levelrate import levelrate
from ssfund.commands.rollforward import rollforward
from ssfund.core.projection import Projection, ledger_of
from ssfund.fund.reserves import required_reserve

from .figures import Figures, Projections, cells, example_inputs

_TERMS = (4, 8, 12, 16)
# Figures in the text, and the same quantity among the tables' results.
_QUOTED = {
    ("2.2: 1993 data, 2031", "required_rate"): ("2.1.2", "n=1 2031", "required_rate 1993"),
    ("2.2: 1994 data, 2024", "required_rate"): ("2.1.2", "n=1 2024", "required_rate 1994"),
    ("3.3: 1 January 2002", "required_reserve"): ("2.1.2", "n=2 2001", "required_reserve 1994"),
    ("3.3: 1 January 2002", "shortfall"): ("3.3.1", "m=4 2002", "shortfall"),
    ("A.3: 2010", "level_rate"): ("3.5.1", "2010", "level_rate"),
    ("A.3: 2026", "level_rate"): ("3.5.1", "2026", "level_rate"),
}


def figures(projections: Projections) -> Figures:
    """Tables 2.1.1 to 3.5.1, and the figures in the text."""
    fund = example_inputs("nesbitt-1995")["fund_in_2002"]
    old, new = projections("tr1993"), projections("tr1994")
    found: Figures = {}
    for label, data, reserve in ((" 1993", old, None), (" 1994", new, fund)):
        found |= _inputs(data, label)
        for n in (1, 2):
            found |= cells("2.1.2", rollforward(data, n=n), f"n={n} {{year}}", label)
        one = levelrate(data, m=_TERMS, by_year=True)
        two = levelrate(data, m=_TERMS, n=2, start=2002, reserve=reserve, by_year=True)
        found |= cells("3.2.2", one, "m={m} {year}", label) | cells(
            "3.3.2", two, "m={m} {year}", label
        )

    term = "m={m} {start_year}"
    found |= cells("3.2.1", levelrate(new, m=_TERMS), term)
    # Payroll's value does not depend on n, and n = 1 reaches one term further.
    payroll = levelrate(new, m=_TERMS, start=2002)[["m", "start_year", "pv_payroll"]]
    adjusted = levelrate(new, m=_TERMS, n=2, start=2002, reserve=fund)
    found |= cells("3.3.1", payroll, term) | cells("3.3.1", adjusted, term)
    # The data ends before the twelfth term, so its date is counted on from the engine's first two.
    first, second = payroll["start_year"].iloc[:2]
    found["3.3.1", "m=4 2046", "start_year"] = first + 11 * (second - first)
    found |= cells("3.4.1", levelrate(new, m=16, start=2010, operation=True), "{year}")
    found |= cells("3.5.1", levelrate(new, m=16, start=2010, moving=True), "{start_year}")

    found["text", "3.2: 1 January 1994", "required_reserve"] = float(required_reserve(new, 1)[0])
    return found | {("text", *place): found[key] for place, key in _QUOTED.items() if key in found}


def _inputs(data: Projection, label: str) -> Figures:
    columns = {
        "force_of_interest": 100 * ledger_of(data).force,
        "payroll": data.payroll,
        "outgo": data.outgo,
    }
    return {
        ("2.1.1", str(year), name + label): float(value)
        for name, values in columns.items()
        for year, value in zip(data.years, values, strict=True)
    }
