"""Searches side by side on a Dask cluster.

Dask repeats the work of a worker that dies. Workers store nothing, so nothing is stored twice.
"""

import logging
import time
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, Future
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
_LOOK_S = 1.0
_ANSWER_S = 60.0


def plan_on_dask(jobs: Iterator[Job], address: str, worker_wait_s: float) -> Generator[Planned, None, None]:
    """Plan and verify each job, and give the results as they come."""
    _require_address(address)
    say(f"Planning on the Dask cluster at {address}", live=True)
    try:
        with DaskTaskRunner(address=address) as runner:
            _greet(runner, address)
            yield from _keep_busy(runner, jobs, _Workforce(runner.client, address, worker_wait_s))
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


class _Workforce:
    """The cluster's workers. Dask would wait for one for ever, and in silence."""

    def __init__(self, client: Client, address: str, wait_s: float) -> None:
        self._client, self._address, self._wait_s = client, address, wait_s
        self._none_since: float | None = None

    def threads(self, needed: bool) -> int:
        """How many they have. While they are `needed`, having none is a warning, and at last an error."""
        threads = sum(self._client.nthreads(callback_timeout=_ANSWER_S).values())
        cluster = f"The Dask cluster at {self._address}"
        if threads or not needed:
            if self._none_since is not None:
                say(f"{cluster} has a worker.", live=True)
            self._none_since = None
        elif self._none_since is None:
            self._none_since = time.monotonic()
            say(f"{cluster} has no worker. Waiting up to {self._wait_s:g} s.", logging.WARNING, live=True)
        elif time.monotonic() - self._none_since >= self._wait_s:
            fix = "Start one, or raise serve.worker_wait_s. The runs that were stored are kept."
            raise ServiceError(f"{cluster} has had no worker for {self._wait_s:g} s", fix)
        return threads


def _keep_busy(runner: DaskTaskRunner, jobs: Iterator[Job], workforce: _Workforce) -> Iterator[Planned]:
    pending: dict[Future, tuple[Job, PrefectFuture[Any]]] = {}
    finished: SimpleQueue[Future] = SimpleQueue()

    def submit(step: Task[..., Any], job: Job) -> None:
        future = runner.submit(step, {"feeder": job.run.feeder_name, "parcel": Parcel(job)})
        pending[future.wrapped_future] = job, future
        future.wrapped_future.add_done_callback(finished.put)

    while True:
        room = max(_LEAST_JOBS, _JOBS_PER_THREAD * workforce.threads(needed=bool(pending)))
        for job in islice(jobs, max(room - len(pending), 0)):
            submit(tasks.plan, job)
        if not pending:
            return
        try:
            job, future = pending.pop(finished.get(timeout=_LOOK_S))
        except Empty:
            continue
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
