"""Every flag that a message proposes is pasted, and must give the right result or a refusal."""

import re
import shlex
from itertools import combinations

import pytest
from pytest import approx

import ssfund
from ssfund import SsfundError
from tests.helpers.cases import CASES

PAYGO = {"interest": 4, "reserve": 0}
FUNDED = {"interest": 4, "reserve": 200}
# What only the user knows of a file, and its first balance then. Both are from outside this code.
RIGHT = {
    "reading/hint-twin-columns.csv": (PAYGO, -1.195),
    "reading/hint-wrong-sheet.xlsx": (PAYGO, -1.195),
    "reading/hint-balance-sheet.csv": ({"interest": 7}, 17.78),
    "reading/share-of-payroll-in-title.csv": ({"interest": 4, "reserve": 2}, -0.932),
    "reading/year-end-assets.csv": ({"interest": 7}, 17.98),
    "reading/spending-with-interest.csv": (PAYGO, -3.094),
    "reading/reserve-loop.csv": ({}, 17.78),
    "reading/contents-first.xlsx": (FUNDED, -20.78),
    "reading/long-two-labels.csv": (FUNDED, -20.78),
    "reading/net-of-fees.csv": ({}, -2.285),
    "reading/real-yield.csv": ({}, -2.285),
    "reading/constant-dollars.csv": ({}, -2.285),
    "texas-teachers.csv": ({}, 10.63),
    "chicago-municipal.csv": ({"interest": 6.75}, 6.85),
    "spain-simulation.csv": ({"interest": 3, "reserve": 0}, -20.72),
    "airef-2025.xlsx": ({"interest": 3, "reserve": 0}, -1.93),
}
# A flag with a value, or a sheet. HEADER and NAME are for the user to fill in.
PROPOSAL = re.compile(r"""--column ("[^"]+"|\w+=[^\s;,.]+)|'[^' ]+\.(?:xlsx?|csv)#([^']+)'""")


def outcome(command, file, **inputs):
    """A result, if there is one, and all that was said."""
    try:
        table = command(file, **inputs)
    except SsfundError as error:
        return None, str(error)
    return table, " ".join([*table.attrs["notes"], *table.attrs["warnings"]])


def proposals(said):
    found = [
        (shlex.split(flag)[0], "") if flag else ("", sheet)
        for flag, sheet in PROPOSAL.findall(said)
    ]
    return [each for each in dict.fromkeys(found) if not re.search("HEADER|NAME", "".join(each))]


def follow_advice(file, name):
    """The number of ways in which advice was pasted. A file with no known result must get none."""
    inputs, right = RIGHT.get(name, (PAYGO, None))
    said = " ".join(outcome(ssfund.solvency, file, **each)[1] for each in ({}, inputs))
    if right is None:
        said += outcome(ssfund.variance, file)[1]
    proposed = proposals(said)
    assert right is not None or not proposed, name
    ways = [way for size in (1, 2, 3) for way in combinations(proposed, size)]
    for way in ways:
        flags, sheets = (list(filter(None, each)) for each in zip(*way, strict=True))
        spec = "#".join([str(file), *sheets[:1]])
        table, _ = outcome(ssfund.solvency, spec, column=flags, **inputs)
        assert table is None or table["actuarial_balance"][0] == approx(right, abs=0.006), way
    return len(ways)


def test_on_every_case():
    files = sorted(file for file in CASES.rglob("*") if file.is_file())
    names = [file.relative_to(CASES).as_posix() for file in files]
    advised = [name for file, name in zip(files, names, strict=True) if follow_advice(file, name)]
    assert advised == [
        "reading/net-of-fees.csv",
        "reading/spending-with-interest.csv",
    ]


def test_on_every_sample(samples):
    advised = [file.name for file in sorted(samples.iterdir()) if follow_advice(file, file.name)]
    assert not advised


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        ('Use --column "outgo=A b" or --column gdp=PIB.', [("outgo=A b", ""), ("gdp=PIB", "")]),
        ("as in 'a.xlsx#Low' or 'a.xlsx#NAME'; --column outgo=HEADER", [("", "Low")]),
    ],
)
def test_proposals_are_found(said, expected):
    assert proposals(said) == expected
