"""The report's first page, and its words, against the public functions."""

import re

import pytest

import ssfund
from ssfund.inputs import inputs as loading
from ssfund.inputs.command import command_of
from tests.helpers.pages import Page

CHANGES = ["tax_above_maximum: {start: 2027}", "cola: {2027: -0.3}"]
KOREA = "{country: KOR, pension_age: 65, indexation: prices}"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    def written(data=None, **inputs):
        path = tmp_path_factory.mktemp("report") / "report.html"
        table = ssfund.report(data, output=path, paths=40, **inputs)
        page = Page(path)
        page.left_out = list(table.loc[~table["included"], "section"])
        flags = {flag.spelling for flag in command_of(ssfund.report).flags.values()}
        assert set(re.findall(r"--[a-z][a-z-]+", page.text[len(page.brief) :])) <= flags
        assert not re.search(r"\bnan\b|<NA>|years? of outgo|×", page.text + "".join(page.charts))
        return page

    return written


@pytest.fixture(scope="module")
def page(written):
    return written(change=CHANGES)


def test_it_has_the_reform_the_gap_and_the_chance(page):
    *parts, whole = ssfund.score(CHANGES).itertuples()
    never = ssfund.simulate(change=CHANGES, paths=40).set_index("measure")["never"]
    oasi = ssfund.solvency(fund="oasi", change=CHANGES)["depletion_year"][2]
    for words in (
        *(part.what for part in parts),
        f"the fund runs out in {whole.depletion_year}. Under current law it runs out in 2034",
        f"OASI alone runs out in {oasi}",
        "Over the 75 years to 2100, current law falls short by 4.42% of payroll.",
        f"That is the gap. The reform closes {whole.shortfall_closed:.0f}% of it.",
        "Gap: 4.42% of payroll",
        "A COLA is the yearly cost-of-living rise",
        "That needs a further law, to move tax from DI to OASI.",
        f"The reform closes {whole.final_year_closed:.0f}% of that.",
        f"lasts through 2100 in {100 * never['depletion_year'] / 40:g}% of 40 futures",
    ):
        assert words in page.brief
    assert page.text.count("OASI alone") == 1


def test_it_opens_with_four_figures(page):
    whole = ssfund.score(CHANGES).iloc[-1]
    never = ssfund.simulate(change=CHANGES, paths=40).set_index("measure")["never"]
    lives = ssfund.lifetime(change=CHANGES, year=2075, sex="male").set_index("earner")
    payable = lives["benefits_payable_reformed"] / lives["benefits_payable"] - 1
    assert page.figures == [
        str(whole["depletion_year"]),
        f"{whole['shortfall_closed']:.0f}%",
        f"{100 * never['depletion_year'] / 40:.0f}%",
        f"Promised: −{-lives['benefits_change']['medium']:.1f}%\nPayable: {payable['medium']:+.0%}",
    ]


def test_with_no_reform_the_figures_are_current_laws(written):
    lives = ssfund.lifetime(year=2075, sex="male").set_index("earner").loc["medium"]
    payable = f"{100 * lives['benefits_payable'] / lives['benefits']:.0f}%"
    date, gap, _, earner = written().figures
    assert (date, gap, earner) == ("2034", "4.42%", payable)


def test_who_pays_is_lifetime_and_generations(page):
    lives = ssfund.lifetime(change=CHANGES, year=[2050, 2075], sex="male")
    top = lives[lives["earner"] == "twice_maximum"]
    payable = 100 * (top["benefits_payable_reformed"] / top["benefits_payable"] - 1)
    changes = [*top["whole_tax_change"], *top["benefits_change"], *payable]
    assert page.rows["Who pays?"]["Twice that"] == [f"{change:+.1f}" for change in changes]
    later = ["2075", "Twice maximum", "Man", f"{top['taxes'].iloc[1]:,.0f}"]
    assert later in [row[:4] for row in page.cells["Over a lifetime"]]
    borne = ssfund.generations(change=CHANGES).set_index("group")["net_change"]
    assert f"${borne['working'] / 1000:.3g} trillion for those 15 to 61" in page.brief
    assert page.rows["Generations"]["Now 15 to 61"][-1] == f"{borne['working']:+,.0f}"
    before, after = (ssfund.solvency(change=c, years=75)["cost_rate"][0] for c in (None, CHANGES))
    assert f"cost from {before:.2f}% to {after:.2f}%" in page.brief


