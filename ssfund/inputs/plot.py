"""A command's chart, for a program or a notebook."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import pandas as pd

from ssfund.core.errors import SsfundError
from ssfund.output import figure
from ssfund.reading.files import recording

from .command import command_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(command: Callable[..., pd.DataFrame], /, *args: Any, **kwargs: Any) -> "Figure":
    """Draw the chart that a command's --plot gives, as a matplotlib figure.

    Args:
        command: The command's function, such as ssfund.project.
        *args: Its arguments.
        **kwargs: Its keyword arguments.
    """
    whole = command_of(command)
    if not whole.plots:
        raise SsfundError(f"{whole.name} has no chart")
    with recording():
        found = whole.run(*args, **kwargs)
        if (chart := found.chart) is None:
            raise SsfundError(f"{whole.name} has no chart of this table")
        if chart.detail:
            found = whole.run(*args, **{**kwargs, **chart.detail})
    return figure.to_show(found, chart)
