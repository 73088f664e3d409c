"""Work that thousands of tests would repeat on the same bundled files, done once in a process.

The package's own code does the work the first time. Tests that start a process get none of this.
"""

import copy
import pickle
from collections import deque
from functools import partial
from importlib import import_module

from ssfund.reading.bundled import catalog, read_once
from ssfund.reading.projections import sources
from ssfund.reforms.model import build
from ssfund.verification import judge


def bundled_projections(patch):
    """Parse a bundled projection once for each set of options. Each caller gets its own copy."""
    read = sources._from_catalog

    def remembered(*arguments):
        loaded = read_once(("projection", repr(arguments)), partial(read, *arguments))
        return [each._replace(projection=copy.copy(each.projection)) for each in loaded]

    patch.setattr(sources, "_from_catalog", remembered)


def more_reforms(patch):
    """The package keeps a few recent reforms. Tests go through every lever, again and again."""
    patch.setattr(build, "_recent_reforms", deque(maxlen=48))


def published_figures(patch):
    """Recompute each source's figures once for each set of projections, as --replace gives."""

    def remembered(compute, projection):
        inputs = pickle.dumps([projection(name) for name in catalog()["projections"]])
        return dict(read_once((compute, inputs), partial(compute, projection)))

    for source in judge._SOURCES:
        module = import_module(f"ssfund.verification.{source.replace('-', '_')}")
        patch.setattr(module, "figures", partial(remembered, module.figures))
