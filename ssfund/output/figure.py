"""What all charts share: the frame, the colours, the source line and the file formats."""

import io
import textwrap
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._version import __version__
from ..result import Result
from ..views import Chart
from .text import heading, labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which the colour-blind can tell apart. Dashes differ too, for print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (1, 3)))
GREY = "#555555"
OF_PAYROLL = "Percent of taxable payroll"
YEARS_OF_OUTGO = "Fund, in years of the next year's outgo"
FUND_RATIO = "Fund ratio, percent of the year's outgo"

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a user's "$" is a dollar sign
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "grid.color": "#E5E5E5",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.8,
    "svg.fonttype": "none",
    "svg.hashsalt": "ssfund",
}


def pen(index: int) -> dict[str, Any]:
    """The colour and dashes of a chart's line number `index`."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def until_depleted(values: "pd.Series[float]") -> "pd.Series[float]":
    """A fund's path down to its first debt, so that decades of debt do not dwarf the rest."""
    return values.where(~(values < 0).cummax().shift(fill_value=False))


def _money(result: Result) -> str:
    """The unit of a result's amounts, for an axis."""
    unit = result.money or result.sources[0].unit
    return "Amount, in " + unit if unit.startswith("the") else unit[:1].upper() + unit[1:]


def _by_input(result: Result) -> list[tuple[str, pd.DataFrame]]:
    frame = result.table if result.series is None else result.series
    return [(str(name), rows) for name, rows in frame.groupby(np.array(labels(frame)), sort=False)]


def build(result: Result, chart: Chart) -> "Figure":
    """A figure with one row of axes for each compared input."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    inputs = _by_input(result)
    width = 8 if chart.panels == 1 else 11
    figure = Figure(figsize=(width, 1.3 + 3.6 * len(inputs)), layout="constrained")
    rows = figure.subplots(len(inputs), chart.panels, squeeze=False)
    for axes, (name, part) in zip(rows, inputs, strict=True):
        chart.draw(list(axes), part, _money(result))
        for ax in axes:
            ax.set_title(": ".join(filter(None, [name, ax.get_title("left")])))
            ax.yaxis.set_major_formatter(FuncFormatter(_tick(ax.get_ylabel() != "Year")))
            if ax.get_xlabel() in ("Year", "Age"):
                ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
            if ax.get_legend_handles_labels()[0]:
                ax.legend()
    if len({source.unit for source in result.sources}) <= 1:
        for column in rows.T:  # compared inputs get one scale
            lows, highs = zip(*(ax.get_ylim() for ax in column), strict=True)
            for ax in column:
                ax.set_ylim(min(lows), max(highs))
    source = "Source: " + " · ".join([*heading(result), f"computed by ssfund {__version__}"])
    figure.suptitle(chart.title, x=0.01, ha="left", fontsize=13, fontweight="bold")
    figure.supxlabel(textwrap.fill(source, 15 * width), x=0.01, ha="left", fontsize=8, color=GREY)
    return figure


def _tick(grouped: bool) -> Callable[[float, int], str]:
    return lambda value, _: f"{value:{',' * grouped}.10g}".replace("-", "−")


def render(result: Result, chart: Chart, file_format: str) -> bytes:
    """A chart as the bytes of a PNG, SVG or PDF file."""
    import matplotlib.style

    content = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        build(result, chart).savefig(content, format=file_format, dpi=150)
    return content.getvalue()
