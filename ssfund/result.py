"""The one shape of an engine's result."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .ledger import Array

MESSAGE_KINDS = ("findings", "notes", "warnings")


def result(
    view: str,
    data: Mapping[str, Any] | Sequence[Mapping[str, Any]] | pd.DataFrame,
    *,
    subtitle: str = "",
    findings: Iterable[str] = (),
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
) -> pd.DataFrame:
    """A table from columns or rows, with its words in `attrs`.

    `view` names the layout. `subtitle` gives the settings, `findings` the answer in words, `notes`
    how it was reached and `warnings` why to doubt it.
    """
    frame = pd.DataFrame(list(data) if isinstance(data, Sequence) else dict(data.items()))
    frame.attrs = {
        "view": view,
        "subtitle": subtitle,
        "findings": list(findings),
        "notes": list(notes),
        "warnings": list(warnings),
    }
    return frame


def whole_or_empty(frame: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """Store columns of years or counts as integers that may be missing."""
    for column in columns:
        frame[column] = frame[column].astype("Int64")
    return frame


def padded(values: Array, length: int) -> Array:
    """Fill the years that the data cannot give with NaN."""
    return np.concatenate([values, np.full(length - len(values), np.nan)])


def fraction_warnings(**rates: float) -> list[str]:
    """Warn of rates so small that they were probably typed as fractions."""
    return [
        f"--{name.replace('_', '-')} is in percent: {rate:g} means {rate:g}%, not {100 * rate:g}%."
        for name, rate in rates.items()
        if 0 < abs(rate) < 0.2
    ]
