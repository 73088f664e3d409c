"""Figures as a sentence or a table gives them."""

import math

# A change of more than this percent of a gap says only that the gap is small.
LARGEST_SHARE = 200
_SCALES = {"trillion": 1e12, "billion": 1e9, "million": 1e6, "thousand": 1e3}


def of_all(percent: float) -> str:
    """A whole percent. One that falls short of all is never rounded up to it."""
    return "over 99" if 99.5 <= percent < 100 - 1e-9 else f"{percent:z,.0f}"


def closes(share: float, gap: str) -> str:
    """What a change does to a gap, from the percent of it that it closes."""
    if share > LARGEST_SHARE:
        return f"more than closes {gap}"
    if share < -LARGEST_SHARE:
        return f"more than triples {gap}"
    if round(share) < 0:
        return f"widens {gap} by {-share:,.0f}%"
    return f"closes {of_all(share)}% of {gap}"


def money(value: float, unit: str) -> str:
    """An amount with its unit and three digits: "$16.7 trillion". `unit` is a projection's."""
    scale, _, currency = unit.partition(" of ")
    if scale.removesuffix("s") not in _SCALES:
        scale, currency = "", unit
    size = float(f"{abs(value) * _SCALES.get(scale.removesuffix('s'), 1):.3g}")
    if not unit:
        return f"{math.copysign(size, value):z,.15g}"
    word = next((word for word, least in _SCALES.items() if size >= least >= 1e6), "")
    number = f"{size / _SCALES[word]:,.12g} {word}" if word else f"{size:,.12g}"
    sign = "-" if value < 0 and size else ""
    return f"{sign}${number}" if currency == "dollars" else f"{sign}{number} {currency}".strip()
