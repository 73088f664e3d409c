"""A country's scheme on one line, as --population takes it."""

import json
import re
from typing import Any

from ssfund.reforms.scenario import as_typed

SCHEME_FLAG = '--population "{country: KOR, pension_age: 65, indexation: prices}"'


def flow_text(value: Any) -> str:
    """A value as one line of YAML, with quotes around any text that needs them."""
    return as_typed(value, _scalar)


def _scalar(value: Any) -> str:
    if value is None:
        return "null"
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return text if re.fullmatch(r"[\w./+-]+", text) else json.dumps(text, ensure_ascii=False)
