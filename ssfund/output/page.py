"""Results as one self-contained HTML page."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from ssfund._version import __version__
from ssfund.core.result import Result

from . import figure
from .sheets import Sheet, arrange
from .svg import as_svg
from .text import printable

if TYPE_CHECKING:
    import jinja2


@dataclass
class Section:
    """A part of a page, with sentences as `points`. One that is `left_out` has only the reason."""

    title: str
    about: str = ""
    tables: list[Result] = field(default_factory=list)
    charts: list[Result] = field(default_factory=list)
    points: list[str] = field(default_factory=list)
    left_out: str = ""


class KeyFigure(NamedTuple):
    """A large `value`, which is read between its `label` and what stands `beside` it."""

    label: str
    value: str
    beside: str = ""


@dataclass(frozen=True)
class Page:
    """All that a page says. It opens with the `brief`, which has warnings of its own.

    `figures` are by reform. `caveat` is what must be read with the `headline`.

    `digests` has the SHA-256 of each of the user's files, and `bundled` those of ssfund's own.
    """

    title: str
    figures: Mapping[str, Sequence[KeyFigure]]
    headline: str
    caveat: str
    facts: Sequence[str]
    brief: Sequence[Section]
    brief_warnings: Sequence[str]
    sections: Sequence[Section]
    warnings: Sequence[str]
    notes: Sequence[str]
    method: Sequence[str]
    sources: Sequence[str]
    invocation: str
    digests: Mapping[str, str]
    bundled: Mapping[str, str]


def as_html(page: Page) -> bytes:
    """The page, with its charts inside it."""
    return templates().get_template("page.html").render(page=page).encode()


@cache
def templates() -> "jinja2.Environment":
    """The templates in this folder. Every value is escaped."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: value if hasattr(value, "__html__") else printable(value),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(version=__version__, arrange=arrange, spans=_spans, images=_images)
    return environment


def _spans(sheet: Sheet) -> list[tuple[str, int]]:
    """The headers that span columns, each with its width; none if there are none."""
    runs = [(group, len(list(run))) for group, run in groupby(s.group for s in sheet.strips)]
    return runs if any(group for group, _ in runs) else []


def _images(result: Result) -> list[dict[str, Any]]:
    if result.chart is None:
        return []
    images = []
    for panel in figure.panels(result, result.chart):
        picture, height = as_svg(panel)
        title = ": ".join(filter(None, [result.chart.title, panel.title]))
        images.append(
            {"title": title, "data": base64.b64encode(picture).decode(), "height": height}
        )
    return images
