"""Other income that follows outgo, as Japan's subsidy does."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ssfund
from tests.helpers.builders import steady

RISE = "benefits: {2030: 2}"


def test_japans_subsidy_follows_its_benefits():
    """The values are an independent calculation's."""
    assert ssfund.score(RISE, data="jp2024")["balance_change"][0] == approx(-0.37, abs=0.005)
    assert "depleted in 2105" in ssfund.solvency("jp2024", change=RISE).attrs["findings"][0]
    fixed = ssfund.score(RISE, data="jp2024", other_income_follows="payroll")
    assert fixed["balance_change"][0] / -0.37 == approx(1.25, abs=0.05)


@pytest.mark.parametrize(
    ("function", "arguments", "column"),
    [
        (ssfund.solvency, {}, "benefit_cut"),
        (ssfund.solvency, {}, "payable_at_end"),
        (ssfund.project, {}, "reserve_end"),
        (ssfund.solve, {"target": 0, "benefit_share": 100}, "benefit_cut"),
        (ssfund.simulate, {"paths": 3, "per_path": True}, "flat_fund_ratio"),
        (ssfund.stepwise, {"paths": 3, "target": 0, "review": False}, "p50"),
        (ssfund.project, {"scenario": "low-fertility"}, "reserve_end"),
    ],
)
def test_a_subsidy_of_a_fifth_is_a_fifth_less_outgo(function, arguments, column):
    net = replace(steady(cost=19), first_year=2026)
    outgo = net.outgo * np.linspace(1, 1.2, len(net))
    net = replace(net, outgo=0.8 * outgo)
    gross = replace(net, outgo=outgo, income=net.income + outgo / 5, other_income=outgo / 5)
    inputs = {"change": [RISE, "transfer: {2035: 1}"], "population": "us2026", **arguments}
    found = function(gross, other_income_follows="outgo", **inputs)[column]
    assert found.tolist() == approx(function(net, **inputs)[column].tolist())


def test_the_tail_of_a_subsidy_grows_with_outgo():
    outgo = steady().outgo * np.linspace(1, 1.2, 40)
    net = replace(steady(), outgo=0.8 * outgo)
    gross = replace(net, outgo=outgo, income=net.income + outgo / 5, other_income=outgo / 5)
    found = ssfund.ffr(gross, other_income_follows="outgo")["tax_increase"][3]
    assert found == approx(ssfund.ffr(net)["tax_increase"][3])
    found = ssfund.policies(gross, other_income_follows="outgo")["sustainable_tax"][0]
    assert found == approx(ssfund.policies(net)["sustainable_tax"][0])
