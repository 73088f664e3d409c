"""The unit of a table of changes to rates."""

import pytest
from pytest import approx

from ssfund import SsfundError
from ssfund.reading.scenarios.provisions import provisions
from tests.helpers.reforms import scored, warned


@pytest.fixture
def rates(write):
    def rates(values, header="income_rate_change"):
        rows = "".join(f"{year},{value}\n" for year, value in values.items())
        return {"rates": write("r.csv", f"year,{header}\n{rows}")}

    return rates


def test_a_table_as_small_as_ssas_own_is_read_as_points_and_says_so(rates):
    table = rates(provisions()["H5"].income)
    assert scored(table) == approx(0.02, abs=0.005)
    assert "so 0.03 means 0.03%. If it means 3%, end the header with" in warned(table)


def test_a_stated_unit_needs_no_warning_and_finer_numbers_are_still_refused(rates):
    whole_points = scored(rates({2030: 3}))
    fractions = rates({2030: 0.03}, "income_rate_change (fraction)")
    assert (scored(fractions), warned(fractions)) == (approx(whole_points), "")
    percents = rates({2030: "0.03%"})
    assert (scored(percents), warned(percents)) == (approx(whole_points / 100), "")
    with pytest.raises(SsfundError, match="looks like a fraction"):
        scored(rates({2030: 0.0125}))
