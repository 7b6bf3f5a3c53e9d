"""Searches side by side on a Dask cluster.

Dask repeats the work of a worker that dies. Workers store nothing, so nothing is stored twice.
"""

import logging
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from itertools import islice
from typing import Any

from distributed import Future, as_completed
from distributed.client import ClosedClientError
from distributed.comm.addressing import get_address_host_port
from prefect import Task
from prefect.futures import PrefectFuture
from prefect_dask import DaskTaskRunner

from flows.orchestration import switch_off_analytics, tasks
from flows.orchestration.errors import ServiceError
from flows.orchestration.local import Planned
from flows.orchestration.logs import say
from flows.orchestration.tasks import Parcel
from flows.pipeline import Job
from schemas import InputError

# Enough that no worker waits while this process reads, and few enough that a fleet never fills its memory.
_JOBS_PER_THREAD = 2
_LEAST_JOBS = 4


def plan_on_dask(jobs: Iterator[Job], address: str) -> Generator[Planned, None, None]:
    """Plan and verify each job, and give the results as they come."""
    _require_address(address)
    say(f"Planning on the Dask cluster at {address}", live=True)
    try:
        with DaskTaskRunner(address=address) as runner:
            _greet(runner, address)
            yield from _keep_busy(runner, jobs)
    except (OSError, CancelledError, ClosedClientError) as error:
        fix = "Start it or correct serve.dask_scheduler. The runs that were stored are kept."
        raise ServiceError(f"The Dask scheduler at {address} does not answer", fix) from error


def _require_address(address: str) -> None:
    try:
        get_address_host_port(address, strict=False)
    except (ValueError, NotImplementedError):
        cause, fix = f"{address!r} is no address.", "Write one such as tcp://127.0.0.1:8786."
        raise InputError.of("bad_setting", cause, fix, column="serve.dask_scheduler") from None


def _greet(runner: DaskTaskRunner, address: str) -> None:
    """Reach every process of the cluster before the first task makes it import Prefect."""
    try:
        runner.client.run_on_scheduler(switch_off_analytics)
        answers = runner.client.run(switch_off_analytics, on_error="return")
    except ImportError as error:
        answers = {address: error}
    if lacking := [place for place, answer in answers.items() if isinstance(answer, ImportError)]:
        fix = "Install it for the scheduler and each worker, and start them where no other `flows` hides it."
        raise ServiceError(f"The Dask process at {lacking[0]} cannot import hsop", fix)
    if not answers:
        say(f"The Dask cluster at {address} has no worker yet. Waiting.", logging.WARNING, live=True)


def _keep_busy(runner: DaskTaskRunner, jobs: Iterator[Job]) -> Iterator[Planned]:
    pending: dict[Future, tuple[Job, PrefectFuture[Any]]] = {}
    finished = as_completed(loop=runner.client.loop)

    def submit(step: Task[..., Any], job: Job) -> None:
        future = runner.submit(step, {"feeder": job.run.feeder_name, "parcel": Parcel(job)})
        pending[future.wrapped_future] = job, future
        finished.add(future.wrapped_future)

    while True:
        room = max(_LEAST_JOBS, _JOBS_PER_THREAD * sum(runner.client.nthreads().values()))
        for job in islice(jobs, max(room - len(pending), 0)):
            submit(tasks.plan, job)
        if not pending:
            return
        job, future = pending.pop(next(finished))
        try:
            result = future.result()
        except CancelledError:
            raise
        except Exception as error:
            yield Planned.failure(job.run, error)
        else:
            if isinstance(result, Job):
                submit(tasks.verify, result)
            else:
                yield Planned(result)
