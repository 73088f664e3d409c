import pytest
from pytest import approx

import ssfund
from tests.helpers.builders import steady


def test_a_tax_and_a_benefit_provision_hardly_interact():
    table = ssfund.score(["E2.1", "C1.4"]).set_index("provision")
    # Published: 2.55 and 1.42. E2.1 also lowers outgo by under 1%, which C1.4 then cannot cut.
    assert table.loc["package", "balance_change"] == approx(2.55 + 1.42, abs=0.02)
    assert table.loc["E2.1", "shortfall_closed"] == approx(100 * 2.55 / 4.42, abs=0.3)
    assert table.loc["C1.4", "final_year_change"] == approx(2.76)  # SSA's changes for 2100
    assert "interactions" in " ".join(table.attrs["notes"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"provisions": ["E2.1", "E3.1"]}, "both set the taxable maximum"),
        ({"provisions": ["C1.4", "c1.4"]}, "both set"),
        ({"provisions": ["C1.2"], "scenario": "package"}, "C1.4 and C1.2 both set"),
        ({"provisions": ["C1.4"], "data": steady()}, "was scored for tr2026"),
        ({"provisions": ["C14"]}, "did you mean 'C1.4'"),
    ],
)
def test_score_refuses(arguments, message):
    with pytest.raises(ssfund.SsfundError, match=message):
        ssfund.score(**arguments)


def test_each_argument_is_a_change_a_provision_or_a_scenario(write, cli):
    file = write("reform.yaml", "data: tr2026\nchanges: [tax_rate: {2030: 1}, provision: C1.4]")
    table = ssfund.score(["cola: {2027: -0.3}", "E2.1", file])
    assert table["provision"].tolist() == ["cola", "E2.1", "tax_rate", "C1.4", "package"]
    assert table["scored_by"].tolist() == ["model", "SSA", "model", "SSA", "model"]
    assert table["interaction"].notna().tolist() == [False] * 4 + [True]
    whole = ssfund.solvency(scenario=file, change=["cola: {2027: -0.3}", "E2.1"], years=75)
    assert table["actuarial_balance"][4] == approx(whole["actuarial_balance"][0])
    assert "Balance" in cli("score A2 --format table").out


def test_a_scenario_is_scored_on_its_own_assumptions(write):
    file = write("a.yaml", "assumptions: {fertility: {2030: 1.2}}\nchanges: [provision: A2]")
    assert (
        ssfund.score(file)["actuarial_balance"][0]
        == ssfund.solvency(scenario=file)["actuarial_balance"][2]
    )
    with pytest.raises(ssfund.SsfundError, match="differ in their data or assumptions"):
        ssfund.score(file, scenario="low-fertility")
    with pytest.raises(ssfund.SsfundError, match="no changes to score"):
        ssfund.score("low-fertility")


def test_a_change_that_needs_the_rest_of_its_package():
    table = ssfund.score(["earliest_age: {2030: 68}", "retirement_age: {2030: 70}"])
    assert table["balance_change"].isna().tolist() == [True, False, False]
    assert "earliest_age has no score alone" in table.attrs["notes"][0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            "tax_rate: {2040: 2, 2030: 0.5}",
            "The payroll tax, now 12.4%, is 0.5 points higher in 2030, moving to 2 points higher "
            "by 2040",
        ),
        (
            "old_age_benefits: {from_age: 85, percent: {2027: 5}}",
            "85 and over are 5% higher from 2027",
        ),
        (
            "formula: {start: 2028, bend_points: [1300, 7000]}",
            "go from $1,286 and $7,749 to $1,300 and $7,000 a month, at 2026 wages",
        ),
        (
            "formula: {start: 2028, full: 2032, factors: [90, 32, 5]}",
            "goes from 15% to 5% in the top bracket, phased in by 2032",
        ),
        ("price_indexing: {start: 2033}", "new benefits grow with prices and not with wages"),
        ("price_indexing: {start: 2033, protect: 30}", "except for the lowest 30% of earners"),
        (
            "tax_above_maximum: {start: 2027, above: 250000}",
            "$250,000 (not indexed) bears the payroll tax, and earns no benefit",
        ),
        ("taxable_share: {percent: {2036: 90}, credit: 15}", "15% of its career average"),
        ("tax_rate: {2030: 2, 2040: 0}", "higher in 2030, moving to no change by 2040"),
        ("tax_rate: {2027: 2, 2035: 2, 2036: 0}", "in 2027-2035, moving to no change by 2036"),
        (
            "tax_rate: {2027: 1, 2028: 2, 2029: 1, 2030: 3, 2031: 0, 2040: 1}",
            "by 2040, by way of no change and 3 points higher",
        ),
        ("reallocate: {2027: -0.3}", "is 0.3 points (OASI to DI) from 2027"),
        ("cola_cap: {start: 2027, percentile: 21.42}", "at percentile 21.42"),
        ("cola_cap: {start: 2027, percentile: 21}", "at the 21st percentile"),
        (
            "computation_years: {2026: 40, 2038: 38}",
            "is 35 today, and is to be 40 in 2026, moving to 38 by 2038",
        ),
        ("cola: {2027: -0.3}", "Each COLA is 0.3 points lower from 2027"),
        (
            "retirement_age: {2026: 67, 2038: 69}",
            "rises from 67 to 69 by 2038, going by the year of turning 62",
        ),
    ],
)
def test_a_change_is_put_in_words(change, words):
    assert ssfund.score(change)["what"][0].endswith(words)


def test_a_transfer_counts_in_the_final_years_balance():
    assert ssfund.score("transfer: {2030: 0.5}")["final_year_change"][0] == approx(0.5)


def test_a_score_that_balances_only_by_borrowing_says_so():
    table = ssfund.score("tax_rate: {2070: 20}")
    assert table["actuarial_balance"][0] > 0
    assert "rests on borrowing" in table.attrs["warnings"][0]
    assert ssfund.score("tax_rate: {2070: 1}").attrs["warnings"] == []


def test_a_warning_on_one_part_of_a_package_says_so():
    (warning,) = ssfund.score(["tax_rate: {2026: 1.11}", "tax_rate: {2040: 9}"]).attrs["warnings"]
    assert warning.startswith("The balance after tax_rate (2) alone rests on borrowing")
