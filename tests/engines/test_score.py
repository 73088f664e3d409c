import pytest
from pytest import approx

import ssfund
from tests.builders import steady


def test_a_tax_and_a_benefit_provision_hardly_interact():
    table = ssfund.score(["E2.1", "C1.4"]).set_index("provision")
    # Published: 2.55 and 1.42. E2.1 also lowers outgo by under 1%, which C1.4 then cannot cut.
    assert table.loc["package", "balance_change"] == approx(2.55 + 1.42, abs=0.02)
    assert table.loc["E2.1", "shortfall_closed"] == approx(100 * 2.55 / 4.42, abs=0.3)
    assert table.loc["C1.4", "final_year_change"] == approx(2.76)  # SSA's changes for 2100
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
