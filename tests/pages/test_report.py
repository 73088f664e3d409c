import base64
import hashlib
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import ssfund
from tests.helpers.pages import Page
from tests.helpers.projection_forms import CLEAN

ROOT = Path(__file__).parents[2]
HOSTILE = "</title><script>alert(1)</script><img src=x>{{ 7*7 }} $x^{$ &amp;"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "package.html"
    assert ssfund.report(scenario="package", output=path, paths=50, seed=3)["included"].all()
    return Page(path)


def test_the_figures_are_the_public_functions(package):
    both = ssfund.solvency(years=75, scenario=["current-law", "package"])
    summary = package.rows["The reform beside current law"]
    assert summary["Actuarial balance, % of payroll"] == [
        f"{balance:+.2f}" for balance in both["actuarial_balance"]
    ]
    scores = ssfund.score("package")
    shown = " ".join(" ".join(row) for row in package.rows["Each change's score"].values())
    assert all(f"{change:.2f}" in shown for change in scores["balance_change"].dropna())
    random = ssfund.simulate(scenario="package", paths=50, seed=3)
    assert package.rows["Random futures"]["Actuarial balance"][2].startswith(
        f"{random['p50'][0]:.2f}"
    )
    for function in (ssfund.solve, ssfund.ffr, ssfund.earners, ssfund.sensitivity):
        table = function(scenario="package")
        for kind in ("findings", "warnings", "notes"):
            said = [text[1:].replace("1 × the", "100% of the") for text in table.attrs[kind]]
            said = [text for text in said if "OASI and DI combined" not in text]  # it is said once
            assert all(text in package.text for text in said), kind
    assert all(text in package.text for text in random.attrs["warnings"])
    assert "fixed score" in package.text


def test_it_goes_from_the_verdict_to_the_detail_and_ends_with_the_inputs(package):
    verdict = ssfund.solvency(years=75, scenario="package").attrs["findings"][0]
    digest = hashlib.sha256((ROOT / "configs/package.yaml").read_bytes()).hexdigest()
    order = ["The reform beside", verdict, "Typical earners", "Warnings", "Method", "Sources"]
    places = [package.text.index(text) for text in (*order, "scenario='package'", digest)]
    assert places == sorted(places)
    assert str(ROOT) not in package.text
    assert package.text.index("that came with ssfund") < places[-1]
    assert ("details", {}) in package.tags


def test_it_refers_to_nothing_outside_itself(package):
    links = [a[name] for _, a in package.tags for name in ("src", "href") if name in a]
    assert all(link.startswith(("data:", "#")) for link in links)
    charts = [base64.b64decode(link.split(",")[1]) for link in links if "svg" in link[:20]]
    assert len(charts) >= 6
    assert not any(re.search(rb'href="(?!#)', chart) for chart in charts)


@pytest.mark.parametrize(
    ("change", "headline"),
    [
        (None, "The fund runs out in 2034."),
        ("tax_rate: {2090: 1}", "With the reform the fund still runs out in 2034, as under"),
        ("tax_rate: {2026: 2}", "With the reform the fund runs out in 2050. Under current law it"),
        ("tax_rate: {2026: 6}", "With the reform the fund is solvent through 2100"),
        # The balance is positive, and the fund is in debt on the way.
        ("tax_rate: {2060: 15}", "With the reform the fund still runs out in 2034"),
    ],
)
def test_the_headline(change, headline):
    table = ssfund.report(fund="oasdi", alternative="intermediate", change=change, paths=1)
    assert table.attrs["findings"][0].startswith(headline)


def test_a_plain_table_gets_a_page_and_the_reasons_for_the_rest(cli, write):
    data = write("mine.csv", CLEAN + "".join(f"{y},13000,2000,1700,3\n" for y in range(2030, 2040)))
    table = ssfund.report(data, reserve=50)
    assert cli("report --reserve 50 --data", data).status == 0
    page = Page("report.html")
    left_out = dict(table.loc[~table["included"], ["section", "reason"]].to_numpy())
    assert "no matching population model" in left_out["Random futures"]
    assert "no reform model" in left_out["Typical earners"]
    assert all(reason in page.text for reason in left_out.values())
    assert hashlib.sha256(Path(data).read_bytes()).hexdigest() in page.text
    assert "details" not in dict(page.tags)
    assert "The chance that the fund lasts is not given" in page.brief
    assert "ssfund report --reserve 50 --data" in page.text


def test_japan_with_a_change():
    table = ssfund.report("jp2024", change="benefits: {2030: 10}").set_index("section")
    assert table["included"][["Each change's score", "What it would still take"]].all()
    year = ssfund.solvency("jp2024", change="benefits: {2030: 10}", years=97)["depletion_year"][0]
    assert f"runs out in {year}. Under current law it is solvent" in table.attrs["findings"][0]
    page = Page("report.html")
    assert page.rows["The reform beside current law"]["Ends in"] == ["2098"] * 2 + ["2120"] * 2
    warnings = [text.rpartition(": ")[2] for text in table.attrs["warnings"]]
    assert len(warnings) == len(set(warnings)) > 1
    assert all(words in page.text for words in ("yen", "no debt through 2120", "Through 2120 the"))


def test_a_scenarios_options_reach_their_sections(write):
    options = "{ffr: {year: 2075}, solve: {start: 2030}, simulate: {per_path: true}}"
    table = ssfund.report(scenario=write("s.yaml", f"options: {options}"), paths=5)
    assert table["reason"].astype(bool).sum() == 1  # there are no changes to score
    page = Page("report.html")
    assert "Actuarial balance" in page.rows["Random futures"]
    assert all(words in page.text for words in ("Through 2075 the", "From 2030"))


def test_users_text_stays_text(cli, write):
    write("<b>&.csv", CLEAN)
    text = f"title: '{HOSTILE}'\ndata: '<b>&.csv'\nreserve: 5\nchanges:\n- tax_rate: {{2027: 1}}"
    assert cli("report --scenario", write("<i>.yaml", text)).status == 0
    page = Page("report.html")
    assert page.text.count(HOSTILE) >= 2
    assert not {tag for tag, _ in page.tags} & {"script", "i"}
    for source in (a["src"] for tag, a in page.tags if tag == "img"):
        chart = ElementTree.fromstring(base64.b64decode(source.split(",")[1]))
        assert not any(node.tag.endswith("script") for node in chart.iter())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--data report.html --reserve 5", "report.html"),
        ("--output out.csv", "must end in .html"),
        ("--fund oasi --fund di", "on one projection"),
        ("--scenario package --scenario low-fertility", "no one current law"),
        ("--scenario package --scenario tax-rise --reserve 1 --reserve 2", "no one current law"),
        ("--data tr1994", "income"),
        ("--paths 0", "--paths"),
    ],
)
def test_a_refusal_writes_nothing(cli, write, tmp_path, flags, message):
    write("report.html", CLEAN)
    outcome = cli(f"report {flags}")
    assert (outcome.status, outcome.err.count("\n"), message in outcome.err) == (1, 1, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("report.html", CLEAN)
    ]
