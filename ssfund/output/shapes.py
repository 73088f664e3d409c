"""The parts of a layout."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    """One column's header and number style."""

    name: str
    header: str
    style: str
    empty: str = ""


@dataclass(frozen=True)
class Layout:
    """One view of a result.

    The first `keys` columns identify a row. `split` names a column with one table for each of its
    values, and `across` one whose values spread across the top. `turned` lists the columns down the
    side. `ditto` names a column whose repeats down the page are shown as arrows. `prose` names the
    columns of sentences, which may wrap.
    """

    title: str
    columns: tuple[Column, ...]
    keys: int = 1
    split: str = ""
    across: str = ""
    turned: bool = False
    ditto: str = ""
    prose: tuple[str, ...] = ()
