"""What every public function shares: a scenario's options as defaults, and a record of inputs."""

import hashlib
import inspect
import os
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, Literal, ParamSpec, get_type_hints

import pandas as pd

import ssfund

from ..errors import SsfundError
from ..scenario.changes import Scenario
from ..tables.files import recording

P = ParamSpec("P")
ScenarioLike = str | os.PathLike[str] | Scenario | None

# Flags that each pick a table. A caller who gives one overrides the scenario's choice of any.
_VIEWS = {"moving", "by_year", "operation", "depletion", "reassess", "solvent_share", "per_path"}
_VIEWS |= {"rises", "fan", "all", "provisions"}
_NOT_OPTIONS = ("data", "scenario", "inputs", "progress", "return")


def load_scenario(scenario: ScenarioLike) -> Scenario:
    """The scenario that a name or a file holds; an empty one for None."""
    if scenario is None or isinstance(scenario, Scenario):
        return scenario or Scenario()
    from ..readers.scenarios import read_scenario  # pydantic is slow to load

    return read_scenario(os.fspath(scenario), scenario_flags)


def scenario_flags() -> dict[str, dict[str, Any]]:
    """For each command that takes a scenario, the type of each flag that its options may set."""
    flags = {}
    for name in ssfund.__all__:
        function = getattr(ssfund, name)
        if getattr(function, "takes_options", False):
            hints = get_type_hints(function)
            own = {flag: kind for flag, kind in hints.items() if flag not in _NOT_OPTIONS}
            own |= {flag: str for flag in ("actual", "table") if flag in own}
            own |= {"reserve": float} if "inputs" in hints else {}
            flags[name] = own | {"format": Literal["table", "csv", "json", "markdown"]}
    return flags


def command(function: Callable[P, pd.DataFrame]) -> Callable[P, pd.DataFrame]:
    """Make a function take defaults from its scenario, and list the files that it read."""
    signature = inspect.signature(function)
    takes_options = bool({"scenario", "inputs"} & set(signature.parameters))

    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> pd.DataFrame:
        with recording() as files:
            scenario = load_scenario(kwargs.get("scenario"))  # type: ignore[arg-type]
            given = {*kwargs, *list(signature.parameters)[: len(args)]}
            options = dict(scenario.options.get(function.__name__, {}))
            format_ = options.pop("format", None)
            overridden = given | (_VIEWS if given & _VIEWS else set())
            defaults = {flag: value for flag, value in options.items() if flag not in overridden}
            kwargs.update(defaults | ({"scenario": scenario} if takes_options else {}))
            try:
                frame = function(*args, **kwargs)
            except SsfundError as error:
                raise _placed(error, function.__name__, defaults, scenario) from None
        frame.attrs["files"] = {
            path: hashlib.sha256(raw).hexdigest() for path, raw in files.items()
        }
        frame.attrs["scenario"] = scenario.title or scenario.name
        frame.attrs["format"] = format_
        return frame

    run.takes_options = takes_options  # type: ignore[attr-defined]
    return run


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
