"""The threads on which kernels run."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache

# Handing work to another thread costs about as much as solving this many nodes.
NODES_WORTH_A_THREAD = 4000


def available_cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(process_id: int) -> ThreadPoolExecutor:
    """Threads do not survive a fork, so each process has its own."""
    return ThreadPoolExecutor(max(available_cores(), 32), f"hsop-{process_id}")


def share_out(kernel: Callable[..., None], arguments: Sequence[tuple]) -> None:
    """Call a kernel that works off a shared queue: here, and on a thread for each further tuple."""
    others = [_pool(os.getpid()).submit(kernel, *each) for each in arguments[1:]]
    kernel(*arguments[0])
    for other in others:
        if not other.cancel():
            other.result()
