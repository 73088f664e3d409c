"""Amortization by a level percent of a growing payroll: Nesbitt et al. 1995, appendix."""

import math

import numpy as np

from ssfund.core.errors import SsfundError, number, whole
from ssfund.core.ledger import Array, Ledger, annuity_due
from ssfund.core.projection import MAX_AMOUNT
from ssfund.core.remarks import routine
from ssfund.core.result import Result, fraction_warnings, result

MAX_TERM = 500


def longest_term(force: float, growth: float) -> int | None:
    """The longest term whose first payment covers interest (A7), or None if every term does.

    That is the largest m with ä(m) ≤ 1/d, where ä is at δ − τ and d at δ. Forces are fractions.
    """
    if force <= 0 or growth <= 0:
        return None
    d, net = -math.expm1(-force), force - growth
    room = math.expm1(-net) / d
    if room <= -1:  # growth is too small to tell from zero
        return None
    bound = 1 / d if net == 0 else -math.log1p(room) / net
    return math.floor(bound + 1e-9) if bound < 1e15 else None


def amortize(
    m: int,
    moving: bool,
    interest: float,
    growth: float,
    obligation: float,
    payroll: float,
    years: int | None,
    new_obligation: float,
    obligation_growth: float | None,
) -> Result:
    """Payments and principal by year. Rates are forces in percent."""
    m = whole("--m", m, 1, MAX_TERM)
    force = number("--interest", interest, -25, 25) / 100
    tau = number("--growth", growth, -25, 25) / 100
    gamma = tau
    if obligation_growth is not None:
        gamma = number("--obligation-growth", obligation_growth, -25, 25) / 100
    number("--obligation", obligation, 0, MAX_AMOUNT)
    number("--payroll", payroll, 1 / MAX_AMOUNT, MAX_AMOUNT)
    number("--new-obligation", new_obligation, 0, MAX_AMOUNT)
    if obligation_growth is not None and not new_obligation:
        raise SsfundError(
            "needs a stream to grow; give --new-obligation too", about="--obligation-growth"
        )
    if years is None:
        years = min(2 * m, MAX_TERM) if moving or new_obligation else m
    count = whole("--years", years, 1, MAX_TERM)

    elapsed = np.arange(count)
    added = np.where(elapsed > 0, new_obligation * np.exp(gamma * elapsed), 0.0)
    arising = added + np.where(elapsed == 0, obligation, 0.0)
    # Both kinds of term are linear in the obligation, so a stream is a sum of delayed copies.
    principal, payment = (
        np.convolve(arising, response)[:count] for response in _unit(m, moving, force, tau, count)
    )
    closing = np.convolve(arising, _unit(m, moving, force, tau, count + 1)[0][1:])[:count]
    paid = Ledger.at_force(interest, count).at_year_end(payment)
    payrolls = payroll * np.exp(tau * elapsed)
    longest = longest_term(force, tau)
    limit, outcome = _limit(m, moving, force, tau, gamma, new_obligation / payroll)
    return result(
        {
            "year": elapsed + 1,
            "payroll": payrolls,
            "new_obligation": added,
            "principal_start": principal,
            "rate": 100 * payment / payrolls,
            "payment": payment,
            "payment_at_year_end": paid,
            "interest": principal * math.expm1(force),
            "principal_end": closing,
            "principal_end_constant": closing / np.exp(tau * (elapsed + 1)),
            "longest_term": longest,
            "limit_rate": limit,
        },
        subtitle=f"{'moving' if moving else 'fixed'} term, m = {m}; forces: interest "
        f"{interest:g}%, payroll growth {growth:g}%",
        findings=[
            "The first payment covers interest for any term."
            if longest is None
            else f"The first payment covers interest for terms up to m = {longest}.",
            outcome,
        ],
        notes=[routine("Constant dollars are deflated by payroll growth, as in the paper.")],
        warnings=fraction_warnings(interest=interest, growth=growth),
        whole=["longest_term"],
    )


def _unit(m: int, moving: bool, force: float, tau: float, count: int) -> tuple[Array, Array]:
    """Opening principal and mid-year payment, by year, for an obligation of 1 (A2, A4, A12)."""
    elapsed, annuity = np.arange(count), annuity_due(force - tau, m)
    if moving:
        left = (annuity_due(force - tau, m - 1) / annuity) ** elapsed  # A13
        paying = left
    else:
        left = np.array([annuity_due(force - tau, max(m - j, 0)) for j in range(count)]) / annuity
        paying = (elapsed < m).astype(float)
    scale = np.exp(tau * elapsed)
    return scale * left, scale * paying * math.exp(force / 2) / annuity


def _limit(
    m: int, moving: bool, force: float, tau: float, gamma: float, stream: float
) -> tuple[float, str]:
    """Where the rate goes in the long run, as a number and in words."""
    if not stream:
        if moving and m > 1:
            return 0.0, "The rate falls towards zero, but the obligation is never paid off."
        return 0.0, f"The obligation is paid off in year {m}."
    if gamma > tau:
        return math.nan, "New obligations outgrow payroll, so the rate never settles."
    if gamma < tau:
        return 0.0, "Payroll outgrows new obligations, so the rate settles at zero."
    annuity = annuity_due(force - tau, m)
    # In payroll units: m layers at once, or the geometric sum 1 / (1 − ä(m−1)/ä(m)).
    layers = annuity * math.exp((force - tau) * (m - 1)) if moving else m
    limit = 100 * stream * layers * math.exp(force / 2) / annuity
    return limit, f"New obligations keep pace with payroll, so the rate settles at {limit:.4g}%."
