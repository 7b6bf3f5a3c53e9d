"""Solves populations of candidates on threads."""

import copy
import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.solver.kernels import layout
from hsop.solver.kernels.entries import score_population
from hsop.solver.kernels.layout import SOLVE, Convex, Flow, Response, Work
from hsop.solver.modes import MOST_MOVES_PER_LOOP, Mode, compiled

LIMIT_ROWS = 48
# Handing work to another thread costs about as much as solving this many nodes.
NODES_WORTH_A_THREAD = 4000


def available_cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(process_id: int) -> ThreadPoolExecutor:
    """Threads do not survive a fork, so each process has its own."""
    return ThreadPoolExecutor(max(available_cores(), 32), f"hsop-{process_id}")


def allocate_work(problem: Problem) -> Work:
    """Scratch space for one thread."""
    grid, chords, terminals = problem.grid, problem.max_chords, 2 * problem.sop_slots
    nodes, periods, variables = len(grid.nodes), len(grid.weights), 3 * problem.sop_slots
    links, rows = nodes + chords, 2 * terminals + LIMIT_ROWS
    flow = Flow(
        size=np.zeros(1, layout.SIZE),
        links=np.zeros(links, layout.LINK),
        position=np.zeros(nodes, np.int32),
        chords=np.zeros(chords, layout.CHORD),
        loop_matrices=np.zeros((3, chords, chords), complex),
        load=np.zeros(nodes, complex),
        drawn=np.zeros(nodes, complex),
        voltage=np.zeros(nodes, complex),
        current=np.zeros(links, complex),
        sweep=np.zeros(nodes, layout.SWEEP),
        last_voltage_squared=np.zeros(nodes),
        places=np.zeros(nodes, layout.PLACE),
    )
    flow.links["turns"] = flow.links["turns_squared"] = 1.0
    response = Response(
        terminals=np.zeros(terminals, layout.TERMINAL),
        prices=np.zeros((periods, nodes), complex),
        powers=np.zeros((periods, nodes), complex),
        inverse_squares=np.zeros((periods, nodes)),
        unit_voltage=np.zeros((terminals, nodes), complex),
        unit_current=np.zeros((terminals, links), complex),
        adjoint=np.zeros((2, links), complex),
    )
    convex = Convex(
        matrices=np.zeros((2, variables, variables)),
        vectors=np.zeros((5, variables)),
        rows=np.zeros(rows, layout.ROW),
        slopes=np.zeros((rows, variables), complex),
    )
    trial = Candidate(*(part[0] for part in problem.as_given()))
    moves = np.zeros(MOST_MOVES_PER_LOOP * problem.ties * (2 + problem.sop_slots) + 2, layout.MOVE)
    ties, failed_estimate = np.zeros(len(grid.edges), int), np.zeros(len(grid.edges))
    return Work(flow, response, convex, trial, np.zeros(1, layout.SCORE), moves, ties, failed_estimate)


class Evaluator:
    """A candidate's result depends on that candidate alone, so the number of threads changes nothing."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._evaluations = np.zeros(1, int)
        self._grid = problem.search_grid
        self._threads = problem.study.threads or available_cores()
        self._work = [allocate_work(problem)]

    @property
    def evaluations(self) -> int:
        """The candidates solved so far, those within refinement too."""
        return int(self._evaluations[0])

    def count(self, solves: int) -> None:
        """Add solves that were made elsewhere for the same search."""
        self._evaluations += solves

    def with_rules(self, changes: dict[str, float]) -> "Evaluator":
        """An evaluator under other rules, which shares this one's scratch space and count."""
        other = copy.copy(self)
        other.problem = self.problem.with_rules(changes)
        other._grid = self._grid._replace(rules=other.problem.grid.rules)
        return other

    @property
    def last_work(self) -> Work:
        """The memory in which a population of one was last solved. Only this package reads it."""
        return self._work[0]

    def score(self, population: Candidate, mode: Mode) -> Array:
        """Score a population, which dispatch and refinement change in place."""
        grid, count, stages = self._grid, len(population.closed), compiled(mode)
        solves = len(grid.weights) * (1 if mode[0].task == SOLVE else 30)
        nodes_each = len(grid.nodes) * solves * (10 if mode[0].dispatches and self.problem.sop_slots else 1)
        threads = max(1, min(self._threads, count, count * nodes_each // NODES_WORTH_A_THREAD))
        self._work += [allocate_work(self.problem) for _ in range(threads - len(self._work))]
        scores = np.zeros(count, layout.SCORE)
        queue = np.array([0, max(1, NODES_WORTH_A_THREAD // (4 * nodes_each))])
        others = [
            _pool(os.getpid()).submit(score_population, grid, stages, population, scores, work, queue)
            for work in self._work[1:threads]
        ]
        score_population(grid, stages, population, scores, self._work[0], queue)
        for other in others:
            if not other.cancel():
                other.result()
        self._evaluations += scores["evaluations"].sum()
        return scores
