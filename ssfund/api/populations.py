"""From a name, a file or a scheme to the population model behind a projection."""

from ..demography import anchor
from ..demography.model import Assumptions, PopulationModel
from ..projection import Projection
from ..readers.populations import read_population


def population_for(spec: str, projection: Projection) -> PopulationModel:
    """The model that `spec` names, starting with the projection."""
    model = read_population(spec)
    anchor.check_match(model, projection)
    return model


def remarks_on(
    model: PopulationModel, projection: Projection, assumptions: Assumptions, random: bool
) -> tuple[list[str], list[str]]:
    """The notes and warnings for a result that used the model, in `random` futures or not."""
    if projection.fund not in ("OASI", "DI"):
        return [], []
    return [], [
        f"The population model {model.name} moves outgo as it would all benefits', and "
        f"{projection.fund} pays only some of them."
    ] if random or not assumptions.is_central else []
