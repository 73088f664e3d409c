"""Years between those that a table gives."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import load_projection
from tests.helpers.cases import CASES

STEP = pd.read_csv(CASES / "results/step5.csv")
RATE = STEP["contribution_rate"]
WITHOUT = STEP.drop(columns="contribution_rate")


def holds_the_step(rates):
    """It is 9 up to 2030 and 13 from 2035, and rises between."""
    rates = np.asarray(rates)
    level = [*rates[:6], *rates[10:]] == approx([9] * 6 + [13] * 41)
    return level and (np.diff(rates[5:11]) > 0).all()


def test_a_contribution_rate_stays_between_its_neighbours():
    table = ssfund.project(CASES / "results/step5.csv")
    assert holds_the_step(table["tax_rate"])
    assert table["cost_rate"].tolist() == approx(np.linspace(7, 22, 51))


@pytest.mark.parametrize(
    ("columns", "series", "base"),
    [
        ({"income_rate": RATE}, "income", "payroll"),
        ({"other_income_rate": RATE, "contribution_rate": 9}, "other_income", "payroll"),
        ({"income_rate": RATE, "income": RATE / 100 * STEP["payroll"]}, "income", "payroll"),
        ({"Income (% of GDP)": RATE, "gdp": 3000 * 1.2 ** np.arange(11)}, "income", "gdp"),
        ({"Tax base (% of payroll)": RATE, "income_rate": 9}, "tax_base", "payroll"),
    ],
)
def test_so_does_any_rate_of_any_base(columns, series, base):
    p = load_projection(WITHOUT.assign(**columns))
    assert holds_the_step(100 * getattr(p, series) / getattr(p, base))


def test_a_rate_holds_in_a_year_whose_payroll_is_filled():
    payroll = STEP["payroll"].astype(object).where(STEP["year"] != 2035, "interpolate")
    assert holds_the_step(ssfund.project(STEP.assign(payroll=payroll))["tax_rate"])
