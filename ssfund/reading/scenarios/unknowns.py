"""Finding the x in a change, and what it may be."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ssfund.core.errors import SsfundError, quoted, suggestion
from ssfund.reforms.levers.change import Change
from ssfund.reforms.levers.open import X
from ssfund.reforms.levers.settings import Setting, key_of

# The keys and positions that lead to an x. If a schedule's year is x, they end in `X` itself.
Path = tuple[Any, ...]


def is_x(value: Any) -> bool:
    """Whether a value or a key is x."""
    return isinstance(value, str) and value.lower() == X


def paths_to_x(value: Any, path: Path = ()) -> Iterator[Path]:
    """Find where x stands in a change's value."""
    if is_x(value) and path:
        yield path
    elif isinstance(value, Mapping):
        for key, inner in value.items():
            if is_x(key):
                yield (*path, X)
            if key != "who":
                yield from paths_to_x(inner, (*path, key))
    elif isinstance(value, list):
        for position, inner in enumerate(value):
            yield from paths_to_x(inner, (*path, position))


def with_x(value: Any, x: float) -> Any:
    """Put a number in place of the x in a change's value."""
    if isinstance(value, Mapping):
        return {with_x(key, x): with_x(inner, x) for key, inner in value.items()}
    if isinstance(value, list):
        return [with_x(inner, x) for inner in value]
    return x if is_x(value) else value


def setting_at(kind: type[Change], value: Any, path: Path) -> Setting:
    """Find the form and the range of the x at `path`."""
    declared = {key_of(name): setting for name, setting in kind.declared().items()}
    if "schedule" in declared:
        setting, inside = declared["schedule"], path
    elif path[0] in declared:
        setting, value, inside = declared[path[0]], value[path[0]], path[1:]
    else:
        raise SsfundError(
            f"unknown key {quoted(path[0])} in {kind.key}", advice=suggestion(path[0], declared)
        )
    if inside == (X,):
        return _year_of(value, setting)
    if setting.form in ("switch", "choice"):
        raise SsfundError(f"x stands for a number or a year, and {path[0]} is neither")
    # A whole number of four digits is a year, though not one in which the change takes effect.
    return (
        setting._replace(form="year") if setting.form == "whole" and setting.low > 999 else setting
    )


def _year_of(schedule: Mapping[Any, Any], setting: Setting) -> Setting:
    """Bound an unknown year of a schedule by the years written before and after it."""
    keys = list(schedule)
    position = next(n for n, key in enumerate(keys) if is_x(key))
    before = [key for key in keys[:position] if isinstance(key, int)]
    after = [key for key in keys[position:] if isinstance(key, int)]
    low, high = max(before, default=-math.inf) + 1, min(after, default=math.inf) - 1
    return setting._replace(form="year", low=low, high=high, unit="", excludes_low=False)


def name_of(key: str, value: Any, path: Path) -> str:
    """Write a path as text: "cola.2027", "formula.factors.3" for the third, or "cola.year"."""
    names = [key]
    for step in path:
        names.append("year" if step == X else str(step + 1 if isinstance(value, list) else step))
        value = None if step == X else value[step]
    return ".".join(names)


def fixed_first_date(value: Any, setting: Setting) -> int | None:
    """Find the first year in a change's value, unless its x is that year."""
    if setting.form != "year":
        return _first_date(value)
    earliest = int(max(setting.low, 0))
    first = _first_date(with_x(value, earliest))
    return None if first == earliest else first


def _first_date(value: Any) -> int | None:
    """Find the first year in a change's value: its `start`, or the first of any schedule."""
    if not isinstance(value, Mapping):
        return None
    dates = [value.get("start"), *value, *map(_first_date, value.values())]
    return min((date for date in dates if isinstance(date, int)), default=None)
