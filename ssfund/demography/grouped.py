"""From figures in five-year groups to single ages. Arrays have the shape (sex, age)."""

import numpy as np

from ssfund.core.ledger import Array

from .cohorts import step_hazards
from .model import AGES, Mortality

_ALL_AGES = np.arange(AGES)
_WIDTH = 5
# The middle ages of the groups 0, 1-4, 5-9, ... 95-99. Those of 100 and over are mostly under 103.
_MIDDLES = np.r_[0, 2.5, np.arange(7, 100, _WIDTH), 101.5]


def single_rates(grouped: Array) -> Array:
    """Death rates by single age: log-linear between the groups' middles, and level after."""
    return np.exp([np.interp(_ALL_AGES, _MIDDLES, np.log(row)) for row in grouped])


def spread_oldest(people: Array, rates: Array, oldest: int) -> Array:
    """People, with all those from the age `oldest` spread as in a stationary population."""
    alive = np.exp(rates[:, oldest:] / 2 - np.cumsum(rates[:, oldest:], axis=1))
    shares = alive / alive.sum(axis=1, keepdims=True)
    return np.hstack([people[:, :oldest], people[:, oldest:].sum(axis=1, keepdims=True) * shares])


def single_ages(grouped: Array, rates: Array) -> Array:
    """People by single age, from a monotone cubic through the groups' running total.

    Each group keeps its total, and no age is negative. The last group is open. This is scipy's
    PCHIP but for its two ends; loading scipy would take longer than the whole command.
    """
    closed = grouped[:, :-1, None]
    below, above = np.hstack([closed[:, :1], closed]), grouped[..., None]
    slopes = 2 * below * above / np.maximum(below + above, 1e-300)
    part = np.linspace(0, 1, _WIDTH + 1)
    running = (
        closed * part**2 * (3 - 2 * part)
        + slopes[:, :-1] * part * (1 - part) ** 2
        - slopes[:, 1:] * part**2 * (1 - part)
    )
    oldest, people = _WIDTH * closed.shape[1], np.zeros((len(grouped), AGES))
    people[:, :oldest] = np.diff(running).reshape(len(grouped), oldest)
    people[:, oldest] = grouped[:, -1]
    return spread_oldest(people, rates, oldest)


def aged(people: Array, mortality: Mortality, start: int, end: int) -> Array:
    """The cohorts of the year `start` in the year `end`, earlier or later, with no migration.

    Ages that none of them has then are zero.
    """
    level, response = step_hazards(mortality)
    for year in range(start, end, 1 if end > start else -1):
        middle = year + np.sign(end - start) / 2
        k = mortality.drift[:, None] * (middle - mortality.year)
        survival = np.exp(-np.exp(level + response * k))[:, 1:]
        if end > start:
            people = np.pad(people[:, :-1] * survival, [(0, 0), (1, 0)])
        else:
            people = np.pad(people[:, 1:] / survival, [(0, 0), (0, 1)])
    return people


def people_in(year: int, counts: dict[int, Array], mortality: Mortality) -> Array:
    """People in a year up to the later of two counts.

    Between the counts, each cohort is a weighted mean of the two, each aged to that year.
    """
    (start, earlier), (end, later) = sorted(counts.items())
    born = year - _ALL_AGES
    weight = np.where(born > start, 1, max(year - start, 0) / (end - start))
    # The later count has too few of the oldest to tell their number years before.
    weight = np.where((end - born >= 100) & (year < end), 0, weight)
    forward, back = aged(earlier, mortality, start, year), aged(later, mortality, end, year)
    people: Array = (1 - weight) * forward + weight * back
    return people


def implied_migrants(counts: dict[int, Array], mortality: Mortality, below: int) -> Array:
    """Yearly net migrants: what deaths leave unexplained in each cohort between two counts.

    The counts are ten years apart. Each five-year cohort's migrants are spread evenly over its
    ages half way, and children under five take the next group's number. From the age `below` there
    are none, since errors in death rates then swamp them.
    """
    (start, earlier), (end, later) = sorted(counts.items())
    gained = (later - aged(earlier, mortality, start, end)) / (end - start)
    groups = gained[:, 2 * _WIDTH : below + _WIDTH].reshape(len(gained), -1, _WIDTH).mean(axis=2)
    migrants = np.zeros_like(later)
    migrants[:, :below] = np.repeat(np.hstack([groups[:, :1], groups]), _WIDTH, axis=1)
    return migrants
