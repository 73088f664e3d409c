"""A change's setting as a phrase that a reader can quote."""

from collections.abc import Mapping
from typing import Any

from ..schedule import Schedule

# For each plain schedule: the phrase around it, and the form of one value.
_SCHEDULES = {
    "tax_rate": ("Payroll tax, in points: {}", "{:+g}"),
    "benefits": ("All benefits {}", "{:+g}%"),
    "interest": ("Interest, in points: {}", "{:+g}"),
    "tax_on_benefits": ("The tax on benefits {}", "{:+g}%"),
    "transfer": ("A transfer, as a share of payroll: {}", "{:g}%"),
    "cola": ("Each December's COLA, in points: {}", "{:+g}"),
    "retirement_age": ("Full retirement age {}, by the year of turning 62", "{:g}"),
    "earliest_age": ("Earliest age to claim {}, by the year of turning 62", "{:g}"),
    "new_benefits": ("New benefits {}, by the year of first eligibility", "{:+g}%"),
    "computation_years": ("Years of pay in the average: {}", "{:g}"),
}


def _course(schedule: Schedule, form: str) -> str:
    *way, (year, value) = sorted(schedule.items())
    points = [f"{form.format(v)} in {y}" for y, v in way]
    return ", moving to ".join(
        filter(None, [", ".join(points), f"{form.format(value)} from {year}"])
    )


def in_words(key: str, setting: Mapping[Any, Any]) -> str:
    """A schedule, or a lever's fields with their defaults filled in."""
    if key in _SCHEDULES:
        phrase, form = _SCHEDULES[key]
        return phrase.format(_course(setting, form))
    start, credit = setting.get("start"), setting.get("credit")
    earned = f"earning benefits at a factor of {credit:g}%" if credit else "earning no benefit"
    match key:
        case "old_age_benefits":
            return (
                f"Benefits from age {setting['from_age']} {_course(setting['percent'], '{:+g}%')}"
            )
        case "formula":
            parts = [
                f"{name} {', '.join(map(form.format, setting[field]))}"
                for field, name, form in (
                    ("factors", "factors", "{:g}%"),
                    ("bend_points", "bend points", "${:,.10g}"),
                )
                if setting[field] is not None
            ]
            phased = f", in full from {setting['full']}" * (setting["full"] not in (None, start))
            return f"A formula with {' and '.join(parts)} from {start}{phased}"
        case "price_indexing":
            spared = f", except for the lowest {setting['protect']:g}% of earners"
            return f"New benefits follow prices from {start}{spared * bool(setting['protect'])}"
        case "longevity_indexing":
            return f"New benefits shrink as lives lengthen, from {start}"
        case "tax_above_maximum":
            tax = "The payroll tax" if setting["rate"] is None else f"A {setting['rate']:g}% tax"
            above = f" and ${setting['above']:,.0f}" * bool(setting["above"])
            return f"{tax} on pay above the maximum{above} from {start}, {earned}"
    share = _course(setting["percent"], "{:g}%")
    return f"The share of pay under the maximum: {share}, the added pay {earned}"
