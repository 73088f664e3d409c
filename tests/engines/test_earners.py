import numpy as np
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import ssfund
from tests.helpers.schemes import said

EARNERS = ["very_low", "low", "medium", "high", "maximum"]


@pytest.mark.parametrize(("claim_age", "column"), [(65, 5), (67, 2)])
def test_table_v_c7(samples, claim_age, column):
    book = CalamineWorkbook.from_path(str(samples / "SingleYearTRTables_TR2026.xlsx"))
    rows = [
        r
        for r in book.get_sheet_by_name("V.C7").to_python()
        if isinstance(r[0], float) and r[0] >= 2030
    ]
    theirs = np.array([row[column : column + 2] for row in rows]).reshape(5, 71, 2)
    table = ssfund.earners(year=range(2030, 2101), claim_age=claim_age).set_index("earner")
    for earner, (benefits, rates) in zip(EARNERS, theirs.transpose(0, 2, 1), strict=True):
        # SSA rounds bend points, the maximum and each adjustment, and has pay after 64.
        assert table.loc[earner, "scheduled"].tolist() == approx(benefits, rel=0.005)
        assert table.loc[earner, "replacement_rate"].tolist() == approx(rates, abs=0.2)


def test_the_medium_earner_by_hand():
    """Pay averages the wage index, so the AIME at 62 in 2047 is about 2045's index over 12."""
    full = 0.9 * 1286 + 0.32 * (69846.57 / 12 - 1286)
    real = 12 * full * 155964.90 / 69846.57 / 160.79 * 100 / 1.024
    row = ssfund.earners(year=2050).iloc[2]
    assert row["scheduled"] == approx(real * (1 - 2 * 20 / 300), rel=0.015)
    assert row["payable"] / row["scheduled"] == approx(ssfund.project()["payable"][24] / 100)
    assert row["replacement_rate_payable"] / row["replacement_rate_scheduled"] == approx(
        row["payable"] / row["scheduled"]
    )
    assert (row["reformed"], row["change"]) == (row["scheduled"], 0)
    assert ssfund.earners(year=2030).eval("payable == scheduled").all()


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        ("retirement_age: {2030: 69}", 75 / (260 / 3)),
        ("cola: {2030: -1}", (101.4 / 102.4) ** (3 + 1 / 12)),
        ("new_benefits: {2047: -5}", 0.95),
        ("new_benefits: {2048: -5}", 1),
        ("benefits: {2050: 5}", 1.05),
        ("old_age_benefits: {from_age: 65, percent: {2030: 5}}", 1.05),
        ("old_age_benefits: {from_age: 85, percent: {2030: 5}}", 1),
        ("formula: {factors: [45, 16, 7.5], start: 2046, full: 2049}", 0.75),
        ("tax_above_maximum: {start: 2027, credit: 15}", 1),
        ("taxable_share: {percent: {2027: 90}, credit: 15}", 1),
        ("tax_rate: {2030: 3}", 1),
    ],
)
def test_levers_that_treat_all_alike(change, factor):
    table = ssfund.earners(year=2050, change=change)
    assert table["change"].tolist() == approx([100 * (factor - 1)] * 5, abs=0.005)
    assert table["replacement_rate"].tolist() == approx(
        (table["replacement_rate_scheduled"] * factor).tolist(), abs=0.005
    )


def test_levers_that_do_not():
    indexed = ssfund.earners(year=2050, change="price_indexing: {start: 2033, protect: 30}")[
        "change"
    ]
    prices = (88895.99 / 110.02) / (155964.90 / 157.02)  # real wages of 2030 over those of 2045
    # This career at the maximum is not quite the 2026 one that the factors are set on.
    assert (indexed[0], indexed[4]) == approx((0, 100 * (prices - 1)), abs=0.1)
    assert indexed.is_monotonic_decreasing
    longer = ssfund.earners(year=2050, change="computation_years: {2030: 40}")["change"]
    assert longer[2] < longer[4] < 0  # a career at the maximum has no lean years
    lower = ssfund.earners(year=2090, change="taxable_share: {percent: {2027: 75}, credit: 15}")
    assert (lower["change"][2], lower["change"][4] < -5) == (0, True)


