"""Run a parsed command, and send its result to the terminal, a pipe or files."""

import os
import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import pandas as pd
from rich.console import Console

import ssfund

from ..errors import SsfundError, choice
from ..output import formats, terminal
from ..output.files import write_all
from ..tables.files import recording
from . import drop_output
from .commands import Command

_FORMATS = ("table", "csv", "json", "markdown")
_SUFFIXES = {"csv": "csv", "tsv": "tsv", "json": "json", "md": "markdown", "txt": "table"}
_SUFFIXES |= {"xlsx": "xlsx"}
_CHART_FORMATS = ("png", "svg", "pdf")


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
    figures = given.pop("figures", None)

    function = getattr(ssfund, command.function or command.name)
    files = {}
    with recording() as inputs, _progress(command) as progress:
        frame = function(**given, **progress)
        if plot is not None:
            from ..output.charts import chart, chart_arguments

            detail = chart_arguments(frame)
            drawn = function(**given | detail, **progress) if detail else frame
            files[plot] = chart(drawn, _suffix(plot))

    default = frame.attrs["format"] or ("table" if sys.stdout.isatty() else "csv")
    chosen, status = file_format or asked or default, 0
    if command.name == "reproduce":
        from ..verification import summarize

        status = int((frame["status"] == "differs").any())
        if figures is False or (figures is None and chosen == "table" and "tables" not in given):
            frame = summarize(frame)
    if output is not None:
        command_line = shlex.join(["ssfund", *arguments])
        is_xlsx = chosen == "xlsx"
        files[output] = (
            formats.as_xlsx(frame, command_line) if is_xlsx else _text(frame, chosen).encode()
        )
    write_all(files, inputs)
    _show(frame, None if output is not None else chosen)
    return status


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


def _text(frame: pd.DataFrame, name: str) -> str:
    writers: dict[str, Callable[[pd.DataFrame], str]] = {
        "csv": formats.as_csv,
        "tsv": lambda table: formats.as_csv(table, "\t"),
        "json": formats.as_json,
        "markdown": formats.as_markdown,
        "table": terminal.as_text,
    }
    return writers[name](frame)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def _show(frame: pd.DataFrame, name: str | None) -> None:
    """Print the result in the named format, if any, and its remarks on standard error."""
    try:
        if name == "table":
            terminal.show(frame, _Console())
        elif name is not None:
            sys.stdout.write(_text(frame, name))
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has all that it wants, as with `| head`.
        drop_output()
        return
    if name == "markdown" and sys.stdout.isatty():  # it holds its own remarks
        return
    with suppress(BrokenPipeError):
        terminal.show_remarks(frame, _Console(stderr=True), findings=name != "table")


@contextmanager
def _progress(command: Command) -> Iterator[dict[str, Any]]:
    """The `progress` argument of a long command, when there is a terminal to show it on."""
    if command.name != "simulate" or not sys.stderr.isatty():
        yield {}
        return
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Simulating", total=None)
        yield {"progress": lambda done, total: bar.update(task, completed=done, total=total)}
