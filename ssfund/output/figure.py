"""What all charts share: the frame, the colours, the source line and the file formats."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ssfund._version import __version__
from ssfund.core.errors import quoted
from ssfund.core.result import UNSTATED_UNIT, Result
from ssfund.core.views import Chart, Units

from .fonts import fonts_for
from .panel import Axis, Panel
from .svg import limits, number_text
from .text import heading, labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which the colour-blind can tell apart. Dashes differ too, for print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (1, 3)))
GREY = "#555555"
YEARS_OF_OUTGO = "Fund, in years of the next year's outgo"
FUND_RATIO = "Fund, in % of the year's outgo"
# The height of a line of a legend, in inches.
_LEGEND_LINE = 0.2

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


def years_on(axis: Any, label: str = "Year") -> None:
    """Make an axis one of years or ages: whole numbers, with no comma."""
    if isinstance(axis, Axis):
        axis.label, axis.is_years = label, True
        return
    from matplotlib.ticker import MaxNLocator, StrMethodFormatter

    axis.set_label_text(label)
    axis.set_major_locator(MaxNLocator(nbins="auto", integer=True, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))


def until_depleted(values: "pd.Series[float]") -> "pd.Series[float]":
    """A fund's path down to its first debt, so that decades of debt do not dwarf the rest."""
    return values.where(~(values < 0).cummax().shift(fill_value=False))


def _money(result: Result) -> str:
    """The unit of a result's amounts, for an axis."""
    units = {result.money} if result.money else {source.unit for source in result.sources}
    if len(units) != 1:
        unit = "Amount, in the unit of each input"
    elif (unit := units.pop()) == UNSTATED_UNIT:
        unit = f"Amount, in {unit}"
    else:
        unit = unit[:1].upper() + unit[1:]
    return f"{unit}, {result.prices}" if result.prices else unit


def _units(result: Result) -> Units:
    return Units(_money(result), result.base, result.tax_base, result.is_reformed)


def _by_input(result: Result) -> list[tuple[str, pd.DataFrame]]:
    frame = result.table if result.series is None else result.series
    return [(str(name), rows) for name, rows in frame.groupby(np.array(labels(frame)), sort=False)]


def _finish(ax: Any, name: str) -> None:
    from matplotlib.ticker import FuncFormatter, ScalarFormatter
    from matplotlib.transforms import ScaledTranslation

    ax.set_title(": ".join(filter(None, [name, ax.get_title("left")])))
    if isinstance(ax.yaxis.get_major_formatter(), ScalarFormatter):  # numbers, not names
        ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number_text(value)))
    if ax.get_legend_handles_labels()[1]:
        # Under the axis, where it hides no line.
        below = ax.transAxes + ScaledTranslation(0, -0.42, ax.figure.dpi_scale_trans)
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
        ax.legend(ncols=_legend_columns(ax), columnspacing=1.2, **place)


def _legend_columns(ax: Any) -> int:
    entries = ax.get_legend_handles_labels()[1]
    inches = ax.get_position().width * ax.figure.get_figwidth()
    most = max(int(inches / (0.5 + 0.06 * max(map(len, entries)))), 2)
    return math.ceil(len(entries) / math.ceil(len(entries) / most))


def _legend_lines(ax: Any) -> int:
    entries = ax.get_legend_handles_labels()[1]
    return math.ceil(len(entries) / _legend_columns(ax)) if entries else 0


def _draw(result: Result, chart: Chart, rows: Sequence[Sequence[Any]]) -> None:
    """Draw each compared input on its row of axes. Those in one unit get one scale."""
    for axes, (name, part) in zip(rows, _by_input(result), strict=True):
        chart.draw(list(axes), part, _units(result))
        for ax in axes:
            _finish(ax, name)
    for column in zip(*rows, strict=True) if len({s.unit for s in result.sources}) <= 1 else ():
        lows, highs = zip(*(ax.get_ylim() for ax in column), strict=True)
        for ax in column:
            ax.set_ylim(min(lows), max(highs))


