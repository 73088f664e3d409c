"""A funded plan's first page quotes no level of assets but its table's own."""

import ssfund
from tests.helpers.schemes import funded_plan, report_text


def test_a_reform_is_given_as_a_change_in_the_final_assets(tmp_path):
    plan, cut = funded_plan(), "benefits: {2030: -20}"
    first, *_ = report_text(tmp_path, data=plan, change=cut)
    before, after = (ssfund.project(plan, change=change) for change in (None, cut))
    next_outgo = plan.outgo[-1] ** 2 / plan.outgo[-2]
    gain = (after["reserve_end"] - before["reserve_end"]).iloc[-1] / next_outgo
    assert f"ends {plan.last_year} with {gain:.0f} years' outgo more." in first
    assert "years' outgo" not in report_text(tmp_path, data=plan)[0]
