"""What makes a function a command: defaults from its scenario, and a record of its inputs."""

import hashlib
import inspect
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Annotated, Any, Literal, ParamSpec, get_args

import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.core.listing import COMMANDS
from ssfund.core.result import Result, stack
from ssfund.reading.bundled import shown_path
from ssfund.reading.files import display_name, recording, spec_of
from ssfund.reforms.scenario import Scenario

from .arguments import distinct, several
from .flags import Flag, flags_of

P = ParamSpec("P")
OneScenario = str | os.PathLike[str] | Scenario
ScenarioLike = Annotated[
    OneScenario | Sequence[OneScenario] | None,
    Flag("NAME|FILE", "A YAML scenario. Flags override it. Repeat to compare.", panel="Input"),
]
_SHARED = "\n    `data` and `**inputs` are as in `load_projection`; a list compares several.\n"


@dataclass(frozen=True)
class Command:
    """A function that returns a Result.

    `views` names the flags that each pick a table. A caller who gives one overrides the scenario's
    choice of any. A command that `compares` runs once for each scenario; any other gets them all.
    """

    function: Callable[..., Result]
    example: str
    views: Collection[str]
    plots: bool
    compares: bool

    @cached_property
    def flags(self) -> dict[str, Flag]:
        """Its flags, by the names of the arguments."""
        return {flag.name: flag for flag in flags_of(self.function)}

    def run(self, *args: Any, **kwargs: Any) -> Result:
        """The whole result, with its layout, chart and sources."""
        with recording() as files:
            scenarios = load_scenarios(kwargs.get("scenario"))
            if len(scenarios) == 1 or not self.compares:
                found = self._under(scenarios, args, kwargs)
            else:
                found = self._side_by_side(scenarios, args, kwargs)
        return replace(found, files=digests(files), layout=found.layout.worded(found.base))

    def _under(
        self, scenarios: list[Scenario], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> Result:
        name, scenario = self.function.__name__, scenarios[-1]
        given = {*kwargs, *list(inspect.signature(self.function).parameters)[: len(args)]}
        options = dict(scenario.options.get(name, {}))
        format_ = options.pop("format", None)
        overridden = given.union(self.views) if given.intersection(self.views) else given
        defaults = {flag: value for flag, value in options.items() if flag not in overridden}
        loaded = {"scenario": scenarios} if "scenario" in kwargs else {}
        kwargs = {name: self._whole(name, value) for name, value in (kwargs | defaults).items()}
        try:
            found = self.function(*args, **kwargs | loaded)
        except SsfundError as error:
            raise _placed(error, name, defaults, scenario) from None
        titles = " / ".join(filter(None, (each.title or each.name for each in scenarios)))
        title = "; ".join(filter(None, [titles, found.scenario]))
        return replace(found, scenario=title, format=format_)

    def _whole(self, name: str, value: Any) -> Any:
        """65.0, as pandas and numpy hand it over, is as good as 65."""
        wants_int = name in self.flags and self.flags[name].kind is int
        return (
            int(value) if wants_int and isinstance(value, float) and value.is_integer() else value
        )

    def _side_by_side(
        self, scenarios: list[Scenario], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> Result:
        """Run under each scenario, with its own options."""
        results = {}
        for name, scenario in zip(distinct([s.name for s in scenarios]), scenarios, strict=True):
            try:
                results[name] = self._under([scenario], args, kwargs)
            except SsfundError as error:
                raise SsfundError(
                    str(error) if name in str(error) else f"{name}: {error}"
                ) from None
        first, *others = results.values()
        if any(other.layout.title != first.layout.title for other in others):
            raise SsfundError(
                "the scenarios' options ask for different tables; pick one by its flag"
            )
        found = stack(results, "scenario")
        if any(other.sources != first.sources for other in others):
            found.warnings.append(
                "The scenarios rest on different data, so their changes are not the only "
                "difference. --data gives them all the same."
            )
        return found


def command(
    example: str, *, views: Collection[str] = (), plots: bool = False, compares: bool = True
) -> Callable[[Callable[P, Result]], Callable[P, pd.DataFrame]]:
    """Make a public function, which returns the table with the remarks in its `attrs`."""

    def publish(function: Callable[P, Result]) -> Callable[P, pd.DataFrame]:
        whole = Command(function, example, views, plots, compares)

        @wraps(function)
        def public(*args: P.args, **kwargs: P.kwargs) -> pd.DataFrame:
            found = whole.run(*args, **kwargs)
            found.table.attrs.update({k: list(dict.fromkeys(v)) for k, v in found.remarks.items()})
            return found.table

        signature = inspect.signature(function).replace(return_annotation=pd.DataFrame)
        vars(public).update(command=whole, __signature__=signature)
        if "inputs" in signature.parameters:
            public.__doc__ = (function.__doc__ or "") + _SHARED
        return public

    return publish


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    """The SHA-256 of each input that was read. The catalog only lists them."""
    named = ((shown_path(display_name(path)), content) for path, content in files.items())
    return {
        name: hashlib.sha256(content).hexdigest()
        for name, content in named
        if name != "ssfund: data/catalog.yaml"
    }


def command_of(function: Callable[..., Any]) -> Command:
    """The command behind a public function."""
    found: Command = vars(function)["command"]
    return found


def load_scenarios(given: ScenarioLike) -> list[Scenario]:
    """Each scenario that is given, or else one empty one."""
    return [load_scenario(scenario) for scenario in several(given)] or [Scenario()]


def load_scenario(scenario: OneScenario) -> Scenario:
    """The scenario that a name or a file holds."""
    if isinstance(scenario, Scenario):
        return scenario
    from ssfund.reading.scenarios.scenario_file import read_scenario  # pydantic is slow to load

    return read_scenario(spec_of(scenario), list(COMMANDS), _options)


def _options(name: str) -> dict[str, Any]:
    """The type of each flag of a command that a scenario may set. It never names an output."""
    flags = command_of(COMMANDS[name].load()).flags
    own = {
        flag.name: str if pd.DataFrame in get_args(flag.hint) else flag.hint
        for flag in flags.values()
        if flag.name == "reserve" or not flag.panel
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
