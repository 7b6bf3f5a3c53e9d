"""One period with the set-points at hand."""

from hsop.model.arrays import Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import inlined
from hsop.solver.kernels.controls import settle
from hsop.solver.kernels.layout import Record, Work
from hsop.solver.kernels.power_flow import apply_loads, find_phasors, solve_flow


@inlined
def solve_period(grid: Grid, stage: Record, candidate: Candidate, work: Work, period: int, row: int) -> bool:
    """Solve a period whose demand is in `row`, and say whether it converged."""
    apply_loads(grid, candidate.set_points[period], work.response.terminals, work.flow, row)
    if grid.rules[0].has_controls:
        converged = settle(grid, candidate, work, row, stage.flow_tolerance)
    else:
        converged = solve_flow(grid, work.flow, stage.flow_tolerance)
    if converged and stage.finds_angles:
        find_phasors(grid, work.flow)
    return converged
