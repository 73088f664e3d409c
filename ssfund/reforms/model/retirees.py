"""Retired workers' own PIAs under a reform, by which some levers set everyone's benefit."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ssfund.reforms.levers.law import UsLaw

from .benefit import Benefit, Claims
from .careers import Careers
from .economy import Economy
from .formula import Earnings, pia_under
from .pay import taxes_under


@lru_cache(maxsize=4)
def own_earnings(economy: Economy, retirees_law: UsLaw) -> Earnings:
    """Each cohort's AIMEs, without what tops a benefit up to a spouse's."""
    careers = Careers(economy, "own", np.array([economy.model.law.earliest_age]))
    return careers.earnings(retirees_law, taxes_under(economy.model, retirees_law))


def flat_increase(economy: Economy, law: UsLaw, retirees_law: UsLaw, on: Benefit) -> Benefit | None:
    """The flat amount that a law adds `on` top of a benefit, or None if it adds none.

    It is a share of the mean PIA of the retirees who first became eligible in the same year. So
    their law sets it and indexes it, whoever draws it.
    """
    if law.flat_increase_reached is None:
        return None
    dates = on.dates
    reached = law.flat_increase_reached(dates.age, dates.year - dates.cohort)
    share = law.flat_increase[dates.year] * reached * on.claims.drawing
    claims = Claims(on.claims.drawing, factor=share, disability_factor=share * on.claims.di_share)
    pia, on_rolls = pia_under(economy, retirees_law, own_earnings(economy, retirees_law))
    return replace(
        on, law=retirees_law, pia=pia, on_rolls=on_rolls, claims=claims, longevity_share=1.0
    )
