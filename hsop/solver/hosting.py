"""The most power that each of many nodes can take alone."""

from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.demand import with_demand
from hsop.model.grid import NO_OPS_LIMIT
from hsop.model.growth import BOUNDLESS_KW
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from hsop.solver.horizon import DEMANDS_AT_ONCE
from hsop.solver.kernels import hosting
from hsop.solver.memory import allocate_work, own_grid
from hsop.solver.modes import EXACT_POWER_FLOW, compiled
from schemas.profiles import Profiles

_ENDINGS = {
    hosting.UNDERVOLTAGE: "undervoltage",
    hosting.OVERVOLTAGE: "overvoltage",
    hosting.OVERLOAD: "overload",
    hosting.NO_SOLUTION: "no_solution",
    hosting.UNLIMITED: "unlimited",
    hosting.BROKEN: "always_broken",
}


class Host(NamedTuple):
    """What one node can take."""

    added_kw: float
    ending: str
    """The kind of limit that binds; or else `no_solution`, `unlimited` or `always_broken`."""
    element: int
    """The node or edge of that limit."""
    period: int


def find_hosts(
    problem: Problem, profiles: Profiles, periods: Array, nodes: Array, per_kw: complex
) -> list[Host]:
    """With the grid as it stands, which must have no SOP. It is fastest with the hardest periods first.

    `per_kw` is the demand that one kW added stands for, which is negative for generation.
    """
    rules: dict[str, float] = {"supplied": 0, "max_ops": NO_OPS_LIMIT, "has_spares": False}
    problem = problem.with_periods(problem.power_kva[:1]).with_rules(rules)
    work, state = allocate_work(problem), Candidate(*(part[0] for part in problem.as_given()))
    hosts = np.zeros(len(nodes), hosting.HOST)
    hosts["node"], hosts["added_mw"], hosts["ending"] = nodes, BOUNDLESS_KW / KW_PER_MW, hosting.UNLIMITED
    excesses, has_steps = np.zeros((2, 3, len(work.flow.links))), bool(problem.grid.controls["steps"].any())
    step = max(1, DEMANDS_AT_ONCE // len(problem.grid.nodes))
    for rows in (periods[first : first + step] for first in range(0, len(periods), step)):
        grid = own_grid(with_demand(problem.grid, problem.network, profiles.power_kva(rows)), work)
        task = hosting.Hosting(hosts, rows.astype(np.int64), np.array([per_kw], complex), excesses, has_steps)
        hosting.lower_capacities(grid, compiled(EXACT_POWER_FLOW), state, work, task)
    return [
        Host(KW_PER_MW * added_mw, _ENDINGS[ending], element, period)
        for added_mw, _, ending, element, period in hosts.tolist()
    ]
