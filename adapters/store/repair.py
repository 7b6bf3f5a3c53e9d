"""Bringing all that is derived from the runs up to date with them."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from adapters.store.catalogue import update_catalogue, write_empty_tables
from adapters.store.disk import read_if_there
from adapters.store.drafts import remove_dead_drafts
from adapters.store.index import ROUTINE, Scrutiny, damaged_entries, folder_names, update_index
from adapters.store.layout import Layout

# Long enough for a rebuild, but a process that hangs with the lock must not stop the others for good.
_LOCK_WAIT_S = 30


@contextmanager
def locked(layout: Layout) -> Iterator[None]:
    """Hold the store's lock. Raises OSError where the store cannot be written to."""
    layout.meta.mkdir(exist_ok=True)
    with FileLock(layout.lock, timeout=_LOCK_WAIT_S):
        yield


def repair(layout: Layout, scrutiny: Scrutiny = ROUTINE) -> None:
    """Raises OSError where the store cannot be written to."""
    remove_dead_drafts(layout.drafts)
    with locked(layout):
        update_index(layout, scrutiny)
        if not layout.attempts.exists():
            layout.attempts.touch()
        update_catalogue(layout)


@contextmanager
def repaired(layout: Layout, scrutiny: Scrutiny = ROUTINE) -> Iterator[Layout]:
    """The store, repaired. If it is read-only or its disk is full, a stand-in with the same runs."""
    if _try_repair(layout, scrutiny):
        yield layout
        return
    with tempfile.TemporaryDirectory(prefix="hsop-") as folder:
        stand_in = Layout(Path(folder), stands_for=layout)
        stand_in.runs.mkdir()
        stand_in.meta.mkdir()
        for name in folder_names(layout):
            (stand_in.runs / name).symlink_to(layout.runs / name, target_is_directory=True)
        for copy, original in ((stand_in.index, layout.index), (stand_in.attempts, layout.attempts)):
            copy.touch()
            with suppress(OSError):
                copy.write_bytes(read_if_there(original))
        write_empty_tables(stand_in)
        update_index(stand_in, scrutiny, set_aside=False)
        for entry in damaged_entries(stand_in):
            (stand_in.runs / entry["run_id"]).unlink()
        yield stand_in


def _try_repair(layout: Layout, scrutiny: Scrutiny) -> bool:
    """False too if a damaged file could not be put out of DuckDB's way."""
    try:
        repair(layout, scrutiny)
    except OSError:
        return False
    return all(entry["signature"] for entry in damaged_entries(layout))
