"""The page as headless Chromium lays it out, on screens and on paper."""

import functools
import html
import http.server
import json
import os
import re
import shutil
import subprocess
import threading

import pytest

import ssfund
from ssfund.reading.bundled import CONFIGS
from tests.helpers.pages import BROWSER, QUIET

if not (BROWSER or os.environ.get("SSFUND_NEEDS_BROWSER")):
    pytest.skip("no Chromium on the PATH", allow_module_level=True)

# The report runs no script, so a page around it takes the measures.
FRAME = """<iframe src="report.html" style="width: %dpx; height: 800px; border: 0"></iframe>
<pre></pre><script>
onload = () => {
  const view = frames[0], page = view.document, all = (name) => [...page.querySelectorAll(name)];
  if (view.innerWidth === 680) {
    page.documentElement.style = "font-size: 9pt; scrollbar-width: none";
    page.body.style.padding = 0;
  }
  document.querySelector("pre").textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    scrolling: all(".scroll").filter((box) => box.scrollWidth > box.clientWidth).length,
    charts: all("img").map((image) => image.naturalWidth && image.clientWidth),
    figures: page.querySelector(".figures").getBoundingClientRect().bottom,
    fetched: view.performance.getEntriesByType("resource").length,
    title: page.querySelector("h1").textContent,
  });
};
</script>"""
TITLE = "<img src=/stray>" + "W" * 60
SIX_LEVERS = "changes:" + (CONFIGS / "example-mixed.yaml").read_text().split("changes:")[1]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with a report, its address on this machine, and the paths that were asked for."""
    folder, asked = tmp_path_factory.mktemp("site"), []
    (folder / "s.yaml").write_text(f"title: '{TITLE}'\n{SIX_LEVERS}")
    ssfund.report(scenario=folder / "s.yaml", output=folder / "report.html", paths=50)

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(getattr(self, "path", ""))

    handler = functools.partial(Handler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield folder, f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def browse(profile, *arguments):
    assert BROWSER, "SSFUND_NEEDS_BROWSER is set, and there is no Chromium on the PATH"
    as_root = ["--no-sandbox"] if os.getuid() == 0 else []  # Chromium has no sandbox for root
    line = [BROWSER, *QUIET, *as_root, f"--user-data-dir={profile}", *arguments]
    return subprocess.run(line, check=True, capture_output=True, text=True, timeout=120).stdout


@pytest.mark.parametrize("width", [360, 680, 1200])
def test_on_a_screen(site, tmp_path, width):
    """680 pixels at 9 points are the text of a printed A4 page."""
    folder, address, asked = site
    (folder / "frame.html").write_text(FRAME % width)
    dom = browse(tmp_path, "--dump-dom", f"{address}/frame.html")
    seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom)[1]))
    assert (seen["overflow"], seen["fetched"], seen["title"]) == (0, 0, TITLE)
    assert seen["figures"] < 800
    assert len(seen["charts"]) >= 6
    assert all(280 <= chart <= 440 for chart in seen["charts"])
    assert width == 360 or seen["scrolling"] == 0
    assert set(asked) - {"/favicon.ico"} == {"/frame.html", "/report.html"}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="no pdftotext on the PATH")
def test_on_paper(tmp_path):
    page, pdf = tmp_path / "report.html", tmp_path / "out.pdf"
    ssfund.report(scenario="example-mixed", output=page, paths=50)
    browse(tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={pdf}", page.as_uri())
    words = subprocess.check_output(["pdftotext", "-bbox", pdf, "-"], text=True, timeout=120)
    pages = words.split("<page ")[1:]
    assert 5 <= len(pages) <= 9
    first = " ".join(re.findall(">([^<]+)</word>", pages[0]))
    assert all(text in first for text in ("The reform", "Who pays?", "Twice that"))
    for page in pages[:-1]:
        height = float(re.search('height="(.*?)"', page)[1])
        assert max(map(float, re.findall('yMax="(.*?)"', page))) > 0.6 * height
