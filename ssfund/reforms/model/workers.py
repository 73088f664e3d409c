"""The benefit in each cell of US law: whose law, earnings, claims and COLAs each kind has."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ssfund.core.ledger import Amount, Array
from ssfund.reforms.levers.law import UsLaw

from .benefit import Benefit, Claims, by_year_and_age, cola_index, colas_since_eligibility
from .careers import Careers
from .cells import Cells, Dates
from .claiming import disabled_claims, retired_claims, widows_claims
from .cola_cap import kept_under_cap
from .economy import Economy
from .formula import Earnings, pia_under
from .pay import Taxes
from .retirees import flat_increase

# The law for each of `WHO`. A life can pass through two of them.
Laws = Mapping[str, UsLaw]

# Which of `WHO` each kind of cell is.
_GROUP_OF = {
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
) -> list[list[Benefit]]:
    """For each kind of cell, its benefit and then any flat increase."""
    benefits = []
    pias = {}
    for cells in all_cells:
        law = laws[_GROUP_OF[cells.kind]]
        dates = cells.dates
        # The converted had the careers of the disabled, so under one law they have one PIA.
        kind = "disabled" if cells.kind == "converted" else cells.kind
        if (kind, law) not in pias:
            earnings = Careers(economy, kind, cells.onsets).earnings(law, taxes)
            pias[kind, law] = earnings, *pia_under(economy, law, earnings)
        earnings, pia, on_rolls = pias[kind, law]
        in_payment = _colas(cells, economy, laws) * by_year_and_age(law, dates)
        if law.means_test is not None:
            in_payment = in_payment * (1 - law.means_test[dates.cohort])
        benefit = Benefit(
            law=law,
            dates=dates,
            pia=pia,
            on_rolls=on_rolls,
            claims=_claims(cells, economy, laws),
            in_payment=in_payment,
            longevity_share=_longevity_share(cells),
        )
        increase = flat_increase(economy, law, laws["retired"], benefit)
        if any(each.cola_cap is not None for each in laws.values()):
            capped = in_payment * _capped(cells, economy, laws, earnings)
            benefit = replace(benefit, in_payment=capped)
        benefits.append([benefit] if increase is None else [benefit, increase])
    return benefits


def _claims(cells: Cells, economy: Economy, laws: Laws) -> Claims:
    """The claims of one kind of cell, under the law of its group."""
    if cells.kind == "retired":
        return retired_claims(economy.model, laws["retired"], cells.dates)
    if cells.kind == "widow":
        return widows_claims(economy.model, laws["survivors"], cells.dates)
    if cells.kind == "survivor":
        return Claims()
    return disabled_claims(economy.model, laws["retired"], cells.dates)


def _longevity_share(cells: Cells) -> Amount:
    """The share of longevity indexing that a kind bears.

    The disabled are exempt. Once they are converted to retirees, they bear it for the share of a
    working life that came before their disability.
    """
    if cells.kind == "disabled":
        return 0.0
    if cells.kind == "converted":
        return np.asarray(np.clip((cells.onsets - _FIRST_WORKING_AGE) / _WORKING_YEARS, 0, 1))
    return 1.0


def _colas(cells: Cells, economy: Economy, laws: Laws) -> Array:
    """The factor on each cell's benefit from changes to the COLA: (years, ages, onsets).

    The converted have the COLAs of the disabled until conversion, and their own after it.
    """
    law = laws[_GROUP_OF[cells.kind]]
    dates = cells.dates
    if cells.kind != "converted" or np.array_equal(law.cola, laws["disabled"].cola):
        return colas_since_eligibility(law, dates)
    conversion = _conversion(dates, economy)
    before = cola_index(laws["disabled"])
    after = cola_index(law)
    since_conversion = after[dates.year] / after[conversion]
    return np.asarray(since_conversion * before[conversion] / before[dates.cohort])


def _capped(cells: Cells, economy: Economy, laws: Laws, earnings: Earnings) -> Array:
    """The share of each cell's benefit that a cap on the COLA leaves: (years, ages, onsets).

    The converted are under the cap of the disabled until conversion, and their own after it.
    """
    dates = cells.dates
    longevity_share = float(np.mean(_longevity_share(cells)))

    def kept(law: UsLaw) -> Array:
        if law.cola_cap is None:
            return np.ones((len(law.years), len(law.years)))
        return kept_under_cap(economy, law, laws["retired"], earnings, longevity_share)

    law = laws[_GROUP_OF[cells.kind]]
    after = kept(law)
    factor: Array = after[dates.year, dates.cohort]
    if cells.kind != "converted" or law is laws["disabled"]:
        return factor
    at_conversion = _conversion(dates, economy), dates.cohort
    return np.asarray(factor * kept(laws["disabled"])[at_conversion] / after[at_conversion])


def _conversion(dates: Dates, economy: Economy) -> Array:
    """For each cell of the converted, the position of the year of reaching retirement age."""
    return np.asarray(dates.year - np.maximum(dates.age - round(economy.retirement_age), 0))
