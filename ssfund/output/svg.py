"""A panel as a small SVG for a page.

matplotlib would take longer to load and draw than all of a report's calculations, and its settings
are shared between threads.
"""

import math
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from ssfund.core.ledger import Array

from .panel import Axis, Mark, Panel, Style
from .text import printable

WIDTH = 440
_PLOT_HEIGHT = 200
# The size of type, the width of an average letter and the height of a line, in pixels.
_FONT, _LETTER, _LINE = 13, 6.9, 16
_KEY_WIDTH = 26
_DASHES = {"-": (), "--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}


@dataclass(frozen=True)
class _Scale:
    """From values, `low` to `high`, to pixels, `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, values: Array | float) -> Array:
        # Far outside the panel a value is clipped anyway, and an infinite one is its edge.
        share = np.clip((np.asarray(values) - self.low) / (self.high - self.low), -20, 21)
        share = np.where(np.isinf(values), np.clip(share, 0, 1), share)
        return np.asarray(self.start + share * (self.end - self.start))


def limits(axis: Axis, values: Sequence[Array]) -> tuple[float, float]:
    """An axis's own limits, or else those of its values with a margin."""
    every = np.concatenate([np.zeros(0), *values])
    known = every[np.isfinite(every)]
    least, most = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
    margin = 0.05 * (most - least) or 1.0
    low, high = axis.limits
    low = least - margin if low is None or not math.isfinite(low) else low
    high = most + margin if high is None or not math.isfinite(high) else high
    return (low, high) if high > low else (low, low + 1)


def ticks(axis: Axis, low: float, high: float) -> list[tuple[float, str]]:
    """Each tick's value and text: the axis's own names, or three to six round numbers."""
    if axis.ticks is not None:
        return list(zip(axis.ticks, axis.names, strict=True))
    rough = (high - low) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
    if axis.is_years:
        step = max(step, 1)
    values = step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(v, f"{v:.0f}" if axis.is_years else number_text(v)) for v in values.tolist()]


def number_text(value: float) -> str:
    """A number on an axis, with a true minus sign."""
    return f"−{-value:,.10g}" if value < 0 else f"{value:z,.10g}"


def as_svg(panel: Panel) -> tuple[bytes, int]:
    """The picture and its height. The legend adds lines below the plot, and is never taller."""
    pieces = [piece for mark in panel.marks for piece in mark.pieces]
    x_limits = limits(panel.xaxis, [x for x, _ in pieces])
    y_limits = limits(panel.yaxis, [y for _, y in pieces])
    x_ticks, y_ticks = ticks(panel.xaxis, *x_limits), ticks(panel.yaxis, *y_limits)

    longest = max((len(line) for _, text in y_ticks for line in text.split("\n")), default=0)
    left = 12 + _LETTER * longest + (_LINE + 4 if panel.yaxis.label else 0)
    top = 28 if panel.title else 12
    legend, legend_height = _legend(panel.marks)
    bottom, right = top + max(_PLOT_HEIGHT, legend_height), WIDTH - 18
    x, y = _Scale(*x_limits, left, right), _Scale(*y_limits, bottom, top)
    tick_lines = max((text.count("\n") + 1 for _, text in x_ticks), default=1)
    below = bottom + 4 + _LINE * (tick_lines + (1 if panel.xaxis.label else 0))

    parts = [_text(left, 16, panel.title, "start")]
    for value, text in x_ticks:
        at = float(x(value))
        if panel.xaxis.has_grid:
            parts.append(f'<path d="M{at:.1f} {top}V{bottom}" stroke="#e5e5e5"/>')
        parts.append(_text(at, bottom + _LINE, text, "middle"))
    for value, text in y_ticks:
        at = float(y(value))
        if panel.yaxis.has_grid:
            parts.append(f'<path d="M{left:.1f} {at:.1f}H{right}" stroke="#e5e5e5"/>')
        parts.append(_text(left - 6, at + 4 - _LINE / 2 * text.count("\n"), text, "end"))
    parts.append(_text((left + right) / 2, below, panel.xaxis.label, "middle"))
    middle = max((top + bottom) / 2, _LETTER * len(panel.yaxis.label) / 2)
    side_label = _text(-middle, 13, panel.yaxis.label, "middle")
    parts.append(f'<g transform="rotate(-90)">{side_label}</g>')
    corner = f"M{left:.1f} {top}V{bottom}H{right}"
    parts += [
        f'<clipPath id="plot"><path d="{corner}V{top}Z"/></clipPath>',
        '<g clip-path="url(#plot)">',
        *(shape for mark in panel.marks for shape in _shapes(mark, x, y)),
        f'</g><path d="{corner}" fill="none" stroke="#1c2329"/>',
    ]
    height = below + legend_height + 10
    picture = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" fill="#1c2329" '
        f'font-family="system-ui, Helvetica, Arial, sans-serif" font-size="{_FONT}">'
        f'{"".join(parts)}<g transform="translate(0 {below + 4})">{legend}</g></svg>'
    )
    return picture.encode(), height


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return "".join(
        f'<text x="{x:.1f}" y="{y + _LINE * n:.1f}" text-anchor="{anchor}">'
        f"{escape(printable(line))}</text>"
        for n, line in enumerate(text.splitlines())
    )


