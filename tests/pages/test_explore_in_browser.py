"""`explore` as a process of its own, used through headless Chromium."""

import http.client
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import pytest

from tests.helpers.pages import BROWSER, QUIET, Page

if not os.environ.get("SSFUND_NEEDS_BROWSER"):
    pytest.importorskip("shiny")
    pytest.importorskip("playwright")

from playwright.sync_api import expect, sync_playwright

# Every wait has this limit, in seconds, so that a hung server fails its test and no more.
PATIENCE = 60
SOCKET = {
    "Upgrade": "websocket",
    "Connection": "Upgrade",
    "Sec-WebSocket-Key": "A" * 22 + "==",
    "Sec-WebSocket-Version": "13",
}


@contextmanager
def exploring(folder, *flags, program=("-m", "ssfund")):
    """The process and its address. It runs in an empty folder, and its output goes beside that."""
    (folder / "cwd").mkdir()
    log = folder / "log.txt"
    with log.open("w") as output:
        process = subprocess.Popen(
            [sys.executable, *program, "explore", "--no-browser", *flags],
            cwd=folder / "cwd",
            stdout=output,
            stderr=output,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"(http\S+)\nPress", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield process, found[1]
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with exploring(tmp_path_factory.mktemp("explore"), "--scenario", "low-fertility") as (_, found):
        yield found


@pytest.fixture
def page():
    with sync_playwright() as driver:
        flags = [flag for flag in QUIET if flag != "--headless"]  # Playwright gives that itself
        browser = driver.chromium.launch(executable_path=BROWSER, args=flags)
        page, errors = browser.new_context().new_page(), []
        page.on("console", lambda said: said.type == "error" and errors.append(said.text))
        page.on("pageerror", errors.append)
        page.set_default_timeout(1000 * PATIENCE)
        yield page
        browser.close()
    assert not errors


def switch_on(page, key):
    card = page.locator(f"[data-card={key}]")
    card.get_by_role("checkbox").first.press("Space")
    return card


def verdict(page):
    page.locator(".headline").wait_for()
    return page.locator(".headline").inner_text()


def gauge(page):
    return page.locator(".gauge b").all_inner_texts()


def download(page, name, folder):
    with page.expect_download() as started:
        page.locator(f"#{name}[href^=session]").press("Enter")
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_three_levers_give_the_command_lines_figures(address, page, cli, tmp_path):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(address)
    assert verdict(page).startswith("The fund runs out in 2034")
    switch_on(page, "tax_above_maximum").get_by_label("Only above").fill("250000")
    switch_on(page, "cola").get_by_label("Change, points").first.fill("-0.5")
    switch_on(page, "retirement_age").get_by_label("Age", exact=True).nth(1).fill("68")
    said, shown = verdict(page), " ".join(page.locator("#answer").inner_text().split())

    saved = download(page, "scenario", tmp_path)
    typed = (
        '"tax_above_maximum: {start: 2027, above: 250000}" "cola: {2027: -0.5}" '
        '"retirement_age: {2026: 67, 2038: 68}" --scenario low-fertility'
    )
    rows = cli("score", saved).rows
    assert rows == cli(f"score {typed}").rows
    for row in rows:
        change, balance = float(row["balance_change"]), float(row["actuarial_balance"])
        assert f"{change:+.2f} {balance:+.2f}" in shown
    assert f"With the reform the fund runs out in {rows[-1]['depletion_year']}." in said
    assert cli("report --scenario", saved, "--output", tmp_path / "own.html").status == 0
    assert Page(download(page, "report", tmp_path)).cells == Page(tmp_path / "own.html").cells

    page.get_by_role("button", name="Close the gap through").press("Enter")
    assert "solvent through 2100" in verdict(page)
    assert all(url.startswith((address, "data:")) for url in asked)


def test_a_reform_outlives_its_page_and_one_change_closes_the_gap(address, page, cli, tmp_path):
    page.goto(address)
    switch_on(page, "tax_above_maximum")
    switch_on(page, "retirement_age")
    two = verdict(page), gauge(page)
    switch_on(page, "cola").get_by_label("Change, points").first.fill("-0,3")
    three = verdict(page), gauge(page)
    assert two != three
    assert "Each COLA is 0.3 points lower" in page.locator("[data-card=cola] .words").inner_text()

    page.reload()
    assert (verdict(page), gauge(page)) == three
    tab = page.context.new_page()
    tab.goto(page.url)
    assert (verdict(tab), gauge(tab)) == three
    tab.close()

    box = page.locator("[data-card=cola]").get_by_label("Change, points").first
    page.locator("[data-card=cola] .solve").click()
    expect(box).not_to_have_value("-0,3", timeout=1000 * PATIENCE)
    assert "solvent through 2100" in verdict(page)
    whole = cli("score", download(page, "scenario", tmp_path)).rows[-1]
    closed = [f"{float(whole[name]):.0f}%" for name in ("shortfall_closed", "final_year_closed")]
    assert (gauge(page), whole["depletion_year"]) == ([*closed, "2100"], "")
    assert 0 <= float(whole["actuarial_balance"]) < 0.005

    page.go_back()
    expect(box).to_have_value("-0,3")
    assert (verdict(page), gauge(page)) == three


def test_the_page_answers_while_its_report_is_made(page, tmp_path):
    """This report goes on until a file appears, which is after the page has answered an edit."""
    slow = (
        "import pathlib, time; from ssfund.pages.explore import app\n"
        "def report(*_):\n"
        "    pathlib.Path('../began').touch()\n"
        "    while not pathlib.Path('../answered').exists(): time.sleep(0.05)\n"
        "    return b'the report'\n"
        "app._report = report\n"
        "import runpy; runpy.run_module('ssfund', run_name='__main__')"
    )
    with exploring(tmp_path, program=("-c", slow)) as (_, address):
        page.goto(address)
        verdict(page)
        with page.expect_download() as started:
            page.locator("#report[href^=session]").click(no_wait_after=True)
            deadline = time.monotonic() + PATIENCE
            while not (tmp_path / "began").exists():
                assert time.monotonic() < deadline
                page.wait_for_timeout(50)
            switch_on(page, "cola")
            assert verdict(page).startswith("With the reform")
            (tmp_path / "answered").touch()
        assert started.value.path().read_text() == "the report"
        page.goto("about:blank")


def test_no_old_result_stands_beside_new_settings(address, page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(address)
    box = switch_on(page, "cola").get_by_label("Change, points").first
    assert verdict(page).startswith("With the reform")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    bar = page.locator(".gauge").bounding_box()
    assert 0 < bar["y"] < bar["y"] + bar["height"] <= 740
    at_once = box.evaluate("""(box) => {
      box.value = 9;
      box.dispatchEvent(new Event("input", { bubbles: true }));
      return getComputedStyle(document.querySelector(".headline")).visibility;
    }""")
    assert at_once == "hidden"
    assert "for example, cola" in verdict(page)
    assert page.locator("#answer :is(table, img, a)").count() == 0


def status(address, path, **headers):
    where = urlsplit(address)
    with closing(http.client.HTTPConnection(where.netloc, timeout=PATIENCE)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status


def test_only_its_own_page_is_answered(address):
    where = urlsplit(address)
    ours, other = f"http://{where.netloc}", "http://other.example"
    for rest, headers, accepted in (
        ("", {}, 200),
        ("static/explore.js", {}, 200),
        ("websocket/", SOCKET | {"Origin": ours}, 101),
    ):
        path = where.path + rest
        assert status(address, path, **headers) == accepted
        assert status(address, f"/{rest}", **headers) == 403
        assert status(address, f"/x{path[2:]}" if path[1] != "x" else "/y/", **headers) == 403
        assert status(address, path, **headers | {"Origin": other}) == 403
        assert status(address, path, **headers | {"Host": f"other.example:{where.port}"}) == 403
    assert status(address, where.path + "websocket/", **SOCKET) == 403


def test_a_port_in_use(address):
    port = str(urlsplit(address).port)
    line = [sys.executable, "-m", "ssfund", "explore", "--no-browser", "--port", port]
    done = subprocess.run(line, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert f"--port {port} is in use" in done.stderr


def test_ctrl_c_ends_it_cleanly(page, tmp_path):
    with exploring(tmp_path, "--change", "E2.1") as (process, address):
        assert urlsplit(address).hostname == "127.0.0.1"
        page.goto(address)
        verdict(page)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 0
    expect(page.locator("#status")).to_have_text("ssfund explore has ended.")
    assert page.locator("#status").is_visible()
    assert not page.locator(".headline").is_visible()
    said = (tmp_path / "log.txt").read_text()
    assert ("provision: E2.1" in said, "Traceback" in said) == (True, False)
    assert not list((tmp_path / "cwd").iterdir())
