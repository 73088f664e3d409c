"""The bundled models that go with an official baseline."""

from collections.abc import Sequence

from ssfund.core.projection import Projection
from ssfund.reading.bundled import catalog
from ssfund.reforms.levers.change import Change


def combined_baseline(data: Projection) -> str:
    """The baseline of the same alternative, for both funds."""
    return (
        data.baseline.removesuffix(data.fund.lower()).rstrip("#-") if data.fund else data.baseline
    )


def bundled_for(section: str, baseline: str) -> str | None:
    """The bundled model that goes with this very baseline."""
    return next(
        (n for n, entry in catalog()[section].items() if entry["baseline"] == baseline), None
    )


def counted_twice(data: Projection, changes: Sequence[Change]) -> list[str]:
    """Warn of changes that a bundled projection's own law already has."""
    held = catalog()["projections"].get(data.baseline or data.name, {}).get("already_has", {})
    return [held[change.key] for change in changes if change.key in held]
