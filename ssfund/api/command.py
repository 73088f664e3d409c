"""What makes a function a command: defaults from its scenario, and a record of its inputs."""

import hashlib
import inspect
import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Annotated, Any, Literal, ParamSpec, get_args

import pandas as pd

from ..errors import SsfundError
from ..listing import COMMANDS
from ..result import Result
from ..scenario.changes import Scenario
from ..tables.files import recording
from .flags import Flag, flags_of

P = ParamSpec("P")
ScenarioLike = Annotated[
    str | os.PathLike[str] | Scenario | None,
    Flag("NAME|FILE", "A YAML scenario. Flags override it.", panel="Input"),
]
_SHARED = "\n    `data` and `**inputs` are as in `load_projection`; a list compares several.\n"


@dataclass(frozen=True)
class Command:
    """A function that returns a Result.

    `views` names the flags that each pick a table. A caller who gives one overrides the scenario's
    choice of any.
    """

    function: Callable[..., Result]
    example: str
    views: Collection[str]
    plots: bool

    @cached_property
    def flags(self) -> dict[str, Flag]:
        """Its flags, by the names of the arguments."""
        return {flag.name: flag for flag in flags_of(self.function)}

    def run(self, *args: Any, **kwargs: Any) -> Result:
        """The whole result, with its layout, chart and sources."""
        name = self.function.__name__
        given = {*kwargs, *list(inspect.signature(self.function).parameters)[: len(args)]}
        with recording() as files:
            scenario = load_scenario(kwargs.get("scenario"))
            options = dict(scenario.options.get(name, {}))
            format_ = options.pop("format", None)
            overridden = given.union(self.views) if given.intersection(self.views) else given
            defaults = {flag: value for flag, value in options.items() if flag not in overridden}
            kwargs |= defaults | ({"scenario": scenario} if "scenario" in kwargs else {})
            try:
                found = self.function(*args, **kwargs)
            except SsfundError as error:
                raise _placed(error, name, defaults, scenario) from None
        digests = {path: hashlib.sha256(raw).hexdigest() for path, raw in files.items()}
        title = scenario.title or scenario.name
        return replace(found, files=digests, scenario=title, format=format_)


def command(
    example: str, *, views: Collection[str] = (), plots: bool = False
) -> Callable[[Callable[P, Result]], Callable[P, pd.DataFrame]]:
    """Make a public function, which returns the table with the remarks in its `attrs`."""

    def publish(function: Callable[P, Result]) -> Callable[P, pd.DataFrame]:
        whole = Command(function, example, views, plots)

        @wraps(function)
        def public(*args: P.args, **kwargs: P.kwargs) -> pd.DataFrame:
            found = whole.run(*args, **kwargs)
            found.table.attrs.update(found.remarks.items())
            return found.table

        signature = inspect.signature(function).replace(return_annotation=pd.DataFrame)
        vars(public).update(command=whole, __signature__=signature)
        public.__doc__ = (function.__doc__ or "") + _SHARED * ("inputs" in signature.parameters)
        return public

    return publish


def command_of(function: Callable[..., Any]) -> Command:
    """The command behind a public function."""
    found: Command = vars(function)["command"]
    return found


def load_scenario(scenario: ScenarioLike) -> Scenario:
    """The scenario that a name or a file holds; an empty one for None."""
    if scenario is None or isinstance(scenario, Scenario):
        return scenario or Scenario()
    from ..readers.scenarios import read_scenario  # pydantic is slow to load

    return read_scenario(os.fspath(scenario), list(COMMANDS), _options)


def _options(name: str) -> dict[str, Any]:
    """The type of each flag of a command that a scenario may set. It never names an output."""
    flags = command_of(COMMANDS[name].load()).flags
    own = {
        flag.name: str if pd.DataFrame in get_args(flag.hint) else flag.hint
        for flag in flags.values()
        if flag.name == "reserve" or flag.panel != "Input"
    }
    shared = {"format": Literal["table", "csv", "json", "markdown"]}
    return own | shared if "scenario" in flags else {}


def _placed(
    error: SsfundError, name: str, defaults: Mapping[str, Any], scenario: Scenario
) -> SsfundError:
    """If an error is about a flag that the scenario set, name the scenario's line."""
    for flag in defaults:
        dashed = flag.replace("_", "-")
        if str(error).startswith(f"--{dashed} "):
            places = (scenario.places.get(("options", name, key)) for key in (flag, dashed))
            return SsfundError(f"{next(filter(None, places), scenario.name)}: {str(error)[2:]}")
    return error
