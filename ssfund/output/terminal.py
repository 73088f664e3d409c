"""Results as rich tables. A table that is too wide is split by columns; no digit is ever cut."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ssfund.core.result import Result

from .sheets import Sheet, Strip, arrange
from .text import heading, remarks

_GAP = 2
_LEAST_PROSE = 20
_STYLES = {"": "", "note: ": "dim", "warning: ": "yellow"}


def show(result: Result, console: Console) -> None:
    """Print a result's title, tables and findings. All text goes in as `Text`, never as markup."""
    console.print(Text(result.layout.title, style="bold"))
    for line in heading(result):
        console.print(Text(line, style="dim"))
    for sheet in arrange(result):
        for page in _pages(sheet, console.width):
            console.print()
            if sheet.title:
                console.print(Text(sheet.title, style="bold"))
            widths = _widths(page, console.width)
            for line in _spanning(page, widths):
                console.print(Text(line.rstrip(), style="bold"), crop=False, soft_wrap=True)
            console.print(_table(page, sheet.keys, widths), crop=False)
    findings = [text for prefix, text in remarks(result) if not prefix]
    if findings:
        console.print()
        console.print(Text("\n".join(findings)))


def as_text(result: Result, width: int = 80) -> str:
    """The same as plain text, notes included."""
    console = Console(file=io.StringIO(), width=width, color_system=None, force_terminal=False)
    show(result, console)
    show_remarks(result, console)
    assert isinstance(console.file, io.StringIO)
    return "".join(line.rstrip() + "\n" for line in console.file.getvalue().splitlines())


def show_remarks(result: Result, console: Console, findings: bool = False) -> None:
    """Print notes and warnings and, if asked, the findings. In a log each stays on one line."""
    unwrapped = console.stderr and not console.is_terminal
    for prefix, text in remarks(result):
        if prefix or findings:
            console.print(Text(prefix + text, style=_STYLES[prefix]), soft_wrap=unwrapped)


def _width(strip: Strip) -> int:
    lines = (line for cell in (strip.header, *strip.cells) for line in cell.split("\n"))
    return max(map(cell_len, lines))


def _runs(strips: Sequence[Strip]) -> list[list[Strip]]:
    """Neighbours that share a header, and each other strip alone."""
    return [list(run) for _, run in groupby(strips, key=lambda strip: strip.group or id(strip))]


def _widths(strips: Sequence[Strip], room: int = 0) -> list[int]:
    """Each strip's width. Prose takes any spare room."""
    widths = []
    for run in _runs(strips):
        own = [min(_width(s), _LEAST_PROSE) if s.wraps else _width(s) for s in run]
        own[0] += max(max(map(cell_len, run[0].group.split()), default=0) - _total(own), 0)
        widths += own
    spare = room - _total(widths)
    while spare > 0 and (short := [i for i, s in enumerate(strips) if widths[i] < _width(s)]):
        widths[min(short, key=widths.__getitem__)] += 1
        spare -= 1
    return widths


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * (len(widths) - 1)


def _span(strips: Sequence[Strip]) -> int:
    return _total(_widths(strips))


def _spanning(strips: Sequence[Strip], widths: Sequence[int]) -> list[str]:
    """The lines of the headers that span columns, which rich cannot draw."""
    remaining, blocks = iter(widths), []
    for run in _runs(strips):
        width = _total([next(remaining) for _ in run])
        lines = textwrap.wrap(run[0].group, max(width, 1))
        blocks.append((width, [*lines, "─" * width] if lines else []))
    height = max(len(lines) for _, lines in blocks)
    columns = [
        [line.center(width) for line in [""] * (height - len(lines)) + lines]
        for width, lines in blocks
    ]
    return [(" " * _GAP).join(parts) for parts in zip(*columns, strict=True)]


def _pages(sheet: Sheet, width: int) -> Iterator[list[Strip]]:
    keys = list(sheet.strips[: sheet.keys])
    page = list(keys)
    for family in _runs(sheet.strips[sheet.keys :]):
        for part in [family] if _span(keys + family) <= width else [[strip] for strip in family]:
            if len(page) > len(keys) and _span(page + part) > width:
                yield page
                page = list(keys)
            page += part
    yield page


def _table(strips: Sequence[Strip], keys: int, widths: Sequence[int]) -> Table:
    table = Table(
        box=box.SIMPLE_HEAD,
        show_edge=False,
        padding=(0, 0, 0, _GAP - 1),
        pad_edge=False,
        width=_total(widths),
    )
    for index, strip in enumerate(strips):
        table.add_column(
            Text(strip.header),
            justify="left" if strip.left else "right",
            style="cyan" if index < keys else "",
            width=widths[index],
            overflow="fold",
        )
    for cells in zip(*(strip.cells for strip in strips), strict=True):
        table.add_row(*map(Text, cells))
    return table
