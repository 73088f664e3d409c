"""What reforms scored by SSA do, alone and as a package."""

from collections.abc import Sequence
from typing import Annotated, Unpack

from ..api import arguments
from ..api.case import Case
from ..api.command import command
from ..api.flags import Flag
from ..api.inputs import Data, Inputs, compare
from ..engines import score as method
from ..errors import SsfundError
from ..readers import provisions as menu
from ..result import Result
from ..scenario.apply import check_package
from ..scenario.changes import Provision
from ..views import DEPLETION, Column, Layout

_LAYOUT = Layout(
    "Provisions, changes in % of payroll",
    [
        Column("provision", "Name"),
        Column("balance_change", "Balance", 2, signed=True),
        Column("final_year_change", "Last\nyear", 2, signed=True),
        Column("shortfall_closed", "Gap\nclosed\n%", 0),
        DEPLETION,
        Column("what", "What it does", prose=True),
    ],
)


@command("E2.1 C1.4", views=["all", "provisions"])
def score(
    provisions: Annotated[str | Sequence[str], Flag("[NAME]...", positional=True)] = (),
    *,
    all: bool = False,
    data: Data = None,
    **inputs: Unpack[Inputs],
) -> Result:
    """What scored provisions do to the actuarial balance, alone and as a package.

    In a package, changes to benefits compound and a tax rate applies to the final base.

    Args:
        provisions: Names such as "E2.1". With none, every provision is scored alone.
        all: Score every provision alone.

    Returns:
        provision, balance_change, final_year_change, shortfall_closed, depletion_year,
        actuarial_balance and what. Two or more names add a last row, "package".
    """
    names = arguments.words(provisions)
    if names and all:
        raise SsfundError("--all lists every provision; leave it out to score the ones named")
    chosen = [menu.provision_named(name, "score") for name in names or menu.provisions()]

    def engine(case: Case) -> Result:
        in_force = [change for change in case.scenario.changes if isinstance(change, Provision)]
        if names:
            check_package([*in_force, *chosen])
        taken = {provision.lever for provision in in_force}
        open_to = [provision for provision in chosen if provision.lever not in taken]
        if not open_to:
            raise SsfundError(f"{case.scenario.name} already sets every provision's lever")
        found = method.score(case.plus, open_to, package=len(names) > 1)
        if len(open_to) < len(chosen):
            found.notes.append("Provisions for levers that the scenario sets are left out.")
        return found

    return compare(data, inputs, engine).shown(_LAYOUT)
