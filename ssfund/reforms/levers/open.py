"""A change with `x` in place of one of its numbers or years, which `solve` is to find."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ssfund.core.errors import SsfundError

from .change import Change
from .settings import Setting

X = "x"


@dataclass(frozen=True, kw_only=True)
class OpenChange(Change):
    """`entry` is the change as it was written, and `fill` gives it with a value for x.

    `path` names where x stands, as in "retirement_age.2050". `setting` has its form and its range.
    `first_date` is the change's first year, unless x is that year.
    """

    key = "x"

    entry: dict[str, Any]
    path: str
    setting: Setting
    first_date: int | None
    fill: Callable[[float], Change] = field(compare=False, repr=False)

    @property
    def is_year(self) -> bool:
        """Whether x is a calendar year."""
        return self.setting.form == "year"

    @property
    def is_integer(self) -> bool:
        """Whether x must be a whole number."""
        return self.setting.form in ("year", "whole", "span")

    def written(self) -> dict[str, Any]:
        return self.entry

    def refusal(self) -> SsfundError:
        """The error of any other command."""
        return SsfundError(
            f"{self.path} is x, and only 'ssfund solve' finds a value for x",
            advice="run that first, and write the value in its place",
            places=(self.place,),
        )
