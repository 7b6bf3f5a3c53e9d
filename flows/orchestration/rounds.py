"""One round through a study's feeders. Each leaves a run in the store, or a note that it is unchanged."""

import logging
from collections.abc import Generator, Iterator
from contextlib import closing
from datetime import UTC, datetime

from prefect.utilities.asyncutils import run_coro_as_sync

from adapters.store import Store
from flows import pipeline
from flows.orchestration import tasks
from flows.orchestration.errors import ServiceError
from flows.orchestration.fleet import Entry, Fleet
from flows.orchestration.local import Planned, plan_here
from flows.orchestration.logs import say
from flows.orchestration.schedules import overdue_time
from flows.orchestration.tasks import Parcel
from flows.pipeline import Job
from flows.study.file import feeder_locations
from schemas import InputError, Run, Study


class Round:
    """The feeders of one run of the flow."""

    def __init__(self, study: Study, force: bool) -> None:
        self._study, self._force = study, force
        self._began = datetime.now(UTC)
        self._fleet = Fleet(study)
        self._unfinished: dict[str, Run] = {}

    def plan_all(self) -> Fleet:
        """Take each feeder from reading to publishing."""
        with closing(self._plan(self._prepare())) as results:
            for planned in results:
                self._publish(planned)
        self._fleet.entries.sort(key=lambda entry: entry.feeder_path)
        return self._fleet

    def fail_unfinished(self, error: ServiceError) -> None:
        """Store a failed run for each feeder that was under way when the round was cut short."""
        for run in list(self._unfinished.values()):
            self._publish(Planned.failure(run, InputError([error.finding])))

    def _plan(self, jobs: Iterator[Job]) -> Generator[Planned, None, None]:
        serve = self._study.serve
        if not serve.dask_scheduler:
            return plan_here(jobs)
        from flows.orchestration.cluster import plan_on_dask

        return plan_on_dask(jobs, serve.dask_scheduler, serve.worker_wait_s)

    def _prepare(self) -> Iterator[Job]:
        """The feeders that need planning, each read when it is asked for. The others are settled here."""
        for location in feeder_locations(self._study):
            run = pipeline.blank_run(location, self._study)
            self._unfinished[run.run_id] = run
            try:
                found = tasks.read(run.feeder_name, location, self._study, self._force)
                del self._unfinished[run.run_id]
                if isinstance(found, Run):
                    self._note_attempt(run, found.run_id)
                    self._fleet.entries.append(Entry.of(found, unchanged=True))
                    continue
                run = self._unfinished[found.run.run_id] = found.run
                job = tasks.validate(run.feeder_name, Parcel(found))
            except Exception as error:
                self._publish(Planned.failure(run, error))
            else:
                yield job

    def _publish(self, planned: Planned) -> None:
        run, error = planned
        try:
            report = tasks.publish(run.feeder_name, Parcel(run))
        except Exception as refusal:
            error = error or refusal
            entry = Entry.of(pipeline.failed_run(run, error), error, stored=False)
        else:
            self._note_attempt(run, run.run_id)
            if run.status == "infeasible":
                say(
                    f"No plan for {run.feeder_name} meets the limits. The nearest is stored.", logging.WARNING
                )
            entry = Entry.of(run, error, report=report)
        self._unfinished.pop(run.run_id, None)
        self._fleet.entries.append(entry)

    def _note_attempt(self, attempt: Run, run_id: str) -> None:
        overdue_at = run_coro_as_sync(overdue_time(self._study.serve, datetime.now(UTC) - self._began))
        try:
            Store(self._study.store).note_attempt(attempt, run_id, overdue_at)
        except OSError as error:
            say(f"The status of {attempt.feeder_name} was not stored: {error}", logging.WARNING, live=True)
