"""A header that says too much is not read as its column, but gets a warning."""

import pandas as pd
import pytest

from ssfund import load_projection
from tests.helpers.builders import ASKED, steady, table_of

QUALIFIED = ASKED / "qualified-payroll.csv"


def test_payroll_that_is_left_out_gets_a_warning_and_the_released_result():
    p = load_projection(QUALIFIED, reserve=90, interest=4)
    (warning,) = p.warnings
    assert (p.base, p.payroll[0]) == ("contributions", 120)
    assert "as payroll, though 'Payroll (current prices)' has that name" in warning
    for name in ("payroll", "unused"):
        column = f"{name}=Payroll (current prices)"
        assert not load_projection(QUALIFIED, reserve=90, interest=4, column=column).warnings


@pytest.mark.parametrize(
    ("column", "header", "is_warned"),
    [
        ("payroll", "GDP, old series", True),
        ("payroll", "Wage bill, baseline", True),
        ("payroll", "Payroll growth", False),
        ("income", "Required income", False),
        (None, "Payroll, old series", False),
    ],
)
def test_only_a_base_that_is_lacking_is_warned_of(column, header, is_warned):
    table = table_of(steady(12)).drop(columns=column or []).assign(**{header: 500})
    assert any("has that name" in each for each in load_projection(table).warnings) == is_warned


@pytest.mark.parametrize("header", ["Return above inflation", "Yield net of inflation"])
def test_a_yield_above_inflation_beside_current_prices(header):
    table = pd.read_csv(QUALIFIED).rename(columns={"Return above inflation": header})
    p = load_projection(table, reserve=90, column=f"interest_rate={header}")
    assert p.interest_rate[0] == 2
    assert any(f"'{header}' is in real terms" in warning for warning in p.warnings)
