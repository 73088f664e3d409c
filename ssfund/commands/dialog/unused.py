"""The columns of numbers that the answers leave out. Enter alone must not drop one that counts."""

from collections.abc import Sequence

from ssfund.reading.projections.stages import Loaded
from ssfund.reading.projections.words import looks_like_flow

from .columns import Columns
from .terminal import StartOver

# A flow is from this share of outgo to this multiple of it.
_LEAST, _MOST = 0.001, 5


def sized_like_flows(columns: Columns, unused: Sequence[int], loaded: Loaded) -> list[int]:
    """Those that could be a flow, as money or in percent. A yield has the size of the second.

    None could be, if the file's own reserves agree without them.
    """
    if loaded.reserves_agree:
        return []
    p = loaded.projection
    outgo = (p.outgo.max(), 100 * p.outgo.sum() / p.payroll.sum())
    return [
        position
        for position in unused
        if any(_LEAST * size <= columns.largest([position]) <= _MOST * size for size in outgo)
    ]


def name_unused(columns: Columns, unused: Sequence[int]) -> None:
    """Say which columns are left out, if any are."""
    if unused:
        columns.dialog.say(f"Not used: {columns.called(unused)}.")


def confirm_unused(columns: Columns, unused: Sequence[int], loaded: Loaded) -> None:
    """Name them all. Only a typed yes leaves out one that may count, by its header or its size."""
    dialog = columns.dialog
    unasked = [p for p in unused if p not in columns.doubted]
    by_header = [p for p in unasked if looks_like_flow(columns.label(p), has_income=True)]
    by_size = [p for p in sized_like_flows(columns, unasked, loaded) if p not in by_header]
    name_unused(columns, [p for p in unused if p not in (*by_header, *by_size)])
    if not (by_header or by_size):
        return
    for positions, why in (
        (by_header, "it looks like money in or out"),
        (by_size, "it has the size of a flow or a yield"),
    ):
        if positions:
            dialog.say(f"Not used, though {why}: {columns.called(positions)}.", "yellow")
    if not dialog.confirm("Is it right to leave that out?"):
        dialog.say("Then add its number to outgo, or give it as other income or as the yield.")
        raise StartOver
