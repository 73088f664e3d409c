"""What `project` writes reads back as the same projection."""

import io
import sys

import pandas as pd
import pytest
from hypothesis import given
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.core.projection import SERIES, changed_in
from tests.helpers.builders import schemes, steady
from tests.helpers.cases import CASES, remarks

FACTS = (
    "first_year",
    "reserve",
    "tax_timing",
    "benefit_tax_timing",
    "base",
    "other_income_follows",
)


def assert_same(read, p):
    for name in (*SERIES, *FACTS):
        expected = getattr(p, name)
        if name == "tax_base" and read.tax_base is None and expected is not None:
            assert expected.tolist() == p.payroll.tolist()
        elif expected is None or isinstance(expected, str):
            assert getattr(read, name) == expected, name
        else:
            # A workbook holds 16 digits.
            assert getattr(read, name) == approx(expected, rel=1e-13), name
    for theirs, ours in zip(changed_in(read), changed_in(p), strict=True):
        assert theirs == (ours if isinstance(ours, tuple) else approx(ours))
    assert not read.warnings


@given(schemes())
def test_any_scheme(p):
    assert_same(load_projection(ssfund.project(p)), p)


INPUTS = [
    {"data": "jp2024"},
    {"data": "jp2024", "change": "transfer: {2030: 1}"},
    {"change": "E2.1"},
    {"fund": "di", "alternative": "high"},
    {"scenario": "package"},
    {"data": str(CASES / "closed.csv")},
    {"data": str(CASES / "amounts-only.csv")},
    {"data": str(CASES / "share-of-gdp-in-title.csv"), "interest": 0.1, "reserve": 2},
]


@pytest.mark.parametrize("inputs", INPUTS)
@pytest.mark.parametrize("kind", ["csv", "tsv", "xlsx"])
def test_every_format(cli, tmp_path, inputs, kind):
    flags = [part for flag, value in inputs.items() for part in (f"--{flag}", value)]
    file = tmp_path / f"saved.{kind}"
    assert not cli("project --output", file, *flags).status
    assert_same(load_projection(file), load_projection(**inputs))


def test_constant_dollars_through_a_pipe(cli, monkeypatch, tr2026):
    text = cli("project --constant-dollars").out
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert_same(load_projection("-"), tr2026)


def test_a_phase_in_is_still_no_trend():
    change = "benefits: {2050: 0, 2120: -20}"
    p = steady(count=75)
    direct, again = ssfund.ffr(p, change=change), ssfund.ffr(ssfund.project(p, change=change))
    pd.testing.assert_frame_equal(again, direct)
    assert "still phasing in" in remarks(again, "warnings")


def test_compared_inputs_come_back_compared(cli, tmp_path):
    flags = "--data jp2024 --data tr2026 --scenario current-law --scenario tax-rise"
    cli(f"project {flags} --output", file := tmp_path / "saved.csv")
    direct, again = (
        [float(row["tax_increase"]) for row in cli(f"solve {each}").rows]
        for each in (flags, f"--data '{file}'")
    )
    assert (len(again), again) == (4, approx(direct))


def test_a_compared_dataframe():
    funds = ["oasi", "di"]
    again = ssfund.solvency(ssfund.project(fund=funds))["actuarial_balance"]
    assert again.tolist() == approx(ssfund.solvency(fund=funds)["actuarial_balance"].tolist())


def test_flags_still_apply():
    flags = {"first_year": 2040, "interest": 1}
    read, direct = (load_projection(data, **flags) for data in (ssfund.project(), "tr2026"))
    assert (read.reserve, read.interest_rate) == (approx(direct.reserve), approx([1] * 61))


def test_an_edited_table_is_checked_like_any_other(tr2026):
    table = ssfund.project()
    rounded = load_projection(table.round(3))
    assert (rounded.tax_timing, rounded.warnings) == (0.518, ())
    assert rounded.benefit_tax == approx(tr2026.benefit_tax, abs=1e-3)
    more = {column: 1.1 * table[column] for column in ("outgo", "cost_rate")}
    assert "its own reserves say" in load_projection(table.assign(**more)).warnings[0]
    with pytest.raises(SsfundError, match="disagrees with cost_rate"):
        load_projection(table.assign(cost_rate=more["cost_rate"]))
    with pytest.raises(SsfundError, match="save it without --constant-dollars"):
        load_projection(ssfund.project(constant_dollars=True).round(1))


def test_tables_of_earlier_releases():
    """Their columns were the first of today's. An independent calculation gives 17.64."""
    table = ssfund.project("jp2024")
    second = ssfund.solve(table.loc[:, :"tax_rate"])
    assert second["tax_rate"][0] == approx(17.64, abs=0.005)
    assert "counts as other income" in remarks(second, "warnings")
    assert (
        "All of it counts as payroll tax"
        in load_projection(table.loc[:, :"fund_ratio"]).warnings[0]
    )
    assert not load_projection(ssfund.project(CASES / "base.csv").loc[:, :"tax_rate"]).warnings
    real = ssfund.project(constant_dollars=True).loc[:, :"tax_rate"]
    assert "saved with --constant-dollars" in load_projection(real).warnings[0]


@pytest.mark.parametrize(("change", "holds_one"), [(None, False), ("E2.1", True)])
def test_a_tax_base_that_repeats_payroll_is_no_change(change, holds_one):
    """Commit a266d0d wrote the columns up to tax_rate."""
    old = ssfund.project(change=change).loc[:, :"tax_rate"]
    table = ssfund.solvency(old, reform_model="us2026", change="cola: {2030: -0.3}")
    warnings = " ".join(table.attrs["warnings"])
    assert ("already holds a change to the tax base" in warnings) == holds_one
    assert "beyond its tax_rate counts as other income" in warnings
