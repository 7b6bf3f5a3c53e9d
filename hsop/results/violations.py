"""The limits that a state violates."""

from collections.abc import Iterator

import numpy as np

from hsop.model.problem import Problem
from hsop.solver import Envelope, limit_excesses
from schemas.plan import Violation


def find_violations(problem: Problem, envelope: Envelope) -> Iterator[Violation]:
    """Every violation of voltage and current, whether or not the search was exempt from it."""
    network, nodes = problem.network, problem.grid.nodes
    full = np.full(len(network.parts), 100.0)
    kinds = {
        "undervoltage": (network.buses, envelope.lowest, nodes["vmin"], problem.exempt_nodes),
        "overvoltage": (network.buses, envelope.highest, nodes["vmax"], problem.exempt_nodes),
        "overload": (network.parts, 100 * envelope.loading, full, problem.exempt_edges),
    }
    for kind, excesses in limit_excesses(problem.grid, envelope).items():
        elements, values, limits, exempt = kinds[kind]
        for at in np.flatnonzero(excesses):
            figures = {"value": values[at], "limit": limits[at], "out_of_reach": at in exempt}
            yield Violation.model_validate({"kind": kind, "element": elements[at].id, **figures})
