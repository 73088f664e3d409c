"""One panel of a chart, as the marks that were drawn on it.

A command draws its chart once, with matplotlib's method names. For a file it is given real axes.
For a page it is given a `Panel`, which has the few methods that the pages' charts use.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ssfund.core.ledger import Array


@dataclass(frozen=True, kw_only=True)
class Style:
    """How a mark looks. `linestyle` is one of matplotlib's; a hatched bar is drawn paler."""

    label: str = ""
    color: str = "black"
    alpha: float = 1.0
    linewidth: float = 1.8
    linestyle: Any = "-"
    marker: str = ""
    markersize: float = 4.0
    hatch: str = ""
    edgecolor: str = ""


@dataclass(frozen=True)
class Mark:
    """A line through points, or an area inside them. NaN breaks a line.

    An infinite value stands for the panel's edge.
    """

    kind: Literal["line", "area"]
    pieces: Sequence[tuple[Array, Array]]
    style: Style


@dataclass
class Axis:
    """`names` are the labels of `ticks`, where an axis has names in place of numbers."""

    label: str = ""
    limits: tuple[float | None, float | None] = (None, None)
    ticks: Sequence[float] | None = None
    names: Sequence[str] = ()
    is_years: bool = False
    has_grid: bool = True


def _numbers(values: Any) -> Array:
    return np.asarray(values, dtype=float)


def _box(left: float, right: float, low: float, high: float) -> tuple[Array, Array]:
    return _numbers([left, right, right, left]), _numbers([low, low, high, high])


def _runs(is_known: Array) -> list[Array]:
    """The positions in each unbroken run of known values."""
    known = np.flatnonzero(is_known)
    return np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if len(known) else []


@dataclass
class Panel:
    """The marks, in the order in which they were drawn."""

    title: str = ""
    xaxis: Axis = field(default_factory=Axis)
    yaxis: Axis = field(default_factory=Axis)
    marks: list[Mark] = field(default_factory=list)

    def plot(self, x: Any, y: Any, **style: Any) -> None:
        """A line."""
        x, y = _numbers(x), _numbers(y)
        pieces = [(x[run], y[run]) for run in _runs(np.isfinite(y))]
        self.marks.append(Mark("line", pieces, Style(**style)))

    def axhline(self, y: float, **style: Any) -> None:
        """A line across the panel."""
        ends = _numbers([-np.inf, np.inf]), _numbers([y, y])
        self.marks.append(Mark("line", [ends], Style(**style)))

    def axvline(self, x: float, **style: Any) -> None:
        """A line down the panel."""
        ends = _numbers([x, x]), _numbers([-np.inf, np.inf])
        self.marks.append(Mark("line", [ends], Style(**style)))

    def axvspan(self, left: float, right: float, **style: Any) -> None:
        """A band down the panel."""
        self.marks.append(Mark("area", [_box(left, right, -np.inf, np.inf)], Style(**style)))

    def fill_between(self, x: Any, low: Any, high: Any, **style: Any) -> None:
        """The area between two lines."""
        x, low, high = _numbers(x), _numbers(low), _numbers(high)
        pieces = [
            (np.append(x[run], x[run[::-1]]), np.append(low[run], high[run[::-1]]))
            for run in _runs(np.isfinite(low + high))
        ]
        self.marks.append(Mark("area", pieces, Style(**style)))

    def bar(self, x: Any, height: Any, width: float, **style: Any) -> None:
        """Upright bars."""
        bars = zip(_numbers(x), _numbers(height), strict=True)
        pieces = [_box(at - width / 2, at + width / 2, 0, h) for at, h in bars if np.isfinite(h)]
        self.marks.append(Mark("area", pieces, Style(**style)))

    def barh(self, y: Any, width: Any, height: float, **style: Any) -> None:
        """Level bars."""
        bars = zip(_numbers(y), _numbers(width), strict=True)
        pieces = [_box(0, w, at - height / 2, at + height / 2) for at, w in bars if np.isfinite(w)]
        self.marks.append(Mark("area", pieces, Style(**style)))

    def set(
        self,
        *,
        title: str = "",
        xlabel: str = "",
        ylabel: str = "",
        xlim: tuple[float | None, float | None] | None = None,
        ylim: tuple[float | None, float | None] | None = None,
    ) -> None:
        """Any of its labels and limits."""
        self.title = title or self.title
        for axis, label, limits in ((self.xaxis, xlabel, xlim), (self.yaxis, ylabel, ylim)):
            axis.label, axis.limits = label or axis.label, limits or axis.limits

    def set_xticks(self, ticks: Iterable[float], names: Sequence[str] = (), **_: Any) -> None:
        """Names along the bottom. The page has one size of type."""
        self.xaxis.ticks, self.xaxis.names = list(ticks), names

    def set_yticks(self, ticks: Iterable[float], names: Sequence[str] = (), **_: Any) -> None:
        """Names down the side."""
        self.yaxis.ticks, self.yaxis.names = list(ticks), names

    def grid(self, axis: Literal["x", "y"], visible: bool) -> None:
        """Whether an axis has grid lines."""
        (self.xaxis if axis == "x" else self.yaxis).has_grid = visible
