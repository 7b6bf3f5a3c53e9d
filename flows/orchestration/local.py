"""Searches in this process, one after another."""

from collections.abc import Generator, Iterable
from typing import NamedTuple

from flows import pipeline
from flows.orchestration import tasks
from flows.orchestration.tasks import Parcel
from flows.pipeline import Job
from schemas import Run


class Planned(NamedTuple):
    """A verified run, or a failed one with the error that ended it."""

    run: Run
    error: Exception | None = None

    @classmethod
    def failure(cls, run: Run, error: Exception) -> "Planned":
        """What is left of `run` after `error`."""
        return cls(pipeline.failed_run(run, error), error)


def plan_here(jobs: Iterable[Job]) -> Generator[Planned, None, None]:
    """Plan and verify each job. One search uses every core already."""
    for job in jobs:
        feeder = job.run.feeder_name
        try:
            planned = Planned(tasks.verify(feeder, Parcel(tasks.plan(feeder, Parcel(job)))))
        except Exception as error:
            planned = Planned.failure(job.run, error)
        yield planned
