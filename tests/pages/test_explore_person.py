"""The page's box for one person, and each lever's known errors on the pages."""

import pytest

import ssfund
from ssfund.pages.explore import view
from ssfund.pages.explore.design import Design
from tests.helpers.schemes import report_text, words_of

NO_MAXIMUM = {"tax_above_maximum": "on", "tax_above_maximum.start": "2027"}


@pytest.fixture(scope="module")
def design():
    return Design(None, {})


@pytest.mark.parametrize(
    ("boxes", "person"),
    [
        ({"me.born": "1985", "me.pay": "$60,000"}, {"born": 1985, "pay": 60_000}),
        ({"me.born": "1950", "me.benefit": "2000"}, {"born": 1950, "benefit": 2000}),
    ],
)
def test_the_box_gives_the_commands_sentences(design, boxes, person):
    shown = words_of(view.answer(design, NO_MAXIMUM | boxes))
    table = ssfund.earners(change="tax_above_maximum: {start: 2027}", **person)
    assert all(sentence in shown for sentence in table.attrs["findings"][:2])
    assert "Your monthly benefit, by age" in shown


@pytest.mark.parametrize(
    ("boxes", "cause"),
    [
        ({"me.born": "1985"}, "either a pay or a benefit"),
        ({"me.born": "19", "me.pay": "60000"}, "Year of birth must be from 1960"),
        ({"me.born": "1985", "me.pay": "lots"}, "is no number"),
    ],
)
def test_a_fault_in_the_box_leaves_the_rest_of_the_answer(design, boxes, cause):
    shown = words_of(view.answer(design, boxes))
    assert cause in shown
    assert "The fund runs out in 2034" in shown


def test_the_box_is_only_for_us_law(design):
    assert "me.born" in view.form(design)
    assert "for me" not in view.answer(design, {})
    assert "me.born" not in view.form(Design("jp2024", {}))


def test_a_known_error_stands_beside_its_figure_in_the_report(tmp_path):
    changes = [
        "retirement_age: {2026: 67, 2038: 69}",
        "tax_above_maximum: {start: 2027, credit: 15}",
    ]
    first, rest, _ = report_text(tmp_path, change=changes)
    assert "of that, probably more." in first
    assert "first ten years" not in first
    scores = rest.split("Each change's score")[1].split("What it would still take")[0]
    assert "half of SSA's" in scores
