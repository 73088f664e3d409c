"""A country's scheme as a model, and the manual's page on it."""

from pathlib import Path

from ssfund.inputs.populations import population_for
from ssfund.reading.models.schemes import flow_text
from tests.helpers.builders import steady
from tests.helpers.schemes import KOREA

MANUAL = (Path(__file__).parents[2] / "docs/methods/countries.md").read_text("utf-8")


def model_of(projection=None, **keys):
    return population_for(flow_text(KOREA | keys), projection or steady())


def said(table):
    return " ".join(table.attrs["notes"] + table.attrs["warnings"])
