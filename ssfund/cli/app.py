"""The Typer application, built from the list of commands."""

import inspect
from collections.abc import Callable, Sequence
from typing import Annotated, Any, cast

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

from ssfund._version import __version__
from ssfund.core.errors import quoted
from ssfund.core.listing import COMMANDS, Entry
from ssfund.inputs.flags import Flag

_METAVARS = {str: "NAME", int: "COUNT", float: "NUMBER", bool: " "}


def _plain_switch(option: Any) -> Any:
    """Typer would show "<bool>" beside a switch, as if it took a value."""
    if option is not None:
        option.metavar = _METAVARS[bool]
    return option


class _Commands(TyperGroup):
    def get_help_option(self, ctx: Any) -> Any:
        return _plain_switch(super().get_help_option(ctx))


class _Typed(TyperCommand):
    """Passes on only the flags that were typed, as text.

    The function's defaults and the scenario's then apply to the rest. It also skips Typer's own
    conversion, which from 0.29 loads pydantic and adds a quarter to every command's time.
    """

    def get_help_option(self, ctx: Any) -> Any:
        return _plain_switch(super().get_help_option(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        typed, extra, order = self.make_parser(ctx).parse_args(args=args)
        if typed.pop("help", False):
            for param in self.params:
                if isinstance(param, TyperArgument):  # its type would show as "<list[str]>"
                    vars(param)["display_type_rich"] = lambda ctx: None
            typer.echo(ctx.get_help())
            raise typer.Exit
        if extra:
            ctx.fail(f"Got unexpected extra argument {quoted(extra[0])}")
        for param in order:
            if (
                order.count(param) > 1
                and not param.multiple
                and (param.secondary_opts or typed[param.name] is not True)
            ):
                flag = " or ".join([*param.opts, *param.secondary_opts])
                ctx.fail(f"{flag} is given more than once, but takes one value; keep one")
        ctx.params = typed
        return []


def start(arguments: Sequence[str]) -> int | None:
    """Run a command line. A command is an application of its own, so only it is loaded."""
    helps = {"help_option_names": ["--help", "-h"]}
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, context_settings=helps)
    name, *rest = arguments
    if entry := COMMANDS.get(name):
        call, example = _callback(entry, arguments)
        epilog = f"Example: ssfund {name} {example}"
        app.command(cls=_Typed, help=entry.summary(), epilog=epilog, context_settings=helps)(call)
        return cast(int, app(rest, prog_name=f"ssfund {name}", standalone_mode=False))
    app.callback(cls=_Commands, epilog=f"Start with: ssfund {next(iter(COMMANDS))}")(_options)
    for name, entry in COMMANDS.items():
        app.command(name, help=entry.summary(), rich_help_panel=entry.question)(_misplaced)
    return cast(int, app(list(arguments), prog_name="ssfund", standalone_mode=False))


def _misplaced() -> None:
    raise typer.BadParameter("the command must come first")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ssfund {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", metavar=" ", callback=_show_version),
    ] = False,
) -> None:
    """Financing of Social Security and other public pension schemes. Rates are in percent."""


def _callback(entry: Entry, arguments: Sequence[str]) -> tuple[Callable[..., int], str]:
    from ssfund.inputs.command import command_of

    from .execute import execute, output_flags

    command = command_of(entry.load())
    flags = {flag.name: flag for flag in output_flags(command)} | command.flags

    def call(**typed: Any) -> int:
        absent: Any = (None, (), [])
        given = {
            name: _value(flags[name], text) for name, text in typed.items() if text not in absent
        }
        return execute(command, given, arguments)

    parameters = sorted(map(_parameter, flags.values()), key=lambda p: p.name not in command.flags)
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return call, command.example


def _value(flag: Flag, typed: Any) -> Any:
    try:
        return [flag.kind(text) for text in typed] if flag.repeats else flag.kind(typed)
    except ValueError:
        kind = "a whole number" if flag.kind is int else "a number"
        raise typer.BadParameter(f"{flag.spelling} must be {kind}, not {quoted(typed)}") from None


def _parameter(flag: Flag) -> inspect.Parameter:
    default = "on" if flag.default is True else flag.default
    default = f"{default:g}" if isinstance(default, float) else default
    shared: dict[str, Any] = {
        "help": f"{flag.help} Default: {default}." if default else flag.help,
        "metavar": flag.metavar or _METAVARS[flag.kind],
        "show_default": False,
        "rich_help_panel": flag.panel or None,
    }
    spelling = flag.spelling + (f"/--{flag.off}" if flag.off else "")
    info = typer.Argument(**shared) if flag.positional else typer.Option(spelling, **shared)
    kind: Any = bool if flag.kind is bool else list[str] if flag.repeats else str
    hint = Annotated[kind | None, info]
    return inspect.Parameter(
        flag.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=hint
    )
