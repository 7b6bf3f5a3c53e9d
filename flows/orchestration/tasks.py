"""The steps of the pipeline as Prefect tasks. `plan` and `verify` touch no file, so they run anywhere."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.client.schemas.objects import State, TaskRun

from adapters.inputs import locate
from adapters.store import Store
from flows import pipeline
from flows.orchestration.faults import RETRY_DELAYS_S, may_pass, wait_to_settle
from flows.orchestration.logs import say
from flows.pipeline import Job
from flows.study.id_lists import split_id_lists
from schemas import InputError, Run, Study

P = ParamSpec("P")
R = TypeVar("R")


class Parcel(Generic[R]):
    """An argument that Prefect does not search for futures, which takes seconds in a large grid.

    Its own `opaque` is a tuple, and Dask delivers it as a plain one.
    """

    def __init__(self, content: R) -> None:
        self.content = content


def _step(function: Callable[P, R]) -> Task[P, R]:
    """A task whose first parameter is `feeder`, the name that Prefect shows it under."""
    return task(
        task_run_name=f"{function.__name__} {{feeder}}",
        retries=len(RETRY_DELAYS_S),
        retry_delay_seconds=RETRY_DELAYS_S,
        retry_condition_fn=_should_retry,
        # The store is the only record, whatever the server's defaults are.
        cache_policy=NO_CACHE,
        persist_result=False,
    )(function)


def _should_retry(step: Task[..., Any], attempt: TaskRun, state: State[Any]) -> bool:
    if may_pass(state.data) and attempt.run_count <= step.retries:
        say(f"{state.data}. Trying again.", logging.WARNING, live=True)
        return True
    return False


@_step
def read(feeder: str, location: str, study: Study, force: bool) -> Job | Run:
    """Read a feeder. If nothing has changed since a stored run, give that run instead."""
    say(f"Reading {feeder}", live=True)
    path = locate(location)
    try:
        begun = pipeline.begin(location, study)
    except InputError:
        # A folder that is being filled lacks files.
        if not wait_to_settle(path, study.profiles):
            raise
        begun = pipeline.begin(location, study)
    if not force and (stored := _stored_equal(begun)):
        say(f"{feeder} has not changed since run {stored.run_id}.")
        return stored
    wait_to_settle(path, begun.study.profiles)
    return pipeline.read_input(begun)


@_step
def validate(feeder: str, parcel: Parcel[Job]) -> Job:
    """Check the study against the feeder."""
    job = pipeline.validate(parcel.content)
    for finding in job.run.outcome.findings:
        say(str(finding), logging.WARNING if finding.severity == "warning" else logging.INFO)
    return job


@_step
def plan(feeder: str, parcel: Parcel[Job]) -> Job:
    """Work out what the study's kind asks for."""
    _require_same_versions(parcel.content.run)
    say(f"Planning {feeder}", live=True)
    job = pipeline.search(parcel.content)
    say(f"Solved {job.run.outcome.evaluations:,} candidates in {job.run.outcome.search_seconds:.1f} s.")
    return job


@_step
def verify(feeder: str, parcel: Parcel[Job]) -> Run:
    """Have pandapower solve the result again."""
    _require_same_versions(parcel.content.run)
    say(f"Verifying {feeder} with pandapower", live=True)
    return pipeline.verify(parcel.content)


@_step
def publish(feeder: str, parcel: Parcel[Run]) -> Path | None:
    """Store a run, and give the path of its report if it has one."""
    run = parcel.content
    say(f"Storing {feeder}", live=True)
    say(f"Stored in {pipeline.publish(run)}")
    if run.status == "failed" or not run.study.serve.reports:
        return None
    try:
        return pipeline.write_report(run)
    except Exception as error:
        # The plan is verified and stored, and must not be called failed for want of a page.
        say(f"Run {run.run_id} is stored, but has no report: {error}", logging.WARNING, live=True)
        return None


def _stored_equal(begun: Run) -> Run | None:
    """The feeder's last run, if it can be read and would come out the same. After a failure there is none."""
    store = Store(begun.study.store)
    history = store.history(begun.study.name, begun.feeder_path, begun.input_hash)
    if not history or history[0][1] == "failed":
        return None
    try:
        stored = store.load(history[0][0])
    except InputError as error:
        if error.findings[0].code == "newer_format":
            raise
        say(f"{begun.feeder_name} is planned again. {error}", logging.WARNING, live=True)
        return None
    if stored.feeder is not None:
        # As reading would, which the stored run's settings have been through.
        begun = begun.model_copy(update={"study": split_id_lists(begun.study, stored.feeder)})
    interrupted = stored.outcome.stopped_early and stored.study.time_limit_s is None
    if interrupted or pipeline.fingerprint(stored) != pipeline.fingerprint(begun):
        return None
    # The study differs only in paths, and the site may have been moved.
    return stored.model_copy(update={"study": begun.study, "feeder_path": begun.feeder_path})


def _require_same_versions(run: Run) -> None:
    """A run records the versions of the machine that began it, which must be those that plan it."""
    others = [
        f"{name} {here}, not {run.versions[name]}"
        for name, here in pipeline.versions().items()
        if here != run.versions[name]
    ]
    if others:
        cause = f"A Dask worker has {'; '.join(others)}."
        raise InputError.of("worker_versions", cause, "Install the same versions on every machine.")
