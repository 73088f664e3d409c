"""The one list of public names. A command stands under the question that it answers.

Type checkers import this module. `listing` only reads it, so that nothing is loaded before use.
"""
# ruff: noqa: E402, I001

from .inputs.inputs import load_projection as load_projection
from .inputs.plot import plot as plot
from .demography.leecarter import LeeCarter as LeeCarter, fit_lee_carter as fit_lee_carter
from .core.errors import SsfundError as SsfundError
from .core.projection import Projection as Projection

"Is it solvent?"
from .commands.solvency import solvency as solvency
from .commands.valuation import valuation as valuation
from .commands.solve import solve as solve
from .commands.project import project as project
from .commands.ffr import ffr as ffr
from .commands.policies import policies as policies
from .commands.score import score as score
from .pages.explore.explore import explore as explore
from .commands.reconcile import reconcile as reconcile
from .pages.report.report import report as report

"Who pays, and who gains?"
from .commands.earners import earners as earners
from .commands.lifetime import lifetime as lifetime
from .commands.generations import generations as generations

"What rate would finance it?"
from .commands.rollforward import rollforward as rollforward
from .commands.levelrate import levelrate as levelrate
from .commands.stepwise import stepwise as stepwise
from .commands.fundratio import fundratio as fundratio
from .commands.amortize import amortize as amortize

"How sure is that?"
from .commands.population import population as population
from .commands.sensitivity import sensitivity as sensitivity
from .commands.simulate import simulate as simulate
from .commands.leecarter import leecarter as leecarter

"What does one life cost?"
from .commands.variance import variance as variance
from .commands.funding import funding as funding

"Where do the figures come from?"
from .verification.reproduce import reproduce as reproduce
from .commands.inspect import inspect as inspect
from .commands.list import list_bundled as list_bundled
