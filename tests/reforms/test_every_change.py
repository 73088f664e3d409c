"""What must hold of every change in the one list. A new one is tested with no work."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ssfund
from ssfund import SsfundError, load_projection
from ssfund.reading.scenarios.changes import read_change
from ssfund.reforms.levers.change import WHO, Needs
from ssfund.reforms.levers.registry import CHANGES
from ssfund.reforms.levers.settings import key_of
from ssfund.reforms.scenario import as_typed

every = pytest.mark.parametrize("name", CHANGES)
FOR_SOME = [name for name, kind in CHANGES.items() if kind.takes_who]
LEVERS = [name for name, kind in CHANGES.items() if kind.needs in (Needs.US_LAW, Needs.POPULATION)]
# Each change, set to what the law already is. Longevity indexing and a flat benefit have no such
# setting.
CURRENT_LAW = {
    **dict.fromkeys(("tax_rate", "tax_on_benefits", "transfer", "benefits"), "{2030: 0}"),
    **dict.fromkeys(("cola", "new_benefits", "interest", "reallocate"), "{2030: 0}"),
    "tax_above_maximum": "{start: 2030, rate: 0, credit: formula}",
    "taxable_share": "{percent: {2030: 82.5}, credit: formula}",
    "taxable_maximum": "{dollars: {2026: 184500}}",
    "old_age_benefits": "{from_age: 80, percent: {2030: 0}}",
    "flat_increase": "{percent: {2030: 0}}",
    "formula": "{start: 2030, factors: [90, 32, 15], on_rolls: true}",
    "price_indexing": "{start: 2030, protect: 100}",
    "computation_years": "{2030: 35}",
    "investment_tax": "{start: 2030, rate: 0, above: 200000}",
    "means_test": "{start: 2030, from: 60000, full: 180000, cut: 0}",
    "cola_cap": "{start: 2030, percentile: 100}",
    "retirement_age": "{2030: 67}",
    "earliest_age": "{2030: 62}",
    "latest_age": "{2030: 70}",
    "pension_age": "{2030: 65}",
    "demographic_indexing": "{start: 2030, follows: workers, share: 0}",
    "equities": "{share: {2030: 0}, real_return: 6}",
}


def example(name):
    (change,) = read_change(f"{name}: {CHANGES[name].example}", "test")
    return change


def data_for(name):
    return {"pension_age": {"data": "jp2024"}, "reallocate": {"fund": "oasi"}}.get(name, {})


def flows(**inputs):
    p = load_projection(**inputs)
    return np.array([p.outgo, p.income, p.interest_rate])


def scored(change):
    return ssfund.score(change.written(), **data_for(change.name))["balance_change"][0]


@every
def test_its_example_runs_and_is_written_as_it_was_read(name):
    change = example(name)
    assert abs(scored(change)) > 0.005
    (again,) = read_change(as_typed(change.written()), "test")
    assert replace(again, place=change.place) == change
    listed = ssfund.list_bundled("levers").set_index("name")
    assert read_change(listed["example"][name], "test")[0].written() == change.written()


@every
def test_an_error_shows_its_own_example(name):
    with pytest.raises(SsfundError) as refusal:
        ssfund.score(f"{name}: 69")
    assert str(refusal.value).endswith(f"for example, {name}: {CHANGES[name].example}")
    assert "{2030: 1.0}" not in str(refusal.value)


def test_the_manual_has_the_same_list():
    manual = (Path(__file__).parents[2] / "docs/levers.md").read_text("utf-8")
    rows = dict(re.findall(r"(?m)^\| `(\w+)` \| `(\{.*?)` \|", manual))
    assert rows == {name: kind.example for name, kind in CHANGES.items()}
    assert all(
        f"`{key_of(f)}`" in manual
        for k in CHANGES.values()
        for f in k.declared()
        if f != "schedule"
    )


def test_every_provision_is_listed_with_an_example_that_runs():
    listed = ssfund.list_bundled("provisions")
    assert set(listed["example"]) == set(ssfund.score()["provision"])


@pytest.mark.parametrize("name", CURRENT_LAW)
def test_current_law_changes_nothing(name):
    assert CHANGES.keys() - CURRENT_LAW.keys() == {"longevity_indexing", "flat_benefit"}
    inputs = data_for(name) | {"change": f"{name}: {CURRENT_LAW[name]}"}
    assert flows(**inputs) == approx(flows(**data_for(name)), rel=1e-12)
    if CHANGES[name].needs is not Needs.NOTHING:
        assert "changes nothing" in " ".join(load_projection(**inputs).warnings)


def nudged(value, field, share):
    """A setting at a share of its range, and a step of a thousandth of the range above it."""
    low, high = field.low, field.high
    if field.unit == "dollars":
        low, high = max(value / 2, low), min(1.5 * value, high)
    low, high = (
        max(low, -20) + field.excludes_low,
        min(high, 100) if field.unit != "dollars" else high,
    )
    both = [low + (high - low) * (0.999 * share + step) for step in (0, 0.001)]
    return [{**value, max(value): v} if isinstance(value, dict) else v for v in both]


SETTINGS = [
    (name, field)
    for name, kind in CHANGES.items()
    for field, declared in kind.declared().items()
    if declared.form in ("schedule", "number", "credit", "rate")
    and isinstance(getattr(example(name), field), dict | float)
]


@pytest.mark.parametrize(("name", "field"), SETTINGS)
@settings(max_examples=3)
@given(st.floats(0, 1))
def test_a_small_step_in_a_setting_is_a_small_step_in_the_score(name, field, share):
    change = example(name)
    values = nudged(getattr(change, field), change.declared()[field], share)
    try:
        one, other = (scored(replace(change, **{field: value})) for value in values)
    except SsfundError as error:  # the ages must stay in order, and a tax above zero
        assert re.search("earliest|below zero", str(error))
        return
    # The widest ranges, such as 120 points of tax, move the score by 0.12 in a thousandth.
    assert abs(other - one) < 0.15


@pytest.mark.parametrize("name", FOR_SOME)
def test_a_lever_for_each_kind_in_turn_is_the_lever_for_all(name):
    change = example(name)
    in_turn = [replace(change, who=(kind,)).written() for kind in WHO]
    assert flows(change=in_turn) == approx(flows(change=change.written()), rel=1e-10)
    alone = sum(ssfund.score(each)["balance_change"][0] for each in in_turn)
    # A COLA compounds across a conversion, and a cap on retirees lowers everyone's later caps.
    assert alone == approx(scored(change), rel=0.03 if name == "cola_cap" else 0.01)


@pytest.mark.parametrize("name", LEVERS)
def test_the_two_funds_add_up_to_the_combined_ones(name):
    def change_in(fund):
        return (flows(fund=fund, change=example(name).written()) - flows(fund=fund))[:2]

    # Each fund's rates are published to 0.01 of payroll, in a total of about 15.
    gap = change_in("oasi") + change_in("di") - change_in("oasdi")
    assert np.abs(gap).max() <= 0.002 * np.abs(change_in("oasdi")).max()


@pytest.mark.parametrize("name", LEVERS)
def test_the_cells_and_the_earners_move_the_same_way(name, tr2026):
    change = example(name).written()
    p = load_projection(change=change)
    claim_age = {"latest_age": 72, "earliest_age": 62}.get(name, 67)
    table = ssfund.lifetime(year=2075, change=change, claim_age=claim_age, sex="male")
    if name == "earliest_age":
        assert table["benefits_reformed"].isna().all()
    elif name == "tax_above_maximum":  # with no credit
        assert table["taxes_change"].iloc[-1] > 0 < (p.income - tr2026.income)[-1]
    elif CHANGES[name].unknown:
        assert table[f"{CHANGES[name].unknown[0]}_change"].isna().all()
    else:
        moved = table["benefits_change"]
        assert (moved * (p.outgo[-1] - tr2026.outgo[-1]) >= -1e-9).all()
        assert moved.abs().max() > 0.1


@pytest.mark.parametrize("name", [name for name in CHANGES if name != "pension_age"])
def test_it_reaches_lifetime_or_is_named(name):
    table = ssfund.lifetime(year=2060, change=example(name).written(), **data_for(name))
    changes = table[["taxes_change", "benefits_change"]]
    said = " ".join(table.attrs["warnings"] + table.attrs["notes"])
    if CHANGES[name].unknown:
        assert changes.isna().any(axis=None)
        assert re.search(f"{name} on an earner's .* is unknown", said)
    elif not changes.any(axis=None):
        assert re.search(f"{name} .*(no retired worker's own|for this age at claim)", said)


@pytest.mark.parametrize(
    "name", [n for n, kind in CHANGES.items() if kind.may_be_backdated and n != "pension_age"]
)
def test_a_past_date_is_warned_of_in_the_same_way(name, tr2026):
    text = re.sub(r"20[2-4]\d", lambda year: str(int(year[0]) - 25), CHANGES[name].example)
    p = load_projection(change=f"{name}: {text}")
    size = abs(100 * (p.outgo[0] / tr2026.outgo[0] - 1))
    assert f"Dates before 2026 in {name} count" in p.warnings[-1]
    assert bool(re.search(rf" {size:.2f}% (off|to) 2026", p.warnings[-1])) == (size >= 0.005)
    assert not [w for w in load_projection(change=example(name).written()).warnings if "Dates" in w]


@pytest.mark.parametrize("name", [n for n, kind in CHANGES.items() if kind.needs is Needs.US_LAW])
def test_a_lever_of_us_law_says_so_and_names_one_that_works(name):
    with pytest.raises(SsfundError, match="is a lever of US law") as refusal:
        ssfund.solvency("jp2024", change=example(name).written())
    nearest = str(refusal.value).split()[-1]
    assert ssfund.score(example(nearest).written(), data="jp2024")["balance_change"][0]
