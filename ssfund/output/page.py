"""Results as one self-contained HTML page."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from itertools import groupby
from typing import Any

from .._version import __version__
from ..result import Result
from . import figure
from .sheets import Sheet, arrange
from .text import printable


@dataclass
class Section:
    """A part of a page. One that is `left_out` has the reason in place of its results."""

    title: str
    about: str = ""
    tables: list[Result] = field(default_factory=list)
    charts: list[Result] = field(default_factory=list)
    left_out: str = ""


@dataclass(frozen=True)
class Page:
    """All that a page says. `verdicts` has sentences under the name of what they are about."""

    title: str
    headline: str
    facts: Sequence[str]
    verdicts: Mapping[str, Sequence[str]]
    sections: Sequence[Section]
    warnings: Sequence[str]
    notes: Sequence[str]
    method: Sequence[str]
    sources: Sequence[str]
    invocation: str
    digests: Mapping[str, str]


def as_html(page: Page) -> bytes:
    """The page, with its charts inside it. Every value is escaped."""
    import jinja2

    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = environment.from_string((files(__package__) / "page.html").read_text("utf-8"))
    helpers = {"arrange": arrange, "spans": _spans, "images": _images}
    return template.render(page=page, version=__version__, **helpers).encode()


def _spans(sheet: Sheet) -> list[tuple[str, int]]:
    """The headers that span columns, each with its width; none if there are none."""
    runs = [(group, len(list(run))) for group, run in groupby(s.group for s in sheet.strips)]
    return runs if any(group for group, _ in runs) else []


def _images(result: Result) -> list[dict[str, Any]]:
    if result.chart is None:
        return []
    return [
        {"title": result.chart.title, "data": base64.b64encode(svg).decode()}
        for svg in figure.panels(result, result.chart)
    ]
