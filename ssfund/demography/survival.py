"""Survival on many paths at once, as a small matrix product.

A step's survival at an age is exp(−exp(level + response · k)), and k is one number for each path.
Over a block's range of k that is a short Chebyshev series, whose terms all ages share.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ssfund.core.ledger import Array

_NODES = chebpts1(24)
_TO_SERIES = chebvander(_NODES, len(_NODES) - 1) * np.r_[1, [2] * (len(_NODES) - 1)] / len(_NODES)
# The terms left out add up to less than float32's step at 1. A series that needs many more than
# half the nodes may not have converged on them, and saves little.
_TOLERANCE, _MOST_TERMS = 1e-7, 16


def exact(level: Array, response: Array, k: Array) -> Array:
    """Survival, with the shape (age, value of k)."""
    with np.errstate(over="ignore"):  # a hazard that overflows leaves no survivor, rightly
        survival: Array = np.exp(-np.exp(level[:, None] + response[:, None] * k))
    return survival


def by_step(
    level: Array, response: Array, k: Array, staying: Array | None = None
) -> Callable[[int, Array], object]:
    """A function that writes one step's survival, by age and path, into a float32 array.

    `k` has the shape (step, path). `staying` is a factor on survival, by step and age.
    """
    factors = (np.ones((len(k), 1)) if staying is None else staying)[..., None]
    low, high = k.min(), k.max()
    middle, radius = (low + high) / 2, (high - low) / 2 or 1.0
    series = exact(level, response, middle + radius * _NODES) @ _TO_SERIES
    tails = np.abs(series[:, ::-1]).cumsum(axis=1).max(axis=0)
    count = max(2, int((tails > _TOLERANCE).sum()))
    if count > _MOST_TERMS:
        return lambda step, out: np.copyto(out, exact(level, response, k[step]) * factors[step])

    # The small terms come first, so that float32 rounds their sum once and not at each addition.
    stored = np.empty((count, *k.shape), np.float32)
    terms = stored[::-1]
    terms[0], terms[1] = 1, (k - middle) / radius
    twice = 2 * terms[1]
    for order in range(2, count):
        np.multiply(twice, terms[order - 1], out=terms[order])
        terms[order] -= terms[order - 2]
    weights = np.ascontiguousarray(series[:, count - 1 :: -1], np.float32)
    if staying is None:
        return lambda step, out: np.matmul(weights, stored[:, step], out=out)
    each = weights * factors.astype(np.float32)
    return lambda step, out: np.matmul(each[step], stored[:, step], out=out)
