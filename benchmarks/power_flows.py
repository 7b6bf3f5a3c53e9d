"""Power flows beside power-grid-model's: of changing topologies, and of one topology over a year."""

import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from unittest.mock import patch

import numpy as np

from benchmarks.cases import available, load
from benchmarks.measuring import Result, in_fresh_process, side_by_side
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, take
from hsop.model.problem import compile_problem
from hsop.solver import POWER_FLOW, Evaluator, Horizon, radial_states
from schemas import Feeder, Study
from schemas.profiles import Profiles

FLOW_FEEDERS = ("ieee33", "ieee69", "ieee118", "ramirez417", "sweden533", "reds880")
NODES_IN_A_BATCH = 200_000
EXCHANGES = 3
HOURS, LOAD_SHAPES = 8760, 24
TOLERANCE = POWER_FLOW[0].flow_tolerance
ONE_THREAD = Study(sops=0, threads=1)


def changed_topologies(evaluator: Evaluator) -> Candidate:
    """Radial networks that have a solution, each a few random exchanges from the grid as it stands."""
    problem, rng = evaluator.problem, np.random.default_rng(0)
    given = problem.grid.given_closed[problem.scope.movable]
    keys = rng.random((NODES_IN_A_BATCH // len(problem.grid.nodes), len(given))) + ~given
    for row in keys:
        row[rng.choice(np.flatnonzero(~given), EXCHANGES, replace=False)] = -1
    population = radial_states(problem, keys)
    scores = evaluator.score(population, POWER_FLOW)
    return take(population, scores["converged"] & (scores["vmin"] > 0.7))


def year_of(feeder: Feeder) -> Profiles:
    """Hourly load between a fifth of the stated one and all of it. Each load has one of two dozen shapes."""
    rng, hours, parts = (
        np.random.default_rng(0),
        np.arange(HOURS)[:, None],
        (*feeder.loads, *feeder.generators),
    )
    daily = np.sin(2 * np.pi * (hours / 24 + rng.uniform(0, 0.3, LOAD_SHAPES)))
    values = 0.6 + 0.2 * daily + 0.1 * np.cos(2 * np.pi * hours / HOURS) + rng.uniform(-0.1, 0.1, daily.shape)
    times = tuple(datetime(2025, 1, 1, tzinfo=UTC) + timedelta(hours=hour) for hour in range(HOURS))
    series, scales = rng.integers(0, LOAD_SHAPES, len(parts)), np.array([(p.p_kw, p.q_kvar) for p in parts]).T
    return Profiles(times, np.ones(HOURS), values, series, series, *scales)


def _beside_peer(
    measure: str, own: Callable[[], Array], peer: Callable[[str], Array], target: int, rounds: int
) -> Result:
    from benchmarks.peers.pgm import METHODS

    np.testing.assert_allclose(own()["vmin"], peer(METHODS[0]), atol=1e-6)
    own_s, *peers_s = side_by_side(
        own, *(partial(peer, method) for method in METHODS), rounds=rounds, clock=time.process_time
    )
    ratio, each_us = min(peers_s) / own_s, 1e6 * own_s / len(own())
    measured = f"{ratio:.0f} times as fast ({each_us:.2f} µs each)"
    return Result(f"{measure}, beside power-grid-model", measured, str(target), ratio >= target)


def power_flows() -> Iterator[Result]:
    from benchmarks.peers.pgm import batch_solver

    for name in filter(available, FLOW_FEEDERS):
        evaluator = Evaluator(compile_problem(load(name), ONE_THREAD))
        population = changed_topologies(evaluator)
        peer = batch_solver(load(name), population.closed, TOLERANCE)
        yield _beside_peer(
            f"Topologies of `{name}`", partial(evaluator.score, population, POWER_FLOW), peer, 35, rounds=9
        )


def _solve_year(horizon: Horizon) -> Array:
    return horizon.solve(
        horizon.problem.as_given(), np.zeros(HOURS, int), np.arange(HOURS), POWER_FLOW
    ).figures


def year() -> Iterator[Result]:
    from benchmarks.peers.pgm import series_solver

    for name in filter(available, FLOW_FEEDERS):
        feeder, profiles = load(name), year_of(load(name))
        own = partial(_solve_year, Horizon(compile_problem(feeder, ONE_THREAD, profiles), profiles))
        yield _beside_peer(
            f"A year of `{name}`", own, series_solver(feeder, profiles, TOLERANCE), 40, rounds=3
        )
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, NUMBA_CACHE_DIR=folder):
        packed, scalar = in_fresh_process(_count_instructions)
    measured = f"{packed} on whole vectors, {scalar} on single numbers"
    yield Result("Multiply-adds and divisions in the year's assembly", measured, "Most", packed > scalar)


def _count_instructions() -> tuple[int, int]:
    """In x86's names. It needs an empty cache, since numba shows no assembly of what it has loaded."""
    from hsop.solver.kernels.lanes import score_runs

    feeder = load("ieee33")
    _solve_year(Horizon(compile_problem(feeder, ONE_THREAD), year_of(feeder)))
    text = score_runs.inspect_asm(score_runs.signatures[0])
    packed, scalar = (
        len(re.findall(rf"v(?:fn?m(?:add|sub)\d+|div){kind}", text)) for kind in (r"pd.*%[yz]mm", "sd")
    )
    return packed, scalar
