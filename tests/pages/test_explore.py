"""What `explore` offers and answers, with no server and no browser."""

import html
import json
import re
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import ssfund
from ssfund.pages.explore import explore, view
from ssfund.pages.explore.closing import close_with
from ssfund.pages.explore.design import CLOSING, Design
from ssfund.pages.explore.saved import as_yaml
from ssfund.reforms.levers.change import Needs
from ssfund.reforms.levers.registry import CHANGES

pytestmark = pytest.mark.usefixtures("no_server")

ABOVE = "tax_above_maximum: {start: 2027, above: "
SERVE = explore._serve
SAVED = sorted((Path(__file__).parents[1] / "formats").glob("v1/**/*.yaml"))
KOREA = "{country: KOR, pension_age: 65, indexation: prices}"


@pytest.fixture(scope="module")
def usa():
    return Design(None, {})


def form(design, *keys):
    """The form as a browser sends it at first, with these changes switched on too."""
    values = {}
    for card in (*design.levers, *design.provisions):
        boxes = [box for row in (*card.rows(), card.who()) for box in row]
        values |= {box.name: box.value for box in boxes if box.value or box.type != "checkbox"}
        if card.on or (card.change.name in keys and card.name != CLOSING):
            values[card.name] = "on"
    return values


def filled(design, key, **boxes):
    name = next(card.name for card in design.levers if card.change.key == key)
    return form(design, key) | {f"{name}.{n.replace('__', '.')}": v for n, v in boxes.items()}


