"""Under `guess: false` only the named columns are read, each as it is named."""

import numpy as np
import pytest
import yaml
from pytest import approx

from ssfund import SsfundError, load_projection
from ssfund.inputs.command import load_scenarios
from ssfund.pages.explore.saved import as_yaml
from tests.helpers.builders import fund_by_loop, steady, table_of

P = steady(12, growth=9, reserve=900)
TABLE = table_of(P)
NAMED = {name: name for name in ("payroll", "outgo", "income", "interest_rate", "reserve")}
EARNED = fund_by_loop(P) - TABLE["reserve"] - P.income + P.outgo


@pytest.fixture
def both(write):
    """Read a table with guessing, and without."""

    def both(table, columns=NAMED, title=""):
        data = write("a.csv", title + table.to_csv(index=False))
        keys = ({"data": data, "columns": columns, "guess": guess} for guess in (True, False))
        return [load_projection(scenario=write("s.yaml", yaml.dump(each))) for each in keys]

    return both


def test_a_known_header_is_not_read_unless_it_is_named(both):
    guessed, named = both(TABLE.assign(Subsidy=5, GDP=3000))
    assert (guessed.other_income[0], guessed.gdp[0]) == (5, 3000)
    assert (named.other_income, named.gdp, named.warnings) == (None, None, ())
    assert "Columns not used: 'Subsidy', 'GDP'." in named.notes


def test_the_numbers_do_not_move_a_reserve_to_the_end_of_the_year(both):
    guessed, named = both(TABLE.assign(reserve=fund_by_loop(P)))
    assert (guessed.reserve, named.reserve) == approx((900, fund_by_loop(P)[0]))
    assert "own reserves" in named.warnings[0]


@pytest.mark.parametrize(
    ("changed", "more"),
    [
        ({"income": P.income + EARNED, "x": EARNED}, "investment_income"),
        ({"income": P.income - 20, "x": 20}, "other_income"),
    ],
)
def test_the_numbers_do_not_change_what_income_includes(both, changed, more):
    guessed, named = both(TABLE.assign(**changed), NAMED | {more: "x"})
    assert (guessed.income, named.income) == (approx(P.income), approx(np.array(changed["income"])))
    assert "own reserves" in named.warnings[0]


def test_the_numbers_do_not_turn_a_rate_into_an_amount(both):
    columns = {name: name for name in ("payroll", "outgo", "income", "interest", "reserve")}
    table = TABLE.drop(columns="interest_rate").assign(interest=EARNED)
    assert load_projection(table, column=columns).interest_rate == approx(P.interest_rate)
    with pytest.raises(SsfundError, match="say which it is"):
        both(table, columns)


def test_a_title_gives_no_unit_but_a_warning(both):
    guessed, named = both(TABLE.assign(outgo=15, income=13), title="Percent of payroll\n")
    assert (guessed.outgo[0], named.outgo[0]) == approx((P.outgo[0], 15))
    assert "'outgo' was read as an amount, though the file speaks of percent" in named.warnings[0]


def test_a_column_that_is_needed_must_be_named(both):
    with pytest.raises(SsfundError, match="no outgo column among those named, and 'guess: false'"):
        both(TABLE, {name: name for name in NAMED if name != "outgo"})


def test_a_scenario_that_explore_saves_keeps_the_key(write):
    (scenario,) = load_scenarios(write("s.yaml", "guess: false"))
    assert yaml.safe_load(as_yaml(scenario, None))["guess"] is False
