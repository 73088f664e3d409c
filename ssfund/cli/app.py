"""The Typer application, built from the list of commands by Typer's documented interface alone."""

import inspect
import os
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Any, cast

import typer

from ssfund._version import __version__
from ssfund.core.errors import quoted
from ssfund.core.listing import COMMANDS, Entry
from ssfund.inputs.flags import Flag

# Typer would show "<bool>" beside a switch, as if it took a value.
_METAVARS = {str: "NAME", int: "COUNT", float: "NUMBER", bool: " "}
# The shell sets this variable when it asks how to complete a line.
_COMPLETING = "_SSFUND_COMPLETE"


def start(arguments: Sequence[str]) -> int | None:
    """Run a command line. Only the command that it names is loaded."""
    is_named = arguments[0] in COMMANDS
    # Typer's help would show its two flags of completion with a type, so the epilog names them.
    completes = arguments[0].endswith("-completion") or _COMPLETING in os.environ
    app = typer.Typer(add_completion=completes, pretty_exceptions_enable=False)
    epilog = (
        f"Start with: ssfund {next(iter(COMMANDS))}\n\n"
        "For the Tab key: ssfund --install-completion, or --show-completion"
    )
    app.callback(epilog=epilog, add_help_option=False)(_options)
    for name, entry in COMMANDS.items():
        if name == arguments[0] or _COMPLETING in os.environ:
            _add_command(app, name, entry, arguments)
        elif not is_named:
            app.command(name, help=entry.summary(), rich_help_panel=entry.question)(_misplaced)
    return cast(int, app(list(arguments), prog_name="ssfund", standalone_mode=False))


def _misplaced() -> None:
    raise typer.BadParameter("the command must come first")


def _show_help(context: typer.Context, asked: bool) -> None:
    if asked and not context.resilient_parsing:
        typer.echo(context.get_help())
        raise typer.Exit


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ssfund {__version__}")
        raise typer.Exit


_Help = Annotated[
    bool,
    typer.Option(
        "--help", "-h", help="Show this message.", metavar=" ", callback=_show_help, is_eager=True
    ),
]


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", metavar=" ", callback=_show_version),
    ] = False,
    help: _Help = False,
) -> None:
    """Financing of Social Security and other public pension schemes. Rates are in percent."""


def _add_command(app: typer.Typer, name: str, entry: Entry, arguments: Sequence[str]) -> None:
    """Declare a command to Typer, by a function whose signature has a parameter for each flag.

    Only the flags that were typed are passed on, so that a scenario can set the rest.
    """
    from ssfund.inputs.command import command_of

    from .execute import execute, output_flags

    command = command_of(entry.load())
    own = command.flags
    flags = [*own.values(), *(flag for flag in output_flags(command) if flag.name not in own)]

    def call(context: typer.Context, **typed: Any) -> int:
        values = {flag.name: _value(flag, typed, context) for flag in flags}
        return execute(command, {n: v for n, v in values.items() if v is not None}, arguments)

    parameters = [*(each for flag in flags for each in _parameters(flag)), _keyword("help", _Help)]
    parameters.append(_keyword("context", typer.Context))
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    # An argument is described here, since Typer's own list of them would show its Python type.
    positional = (f"{flag.metavar}: {flag.help}" for flag in flags if flag.positional)
    app.command(
        name,
        help="\n\n".join([entry.summary(), *positional]),
        epilog=f"Example: ssfund {name} {command.example}",
        add_help_option=False,
    )(call)


def _parameters(flag: Flag) -> Iterator[inspect.Parameter]:
    """A flag's parameter, and that of any opposite switch.

    An option takes a list of texts, so that one which is repeated by mistake can be refused.
    """
    default = "on" if flag.default is True else flag.default
    default = f"{default:g}" if isinstance(default, float) else default
    words = f"{flag.help} Default: {default}." if default else flag.help
    shared: dict[str, Any] = {
        "metavar": flag.metavar or _METAVARS[flag.kind],
        "show_default": False,
        "rich_help_panel": flag.panel or None,
    }
    if flag.kind is bool:
        yield _keyword(
            flag.name, Annotated[bool, typer.Option(flag.spelling, help=words, **shared)]
        )
        if flag.off:
            off = typer.Option(f"--{flag.off}", help=f"The opposite of {flag.spelling}.", **shared)
            yield _keyword(f"not_{flag.name}", Annotated[bool, off])
        return
    shared["autocompletion"] = _completer(flag)
    info = typer.Option(flag.spelling, help=words, **shared)
    if flag.positional:
        info = typer.Argument(hidden=True, **shared)
    yield _keyword(flag.name, Annotated[list[str] | None, info], None)


def _keyword(name: str, hint: Any, default: bool | None = False) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=hint)


def _completer(flag: Flag) -> Callable[[str], list[str]]:
    def complete(incomplete: str) -> list[str]:
        from ssfund.inputs.completion import names_for

        return [name for name in names_for(flag.name) if name.startswith(incomplete)]

    return complete


def _value(flag: Flag, typed: dict[str, Any], context: typer.Context) -> Any:
    """A flag's value as the function takes it, or None if it was not typed."""
    given = typed[flag.name]
    if flag.kind is bool:
        is_off = typed.get(f"not_{flag.name}", False)
        if given and is_off:
            both = f"{flag.spelling} and --{flag.off}"
            context.fail(f"{both} are opposites, so one choice is given more than once; keep one")
        return False if is_off else given or None
    if not given:
        return None
    if len(given) > 1 and not flag.repeats:
        extra = f"Got unexpected extra argument {quoted(given[1])}"
        twice = f"{flag.spelling} is given more than once, but takes one value; keep one"
        context.fail(extra if flag.positional else twice)
    values = [_converted(flag, text) for text in given]
    return values if flag.repeats else values[0]


def _converted(flag: Flag, text: str) -> Any:
    try:
        return flag.kind(text)
    except ValueError:
        kind = "a whole number" if flag.kind is int else "a number"
        raise typer.BadParameter(f"{flag.spelling} must be {kind}, not {quoted(text)}") from None
