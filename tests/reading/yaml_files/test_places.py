"""The place and the cause of an error in YAML."""

from typing import Annotated

import pytest
from pydantic import Field

from ssfund import SsfundError
from ssfund.reading.yaml_files.document import parse_yaml
from ssfund.reading.yaml_files.validation import Number, ScheduleOf, validate


@pytest.mark.parametrize(
    ("blank_lines", "is_inline", "place"),
    [(0, True, "x"), (0, False, "x, line 1"), (11, True, "x, line 12")],
)
def test_only_the_first_line_of_inline_text_has_no_number(blank_lines, is_inline, place):
    with pytest.raises(SsfundError, match="has no anchor") as refusal:
        parse_yaml("\n" * blank_lines + "a: *b", "x", is_inline)
    assert refusal.value.places == (place,)


@pytest.mark.parametrize(
    ("kind", "value", "cause"),
    [
        (Annotated[Number, Field(le=1e7)], 2e7, "must be less than or equal to 10000000, not"),
        (Annotated[list[Number], Field(min_length=1)], [], "must have 1 or more values, not"),
        (bool, 7, "must be true or false, not '7'"),
        (ScheduleOf[Number], 3, "must be a schedule of years and values, such as {2030: 1.0}"),
    ],
)
def test_a_cause_is_made_from_the_kind_of_error(kind, value, cause):
    with pytest.raises(SsfundError) as refusal:
        validate(parse_yaml("a: 1", "x"), kind, value, ["a"])
    assert refusal.value.statement.startswith(f"a {cause}")
