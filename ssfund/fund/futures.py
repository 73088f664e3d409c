"""Run random futures of a projection, block by block, and keep only what a table needs."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from ssfund.core.errors import SsfundError, number, whole
from ssfund.core.ledger import Array, Ledger
from ssfund.core.projection import Projection, changed_in
from ssfund.demography.cohorts import Drivers, drivers_for
from ssfund.demography.model import Assumptions, PopulationModel
from ssfund.demography.paths import BLOCK, BlockProjector, draw

from .accounts import Accounts

SEED = 2026
MAX_PATHS = 1_000_000
MAX_YEARS = 300
# Half of the work takes turns, so more threads add nothing.
_DEFAULT_WORKERS = 2

Progress = Callable[[int, int], None]
Measure = Callable[[Accounts], dict[str, Array]]


@dataclass(frozen=True)
class Futures:
    """The random futures around a projection. `volatility` scales every standard deviation.

    `response` gives the factor by which indexed benefits move outgo on each path. If it
    `follows_heads`, each path counts its workers and pensioners. `benefit_level` is then
    central outgo in percent of that which current law schedules.
    """

    projection: Projection
    model: PopulationModel
    assumptions: Assumptions
    paths: int
    seed: int
    workers: int | None = None
    volatility: float = 1.0
    progress: Progress | None = None
    response: Callable[[Drivers], Array] | None = None
    follows_heads: bool = False
    benefit_level: Array | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "paths", whole("--paths", self.paths, 1, MAX_PATHS))
        object.__setattr__(self, "seed", whole("--seed", self.seed, 0, 2**53))
        if len(self.projection) > MAX_YEARS:
            name = self.projection.name
            raise SsfundError(
                f"{name} is longer than the {MAX_YEARS} years that random futures run"
            )
        number("--volatility", self.volatility, 0, 3)
        if self.workers is not None:
            whole("--workers", self.workers, 1, 256)

    def describe(self) -> str:
        """The settings."""
        scaled = "" if self.volatility == 1 else f"; volatility × {self.volatility:g}"
        trend = "Lee-Carter mortality; " if self.assumptions.mortality == "lee-carter" else ""
        return f"{trend}seed {self.seed}{scaled}"

    def run(
        self,
        measure: Measure,
        fixed_interest: bool = False,
        level_in: int | None = None,
        with_indexing: bool = False,
    ) -> dict[str, Array]:
        """Apply `measure` to each block's accounts, and join its arrays along the first axis.

        Where benefits follow the path, it adds their "benefit_level" in the year at `level_in`.
        `with_indexing` has the accounts carry how far that moves them in every year.
        """
        projection, model, count = self.projection, self.model, len(self.projection)
        central, drivers = Accounts.of(projection), drivers_for(model, self.assumptions, count)
        held = changed_in(projection)
        risk = held.equity_risk * self.volatility
        gain = _gain_from_risk(held.equities / (100 + projection.interest_rate), risk)
        # The population step is thousands of short calls, and threads that share it only fight
        # for the interpreter. So one runs it while the others draw and do the accounts.
        projector, turn = BlockProjector(model, count, self.follows_heads), threading.Lock()
        # Once it has freed an array this large, glibc keeps a block's memory for the next block.
        # Otherwise page faults take a fifth of the time.
        np.empty(24 * 2**20, np.uint8)

        def run_block(block: int) -> dict[str, Array]:
            random, interest = draw(model, drivers, self.seed, block, self.volatility)
            kept = min(BLOCK, self.paths - block * BLOCK)
            with turn:
                payroll, outgo = projector.flows(random)
                random = replace(random, heads=projector.heads())
            levels, indexing = {}, None
            if self.response is not None:
                response = np.broadcast_to(self.response(random), outgo.shape)
                outgo *= response
                if with_indexing:
                    indexing = response.T[:kept] / response[:, BLOCK]
                if self.benefit_level is not None and level_in is not None:
                    moved = response[level_in, :kept] / response[level_in, BLOCK]
                    levels["benefit_level"] = self.benefit_level[level_in] * moved
            # The central path comes through the same float32 arithmetic, so its rounding cancels.
            payroll, outgo = (flow.T[:kept] / flow[:, BLOCK] for flow in (payroll, outgo))
            rates = (100 + projection.interest_rate - held.equities) * interest.T[:kept] - 100
            if held.equities.any():
                shocks = _equity_shocks(self.seed, block, count)[:kept]
                rates = (100 + rates + held.equities * np.exp(risk * shocks)) / gain - 100
            subsidy = central.subsidy * outgo
            accounts = replace(
                central,
                ledger=central.ledger if fixed_interest else Ledger(rates),
                payroll=central.payroll * payroll,
                payroll_tax=central.payroll_tax * payroll,
                other_income=(central.other_income - central.subsidy) * payroll + subsidy,
                subsidy=subsidy,
                tax_base=central.tax_base * payroll,
                outgo=central.outgo * outgo,
                benefit_tax=central.benefit_tax * outgo,
                indexing=indexing,
            )
            return measure(accounts) | levels

        joined: dict[str, Array] = {}
        workers = self.workers or min(os.cpu_count() or 1, _DEFAULT_WORKERS)
        with closing(_in_order(run_block, -(-self.paths // BLOCK), workers)) as parts:
            for block, part in enumerate(parts):
                for name, values in part.items():
                    if not block:
                        joined[name] = np.empty((self.paths, *values.shape[1:]), values.dtype)
                    joined[name][block * BLOCK : (block + 1) * BLOCK] = values
                if self.progress is not None:
                    self.progress(min((block + 1) * BLOCK, self.paths), self.paths)
        return joined


def _gain_from_risk(share: Array, risk: float) -> Array:
    """By year, the factor by which risk alone would speed the whole fund's median growth.

    exp(E[ln(1 − w + w · e^(σZ))])

    w is the `share` of the year-end fund that comes from equities, σ their `risk` and Z a standard
    normal. A fund that is rebalanced each year grows faster than the mix of its parts' medians.
    Dividing by this factor keeps its median on the yield that `solvency` uses.
    """
    if not share.any():
        return np.ones(len(share))
    points, weights = np.polynomial.hermite_e.hermegauss(31)
    growth = 1 + share[:, None] * np.expm1(risk * points)
    factor: Array = np.exp(np.log(growth) @ weights / weights.sum())
    return factor


def _equity_shocks(seed: int, block: int, count: int) -> Array:
    """By path and year. They have their own stream, so a seed's other draws stay the same."""
    generator = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(block, 1)))
    return generator.standard_normal((count, BLOCK)).T


def _in_order(
    work: Callable[[int], dict[str, Array]], count: int, workers: int
) -> Generator[dict[str, Array], None, None]:
    """Each block's result. Few run ahead, and this thread takes over if no other can start."""
    done, pool = 0, ThreadPoolExecutor(workers)
    running: deque[Future[dict[str, Array]]] = deque()
    try:
        for block in range(count if min(workers, count) > 1 else 0):
            try:
                running.append(pool.submit(work, block))
            except RuntimeError:
                break
            if len(running) > 2 * workers:
                yield running.popleft().result()
                done += 1
        for future in running:
            yield future.result()
        yield from map(work, range(done + len(running), count))
    finally:
        pool.shutdown(cancel_futures=True)
