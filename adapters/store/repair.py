"""Bringing all that is derived from the runs up to date with them."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from adapters.store.catalogue import update_catalogue, write_empty_tables
from adapters.store.drafts import remove_dead_drafts
from adapters.store.index import update_index
from adapters.store.layout import Layout

# Long enough for a rebuild, but a process that hangs with the lock must not stop the others for good.
_LOCK_WAIT_S = 30


def repair(layout: Layout) -> None:
    """Raises OSError where the store cannot be written to."""
    remove_dead_drafts(layout.drafts)
    layout.meta.mkdir(exist_ok=True)
    with FileLock(layout.lock, timeout=_LOCK_WAIT_S):
        update_index(layout)
        update_catalogue(layout)


@contextmanager
def repaired(layout: Layout) -> Iterator[Layout]:
    """The store, repaired. If it is read-only or its disk is full, a stand-in with the same runs."""
    if _try_repair(layout):
        yield layout
        return
    with tempfile.TemporaryDirectory(prefix="hsop-") as folder:
        stand_in = Layout(Path(folder))
        stand_in.runs.symlink_to(layout.runs, target_is_directory=True)
        stand_in.meta.mkdir()
        write_empty_tables(stand_in)
        update_index(stand_in)
        yield stand_in


def _try_repair(layout: Layout) -> bool:
    try:
        repair(layout)
    except OSError:
        return False
    return True