def test_longevity_indexing_cuts_all_alike_and_later_cohorts_more():
    table = ssfund.earners(year=[2035, 2060, 2090], change="longevity_indexing: {start: 2036}")
    before, middle, late = table["change"].to_numpy().reshape(3, 5)
    assert (np.ptp(middle), np.ptp(late), *before) == approx([0] * 7, abs=1e-9)
    assert late[0] < middle[0] < 0


def test_a_scored_provision_has_no_known_effect(cli):
    table = ssfund.earners(change=["C1.4", "cola: {2030: -1}"])
    assert table[["reformed", "change", "replacement_rate"]].isna().all(axis=None)
    assert "C1.4 on an earner's benefits is unknown" in table.attrs["warnings"][0]
    assert "unknown" in cli("earners --change A2 --format table").out


def test_what_cannot_be_paid_or_claimed_is_said():
    assert ssfund.earners(change="cola: {2030: -0.1}").attrs["warnings"][0] == (
        "Under the reform the fund is gone when those who turn 65 in 2035, 2050, 2075, 2100 are "
        "65, so they can be paid only a part of their reformed benefit."
    )
    early = ssfund.earners(year=2050, claim_age=62, change="earliest_age: {2030: 64}")
    assert (early["reformed"].isna().all(), "cannot claim at 62" in early.attrs["warnings"][0]) == (
        True,
        True,
    )
    for arguments, message in (
        ({"year": 2025}, "--year"),
        ({"claim_age": 71}, "--claim-age"),
        ({"data": "tr1994"}, "no reform model"),
    ):
        with pytest.raises(ssfund.SsfundError, match=message):
            ssfund.earners(**arguments)


def test_a_cut_and_the_payable_share_are_dated_at_the_claim():
    cut = "benefits: {2050: 0, 2055: -10}"
    row = ssfund.earners(year=2050, claim_age=70, change=[cut, "tax_rate: {2060: 1}"]).iloc[2]
    before, after = (ssfund.project(change=c).set_index("year")["payable"] for c in (None, cut))
    assert row["change"] == approx(-10)
    assert row["payable"] / row["scheduled"] == approx(before[2055] / 100)
    assert row["reformed_payable"] / row["reformed"] == approx(after[2055] / 100)
    assert after[2055] > before[2055] + 5 and abs(before[2055] - before[2050]) > 1


def test_a_later_age_and_a_change_that_grows_with_it():
    change = "cola: {2030: -1}"
    first, late = (ssfund.earners(year=2050, age=age, change=change) for age in (None, 85))
    # The price index has two decimals.
    assert late["scheduled"].tolist() == approx(first["scheduled"].tolist(), rel=1e-4)
    assert late["replacement_rate_scheduled"][0] == approx(
        first["replacement_rate_scheduled"][0], rel=1e-4
    )
    expected = 100 * ((101.4 / 102.4) ** (23 + 1 / 12) - 1)
    assert late["change"][0] == approx(expected, abs=0.005)
    assert late["payable"][0] / late["scheduled"][0] == approx(
        ssfund.project()["payable"][44] / 100
    )
    assert f"in 2050 it is -3.0% at 65 and {expected:.1f}% at 85" in said(first)
    assert "with age" not in said(ssfund.earners(change="new_benefits: {2030: -5}"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("formula: {factors: [90, 32, 5], start: 2040, on_rolls: true}", "who turns 65 in 2035"),
        ("old_age_benefits: {from_age: 90, percent: {2030: 5}}", "+5.0% at 100"),
    ],
)
def test_a_change_that_comes_only_to_some_or_very_late_is_said_too(change, words):
    assert words in said(ssfund.earners(change=change))
