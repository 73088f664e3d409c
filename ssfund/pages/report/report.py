"""Write one HTML page to send or print: the verdict, the charts and the workings."""

import os
import sys
from typing import Annotated, Any, Unpack

from ssfund.core.errors import SsfundError, whole
from ssfund.core.result import Result, result
from ssfund.fund.futures import MAX_PATHS, SEED, Progress
from ssfund.inputs.command import command
from ssfund.inputs.flags import Flag
from ssfund.inputs.inputs import Data, Inputs
from ssfund.output.files import is_stream, write_all, write_out
from ssfund.output.page import as_html
from ssfund.reading.files import recording
from ssfund.reforms.scenario import Scenario

from . import memo
from .runs import Draws, Runs, load_reforms


@command("--scenario example-mixed --output reform.html", compares=False)
def report(
    data: Data = None,
    *,
    output: Annotated[str | os.PathLike[str], Flag("FILE", panel="Output")] = "report.html",
    paths: int = 1000,
    seed: int = SEED,
    progress: Progress | None = None,
    invocation: str = "",
    **inputs: Unpack[Inputs],
) -> Result:
    """Write a self-contained page on one projection, with each scenario beside current law.

    Every figure is that of the public function of the same name.

    Args:
        output: The .html file to write, or - for standard output.
        paths: How many random futures to draw.
        seed: Fixes those draws.
        progress: Called with the paths done and the paths in all.
        invocation: How the page says it was made; by default, this call.

    Returns:
        section, included and the reason why not. The verdict is in the findings.
    """
    target = os.fspath(output)
    if not (target == "-" or target.lower().endswith((".html", ".htm")) or is_stream(target)):
        raise SsfundError(f"--output {target}: the name must end in .html")
    if target == "-" and sys.stdout is None:
        raise SsfundError("standard output is closed; give --output a file")
    draws = Draws(whole("--paths", paths, 1, MAX_PATHS), whole("--seed", seed, 0, 2**53), progress)
    with recording() as files:
        runs = Runs(load_reforms(data, inputs), draws)
        call = {"data": data, "output": target, "paths": draws.paths, "seed": draws.seed, **inputs}
        page = memo.page(runs, invocation or _call(call), files)
    sections = page.sections
    if target == "-":
        write_out(as_html(page))
    else:
        write_all({target: as_html(page)}, files)
    notes = [f"Left out: {s.title.lower()}; {s.left_out}." for s in sections if s.left_out]
    if len(page.warnings) > len(page.brief_warnings):
        notes.append("The report ends with warnings on its later sections.")
    return result(
        [{"section": s.title, "included": not s.left_out, "reason": s.left_out} for s in sections],
        findings=[
            f"{page.headline} {page.caveat}".strip(),
            *([] if target == "-" else [f"Wrote {target}."]),
        ],
        notes=notes,
        warnings=page.brief_warnings,
    )


def _call(arguments: dict[str, Any]) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, list) and all(isinstance(item, Scenario) for item in value):
            return ", ".join(repr(scenario.name) for scenario in value)
        is_plain = isinstance(value, str | int | float | list | tuple | dict | os.PathLike)
        return repr(value) if is_plain else f"<{type(value).__name__}>"

    given = (f"{name}={shown(value)}" for name, value in arguments.items() if value is not None)
    return f"ssfund.report({', '.join(given)})"
