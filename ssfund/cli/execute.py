"""Run a parsed command, and send its result to the terminal, a pipe or files."""

import inspect
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from functools import cache
from typing import Any

from rich.console import Console

from ssfund.core.errors import SsfundError, choice
from ssfund.core.result import Result
from ssfund.inputs.command import Command
from ssfund.inputs.flags import Flag
from ssfund.output import figure, formats, terminal
from ssfund.output.files import drop_output, write_all
from ssfund.output.text import folded
from ssfund.reading.files import recording

from .quoting import command_line

_FORMATS = ("table", "csv", "json", "markdown")
_SUFFIXES = {"csv": "csv", "tsv": "tsv", "json": "json", "md": "markdown", "txt": "table"}
_SUFFIXES |= {"xlsx": "xlsx"}
_CHART_FORMATS = ("png", "svg", "pdf")


def output_flags(command: Command) -> list[Flag]:
    """The flags that say where a result goes."""
    flags = [
        ("format", "NAME", "table, csv, json or markdown. A terminal gets a table, a pipe CSV."),
        ("output", "FILE", "Write a .csv, .tsv, .json, .md, .txt or .xlsx file."),
    ]
    if command.plots:
        flags.append(("plot", "FILE", "Draw a .png, .svg or .pdf chart."))
    if "output" in command.flags:  # it writes its own kind of file
        return []
    notes = "Show the notes on the method too. A table on the screen folds them away."
    return [
        *(Flag(metavar, text, panel="Output", name=name) for name, metavar, text in flags),
        Flag(help=notes, panel="Output", name="notes", hint=bool),
    ]


def execute(command: Command, given: dict[str, Any], arguments: Sequence[str]) -> int:
    """Return the exit status."""
    asked, output, plot = (
        None if name in command.flags else given.pop(name, None)
        for name in ("format", "output", "plot")
    )
    all_notes = given.pop("notes", False)
    asked = asked and choice("--format", asked, _FORMATS)
    output = None if output == "-" else output
    file_format = None if output is None else _file_format(output, asked)
    if plot is not None and _suffix(plot) not in _CHART_FORMATS:
        raise SsfundError(f"--plot {plot}: the name must end in .png, .svg or .pdf")
    if plot is not None and plot == output:
        raise SsfundError(f"{output}: --output and --plot must be different files")

    if output is None and sys.stdout is None and "output" not in command.flags:
        raise SsfundError("standard output is closed; give --output a file")

    files = {}
    with recording() as inputs, _extras(command, arguments) as extras:
        result = command.run(warn=_warn, **given, **extras)
        if plot is not None and (chart := result.chart) is not None:
            drawn = command.run(**{**given, **chart.detail}, **extras) if chart.detail else result
            files[plot], lacking = figure.render(drawn, chart, _suffix(plot))
            result.warnings += lacking

    chosen = (
        file_format
        or asked
        or result.format
        or ("table" if sys.stdout and sys.stdout.isatty() else "csv")
    )
    result = result.digest if result.digest and chosen == "table" else result
    if output is not None:
        files[output] = formats.as_file(result, chosen, command_line(arguments))
    write_all(files, inputs)
    is_on_screen = (chosen == "table" and output is None) or (sys.stderr and sys.stderr.isatty())
    if is_on_screen and not all_notes and (chosen != "markdown" or output is not None):
        result = folded(result)
    wrote_file = output is not None or "output" in command.flags or ("save" in given and not asked)
    _show(result, None if wrote_file else chosen)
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


def _warn(text: str) -> None:
    if sys.stderr is not None:
        print(f"warning: {text}", file=sys.stderr, flush=True)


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
def _extras(command: Command, arguments: Sequence[str]) -> Iterator[dict[str, Any]]:
    """What only the command line can give a function: the line itself, and a progress bar."""
    extras: dict[str, Any] = {"invocation": command_line(arguments)}
    with ExitStack() as stack:

        @cache
        def bar() -> Any:
            from rich.progress import Progress

            shown = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            shown.add_task("Simulating")
            return stack.enter_context(shown)

        if sys.stderr and sys.stderr.isatty():
            extras["progress"] = lambda done, total: bar().update(0, completed=done, total=total)
        wanted = inspect.signature(command.function).parameters
        yield {name: value for name, value in extras.items() if name in wanted}