def text(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def offered(design):
    return {card.change.key for card in design.levers}


def test_each_card_starts_as_its_example(usa):
    assert offered(usa) == set(CHANGES) - {"pension_age", "reallocate"}
    for key in offered(usa):
        (change,) = usa.scenario(form(usa, key)).changes
        example = ssfund.score(f"{key}: {CHANGES[key].example}")["what"][0]
        assert change.what(usa.case.loaded, usa.case.models.today) == example


def test_only_what_the_data_supports_is_offered(usa):
    assert {c.change.name for c in usa.provisions} == set(ssfund.score()["provision"])
    table = ssfund.project()[["year", "payroll", "income", "outgo", "interest_rate"]][:3]
    plain = Design(table, {"reserve": 2500})
    assert offered(plain) == {"tax_rate", "benefits", "transfer", "interest", "equities"}
    assert not plain.provisions
    assert not any(card.who() for card in plain.levers)
    assert "All benefits are 5% lower from 2028" in text(
        view.answer(plain, form(plain, "benefits"))
    )
    scheme = Design(table, {"reserve": 2500, "population": KOREA})
    by_people = {
        key for key, kind in CHANGES.items() if kind.needs in (Needs.POPULATION, Needs.SCHEME)
    }
    assert offered(scheme) - offered(plain) == by_people


def test_the_answer_is_the_public_functions(usa):
    changes = ["cola: {2030: -1, who: [retired]}", "E2.1"]
    values = filled(usa, "cola", schedule__0__year="2030", schedule__0="-1", who__retired="on")
    said = text(view.answer(usa, values | {"E2.1": "on"}))
    scores = ssfund.score(changes)
    whole = scores.iloc[-1]
    for words in (
        f"{scores['what'][0]} (cola) {scores['balance_change'][0]:+.2f}",
        f"All together {whole['balance_change']:+.2f} {whole['actuarial_balance']:+.2f}",
        f"Together they change the balance by {whole['balance_change']:+.2f}",
        "E2.1 on each generation is unknown",
        *(w for w in ssfund.ffr(change=changes).attrs["warnings"] if " row " not in w[:20]),
    ):
        assert words in said


@pytest.mark.parametrize("data", ["tr2026", "jp2024"])
@pytest.mark.parametrize("already", [{}, {CLOSING: "on", "closing.schedule.0.year": "2029"}])
def test_the_button_closes_the_gap_and_no_more(data, already):
    design = Design(data, {"change": "benefits: {2030: 5}"})
    values = form(design) | already | {"closing.schedule.0": "0.3"}
    year, rise = re.search(
        'data-year="(.*?)" data-rise="(.*?)"', view.answer(design, values)
    ).groups()
    assert int(year) == (2029 if already else design.case.loaded.first_year)
    for size, is_enough in ((float(rise), True), (float(rise) - 0.01, False)):
        changes = ["benefits: {2030: 5}", f"tax_rate: {{{year}: {size}}}"]
        last = ssfund.solvency(data, change=changes, years=len(design.case.loaded)).iloc[-1]
        assert (last["actuarial_balance"] >= 0 and pd.isna(last["depletion_year"])) == is_enough
        values |= {CLOSING: "on", "closing.schedule.0": f"{size:.2f}"}
        assert ("No gap is left" in view.answer(design, values)) == is_enough


def test_a_rise_that_comes_too_late_is_not_offered(usa):
    answer = view.answer(usa, form(usa) | {CLOSING: "on", "closing.schedule.0.year": "2050"})
    assert ("No tax rise from 2050" in answer, "<button" in answer) == (True, False)


@pytest.mark.parametrize(
    ("key", "boxes", "message"),
    [
        ("cola", {"schedule__0": "9"}, "cola"),
        ("cola", {"schedule__0": ""}, "both a year and a value"),
        ("cola", {"schedule__0": "", "schedule__0__year": ""}, "needs a year and a value"),
        ("cola", {"schedule__1": "1", "schedule__1__year": "2027"}, "2027 is repeated"),
        ("formula", {"factors": "90, 32"}, "one more factor"),
        ("formula", {"factors": "<script>"}, "'<script>' is no value"),
        ("formula", {"bend_points": "1,300, 7,000"}, "only between"),
        ("formula", {"factors": "90, 32, 15", "bend_points": "1,200"}, "only between"),
        ("formula", {"bend_points": "1.500, 8.000"}, "no thousands separators"),
        ("cola", {"schedule__0": "-0,3,1"}, "write one number"),
        ("tax_rate", {"schedule__0": "1,500"}, "write one number"),
        ("tax_above_maximum", {"above": "?"}, "is no value"),
        ("tax_above_maximum", {"credit": "5}, rates: a.csv, x: {a: 1"}, "is no value"),
        ("tax_above_maximum", {"credit": "5, rate: 3"}, "credit"),
    ],
)
def test_a_wrong_value_gets_its_message_and_no_result(usa, key, boxes, message):
    answer = view.answer(usa, filled(usa, key, **boxes))
    assert message in text(answer)
    assert re.findall(r"<(\w+)", answer) == ["p"]


@pytest.mark.parametrize(
    ("key", "box", "typed", "entry"),
    [
        ("cola", "schedule__0", "-0,3", "cola: {2027: -0.3}"),
        ("tax_above_maximum", "credit", "Formula", f"{ABOVE}400000, credit: formula}}"),
        ("cola", "schedule__0", " − 0.25", "cola: {2027: -0.25}"),
        ("cola", "schedule__0", "-0,125", "cola: {2027: -0.125}"),
        (
            "tax_above_maximum",
            "above",
            "250,000",
            f"{ABOVE}250000}}",
        ),
    ],
)
def test_a_comma_in_a_box_is_read_as_it_is_meant(usa, key, box, typed, entry):
    ours = ssfund.project(scenario=usa.scenario(filled(usa, key, **{box: typed})))
    pd.testing.assert_frame_equal(ours, ssfund.project(change=entry))


def test_each_card_shows_what_its_present_setting_closes_alone(usa):
    values = filled(usa, "cola", schedule__0="-0.7") | {"benefits.schedule.0": "-9", "E2.1": "on"}
    scores = json.loads(html.unescape(re.search('scores="(.*?)"', view.answer(usa, values))[1]))
    assert set(scores) == {card.name for card in usa.cards}
    for name, entry in [("cola", "cola: {2027: -0.7}"), ("benefits", "benefits: {2030: -9}")]:
        alone = ssfund.score(entry).iloc[0]
        assert scores[name] == {
            "worth": f"{alone['shortfall_closed']:.0f}%",
            "words": f"{alone['what']}.",
        }
    assert scores["E2.1"]["worth"] == f"{ssfund.score('E2.1')['shortfall_closed'][0]:.0f}%"


def test_the_cards_have_the_groups_and_titles_that_the_list_has(usa, cli):
    listed = {row["name"]: (row["group"], row["title"]) for row in cli("list levers").rows}
    for card in usa.levers[:-1]:
        assert listed[card.name] == (card.change.group, card.title)
        assert len(card.title.split()) <= 6


@pytest.mark.parametrize("key", sorted(set(CHANGES) - {"pension_age", "reallocate"}))
def test_a_card_closes_the_gap_by_its_main_setting_or_says_what_is_left(usa, key):
    """The tax leaves 0.12 points to find, which most changes can."""
    values = form(usa, key) | {CLOSING: "on", "closing.schedule.0": "4.3"}
    solved = close_with(usa, key, values)
    if solved["boxes"] is None:
        assert re.match(
            "Changing only .*'.+' cannot close the gap|No gap is left at any", solved["words"]
        )
        assert key not in ("tax_rate", "benefits", "cola", "retirement_age", "formula")
    else:
        reform = usa.scenario(values | solved["boxes"])
        last = ssfund.solvency(scenario=reform).iloc[-1]
        assert pd.isna(last["depletion_year"])
        # A setting in whole years overshoots by up to one year's worth. An early year may bind.
        lowest = ssfund.project(scenario=reform)["fund_ratio"].min()
        assert last["actuarial_balance"] >= 0
        assert last["actuarial_balance"] < 0.05 or lowest < 2


@pytest.mark.parametrize(
    ("data", "change", "words"),
    [
        (None, None, "0% The gap is 4.42% of payroll"),
        (None, "tax_rate: {2045: 9}", "too late to keep the fund out of debt"),
        (None, "equities: {share: {2026: 60}, real_return: 6.5}", "75 years withheld"),
        (None, "benefits: {2026: 10}", "widens the 75-year gap"),
        ("jp2024", "tax_rate: {2030: -1}", "The 75-year gap is 0.41% of payroll"),
    ],
)
def test_the_gauge_has_the_reports_caveats(data, change, words):
    design = Design(data, {"change": change})
    assert words in text(view.answer(design, form(design)).partition('class="headline"')[0])


def same_figures(tmp_path, monkeypatch, data=None, **inputs):
    design = Design(data, inputs)
    reform = design.scenario(form(design, "transfer"))
    added = [c.written() for c in reform.changes[len(design.start.changes) :]]
    inputs["change"] = [*inputs.get("change", []), *added]
    expected = ssfund.project(data, **inputs)
    pd.testing.assert_frame_equal(ssfund.project(data, scenario=reform), expected)
    written = as_yaml(reform, data)
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    Path("reform.yaml").write_text(written)
    pd.testing.assert_frame_equal(ssfund.project(scenario="reform.yaml"), expected)
    return design.start, Design(None, {"scenario": "reform.yaml"}).start


@pytest.mark.parametrize("path", [p for p in SAVED if p.name != "model.yaml"], ids=lambda p: p.stem)
def test_a_download_keeps_all_of_a_scenario(path, tmp_path, monkeypatch):
    monkeypatch.chdir(path.parent)
    start, saved = same_figures(tmp_path, monkeypatch, scenario=path.name)
    assert saved.options == start.options


@pytest.mark.parametrize(
    "inputs",
    [
        {"fund": "oasi", "alternative": "high", "reserve": 0, "change": ["cola: {2027: -1}"]},
        {"mortality": "lee-carter", "interest": 0, "change": ["E2.1"]},
        {
            "data": "my table.csv",
            "column": "outgo=Dépenses",
            "reserve": 2500,
            "first_year": 2030,
            "population": KOREA,
            "change": ["pension_age: {2035: 67}", "rates: rates.csv"],
        },
    ],
)
def test_a_download_keeps_the_flags(inputs, tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    table = ssfund.project()[["year", "payroll", "income", "outgo", "interest_rate"]]
    table.rename(columns={"outgo": "Dépenses"}).to_csv("my table.csv", index=False)
    write("rates.csv", "year,cost_rate_change,income_rate_change\n2040,2,1\n")
    same_figures(tmp_path, monkeypatch, **inputs)


def test_a_title_goes_when_the_changes_do():
    design = Design(None, {"scenario": "package"})
    assert design.scenario(form(design)).title.startswith("No taxable maximum")
    assert "title" not in as_yaml(design.scenario(form(design, "transfer")), None)


def test_files_are_read_once_and_their_names_stay_text(write):
    table = ssfund.project()[["year", "payroll", "income", "outgo", "interest_rate"]]
    path = write("<i>.csv", table.to_csv(index=False))
    design = Design(path, {"reserve": 2500})
    Path(path).write_text("no longer a table")
    assert "runs out in 2034" in view.answer(design, form(design))
    assert "<i>" not in view.form(design)
    assert "&lt;i&gt;.csv" in view.form(design)


def test_it_ends_with_the_last_reform_that_it_showed(monkeypatch):
    def use(design, *_, **__):
        view.answer(design, form(design, "cola", "formula"))
        view.answer(design, filled(design, "cola", schedule__0="9"))

    monkeypatch.setattr(explore, "_serve", use)
    left = ssfund.explore()
    assert list(ssfund.score(list(left["change"]))["what"][:-1]) == list(left["what"])
    assert len(left) == 2


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--port 70000", "--port must be"),
        ("--fund oasi,di", "one projection and one scenario"),
        ("--data tr1994", "income"),
        ('--change "pension_age: {2030: 67}"', "retirement_age"),
        ("", f'{sys.executable} -m pip install "shiny'),
    ],
)
def test_a_refusal_is_one_line(cli, monkeypatch, flags, message):
    monkeypatch.setattr(explore, "_serve", SERVE)
    monkeypatch.setattr(explore.metadata, "version", lambda _: "1.7.9")
    outcome = cli(f"explore {flags}")
    assert (outcome.status, outcome.err.count("\n"), message in outcome.err) == (1, 1, True)


def test_the_floor_for_shiny_is_the_one_that_is_declared(monkeypatch):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    declared = project["project"]["optional-dependencies"]["explore"][0]
    assert declared == "shiny>={}.{}".format(*explore._OLDEST_SHINY)
    monkeypatch.setattr(explore.metadata, "version", lambda _: "1.10.0rc1")
    assert explore._installed_shiny() == (1, 10)


def test_no_warning_speaks_of_a_table_that_the_page_lacks():
    design = Design(None, {"scenario": "package"})
    shown = text(view.answer(design, form(design)))
    assert "No gap is left" in shown
    assert not re.search(r"is in debt|Lee-Carter|\brow\b", shown)
