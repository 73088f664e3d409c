"""A funded plan's own ratio of assets to liability."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from ssfund import SsfundError, inspect, load_projection
from ssfund.core.projection import SERIES
from tests.helpers.builders import ASKED, fund_by_loop, steady, table_of

P = steady(12, growth=9, reserve=900)
OPENING = table_of(P)
CLOSING = OPENING.drop(columns="reserve").assign(closing_reserve=fund_by_loop(P))
RATIOS = np.linspace(40, 95, 12)
OWED = 100 * fund_by_loop(P) / RATIOS
AT_ENDS = dict(zip(P.years.tolist(), RATIOS, strict=True))


def ratios(table, **inputs):
    return dict(load_projection(table, **inputs).funded_ratios)


def test_a_plan_is_known_by_its_headers():
    read = ratios(ASKED / "funded-plan.csv")
    assert (read[2026], read[2055], len(read)) == approx((25, 90, 30), abs=0.001)
    assert "liability" in inspect(ASKED / "funded-plan.csv")["column"].tolist()


@pytest.mark.parametrize(
    "column",
    [
        {"Accrued liability": OWED},
        {"AAL": OWED, "UAAL": 1},
        {"Unfunded liability": 1e3, "Total pension liabilities": OWED},
        {"Funded ratio (%)": RATIOS},
        {"fundedRatio": RATIOS / 100},
        {"% funded": [f"{ratio}%" for ratio in RATIOS]},
        {"Liability": "tbd", "Funding level": RATIOS},
    ],
)
def test_each_form_gives_the_ratios_and_changes_nothing_else(column):
    plain, funded = load_projection(CLOSING), load_projection(CLOSING.assign(**column))
    assert dict(funded.funded_ratios) == approx(AT_ENDS)
    for part in ("reserve", *SERIES):
        assert np.array_equal(getattr(funded, part), getattr(plain, part))


@pytest.mark.parametrize(
    "column",
    [
        {"Unfunded liability": OWED},
        {"Net pension liability": OWED},
        {"Fund ratio": RATIOS},
        {"Liability": -OWED},
        {"Liabilities": 2},
        {"Liability": "#REF!"},
    ],
)
def test_what_is_no_liability_or_cannot_be_read_is_left_out(column):
    assert not ratios(CLOSING.assign(**column))


def test_a_liability_is_dated_as_the_reserve_unless_it_says_otherwise():
    opening = ratios(OPENING.assign(Liability=100 * OPENING["reserve"] / RATIOS))
    assert opening == approx({year - 1: ratio for year, ratio in AT_ENDS.items()})
    own = ratios(OPENING.assign(aal_eoy=OWED))
    assert own == approx({year: AT_ENDS[year] for year in P.years[:-1]})
    undated = CLOSING.rename(columns={"closing_reserve": "Assets"}).assign(Liability=OWED)
    assert ratios(undated) == approx(AT_ENDS)


def test_history_is_left_out():
    later = ratios(CLOSING.assign(Liability=OWED), first_year=P.first_year + 3)
    assert min(later) == P.first_year + 2


@pytest.mark.parametrize("payroll", ["payroll", "payroll (thousands)"])
def test_a_liability_in_another_unit(payroll):
    names = {"payroll": payroll, "closing_reserve": "Closing reserve (thousands)"}
    table = CLOSING.rename(columns=names).assign(**{"Liability (millions)": OWED / 1000})
    assert ratios(table) == approx(AT_ENDS)


def test_a_named_column_wins_and_must_be_readable():
    table = CLOSING.assign(Liability=2 * OWED, Schuld=OWED, Grad=RATIOS / 100, Text="none")
    for column in ("liability=Schuld", "funded_ratio=Grad"):
        assert ratios(table, column=column) == approx(AT_ENDS)
    assert ratios(table, column="funded_ratio=Grad (%)")[P.first_year] == approx(0.4)
    assert not ratios(table, column="unused=Liability")
    with pytest.raises(SsfundError, match="'Text' has no number for liability"):
        ratios(table, column="liability=Text")
    with pytest.raises(SsfundError, match="'Schuld' has no reserve of the same date"):
        ratios(table.drop(columns="closing_reserve"), column="liability=Schuld")


def test_the_decimal_mark_of_a_liability_changes_no_other_column(write):
    rows = [f"{year};1000;150;130;1.125;900;2000,5" for year in (2030, 2031)]
    file = write(
        "a.csv",
        "\n".join(["year;payroll;outgo;income;yield;reserve;liability", *rows]).replace(";", "\t"),
    )
    p = load_projection(file)
    assert (p.interest_rate[0], p.funded_ratios[0]) == (1.125, (2029, approx(90_000 / 2000.5)))


def test_texas_gives_its_own_ratios(samples):
    table = pd.read_csv(samples / "texas-teachers.csv")
    published = dict(zip(table["year"] - 1, 100 * table["fr_mva_boy"], strict=True))
    assert ratios(samples / "texas-teachers.csv") == approx(published)
