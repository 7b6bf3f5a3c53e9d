"""The kernels that Python calls."""

from hsop.kernels.compiler import entry, fetch_and_add, inlined
from hsop.kernels.layout import Array, Candidate, Grid, Work
from hsop.kernels.limits import end_currents
from hsop.kernels.power_flow import forget_voltages
from hsop.kernels.refine import refine


@inlined
def _member(population: Candidate, index: int) -> Candidate:
    return Candidate(population.closed[index], population.sops[index], population.set_points[index])


@entry
def score_population(
    grid: Grid, effort: Array, population: Candidate, scores: Array, work: Work, queue: Array
) -> None:
    """Solve members until none is left; dispatch and refine them in place as the effort says.

    The effort's later stages are for members that still break a limit.
    Threads share `queue`: the next member, and how many to take at a time.
    """
    while True:
        first = fetch_and_add(queue, queue[1])
        if first >= len(scores):
            return
        for index in range(first, min(first + queue[1], len(scores))):
            forget_voltages(work.flow)
            evaluations = 0
            for stage in effort:
                refine(grid, stage, _member(population, index), work, scores[index : index + 1])
                evaluations += scores[index].evaluations
                if scores[index].violation == 0:
                    break
            scores[index].evaluations = evaluations


@entry
def find_end_currents(grid: Grid, work: Work, currents: Array) -> None:
    """The actual currents at both ends of each link of the last solution."""
    flow = work.flow
    for index in range(grid.rules[0].sources, flow.size[0].positions + flow.size[0].chords):
        currents[index, 0], currents[index, 1] = end_currents(
            grid, flow.links, index, flow.voltage, flow.current
        )
