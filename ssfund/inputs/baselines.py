"""The bundled models that go with an official baseline."""

from collections.abc import Sequence

from ssfund.core.projection import Projection, baseline_name, choices_in
from ssfund.reading.bundled import catalog
from ssfund.reading.projections.trustees import workbook_of
from ssfund.reforms.levers.change import Change


def combined_baseline(data: Projection) -> str:
    """The baseline of the same alternative, for both funds."""
    return (
        data.baseline.removesuffix(data.fund.lower()).rstrip("#-") if data.fund else data.baseline
    )


def _bundled_for(section: str, baseline: str) -> str | None:
    """The bundled model that goes with this very baseline."""
    return next(
        (n for n, entry in catalog()[section].items() if entry["baseline"] == baseline), None
    )


def modelled_years() -> list[int]:
    """The years of the Trustees Reports whose models are bundled, in order."""
    reports = (choices_in(entry["baseline"])[0] for entry in catalog()["reforms"].values())
    return sorted({int(report.removeprefix("tr")) for report in reports})


def borrows_models(data: Projection) -> bool:
    """Whether the data is from the workbook of a report that has no bundled models of its own."""
    return workbook_of(data) is not None and not _bundled_for("reforms", combined_baseline(data))


def bundled_for(section: str, data: Projection) -> str | None:
    """The bundled model for the data's alternative, and for both funds.

    A report that has none borrows the latest that can be carried forward to its first year.
    """
    baseline = combined_baseline(data)
    usable = [year for year in modelled_years() if year <= data.first_year]
    if borrows_models(data) and usable:
        baseline = baseline_name(f"tr{usable[-1]}", choices_in(baseline)[1], "oasdi")
    return _bundled_for(section, baseline)


def counted_twice(data: Projection, changes: Sequence[Change]) -> list[str]:
    """Warn of changes that a bundled projection's own law already has."""
    held = catalog()["projections"].get(data.baseline or data.name, {}).get("already_has", {})
    return [held[change.key] for change in changes if change.key in held]
