"""Financing of Social Security and other public pension schemes.

Each command of the `ssfund` tool is a function here that returns a pandas DataFrame. Rates are in
percent. A result's `attrs` holds its `findings`, `notes` and `warnings`. Only the names in
`__all__` are public; they are imported on first use, so that `ssfund --help` need not load pandas.
"""

from typing import TYPE_CHECKING, Any

from ._version import __version__ as __version__

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:
    from .core import listing

    __all__ = sorted([*listing.PUBLIC, "__version__"])

    def __getattr__(name: str) -> Any:
        if name not in listing.PUBLIC:
            raise AttributeError(f"module 'ssfund' has no attribute {name!r}")
        return listing.PUBLIC[name].load()

    def __dir__() -> list[str]:
        return __all__
