"""A bundled population is parsed once in a process, and a user's own files every time."""

import pytest
import yaml

from ssfund import load_projection
from ssfund.inputs.populations import population_for
from ssfund.reading.bundled import DATA, catalog
from ssfund.reading.files import recording
from ssfund.reading.models.age_tables import read_profile
from ssfund.reading.tables.sources import TableSource


@pytest.mark.parametrize("name", catalog()["populations"])
def test_its_files_are_still_inputs_of_each_run(name, monkeypatch):
    p = load_projection("tr2026" if name.startswith("us") else "jp2024")
    with recording() as first:
        before = population_for(name, p)
    monkeypatch.delattr(yaml, "load")
    monkeypatch.delattr(TableSource, "table")
    with recording() as second:
        after = population_for(name, p)
    assert str(DATA / catalog()["populations"][name]["file"]) in second
    assert (second, after.benefits.tolist()) == (first, before.benefits.tolist())


def test_a_users_table_is_read_again(write):
    for pay in (1, 2):
        file = write("pay.csv", f"age,male,female\n20,{pay},1\n")
        assert read_profile(file)[0, 20] == pay
