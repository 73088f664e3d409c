"""The `ssfund` command: parse, call the API, and hand the result to `output`."""

import codecs
import gc
import sys
from collections.abc import Sequence

# What a console gets in place of a rule, an arrow or a sign that its code page lacks.
_IN_ASCII = str.maketrans(
    dict(zip("─↓→−–·×", "-v>--**", strict=True)) | {"δ": "delta", "′": "'", "±": "+-", "…": "..."}
)


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status. Bad input gives one line on stderr."""
    import typer

    from ssfund.core.errors import SsfundError
    from ssfund.output.files import drop_output

    from .app import start
    from .quoting import refuse_split

    try:
        refuse_split(arguments)
        status = start(arguments or ["--help"])
        if sys.stdout is not None:
            sys.stdout.flush()
        return status or 0
    except SsfundError as error:
        return _fail(str(error), 1)
    except typer.TyperException as error:
        return _fail(error.format_message(), error.exit_code)
    except OSError as error:
        drop_output()
        return _fail(f"{error.filename or 'cannot write the output'}: {error.strerror}", 1)


def _fail(message: str, status: int) -> int:
    line = "".join(char if char.isprintable() else "?" for char in " ".join(message.split()))
    if sys.stderr is not None:
        print(f"error: {line}", file=sys.stderr)
    return status


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    """An encoding's error handler: an ASCII look-alike for each character, or a question mark."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_IN_ASCII)
    return text.encode("ascii", "replace").decode(), error.end


def main() -> None:
    """The console script."""
    # Imports make many objects and little garbage. Sparing the collector, here and at exit, takes
    # a fifth off every command.
    gc.set_threshold(500_000)
    codecs.register_error("ssfund-ascii", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A pipe has no code page of its own, and Windows' would lose most of the world's text.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="ssfund-ascii")
    try:
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    gc.freeze()
    sys.exit(status)
