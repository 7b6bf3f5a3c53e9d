"""Compiles every kernel into the cache, two at a time: `python -m tests.warm_up`."""

from concurrent.futures import ProcessPoolExecutor

import flows
import hsop
from schemas import Study
from tests.engine.controlled_grids import with_controls
from tests.engine.grids import profiles_of, random_grid


def plans():
    flows.plan("ieee33", Study(sops=1))
    flows.outages("ieee33", Study(max_switch_ops=1))
    flows.plan("ieee33", Study(sops=0, algorithm="annealing", compare={"evaluations": 10}))


def periods():
    flows.schedule("ieee33-day", Study(sops=0))
    flows.capacity("ieee33", Study(sops=0, reconfigure=False, capacity={"per_bus": True}))
    # Each part is compiled when a run first reaches it, and these grids reach all that controls have.
    for seed in range(6):
        feeder = with_controls(random_grid(seed), seed, share=1.0)
        hsop.solve(feeder, Study(kind="schedule", sops=1, iterations=1), profiles_of(feeder, [0.5, 1.0]))
        hsop.solve(random_grid(seed), Study(sops=0, iterations=1), profiles_of(random_grid(seed), [0.5, 1.0]))


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for job in [pool.submit(plans), pool.submit(periods)]:
            job.result()
