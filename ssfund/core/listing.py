"""The public names and the commands, as `_public.py` lists them, without importing any."""

import ast
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

_FOLDER = Path(__file__).parents[1]


class Entry(NamedTuple):
    """A public name and its module. Only a command has a `question`."""

    name: str
    module: str
    question: str

    def load(self) -> Any:
        """The thing itself."""
        return getattr(import_module(f"ssfund.{self.module}"), self.name)

    def summary(self) -> str:
        """The first line of the module's docstring."""
        with (_FOLDER / f"{self.module.replace('.', '/')}.py").open(encoding="utf-8") as source:
            return source.readline().strip().strip('"')


def _entries() -> Iterator[Entry]:
    question = ""
    for node in ast.parse((_FOLDER / "_public.py").read_bytes()).body[1:]:
        if isinstance(node, ast.Expr):
            question = ast.literal_eval(node.value)
        elif isinstance(node, ast.ImportFrom):
            yield from (Entry(alias.name, node.module or "", question) for alias in node.names)


PUBLIC = {entry.name: entry for entry in _entries()}
# A command has the name of its module.
COMMANDS = {e.module.rpartition(".")[2]: e for e in PUBLIC.values() if e.question}
