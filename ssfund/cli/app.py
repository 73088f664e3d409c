"""The Typer application, built from the table of commands."""

import inspect
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from .._version import __version__
from .commands import COMMANDS, Command
from .flags import OUTPUT, Flag


def build(arguments: Sequence[str]) -> typer.Typer:
    """The application. Only the command that is called gets its flags, which are slow to build."""
    app = typer.Typer(
        help="Financing of Social Security and other public pension schemes. Rates are in percent.",
        epilog="Start with: ssfund solvency",
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback()(_options)
    for command in COMMANDS:
        app.command(
            command.name,
            help=command.help,
            epilog=f"Example: ssfund {command.name} {command.example}",
            rich_help_panel=command.group,
        )(_callback(command, arguments))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ssfund {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    """Flags that come before the command."""


def _callback(command: Command, arguments: Sequence[str]) -> Callable[..., int]:
    def call(**values: Any) -> int:
        from .execute import execute

        given = {name: value for name, value in values.items() if value not in (None, [], ())}
        return execute(command, given, arguments)

    flags = (*command.flags, *OUTPUT) if command.name in arguments else ()
    parameters = [_parameter(flag) for flag in flags]
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return call


def _parameter(flag: Flag) -> inspect.Parameter:
    shared: dict[str, Any] = {
        "help": f"{flag.help} Default: {flag.default}." if flag.default else flag.help,
        "metavar": flag.metavar or " ",
        "show_default": False,
        "rich_help_panel": flag.panel or None,
    }
    spelling = "--" + flag.name.replace("_", "-") + (f"/--{flag.off}" if flag.off else "")
    info = typer.Argument(**shared) if flag.positional else typer.Option(spelling, **shared)
    return inspect.Parameter(
        flag.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[flag.kind | None, info],
    )
