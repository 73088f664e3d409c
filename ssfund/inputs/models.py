"""Which models go with a projection, and levers on them."""

from collections.abc import Callable, Hashable, Sequence
from contextvars import Context
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.core.projection import SINGLE_FUNDS, Projection
from ssfund.demography.cohorts import drivers_for
from ssfund.demography.model import Assumptions, PopulationModel
from ssfund.reading.bundled import catalog
from ssfund.reading.files import read_bytes, recording
from ssfund.reforms.levers.change import Change

if TYPE_CHECKING:
    from ssfund.reforms.model.economy import Economy, Lives
    from ssfund.reforms.model.parameters import ReformModel
    from ssfund.reforms.model.reform import Reform

T = TypeVar("T")
_kept: dict[Hashable, tuple[Any, list[str]]] = {}


def combined_baseline(data: Projection) -> str:
    """The baseline of the same alternative, for both funds."""
    return (
        data.baseline.removesuffix(data.fund.lower()).rstrip("#-") if data.fund else data.baseline
    )


def bundled_for(section: str, baseline: str) -> str | None:
    """The bundled model that goes with this very baseline."""
    return next(
        (n for n, entry in catalog()[section].items() if entry["baseline"] == baseline), None
    )


def mismatch(model: "ReformModel", data: Projection) -> list[str]:
    """Warn of a bundled reform model that was made for another baseline than the data's."""
    theirs, ours = catalog()["reforms"].get(model.name, {}).get("baseline"), combined_baseline(data)
    if not (theirs and ours) or theirs == ours:
        return []
    warning = f"The reform model {model.name} has the wages and prices of {theirs}, not of {ours}."
    own = bundled_for("reforms", ours)
    return [f"{warning} Leave out --reform-model to use {own}." if own else warning]


def kept(key: Hashable, read: Callable[[], T]) -> T:
    """Something bundled, read once in a process. Its files are still inputs of every run."""

    def with_files() -> tuple[T, list[str]]:
        with recording() as files:
            return read(), list(files)

    if key not in _kept:
        _kept[key] = Context().run(with_files)
    model, files = _kept[key]
    for file in files:
        read_bytes(file)
    return model  # type: ignore[no-any-return]


def reform_model_for(spec: str, data: Projection) -> "ReformModel":
    """The reform model that `spec` names, if it fits the data."""
    from ssfund.reading.models.reforms import read_reform_model  # only levers pay for the model

    is_bundled = spec in catalog()["reforms"]
    model = kept(spec, lambda: read_reform_model(spec)) if is_bundled else read_reform_model(spec)
    if model.first_year != data.first_year:
        raise SsfundError(
            f"the reform model {model.name} starts in {model.first_year}, but {data.name} in "
            f"{data.first_year}"
        )
    if data.fund in SINGLE_FUNDS and not model.oasi_tax:
        raise SsfundError(
            f"the reform model {model.name} is for the combined funds, and {data.name} is one of "
            "them; give it the key oasi"
        )
    return model


class _Named(Generic[T]):
    """A value that a cache can tell apart by how it prints."""

    def __init__(self, value: T) -> None:
        self.value, self._name = value, repr(value)

    def __hash__(self) -> int:
        return hash(self._name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Named) and self._name == other._name


@lru_cache(maxsize=4)
def _lives(
    population: PopulationModel,
    model: "ReformModel | None",
    named: _Named[Assumptions],
    years: int,
    cpi: tuple[float, ...],
) -> "Lives":
    from ssfund.reforms.model.economy import Economy, Lives

    drivers = drivers_for(population, named.value, years)
    return (
        Lives(population, drivers, cpi=cpi)
        if model is None
        else Economy(population, drivers, model)
    )


def lives_of(
    population: PopulationModel,
    model: "ReformModel | None",
    assumptions: Assumptions,
    years: int,
    cpi: Array | None = None,
) -> "Lives | Economy":
    """The models under some assumptions. Runs that share them share their cells too."""
    return _lives(population, model, _Named(assumptions), years, () if cpi is None else tuple(cpi))


@lru_cache(maxsize=4)
def _reform(economy: "Economy", levers: _Named[tuple[Change, ...]]) -> "Reform":
    from ssfund.reforms.model.reform import Reform

    return Reform(economy, levers.value)


def reform_of(economy: "Economy", levers: Sequence[Change]) -> "Reform":
    """Levers on US law. The commands of a report share one calculation of them."""
    return _reform(economy, _Named(tuple(levers)))


def refuse_unfit(levers: Sequence[Change], data: Projection, has_law: bool) -> None:
    """Refuse a lever that the data's model cannot score, and name the nearest that works."""
    for lever in levers:
        nearest = f"the nearest that works here is {lever.nearest}"
        if has_law and lever.needs == "scheme":
            cause = f"{lever.name} is for a country's scheme, and US law has three ages; {nearest}"
        elif not has_law and lever.needs == "law":
            cause = (
                f"{lever.name} is a lever of US law, and {data.name} has no reform model of that "
                f"(--reform-model); {nearest}"
            )
        elif not has_law and lever.who:
            cause = (
                f"who tells apart the beneficiaries of US law, and {data.name} has no reform model "
                "of that (--reform-model); leave it out"
            )
        else:
            continue
        raise SsfundError(f"{lever.place}: {cause}")
