"""The Trustees' workbook: the real one, and a small one of the same shape for another year."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import ssfund
from ssfund import SsfundError, load_projection
from tests.helpers.builders import xlsx
from tests.helpers.small_workbook import small_workbook

YEARS = range(2027, 2047)


@pytest.fixture
def small(write):
    return write("next.xlsx", xlsx(small_workbook()))


def test_another_years_workbook(small):
    p = load_projection(small, alternative="High-cost")
    assert (p.years.tolist(), p.reserve, p.tax_timing, p.warnings) == (list(YEARS), 500, 0.518, ())
    assert p.payroll == approx(1000 + np.array(YEARS))
    shares = np.array([p.outgo, p.income, p.benefit_tax]) / p.payroll
    assert approx(np.tile([0.16, 0.13, 0.006], (20, 1))) == shares.T
    assert p.interest_rate == approx(np.full(20, 4.0))


def test_one_fund_needs_a_reserve_where_the_ratios_are_missing(small):
    with pytest.raises(SsfundError, match=r"for DI alone.*--reserve"):
        ssfund.solvency(small, fund="di")
    assert not load_projection(small, fund="di").benefit_tax.any()


def test_alternatives_compare_and_play_experience(small, write):
    costs = ssfund.project(small, alternative="low,high").groupby("data")["cost_rate"].mean()
    assert costs.to_dict() == approx({f"{small}#low": 14, f"{small}#high": 16})
    keyed = write("s.yaml", "data: next.xlsx\nalternative: low\n")
    assert ssfund.project(scenario=keyed)["cost_rate"][0] == approx(14)
    one_fund = write("s.yaml", "data: next.xlsx\nfund: di\nreserve: 9\n")
    assert ssfund.project(scenario=one_fund)["cost_rate"][0] == approx(1.5)
    lived = ssfund.stepwise(small, actual="high", by_year=True)
    assert lived["outgo"][0] == approx(0.16 * 3027)


def test_a_new_issue_factor_warns(write):
    old = small_workbook(("Compound", "interest-rate factorc"), base=1)
    p = load_projection(write("old.xlsx", xlsx(old)))
    assert "new issues" in p.warnings[0]
    assert p.interest_rate == approx(np.full(20, 4.0))


def test_refusals(small, write):
    with pytest.raises(SsfundError, match="was scored for tr2026"):
        ssfund.score("A2", data=small)
    with pytest.raises(SsfundError, match="no column for OASI cost rate"):
        load_projection(small, fund="oasi")
    with pytest.raises(SsfundError, match="needs tr2026 or the Trustees' single-year workbook"):
        load_projection("tr1994", alternative="low")
    sheets = small_workbook()
    del sheets["A.2"][12]
    with pytest.raises(SsfundError, match=r"sheet 'A.2'.*no row for 2031"):
        load_projection(write("gap.xlsx", xlsx(sheets)))
    del sheets["Z.9"]
    with pytest.raises(SsfundError, match="no table 'Selected Economic Variables'"):
        load_projection(write("part.xlsx", xlsx(sheets)))


@pytest.fixture(scope="module")
def real(samples):
    return samples / "SingleYearTRTables_TR2026.xlsx"


@pytest.mark.parametrize("function", [ssfund.solvency, ssfund.ffr, ssfund.score])
def test_the_real_intermediate_results_are_tr2026s(real, function):
    pd.testing.assert_frame_equal(function(data=real), function())


def test_the_real_sheets_renumbered_and_reordered(real, write):
    book = CalamineWorkbook.from_path(str(real))
    names = book.sheet_names[::-1]
    sheets = {f"T{i}": book.get_sheet_by_name(name).to_python() for i, name in enumerate(names)}
    pd.testing.assert_frame_equal(
        ssfund.solvency(write("new.xlsx", xlsx(sheets))), ssfund.solvency()
    )


@pytest.mark.parametrize(
    ("fund", "reserve", "depletion", "balance"),
    [
        ("oasdi", None, [2034, 2048, 2032], -4.42),
        ("oasi", 2338.3, [2032, 2035, 2031], -4.55),
        ("oasi", None, [2032, 2035, 2031], -4.55),
        ("di", 223.0, [0, 0, 2049], 0.13),
        ("di", None, [0, 0, 2049], 0.13),
    ],
)
def test_the_real_depletion_years_of_table_iv_b5(real, fund, reserve, depletion, balance):
    table = ssfund.solvency(
        real, alternative="intermediate,low,high", fund=fund, reserve=reserve, years=75
    )
    assert table["depletion_year"].fillna(0).tolist() == depletion
    assert table["actuarial_balance"][0] == approx(balance, abs=0.01)
