"""What makes a function a command: defaults from its scenario, and a record of its inputs."""

import hashlib
import inspect
import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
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
from .case import Case
from .flags import Flag, flags_of
from .sizes import size_warnings

P = ParamSpec("P")
OneScenario = str | os.PathLike[str] | Scenario
ScenarioLike = Annotated[
    OneScenario | Sequence[OneScenario] | None,
    Flag("NAME|FILE", "A YAML scenario. Flags override it. Repeat to compare.", panel="Input"),
]
_SHARED = "\n    `data` and `**inputs` are as in `load_projection`; a list compares several.\n"
_COMMAND_OF: dict[Callable[..., Any], "Command"] = {}


@dataclass(frozen=True)
class Command:
    """A function that returns a Result.

    `views` names the flags that each pick a table. A caller who gives one overrides the scenario's
    choice of any. A command that `compares` runs once for each scenario; any other gets them all.
    `answer` is the function's own work, on cases that are already built; the pages call it.
    """

    function: Callable[..., Result]
    example: str
    views: Collection[str]
    plots: bool
    compares: bool
    answer: Callable[..., Result] | None

    @property
    def name(self) -> str:
        """The name of its function."""
        return self.function.__name__

    @cached_property
    def flags(self) -> dict[str, Flag]:
        """Its flags, by the names of the arguments."""
        return {flag.name: flag for flag in flags_of(self.function)}

    def run(self, *args: Any, warn: Callable[[str], None] | None = None, **kwargs: Any) -> Result:
        """The whole result, with its layout, chart and sources.

        `warn` is told at once, in place of the result, if the run is so large that it will be slow.
        """
        with recording() as files:
            scenarios = load_scenarios(kwargs.get("scenario"))
            named = dict(zip(inspect.signature(self.function).parameters, args, strict=False))
            too_large = size_warnings(scenarios, named | kwargs)
            while warn is not None and too_large:
                warn(too_large.pop(0))
            if len(scenarios) == 1 or not self.compares:
                found = self._under(scenarios, args, kwargs)
            else:
                found = self._side_by_side(scenarios, args, kwargs)
        return replace(found, files=digests(files), warnings=too_large + found.warnings)

    def on(self, case: Case, **given: Any) -> Result:
        """The answer for one case. Its scenario's options and the defaults fill in the flags."""
        if self.answer is None:
            raise TypeError(f"{self.name} has no answer for a case that is already built")
        takes = inspect.signature(self.answer).parameters
        defaults = {name: flag.default for name, flag in self.flags.items() if name in takes}
        options = {n: v for n, v in self._options(case.scenario, given).items() if n in takes}
        with self._placing(options, case.scenario):
            return self.answer([case], **defaults | options | given)

    def _under(
        self, scenarios: list[Scenario], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> Result:
        scenario = scenarios[-1]
        positional = list(inspect.signature(self.function).parameters)[: len(args)]
        options = self._options(scenario, {*kwargs, *positional})
        arguments = {name: self._whole(name, value) for name, value in kwargs.items()} | options
        if "scenario" in arguments:
            arguments["scenario"] = scenarios
        with self._placing(options, scenario):
            found = self.function(*args, **arguments)
        titles = " / ".join(filter(None, (each.title or each.name for each in scenarios)))
        return replace(
            found,
            scenario="; ".join(filter(None, [titles, found.scenario])),
            format=scenario.options.get(self.name, {}).get("format"),
        )

    def _options(self, scenario: Scenario, given: Collection[str]) -> dict[str, Any]:
        """The flags that a scenario sets for this command, and that the caller does not."""
        overridden = {"format", *given}
        if not overridden.isdisjoint(self.views):
            overridden.update(self.views)
        options = scenario.options.get(self.name, {}).items()
        return {name: self._whole(name, value) for name, value in options if name not in overridden}

    @contextmanager
    def _placing(self, options: Collection[str], scenario: Scenario) -> Iterator[None]:
        """Give an error about a flag that the scenario set that scenario's line."""
        try:
            yield
        except SsfundError as error:
            for name in options:
                key = name.replace("_", "-")
                if error.about == f"--{key}" and not error.places:
                    places = (scenario.places.get(("options", self.name, k)) for k in (name, key))
                    place = next(filter(None, places), scenario.name)
                    raise error.but(about=key).at(place) from None
            raise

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
                is_named = any(place.startswith(name) for place in error.places)
                raise (error if is_named else error.at(name)) from None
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
    example: str,
    *,
    views: Collection[str] = (),
    plots: bool = False,
    compares: bool = True,
    answer: Callable[..., Result] | None = None,
) -> Callable[[Callable[P, Result]], Callable[P, pd.DataFrame]]:
    """Make a public function, which returns the table with the remarks in its `attrs`."""

    def publish(function: Callable[P, Result]) -> Callable[P, pd.DataFrame]:
        whole = Command(function, example, views, plots, compares, answer)

        @wraps(function)
        def public(*args: P.args, **kwargs: P.kwargs) -> pd.DataFrame:
            found = whole.run(*args, warn=None, **kwargs)
            for kind, remarks in found.remarks.items():
                found.table.attrs[kind] = [str(remark) for remark in dict.fromkeys(remarks)]
            return found.table

        signature = inspect.signature(function).replace(return_annotation=pd.DataFrame)
        public.__signature__ = signature  # type: ignore[attr-defined]
        _COMMAND_OF[public] = whole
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
    if not callable(function) or function not in _COMMAND_OF:
        raise TypeError("that is not one of ssfund's commands; give one such as ssfund.project")
    return _COMMAND_OF[function]


def load_scenarios(given: ScenarioLike) -> list[Scenario]:
    """Each scenario that is given, or else one empty one."""
    return [load_scenario(scenario) for scenario in several(given)] or [Scenario()]


def load_scenario(scenario: OneScenario) -> Scenario:
    """The scenario that a name or a file holds."""
    if isinstance(scenario, Scenario):
        return scenario
    from ssfund.reading.scenarios.scenario_file import read_scenario  # pydantic is slow to load

    return read_scenario(spec_of(scenario), list(COMMANDS), _option_types)


def _option_types(name: str) -> dict[str, Any]:
    """The type of each flag of a command that a scenario may set. It never names an output."""
    flags = command_of(COMMANDS[name].load()).flags
    own = {
        flag.name: str if pd.DataFrame in get_args(flag.hint) else flag.hint
        for flag in flags.values()
        if flag.name == "reserve" or not flag.panel
    }
    shared = {"format": Literal["table", "csv", "json", "markdown"]}
    return own | shared if "scenario" in flags else {}