def _paint(kind: str, style: Style) -> str:
    if kind == "area":
        outline = f' stroke="{style.color}"' if style.hatch else ""
        opacity = style.alpha * (0.45 if style.hatch else 1)
        return f'fill="{style.color}" fill-opacity="{opacity:g}"{outline}'
    width = 1.25 * style.linewidth
    pattern = _DASHES[style.linestyle] if style.linestyle in _DASHES else style.linestyle[1]
    dashes = " ".join(f"{width * length:.1f}" for length in pattern) or "none"
    return (
        f'fill="none" stroke="{style.color}" stroke-width="{width:g}" stroke-dasharray="{dashes}"'
    )


def _shapes(mark: Mark, x: _Scale, y: _Scale) -> Iterator[str]:
    element = "polygon" if mark.kind == "area" else "polyline"
    for xs, ys in mark.pieces:
        points = list(zip(x(xs).tolist(), y(ys).tolist(), strict=True))
        written = " ".join(f"{a:.1f},{b:.1f}" for a, b in points)
        yield f'<{element} points="{written}" {_paint(mark.kind, mark.style)}/>'
        if mark.style.marker:
            dot = f'r="{0.7 * mark.style.markersize:g}" fill="{mark.style.color}"'
            yield from (f'<circle cx="{a:.1f}" cy="{b:.1f}" {dot}/>' for a, b in points)


def _width(text: str) -> float:
    """About as wide as text is in any common font, or wider."""
    is_wide = (char.isupper() or char in "mw%@" for char in text)
    is_double = (unicodedata.east_asian_width(char) in "WF" for char in text)
    return _LETTER * (len(text) + 0.55 * sum(is_wide) + sum(is_double))


def _legend(marks: Sequence[Mark]) -> tuple[str, int]:
    """The labelled marks in as few lines as they fit in, and the height of those lines."""
    parts, x, y = [], float(WIDTH), 0
    for mark in marks:
        if not (mark.style.label and mark.pieces):
            continue
        label = mark.style.label
        letters = int(len(label) * (WIDTH - 2 * _KEY_WIDTH) / _width(label))
        lines = textwrap.wrap(label, letters)
        width = _KEY_WIDTH + _width(label) + 14
        if x + width > WIDTH + 14:
            x, y = 8, y + _LINE + 1
        key = f"M{x:.1f} {y - 4}h20" if mark.kind == "line" else f"M{x:.1f} {y - 9}h20v10h-20Z"
        parts.append(f'<path d="{key}" {_paint(mark.kind, mark.style)}/>')
        parts.append(_text(x + _KEY_WIDTH, y, "\n".join(lines), "start"))
        x, y = x + width, y + _LINE * (len(lines) - 1)
    return "".join(parts), y
