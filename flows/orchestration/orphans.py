"""Runs that Prefect believes to be going on, though their process has gone.

A run locks a mark in its store. The system frees the lock however the process ends, and a run that ends in
order removes its mark, so a free mark is that of a run that was killed.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import UUID

from filelock import FileLock, Timeout
from prefect.client.orchestration import PrefectClient
from prefect.client.schemas.filters import FlowRunFilter, TaskRunFilter
from prefect.client.schemas.objects import FlowRun
from prefect.exceptions import ObjectNotFound
from prefect.states import Crashed

from schemas import Study

UNDER_WAY = {"state": {"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}}}
GONE = "Its process has gone without a word, as after a power cut or a kill. What it had stored is kept."
_FOLDER = ".studies"


def study_lock(study: Study) -> FileLock:
    """Held by the run that looks for changes to a study's feeders."""
    name = hashlib.sha256(str(study.name).encode()).hexdigest()[:16]
    return FileLock(study.store / _FOLDER / f"{name}.lock")


@contextmanager
def marked_alive(store: Path, flow_run_id: UUID | str) -> Iterator[None]:
    """Show that a run has a process, for as long as this lasts."""
    mark = _mark(store, flow_run_id)
    with _owning(mark, wait_s=-1):
        mark.touch()
        yield


def may_be_alive(study: Study, flow_run_id: UUID) -> bool:
    """Whether a run has a mark, or the study's lock is held by a run that has none, as in release 1.0."""
    if _mark(study.store, flow_run_id).exists():
        return True
    if any((study.store / _FOLDER).glob("*.running")):
        return False
    try:
        with study_lock(study).acquire(blocking=False):
            return False
    except Timeout:
        return True


async def crash_killed_runs(client: PrefectClient, store: Path) -> list[FlowRun]:
    """Set each run that has left a free mark to Crashed, and give those runs."""
    crashed = []
    for mark in (store / _FOLDER).glob("*.running"):
        with suppress(Timeout, ValueError, ObjectNotFound), _owning(mark, wait_s=0):
            if mark.exists():
                run = await client.read_flow_run(UUID(mark.stem))
                if run.state and not run.state.is_final():
                    await crash(client, run)
                    crashed.append(run)
    return crashed


async def crash(client: PrefectClient, run: FlowRun) -> None:
    """Set a run and its unfinished tasks to Crashed."""
    await client.set_flow_run_state(run.id, Crashed(message=GONE), force=True)
    for task in await client.read_task_runs(
        flow_run_filter=FlowRunFilter.model_validate({"id": {"any_": [run.id]}}),
        task_run_filter=TaskRunFilter.model_validate(UNDER_WAY),
    ):
        await client.set_task_run_state(task.id, Crashed(message=GONE), force=True)


def _mark(store: Path, flow_run_id: UUID | str) -> Path:
    return store / _FOLDER / f"{flow_run_id}.running"


@contextmanager
def _owning(mark: Path, wait_s: float) -> Iterator[None]:
    lock = mark.with_suffix(".lock")
    with FileLock(lock, timeout=wait_s):
        try:
            yield
        finally:
            for file in (mark, lock):
                with suppress(OSError):
                    file.unlink()
