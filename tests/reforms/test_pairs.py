"""Levers in pairs: neither erases the other, the fast path is the plain one, and a cohort gets
what its earners do. The lists come from the registry, so they take in a new lever.
"""

from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from ssfund.demography.cohorts import Heads
from ssfund.demography.model import Assumptions
from ssfund.inputs.inputs import load_case, read_changes
from ssfund.reforms.apply import clash
from ssfund.reforms.levers.change import Group, Needs
from ssfund.reforms.levers.registry import CHANGES
from ssfund.reforms.model.awards import recent_awards, top_ups
from ssfund.reforms.model.comparison import Comparison
from ssfund.reforms.model.earner import steady_earner
from ssfund.reforms.model.outgo import Outgo

CASE = load_case(None, {})
YEARS = len(CASE.loaded)
LEVERS = {
    key: read_changes(f"{key}: {kind.example}", key)[0]
    for key, kind in CHANGES.items()
    if kind.needs in (Needs.US_LAW, Needs.POPULATION)
}
PAIRS = [pair for pair in combinations(LEVERS, 2) if not clash(*map(LEVERS.get, pair))]
# A cohort has a spread of ages at claim, of lean years and of other incomes. An earner has none.
ON_ONE_EARNER = {
    key for key, lever in LEVERS.items() if lever.group in (Group.BENEFITS, Group.INDEXING)
} - {"computation_years", "means_test"}


def reform_of(keys):
    return CASE.models.reform([LEVERS[key] for key in keys], Assumptions(), YEARS)


INDEXING = {key for key in LEVERS if reform_of([key]).is_indexed}


@pytest.mark.parametrize("pair", PAIRS, ids=" + ".join)
def test_neither_lever_erases_the_other(pair):
    economy, (one, other) = CASE.models.economy(Assumptions(), YEARS), map(LEVERS.get, pair)

    def settings(*levers):
        law = vars(economy.law_under(levers))
        return {name: v.tolist() if isinstance(v, np.ndarray) else v for name, v in law.items()}

    both = settings(one, other)
    assert both == settings(other, one)
    assert both not in (settings(one), settings(other))


@cache
def two_futures():
    """Drivers with a last axis of two paths, far from the central one on either side."""
    economy = CASE.models.economy(Assumptions(), YEARS)
    drivers, drift = economy.drivers, np.outer(np.arange(YEARS), [-1, 1])
    workers, pensioners = economy.heads
    return replace(
        drivers,
        k=drivers.k[..., None] + 0.4 * drift[:, None],
        wage_level=1.006**drift,
        heads=Heads(workers[:, None] * 1.004**drift, pensioners[:, None] * 0.998**drift),
    )


@pytest.mark.parametrize("pair", [pair for pair in PAIRS if INDEXING & set(pair)], ids=" + ".join)
def test_the_fast_path_of_random_futures_is_the_plain_one(pair):
    reform, both = reform_of(pair), two_futures()
    fast = reform.response("OASDI")(both)
    for path in (0, 1):
        heads = Heads(*(people[:, path] for people in both.heads))
        one = replace(both, k=both.k[..., path], wage_level=both.wage_level[:, path], heads=heads)
        plain = Outgo(reform.outgo.payments, reform.indexing(one)).factor("OASDI")
        # On many paths, life expectancy is interpolated.
        assert fast[:, path] == approx(plain, rel=1e-5)
    assert np.abs(fast[:, 0] - fast[:, 1]).max() > 0.01


BORN, AGE = 1990, 86


@cache
def earners_of_the_cohort():
    """Steady earners who stand for the cohort's AIMEs, in 34 groups, and the weight of each."""
    economy = CASE.models.economy(Assumptions(), YEARS)
    aime, shares = recent_awards(economy, "retired")
    pay = 12 * aime * economy.awi(2026) / economy.first_year_awi
    starts = np.arange(0, len(aime), 6)
    weights = np.add.reduceat(shares + top_ups(economy), starts)
    means = np.add.reduceat(pay, starts) / np.diff(starts, append=len(aime))
    return [steady_earner(economy, "", BORN, 62, each) for each in means], weights


def cohorts_outgo(keys):
    outgo = reform_of(keys).outgo
    return sum(
        each.outgo(outgo.indexing[each.benefit.law])[
            BORN + AGE - 2026, each.cells.ages.tolist().index(AGE), 0
        ]
        for each in outgo.payments
        if each.cells.kind == "retired"
    )


@pytest.mark.parametrize("pair", [p for p in PAIRS if set(p) <= ON_ONE_EARNER], ids=" + ".join)
def test_a_cohort_gets_what_its_earners_do(pair):
    earners, weights = earners_of_the_cohort()
    changes = [LEVERS[key] for key in pair]
    comparison = Comparison(earners[0].economy, changes, CASE.loaded, CASE.loaded)
    benefits = [comparison.benefits(each, np.array([AGE]), in_january=True) for each in earners]
    current, reformed = weights @ np.array(benefits)[..., 0]
    # The earners claim at 62, so a flat increase is up to a quarter more of their benefit.
    tolerance = 0.02 if "flat_increase" in pair else 0.003
    assert cohorts_outgo(pair) / cohorts_outgo(()) == approx(reformed / current, abs=tolerance)
