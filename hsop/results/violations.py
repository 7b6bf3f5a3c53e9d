"""The limits that a state violates."""

from collections.abc import Iterator

import numpy as np

from hsop.model.grid import terminal_points, voltage_bands
from hsop.model.problem import Problem
from hsop.solver import Envelope, limit_excesses
from schemas.plan import Violation, terminal_id


def find_violations(problem: Problem, envelope: Envelope) -> Iterator[Violation]:
    """Every violation of voltage and current, whether or not the search was exempt from it."""
    grid, network = problem.grid, problem.network
    points = () if envelope.sops is None else terminal_points(grid, envelope.sops)
    terminals = {point.node: point for point in points}
    vmin, vmax = voltage_bands(grid, envelope.sops)
    kinds = {
        "undervoltage": (envelope.lowest, vmin),
        "overvoltage": (envelope.highest, vmax),
        "overload": (100 * envelope.loading, np.full(len(network.parts), 100.0)),
    }
    for kind, excesses in limit_excesses(grid, envelope).items():
        values, limits = kinds[kind]
        for at in np.flatnonzero(excesses).tolist():
            if kind == "overload":
                element, exempt = network.parts[at].id, at in problem.exempt_edges
            elif point := terminals.get(at):
                element, exempt = terminal_id(network.parts[point.site].id), point.bus in problem.exempt_nodes
            else:
                element, exempt = network.buses[at].id, at in problem.exempt_nodes
            figures = {"value": values[at], "limit": limits[at], "out_of_reach": exempt}
            yield Violation.model_validate({"kind": kind, "element": element, **figures})
