"""What the writer saves, the reader gives back."""

from hypothesis import example, given, settings
from hypothesis import strategies as st

from ssfund.reading.scenarios.writing import yaml_text
from ssfund.reading.yaml_files.document import read_yaml


@settings(max_examples=200)
@given(st.text("018eE.+-~:# \t\xa0'\"[é", max_size=5) | st.text(max_size=8), st.booleans())
@example("08", False)
@example("1e3", True)
@example("nULL", False)
@example("a\xa0b.csv", False)
def test_any_text_reads_back(write, text, inline):
    keys = {"columns": {"payroll": text, "outgo": [text, text]}}
    assert read_yaml(write("s.yaml", yaml_text(keys, inline))).value == keys
