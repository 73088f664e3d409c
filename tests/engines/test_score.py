import pytest
from pytest import approx

import ssfund
from tests.builders import steady


def test_a_package_is_the_sum_of_its_provisions():
    table = ssfund.score(["E2.1", "C1.4"]).set_index("provision")
    # Published: 2.55 and 1.42, each to 0.01.
    assert table.loc["package", "balance_change"] == approx(2.55 + 1.42, abs=0.02)
    assert table.loc["package", "final_year_change"] == approx(table["final_year_change"][:2].sum())
    assert table.loc["E2.1", "shortfall_closed"] == approx(100 * 2.55 / 4.42, abs=0.3)
    assert "interactions" in table.attrs["notes"][0]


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
