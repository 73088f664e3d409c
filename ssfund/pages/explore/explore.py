"""Design a reform on a local page: switch changes on, and see the answer."""

import re
import sys
from importlib import metadata
from typing import TYPE_CHECKING, Annotated, Unpack

from ssfund.core.errors import SsfundError, whole
from ssfund.core.result import Result, result
from ssfund.core.views import Column, Layout
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.inputs.inputs import Data, Inputs
from ssfund.reforms.scenario import as_typed

if TYPE_CHECKING:
    from .design import Design

_OLDEST_SHINY = (1, 8)
_LAYOUT = Layout(
    "The reform as you left it",
    [Column("what", "What it does", prose=True), Column("change", "For --change", prose=True)],
)


@command("--scenario example-mixed", compares=False)
def explore(
    data: Data = None,
    *,
    port: Annotated[int | None, Flag("PORT")] = None,
    no_browser: bool = False,
    **inputs: Unpack[Inputs],
) -> Result:
    """Serve a page for designing a reform, on this machine only, until Ctrl-C.

    It starts from the inputs, and every figure on it is that of a public function.

    Args:
        port: The port to listen on; by default any that is free.
        no_browser: Only print the page's address.

    Returns:
        change and what, for each change of the last reform that the page showed.
    """
    port = 0 if port is None else whole("--port", port, 1, 65535)
    from .design import Design  # pydantic is slow to load

    start = Design(data, inputs)
    _serve(start, port, opens_browser=not no_browser)
    changes, p = start.latest.changes, start.case.loaded
    columns = {
        "change": [as_typed(change.written())[1:-1] for change in changes],
        "what": [change.what(p, start.case.models.today) for change in changes],
    }
    return result(columns, findings=[] if changes else ["No change was on."]).shown(_LAYOUT)


def _serve(start: "Design", port: int, opens_browser: bool) -> None:
    if _installed_shiny() < _OLDEST_SHINY:
        floor = ".".join(map(str, _OLDEST_SHINY))
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        raise SsfundError(
            f"explore needs Shiny {floor} or later",
            advice=f'install it with: {python} -m pip install "shiny>={floor}"',
        )
    from . import app, server

    server.serve(app.application(start), port, opens_browser)


def _installed_shiny() -> tuple[int, ...]:
    """Its major and minor version, or nothing if it is not installed."""
    try:
        return tuple(int(part) for part in re.findall(r"\d+", metadata.version("shiny"))[:2])
    except metadata.PackageNotFoundError:
        return ()
