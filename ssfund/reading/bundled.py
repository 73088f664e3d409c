"""Where the bundled data and scenarios are, and what the catalog says of them."""

import csv
import os
from collections.abc import Callable, Collection, Hashable, Iterable
from contextvars import Context
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import yaml

from ssfund.core.errors import SsfundError, suggestion

from .files import STDIN, read_bytes, recording

_PACKAGE = Path(__file__).resolve().parent.parent
# A checkout keeps data/ and configs/ beside the package; a wheel has them inside it.
ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
DATA = ROOT / "data"
CONFIGS = ROOT / "configs"

T = TypeVar("T")
# Each value that was read, with the files that it came from.
_read_before: dict[Hashable, tuple[Any, list[str]]] = {}


def read_once(key: Hashable, read: Callable[[], T]) -> T:
    """Parse something bundled once in a process. Its files still count as inputs of each run."""

    def with_files() -> tuple[T, list[str]]:
        with recording() as files:
            return read(), list(files)

    if key not in _read_before:
        # An empty context has a recording of its own, which holds these files and no others.
        _read_before[key] = Context().run(with_files)
    value, files = _read_before[key]
    for file in files:
        read_bytes(file)
    return cast(T, value)


def once_if_bundled(key: Hashable, files: Iterable[str], read: Callable[[], T]) -> T:
    """Call `read`, and keep its result if all the files are bundled. A user's may change."""
    files = tuple(files)
    if all(Path(file).is_relative_to(DATA) for file in files):
        return read_once((key, files), read)
    return read()


def trusted_yaml(path: Path) -> Any:
    """Load a bundled YAML file unchecked. The tests validate these, so that a command need not."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(read_bytes(str(path)), Loader=loader)


def bundled_rows(file: str) -> list[dict[str, str]]:
    """Read the rows of a bundled CSV file, without the comment lines that name its source."""
    lines = read_bytes(str(DATA / file)).decode().splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


@cache
def catalog() -> dict[str, dict[str, dict[str, Any]]]:
    """List every bundled input by kind and name."""
    entries: dict[str, dict[str, dict[str, Any]]] = trusted_yaml(DATA / "catalog.yaml")
    return entries


def scenario_files() -> dict[str, Path]:
    """List the bundled scenarios by name."""
    return {path.stem: path for path in sorted(CONFIGS.glob("*.yaml"))}


class UnknownName(SsfundError):
    """A word is neither a file nor a bundled input of the kind that was asked for."""


def bundled_name(spec: str, names: Collection[str], kind: str) -> str | None:
    """Find the bundled name that `spec` spells, or None for a file. Bundled names come first."""
    if spec.lower() in names:
        return spec.lower()
    if spec == STDIN or os.path.exists(os.path.expanduser(spec)):
        return None
    if Path(spec).suffix or os.sep in spec:
        raise SsfundError(f"{spec}: no such file")
    raise UnknownName(
        f"'{spec}' is neither a file nor a bundled {kind}", advice=suggestion(spec, names)
    )


def beside(owner: str, spec: str, names: Collection[str] = ()) -> str:
    """Resolve a file that the file `owner` names. A bundled name stays as it is."""
    if spec.lower() in names or spec == STDIN:
        return spec
    return os.path.join(os.path.dirname(owner), os.path.expanduser(spec))


def is_scenario(spec: str) -> bool:
    """Whether a name or a file is a scenario, not a projection."""
    is_yaml = os.path.splitext(spec)[1].lower() in (".yaml", ".yml")
    return is_yaml or spec.lower() in scenario_files()


class ModelFile(NamedTuple):
    """A model's name, its file and the values in it. They may be shared, so do not change them."""

    name: str
    path: str
    settings: dict[str, Any]


def model_file(
    spec: str, section: str, kind: str, read: Callable[[str], dict[str, Any]]
) -> ModelFile:
    """Load a model from a `section` of the catalog, or from a user's path, which `read` checks."""
    if name := bundled_name(spec, catalog()[section], kind):
        file = DATA / catalog()[section][name]["file"]
        return ModelFile(name, str(file), read_once(file, lambda: trusted_yaml(file)))
    path = os.path.join(spec, "model.yaml") if os.path.isdir(spec) else spec
    return ModelFile(spec, path, read(path))


def shown_path(path: str) -> str:
    """Name a file for a reader elsewhere: a bundled one by its place in the package."""
    file = Path(path)
    if file.is_relative_to(DATA) or file.is_relative_to(CONFIGS):
        return f"ssfund: {file.relative_to(ROOT).as_posix()}"
    return path


def reform_model_in(owner: str, spec: str) -> str:
    """Resolve the reform model that the file `owner` names. Only us2026 wins over a user's file."""
    file, names = beside(owner, spec, ["us2026"]), catalog()["reforms"]
    if file.lower() != "us2026" and os.path.exists(file):
        return os.path.join(os.curdir, file) if file.lower() in names else file
    return spec.lower() if spec.lower() in names else file
