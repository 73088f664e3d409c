"""Published figures. Tolerances and their reasons are in data/published/."""

from dataclasses import replace

import pytest
from pytest import approx

import ssfund


@pytest.fixture(scope="module")
def figures():
    return ssfund.reproduce()


# The counts are those of the printed tables, so a figure cannot drop out unseen.
@pytest.mark.parametrize(
    ("table", "match", "misprint", "unavailable"),
    [
        ("nesbitt-1995 2.1.1", 77, 1, 0),
        ("nesbitt-1995 2.1.2", 144, 0, 12),
        ("nesbitt-1995 3.2.1", 96, 0, 0),
        ("nesbitt-1995 3.2.2", 25, 1, 0),
        ("nesbitt-1995 3.3.1", 70, 1, 26),
        ("nesbitt-1995 3.3.2", 26, 0, 0),
        ("nesbitt-1995 3.4.1", 112, 0, 0),
        ("nesbitt-1995 3.5.1", 51, 0, 0),
        ("nesbitt-clark-1997 1.1", 2, 0, 2),
        ("lee-yamagata-2000 2", 10, 0, 5),
        ("lee-yamagata-2000 3", 8, 2, 5),
        ("hickman cases", 6, 0, 0),
        ("trustees-2026 summary", 13, 0, 0),
        ("trustees-2026 provisions", 56, 0, 0),
        ("trustees-2026 population", 9, 0, 0),
        ("trustees-2026 simulation", 3, 0, 0),
        ("other-scores bills", 7, 0, 0),
        ("trustees-2025 sensitivity", 4, 0, 0),
        ("trustees-2014 sensitivity", 8, 0, 0),
    ],
)
def test_table(figures, table, match, misprint, unavailable):
    status = figures.loc[figures["table"] == table, "status"].tolist()
    counts = [status.count(s) for s in ("match", "misprint", "unavailable", "differs")]
    assert counts == [match, misprint, unavailable, 0]


def test_nothing_differs_and_every_exception_has_a_reason(figures):
    assert "differs" not in set(figures["status"])
    assert (figures.loc[figures["status"] != "match", "reason"] != "").all()


def test_a_wrong_input_differs():
    data = ssfund.load_projection("tr1994")
    wrong = ssfund.reproduce("3.2.1", replace={"tr1994": replace(data, outgo=data.outgo * 1.01)})
    assert set(wrong.loc[wrong["column"] == "level_rate", "status"]) == {"differs"}
    assert set(wrong.loc[wrong["column"] == "pv_payroll", "status"]) == {"match"}


def test_a_difference_fails_the_command(cli, write):
    rows = "".join(f"{y},{2790 * 1.05 ** (y - 1994)},12,6\n" for y in range(1994, 2043))
    file = write("wrong.csv", "year,payroll,cost_rate,interest_rate\n" + rows)
    assert cli("reproduce 3.5.1 --replace", f"tr1994={file}").status == 1
    assert cli("reproduce 3.5.1").status == 0


def test_a_terminal_gets_one_line_for_each_table(cli):
    summary = cli("reproduce --format table").out
    assert summary.count("nesbitt-1995 3.4.1") == 1
    assert len(cli("reproduce nesbitt-1995 3.4.1").rows) == 112


def test_independent_calculations():
    """Values computed outside this code on tr2026, to half their last digit."""
    first = ssfund.rollforward(n=2).iloc[0]
    assert first["required_income"] == approx(1791.35, abs=0.005)
    assert first["required_reserve"] == approx(3589.32, abs=0.005)
    assert ssfund.levelrate(m=16)["level_rate"][:2].tolist() == approx([15.942, 16.850], abs=5e-4)
    balances = ssfund.solvency()["actuarial_balance"].tolist()
    assert balances == approx([-2.690, -3.705, -4.425], abs=5e-4)
    for year, flat, unstable in ((2075, 5.583, 15.07), (2100, 5.259, 4.52)):
        rise = ssfund.ffr(year=year).set_index("measure")["tax_increase"]
        assert rise["flat_fund_ratio"] == approx(flat, abs=5e-4)
        assert rise["unstable"] == approx(unstable, abs=0.005)


def test_lee_and_yamagatas_table_2_to_two_decimals(figures):
    rows = figures.query("table == 'lee-yamagata-2000 2' and column == 'sustainable_tax'")
    assert rows["computed"].tolist() == approx([22.91, 18.37, 15.45, 17.67, 18.59], abs=0.005)


def test_inputs_and_comparisons_are_not_counted_as_matches(figures, cli):
    matches = figures[figures["status"] == "match"]
    inputs, others = (matches[matches["kind"] == kind] for kind in ("input", "comparison"))
    # Table 2.1.1 but its misprint, and the payroll of Table 3.4.1, are what the data is built from.
    inputs = inputs[~inputs["row"].isin(["B4.2", "C1.4", "F9"])]  # the three fitted scores
    assert len(inputs) == 77 + 16
    assert inputs["computed"].tolist() == approx(inputs["published"].tolist())
    assert set(others["table"]) == {
        "other-scores bills",
        "ssa-accounts moneys-worth",
        "ssa-accounts statement",
        "trustees-2026 more-levers",
        "trustees-2014 sensitivity",
        "trustees-2025 sensitivity",
        "trustees-2026 simulation",
    }
    recomputed = len(matches) - len(inputs) - 3 - len(others)
    assert f"recompute, {recomputed} match" in figures.attrs["findings"][0]
    assert sum(int(row["match"]) for row in cli("reproduce --summary").rows) == recomputed