def build(result: Result, chart: Chart) -> "Figure":
    """A figure with one row of axes for each compared input."""
    from .notebook import ShownFigure  # matplotlib is slow to load

    width, count = 8 if chart.panels == 1 else 11, len(_by_input(result))
    figure = ShownFigure(figsize=(width, 1.3 + 4 * count), layout="constrained")
    _draw(result, chart, figure.subplots(count, chart.panels, squeeze=False).tolist())
    # A legend takes its room from its plot, so a long one makes the figure taller.
    lines = max(map(_legend_lines, figure.axes))
    figure.set_figheight(1.3 + count * max(4, 1 + 2.2 * _LEGEND_LINE * lines))
    # Each axis names its own unit, so the source line leaves the table's out.
    source = "Source: " + " · ".join(
        [*heading(result, units=False), f"computed by ssfund {__version__}"]
    )
    figure.suptitle(chart.title, x=0.01, ha="left", fontsize=13, fontweight="bold")
    figure.supxlabel(textwrap.fill(source, 15 * width), x=0.01, ha="left", fontsize=8, color=GREY)
    return figure


@contextmanager
def _styled(fonts: Sequence[str] = ()) -> Iterator[None]:
    import matplotlib.style

    families: dict[Any, Any] = {"font.family": ["sans-serif", *fonts]}
    with matplotlib.style.context(["default", _STYLE, families]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `render` says so itself
        yield


def _saved(figure: "Figure", file_format: str) -> bytes:
    content = io.BytesIO()
    undated = {"Date": None} if file_format == "svg" else None
    figure.savefig(content, format=file_format, dpi=150, metadata=undated)
    return content.getvalue()


def render(result: Result, chart: Chart, file_format: str) -> tuple[bytes, list[str]]:
    """A chart as the bytes of a PNG, SVG or PDF file, and a warning of any text that it lacks."""
    # An SVG keeps its text as text, and its viewer finds the font.
    said = [] if file_format == "svg" else [*heading(result), _money(result)]
    fonts, missing = fonts_for("".join(said))
    with _styled(fonts):
        content = _saved(build(result, chart), file_format)
    if not missing:
        return content, []
    return content, [
        f"No installed font has {quoted(missing)}, so the chart shows boxes there. Install one, "
        "or draw an .svg."
    ]


def to_show(result: Result, chart: Chart) -> "Figure":
    """A chart as a figure that its caller may show, change or save."""
    fonts, _ = fonts_for("".join([*heading(result), _money(result)]))
    with _styled(fonts):
        figure = build(result, chart)
        figure.draw_without_rendering()  # its ticks take their style when they are first drawn
    return figure


def panels(result: Result, chart: Chart) -> list[Panel]:
    """Each panel of a chart by itself, for a page. Compared inputs share each panel's scale."""
    rows = []
    for name, part in _by_input(result):
        row = [Panel() for _ in range(chart.panels)]
        chart.draw(list(row), part, _units(result))
        for panel in row:
            panel.title = ": ".join(filter(None, [name, panel.title]))
        rows.append(row)
    for column in zip(*rows, strict=True):
        own = [limits(p.yaxis, [y for mark in p.marks for _, y in mark.pieces]) for p in column]
        for panel in column:
            panel.set(ylim=(min(low for low, _ in own), max(high for _, high in own)))
    return [panel for row in rows for panel in row]


def bands(ax: Any, frame: pd.DataFrame, in_steps: bool = False, prefix: str = "") -> None:
    """A fan: the median by year, inside the middle 80% and 95% of futures.

    The columns of the percentiles may have a `prefix`.
    """
    for low, high, share, shade in (("p2.5", "p97.5", 95, 0.18), ("p10", "p90", 80, 0.3)):
        style = {"color": COLOURS[0], "alpha": shade, "linewidth": 0}
        if in_steps:
            style["step"] = "mid"
        ax.fill_between(
            frame["year"],
            frame[prefix + low],
            frame[prefix + high],
            label=f"{share}% of futures",
            **style,
        )
    steps = {"drawstyle": "steps-mid"} if in_steps else {}
    ax.plot(frame["year"], frame[prefix + "p50"], label="Median", **steps, **pen(0))
