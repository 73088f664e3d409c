"""A scenario as the text of a file, which gives the same figures from any folder."""

import os
from collections.abc import Collection, Mapping
from typing import Any

from ssfund.inputs.arguments import several
from ssfund.inputs.inputs import DEFAULT_DATA, Data
from ssfund.reading.bundled import beside, catalog
from ssfund.reading.files import STDIN, spec_of
from ssfund.reading.models.populations import population_in
from ssfund.reading.scenarios.scenario_file import FORMAT_VERSION
from ssfund.reading.scenarios.writing import reading_keys, yaml_text
from ssfund.reading.yaml_files.document import parse_yaml
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.scored import RateChanges
from ssfund.reforms.scenario import Scenario


def as_yaml(scenario: Scenario, data: Data) -> str:
    """`data` overrides the scenario's own. A table that has no file is to be piped in."""
    (source,) = several(data) or scenario.data or [DEFAULT_DATA]
    spec = spec_of(source) if isinstance(source, str | os.PathLike) else STDIN
    timing = {"tax_timing": "payroll_tax", "benefit_tax_timing": "benefit_tax"}
    model = scenario.reform_model
    keys = {
        "version": FORMAT_VERSION,
        "title": scenario.title,
        "data": _anywhere(spec, catalog()["projections"]),
        "alternative": scenario.alternative,
        "fund": scenario.fund,
        **reading_keys(scenario),
        "other_income_follows": scenario.other_income_follows,
        "timing": {timing[name]: share for name, share in scenario.timing.items()},
        "population": _population(scenario.population),
        "reform_model": model and _anywhere(model, catalog()["reforms"]),
        "assumptions": scenario.assumptions.moved,
        "changes": [_entry(change) for change in scenario.changes],
        "options": {name: _options(own) for name, own in scenario.options.items()},
    }
    return yaml_text(keys)


def _here() -> str:
    """A file in the folder that relative names start from."""
    return os.path.abspath("scenario.yaml")


def _anywhere(spec: str, bundled: Collection[str] = ()) -> str:
    return beside(_here(), spec, bundled)


def _population(spec: str | None) -> Any:
    def value(text: str | None) -> Any:
        is_scheme = text is not None and text.lstrip().startswith("{")
        return parse_yaml(str(text), "population").value if is_scheme else text

    return spec and value(population_in(_here(), value(spec)))


def _entry(change: Change) -> dict[str, Any]:
    if isinstance(change, RateChanges):
        return {change.key: _anywhere(change.file)}
    return change.written()


def _options(own: Mapping[str, Any]) -> dict[str, Any]:
    files = {k: v for k, v in own.items() if k in ("actual", "table") and os.path.exists(v)}
    return {**own, **{flag: _anywhere(file) for flag, file in files.items()}}
