"""Scenarios as YAML."""

from collections.abc import Mapping
from typing import Any

import yaml

from ssfund.reading.yaml_files.document import plain_value
from ssfund.reforms.scenario import Scenario


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _text(dumper: _Dumper, text: str) -> yaml.Node:
    """Quote text that our reader would change. PyYAML goes by YAML 1.1, where 08 is no number."""
    is_safe = plain_value(text) == text and "\xa0" not in text
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if is_safe else '"')


_Dumper.add_representer(str, _text)


def reading_keys(scenario: Scenario) -> dict[str, Any]:
    """Collect a scenario's keys that say how a table is read."""
    columns: dict[str, list[str]] = {}
    for name, header in scenario.columns:
        columns.setdefault(name, []).append(header)
    return {
        "reserve": scenario.reserve,
        "columns": columns,
        "guess": None if scenario.guess else False,
        "first_year": scenario.first_year,
        "interest_rate": scenario.interest_rate,
        "growth": scenario.growth,
    }


def yaml_text(keys: Mapping[str, Any], inline: bool = True) -> str:
    """Write the keys that have a value. If `inline`, the innermost collections take one line."""
    given = {key: value for key, value in keys.items() if value or value == 0}
    if not given:
        return ""
    text = yaml.dump(
        given,
        Dumper=_Dumper,
        sort_keys=False,
        default_flow_style=None if inline else False,
        allow_unicode=True,
        width=1000,
    )
    return text.replace("\xa0", "\\_")  # unescaped, it is read as a plain space
