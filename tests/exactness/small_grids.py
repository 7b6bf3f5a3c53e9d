"""Seeded grids of up to 15 buses, each with a study and a few periods."""

import random
from datetime import UTC, datetime, timedelta

import numpy as np

from schemas.profiles import Profiles
from tests.engine.grids import Sketch

PERIODS, HOURS_EACH = 6, 8.0
OPERATION_LIMITS = (
    {},
    {"max_switch_ops": 4},
    {"schedule": {"max_ops_per_day": 2}},
    {"schedule": {"max_ops_per_switch": 1}},
    {"schedule": {"max_ops_per_switch": 2}},
    {"schedule": {"min_hours_between": 2 * HOURS_EACH}},
    {"schedule": {"cost_per_op": 1.5}},
)


def small_grid(seed):
    """A feeder, and the settings of its study."""
    rng, grid = random.Random(seed), Sketch()
    roots = [_infeed(grid, rng, f"s{number}") for number in range(rng.choice((1, 1, 2, 2, 3)))]
    buses, pairs = list(roots), set()

    def join(one, other, **fields):
        pairs.add(frozenset((one, other)))
        rating = rng.choice((None, None, rng.uniform(60, 160), 300))
        return grid.line(one, other, rng.uniform(0.5, 3.5), max_i_a=rating, **fields)

    lines, size = [], rng.randint(4, 9)
    for number in range(size):
        bus = grid.load(f"b{number}", rng.uniform(100, 900))
        if rng.random() < 0.2:
            grid.load(bus, rng.uniform(300, 2500), "generators")
        above = roots[number] if number < len(roots) else rng.choice(buses[-4:])
        dead = number >= size - 2 and rng.random() < 0.12
        lines.append(join(above, bus, closed=not dead, switchable=dead or rng.random() < 0.85))
        buses.append(bus)
    for _ in range(rng.randint(1, 3)):
        one, other = rng.sample(buses, 2)
        if frozenset((one, other)) not in pairs and not {one, other} <= set(roots):
            lines.append(join(one, other, closed=rng.random() < 0.12))
    switching = rng.choice(
        ({}, {}, {}, {"never_parallel": [rng.choice(lines)]}, {"max_loading_percent": 100})
    )
    scope = {"locked": [rng.choice(lines)] if rng.random() < 0.25 else []}
    return grid.feeder(), {"sops": 0, "threads": 1, "seed": seed, "switching": switching, "scope": scope}


def _infeed(grid, rng, busbar):
    if rng.random() < 0.6:
        return grid.source(busbar, vm_pu=rng.choice((1.0, 1.0, 1.02)), va_degree=rng.choice((0, 0, 0, 3)))
    high = grid.source(grid.bus(f"{busbar}.hv", 110.0))
    fields = {"shift_degree": rng.choice((0, 0, 0, 30)), "iron_loss_kw": 0, "magnetising_kvar": 0}
    grid.transformer(high, busbar, rng.choice((4.0, 10.0)), to_tap_ratio=1.02, **fields)
    return busbar


def small_profiles(feeder, seed):
    """Each load and generator has a series of its own, over two days."""
    injections = (*feeder.loads, *feeder.generators)
    series = np.arange(len(injections))
    return Profiles(
        times=tuple(
            datetime(2026, 1, 5, tzinfo=UTC) + timedelta(hours=HOURS_EACH * at) for at in range(PERIODS)
        ),
        hours=np.full(PERIODS, HOURS_EACH),
        values=np.random.default_rng(seed).uniform(0.05, 1.3, (PERIODS, len(injections))),
        p_series=series,
        q_series=series,
        p_scale_kw=np.array([each.p_kw for each in injections]),
        q_scale_kvar=np.array([each.q_kvar for each in injections]),
    )
