"""The bundled models that go with an official baseline."""

from ssfund.core.projection import Projection
from ssfund.reading.bundled import catalog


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
