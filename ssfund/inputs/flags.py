"""A command's flags, read off its function: the signature, the types and the docstring."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, get_args, get_origin, get_type_hints


@dataclass(frozen=True)
class Flag:
    """An argument as the command line spells it.

    In an `Annotated` type it gives what the function cannot: the `metavar`, a switch's opposite
    (`off`), and whether it is `positional`. `flags_of` fills in the rest.
    """

    metavar: str = ""
    help: str = ""
    off: str = ""
    panel: str = ""
    positional: bool = False
    name: str = ""
    hint: Any = str
    default: Any = None

    @property
    def spelling(self) -> str:
        """The flag with its dashes."""
        return "--" + self.name.replace("_", "-")

    @property
    def kind(self) -> type:
        """What a typed value becomes. Text stays text wherever the function takes it."""
        members = get_args(self.hint) or (self.hint,)
        return next((kind for kind in (str, bool, float, int) if kind in members), str)

    @property
    def repeats(self) -> bool:
        """Whether the function takes several values."""
        return any(get_origin(member) is Sequence for member in get_args(self.hint))


Year = Annotated[int | None, Flag("YEAR")]
Years = Annotated[int, Flag("YEARS")]
Age = Annotated[int, Flag("AGE")]
Percent = Annotated[float, Flag("PERCENT")]
Amount = Annotated[float, Flag("AMOUNT")]
Columns = Annotated[
    str | Mapping[str, str | Sequence[str]] | Sequence[str] | None,
    Flag("NAME=HEADER", "Which header of your table holds a column. Repeatable.", panel="Input"),
]
Moving = Annotated[bool, Flag(off="fixed")]


def flags_of(owner: Callable[..., Any]) -> list[Flag]:
    """The flags of a function, with those of the TypedDict that it takes as `**inputs`."""
    described = dict(re.findall(r"(?m)^ {4}(\w+): (.*(?:\n {8}.*)*)", inspect.getdoc(owner) or ""))
    parameters = {} if isinstance(owner, type) else dict(inspect.signature(owner).parameters)
    flags = []
    for name, hint in get_type_hints(owner, include_extras=True).items():
        if name == "inputs":
            flags += [replace(flag, panel="Input") for flag in flags_of(get_args(hint)[0])]
        elif name not in ("return", "progress", "invocation"):
            hint, flag = get_args(hint) if get_origin(hint) is Annotated else (hint, Flag())
            default = parameters[name].default if parameters else None
            text = flag.help or " ".join(described.get(name, "").split())
            flags.append(replace(flag, name=name, hint=hint, default=default, help=text))
    return flags
