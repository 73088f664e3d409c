"""An answer that gives money back says what pays for it."""

import numpy as np
import pytest

import ssfund
from tests.helpers.builders import fund_by_loop
from tests.helpers.schemes import KOREA, large_fund, said, scheme

RUN_DOWN = "by running the fund down from 20 years' outgo to"


@pytest.mark.parametrize(
    ("name", "flags", "end"),
    [
        ("solve", {"year": 2050}, "1 by 2050"),
        ("solve", {"year": 2050, "target": 3, "benefit_share": 100}, "3 by 2050"),
        ("solve", {"year": 2050, "change": "benefits: {2030: x}"}, "1 by 2050"),
        ("solvency", {"years": 20}, "0 by 2049"),
        ("ffr", {"year": 2050}, "1 by 2050"),
        ("policies", {"year": 2050}, "1 by 2050"),
        ("stepwise", {"benefit_share": 50, "review": False, "m": 10}, "1.5 by 2039"),
    ],
)
def test_a_large_fund_pays(name, flags, end):
    assert f"{RUN_DOWN} {end}" in said(getattr(ssfund, name)(large_fund(), **flags))


@pytest.mark.parametrize("name", ["solve", "ffr", "policies"])
def test_a_rise_is_paid_for_by_no_fund(name):
    assert "paid for" not in said(getattr(ssfund, name)(large_fund()))


def test_surpluses_pay_where_the_fund_is_small():
    p = scheme([10] * 30, 12, reserve=120)
    otherwise = fund_by_loop(p)[-1] / (1.03 * p.outgo[-1])
    words = said(ssfund.solve(p))
    assert f"ends 2059 with 1 year's outgo, in place of {otherwise:.1f}" in words
    assert "running the fund down" not in words


def test_debt_after_the_last_year_that_counts_is_a_warning():
    p = large_fund()
    for table in (ssfund.solve(p, year=2050), ssfund.solvency(p, years=20)):
        first = 2030 + np.argmax(fund_by_loop(p, table["tax_increase"][0]) < -1e-6)
        assert f"in debt in {first}-2089" in said(table, "warnings")
    assert not ssfund.solve(p).attrs["warnings"]
    both = ssfund.solvency(p, years=[20, 60])  # the longer period's own rise shows the danger
    assert (both.attrs["warnings"], "then be in debt in 2050-2089" in said(both)) == ([], True)


def test_a_cut_in_random_futures():
    table = ssfund.simulate(large_fund(), population=KOREA, paths=9, year=2045, solvent_share=90)
    assert table["tax_increase"][0] < 0
    assert "opens at 20 years' outgo" in said(table)


@pytest.mark.parametrize(("years", "side"), [(0.4, "below"), (0.6, ""), (3.9, ""), (4.1, "above")])
@pytest.mark.parametrize("flags", [{}, {"paths": 2, "population": KOREA}])
def test_stepwise_warns_of_a_fund_far_outside_its_corridor(years, side, flags):
    warnings = said(ssfund.stepwise(scheme([10] * 30, 10, 100 * years), **flags), "warnings")
    assert ("the corridor" in warnings) == (f"{years} years' outgo, far {side}" in warnings)
    assert ("the corridor" in warnings) == bool(side)


def test_levelrate_warns_of_a_fund_that_it_leaves_unused():
    large, enough = (ssfund.levelrate(large_fund(), m=10, reserve=r) for r in (1200, 170))
    assert large["level_rate"].tolist() == enough["level_rate"].tolist()
    assert "19 years' outgo more than the required reserve" in said(large, "warnings")
    assert not enough.attrs["warnings"]


def test_koreas_fund(samples):
    table = ssfund.stepwise(samples / "korea-2023-reconstructed.csv", benefit_share=50)
    assert "from 9.00% to 3.36% and raises benefits by 56.7%" in said(table)
    assert "running the fund down from 23 years' outgo" in said(table)
