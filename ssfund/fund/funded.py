"""What can be said of a funded plan: its table's own funded ratios, and that only cash is tested.

No funded ratio is worked out or solved for. It would turn on when in the year the employer pays,
which a table does not say: mid-year flows take one real plan to 108%, where its own table has 90%.
"""

from ssfund.core.projection import Projection, is_reformed
from ssfund.core.remarks import Remark, Topic


def own_ratios(p: Projection) -> list[tuple[int, float]]:
    """The table's funded ratio nearest to the valuation date, and any last one after it."""
    ratios = sorted(p.funded_ratios)
    opening = min(ratios, key=lambda pair: abs(pair[0] - (p.first_year - 1)))
    return [opening, *[pair for pair in ratios if opening[0] < pair[0] <= p.last_year][-1:]]


def funded_words(p: Projection, with_last: bool = True) -> str:
    """The table's own funded ratios. No change or assumption moves them."""
    (year, ratio), *last = own_ratios(p)
    words = f"By its own table the plan is {ratio:.1f}% funded at the end of {year}"
    if with_last and last:
        words += f", and {last[0][1]:.1f}% at the end of {last[0][0]}"
    return f"{words}, before any reform." if is_reformed(p) else f"{words}."


def cash_caveat(p: Projection) -> str:
    """Why ssfund's figures do not show that a funded plan has money to spare."""
    return (
        "ssfund tests cash, and not funding. The assets must also pay benefits after "
        f"{p.last_year}, so a surplus does not show that money is spare."
    )


def only_cash(p: Projection) -> Remark:
    """The warning that goes with every result on a funded plan."""
    return Remark(f"{funded_words(p, with_last=False)} {cash_caveat(p)}", topic=Topic.ONLY_CASH)
