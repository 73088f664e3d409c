"""Income that may have interest in it, and saved answers that meet other files and flags."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.commands.dialog.replies import WrongReply, number_in
from tests.helpers.builders import answered

YEARS = np.arange(2026, 2101)
PAYROLL = 1000 * 1.03 ** (YEARS - 2026)
OUTGO = PAYROLL * np.minimum(0.085 + 0.002 * (YEARS - 2026), 0.14)


def with_interest():
    """Contributions of 9%, with the interest of a fund of 500 at 4.5% for as long as it lasts."""
    fund, totals = 500.0, []
    for income, outgo in zip(0.09 * PAYROLL, OUTGO, strict=True):
        interest = fund * 0.045 + (income - outgo) * (1.045**0.5 - 1) if fund > 0 else 0
        totals.append(income + interest)
        fund = max(fund + income + interest - outgo, 0)
    return np.array(totals)


def table(**columns):
    frame = pd.DataFrame({"Year": YEARS, "Payroll": PAYROLL, "Expenditure": OUTGO, **columns})
    return frame.to_csv(index=False)


def test_a_spent_fund_has_no_interest_to_take_out(write):
    write("t.csv", table(Total=with_interest()))
    columns = "{year: Year, payroll: Payroll, outgo: Expenditure, total_income: Total}"
    text = f"data: t.csv\ncolumns: {columns}\nguess: false\nreserve: 500\ninterest_rate: 4.5"
    assert ssfund.load_projection(scenario=write("s.yaml", text)).income == approx(0.09 * PAYROLL)


def test_revenue_is_asked_about_when_no_reserves_settle_it(write, tmp_path):
    replies = {"yield does": "4.5", "include the fund's interest": "yes", "reserve at": "500"}
    replies |= {"Which is the": "none", "other income": "none", "Save": "yes"}
    asked = answered(write("t.csv", table(Revenue=with_interest())), tmp_path / "s.yaml", replies)
    assert [default for question, default in asked if "include the fund's" in question] == [""]
    assert ssfund.load_projection(scenario=tmp_path / "s.yaml").income == approx(0.09 * PAYROLL)


@pytest.fixture
def two_parts(write):
    write("v1.csv", table(Employer=0.05 * PAYROLL, Employee=0.04 * PAYROLL, Grant=PAYROLL / 100))
    columns = "{year: Year, payroll: Payroll, outgo: Expenditure, income: [Employer, Employee]}"
    text = f"data: v1.csv\ncolumns: {columns}\nguess: false\nreserve: 500\ninterest_rate: 4.5"
    return write("s.yaml", text)


def test_a_compared_table_must_have_every_named_column(write, tmp_path, two_parts):
    renamed = write("v2.csv", table(Employer=0.05 * PAYROLL, Member=0.04 * PAYROLL))
    with pytest.raises(SsfundError, match="no column is headed 'Employee'"):
        ssfund.solvency([tmp_path / "v1.csv", renamed], scenario=two_parts)


def test_other_income_beside_named_income_is_said_to_be_a_part_of_it(two_parts):
    p = ssfund.load_projection(scenario=two_parts, column="other_income=Grant")
    assert "taken to include other_income" in " ".join(p.notes)


def test_a_comma_typed_for_a_file_with_decimal_commas_is_asked_again(write, tmp_path):
    rows = "".join(f"{year};500.000,0;60.000,0;65.000,5\n" for year in range(2026, 2036))
    file = write("t.csv", "year;payroll;contributions;outgo\n" + rows)
    replies = {"yield does": "4", "reserve at": ["120,000", "120.000"], "Which": "none"}
    answered(file, tmp_path / "s.yaml", replies | {"other income": "none", "Save": "yes"})
    assert ssfund.load_projection(scenario=tmp_path / "s.yaml").reserve == 120_000
    with pytest.raises(WrongReply, match="could be two numbers"):
        number_in("120,000", {})


def test_observed_and_projected_may_share_a_year(write):
    items = {"Payroll": 1000, "Contributions": 90, "Benefits": 95}
    spans = {"Observed": range(2026, 2031), "Projected": range(2030, 2040)}
    rows = "".join(
        f"{year},{status},{item},{value + year}\n"
        for status, years in spans.items()
        for year in years
        for item, value in items.items()
    )
    file = write("t.csv", "year,status,item,value\n" + rows)
    p = ssfund.load_projection(file, interest=4)
    assert p.outgo.tolist() == [95 + year for year in range(2026, 2040)]
