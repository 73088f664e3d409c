"""Errors and remarks keep their parts, and are plain text to a program that uses the library."""

import copy
import pickle

import pytest

import ssfund
from ssfund.core.errors import MissingColumn, SsfundError, at, number
from ssfund.core.remarks import Remark, Topic, about, merged

COPIES = [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


def test_an_error_keeps_its_type_and_parts_under_a_place():
    with pytest.raises(MissingColumn) as caught, at("a.yaml"), at("line 3"):
        raise MissingColumn("it has no income", "income", advice="name one")
    error = caught.value
    assert error.args == (str(error),) == ("a.yaml: line 3: it has no income; name one",)
    assert (error.column, error.statement) == ("income", "it has no income")
    assert str(error.but(advice="", places=())) == "it has no income"


def test_a_wrong_value_knows_its_flag():
    with pytest.raises(SsfundError, match=r"^--m must be from 1 to 9, not 10$") as caught:
        number("--m", 10, 1, 9)
    assert caught.value.about == "--m"


@pytest.mark.parametrize("copied", COPIES)
def test_both_survive_a_copy_as_between_processes(copied):
    error = copied(MissingColumn("no cpi", "cpi", advice="add it").at("f.csv"))
    assert (type(error), str(error), error.column) == (
        MissingColumn,
        "f.csv: no cpi; add it",
        "cpi",
    )
    remark = Remark("It is so.", advice="Try --x.", flags=("--x",), topic=Topic.TABLE_ROW)
    assert (copied(remark), vars(copied(remark))) == ("It is so. Try --x.", vars(remark))


def test_a_remark_that_not_all_inputs_make_names_its_own():
    own = Remark("Mine.", advice="Look.")
    both = merged({"a": ["Shared.", own], "b": ["Shared."]})
    assert both == ["Shared.", "a: Mine. Look."]
    assert about("s", both)[1].but(advice="") == "s: a: Mine."


def test_the_attrs_are_plain_strings_whatever_parts_they_had():
    attrs = ssfund.ffr(interest=1, change="reallocate: {2030: 1}").attrs
    assert {type(text) for texts in attrs.values() for text in texts} == {str}


def test_a_users_own_words_are_not_reworded_for_another_base(write):
    table = ssfund.project()[["year", "gdp", "income", "outgo", "interest_rate"]]
    rates = write("payroll tax.csv", "year,cost_rate_change,income_rate_change\n2030,1,0\n")
    scores = ssfund.score([{"rates": rates}, "interest: {2030: 1}"], data=table, reserve=2500)
    assert scores["what"][0].endswith("payroll tax.csv")
    assert scores["what"][1] == "The fund's yield is 1 point higher from 2030"
