"""Life tables: small files in each publisher's shape, and the publishers' own."""

import pandas as pd
import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError
from ssfund.reading.life_tables.sources import read_life_table
from tests.helpers.builders import xlsx
from tests.helpers.cases import CASES
from tests.helpers.life_table_forms import FORMS, SELECT, SOA, ULTIMATE


@pytest.mark.parametrize("form", FORMS)
def test_forms(write, form):
    content, choices = FORMS[form]
    table = read_life_table(write("table", content), choices.get("year"), choices.get("sex"))
    assert (table.first_age, table.q.tolist()) == (60, approx([0.2, 0.5, 1]))


def test_several_tables_for_each_sex(write):
    rows = ",Women,,Men,\nAge,Active,Retired,Active,Retired\n59,.1,,.1,\n60,1,.2,.1,.3\n61,,1,1,1\n"
    for named in ("qx", "qx_male"):
        table = read_life_table(write("t", rows), None, "male", [(named, "Retired")])
        assert (table.first_age, table.q.tolist()) == (60, [0.3, 1])


def test_survivors_with_thousands_separators(write):
    alive = [*range(99_000, 0, -2500), 500, 0]
    rows = "".join(f'{age},"{lx:,}"\n' for age, lx in enumerate(alive))
    table = read_life_table(write("table", "age,lx\n" + rows), None, None)
    assert table.survival(0).tolist() == approx([lx / 99_000 for lx in alive])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (FORMS["ssa"][0], "years 1900-1901; pick one with --year"),
        (FORMS["sex columns"][0], "--sex"),
        (SOA + SELECT, "only select rates"),
        (SOA.replace(",0", ",3") + ULTIMATE, "only unscaled rates"),
        ("age,qx\n60,0.2\n61,0.5\n", "40.0% of lives are still alive"),
        ("x,q[x],q[x]+1\n60,0.1,0.2\n", "select rates"),
        ("age,qx\n60,0.2\n65,1\n", "line 3.*every single age"),
        ("age,qx\n60,20\n61,1000\n", "line 2.*per 1000"),
        ("age,qx\n60,-0.1\n61,1\n", "negative"),
        ("age,lx\n60,100\n61,101\n62,0\n", "cannot rise"),
        ("age,Lx\n60,99521\n61,50000\n62,0\n", "years lived"),
    ],
)
def test_refusals(write, content, message):
    with pytest.raises(SsfundError, match=message):
        read_life_table(write("table", content), None, None)


def test_a_table_that_nearly_ends_is_closed_with_a_note(write):
    table = ssfund.variance(write("t", "age,qx\n0,0.9\n1,0.95\n"), age=0, interest=0)
    assert table["mean"].tolist() == approx([1, 1 + 0.1 + 0.005])
    assert "closed" in table.attrs["notes"][0]


def test_an_open_age_group_keeps_its_life_expectancy(write):
    file = write("t", "age,qx,ex\n99,0.5,1.9\n100+,1,2.2\n")
    assert ssfund.variance(file, age=100, continuous=True)["life_expectancy"][0] == approx(2.2)


@pytest.mark.parametrize("sex", "MF")
@pytest.mark.parametrize("year", [1900, 2017])
def test_ssas_own_values(samples, sex, year):
    file = samples / f"PerLifeTables_{sex}_Hist_TR2020.csv"
    theirs = pd.read_csv(file, skiprows=4).query("Year == @year and x <= 100")
    ours = ssfund.variance(file, year=year, age="0-100", interest=2.3).set_index("benefit")
    # Both are printed to four decimals, from q that is printed to six.
    assert ours.loc["annuity", "mean"].tolist() == approx(theirs["a(x)"].tolist(), abs=2e-4)
    assert ours.loc["insurance", "mean"].tolist() == approx(theirs["A(x)"].tolist(), abs=1e-4)


def expectancies(file, **arguments):
    return ssfund.variance(file, continuous=True, **arguments)["life_expectancy"][::2].tolist()


def test_the_hmds_own_life_expectancies(samples):
    file = samples / "fltper_1x1.txt"
    theirs = pd.read_csv(file, sep=r"\s+", skiprows=2).query("Year == 2019")["ex"]
    # Printed to two decimals; the HMD also puts infant deaths early in the year.
    assert expectancies(file, year=2019, age="0-110") == approx(theirs.tolist(), abs=0.01)


def test_nchss_own_life_expectancies(samples):
    found = expectancies(samples / "cdc-Table01.xlsx", age=[1, 99, 100])
    assert found == approx([75.7877, 2.3016, 2.1614], abs=1e-4)


