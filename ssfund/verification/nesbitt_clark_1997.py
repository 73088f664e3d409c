"""Nesbitt and Clark 1997."""

from ssfund.engines.stepwise import interest_test

from .figures import Figures, Projections, example_inputs


def figures(_: Projections) -> Figures:
    """The interest test of section 1.1."""
    contribution, interest = interest_test(**example_inputs("nesbitt-clark-1997"))
    return {
        ("1.1", "1995", "first_contribution"): contribution,
        ("1.1", "1995", "interest_on_obligation"): interest,
    }
