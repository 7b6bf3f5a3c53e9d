"""The flow: each feeder of a study, from reading to publishing."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from typing import Any

from filelock import Timeout
from prefect import flow
from prefect.artifacts import create_markdown_artifact
from prefect.client.orchestration import get_client
from prefect.client.schemas.objects import State
from prefect.runtime import flow_run
from prefect.states import Cancelled, Completed, Failed
from prefect.utilities.annotations import quote
from prefect.utilities.asyncutils import run_coro_as_sync
from prefect.utilities.timeout import timeout

from adapters.store import Store
from adapters.store.pruning import Retention
from adapters.summary.blocks import Line
from adapters.summary.markdown import to_markdown
from flows.orchestration import orphans
from flows.orchestration.errors import FleetError, ServiceError
from flows.orchestration.fleet import Fleet
from flows.orchestration.logs import say
from flows.orchestration.rounds import Round
from flows.orchestration.studies import load_runnable
from schemas import InputError, Study

_MOST_ERRORS_IN_ARTIFACT = 200


class _OutOfTimeError(TimeoutError):
    """The study's `timeout_s` has passed."""


@flow(name="hsop", persist_result=False)
def run_study(study_file: str, force: bool = False, store: str | None = None) -> State[Any]:
    """Plan each feeder of a study, verify the plans, and publish them.

    Args:
        study_file: The study's TOML file. It is read anew for each run.
        force: Also plan the feeders whose data, settings and version of hsop have not changed.
        store: A folder for the results, in place of the study's.
    """
    study = load_runnable(study_file, store)
    with orphans.marked_alive(study.store, flow_run.id):
        try:
            # Two runs that both look for changes would plan the same ones.
            turn = nullcontext() if force else orphans.study_lock(study).acquire(timeout=1)
        except Timeout:
            return Cancelled(name="Skipped", message=f"Another run of {study.name} is still going.")
        with turn:
            crashed: list[str] = run_coro_as_sync(_crash_killed_runs(study)) or []
            for run in crashed:
                say(f"Run {run} has crashed. {orphans.GONE}", logging.WARNING, live=True)
            fleet = _plan_fleet(study, force)
        errors = [Line(failure, "bad") for failure in fleet.failures() if len(fleet.entries) > 1]
        markdown = to_markdown([*fleet.summary(), *errors[:_MOST_ERRORS_IN_ARTIFACT]])
        create_markdown_artifact(markdown, description=fleet.verdict)
    if fleet.status == "failed":
        return Failed(message=fleet.verdict, data=FleetError(fleet))
    return Completed(message=fleet.verdict, data=quote(fleet))


async def _crash_killed_runs(study: Study) -> list[str]:
    """Without `hsop serve`, only the next run can notice them."""
    async with get_client() as client:
        return [run.name for run in await orphans.crash_killed_runs(client, study.store)]


def _plan_fleet(study: Study, force: bool) -> Fleet:
    this_round = Round(study, force)
    try:
        with _time_limit(study.serve.timeout_s):
            fleet = this_round.plan_all()
    except ServiceError as error:
        this_round.fail_unfinished(error)
        _prune(study)
        raise
    _prune(study)
    return fleet


@contextmanager
def _time_limit(seconds: float | None) -> Iterator[None]:
    try:
        with timeout(seconds, _OutOfTimeError):
            yield
    except _OutOfTimeError:
        cause = f"The run has taken longer than serve.timeout_s, which is {seconds:g} s"
        fix = "Raise that, or see in the log where it stood. The runs that were stored are kept."
        raise ServiceError(cause, fix, "timed_out") from None


def _prune(study: Study) -> None:
    keep, days = study.serve.keep_runs, study.serve.keep_days
    if keep is None and days is None:
        return
    try:
        retention = Retention(keep, None if days is None else timedelta(days=days), study.name)
        say(Store(study.store).prune(retention).in_words())
    except (OSError, OverflowError, InputError) as error:
        say(f"The store was not pruned: {error}", logging.WARNING, live=True)
