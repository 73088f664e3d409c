"""A page as its reader meets it, and the browser that shows it."""

import base64
import re
import shutil
from html.parser import HTMLParser
from pathlib import Path


class Page(HTMLParser):
    """A page's text and tags. Each section's rows are in `cells`, and by first cell in `rows`."""

    def __init__(self, path):
        super().__init__()
        self.text, self.tags, self.rows, self.cells = "", [], {}, {}
        self._row, self._section = None, ""
        markup = Path(path).read_text("utf-8")
        self.feed(markup)
        self.figures = re.findall(r"(?s)<b(?: class[^>]*)?>(.*?)</b>", markup.split("</header>")[0])
        self.charts = [
            base64.b64decode(a["src"].split(",")[1]).decode() for t, a in self.tags if t == "img"
        ]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self._row = [] if tag == "tr" else self._row

    def handle_data(self, data):
        self.text += data
        if self.lasttag == "h2" and data.strip():
            self._section = data
        if self._row is not None and data.strip():
            self._row.append(" ".join(data.split()))

    def handle_endtag(self, tag):
        if tag == "header":
            self.brief = self.text
        if tag == "tr":
            self.rows.setdefault(self._section, {})[self._row[0]] = self._row[1:]
            self.cells.setdefault(self._section, []).append(self._row)
            self._row = None


BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
