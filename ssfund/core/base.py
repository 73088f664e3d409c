"""What rates are a percent of, and the words for it. Labels and sentences are made from these."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Base:
    """Payroll or, for a table that has none, GDP or the contributions themselves.

    Each field has an example of its use for payroll.
    """

    name: str  # outgo grows faster than *payroll*
    heading: str  # *Payroll*, over a column of amounts
    yardstick: str  # balances are in percent of *current-law payroll*
    axis: str  # Percent of *taxable payroll*
    tax: str  # level_rate is *the payroll tax* alone
    tax_heading: str  # *Payroll tax* at the end, %
    tax_rate: str  # *the payroll tax* falls below zero
    rise_heading: str  # *Payroll tax rise*, points
    points: str  # Tax rise, *points*

    @property
    def percent(self) -> str:
        """The unit of balances and cost rates."""
        return f"% of {self.name}"

    def tax_change(self, direction: str, size: str) -> str:
        """A "rise" or a "cut" in the tax, of a size that is already written out."""
        if self.name == "payroll":
            return f"a payroll tax {direction} of {size} points"
        if self.name == "contributions":
            return f"a {direction} of {size}% of contributions"
        return f"a {direction} in contributions of {size}% of {self.name}"


def _other(name: str, heading: str) -> Base:
    return Base(
        name=name,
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
    heading="Payroll",
    yardstick="current-law payroll",
    axis="taxable payroll",
    tax="the payroll tax",
    tax_heading="Payroll tax",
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
# For compared inputs whose bases differ.
MIXED = _other("each input's base", "Each input's base")

# In order. Space in a pattern is any white space, as a header has line breaks.
_PHRASES = (
    (r"a payroll tax (rise|cut) of ([\d.]+) points", r"a \1{in_what} of \2% of {base}"),
    (r"((?:under )?[\d.]+) more points of payroll tax", r"a rise{in_what} of \1% of {base}"),
    (r"[Pp]ayroll tax (rise|cut)", r"\1 in contributions"),
    (r"no payroll tax from 0 to 100%", "no level of contributions"),
    (r"(?:the )?payroll tax(?: alone)?(?= from| falls)", "the contribution rate"),
    (r"(?:the )?payroll tax", "contributions"),
    (r"(?:The )?Payroll tax|The payroll tax", "Contributions"),
    (r"(?:(?<=,\s)|(?<=,\sin\s))points(?: of payroll)?(?! a year)", "% of {base}"),
    (r"points of (?:payroll|the tax base)", "percent of {base}"),
    (r"Payroll outgrows", "The base, {base}, outgrows"),
    (r"(?:current-law |taxable )?payroll", "{base}"),
    (r"Payroll", "{Base}"),
)


def in_base(text: str, base: str) -> str:
    """Text that was written for payroll. The names of files, flags and columns are left alone."""
    if base == "payroll":
        return text
    if (text, base) == ("Payroll", "contributions"):  # a column that a reform does not move
        return "Contributions\nunder\ncurrent law"
    words = {
        "base": base,
        "Base": base[0].upper() + base[1:],
        "in_what": "" if base == "contributions" else " in contributions",
    }
    is_capital = text[:1].isupper()
    for pattern, phrase in _PHRASES:
        whole = r"(?<![\w/\\'=#.-])" + pattern.replace(" ", r"\s") + r"(?![\w/\\='-]|\.\w)"
        text = re.sub(whole, phrase.format_map(words), text)
    return text[:1].upper() + text[1:] if is_capital else text
