"""Whatever the questions save reads back as the projection that they showed."""

import csv
import io
from unittest.mock import patch

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund.commands.dialog import projection as questions
from ssfund.core.projection import SERIES
from ssfund.reading.tables.labels import read_label
from tests.helpers.builders import answered, steady, table_of

RIGHT = steady(8, growth=9, reserve=900)
TABLE = table_of(RIGHT).assign(spare=777)
AWKWARD = ["08", "1e3", "3", "null", "No", "column 2", "", "a: b", "#x", "[a]", "'", "x (y)", "~"]
KNOWN = [
    "Cost",
    "Income",
    "Payroll",
    "Subsidy",
    "Assets",
    "Interest",
    "Year",
    "Tax base",
    "Total income",
]
headers = st.one_of(
    st.sampled_from(AWKWARD),
    st.sampled_from(KNOWN),
    st.text(st.characters(exclude_categories=["C"]), max_size=6).filter(
        lambda text: not read_label(text).has_unit
    ),
)


@settings(max_examples=20)
@given(st.lists(headers, min_size=6, max_size=6), st.permutations(TABLE.columns[1:].tolist()))
@example(["08", "1e3", "Income", "Cost", "Subsidy", "Assets"], TABLE.columns[1:].tolist())
@example(["Cost", "08", "column 2", "x", "Cost", "a: b"], TABLE.columns[1:].tolist())
def test_for_any_headers(write, tmp_path, names, order):
    text = io.StringIO()
    rows = TABLE[["year", *order]].astype(object).to_numpy()
    csv.writer(text).writerows([["Year", *names], *rows])
    number = {name: str(position) for position, name in enumerate(order, 2)}
    replies = {
        "Is that right": "no",
        "are outgo": number["outgo"],
        "are contributions": number["income"],
        "other income": "none",
        "is payroll": number["payroll"],
        "yield, or": number["interest_rate"],
        "a rate, or money": "rate",
        "is the reserve": number["reserve"],
        "fund's interest": "no",
        "at its end": "start",
        "(yes/no)": "yes",
    }
    target = tmp_path / "s.yaml"
    with patch.object(questions, "show_verdict", wraps=questions.show_verdict) as verdict:
        answered(write("a.csv", text.getvalue()), target, replies, take_defaults=False)

    shown, read = verdict.call_args.args[1].projection, ssfund.load_projection(scenario=target)
    for part in ("first_year", "reserve", "base", *SERIES):
        assert np.array_equal(getattr(read, part), getattr(shown, part)), part
    for part in ("payroll", "outgo", "income", "interest_rate", "reserve"):
        assert getattr(read, part) == approx(getattr(RIGHT, part)), part