def test_the_earners_are_one_table(page):
    rows = page.cells["Typical earners"][2:]
    reformed = ssfund.earners(change=CHANGES)[["year", "reformed"]].itertuples(index=False)
    assert [(row[0], row[4]) for row in rows] == [(str(y), f"{r:,.0f}") for y, r in reformed]


@pytest.mark.parametrize("points", [4.25, -2])
def test_a_change_in_the_tax_is_a_share_of_the_whole_tax(written, points):
    page = written(change=f"tax_rate: {{2026: {points}}}")
    assert page.rows["Who pays?"]["Medium"][1] == f"{100 * points / 12.4:+.1f}"
    assert f"tax: {100 * points / 12.4:+.0f}%".replace("-", "−") in page.brief
    assert "tax_rate" not in page.brief


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("tax_rate: {2040: 9}", "too late to keep the fund out of debt"),
        ("equities: {share: {2026: 100}, real_return: 8}", "a fund that is gone earns no yield"),
        ("benefits: {2026: 10}", "The reform widens the 75-year gap by"),
        ("earliest_age: {2026: 62, 2038: 66}", "cannot claim so early"),
        ("means_test: {start: 2060, from: 1000, full: 2000, cut: 9}", "'Means test' on later"),
    ],
)
def test_a_large_figure_says_what_would_make_it_mislead(written, change, words):
    brief = written(change=change).brief
    assert (words in brief, "No gap is left" in brief) == (True, False)


def test_the_payable_share_is_that_of_the_worst_year(written):
    flows = {"income": [10, 10, 10, 30], "outgo": [11, 20, 12, 11], "interest_rate": [0] * 4}
    page = written(ssfund.Projection(2030, payroll=[100] * 4, reserve=1, **flows))
    assert (page.figures[-1], "In its worst year, 2031" in page.brief) == ("50%", True)


def test_one_funds_report_gives_the_date_of_the_fund_that_loses_tax(written):
    change = "reallocate: {2027: 1}"
    year = ssfund.solvency(fund="di", change=change)["depletion_year"][2]
    page = written(fund="oasi", change=change)
    assert f"DI then runs out in {year}" in page.brief.partition("These are ssfund")[0]
    assert page.brief.index("DI then") < page.brief.index("Does the fund last?")
    assert (page.text.count("DI then"), page.brief.count("tr2026#")) == (1, 1)
    high = {"alternative": "high", "change": change}
    year = ssfund.solvency(fund="oasi", **high)["depletion_year"][2]
    assert (
        f"OASI then runs out in {year}" in ssfund.solvency(fund="di", **high).attrs["warnings"][-1]
    )


def test_the_fund_ratio_is_in_percent(page):
    final = ssfund.solve(change=CHANGES)["final_ratio"][0]
    shown = page.rows["What it would still take"]["Final fund, % of the next year's outgo"]
    assert shown == [f"{100 * final:.0f}"]


def test_what_a_provision_does_to_people_is_unknown(written):
    page = written(change="E2.1")
    assert "E2.1 on each generation is unknown" in page.brief
    assert "E2.1 on a single earner's benefits and taxes is unknown" in page.brief
    assert "Who pays?" not in page.rows
    assert "does not respond" not in page.brief


def test_a_transfer_leaves_only_the_taxes_unknown(written):
    page = written(alternative="low", change=["transfer: {2030: 0.1}", "benefits: {2030: 5}"])
    assert page.rows["Who pays?"]["Medium"][:4] == ["unknown", "unknown", "+5.0", "+5.0"]
    assert "The reform widens it by" in page.brief
    assert "current law's income covers its cost" in page.brief


def test_a_fund_without_a_gap_or_earners(written):
    page = written(fund="di", change=["cola: {2027: -0.9}", "interest: {2030: 1}"])
    assert "current law has no gap" in page.brief
    assert "apart from its yield" in page.brief
    assert "DI pays no retirement benefit" in page.brief


