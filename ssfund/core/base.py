"""What rates are a percent of, and the words for it. Labels and sentences are made from these."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Base:
    """Payroll or, for a table that has none, GDP or the contributions themselves.

    Each field has an example of its use for payroll.
    """

    name: str  # outgo grows faster than *payroll*
    amount: str  # it has *a payroll* of 9,764
    heading: str  # *Payroll*, over a column of amounts
    yardstick: str  # balances are in percent of *current-law payroll*
    axis: str  # Percent of *taxable payroll*
    tax: str  # level_rate is *the payroll tax* alone
    tax_heading: str  # *Effective payroll tax* at the end, %
    tax_rate: str  # *the payroll tax* falls below zero
    rise_heading: str  # *Payroll tax rise*, points
    points: str  # Tax rise, *points*

    @property
    def percent(self) -> str:
        """The unit of balances and cost rates."""
        return f"% of {self.name}"

    def tax_change(self, direction: str, size: str, further: bool = False) -> str:
        """A "rise" or a "cut" in the tax, of a size that is already written out.

        One that comes on top of a reform is `further`.
        """
        a = "a further" if further else "a"
        if self.name == "payroll":
            return f"{a} payroll tax {direction} of {size} points"
        if self.name == "contributions":
            return f"{a} {direction} of {size}% of contributions"
        return f"{a} {direction} in contributions of {size}% of {self.name}"


def _other(name: str, heading: str) -> Base:
    return Base(
        name=name,
        amount=name,
        heading=heading,
        yardstick=name,
        axis=name,
        tax="contributions",
        tax_heading="Contributions",
        tax_rate="the contribution rate",
        rise_heading="Rise in contributions",
        points=f"% of {name}",
    )


PAYROLL = Base(
    name="payroll",
    amount="a payroll",
    heading="Payroll",
    yardstick="current-law payroll",
    axis="taxable payroll",
    tax="the payroll tax",
    tax_heading="Effective payroll tax",
    tax_rate="the payroll tax",
    rise_heading="Payroll tax rise",
    points="points",
)
BASES = {
    "payroll": PAYROLL,
    "GDP": _other("GDP", "GDP"),
    # A reform does not move this column, so it is not the reformed scheme's income.
    "contributions": _other("contributions", "Contributions\nunder\ncurrent law"),
}
# For tax rates, once a reform makes what they apply to differ from payroll.
TAX_BASE = replace(PAYROLL, name="tax base", axis="the reformed tax base")
# For compared inputs whose bases differ.
MIXED = _other("each input's base", "Each input's base")


def common_base(names: Iterable[str]) -> Base:
    """The words for the bases of compared inputs."""
    first, *others = {BASES[name] for name in names} or {PAYROLL}
    return MIXED if others else first
