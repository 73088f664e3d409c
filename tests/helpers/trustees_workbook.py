"""A made-up workbook of a later report, with the layout of SSA's and the bundled figures."""

from functools import cache

import numpy as np

import ssfund
from ssfund.core.schedule import path
from ssfund.reading.models.reforms import read_reform_model
from tests.helpers.builders import read_population

LABELS = {"intermediate": "Intermediate", "low": "Low-cost", "high": "High-cost"}
FUNDS = ("oasi", "di", "oasdi")
LAST = 2100


@cache
def figures(alternative, year):
    """A bundled alternative's series by year, as a report of `year` would print them."""
    model = "us2026" if alternative == "intermediate" else f"us2026-{alternative}"
    people, law = read_population(model), read_reform_model(model)
    years = np.arange(2026, LAST + 1)
    series = {
        "fertility": path(people.central.fertility, years),
        "immigration": path(people.central.net_immigration, years),
        "male": path(people.central.life_expectancy_65["male"], years),
        "female": path(people.central.life_expectancy_65["female"], years),
        "wages": np.full(len(years), people.real_wage_growth),
        "prices": np.full(len(years), people.inflation),
        "real": np.full(len(years), people.real_interest),
    }
    counts = ssfund.population(alternative=alternative)
    series |= {"people": counts["total"], "aged": counts["dependency_ratio"] / 100}
    for fund in FUNDS:
        p = ssfund.load_projection(alternative=alternative, fund=fund)
        ends = ssfund.project(p)["reserve_end"].to_numpy()
        series |= {
            f"{fund}_income": 100 * p.income / p.payroll,
            f"{fund}_cost": 100 * p.outgo / p.payroll,
            f"{fund}_taxed": 100 * p.benefit_tax / p.payroll,
            f"{fund}_ratio": 100 * np.append(p.reserve, ends[:-1]) / p.outgo,
        }
    growth = 1 + p.interest_rate / 100
    accumulated = np.cumprod(growth) / growth
    factors = accumulated / accumulated[year - 2026] * (1 + growth) / 2
    series |= {"payroll": p.payroll, "gdp": p.gdp, "factor": factors, "reserve": ends}
    by_year = {name: dict(zip(years.tolist(), v, strict=True)) for name, v in series.items()}
    by_year["awi"] = {when: float(law.awi(when)) for when in range(2020, LAST + 1)}
    by_year["cpi"] = {when: float(100 * law.cpi(when) / law.cpi(year)) for when in by_year["awi"]}
    return by_year


def later_report(year=2027, central="intermediate", depleted=None):
    """Sheets by name. The alternative `central` stands in the intermediate block and in history.

    `depleted` has the footer of the trust fund ratios: nine years, or "c" for none.
    """
    blocks = {name: figures(central if name == "intermediate" else name, year) for name in LABELS}
    history = blocks["intermediate"]

    def row(of, when, names):
        return [when, *(of[name].get(when, 1) if name else 0 for name in names)]

    def stacked(title, headers, names, early=0, since=2026):
        rows = [[title], [], *headers, ["Historical data:"]]
        rows += [row(history, when, names) for when in range(since, year - early)]
        for name, label in LABELS.items():
            years = range(year - early, LAST + 1)
            rows += [[f"{label}:"], *(row(blocks[name], when, names) for when in years)]
        return rows

    def side_by_side(title, headers, names):
        def header(count):
            *upper, lowest = ([*cells] * count for cells in headers)
            return [*(["", *cells] for cells in upper), ["Calendar year", *lowest]]

        gap = [""] * (len(names) - 1)
        rows = [[title], [], ["", "Historical data"], *header(1)]
        rows += [row(history, when, names) for when in range(2026, year)]
        rows += [[], ["", *(cell for label in LABELS.values() for cell in (label, *gap))]]
        rows += header(3)
        for when in range(year, LAST + 1):
            rows.append([when, *(v for of in blocks.values() for v in row(of, when, names)[1:])])
        return rows

    ratios = side_by_side(
        "Trust Fund Ratios", [["OASI", "DI", "OASDI"]], [f"{fund}_ratio" for fund in FUNDS]
    )
    if depleted:
        ratios += [[], ["Trust fund reserves become"], ["depleted in....", *depleted]]
    year_and = ["Calendar year"]
    return {
        "X.1": stacked(
            "Annual Income Rates, Cost Rates, and Balances",
            [["", "OASI", "", "DI", "", "OASDI"], year_and + ["Income rateb", "Cost ratec"] * 3],
            [f"{fund}_{flow}" for fund in FUNDS for flow in ("income", "cost")],
        ),
        "X.2": stacked(
            "Components of Annual Income Rates",
            [["", "OASI", "DI", "OASDI"], year_and + ["Taxation of benefitsa"] * 3],
            [f"{fund}_taxed" for fund in FUNDS],
        ),
        "X.3": ratios,
        "X.4": stacked(
            "Fertility and Mortality Assumptions",
            [[*year_and, "Death rate", "Total fertility rateb"]],
            ["", "fertility"],
        ),
        "X.5": stacked(
            "Immigration Assumptions",
            [[*year_and, "Net change", "Total net change"]],
            ["", "immigration"],
        ),
        "X.6": stacked(
            "Social Security Area Population on July 1",
            [["", "Population", "Dependency ratio"], [*year_and, "Total", "Ageda", "Total"]],
            ["people", "aged", ""],
        ),
        "X.7": side_by_side(
            "Period Life Expectancy",
            [["At birth", "", "At age 65", ""], ["Male", "Female"] * 2],
            ["", "", "male", "female"],
        ),
        "X.8": stacked(
            "Principal Economic Assumptions",
            [[*year_and, "Nominal", "Real", "Consumer Price Index"]],
            ["", "wages", "prices"],
        ),
        "X.9": stacked(
            "Additional Economic Factors", [[*year_and, "Real GDPd", "Realf"]], ["", "real"]
        ),
        "X.10": stacked(
            "Selected Economic Variables",
            [
                ["", "Adjusted", "Average", "Taxable", "Gross domestic", "Effective trust fund"],
                [*year_and, "CPIa", "wage index", "payrollb", "product", "interest factorc"],
            ],
            ["cpi", "awi", "payroll", "gdp", "factor"],
            early=1,
            since=2020,
        ),
        "X.11": stacked(
            "Operations of the Combined OASI and DI Trust Funds, in Current Dollars",
            [[*year_and, "Reserves at end of year"]],
            ["reserve"],
            early=1,
        ),
    }
