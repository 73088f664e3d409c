"""The benefit in each cell of US law: whose law, earnings, claims and COLAs each kind has."""

from collections.abc import Mapping, Sequence

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import UsLaw

from .benefit import Benefit, Claims, by_year_and_age, cola_index, colas_since_eligibility
from .careers import Careers
from .cells import Cells
from .claiming import disabled_claims, retired_claims, widows_claims
from .economy import Economy
from .formula import pia_under
from .pay import Taxes

# The law for each of `WHO`. A life can pass through two of them.
Laws = Mapping[str, UsLaw]

# Which of `WHO` each kind of cell is.
GROUP_OF = {
    "retired": "retired",
    "converted": "converted",
    "widow": "survivors",
    "disabled": "disabled",
    "survivor": "survivors",
}
# A working life, for the share of it that came before a disability.
_FIRST_WORKING_AGE = 22
_WORKING_YEARS = 40


def benefits_in(
    all_cells: Sequence[Cells], economy: Economy, laws: Laws, taxes: Taxes
) -> list[Benefit]:
    """The benefit of each kind of cell."""
    benefits = []
    pias = {}
    for cells in all_cells:
        law = laws[GROUP_OF[cells.kind]]
        # The converted had the careers of the disabled, so under one law they have one PIA.
        kind = "disabled" if cells.kind == "converted" else cells.kind
        if (kind, law) not in pias:
            earnings = Careers(economy, kind, cells.onsets).earnings(law, taxes)
            pias[kind, law] = pia_under(economy, law, earnings)
        pia, on_rolls = pias[kind, law]
        benefit = Benefit(
            law=law,
            dates=cells.dates,
            pia=pia,
            on_rolls=on_rolls,
            claims=_claims(cells, economy, laws),
            in_payment=_colas(cells, economy, laws) * by_year_and_age(law, cells.dates),
            longevity_share=_longevity_share(cells),
        )
        benefits.append(benefit)
    return benefits


def _claims(cells: Cells, economy: Economy, laws: Laws) -> Claims:
    if cells.kind == "retired":
        return retired_claims(economy.model, laws["retired"], cells.dates)
    if cells.kind == "widow":
        return widows_claims(economy.model, laws["survivors"], cells.dates)
    if cells.kind == "survivor":
        return Claims()
    return disabled_claims(economy.model, laws["retired"], cells.dates)


def _longevity_share(cells: Cells) -> Amount:
    """The disabled are exempt. Once converted, they bear it for the share of a life they worked."""
    if cells.kind == "disabled":
        return 0.0
    if cells.kind == "converted":
        return np.asarray(np.clip((cells.onsets - _FIRST_WORKING_AGE) / _WORKING_YEARS, 0, 1))
    return 1.0


def _colas(cells: Cells, economy: Economy, laws: Laws) -> Array:
    """The converted keep the COLAs that they had while disabled."""
    law = laws[GROUP_OF[cells.kind]]
    dates = cells.dates
    if cells.kind != "converted" or np.array_equal(law.cola, laws["disabled"].cola):
        return colas_since_eligibility(law, dates)
    conversion = dates.year - np.maximum(dates.age - round(economy.retirement_age), 0)
    before = cola_index(laws["disabled"])
    after = cola_index(law)
    since_conversion = after[dates.year] / after[conversion]
    return np.asarray(since_conversion * before[conversion] / before[dates.cohort])