def test_several_scenarios(written):
    names = ["tax-rise", "benefit-cut"]
    page = written(scenario=["current-law", *names])
    scores = [ssfund.score(name).iloc[-1] for name in names]
    assert page.figures[1::4] == [f"{s['shortfall_closed']:.0f}%" for s in scores]
    for name, chance in zip(names, page.figures[2::4], strict=True):
        futures = ssfund.simulate(scenario=name, paths=40).set_index("measure")
        assert chance == f"{100 * futures['never']['depletion_year'] / 40:.0f}%"
        rise = ssfund.solve(scenario=name)["tax_increase"][0]
        own = page.rows[f"{name}: What it would still take"]
        assert own["Payroll tax rise, points"] == [f"{rise:z.2f}"]
    assert len(page.rows["The reforms beside current law"]["Ends in"]) == 3


@pytest.mark.parametrize(("base", "years"), [("gdp", 75), ("", 3)])
def test_another_base_is_never_called_payroll(written, base, years):
    table = ssfund.project()[:years].filter(["year", base, "income", "outgo", "interest_rate"])
    changes = ["tax_rate: {2027: 1}", "cola: {2027: -1}"]
    page = written(table, reserve=2500, population=KOREA, change=changes)
    assert page.left_out == ["Typical earners", "Over a lifetime"]
    assert not re.search("(?i)payroll", page.text + "".join(page.charts))
    assert f"Over the {years} years to {2025 + years}" in page.brief


@pytest.mark.parametrize(
    ("options", "section", "reason"),
    [
        (
            "solve: {start: 2040}",
            "What it would take",
            "tr2026: the fund is gone in 2034, before the change starts in 2040",
        ),
        ("ffr: {growth_window: 0}", "What lasts", "line 1: growth-window must be from 1 to 74"),
    ],
)
def test_a_reason_has_no_advice_on_a_flag_that_a_report_lacks(write, options, section, reason):
    scenario = write("s.yaml", f"options: {{{options}}}")
    table = ssfund.report(scenario=scenario, paths=2, output=write("r.html", ""))
    shown = table.set_index("section")["reason"][section]
    assert (reason in shown, "--" in shown) == (True, False)


def test_nor_has_a_warning(written):
    warning = "does not show sustainability."
    assert f"{warning} Try a later --year" in " ".join(ssfund.ffr(interest=1).attrs["warnings"])
    assert warning in written(interest=1).text  # `written` looks for flags


def test_a_report_builds_its_case_once(written, monkeypatch):
    loads, load = [], loading._cases_under
    monkeypatch.setattr(loading, "_cases_under", lambda *a: loads.append(a) or load(*a))
    written(change=CHANGES)
    assert len(loads) == 1


def test_an_opening_fund_that_is_not_the_datas_is_said_first(written):
    assert (
        "fund of $6 trillion, in place of the data's $2.56 trillion" in written(reserve=6000).brief
    )
    assert "fund of $6 trillion" in ssfund.solvency(reserve=6000).attrs["notes"][-1]


def test_the_last_years_share_keeps_its_name_where_the_period_has_no_gap(written):
    text = " ".join(written("jp2024", change="benefits: {2030: 10}").text.split())
    assert "% of 2098's gap closed" in text


def test_compared_reforms_have_their_verdicts_and_the_same_earners(written, write):
    rise = "changes: [tax_rate: {2026: 4.25}"
    equities = "equities: {share: {2030: 40}, real_return: 5.8}"
    files = [
        write("a.yaml", f"{rise}]"),
        write(
            "b.yaml", f"{rise}, {equities}]\noptions: {{lifetime: {{sex: female, claim_age: 70}}}}"
        ),
    ]
    brief = " ".join(written(scenario=files).brief.split())
    assert (
        brief.count("avoid debt and end 2100 with a year's outgo")
        == brief.count("raises income")
        == 2
    )
    assert brief.count("at the reform's own yield") == 1
    assert (brief.count("+34.3"), "for men who retire at 65" in brief) == (12, True)


def test_a_report_parses_its_table_once_and_the_next_call_parses_it_again(
    written, write, monkeypatch
):
    parsed, parse = [], loading.read_projections
    monkeypatch.setattr(loading, "read_projections", lambda *a: parsed.append(a) or parse(*a))
    for outgo, year in ((14, 2027), (11.2, 2030)):  # a fund of 5 loses 4 a year, and then 1.2
        rows = "".join(f"{y},100,10,{outgo},0\n" for y in range(2026, 2066))
        table = write("t.csv", "year,payroll,income,outgo,interest_rate\n" + rows)
        assert f"runs out in {year}" in written(table, reserve=5).brief
    assert len(parsed) == 2
