"""The bundled names that a shell may offer for a flag. It offers files where none fits."""

from collections.abc import Iterable

from ssfund.core.projection import FOLLOWED
from ssfund.demography.model import MORTALITY_PATHS, SEXES
from ssfund.reading.bundled import catalog, scenario_files
from ssfund.reading.projections.trustees import ALTERNATIVES, FUNDS
from ssfund.reading.scenarios.provisions import provisions
from ssfund.reforms.levers.registry import CHANGES


def names_for(flag: str) -> list[str]:
    """The names for an argument of any command, by its name in Python."""
    bundled, changes = catalog(), [*CHANGES, *provisions()]
    names: dict[str, Iterable[str]] = {
        "data": bundled["projections"],
        "table": bundled["life_tables"],
        "population": bundled["populations"],
        "reform_model": bundled["reforms"],
        "scenario": scenario_files(),
        "change": changes,
        "provisions": [*changes, *scenario_files()],
        "alternative": ALTERNATIVES,
        "fund": FUNDS,
        "mortality": MORTALITY_PATHS,
        "sex": SEXES,
        "format": ("table", "csv", "json", "markdown"),
        "what": ("levers", "provisions", "countries"),
        "other_income_follows": FOLLOWED,
    }
    return list(names.get(flag, ()))
