"""Questions on standard error, and replies from standard input, typed or piped."""

import sys
import textwrap
from collections.abc import Callable, Sequence
from typing import NoReturn, TypeVar

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ssfund.core.errors import SsfundError, quoted
from ssfund.output.text import one_line

from .replies import WrongReply, word_in

T = TypeVar("T")

# The columns that a question leaves free for its reply.
_ROOM = 12
# A longer list is cut to its likeliest entries.
MOST_LISTED = 8


class _Back(Exception):
    """Return to the question before."""


class StartOver(Exception):
    """Ask everything again."""


class Dialog:
    """Runs a function that asks. To go back, it runs it again on all the replies but the last.

    An earlier reply is the default when its question comes up again on the same `subject`.
    """

    def __init__(self) -> None:
        self.subject = ""
        self._console = Console(stderr=True, highlight=False)
        self._replies: list[str] = []
        self._used = 0
        self._earlier: dict[tuple[str, str], str] = {}
        self._list: Table | None = None
        self._question = ""

    def run(self, interview: Callable[[], T]) -> T:
        """What the interview returns, once it gets to its end."""
        while True:
            self._used, self.subject = 0, ""
            try:
                return interview()
            except _Back:
                self._replies.pop()
            except StartOver:
                self._replies.clear()
            except KeyboardInterrupt:
                self._console.print("\nStopped. Nothing was saved.")
                raise

    @property
    def _is_replaying(self) -> bool:
        return self._used < len(self._replies)

    def say(self, text: str = "", style: str = "") -> None:
        """Print a paragraph."""
        if not self._is_replaying:
            self._console.print(Text(one_line(text), style=style))

    def show_command(self, line: str) -> None:
        """Print a line to copy, so with no break in it."""
        self._console.print(Text(f"  {one_line(line)}", style="bold"), soft_wrap=True)

    def show_list(
        self,
        headers: Sequence[str],
        rows: Sequence[Sequence[str]],
        right: set[int],
        only: Sequence[int] | None = None,
    ) -> None:
        """Print rows to choose from, or `only` some by their index. The reply l prints them all.

        The columns at `right` hold numbers, and are never wrapped.
        """
        self._list = _table(headers, rows, right)
        shown = rows if only is None else [rows[index] for index in sorted(only)]
        if not self._is_replaying:
            self._console.print(_table(headers, shown, right))
        if len(shown) < len(rows):
            self.say(f"These are the likeliest of {len(rows)}. Type l to list them all.", "dim")

    def ask(self, question: str, check: Callable[[str], T], default: str = "") -> T:
        """The value of the first reply that passes `check`."""
        self._question = question
        if self._is_replaying:
            self._used += 1
            return check(self._replies[self._used - 1])
        default = self._earlier.get((self.subject, question), default)
        while True:
            reply = self._read(question, default) or default
            if self._is_command(reply.lower()):
                continue
            try:
                value = check(reply)
            except WrongReply as wrong:
                self.say(str(wrong), "yellow")
                continue
            self._replies.append(reply)
            self._used += 1
            self._earlier[self.subject, question] = reply
            return value

    def reject(self, why: str) -> NoReturn:
        """Say why the last reply cannot work, and ask its question again with no default."""
        self.say(why, "yellow")
        self.say("Give another answer, or type b to go back. Ctrl-C stops.", "dim")
        self._earlier[self.subject, self._question] = ""
        raise _Back

    def choose(self, question: str, words: Sequence[str], default: str = "") -> str:
        """One of some words."""
        return self.ask(f"{question} ({'/'.join(words)})", lambda r: word_in(r, words), default)

    def yes_or_no(self, question: str, default: str = "") -> bool:
        """Whether the reply is yes."""
        return self.choose(question, ("yes", "no"), default) == "yes"

    def confirm(self, question: str, default: str = "") -> bool:
        """Yes or no, on all that went before. So an earlier reply is no default."""
        self._earlier.pop((self.subject, f"{question} (yes/no)"), None)
        return self.yes_or_no(question, default)

    def _is_command(self, reply: str) -> bool:
        if reply in ("b", "back"):
            if self._replies:
                raise _Back
            self.say("This is the first question.", "yellow")
            return True
        if reply in ("l", "list", "?") and self._list is not None:
            self._console.print(self._list)
            return True
        return False

    def _read(self, question: str, default: str) -> str:
        text = one_line(f"{question} [{default}]" if default else question)
        lines = textwrap.wrap(text, max(self._console.width - _ROOM, 20))
        self._console.print(Text("\n".join(lines) + " ", style="bold"), end="", soft_wrap=True)
        try:
            line = sys.stdin.readline() if sys.stdin else ""
        except UnicodeDecodeError:
            raise SsfundError("the answers are not UTF-8 text; nothing was saved") from None
        reply = line.replace("\ufeff", "").strip()
        if not (line and sys.stdin.isatty()):
            self._console.print(Text(one_line(reply)))  # as a terminal would have shown it
        if not line:
            raise SsfundError(
                f"no answer came to {quoted(question)}, so nothing was saved",
                advice="run this in a terminal, or pipe in the answers, one on each line",
            )
        return reply


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]], right: set[int]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for index, header in enumerate(headers):
        if index in right:
            table.add_column(header, justify="right", no_wrap=True)
        else:
            table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*(Text(one_line(cell)) for cell in row))
    return table