def test_the_society_of_actuaries_files(samples):
    plain = read_life_table(str(samples / "soa-t17.csv"), None, None)
    assert (plain.ages, plain.q[0], plain.q[99]) == (range(101), 0.00245, 0.64743)
    ultimate = read_life_table(str(samples / "soa-t1152-select.csv"), None, None)
    assert (ultimate.ages, ultimate.q[60 - 25]) == (range(25, 121), 0.00641)
    assert "only its ultimate table" in ultimate.notes[0]


@pytest.mark.parametrize(("column", "value", "expectancy"), [("ex", 2.2, 2.2), ("mx", 0.5, 2)])
def test_a_table_that_stops_with_a_few_percent_alive(write, column, value, expectancy):
    file = write("t", f"age,qx,{column}\n99,0.9,1\n100,0.4,{value}\n")
    table = ssfund.variance(file, age=100, continuous=True)
    assert table["life_expectancy"][0] == approx(expectancy)
    assert (read_life_table(file, None, None).q[1], "held" in " ".join(table.attrs["notes"])) == (
        0.4,
        True,
    )


def test_a_title_names_the_sex_and_column_names_any_header(write):
    file = write("t", "Table 2. Life table for males\nÂge,Décès\n60,0.2\n61,1\n")
    named = {"age": "Âge", "qx": "Décès"}
    assert ssfund.variance(file, age=60, sex="male", column=named)["life_expectancy"][0] == approx(
        0.8
    )
    with pytest.raises(SsfundError, match="nothing for females"):
        ssfund.funding(file, sex="female", column=named)
    with pytest.raises(SsfundError, match=r"'Âge', 'Décès'; name it with --column age="):
        ssfund.variance(file)


def test_survival_probabilities_are_not_deaths(write):
    q = [0.01 * 1.5**k for k in range(12)] + [1]
    rows = "".join(
        f"{60 + k},{1 - each / 2 if k < 12 else 0},{1 - each}\n" for k, each in enumerate(q)
    )
    titled = write("a", "Survival probabilities px\nAge,Males,Females\n" + rows)
    assert read_life_table(titled, None, "female").q.tolist() == approx(q)
    named = write("b", "Age,other,px\n" + rows)
    assert read_life_table(named, None, None, [("qx", "px")]).q.tolist() == approx(q)
    untitled = write(
        "c", "Survival probabilities\nAge,Males,Females\n" + rows[: rows.index("72,")] + "72,1,1"
    )
    assert "qx falls with age" in ssfund.variance(untitled, sex="female").attrs["warnings"][0]


READING = CASES / "reading"
EXPECTANCIES = {"male": 17.14, "female": 21.35}
BY_SEX = ("sex-h-m.csv", "sex-h-f.csv", "na-tail.csv", "qx-qy.csv")


@pytest.mark.parametrize(
    ("file", "arguments", "sex"),
    [
        *((file, {"sex": sex}, sex) for file in BY_SEX for sex in EXPECTANCIES),
        ("qx-qy.csv", {}, "male"),
        ("age-singular.csv", {}, "male"),
        ("age-no-header.csv", {}, "male"),
        ("open-age-as-number.csv", {}, "female"),
        ("juvenile-sheet.xlsx#Adults", {"sex": "female", "column": "qx=Annuitant"}, "female"),
    ],
)
def test_one_table_of_each_sex_in_other_forms(file, arguments, sex):
    table = ssfund.variance(f"{READING}/{file}", age=65, **arguments)
    assert table["life_expectancy"][0] == approx(EXPECTANCIES[sex], abs=0.005)


def test_the_sheet_with_the_most_known_headers_is_not_taken_in_silence(write):
    with pytest.raises(SsfundError, match="tables named 'Adults', 'Children': pick one"):
        ssfund.variance(READING / "juvenile-sheet.xlsx", sex="male")
    ages = [[60, 0.5, 0.5], [61, 1, 1]]
    sheets = {"Old": [["Age", "A", "B"], *ages], "New": [["Age", "Male", "Female"], *ages]}
    (note,) = read_life_table(write("a.xlsx", xlsx(sheets)), None, "male").notes
    assert note.startswith("The sheet 'New' was read. For 'Old'")


def test_an_index_is_not_taken_for_ages(write):
    with pytest.raises(SsfundError, match="found no table"):
        read_life_table(write("t", ",qx\n0,0.2\n1,0.5\n2,1\n"), None, None)
