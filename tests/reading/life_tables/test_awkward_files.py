"""The made-up life tables in cases/, and publishers' own against their life expectancies."""

import numpy as np
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.reading.life_tables.sources import read_life_table
from tests.helpers.cases import CASES, remarks


def expectancy(file, age=65, **arguments):
    return ssfund.variance(file, age=age, continuous=True, **arguments)["life_expectancy"][0]


def test_life_tables():
    rates = CASES / "death-rates.txt"
    assert ssfund.leecarter(male=rates, female=rates)["a_male"].iloc[-1] == approx(-0.693, abs=5e-4)
    select = ssfund.variance(CASES / "select.csv")
    assert select["life_expectancy"][0] == approx(22.24, abs=0.005)
    assert "ultimate column" in remarks(select)
    for sex, q in (("male", 0.5), ("female", 0.4)):
        assert read_life_table(str(CASES / "two-sexes.csv"), None, sex).q.tolist() == [q, 1]
    men, women = (read_life_table(str(CASES / "trailing-blank.csv"), None, s) for s in ("m", "f"))
    assert (men.q[-1], men.last_age < women.last_age == 115) == (1, True)


@pytest.mark.parametrize(
    ("file", "arguments", "published", "within"),
    [
        ("Mx_1x1.txt", {"sex": "female", "year": 2016}, 20.97, 0.01),  # the HMD smooths old ages
        ("ons-national-life-tables.xlsx#2022-2024", {"sex": "male"}, 18.73, 0.005),
        ("ons-national-life-tables.xlsx#2022-2024", {"sex": "female"}, 21.16, 0.005),
        ("abs-2011-2013.xls#Table_1.1", {"sex": "male"}, 19.1, 0.05),
        ("abs-2011-2013.xls#Table_1.1", {"sex": "female"}, 22.1, 0.05),
        ("DeathProbsE_M_Alt2_TR2025.csv", {"year": 2023}, 18.12, 0.005),
    ],
)
def test_publishers_life_expectancies_at_65(samples, file, arguments, published, within):
    assert expectancy(f"{samples}/{file}", **arguments) == approx(published, abs=within)


@pytest.mark.parametrize(
    ("file", "arguments"),
    [
        ("central-scenario.csv", {"year": 2030}),
        ("starts-late.csv", {"column": "qx=qx pensioner"}),
        ("age-with-word.csv", {}),
    ],
)
def test_one_life_table_in_other_forms(file, arguments):
    table = ssfund.variance(CASES / file, age=65, **arguments)
    assert table["life_expectancy"][0] == approx(13.665, abs=5e-4)


def test_column_overrules_a_life_tables_title(write):
    file = write(
        "a", (CASES / "central-scenario.csv").read_text().replace("scenario", "death rates")
    )
    assert "read as mx" in remarks(ssfund.variance(file, year=2030))
    for arguments in ({"column": "qx=2030"}, {"column": "qx=value", "year": 2030}):
        assert ssfund.variance(file, **arguments)["life_expectancy"][0] == approx(13.665, abs=5e-4)


RETIREES = "qx=Healthy Retiree"


@pytest.mark.parametrize(
    ("file", "arguments", "published"),
    [
        ("insee-hyp-mortalite.xls#centralH", {"year": 2030}, 20.58),
        ("soa-pub2010.xlsx#PubG.H-2010", {"sex": "male", "column": RETIREES}, 18.43),
        ("soa-pub2010.xlsx#PubG.H-2010", {"sex": "female", "column": RETIREES}, 21.36),
    ],
)
def test_publishers_curtate_life_expectancies(samples, file, arguments, published):
    table = ssfund.variance(f"{samples}/{file}", age=65, **arguments)
    assert table["life_expectancy"][0] == approx(published, abs=0.005)


def test_a_national_table_keeps_its_last_life_expectancy(samples):
    file = f"{samples}/ons-national-life-tables.xlsx#2022-2024"
    assert expectancy(file, 100, sex="female") == approx(2.11, abs=1e-6)


def test_titles_say_death_rates_and_the_sex(samples):
    rates = samples / "Mx_1x1.txt"
    assert np.exp(ssfund.leecarter(male=rates, female=rates, start=1960)["a_male"][99]) == approx(
        0.479, abs=5e-4
    )
    men, women = (samples / f"PerLifeTables_{sex}_Hist_TR2020.csv" for sex in "MF")
    with pytest.raises(SsfundError, match="holds 'female'; it has nothing for males"):
        ssfund.leecarter(male=women, female=men)
    assert expectancy(men, year=2017, sex="male") == expectancy(men, year=2017)
    assert expectancy(samples / "fltper_1x1.txt", year=2019, sex="female") > 20
