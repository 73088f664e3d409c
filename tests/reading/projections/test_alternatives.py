"""The bundled funds and alternatives."""

import pytest
from pytest import approx

import ssfund


@pytest.mark.parametrize(
    ("choice", "balance", "depletion", "note"),
    [
        ({"alternative": "low"}, -0.643, 2048, "interpolated"),
        ({"alternative": "high"}, -9.415, 2032, "estimated"),
        ({"fund": "oasi"}, -4.554, 2032, "estimated"),
        ({"data": "tr2026#di"}, 0.128, 0, "estimated"),
    ],
)
def test_independent_calculations(choice, balance, depletion, note):
    """Computed outside this code, to half the last digit. The years are the report's too."""
    table = ssfund.solvency(years=75, **choice)
    assert table["actuarial_balance"][0] == approx(balance, abs=5e-4)
    assert table["depletion_year"].fillna(0)[0] == depletion
    assert note in table.attrs["notes"][0]


def test_the_funds_add_up(tr2026):
    oasi, di = (ssfund.load_projection(fund=fund) for fund in ("oasi", "di"))
    assert oasi.reserve + di.reserve == approx(tr2026.reserve)
    assert oasi.benefit_tax + di.benefit_tax == approx(tr2026.benefit_tax)
    assert (oasi.outgo + di.outgo) / tr2026.payroll == approx(
        tr2026.outgo / tr2026.payroll, abs=1.1e-4
    )


@pytest.mark.parametrize(("fund", "reserve"), [("oasdi", None), ("oasi", 2338.3), ("di", 223.0)])
def test_they_are_near_the_workbooks_single_years(samples, fund, reserve):
    chosen = {"alternative": "intermediate,low,high", "fund": fund, "years": 75}
    ours = ssfund.solvency(**chosen)
    theirs = ssfund.solvency(samples / "SingleYearTRTables_TR2026.xlsx", reserve=reserve, **chosen)
    assert ours["depletion_year"].equals(theirs["depletion_year"])
    # Four years in five are interpolated, and the tax on benefits is an estimate.
    assert ours["actuarial_balance"].tolist() == approx(
        theirs["actuarial_balance"].tolist(), abs=0.015
    )
    assert ours["payable_at_end"].tolist() == approx(theirs["payable_at_end"].tolist(), abs=0.5)


@pytest.mark.parametrize("choice", [{"fund": "oasi"}, {"alternative": "high"}])
def test_what_goes_with_the_combined_intermediate_projection_is_refused(choice):
    with pytest.raises(ssfund.SsfundError, match=r"was scored for tr2026.*not for tr2026#"):
        ssfund.solvency(change="A2", **choice)


def test_one_fund_has_no_population():
    with pytest.raises(ssfund.SsfundError, match="no matching population"):
        ssfund.simulate(fund="oasi")


def test_an_alternative_as_experience():
    lived = ssfund.stepwise(fund="oasi", actual="high", by_year=True)
    assert lived["outgo"].tolist() == approx(
        ssfund.load_projection("tr2026#high-oasi").outgo.tolist()
    )
    with pytest.raises(ssfund.SsfundError, match="is for OASDI, but the plan for OASI"):
        ssfund.stepwise(fund="oasi", actual="low-fertility")
    assert "not applied" in ssfund.stepwise(change="E2.1", actual="high").attrs["warnings"][0]
