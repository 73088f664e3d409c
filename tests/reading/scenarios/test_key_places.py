"""A key that does not fit the data is refused at its own line, and by its own name."""

import pytest

import ssfund
from tests.helpers.cases import READING

OWN = READING / "base.csv"


def refusal(write, data, keys, **flags):
    path = write("k.yaml", f"data: {data}\n\n{keys}\n")
    with pytest.raises(ssfund.SsfundError) as error:
        ssfund.solvency(scenario=path, **flags)
    return str(error.value).replace(str(path), "k.yaml").replace(str(OWN), "base.csv")


@pytest.mark.parametrize(
    ("data", "keys", "start"),
    [
        ("tr2026", "columns: {outgo: Foo}", "3: columns is for the headers of your own table"),
        (OWN, "columns:\n  payroll: Payroll\n  outgo: No such", "5: base.csv: columns cannot"),
        (OWN, "columns: {outgo: Payroll, payroll: Payroll}", "3: base.csv: columns cannot"),
        (OWN, "columns: {payroll: [Payroll, Benefits]}", "3: base.csv, line 1"),
        (OWN, "columns: {unused: Year}", "3: base.csv: columns cannot"),
        (OWN, "assumptions:\n  fertility: {2030: 1.5}", "3: assumptions: base.csv has no"),
    ],
)
def test_a_key_is_refused_at_its_line(write, data, keys, start):
    message = refusal(write, data, keys)
    assert message.startswith(f"k.yaml, line {start}")
    assert "--column" not in message


def test_a_flag_and_a_key_each_answer_for_their_own_column(write):
    by_flag = refusal(write, OWN, "columns: {payroll: Payroll}", column="outgo=Nope")
    assert by_flag.startswith("base.csv: --column cannot name outgo")
    by_key = refusal(write, OWN, "columns: {payroll: Nope}", column="outgo=Benefits")
    assert by_key.startswith("k.yaml, line 3: base.csv: columns cannot name payroll")
