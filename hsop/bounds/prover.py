"""Raises the bounds of all parts of a grid, until together they are near enough to the best plan."""

import math
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import NamedTuple

from hsop.bounds.cases import without_impossible_states
from hsop.bounds.incumbent import Incumbent
from hsop.bounds.layout import find_parts
from hsop.bounds.tree import Tree
from hsop.control import Control
from hsop.model.candidates import Candidate
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from hsop.solver import available_cores

# Even after a stop, the first bound may take this long, so that there is one to give.
GRACE_S = 3.0
# The proof aims a little inside the gap, so that rounding never leaves it just outside.
GAP_AIMED_AT = 0.999


class Bound(NamedTuple):
    """What is known of all plans that keep the limits of a problem's search."""

    least_kw: float
    """None of them loses less. Infinite if there is none."""
    best_kw: float
    """The loss of the best one known. Infinite if none is."""
    found: list[Candidate]
    """Those that beat the start, each better than the one before."""
    finished: bool
    """False if the control stopped the work."""
    relaxations: int


def bound_loss(problem: Problem, start: Candidate, control: Control) -> Bound:
    """For a problem with one period. Raises UnsupportedError if the relaxation cannot hold its grid."""
    gap, grace_ends = GAP_AIMED_AT * problem.study.gap_percent / 100, time.monotonic() + GRACE_S
    parts = [without_impossible_states(part) for part in find_parts(problem)]
    incumbent = Incumbent(problem, parts, start)
    trees = [Tree(problem, part, number, incumbent, gap) for number, part in enumerate(parts)]

    abandoned, unbounded = threading.Event(), True

    def stopped() -> bool:
        return abandoned.is_set() or (control.stopped and not (unbounded and time.monotonic() < grace_ends))

    threads = problem.study.threads or available_cores()
    with ThreadPoolExecutor(threads, "hsop-proof") as pool, ExitStack() as ending:
        # After an abort, the pool must not wait for solves that nobody wants.
        ending.callback(abandoned.set)
        while True:
            least_kw = KW_PER_MW * sum(tree.bound_mw for tree in trees)
            best_kw = KW_PER_MW * sum(tree.loss_mw for tree in trees)
            waiting = [tree for tree in trees if not tree.finished]
            finished = not waiting or least_kw >= best_kw * (1 - gap)
            unbounded = any(not tree.steps for tree in waiting)
            if finished or stopped():
                return Bound(least_kw, best_kw, incumbent.found, finished, sum(t.relaxations for t in trees))
            known = best_kw < math.inf
            share = gap * best_kw / (best_kw - least_kw) if known else 0.0
            control.report_bound(share, least_kw, best_kw if known else None)
            max(waiting, key=_urgency).step(pool, stopped)


def _urgency(tree: Tree) -> tuple[bool, float, int]:
    """Every part is bounded once, the quickest first. Then the widest gap, and parts with no plan in turn."""
    return (False, tree.loss_mw - tree.bound_mw, -tree.steps) if tree.steps else (True, 0.0, -tree.size)
