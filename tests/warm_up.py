"""Compiles every kernel into the cache, two at a time: `python -m tests.warm_up`."""

from concurrent.futures import ProcessPoolExecutor

import flows
from schemas import Study


def plans():
    flows.plan("ieee33", Study(sops=1))
    flows.outages("ieee33", Study(max_switch_ops=1))
    flows.plan("ieee33", Study(sops=0, algorithm="annealing", compare={"evaluations": 10}))


def periods():
    flows.schedule("ieee33-day", Study(sops=0))
    flows.capacity("ieee33", Study(sops=0, reconfigure=False, capacity={"per_bus": True}))


if __name__ == "__main__":
    with ProcessPoolExecutor(2) as pool:
        for job in [pool.submit(plans), pool.submit(periods)]:
            job.result()
