"""The pipeline with someone watching: a progress bar, and Ctrl-C for the best plan so far."""

import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType

from flows import pipeline
from flows.api import prepare
from flows.cli.progress import progress_bar
from hsop.control import Control
from schemas import InputError, Run, Study


def run_attended(feeder: str | None, study: Study) -> Run:
    """Take one feeder from reading to publishing."""
    with progress_bar(sys.stderr) as bar:
        bar.begin("Reading")
        job = prepare(feeder, study)
        _require_writable(study.store)
        control = Control(
            on_progress=lambda share, loss_kw: bar.advance(share, loss_kw, control.stopped),
            on_bound=lambda share, bound_kw, loss_kw: bar.prove(share, bound_kw, loss_kw, control.stopped),
        )
        with _stop_on_interrupt(control.stop):
            bar.begin("Preparing the search, which takes a minute the first time")
            job = pipeline.search(job, control)
            bar.begin("Verifying with pandapower")
            run = pipeline.verify(job)
            bar.begin("Storing")
            pipeline.publish(run)
    return run


def _require_writable(store: Path) -> None:
    """Find out now, and not after a long search."""
    try:
        store.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=store).close()
    except OSError as error:
        cause = f"Results cannot be stored here: {error.strerror}."
        raise InputError.of(
            "bad_store", cause, "Name another folder with --store.", file=str(store)
        ) from None


@contextmanager
def _stop_on_interrupt(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C sets `stop`, and the second aborts."""

    def interrupted(number: int, frame: FrameType | None) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
