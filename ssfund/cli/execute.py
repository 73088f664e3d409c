"""Run a parsed command, and send its result to the terminal, a pipe or files."""

import inspect
import os
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from rich.console import Console

from ..api.command import Command
from ..api.flags import Flag
from ..errors import SsfundError, choice
from ..output import figure, formats, terminal
from ..output.files import write_all
from ..result import Result
from ..tables.files import recording
from . import drop_output

_FORMATS = ("table", "csv", "json", "markdown")
_SUFFIXES = {"csv": "csv", "tsv": "tsv", "json": "json", "md": "markdown", "txt": "table"}
_SUFFIXES |= {"xlsx": "xlsx"}
_CHART_FORMATS = ("png", "svg", "pdf")


def output_flags(command: Command) -> list[Flag]:
    """The flags that say where a result goes."""
    flags = [
        ("format", "NAME", "table, csv, json or markdown. A terminal gets a table, a pipe CSV."),
        ("output", "FILE", "Write a .csv, .tsv, .json, .md, .txt or .xlsx file."),
        *[("plot", "FILE", "Draw a .png, .svg or .pdf chart.")] * command.plots,
    ]
    return [Flag(metavar, text, panel="Output", name=name) for name, metavar, text in flags]


def execute(command: Command, given: dict[str, Any], arguments: Sequence[str]) -> int:
    """Return the exit status."""
    asked, output, plot = (given.pop(name, None) for name in ("format", "output", "plot"))
    asked = asked and choice("--format", asked, _FORMATS)
    output = None if output == "-" else output
    file_format = None if output is None else _file_format(output, asked)
    if plot is not None and _suffix(plot) not in _CHART_FORMATS:
        raise SsfundError(f"--plot {plot}: the name must end in .png, .svg or .pdf")
    if plot is not None and plot == output:
        raise SsfundError(f"{output}: --output and --plot must be different files")

    if output is None and sys.stdout is None:
        raise SsfundError("standard output is closed; give --output a file")

    files = {}
    with recording() as inputs, _progress(command) as progress:
        result = command.run(**given, **progress)
        if plot is not None and (chart := result.chart) is not None:
            drawn = command.run(**{**given, **chart.detail}, **progress) if chart.detail else result
            files[plot] = figure.render(drawn, chart, _suffix(plot))

    chosen = file_format or asked or result.format or ("table" if sys.stdout.isatty() else "csv")
    result = result.brief if result.brief and chosen == "table" else result
    if output is not None:
        files[output] = formats.as_file(result, chosen, shlex.join(["ssfund", *arguments]))
    write_all(files, inputs)
    _show(result, None if output is not None else chosen)
    return int(result.failed)


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower().removeprefix(".")


def _file_format(path: str, asked: str | None) -> str:
    by_name = _SUFFIXES.get(_suffix(path))
    if asked and by_name == "xlsx":
        raise SsfundError(f"--output {path} is a workbook; leave out --format {asked}")
    if _suffix(path) and not (asked or by_name):
        raise SsfundError(
            f"--output {path}: the name must end in .{', .'.join(_SUFFIXES)}; or give --format"
        )
    return asked or by_name or "csv"


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def _show(result: Result, name: str | None) -> None:
    """Print the result in the named format, if any, and its remarks on standard error."""
    try:
        if name == "table":
            terminal.show(result, _Console())
        elif name is not None:
            sys.stdout.write(formats.as_text(result, name))
        if name is not None:
            sys.stdout.flush()
    except BrokenPipeError:
        # The reader has all that it wants, as with `| head`.
        drop_output()
        result, name = replace(result, findings=[], notes=[]), None
    if name == "markdown" and sys.stdout.isatty():  # it holds its own remarks
        return
    with suppress(OSError):
        terminal.show_remarks(result, _Console(stderr=True), findings=name != "table")


@contextmanager
def _progress(command: Command) -> Iterator[dict[str, Any]]:
    """The `progress` argument of a long command, when there is a terminal to show it on."""
    if "progress" not in inspect.signature(command.function).parameters or not (
        sys.stderr and sys.stderr.isatty()
    ):
        yield {}
        return
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Simulating", total=None)
        yield {"progress": lambda done, total: bar.update(task, completed=done, total=total)}
