"""Financing of Social Security and other public pension schemes.

Each command of the `ssfund` tool is a function here that returns a pandas DataFrame. Rates are in
percent. A result's `attrs` holds its `findings`, `notes` and `warnings`. Only the names in
`__all__` are public; they are imported on first use, so that `ssfund --help` need not load pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .errors import SsfundError

if TYPE_CHECKING:
    from .api.catalog import list_bundled
    from .api.financing import amortize, fundratio, levelrate, rollforward, stepwise
    from .api.inputs import load_projection
    from .api.lives import funding, leecarter, variance
    from .api.outlook import ffr, policies, project, score, solvency
    from .api.uncertainty import population, sensitivity, simulate
    from .demography.leecarter import LeeCarter, fit_lee_carter
    from .projection import Projection
    from .verification import reproduce

__all__ = [
    "LeeCarter",
    "Projection",
    "SsfundError",
    "__version__",
    "amortize",
    "ffr",
    "fit_lee_carter",
    "funding",
    "fundratio",
    "leecarter",
    "levelrate",
    "list_bundled",
    "load_projection",
    "policies",
    "population",
    "project",
    "reproduce",
    "rollforward",
    "score",
    "sensitivity",
    "simulate",
    "solvency",
    "stepwise",
    "variance",
]

_HOMES = {
    "api.catalog": ("list_bundled",),
    "api.financing": ("amortize", "fundratio", "levelrate", "rollforward", "stepwise"),
    "api.inputs": ("load_projection",),
    "api.lives": ("funding", "leecarter", "variance"),
    "api.outlook": ("ffr", "policies", "project", "score", "solvency"),
    "api.uncertainty": ("population", "sensitivity", "simulate"),
    "demography.leecarter": ("LeeCarter", "fit_lee_carter"),
    "projection": ("Projection",),
    "verification": ("reproduce",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module 'ssfund' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
