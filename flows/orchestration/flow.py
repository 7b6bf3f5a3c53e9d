"""The flow: each feeder of a study, from reading to publishing."""

import hashlib
import logging
from collections.abc import Generator, Iterator
from contextlib import closing, nullcontext
from typing import Any

from filelock import FileLock, Timeout
from prefect import flow
from prefect.artifacts import create_markdown_artifact
from prefect.client.schemas.objects import State
from prefect.states import Cancelled, Completed, Failed
from prefect.utilities.annotations import quote

from flows import pipeline
from flows.orchestration import tasks
from flows.orchestration.fleet import Entry, Fleet
from flows.orchestration.local import Planned, plan_here
from flows.orchestration.logs import say
from flows.orchestration.studies import load_runnable
from flows.orchestration.tasks import Parcel
from flows.pipeline import Job
from flows.study.file import feeder_locations
from flows.summary.blocks import Line
from flows.summary.markdown import to_markdown
from schemas import Run, Study

_MOST_ERRORS_IN_ARTIFACT = 200


@flow(name="hsop", persist_result=False)
def run_study(study_file: str, force: bool = False, store: str | None = None) -> State[Any]:
    """Plan each feeder of a study, verify the plans, and publish them.

    Args:
        study_file: The study's TOML file. It is read anew for each run.
        force: Also plan the feeders whose data, settings and version of hsop have not changed.
        store: A folder for the results, in place of the study's.
    """
    study = load_runnable(study_file, store)
    try:
        # Two runs that both look for changes would plan the same ones.
        turn = nullcontext() if force else _lock_of(study).acquire(blocking=False)
    except Timeout:
        return Cancelled(name="Skipped", message=f"Another run of {study.name} is still going.")
    with turn:
        fleet = _plan_fleet(study, force)
    errors = [Line(failure, "bad") for failure in fleet.failures() if len(fleet.entries) > 1]
    markdown = to_markdown([*fleet.summary(), *errors[:_MOST_ERRORS_IN_ARTIFACT]])
    create_markdown_artifact(markdown, description=fleet.verdict)
    return (Failed if fleet.status == "failed" else Completed)(message=fleet.verdict, data=quote(fleet))


def _lock_of(study: Study) -> FileLock:
    name = hashlib.sha256(str(study.name).encode()).hexdigest()[:16]
    return FileLock(study.store / ".studies" / f"{name}.lock")


def _plan_fleet(study: Study, force: bool) -> Fleet:
    fleet = Fleet(study)
    with closing(_plan(_prepare(fleet, force), study.serve.dask_scheduler)) as results:
        fleet.entries.extend(_publish(planned) for planned in results)
    fleet.entries.sort(key=lambda entry: entry.feeder_path)
    return fleet


def _plan(jobs: Iterator[Job], dask_scheduler: str | None) -> Generator[Planned, None, None]:
    if not dask_scheduler:
        return plan_here(jobs)
    from flows.orchestration.cluster import plan_on_dask

    return plan_on_dask(jobs, dask_scheduler)


def _prepare(fleet: Fleet, force: bool) -> Iterator[Job]:
    """The feeders that need planning, each read when it is asked for. The others go straight to `fleet`."""
    for location in feeder_locations(fleet.study):
        run = pipeline.blank_run(location, fleet.study)
        try:
            found = tasks.read(run.feeder_name, location, fleet.study, force)
            if isinstance(found, Run):
                fleet.entries.append(Entry.of(found, unchanged=True))
                continue
            run = found.run
            job = tasks.validate(run.feeder_name, Parcel(found))
        except Exception as error:
            fleet.entries.append(_publish(Planned.failure(run, error)))
        else:
            yield job


def _publish(planned: Planned) -> Entry:
    run, error = planned
    try:
        report = tasks.publish(run.feeder_name, Parcel(run))
    except Exception as refusal:
        error = error or refusal
        return Entry.of(pipeline.failed_run(run, error), error, stored=False)
    if run.status == "infeasible":
        say(f"No plan for {run.feeder_name} meets the limits. The nearest is stored.", logging.WARNING)
    return Entry.of(run, error, report=report)
