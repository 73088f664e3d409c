"""Where a caller gets a reform or an economy. Runs with the same inputs share the work."""

from collections import deque
from collections.abc import Sequence
from functools import lru_cache

from ssfund.core.errors import SsfundError
from ssfund.core.ledger import Array
from ssfund.demography.cohorts import forecast_for
from ssfund.demography.model import Assumptions, PopulationModel
from ssfund.reforms.levers.change import Change

from .economy import Economy
from .outlook import Outlook
from .parameters import ReformModel
from .scheme import SchemeReform
from .us import UsReform

# Levers hold schedules, which have no hash, so the last few reforms are searched by equality.
_recent_reforms: deque[UsReform] = deque(maxlen=4)


@lru_cache(maxsize=4)
def economy_for(
    population: PopulationModel, model: ReformModel, assumptions: Assumptions, years: int
) -> Economy:
    """The population model and the reform model, run for `years` years under some assumptions."""
    return Economy(forecast_for(population, assumptions, years), model)


def us_reform(economy: Economy, levers: Sequence[Change]) -> UsReform:
    """The reform that some levers make of US law. A recent one with the same inputs is reused."""
    for lever in levers:
        if lever.table:
            _read_table_of(lever, economy.model)
    for reform in tuple(_recent_reforms):  # a copy, since another thread may add to them
        if reform.outlook is economy and reform.levers == tuple(levers):
            return reform
    reform = UsReform(economy, tuple(levers))
    _recent_reforms.append(reform)
    return reform


def _read_table_of(lever: Change, model: ReformModel) -> None:
    """Read the table that a lever needs, or refuse the lever if the model has none.

    Reading it here records its file as an input of the run, even if the reform is then reused.
    """
    if lever.table not in model.by_income:
        raise SsfundError(
            f"{lever.name} needs the table {lever.table}, and the reform model {model.name} has "
            "none",
            advice=f"add {lever.table} under its tables and its years, as the bundled us2026 has",
            places=(lever.place,),
        )
    model.by_income[lever.table]()


def scheme_reform(
    population: PopulationModel,
    levers: Sequence[Change],
    assumptions: Assumptions,
    years: int,
    cpi: Array | None,
) -> SchemeReform:
    """Levers on a country's scheme. `cpi` is the data's own price index, if it has one."""
    outlook = Outlook(forecast_for(population, assumptions, years), cpi=cpi)
    return SchemeReform(outlook, tuple(levers))
