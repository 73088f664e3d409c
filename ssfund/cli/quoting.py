"""Quotes that every common shell reads alike: double ones. cmd.exe knows no others."""

import re
from collections.abc import Sequence

from ssfund.core.errors import SsfundError, shell_word


def command_line(arguments: Sequence[str]) -> str:
    """The line that runs ssfund with these arguments."""
    return " ".join(["ssfund", *map(shell_word, arguments)])


def refuse_split(arguments: Sequence[str]) -> None:
    """Refuse a change or a scheme that the shell has cut at its spaces."""
    first, depth = 0, 0
    for index, text in enumerate(arguments):
        if depth == 0:
            first = index
        depth = max(depth + text.count("{") - text.count("}"), 0)
        if depth or "}" not in text or (first == index and not text.startswith("{")):
            continue
        if first and arguments[first - 1].endswith(":"):
            first -= 1
        if first < index:
            whole = re.sub(r"^--[\w-]+=", "", " ".join(arguments[first : index + 1])).strip("'")
            raise SsfundError(f'the shell split this at its spaces; use double quotes: "{whole}"')
