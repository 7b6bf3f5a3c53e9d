"""The kernels that Python calls."""

from hsop.model.arrays import Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import entry, fetch_and_add, inlined
from hsop.solver.kernels.evaluate import evaluate
from hsop.solver.kernels.layout import LIST_MOVES, Work
from hsop.solver.kernels.limits import end_currents
from hsop.solver.kernels.power_flow import forget_voltages
from hsop.solver.kernels.refine import refine


@inlined
def _member(population: Candidate, index: int) -> Candidate:
    return Candidate(population.closed[index], population.sops[index], population.set_points[index])


@inlined
def _refine_in_stages(grid: Grid, mode: Array, candidate: Candidate, work: Work, scores: Array) -> None:
    forget_voltages(work.flow)
    size, evaluations = work.flow.size[0], 0
    size.grown, size.refining = 0, True
    for stage in mode:
        refine(grid, stage, candidate, work, scores)
        evaluations += scores[0].evaluations
        if scores[0].violation == 0:
            break
    scores[0].evaluations, size.refining = evaluations, False


@entry
def score_population(
    grid: Grid, mode: Array, population: Candidate, scores: Array, work: Work, queue: Array
) -> None:
    """Solve members until none is left; dispatch and refine them in place as the mode says.

    The mode's later stages are for members that still break a limit.
    Threads share `queue`: the next member, and how many to take at a time.
    """
    while True:
        first = fetch_and_add(queue, queue[1])
        if first >= len(scores):
            return
        for index in range(first, min(first + queue[1], len(scores))):
            if mode[0].task >= LIST_MOVES:
                _refine_in_stages(grid, mode, _member(population, index), work, scores[index : index + 1])
            else:
                evaluate(grid, mode[0], _member(population, index), work, scores[index], 0)


@entry
def find_end_currents(grid: Grid, work: Work, currents: Array) -> None:
    """The actual currents at both ends of each link of the last solution."""
    flow = work.flow
    for index in range(grid.rules[0].sources, flow.size[0].positions + flow.size[0].chords):
        currents[index, 0], currents[index, 1] = end_currents(
            grid, flow.links, index, flow.voltage, flow.current
        )
