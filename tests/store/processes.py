"""What the tests run in other processes."""

import itertools
import multiprocessing
import os
import resource
import signal
from contextlib import contextmanager
from pathlib import Path

from adapters.store.pruning import Retention
from adapters.store.store import Store
from tests.store.samples import sample

# Forked from a server that has made the imports, which saves seconds for each process.
CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(
    ["pandas", "duckdb", "pyarrow.json", "pyarrow.parquet", "adapters.store.store"]
)
PATIENCE_S = 120
_WRITING_CALLS = ("fsync", "mkdir", "rename", "replace")


@contextmanager
def started(target, *arguments):
    process = CONTEXT.Process(target=target, args=arguments)
    process.start()
    try:
        yield process
    finally:
        process.kill()
        process.join()


def status_of(process):
    process.join(PATIENCE_S)
    return process.exitcode


def before_each_write(action, patch=setattr):
    """Call `action` with the number and the name of each call that changes the disk, before it is made."""
    numbers = itertools.count()

    def watched(name, real):
        def call(*arguments, **options):
            if not (name == "mkdir" and Path(arguments[0]).exists()):
                action(next(numbers), name)
            return real(*arguments, **options)

        return call

    for name in _WRITING_CALLS:
        patch(os, name, watched(name, getattr(os, name)))


def publish_together(folder, run_ids, barrier):
    barrier.wait(PATIENCE_S)
    for run_id in run_ids:
        Store(folder).publish(sample(run_id, feeder_path=run_id))


def publish_until_killed(folder, run, stage):
    before_each_write(lambda number, _: number == stage and os.kill(os.getpid(), signal.SIGKILL))
    Store(folder).publish(run)


def publish_with_a_pause(folder, run_id, paused, resume):
    def pause(_, name):
        if name == "rename":
            paused.set()
            resume.wait(PATIENCE_S)

    before_each_write(pause)
    Store(folder).publish(sample(run_id))


def publish_with_files_limited(folder, run_id, size):
    """Exits with the number of the system's error."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    try:
        Store(folder).publish(sample(run_id))
    except OSError as error:
        raise SystemExit(error.errno) from None


def prune_until_killed(folder, stage):
    before_each_write(lambda number, _: number == stage and os.kill(os.getpid(), signal.SIGKILL))
    Store(folder).prune(Retention(keep=1))
